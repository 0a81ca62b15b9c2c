//! Types that are written through a listed `#[provider] type`.

use super::parts::types_in;
use crate::tests::dice::Dice;
use crate::tests::program::{Entry, Program, ProviderId, Slot, Subject};
use std::collections::BTreeMap;
use std::ops::Range;

const MOST_ALIASES: usize = 5;

impl Program {
    /// A slot may be picked again, which gives an alias of an alias.
    pub(super) fn mark_aliases(&mut self, dice: &mut Dice) {
        let slots = self.slots();
        for number in 0..dice.below(MOST_ALIASES + 1) {
            if let Some((slot, aliased)) = self.draw_part(&slots, dice) {
                self.mark_alias(&format!("Marked{number}"), &aliased, slot, &slots, dice);
            }
        }
    }

    /// Each kind of type is as likely as any other, or nearly all would be bare names.
    fn draw_part(&self, slots: &[Slot], dice: &mut Dice) -> Option<(Slot, String)> {
        let mut by_kind = BTreeMap::<String, Vec<_>>::new();
        for &slot in slots {
            let ty = self.written(slot);
            for part in self.aliasable(slot, &ty).into_iter().map(|part| &ty[part]) {
                let head = part.chars().take_while(|letter| letter.is_alphabetic());
                let kind = if part
                    .split_once('<')
                    .is_some_and(|(_, inner)| inner.starts_with("dyn "))
                {
                    "trait pointer".into()
                } else {
                    head.collect()
                };
                by_kind
                    .entry(kind)
                    .or_default()
                    .push((slot, part.to_owned()));
            }
        }
        let parts = dice.pick(&Vec::from_iter(by_kind.values()))?;
        dice.pick(parts)
    }

    /// The parts of the slot's type `ty` that an alias may stand for.
    ///
    /// A mark checks its options before any alias is replaced. So `decorate` must recognise what it
    /// decorates, and it, `bind` and `alias` must see a `Result` or a cleanup.
    fn aliasable(&self, slot: Slot, ty: &str) -> Vec<Range<usize>> {
        let has = |id: ProviderId, start: &str| {
            self.providers[id]
                .options
                .iter()
                .any(|option| option.starts_with(start))
        };
        let mut parts = types_in(ty);
        match slot {
            Slot::Need(id, 0) if has(id, "decorate") => parts.clear(),
            Slot::Output(id) if self.providers[id].options == ["decorate"] => parts.clear(),
            Slot::Output(id) if has(id, "decorate") || has(id, "bind") || has(id, "alias") => {
                parts.retain(|part| {
                    !["Result", "Cleanup"]
                        .iter()
                        .any(|name| ty[part.clone()].contains(name))
                });
            }
            _ => {}
        }
        parts
    }

    /// Writes `aliased` as `name` in `slot`, and in some other `slots` that have it.
    fn mark_alias(
        &mut self,
        name: &str,
        aliased: &str,
        slot: Slot,
        slots: &[Slot],
        dice: &mut Dice,
    ) {
        let mut inner = types_in(aliased);
        inner.retain(|inner| inner.start > 0);
        let (definition, spelling) = match dice.pick(&inner).filter(|_| dice.one_in(2)) {
            Some(inner) => {
                let (before, after) = (&aliased[..inner.start], &aliased[inner.end..]);
                (
                    format!("{name}<X> = {before}X{after}"),
                    format!("{name}<{}>", &aliased[inner]),
                )
            }
            None => (format!("{name} = {aliased}"), name.into()),
        };
        self.items
            .push(format!("#[provider] pub type {definition};"));
        self.insert_entry(Entry::of(Subject::Text(name.into(), Vec::new())), dice);
        for &other in slots {
            let ty = self.written(other);
            if !ty.contains(aliased) {
                continue;
            }
            let part = self
                .aliasable(other, &ty)
                .into_iter()
                .find(|part| ty[part.clone()] == *aliased);
            if let Some(part) = part.filter(|_| other == slot || dice.one_in(2)) {
                self.rewrite(other, part, &spelling);
            }
        }
    }
}
