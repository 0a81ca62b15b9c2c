//! The one kind of program that every library can express: structs that hold their needs in `Arc`s,
//! each built once.

use anyhow::Result;
use di_core_generator::{Graph, Program, Recipe};

use crate::libraries::Library;

/// A generated graph without its arguments. Service `n` is the struct `Service{n}`, and is held in
/// fields and variables named `service{n}`.
pub struct Services {
    pub graph: Graph,
    /// Every service, needs first.
    pub order: Vec<usize>,
    pub root: usize,
}

impl Services {
    pub fn generate(size: u16) -> Result<Self> {
        let mut graph = Recipe::from_flags(&format!("--size {size}"))?.graph()?;
        let is_input: Vec<bool> = graph.nodes.iter().map(|node| node.input).collect();
        for node in &mut graph.nodes {
            node.deps.retain(|&need| !is_input[need]);
        }
        Ok(Self {
            order: graph.build_order(),
            root: graph.root(),
            graph,
        })
    }

    pub fn root_type(&self) -> String {
        format!("Service{}", self.root)
    }

    pub fn needs(&self, service: usize) -> impl Iterator<Item = usize> {
        self.graph.nodes[service].deps.iter().copied()
    }

    /// One piece of text for each service.
    pub fn each(&self, text: impl FnMut(usize) -> String) -> String {
        self.order.iter().copied().map(text).collect()
    }

    /// Every struct, under `attributes`, with an `Arc` of each need's own type.
    pub fn structs(&self, attributes: &str) -> String {
        self.each(|n| {
            let field = |need| format!("    service{need}: Arc<Service{need}>,\n");
            format!(
                "\n{attributes}\npub struct Service{n} {{\n{}}}\n",
                String::from_iter(self.needs(n).map(field))
            )
        })
    }

    pub fn program(&self, library: &Library) -> Program {
        let visits = self.each(|n| {
            let follow = |need| format!("        walk.follow(&self.service{need});\n");
            let follows: String = self.needs(n).map(follow).collect();
            format!(
                "\nimpl Visit for Service{n} {{\n    fn visit(&self, walk: &mut Walk) {{\n        \
                 walk.note({n});\n{follows}    }}\n}}\n"
            )
        });
        let walk = include_str!("../templates/walk.rs");
        let main = format!(
            "{}{walk}{}{visits}\n{}",
            library.preamble,
            (library.source)(self),
            Program::MAIN
        );
        Program {
            files: vec![("main.rs".into(), main)],
            dependencies: Vec::from_iter(library.dependency.clone()),
        }
    }
}

/// The function that is measured. `body` gives the root and the container, if there is one, so that
/// dropping the container is not counted against it.
pub fn measured(root_type: &str, body: &str) -> String {
    format!(
        "\n#[inline(never)]\nfn measured(_: &(), _: u64) -> (Arc<{root_type}>, impl Sized + use<>) {{\n{body}\n}}\n"
    )
}
