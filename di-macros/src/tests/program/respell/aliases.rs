//! Types that are written through a listed `#[provider] type`.

use super::parts::types_in;
use crate::tests::{
    dice::Dice,
    program::{Entry, Program, ProviderId, Slot, Subject},
};

const MOST_ALIASES: usize = 4;

impl Program {
    /// A slot may be picked again, which gives an alias of an alias.
    pub(super) fn mark_aliases(&mut self, dice: &mut Dice) {
        let mut slots = self.slots();
        // Known fault: a decorator's own mark refuses an alias of what it decorates.
        slots.retain(|&slot| !self.is_decorated(slot));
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

    /// Whether the option `decorate` has to find what it decorates in the slot.
    fn is_decorated(&self, slot: Slot) -> bool {
        let options = |id: ProviderId| self.providers[id].options.iter();
        match slot {
            Slot::Need(id, 0) => options(id).any(|option| option.starts_with("decorate")),
            Slot::Output(id) => options(id).any(|option| option == "decorate"),
            _ => false,
        }
    }

    /// Names a part of `slot`, and uses that name in some other `slots` that have the same part.
    fn mark_alias(&mut self, name: &str, slot: Slot, slots: &[Slot], dice: &mut Dice) {
        let ty = self.written(slot);
        let Some(part) = dice.pick(&types_in(&ty)) else {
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
            let part = types_in(&ty)
                .into_iter()
                .find(|part| ty[part.clone()] == *aliased);
            if let Some(part) = part.filter(|_| other == slot || dice.one_in(2)) {
                self.rewrite(other, part, &spelling);
            }
        }
    }
}
