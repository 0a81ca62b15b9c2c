//! The kinds of item that a provider can be written as.

use crate::tests::dice::Dice;
use crate::tests::program::features::is_concrete;
use crate::tests::program::{Asyncness, Program, Provider, ProviderId, Style, Subject};

impl Program {
    pub(super) fn restyle(&mut self, dice: &mut Dice) {
        for id in 0..self.providers.len() {
            let style = self.providers[id].style;
            if !self.providers[id].has_own_signature() || dice.one_in(2) {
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
    }

    pub(super) fn entry_of(&self, id: ProviderId) -> Option<usize> {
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
        let built = provider
            .types
            .first()
            .filter(|&ty| ty.starts_with('T') && !self.lists_by_name(ty));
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

    pub(super) fn write_constructors(&mut self, dice: &mut Dice) {
        for id in 0..self.providers.len() {
            let Some(ty) = self.constructed_type(id).filter(|_| dice.one_in(3)) else {
                continue;
            };
            // The type's own `new` hides the one that makes it from a term.
            let (hidden, qualified) = (format!("{ty}::new("), format!("<{ty} as FromTerm>::new("));
            let values = self
                .providers
                .iter_mut()
                .filter_map(|provider| Some(&mut provider.output.as_mut()?.1));
            for text in values.chain(self.entries.iter_mut().map(|entry| &mut entry.pins)) {
                *text = text.replace(&hidden, &qualified);
            }
            let path = self.providers[id].path();
            let provider = &mut self.providers[id];
            (provider.style, provider.owner, provider.is_constructor) = (Style::Method, ty, true);
            self.rename_in_pins(&path, &self.providers[id].path());
        }
    }

    /// The type whose `new` the provider could be.
    fn constructed_type(&self, id: ProviderId) -> Option<String> {
        let provider = &self.providers[id];
        let ty = provider.types.first().filter(|ty| ty.starts_with('T'))?;
        let is_free =
            matches!(provider.style, Style::Function | Style::Method) && !provider.has_receiver;
        (is_free && (provider.owner == *ty || !self.lists_by_name(ty))).then(|| ty.clone())
    }

    /// A type's name has room for one provider.
    fn lists_by_name(&self, ty: &str) -> bool {
        let has_name = |provider: &Provider| provider.owner == ty && !provider.has_receiver;
        self.providers.iter().any(has_name)
    }

    pub(super) fn return_futures(&mut self, dice: &mut Dice) {
        for id in 0..self.providers.len() {
            let provider = &self.providers[id];
            if !provider.is_async || !matches!(provider.style, Style::Function | Style::Method) {
                continue;
            }
            self.providers[id].asyncness = match dice.below(3) {
                0 => Asyncness::Keyword,
                1 if self.has_one_lifetime_at_most(provider) => Asyncness::BoxedFuture,
                _ => Asyncness::ImplFuture,
            };
        }
    }

    /// So that `'_` can stand for all that a boxed future borrows.
    fn has_one_lifetime_at_most(&self, provider: &Provider) -> bool {
        provider
            .needs
            .iter()
            .filter(|need| need.form.is_reference())
            .count()
            <= 1
            && !provider.takes_impl()
            && !provider.keeps_borrow
            && !provider
                .needs
                .iter()
                .any(|need| self.offers[need.offer].ty.starts_with("Keeper"))
    }

    pub(super) fn add_phantoms(&mut self, dice: &mut Dice) {
        for id in 0..self.providers.len() {
            let provider = &self.providers[id];
            if provider.style == Style::Struct && !dice.one_in(3) {
                // Best of a type that is provided, which the field must not be taken to need.
                let needs = provider
                    .needs
                    .iter()
                    .map(|need| self.offers[need.offer].ty.clone());
                let types: Vec<_> = needs.chain(["fn() -> u8".into()]).collect();
                self.providers[id].phantom = dice.pick(&types);
            }
        }
    }
}
