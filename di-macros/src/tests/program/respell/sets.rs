//! Where providers stand: in sets, in modules, or in another crate.

use crate::tests::dice::Dice;
use crate::tests::program::{Entry, Program, Set};
use std::ops::Range;

const DEEPEST_SET: usize = 3;

impl Program {
    /// Writes the functions of each nested module in the outermost module around it.
    pub fn flatten_modules(&mut self) {
        let mut module_end = 0;
        self.sets.retain(|set| {
            let is_outside = set.entries.start >= module_end;
            if is_outside && set.is_module {
                module_end = set.entries.end;
            }
            is_outside
        });
    }

    /// A module that can no longer stand for its entries becomes a `provider_set!`.
    pub(super) fn dissolve_unfit_modules(&mut self) {
        for set in 0..self.sets.len() {
            self.sets[set].is_module &= self.can_be_module(self.sets[set].entries.clone());
        }
    }

    /// Lists `entry` anywhere, and so at times inside a set.
    pub(super) fn insert_entry(&mut self, entry: Entry, dice: &mut Dice) {
        let at = dice.below(self.entries.len() + 1);
        self.entries.insert(at, entry);
        for Set { entries, .. } in &mut self.sets {
            entries.start += usize::from(entries.start > at);
            entries.end += usize::from(entries.end > at);
        }
    }

    pub(super) fn move_to_a_library(&mut self, dice: &mut Dice) {
        self.has_library = dice.one_in(2);
        // A pin may read a field directly, which Rust allows from another crate only if it is `pub`.
        if self.has_library
            && self
                .entries
                .iter()
                .any(|entry| entry.pins.contains(".first"))
        {
            for item in &mut self.items {
                *item = item.replace("{  first:", "{ pub first:");
            }
        }
    }

    fn can_be_module(&self, entries: Range<usize>) -> bool {
        self.entries[entries]
            .iter()
            .all(|entry| self.fits_a_module(entry))
    }

    pub(super) fn regroup(&mut self, dice: &mut Dice) {
        let is_flat = std::mem::take(&mut self.sets).is_empty();
        if is_flat || !dice.one_in(4) {
            self.nest(0..self.entries.len(), 0, false, dice);
        }
    }

    fn nest(&mut self, mut left: Range<usize>, depth: usize, is_in_module: bool, dice: &mut Dice) {
        while depth < DEEPEST_SET && !left.is_empty() {
            let longest = if dice.one_in(2) {
                left.len()
            } else {
                left.len().min(3)
            };
            let entries = left.start..left.start + 1 + dice.below(longest);
            left.start = entries.end;
            let fits = self.entries[entries.clone()]
                .iter()
                .all(|entry| self.fits_a_set(entry));
            if !fits || dice.one_in(3) {
                continue;
            }
            let is_module =
                is_in_module || (self.can_be_module(entries.clone()) && !dice.one_in(3));
            self.sets.push(Set {
                entries: entries.clone(),
                is_module,
                is_listed_twice: dice.one_in(6),
            });
            self.nest(entries, depth + 1, is_module, dice);
        }
    }
}
