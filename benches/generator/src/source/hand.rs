//! The body of `init` as a careful person writes it: one `let` per provider, the last taker of a
//! value moves it, and the list of cleanups is allocated once.

use super::{Source, commas, indent, return_value};
use crate::Ownership;

struct Writer<'a> {
    source: &'a Source<'a>,
    /// For each value, the takers that are still to be written.
    takers_left: Vec<usize>,
}

impl Source<'_> {
    pub(super) fn hand_wiring(&self) -> String {
        let mut writer = Writer {
            source: self,
            takers_left: self.takers.clone(),
        };
        let mut body = String::new();
        let cleanups = self
            .order
            .iter()
            .filter(|&&index| self.node(index).cleanup)
            .count();
        if cleanups > 0 {
            // Declared first, so that on a failure it is dropped after the values.
            body += &format!("let mut cleanups = support::Cleanups::with_capacity({cleanups});\n");
        }
        body.extend(self.inputs().map(|index| writer.share(index)));

        if let Some(request) = self.request() {
            return body + &writer.closure(request);
        }
        body += &if self.style.concurrent {
            writer.by_levels()
        } else {
            writer.in_turn(&self.order)
        };
        let fallible = self.any_provider(|node| node.fallible);
        let root = self.variable(self.graph.root());
        body + &return_value(root, (cleanups > 0).then_some("cleanups"), fallible)
    }
}

impl Writer<'_> {
    fn in_turn(&mut self, providers: &[usize]) -> String {
        providers
            .iter()
            .map(|&index| self.statement(index))
            .collect()
    }

    fn by_levels(&mut self) -> String {
        let levels = &self.source.levels;
        let mut order = self.source.order.clone();
        order.sort_by_key(|&index| levels[index]);
        order
            .chunk_by(|&a, &b| levels[a] == levels[b])
            .map(|level| self.join(level))
            .collect()
    }

    fn join(&mut self, level: &[usize]) -> String {
        if let [only] = level {
            return self.statement(*only);
        }
        let patterns = commas(level.iter().map(|&index| self.pattern(index)));
        let calls: String = level
            .iter()
            .map(|&index| self.call(index) + ",\n")
            .collect();
        let afterwards: String = level.iter().map(|&index| self.afterwards(index)).collect();
        format!(
            "let ({patterns}) = futures::try_join!(\n{})?;\n{afterwards}",
            indent(&calls)
        )
    }

    fn closure(&mut self, request: usize) -> String {
        let source = self.source;
        let (per_request, shared): (Vec<_>, Vec<_>) = source
            .order
            .iter()
            .partition(|&&index| source.node(index).per_request);
        let start_up = self.in_turn(&shared);
        // The closure is called again, so it is never the last taker of what it captures.
        shared
            .iter()
            .for_each(|&index| self.takers_left[index] += 1);
        let body = self.share(request)
            + &self.in_turn(&per_request)
            + &source.variable(source.graph.root());
        let request = source.variable(request);
        format!(
            "{start_up}std::sync::Arc::new(move |{request}| {{\n{}}})",
            indent(&body)
        )
    }

    fn statement(&mut self, index: usize) -> String {
        let node = self.source.node(index);
        let wait = if self.source.style.concurrent {
            ".await"
        } else {
            ""
        };
        let question = if node.fallible { "?" } else { "" };
        let (pattern, call) = (self.pattern(index), self.call(index) + wait + question);
        if self.is_shared(index) && !node.cleanup {
            return format!("let {pattern} = std::sync::Arc::new({call});\n");
        }
        format!("let {pattern} = {call};\n{}", self.afterwards(index))
    }

    fn pattern(&self, index: usize) -> String {
        let variable = self.source.variable(index);
        if self.source.node(index).cleanup {
            format!("({variable}, {variable}_cleanup)")
        } else {
            variable
        }
    }

    fn afterwards(&self, index: usize) -> String {
        let mut text = String::new();
        if self.source.node(index).cleanup {
            text += &format!("cleanups.push({}_cleanup);\n", self.source.variable(index));
        }
        text + &self.share(index)
    }

    fn is_shared(&self, index: usize) -> bool {
        self.source.style.ownership == Ownership::Arc && self.source.takers[index] > 0
    }

    fn share(&self, index: usize) -> String {
        if !self.is_shared(index) {
            return String::new();
        }
        format!(
            "let {0} = std::sync::Arc::new({0});\n",
            self.source.variable(index)
        )
    }

    fn call(&mut self, index: usize) -> String {
        let node = self.source.node(index);
        let provided = node.deps.iter().enumerate().map(|(position, &need)| {
            let argument = self.argument(need);
            if position < node.optional {
                format!("Some({argument})")
            } else {
                argument
            }
        });
        let arguments = commas(provided.chain(node.absent.map(|_| "None".into())));
        format!("{}({arguments})", self.source.provider_path(index))
    }

    fn argument(&mut self, need: usize) -> String {
        let variable = self.source.variable(need);
        self.takers_left[need] -= 1;
        match self.source.style.ownership {
            Ownership::Borrowed => format!("&{variable}"),
            _ if self.takers_left[need] == 0 => variable,
            _ => format!("{variable}.clone()"),
        }
    }
}
