//! The ways in which a program grows traits: bindings, their decorators, aliases and `match`es.

use super::Form::{self, *};
use super::builder::Builder;
use super::features::{is_concrete, new_transient, owned};
use super::{Need, OfferId, Style, Subject, Supply};

pub fn new_trait(b: &mut Builder) -> String {
    let name = b.name("Role");
    let bounds = if b.program.defers { ", Send, Sync" } else { "" };
    b.program.items.push(format!("role!({name}{bounds});"));
    name
}

/// Who takes a trait's implementor, which decides whether it can be put in a `Box`.
#[derive(Clone, Copy, PartialEq)]
enum Takers {
    Any,
    OnlyOfTheTrait,
    /// The implementor is a `transient`.
    EachItsOwn,
}

impl Takers {
    fn only_if(is_unshared: bool) -> Self {
        if is_unshared {
            Self::OnlyOfTheTrait
        } else {
            Self::Any
        }
    }
}

/// Opens a trait, and at times an alias of a pointer to it. Gives what it opened.
fn publish_trait(b: &mut Builder, offer: OfferId, takers: Takers) -> Vec<OfferId> {
    let is_boxed = takers == Takers::OnlyOfTheTrait && !b.program.defers && b.dice.one_in(3);
    let mut opened = if is_boxed && b.program.borrows_pointers {
        b.program.offers[offer].forms = vec![Borrowed, Borrowed, BorrowedBoxed];
        let alias = b
            .dice
            .one_in(2)
            .then(|| pointer_alias(b, offer, Boxed, &[Borrowed]));
        alias.into_iter().chain([offer]).collect()
    } else if is_boxed {
        // One box has one owner, by one name or the other.
        b.program.offers[offer].forms = vec![Boxed];
        let only = if b.dice.one_in(2) {
            pointer_alias(b, offer, Boxed, &[Owned])
        } else {
            offer
        };
        b.program.offers[only].is_single = true;
        vec![only]
    } else {
        let mut pointers = vec![Shared];
        if takers == Takers::EachItsOwn {
            b.program.offers[offer].forms.push(Boxed);
            pointers.push(Boxed);
        }
        pointers.retain(|_| b.dice.one_in(2));
        let aliases = pointers
            .into_iter()
            .map(|pointer| pointer_alias(b, offer, pointer, &[Owned, Borrowed]));
        aliases.chain([offer]).collect()
    };
    b.dice.shuffle(&mut opened);
    opened.iter().for_each(|&offer| b.publish(offer));
    opened
}

fn pointer_alias(b: &mut Builder, role: OfferId, pointer: Form, forms: &[Form]) -> OfferId {
    let (name, ty) = (b.name("RoleRef"), b.program.spell(&b.ty(role), pointer));
    b.alias(name, &ty, forms, Supply::Pointer(role, pointer))
}

/// An open value that can be put in an `Arc`, or else a new one; and whether it is new.
fn implementor(b: &mut Builder) -> (OfferId, bool) {
    let old = b.choose(&|program, offer| {
        is_concrete(program, offer) && program.offers[offer].forms.contains(&Shared)
    });
    match old.filter(|_| b.dice.one_in(2)) {
        Some(offer) => (offer, false),
        None if b.dice.one_in(5) => (new_transient(b), true),
        None => (owned(b), true),
    }
}

pub fn binding(b: &mut Builder) {
    bound_trait(b);
}

/// Binds a new trait, and gives the offers that this opens.
pub fn bound_trait(b: &mut Builder) -> Vec<OfferId> {
    let (role, (target, is_new)) = (new_trait(b), implementor(b));
    let forms = [Borrowed, Shared, BorrowedImpl, Impl];
    let mut offer = b.offer(format!("dyn {role}"), &forms, Supply::Through(target));
    match b.program.providers.last_mut() {
        Some(provider) if is_new && b.dice.one_in(2) => {
            provider.options.push(format!("bind = {role}"))
        }
        _ => {
            _ = b.entry(Subject::Text(
                format!("bind {role} = {}", b.ty(target)),
                vec![offer],
            ))
        }
    }
    let chain = offer;
    for _ in 0..b.dice.below(5).saturating_sub(2) {
        let mut decorator = b.fresh(Owned);
        decorator
            .needs
            .insert(0, Need::new(offer, forms[b.dice.below(4)]));
        decorator.options.push(format!("decorate = {role}"));
        // Each value of a transient is decorated.
        decorator.is_transient = b.program.is_transient(target);
        decorator
            .needs
            .retain(|need| !(decorator.is_transient && b.program.offers[need.offer].is_single));
        let outer = b.list(decorator);
        b.last_entry().chain = Some(chain);
        offer = b.offer(format!("dyn {role}"), &forms, Supply::Through(outer));
    }
    let takers = if b.program.is_transient(target) {
        Takers::EachItsOwn
    } else {
        Takers::only_if(is_new)
    };
    publish_trait(b, offer, takers)
}

