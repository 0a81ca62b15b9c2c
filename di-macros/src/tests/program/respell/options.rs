//! Other ways to say what an option says.

use crate::tests::dice::Dice;
use crate::tests::program::{Program, ProviderId};

impl Program {
    pub(super) fn decorates_a_type(&self, id: ProviderId) -> bool {
        self.providers[id].options == ["decorate"]
            || self
                .entry_of(id)
                .is_some_and(|at| self.entries[at].prefix == "decorate ")
    }

    pub(super) fn decorate_by_entry(&mut self, dice: &mut Dice) {
        for id in 0..self.providers.len() {
            if let Some(at) = self.entry_of(id)
                && self.decorates_a_type(id)
                && !dice.one_in(3)
            {
                self.providers[id].options.clear();
                self.entries[at].prefix = "decorate ";
            }
        }
    }

    pub(super) fn name_keys(&mut self, dice: &mut Dice) {
        for (id, provider) in self.providers.iter_mut().enumerate() {
            for option in &mut provider.options {
                let Some(key) = option.strip_prefix("key = ") else {
                    continue;
                };
                let (path, item) = match dice.below(3) {
                    0 => continue,
                    1 => (
                        format!("KEY{id}"),
                        format!("pub const KEY{id}: &str = {key};"),
                    ),
                    _ => (format!("Key{id}::Only"), format!("key!(Key{id}, {key});")),
                };
                self.items.push(item);
                *option = format!("key = {path}");
            }
        }
    }
}
