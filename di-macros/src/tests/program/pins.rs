//! The ways in which a program grows pins. Most sources have a rival of their type, so that a pin
//! that is ignored shows.

use super::{
    Form::*,
    Need, OfferId, Provider, ProviderId, Style, Supply,
    builder::Builder,
    features::{any_form, decorate, new_struct, owned, publish},
    whole::{FIELDS, Whole},
};

const SOURCES: [fn(&mut Builder) -> Source; 9] = [
    unlisted, argument, field, field, decorated, twin, replaced, nested, optional,
];

/// What a parameter is pinned to.
struct Source {
    text: String,
    offer: OfferId,
    names_an_argument: bool,
    /// A field whose type no entry declares is taken to be just what the parameter asks for.
    is_declared: bool,
}

impl Source {
    /// Names the provider `id`, and gets `offer`, which is its output unless that is decorated.
    fn naming(b: &mut Builder, id: ProviderId, offer: OfferId) -> Self {
        let provider = &mut b.program.providers[id];
        provider.is_named_twice = true;
        Self {
            text: provider.path(),
            offer,
            names_an_argument: provider.style == Style::Argument || provider.pins_an_argument,
            is_declared: true,
        }
    }

    fn of(b: &mut Builder, offer: OfferId) -> Self {
        Self::naming(b, provider_of(b, offer), offer)
    }

    /// Adds a provider without listing it.
    fn only_in_pins(b: &mut Builder, provider: Provider) -> Self {
        let id = b.add(provider);
        let offer = b.output(id, 0, "");
        Self::naming(b, id, offer)
    }
}

fn provider_of(b: &Builder, offer: OfferId) -> ProviderId {
    b.program.sources(offer, Owned)[0].0
}

pub fn pinned(b: &mut Builder) {
    let mut taker = match b.dice.below(3) {
        0 => b.fresh(Owned),
        1 => b.fresh(Owned).into_method(),
        _ => new_struct(b),
    };
    let pins = pin(b, &mut taker);
    let is_also_listed_plainly = b.dice.one_in(4);
    taker.is_named_twice = is_also_listed_plainly;
    publish(b, taker);
    b.last_entry().pins = pins;
    if is_also_listed_plainly {
        let subject = b.last_entry().subject.clone();
        b.entry(subject);
    }
}

/// Gives `taker` one or two pinned needs, and returns the pins as written.
fn pin(b: &mut Builder, taker: &mut Provider) -> String {
    let mut pins = Vec::new();
    for _ in 0..=usize::from(b.dice.one_in(3)) {
        let source = SOURCES[b.dice.below(SOURCES.len())](b);
        let (ty, forms) = (
            b.ty(source.offer),
            b.program.offers[source.offer].forms.clone(),
        );
        let offer = b.offer(ty, &forms, Supply::Through(source.offer));
        let mut need = b.take(offer);
        if taker.style == Style::Struct && need.form.is_reference() {
            need = Need::new(offer, Owned);
        }
        need.is_optional &= source.is_declared;
        pins.push(format!("a{} = {}", taker.needs.len(), source.text));
        taker.needs.push(need);
        taker.pins_an_argument |= source.names_an_argument;
    }
    taker
        .needs
        .extend(b.needs(&|_, _| taker.style != Style::Struct));
    b.dice.shuffle(&mut pins);
    format!("({})", pins.join(", "))
}

/// A provider of a type that a listed one, at times decorated, serves to every other taker.
fn rival(b: &mut Builder) -> Provider {
    let (mut usual, held) = (owned(b), any_form(b));
    let provider = b.function_of(&b.ty(usual), held);
    if b.dice.one_in(3) {
        usual = decorate(b, usual).pop().unwrap_or(usual);
    }
    b.publish(usual);
    provider
}

fn unlisted(b: &mut Builder) -> Source {
    let mut provider = rival(b);
    if b.dice.one_in(4) {
        provider = provider.into_method();
    }
    Source::only_in_pins(b, provider)
}

fn nested(b: &mut Builder) -> Source {
    let mut provider = rival(b);
    let pins = pin(b, &mut provider);
    let mut source = Source::only_in_pins(b, provider);
    source.text += &pins;
    source
}

/// A provider of an `Option` wins over `Some` of the usual value.
fn optional(b: &mut Builder) -> Source {
    let mut provider = b.fresh(Owned);
    let ty = format!("Option<{}>", provider.types[0]);
    provider.output = provider
        .output
        .map(|(_, value)| (ty.clone(), format!("Some({value})")));
    let source = Source::only_in_pins(b, provider);
    Source {
        offer: b.offer(ty, &[Owned, Borrowed], Supply::Through(source.offer)),
        ..source
    }
}

/// One of two arguments of a type, which nothing but a pin can choose between.
fn argument(b: &mut Builder) -> Source {
    one_of_two(b, Style::Argument)
}

/// The same for two listed functions.
fn twin(b: &mut Builder) -> Source {
    one_of_two(b, Style::Function)
}

fn one_of_two(b: &mut Builder, style: Style) -> Source {
    let ty = b.name("T");
    let offers = [(); 2].map(|()| {
        let held = any_form(b);
        let provider = b.function_of(&ty, held).bare(style);
        b.provide(provider)
    });
    let chosen = offers[b.dice.below(2)];
    Source::of(b, chosen)
}

/// A listed provider or an argument, which gives the decorated value; or a decorator, which gives
/// the chain up to there.
fn decorated(b: &mut Builder) -> Source {
    let mut provider = b.fresh(Owned);
    if b.dice.one_in(3) {
        provider = provider.bare(Style::Argument);
    }
    let base = b.provide(provider);
    let layers = decorate(b, base);
    let outermost = layers[layers.len() - 1];
    b.publish(outermost);
    if b.dice.one_in(8) {
        return Source::of(b, layers[0]);
    }
    Source::naming(b, provider_of(b, base), outermost)
}

/// A pin wins over an override.
fn replaced(b: &mut Builder) -> Source {
    let replaced = owned(b);
    let replacement = b.function_of(&b.ty(replaced), Owned);
    publish(b, replacement);
    b.last_entry().prefix = "override ";
    Source::of(b, replaced)
}

/// `argument.field` or `Type.field`, of a struct with two fields of one type.
fn field(b: &mut Builder) -> Source {
    let (ty, held) = (b.name("T"), any_form(b));
    let style = [Style::Function, Style::Argument][b.dice.below(2)];
    let whole = Whole::new(b, [ty.clone(), ty], held, style);
    let at = b.dice.below(2);
    let offer = whole.parts[at];
    let is_declared = held != Owned || b.program.defers || b.dice.one_in(2);
    if is_declared {
        whole.list_fields(b);
        if b.dice.one_in(2) {
            b.publish(whole.offer);
        }
    } else {
        b.program.offers[offer].forms = vec![Borrowed, Owned];
    }
    let names_an_argument = style == Style::Argument && !b.dice.one_in(3);
    let owner = if names_an_argument {
        b.program.providers[whole.provider].name.clone()
    } else {
        b.ty(whole.offer)
    };
    Source {
        text: format!("{owner}.{}", FIELDS[at]),
        offer,
        names_an_argument,
        is_declared,
    }
}
