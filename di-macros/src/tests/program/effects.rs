//! The ways in which a program grows effects.

use super::Form::*;
use super::builder::Builder;
use super::features::is_concrete;
use super::traits::bound_trait;
use super::{Need, Program, Provider, Style, Subject};
use crate::tests::dice::Dice;

/// The chain of the effects that take `&mut`, which are listed before all other effects.
pub const MUTATORS: usize = usize::MAX;

pub fn effect(b: &mut Builder) {
    let mut provider = if b.dice.one_in(4) {
        Provider {
            needs: Vec::new(),
            ..b.fresh(Owned)
        }
    } else {
        b.function()
    };
    let subject = b.choose(&|program, offer| !program.is_per_call(offer));
    provider.needs.extend(subject.map(|offer| b.take(offer)));
    list_effect(b, provider);
}

/// Like a migration: it works on a trait's value, which others then take in their own forms.
pub fn effect_on_a_trait(b: &mut Builder) {
    let subject = bound_trait(b)[0];
    if b.program.is_per_call(subject) {
        return;
    }
    let needs = vec![b.take(subject)];
    if !b.program.offers[subject].is_single {
        b.publish(subject);
    }
    let provider = Provider {
        needs,
        ..b.function()
    };
    list_effect(b, provider);
}

pub fn mutated(b: &mut Builder) {
    let held = [Owned, Boxed][b.dice.below(2)];
    let mut provider = b.fresh(held);
    provider
        .needs
        .retain(|need| !b.program.is_per_call(need.offer));
    let (mut offer, mut marks) = (b.list(provider), String::new());
    let id = b.program.providers.len() - 1;
    for _ in 0..=b.dice.below(2) {
        let form = if b.program.borrows_pointers && b.dice.one_in(2) {
            MutableBoxed
        } else {
            Mutable
        };
        let setter = Provider {
            needs: vec![Need::new(offer, form)],
            ..b.function()
        };
        marks += &format!("+{}", setter.name);
        list_effect(b, setter);
        b.last_entry().chain = Some(MUTATORS);
        offer = b.output(id, 0, &marks);
    }
    b.publish(offer);
}

/// Gives it more needs, and lists it as a function or a method, with or without `invoke`.
fn list_effect(b: &mut Builder, mut provider: Provider) {
    provider
        .needs
        .extend(b.needs(&|program, offer| !program.is_per_call(offer)));
    let is_invoked = provider.output.is_some() || b.dice.one_in(3);
    if b.dice.one_in(3) {
        provider.style = Style::Method;
        let receiver = provider
            .needs
            .first()
            .filter(|need| !is_invoked && !need.is_optional && is_concrete(&b.program, need.offer));
        provider.has_receiver = receiver.is_some();
        provider.owner = match receiver {
            Some(need) => b.ty(need.offer),
            None => new_host(b),
        };
    }
    let id = b.add(provider);
    let entry = b.entry(Subject::Provider(id));
    entry.is_effect = true;
    entry.prefix = if is_invoked { "invoke " } else { "" };
}

/// A type that is only there to have a method.
fn new_host(b: &mut Builder) -> String {
    let name = b.name("Host");
    b.program.items.push(format!("pub struct {name};"));
    name
}

impl Program {
    /// Writes some invoked functions as closures. This is a step of its own because such an effect
    /// has neither a name nor a type by which to find it in a plan.
    pub fn inline_effects(&mut self, dice: &mut Dice) {
        for entry in self
            .entries
            .iter()
            .filter(|entry| entry.prefix == "invoke ")
        {
            let Subject::Provider(id) = entry.subject else {
                continue;
            };
            let provider = &mut self.providers[id];
            if provider.style == Style::Function && !provider.takes_impl() && dice.one_in(2) {
                provider.style = Style::Closure;
            }
        }
    }
}
