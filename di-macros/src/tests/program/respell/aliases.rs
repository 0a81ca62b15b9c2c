//! Types that are written through a listed `#[provider] type`.

use super::parts::types_in;
use crate::tests::{
    dice::Dice,
    program::{Entry, Program, ProviderId, Slot, Subject},
};
use std::ops::Range;

const MOST_ALIASES: usize = 4;

impl Program {
    /// A slot may be picked again, which gives an alias of an alias.
    pub(super) fn mark_aliases(&mut self, dice: &mut Dice) {
        let slots = self.slots();
        for number in 0..dice.below(MOST_ALIASES + 1) {
            // The longer of two, as most types are a bare name.
            let drawn = [(); 2].map(|()| slots[dice.below(slots.len())]);
            let slot = drawn
                .into_iter()
                .max_by_key(|&slot| self.written(slot).len());
            self.mark_alias(
                &format!("Marked{number}"),
                slot.expect("two were drawn"),
                &slots,
                dice,
            );
        }
    }

    /// The parts of the slot's type `ty` that an alias may stand for.
    ///
    /// Known fault: a mark reads its provider's signature before any alias is replaced. So `decorate`
    /// must see what it decorates, and it, `bind` and `alias` must see a `Result` or a cleanup.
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

    /// Names a part of `slot`, and uses that name in some other `slots` that have the same part.
    fn mark_alias(&mut self, name: &str, slot: Slot, slots: &[Slot], dice: &mut Dice) {
        let ty = self.written(slot);
        let Some(part) = dice.pick(&self.aliasable(slot, &ty)) else {
            return;
        };
        let aliased = &ty[part];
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
