//! The order of a program's entries, and the sets that they are grouped in.

use super::effects::MUTATORS;
use super::{Entry, Program, Provider, Set, Style, Subject};
use crate::tests::dice::Dice;

impl Program {
    /// Lists the entries anew. Only the order of effects and values may change what happens, and
    /// `keeps_behaviour` keeps that too.
    pub fn relist(&mut self, dice: &mut Dice, keeps_behaviour: bool) {
        let mut order: Vec<usize> = (0..self.entries.len()).collect();
        dice.shuffle(&mut order);
        let mut restore = |is_member: &dyn Fn(&Entry) -> bool, rank: &dyn Fn(usize) -> usize| {
            let mut members = order.clone();
            members.retain(|&entry| is_member(&self.entries[entry]));
            members.sort_by_key(|&entry| rank(entry));
            let slots = order
                .iter_mut()
                .filter(|entry| is_member(&self.entries[**entry]));
            slots.zip(members).for_each(|(slot, member)| *slot = member);
        };
        for chain in self.entries.iter().filter_map(|entry| entry.chain) {
            restore(&|entry| entry.chain == Some(chain), &|entry| entry);
        }
        restore(&|entry| entry.is_effect, &|entry| {
            usize::from(self.entries[entry].chain != Some(MUTATORS))
        });
        if keeps_behaviour {
            // A block in a pin is evaluated where a `value` would be.
            let is_value =
                |entry: &Entry| self.style(entry) == Some(Style::Value) || entry.pins.contains('{');
            restore(&|entry| entry.is_effect || is_value(entry), &|entry| entry);
        }
        self.entries = order
            .into_iter()
            .map(|entry| self.entries[entry].clone())
            .collect();
        self.group(dice);
    }

    fn style(&self, entry: &Entry) -> Option<Style> {
        self.provider(entry).map(|provider| provider.style)
    }

    fn provider(&self, entry: &Entry) -> Option<&Provider> {
        match entry.subject {
            Subject::Provider(id) => Some(&self.providers[id]),
            Subject::Text(..) => None,
        }
    }

    /// Whether a set can hold the entry.
    pub(super) fn fits_a_set(&self, entry: &Entry) -> bool {
        !self
            .provider(entry)
            .is_some_and(|provider| provider.pins_an_argument)
    }

    /// Whether a module can stand for the entry, by holding its function.
    pub(super) fn fits_a_module(&self, entry: &Entry) -> bool {
        self.provider(entry)
            .is_some_and(|provider| provider.style == Style::Function && !provider.is_named_twice)
            && entry.prefix.is_empty()
            && entry.pins.is_empty()
    }

    fn group(&mut self, dice: &mut Dice) {
        self.sets.clear();
        let mut start = 0;
        while start < self.entries.len() {
            let entries = start..self.entries.len().min(start + 1 + dice.below(4));
            start = entries.end;
            let members = &self.entries[entries.clone()];
            if !members.iter().all(|entry| self.fits_a_set(entry)) {
                continue;
            }
            let is_module = members.iter().all(|entry| self.fits_a_module(entry)) && dice.one_in(2);
            if is_module || dice.one_in(3) {
                self.sets.push(Set {
                    entries,
                    is_module,
                    is_listed_twice: dice.one_in(4),
                });
            }
        }
    }
}