pub fn returned_trait(b: &mut Builder) {
    let (role, held) = (new_trait(b), [Shared, Boxed][b.dice.below(2)]);
    let mut provider = b.fresh(held);
    let ty = format!("dyn {role}");
    if let Some((output, value)) = &mut provider.output {
        *output = b.program.spell(&ty, held);
        *value = format!("{value} as {output}");
    }
    let id = b.add(provider);
    b.entry(Subject::Provider(id));
    let offer = b.offer(ty, &[Borrowed, Shared], Supply::Output(id, String::new()));
    publish_trait(b, offer, Takers::only_if(held == Boxed));
}

pub fn choice(b: &mut Builder) {
    let on = b.choose(&|program, offer| {
        program
            .giver(offer)
            .is_some_and(|giver| giver.style != Style::Struct && !giver.is_transient)
    });
    let on = on.unwrap_or_else(|| owned(b));
    let (role, left, right) = (new_trait(b), implementor(b), implementor(b));
    let supply = Supply::Match {
        on,
        arms: [left.0, right.0],
    };
    let offer = b.offer(format!("dyn {role}"), &[Borrowed, Shared], supply);
    let [on, first, second] = [on, left.0, right.0].map(|offer| b.ty(offer));
    let text = format!(
        "bind {role} = match {on} {{ {on} {{ is_left: true, .. }} => {first}, _ => {second} }}"
    );
    b.entry(Subject::Text(text, vec![offer]));
    publish_trait(b, offer, Takers::only_if(left.1 && right.1));
}

/// An alias of a pointer to a trait, served by a pointer to a type, with no `bind` between them.
pub fn coerced_alias(b: &mut Builder) {
    let (role, (target, is_new)) = (new_trait(b), implementor(b));
    let is_boxed = is_new && !b.program.defers && b.dice.one_in(3);
    let (name, pointer) = (b.name("Coerced"), if is_boxed { Boxed } else { Shared });
    let aliased = b.program.spell(&format!("dyn {role}"), pointer);
    b.program
        .items
        .push(format!("pub type {name} = {aliased};"));
    let forms: &[Form] = if is_boxed {
        &[Owned]
    } else {
        &[Owned, Borrowed]
    };
    let offer = b.offer(name.clone(), forms, Supply::Pointer(target, pointer));
    b.program.offers[offer].is_single = is_boxed;
    let [as_option, as_entry] = ["Self", &b.ty(target)]
        .map(|ty| format!("alias {name} = {}", b.program.spell(ty, pointer)));
    match b.program.providers.last_mut() {
        Some(provider) if is_new && !b.dice.one_in(3) => provider.options.push(as_option),
        _ => _ = b.entry(Subject::Text(as_entry, vec![offer])),
    }
    b.publish(offer);
}

/// A trait that is bound to what an `Option` holds, so that it is taken in an `Option` too.
pub fn optional_implementor(b: &mut Builder) {
    let held = [Owned, Shared][b.dice.below(2)];
    let (role, mut provider) = (new_trait(b), b.fresh(held));
    let (is_some, is_by_entry) = (!b.dice.one_in(3), b.dice.one_in(2));
    provider.make_optional(is_some);
    provider
        .options
        .extend((!is_by_entry).then(|| format!("bind = {role}")));
    let of = b.list(provider);
    let supply = Supply::Content { of, is_some };
    let offer = b.offer(format!("dyn {role}"), &[Shared, Shared, Borrowed], supply);
    if is_by_entry {
        let text = format!("bind {role} = {}", b.ty(of));
        b.entry(Subject::Text(text, vec![offer]));
    }
    b.publish(offer);
}
