//! A second name that the injector is not told of: a renamed import, or an alias that is not listed.

use super::parts::{names_in, types_in};
use super::{Respelling, own_dice};
use crate::tests::dice::Dice;
use crate::tests::program::{Program, ProviderId, Slot};
use std::collections::BTreeMap;
use std::ops::Range;

const SECOND_NAME: &str = "Other";

/// Where the second name is used. In all but the last, a miss need not leave a need unserved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    OptionalNeed,
    Contribution,
    Decorator,
    Override,
    Trait,
    Elsewhere,
}

impl Program {
    /// With one second name, so that a warning of one cannot hide the miss of another.
    pub fn renamed(&self, seed: u64) -> (Self, Place) {
        let dice = &mut own_dice(seed, Respelling::ALL.len());
        let mut by_place = BTreeMap::<_, Vec<_>>::new();
        for slot in self.slots() {
            let ty = self.written(slot);
            for part in own_parts(&ty) {
                let place = self.place(slot, &ty[part.clone()]);
                by_place.entry(place).or_default().push((slot, part));
            }
        }
        if by_place.len() > 1 && !dice.one_in(4) {
            by_place.remove(&Place::Elsewhere);
        }
        let (place, parts) = dice
            .pick(&Vec::from_iter(by_place))
            .expect("the result names a type");
        let (slot, part) = parts[dice.below(parts.len())].clone();
        let mut program = self.clone();
        program.rename(slot, part, dice);
        (program, place)
    }

    fn place(&self, slot: Slot, part: &str) -> Place {
        match slot {
            Slot::Need(id, at) if self.providers[id].needs[at].is_optional => Place::OptionalNeed,
            Slot::Output(id) if self.has_role(id, "collect") => Place::Contribution,
            Slot::Output(id) | Slot::Need(id, 0) if self.has_role(id, "decorate") => {
                Place::Decorator
            }
            Slot::Output(id) if self.has_role(id, "override") => Place::Override,
            _ if part.contains("Role") => Place::Trait,
            _ => Place::Elsewhere,
        }
    }

    /// By an option, or by a word before its entry.
    fn has_role(&self, id: ProviderId, word: &str) -> bool {
        let prefix = self.entry_of(id).map(|at| self.entries[at].prefix);
        let options = self.providers[id].options.iter().map(String::as_str);
        options.chain(prefix).any(|text| text.starts_with(word))
    }

    fn rename(&mut self, slot: Slot, part: Range<usize>, dice: &mut Dice) {
        let ty = self.written(slot);
        let old = &ty[part.clone()];
        let can_be_imported = old.chars().all(char::is_alphanumeric);
        self.items.push(
            if can_be_imported && (!types_in(&ty).contains(&part) || dice.one_in(2)) {
                format!("pub use self::{old} as {SECOND_NAME};")
            } else {
                format!("pub type {SECOND_NAME} = {old};")
            },
        );
        self.rewrite(slot, part, SECOND_NAME);
        let (Slot::Need(id, _) | Slot::Output(id)) = slot else {
            return;
        };
        // A provider that uses the name throughout agrees with itself, so only others can show the miss.
        if dice.one_in(3) {
            return;
        }
        for other in self.slots() {
            let ty = self.written(other);
            if matches!(other, Slot::Need(own, _) | Slot::Output(own) if own == id)
                && let Some(part) = own_parts(&ty)
                    .into_iter()
                    .find(|part| ty[part.clone()] == *old)
            {
                self.rewrite(other, part, SECOND_NAME);
            }
        }
        for option in &mut self.providers[id].options {
            if let Some(start) = option.strip_suffix(&format!("= {old}")) {
                *option = format!("{start}= {SECOND_NAME}");
            }
        }
    }
}

/// The types and traits in `ty` that are the program's own, or that have one of those in them.
fn own_parts(ty: &str) -> Vec<Range<usize>> {
    let traits = names_in(ty).filter(|name| {
        ["dyn ", "impl "]
            .iter()
            .any(|word| ty[..name.start].ends_with(word))
    });
    let mut parts: Vec<_> = traits.chain(types_in(ty)).collect();
    // Only generated names are numbered.
    parts.retain(|part| ty[part.clone()].contains(char::is_numeric));
    parts
}
