//! Each way in which a program can grow.

use super::Form::{self, *};
use super::borrows::{keeper, lent_then_moved};
use super::builder::Builder;
use super::collections::{collection, flattened};
use super::effects::{effect, effect_on_a_trait, mutated};
use super::pins::{called_twice, pinned};
use super::traits::{binding, choice, coerced_alias, optional_implementor, returned_trait};
use super::whole::Whole;
use super::{Need, OfferId, Program, Provider, Style, Subject, Supply};

/// Which features a program may have.
#[derive(Clone, Copy, PartialEq)]
pub enum Vocabulary {
    /// Those of the older release that `DI_REFERENCE` names. A seed always gives the same program,
    /// so a new feature must not even roll the dice here.
    Reference,
    Full,
}

type Feature = fn(&mut Builder);

impl Vocabulary {
    /// The choices that every release has, and the newer ones if they are allowed.
    pub(super) fn choices<T: Clone>(self, older: &[T], newer: &[T]) -> Vec<T> {
        match self {
            Self::Reference => older.to_vec(),
            Self::Full => [older, newer].concat(),
        }
    }

    pub(super) fn features(self) -> Vec<Feature> {
        self.choices(&FEATURES, &NEWER_FEATURES)
    }
}

const FEATURES: [Feature; 28] = [
    plain,
    plain,
    plain,
    given,
    structure,
    transient,
    tuple,
    fields,
    fields,
    binding,
    returned_trait,
    choice,
    generic,
    optional,
    collection,
    decorated,
    overridden,
    pinned,
    pinned,
    pinned,
    effect,
    effect,
    effect_on_a_trait,
    binding,
    transient,
    mutated,
    keeper,
    aliased,
];

const NEWER_FEATURES: [Feature; 10] = [
    coerced_alias,
    coerced_alias,
    optional_implementor,
    lent_then_moved,
    lent_then_moved,
    flattened,
    called_twice,
    pinned,
    pinned,
    pinned,
];

pub fn any_form(b: &mut Builder) -> Form {
    [Owned, Owned, Owned, Shared, Boxed, Borrowed][b.dice.below(6)]
}

pub fn owned(b: &mut Builder) -> OfferId {
    let provider = b.fresh(Owned);
    b.list(provider)
}

pub fn publish(b: &mut Builder, provider: Provider) {
    let offer = b.provide(provider);
    b.publish(offer);
}

pub fn is_concrete(program: &Program, offer: OfferId) -> bool {
    program.giver(offer).is_some()
}

pub fn plain(b: &mut Builder) {
    let held = any_form(b);
    let mut provider = b.fresh(held);
    match b.dice.below(6) {
        3 => provider = provider.into_method(),
        4 if !provider.takes_impl() => provider.style = Style::Closure,
        5 => {
            provider.options.push("scoped".into());
            provider.is_per_call = b.program.defers;
        }
        _ => {}
    }
    publish(b, provider);
}

fn given(b: &mut Builder) {
    let (held, style) = (
        any_form(b),
        [Style::Argument, Style::Value][b.dice.below(2)],
    );
    let provider = b.fresh(held).bare(style);
    publish(b, provider);
}

fn structure(b: &mut Builder) {
    let provider = new_struct(b);
    publish(b, provider);
}

pub fn new_struct(b: &mut Builder) -> Provider {
    let mut provider = b.fresh(Owned).bare(Style::Struct);
    provider.name = provider.types[0].clone();
    // It derives `Clone`, and has no lifetime.
    provider.needs = b.needs(&|program, offer| {
        is_concrete(program, offer)
            || matches!(program.offers[offer].supply, Supply::Pointer(_, Shared))
    });
    provider.needs.retain(|need| !need.form.is_reference());
    provider
}

fn transient(b: &mut Builder) {
    let offer = new_transient(b);
    b.publish(offer);
}

pub fn new_transient(b: &mut Builder) -> OfferId {
    let mut provider = b.fresh(Owned);
    provider
        .needs
        .retain(|need| !b.program.offers[need.offer].is_single);
    provider.is_transient = true;
    provider.options.push("transient".into());
    b.list(provider)
}

