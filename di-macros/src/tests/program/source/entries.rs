//! The lists of the injector and of its sets.

use super::commas;
use crate::tests::program::{Entry, Program, ProviderId, Reach, Slot, Style, Subject};
use std::collections::BTreeMap;
use std::ops::Range;

impl Entry {
    pub(super) fn is_in(&self, needed: &Reach) -> bool {
        match &self.subject {
            Subject::Provider(id) => needed.providers.contains(id),
            Subject::Text(_, served) => served.iter().any(|offer| needed.offers.contains(offer)),
        }
    }
}

impl Program {
    pub(super) fn entry(&self, entry: &Entry) -> String {
        let id = match &entry.subject {
            Subject::Provider(id) => *id,
            Subject::Text(text, _) => return text.clone(),
        };
        let provider = &self.providers[id];
        let subject = match provider.style {
            Style::Closure => self.closure(id),
            Style::Value => format!(
                "value {} = {}",
                self.written(Slot::Output(id)),
                self.body(id)
            ),
            Style::Method if provider.has_receiver => format!("{}_set", provider.name),
            Style::Method if entry.prefix.is_empty() && entry.pins.is_empty() => {
                provider.owner.clone()
            }
            _ => provider.path(),
        };
        format!("{}{subject}{}", entry.prefix, entry.pins)
    }

    /// The sets and the lone entries that stand directly in the set `outer`, or else in the injector.
    fn members(&self, outer: Option<usize>) -> Vec<(Option<usize>, Range<usize>)> {
        let mut left = outer.map_or(0..self.entries.len(), |set| self.sets[set].entries.clone());
        let mut members = Vec::new();
        while !left.is_empty() {
            let set = (outer.map_or(0, |set| set + 1)..self.sets.len())
                .find(|&set| self.sets[set].entries.start == left.start);
            let entries = set.map_or(left.start..left.start + 1, |set| {
                self.sets[set].entries.clone()
            });
            left.start = entries.end;
            members.push((set, entries));
        }
        members
    }

    fn module(&self, set: usize, items: &mut BTreeMap<ProviderId, String>) -> String {
        let mut body = String::new();
        for (inner, entries) in self.members(Some(set)) {
            let item = match (inner, &self.entries[entries.start].subject) {
                (Some(inner), _) => Some(self.module(inner, items)),
                (None, Subject::Provider(id)) => items
                    .remove(id)
                    .map(|item| item.replacen("pub ", "", self.sets[set].entries.start % 2)),
                (None, Subject::Text(..)) => None,
            };
            body.extend(item.map(|item| format!("    {item}\n")));
        }
        let visibility = self.visibility();
        format!("#[provider] {visibility}mod set{set} {{\n    use super::*;\n{body}}}")
    }

    /// The entries of the set `outer`, or else of the injector. Sets go to `lines`, and a module takes
    /// its functions out of `items`.
    pub(super) fn listing(
        &self,
        outer: Option<usize>,
        needed: &Reach,
        items: &mut BTreeMap<ProviderId, String>,
        lines: &mut Vec<String>,
    ) -> Vec<String> {
        let (mut listed, mut repeated) = (Vec::new(), Vec::new());
        for (set, entries) in self.members(outer) {
            let members = &self.entries[entries];
            let name = set.map_or_else(|| self.entry(&members[0]), |set| format!("set{set}"));
            match set {
                Some(set) if self.sets[set].is_module => lines.push(self.module(set, items)),
                Some(_) => {
                    let inner = commas(self.listing(set, needed, items, lines));
                    let visibility = self.visibility();
                    lines.push(format!(
                        "provider_set! {{ {visibility}{name} {{ {inner} }} }}"
                    ));
                }
                None => {}
            }
            let text = if outer.is_some() || members.iter().any(|entry| entry.is_in(needed)) {
                name
            } else {
                format!("#[allow(unused)] {name}")
            };
            repeated.extend(
                set.filter(|&set| self.sets[set].is_listed_twice)
                    .map(|_| text.clone()),
            );
            listed.push(text);
        }
        [listed, repeated].concat()
    }
}
