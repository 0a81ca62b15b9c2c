//! How a program declares its types, and writes them in signatures.

use super::tuple;
use crate::tests::program::{Form, Need, Program, Provider, ProviderId, Reach, Slot};
use std::collections::BTreeMap;

impl Program {
    pub fn pointer(&self, form: Form) -> &'static str {
        match form {
            Form::Boxed => "Box",
            _ if self.shares_by_rc => "Rc",
            _ => "Arc",
        }
    }

    pub fn spell(&self, ty: &str, form: Form) -> String {
        match form {
            Form::Owned => ty.into(),
            Form::Borrowed => format!("&{ty}"),
            Form::Mutable => format!("&mut {ty}"),
            Form::Boxed | Form::Shared => format!("{}<{ty}>", self.pointer(form)),
            Form::Impl => ty.replace("dyn ", "impl "),
            Form::BorrowedImpl => ty.replace("dyn ", "&impl "),
            Form::BorrowedShared => format!("&{}", self.spell(ty, Form::Shared)),
            Form::BorrowedBoxed => format!("&Box<{ty}>"),
            Form::MutableBoxed => format!("&mut Box<{ty}>"),
            Form::Into => format!("impl Into<{ty}>"),
            Form::AsRef => format!("impl AsRef<{ty}>"),
        }
    }

    pub fn written(&self, slot: Slot) -> String {
        if let Some(ty) = self.rewritten.get(&slot) {
            return ty.clone();
        }
        match slot {
            Slot::Need(id, at) => self.need(&self.providers[id].needs[at]),
            Slot::Output(id) => {
                let provider = &self.providers[id];
                let output = provider.output.iter().map(|(ty, _)| ty.clone());
                self.returned(output.collect(), &[provider], provider.is_async)
            }
            Slot::Result => {
                let parts = self.result.iter().map(|need| self.need(need));
                self.returned(
                    parts.collect(),
                    &Vec::from_iter(&self.providers),
                    self.is_async,
                )
            }
        }
    }

    fn need(&self, need: &Need) -> String {
        let ty = self.spell(&self.offers[need.offer].ty, need.form);
        if need.is_optional {
            format!("Option<{ty}>")
        } else {
            ty
        }
    }

    /// `parts`, with a cleanup and in a `Result` if one of `providers` needs that.
    fn returned(&self, mut parts: Vec<String>, providers: &[&Provider], is_async: bool) -> String {
        if providers.iter().any(|provider| provider.has_cleanup) {
            parts.push(self.cleanup_type(is_async).into());
        }
        if providers.iter().any(|provider| provider.is_fallible) {
            format!("Result<{}, Fault>", tuple(parts))
        } else {
            tuple(parts)
        }
    }

    pub(super) fn cleanup_type(&self, is_async: bool) -> &'static str {
        if is_async && !self.defers {
            "AsyncCleanup"
        } else {
            "Cleanup"
        }
    }

    /// A type is `Clone` only where the model cannot rule a clone out, so rustc refuses any other.
    pub(super) fn types(&self, needed: &Reach) -> impl Iterator<Item = String> {
        let mut types = BTreeMap::new();
        for (id, provider) in self
            .providers
            .iter()
            .enumerate()
            .filter(|(_, provider)| !provider.is_record())
        {
            let is_clone = provider.has_fields() || self.may_be_cloned(id, needed);
            for ty in provider.types.iter().filter(|ty| ty.starts_with('T')) {
                *types.entry(ty).or_default() |= is_clone;
            }
        }
        types.into_iter().map(|(ty, is_clone): (_, bool)| {
            format!("value!({ty}{});", if is_clone { ", Clone" } else { "" })
        })
    }

    fn may_be_cloned(&self, id: ProviderId, needed: &Reach) -> bool {
        let (giver, takers) = (&self.providers[id], self.claims(id, needed));
        let is_field = |taker: &Provider| {
            taker.is_record()
                && taker
                    .needs
                    .iter()
                    .flat_map(|need| self.sources(need.offer, need.form))
                    .any(|(source, _)| source == id)
        };
        let is_moved = match takers[..] {
            _ if giver.is_transient => true,
            [(taker, _)] => !self.defers && !taker.is_some_and(|taker| taker.is_transient),
            _ => false,
        };
        let lends_a_pointer = takers
            .iter()
            .any(|(_, form)| matches!(form, Form::BorrowedShared | Form::BorrowedBoxed));
        // Under `#[concurrent]`, a borrow that is kept lasts until the injector returns.
        let outlasts_its_loan = giver.is_lent_then_moved && !lends_a_pointer && !self.is_concurrent;
        let is_given_away = giver.held.is_owning() && (is_moved || outlasts_its_loan);
        self.providers.iter().any(is_field)
            || (takers.iter().any(|(_, form)| form.is_owning()) && !is_given_away)
    }
}
