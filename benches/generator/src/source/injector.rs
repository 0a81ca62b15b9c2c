//! The function `init`: its signature in both twins, and its entries in the injected one.

use super::{Source, commas, indent, return_type};
use crate::{Layout, Wiring};

impl Source<'_> {
    pub(super) fn init(&self) -> String {
        let keyword = if self.style.concurrent {
            "async fn"
        } else {
            "fn"
        };
        let argument = |index| format!("{}: {}", self.variable(index), self.type_path(index));
        let arguments = commas(self.inputs().map(argument));
        let signature = format!("{keyword} init({arguments}) -> {}", self.init_type());
        match self.wiring {
            Wiring::Hand => format!("{signature} {{\n{}}}\n", indent(&self.hand_wiring())),
            Wiring::Injected => {
                let attribute = if self.style.concurrent {
                    "#[concurrent]\n"
                } else {
                    ""
                };
                let injector = format!("{attribute}{signature} {{\n{}}}", indent(&self.entries()));
                format!("di_core::inject! {{\n{}}}\n", indent(&injector))
            }
        }
    }

    pub(super) fn init_type(&self) -> String {
        let root = self.type_path(self.graph.root());
        if let Some(request) = self.request().map(|index| self.type_path(index)) {
            return match self.wiring {
                // Like a factory, this can be named in a server's state and cloned.
                Wiring::Hand => {
                    format!("std::sync::Arc<dyn Fn({request}) -> {root} + Send + Sync>")
                }
                Wiring::Injected => format!("di_core::Factory<{root}, {request}>"),
            };
        }
        let cleanup = match self.wiring {
            Wiring::Hand => "support::Cleanups",
            Wiring::Injected => "di_core::Cleanup",
        };
        let cleanup = self.any_provider(|node| node.cleanup).then_some(cleanup);
        return_type(root, cleanup, self.any_provider(|node| node.fallible))
    }

    fn entries(&self) -> String {
        let mut entries = Vec::new();
        for members in self
            .members()
            .values()
            .filter(|members| self.has_provider(members))
        {
            let module = self.module_name(members[0]);
            match self.style.layout {
                Layout::Sets => entries.push(format!("{module}::providers")),
                Layout::Modules => entries.push(module),
                Layout::Flat => {
                    let names = self.providers(members).flat_map(|it| self.entries_of(it));
                    entries.extend(names.map(|name| format!("{module}::{name}")));
                }
            }
        }
        entries.join(",\n")
    }
}
