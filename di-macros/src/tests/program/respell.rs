//! Other spellings of a program, which by laws 1 and 6 must do what it does.
//!
//! Providers keep their ids and entries their order, and no value has two overrides for sets to rank.

use super::{Form, Need, Program, ProviderId, Set, Style, Subject, features::is_concrete};
use crate::tests::dice::Dice;
use std::ops::Range;

const DEEPEST_SET: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Respelling {
    /// Functions, methods, structs and closures as one another.
    Styles,
    /// The list flattened, or as nested sets and modules.
    Sets,
    /// `&T`, `&Arc<T>` and `&Box<T>` as one another, for types and for traits.
    Forms,
    /// With `#[concurrent]` added or removed.
    Concurrency,
}

impl Respelling {
    pub const ALL: [Self; 4] = [Self::Styles, Self::Sets, Self::Forms, Self::Concurrency];
}

impl Program {
    /// Each respelling has dice of its own, so that it can be tried without the others.
    pub fn respelled(&self, seed: u64, respellings: &[Respelling]) -> Self {
        let mut program = self.clone();
        for &respelling in respellings {
            let dice = &mut Dice::seeded((respelling as u64 + 1) << 40 | seed);
            match respelling {
                Respelling::Styles => program.restyle(dice),
                Respelling::Sets => program.regroup(dice),
                Respelling::Forms => program.reform(dice),
                Respelling::Concurrency => {
                    program.is_concurrent ^= program.is_async && dice.one_in(2)
                }
            }
        }
        program
    }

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

    fn restyle(&mut self, dice: &mut Dice) {
        for id in 0..self.providers.len() {
            let style = self.providers[id].style;
            let is_callable = matches!(
                style,
                Style::Function | Style::Method | Style::Closure | Style::Struct
            );
            if !is_callable || dice.one_in(2) {
                continue;
            }
            let path = self.providers[id].path();
            self.write_as_function(id);
            match dice.below(4) {
                0 if style != Style::Function => {}
                1 | 2 if self.can_be_closure(id) => self.write_as_closure(id),
                _ => self.write_as_method(id, dice),
            }
            self.rename_in_pins(&path, &self.providers[id].path());
        }
        for set in 0..self.sets.len() {
            self.sets[set].is_module &= self.can_be_module(self.sets[set].entries.clone());
        }
    }

    fn entry_of(&self, id: ProviderId) -> Option<usize> {
        self.entries
            .iter()
            .position(|entry| matches!(entry.subject, Subject::Provider(own) if own == id))
    }

    /// Its entry, if that has no pins and nothing else names the provider.
    fn only_mention(&self, id: ProviderId) -> Option<usize> {
        self.entry_of(id)
            .filter(|&at| self.entries[at].pins.is_empty() && !self.providers[id].is_named_twice)
    }

    fn write_as_function(&mut self, id: ProviderId) {
        let provider = &mut self.providers[id];
        if provider.style == Style::Struct {
            provider.fills_a_struct = true;
            provider.name = format!("new_{}", provider.name.to_lowercase());
            provider.output = Some((provider.types[0].clone(), provider.literal()));
        }
        provider.style = Style::Function;
        provider.has_receiver = false;
        provider.owner.clear();
    }

    fn can_be_closure(&self, id: ProviderId) -> bool {
        let provider = &self.providers[id];
        self.only_mention(id).is_some_and(|at| {
            let are_options_writable = match &provider.options[..] {
                [] => true,
                // Not `decorate`: the parser refuses the entry `decorate |…| …`.
                [only] => only == "collect" && self.entries[at].prefix.is_empty(),
                _ => false,
            };
            are_options_writable && !provider.takes_impl() && !provider.keeps_borrow
        })
    }

    fn write_as_closure(&mut self, id: ProviderId) {
        let at = self.entry_of(id).expect("a closure is an entry");
        let (provider, entry) = (&mut self.providers[id], &mut self.entries[at]);
        provider.style = Style::Closure;
        if provider.options.pop().is_some() {
            entry.prefix = "collect ";
        } else if entry.is_effect {
            entry.prefix = "invoke ";
        }
    }

    /// As a method of its first need, of the type that it builds, or of a type of its own.
    fn write_as_method(&mut self, id: ProviderId, dice: &mut Dice) {
        let provider = &self.providers[id];
        let is_plain = self
            .only_mention(id)
            .is_some_and(|at| self.entries[at].prefix.is_empty());
        let receiver = provider.needs.first().filter(|need| {
            is_plain && !provider.keeps_borrow && !need.is_optional && is_concrete(self, need.offer)
        });
        let receiver = receiver.filter(|_| !dice.one_in(3));
        // A type's name has room for one provider.
        let built = provider.types.first().filter(|&ty| {
            let has_name = |other: &super::Provider| other.owner == *ty && !other.has_receiver;
            ty.starts_with('T') && !self.providers.iter().any(has_name)
        });
        let has_receiver = receiver.is_some();
        let owner = match (receiver, built) {
            (Some(need), _) => self.offers[need.offer].ty.clone(),
            (None, Some(ty)) if dice.one_in(2) => ty.clone(),
            _ => {
                self.items.push(format!("pub struct Owner{id};"));
                format!("Owner{id}")
            }
        };
        let provider = &mut self.providers[id];
        (provider.style, provider.owner, provider.has_receiver) =
            (Style::Method, owner, has_receiver);
    }

    fn rename_in_pins(&mut self, from: &str, to: &str) {
        for entry in &mut self.entries {
            for end in [',', '(', ')'] {
                entry.pins = entry
                    .pins
                    .replace(&format!("= {from}{end}"), &format!("= {to}{end}"));
            }
        }
    }

    fn can_be_module(&self, entries: Range<usize>) -> bool {
        self.entries[entries]
            .iter()
            .all(|entry| self.fits_a_module(entry))
    }

    fn regroup(&mut self, dice: &mut Dice) {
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

    fn reform(&mut self, dice: &mut Dice) {
        for id in 0..self.providers.len() {
            if !self.providers[id].has_own_signature() {
                continue;
            }
            for at in 0..self.providers[id].needs.len() {
                let others = self.other_forms(self.providers[id].needs[at]);
                if let Some(form) = dice.pick(&others).filter(|_| dice.one_in(2)) {
                    self.providers[id].needs[at].form = form;
                }
            }
        }
    }

    /// The other borrows that the need's offer can serve, if the need is a borrow.
    fn other_forms(&self, need: Need) -> Vec<Form> {
        let served = &self.offers[need.offer].forms;
        let mut forms = vec![Form::Borrowed, Form::BorrowedShared, Form::BorrowedBoxed];
        if !forms.contains(&need.form) || !self.offers[need.offer].supply.lends_its_pointer() {
            return Vec::new();
        }
        forms.retain(|&form| {
            form != need.form
                && served
                    .iter()
                    .any(|&own| own == form || own.borrowed() == form)
        });
        forms
    }
}
