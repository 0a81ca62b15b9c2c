//! The functions of `main.rs` that call `init` and boil what it did down to a checksum.

use super::{Source, commas, indent};
use crate::{Program, Wiring};

impl Source<'_> {
    pub(super) fn entry_point(&self) -> String {
        let (init, measured) = (self.init(), self.measured());
        let checksum = indent(&self.checksum());
        let main = Program::MAIN;
        format!(
            "\n{init}\n{measured}\nfn checksum(state: &State) -> u64 {{\n{checksum}}}\n\n{main}"
        )
    }

    /// `prepare` does what is done once, and `measured` what the benchmarks repeat.
    fn measured(&self) -> String {
        let input =
            |index: usize, seed| format!("{} {{ sum: {seed} ^ {index} }}", self.type_path(index));
        let init = |seed| {
            format!(
                "init({})",
                commas(self.inputs().map(|index| input(index, seed)))
            )
        };
        let (state, prepare, built, call) = match self.request() {
            Some(request) => {
                let create = if self.wiring == Wiring::Injected {
                    ".create"
                } else {
                    ""
                };
                let call = format!("_state{create}({})", input(request, "seed"));
                (
                    self.init_type(),
                    init("1"),
                    self.type_path(self.graph.root()),
                    call,
                )
            }
            None => {
                let mut call = init("seed");
                if self.style.concurrent {
                    call = format!("support::block_on({call})");
                }
                ("()".into(), "()".into(), self.init_type(), call)
            }
        };
        format!(
            "pub type State = {state};\n\n\
             pub fn prepare() -> State {{\n    {prepare}\n}}\n\n\
             #[inline(never)]\n\
             pub fn measured(_state: &State, seed: u64) -> {built} {{\n    {call}\n}}\n"
        )
    }

    /// Covers every value, how many providers ran, the order of the cleanups, and the rollback
    /// after the last provider that can fail does.
    fn checksum(&self) -> String {
        let last_fallible = self.order.iter().rfind(|&&index| self.node(index).fallible);
        let unwrap = if last_fallible.is_some() {
            ".unwrap()"
        } else {
            ""
        };
        let root = if self.any_provider(|node| node.cleanup) {
            ".0"
        } else {
            ""
        };
        let mut body = format!("let mut sums = vec![measured(state, 7){unwrap}{root}.sum];\n");
        body += "sums.extend(support::history());\n";
        if let Some(index) = last_fallible {
            body += &format!("support::fail_at({index});\n");
            body += "sums.push(measured(state, 8).err().unwrap().0);\n";
            // How far the others got before a concurrent failure is up to the scheduler.
            if !self.style.concurrent {
                body += "sums.extend(support::history());\n";
            }
        }
        body + "support::mix(0, &sums)"
    }
}