fn tuple(b: &mut Builder) {
    let (mut provider, second) = (b.fresh(Owned), b.name("T"));
    let first = &provider.types[0];
    provider.output = Some((
        format!("({first}, {second})"),
        format!(r#"({first}::new(term.clone() + ".0"), {second}::new(term + ".1"))"#),
    ));
    provider.types.push(second);
    let id = b.add(provider);
    b.entry(Subject::Provider(id));
    for position in 0..2 {
        let offer = b.output(id, position, &format!(".{position}"));
        b.publish(offer);
    }
}

fn fields(b: &mut Builder) {
    let (types, held) = ([b.name("T"), b.name("T")], any_form(b));
    let whole = Whole::new(b, types, held, Style::Function);
    whole.list_fields(b);
    if b.dice.one_in(2) {
        b.publish(whole.offer);
    }
    whole.parts.iter().for_each(|&part| b.publish(part));
}

fn generic(b: &mut Builder) {
    let is_new = |program: &Program, offer: OfferId| {
        let ty = &program.offers[offer].ty;
        (is_concrete(program, offer) || ty.starts_with("Wrap"))
            && program
                .offers
                .iter()
                .all(|other| other.ty != format!("Wrap<{ty}>"))
    };
    let inner = b.choose(&is_new).unwrap_or_else(|| owned(b));
    let id = b.add(Provider {
        name: "wrap".into(),
        style: Style::Instance,
        needs: vec![Need::new(inner, Borrowed)],
        types: vec![format!("Wrap<{}>", b.ty(inner))],
        ..Provider::default()
    });
    let offer = b.output(id, 0, "");
    b.publish(offer);
    let listed = b
        .program
        .entries
        .iter_mut()
        .find_map(|entry| match &mut entry.subject {
            Subject::Text(text, offers) if text == "wrap" => Some(offers),
            _ => None,
        });
    match listed {
        Some(offers) => offers.push(offer),
        None => _ = b.entry(Subject::Text("wrap".into(), vec![offer])),
    }
}

fn optional(b: &mut Builder) {
    let offer = if b.dice.one_in(2) {
        let ty = b.name("Absent");
        b.program.items.push(format!("value!({ty});"));
        b.offer(ty, &[Owned, Borrowed, Shared], Supply::Absent)
    } else {
        let mut provider = b.fresh(Owned);
        provider.make_optional(true);
        let ty = format!("Option<{}>", provider.types[0]);
        let whole = b.list(provider);
        b.offer(ty, &[Owned, Borrowed], Supply::Through(whole))
    };
    b.publish(offer);
}

fn decorated(b: &mut Builder) {
    let base = owned(b);
    let layers = decorate(b, base);
    b.publish(layers[layers.len() - 1]);
}

/// Lists one or two decorators of `base`, and gives their outputs, the innermost first.
pub fn decorate(b: &mut Builder, base: OfferId) -> Vec<OfferId> {
    let mut layers = Vec::new();
    for _ in 0..=b.dice.below(2) {
        let mut decorator = b.function_of(&b.ty(base), Owned);
        decorator
            .needs
            .insert(0, Need::new(*layers.last().unwrap_or(&base), Owned));
        decorator.options.push("decorate".into());
        layers.push(b.list(decorator));
        b.last_entry().chain = Some(base);
    }
    layers
}

fn overridden(b: &mut Builder) {
    let (replaced, held) = (owned(b), any_form(b));
    let replacement = b.function_of(&b.ty(replaced), held);
    publish(b, replacement);
    b.last_entry().prefix = "override ";
}

fn aliased(b: &mut Builder) {
    let target = b.choose(&is_concrete).unwrap_or_else(|| owned(b));
    let (name, ty, forms) = (
        b.name("Alias"),
        b.ty(target),
        b.program.offers[target].forms.clone(),
    );
    let offer = b.alias(name, &ty, &forms, Supply::Through(target));
    b.publish(offer);
}
