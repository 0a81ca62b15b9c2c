//! The parts of a program's signatures that could go by another name.

use crate::tests::program::{Program, Slot, Style};
use std::ops::Range;

impl Program {
    /// Each type that the signatures of what is built write out.
    pub(super) fn slots(&self) -> Vec<Slot> {
        let mut slots = vec![Slot::Result];
        for id in self.needed().providers {
            let provider = &self.providers[id];
            if provider.has_own_signature() {
                let needs = usize::from(provider.has_receiver)..provider.needs.len();
                slots.extend(needs.map(|at| Slot::Need(id, at)));
            }
            if matches!(
                provider.style,
                Style::Function | Style::Method | Style::Closure | Style::Value | Style::Argument
            ) {
                slots.push(Slot::Output(id));
            }
        }
        slots
    }

    /// Writes `name` in place of a part of the slot's type.
    pub(super) fn rewrite(&mut self, slot: Slot, part: Range<usize>, name: &str) {
        let mut ty = self.written(slot);
        ty.replace_range(part, name);
        self.rewritten.insert(slot, ty);
    }
}

/// Where each capitalised name stands in `ty`.
pub fn names_in(ty: &str) -> impl Iterator<Item = Range<usize>> {
    let is_in_a_name = |letter: char| letter.is_alphanumeric();
    let starts = ty.match_indices(char::is_uppercase).map(|(start, _)| start);
    starts
        .filter(move |&start| !ty[..start].ends_with(is_in_a_name))
        .map(move |start| {
            let length = ty[start..].find(|letter| !is_in_a_name(letter));
            start..length.map_or(ty.len(), |length| start + length)
        })
}

/// Where each named type stands in `ty`, with its arguments, if an alias needs no lifetime for it.
pub fn types_in(ty: &str) -> Vec<Range<usize>> {
    let types = names_in(ty).filter_map(|name| {
        let (before, end) = (
            &ty[..name.start],
            name.end + length_of_arguments(&ty[name.end..]),
        );
        let start = before.strip_suffix("dyn ").unwrap_or(before).len();
        (!before.ends_with("impl ")).then_some(start..end)
    });
    types
        .filter(|part| !ty[part.clone()].contains(['&', '\'']))
        .collect()
}

/// Of the `<…>` that `text` starts with, if it does.
fn length_of_arguments(text: &str) -> usize {
    let mut depth = 0;
    let closing = text.find(|letter| {
        depth += i32::from(letter == '<') - i32::from(letter == '>');
        depth <= 0
    });
    closing
        .filter(|_| text.starts_with('<'))
        .map_or(0, |at| at + 1)
}

#[test]
fn finds_each_type_inside_a_type() {
    let types = |ty: &'static str| Vec::from_iter(types_in(ty).into_iter().map(|part| &ty[part]));
    assert_eq!(
        types("&Vec<Arc<dyn Role1>>"),
        ["Vec<Arc<dyn Role1>>", "Arc<dyn Role1>", "dyn Role1"]
    );
    assert_eq!(
        types("(Option<&T1>, impl Into<RoleRef2>)"),
        ["T1", "RoleRef2"]
    );
}
