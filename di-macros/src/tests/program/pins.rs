//! The ways in which a program grows pins. Most sources have a rival of their type, so that a pin
//! that is ignored shows.

use super::Form::{self, *};
use super::builder::Builder;
use super::features::{any_form, decorate, new_struct, owned, publish};
use super::whole::{FIELDS, Whole};
use super::{Need, OfferId, Provider, ProviderId, Style, Supply};

type NewSource = fn(&mut Builder) -> Source;

const SOURCES: [NewSource; 9] = [
    unlisted, argument, field, field, decorated, twin, replaced, nested, optional,
];
const NEWER_SOURCES: [NewSource; 3] = [literal, block, nested_field];

/// Each with the type and the form of a parameter that it fills, and its term.
const LITERALS: [(&str, &str, Form, &str); 4] = [
    ("8080", "u16", Owned, "8080"),
    ("true", "bool", Owned, "true"),
    (r#""text""#, "str", Borrowed, "text"),
    (r#""text""#, "String", Owned, "text"),
];

/// What a parameter is pinned to.
struct Source {
    text: String,
    offer: OfferId,
    names_an_argument: bool,
    /// A literal, a block, or a field whose type no entry declares is taken to be just what the parameter asks for.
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

/// `taker(a0 = make(a0 = one), a1 = make(a0 = other))`, which calls `make` twice.
pub fn called_twice(b: &mut Builder) {
    let style = [Style::Function, Style::Argument][b.dice.below(2)];
    let (inputs, held) = (two_of_a_type(b, style), any_form(b));
    let (mut function, mut taker) = (b.fresh(held), b.fresh(Owned));
    function.style = Style::PinnedCall;
    function
        .needs
        .retain(|need| !b.program.offers[need.offer].is_single);
    let (form, mut pins) = ([Borrowed, Owned][b.dice.below(2)], Vec::new());
    for input in inputs {
        let (mut call, inner) = (function.clone(), Source::of(b, input));
        call.needs.insert(0, Need::new(input, form));
        let outer = Source::only_in_pins(b, call);
        pins.push(format!(
            "a{} = {}(a0 = {})",
            taker.needs.len(),
            outer.text,
            inner.text
        ));
        taker.needs.push(b.take(outer.offer));
        taker.pins_an_argument |= inner.names_an_argument;
    }
    publish(b, taker);
    b.last_entry().pins = format!("({})", pins.join(", "));
}

/// Gives `taker` one or two pinned needs, and returns the pins as written.
fn pin(b: &mut Builder, taker: &mut Provider) -> String {
    let (mut pins, sources) = (Vec::new(), b.vocabulary.choices(&SOURCES, &NEWER_SOURCES));
    for _ in 0..=usize::from(b.dice.one_in(3)) {
        let source = sources[b.dice.below(sources.len())](b);
        let (ty, forms) = (
            b.ty(source.offer),
            b.program.offers[source.offer].forms.clone(),
        );
        let offer = b.offer(ty, &forms, Supply::Through(source.offer));
        let mut need = b.take(offer);
        if taker.style == Style::Struct && need.form.is_reference() {
            need = Need::new(offer, Owned);
            // A struct cannot hold a `str`.
            if b.ty(offer) == "str" {
                b.program.offers[offer].ty = "String".into();
            }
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
    provider.make_optional(true);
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
    let chosen = two_of_a_type(b, style)[b.dice.below(2)];
    Source::of(b, chosen)
}

fn two_of_a_type(b: &mut Builder, style: Style) -> [OfferId; 2] {
    let ty = b.name("T");
    [(); 2].map(|()| {
        let held = any_form(b);
        let provider = b.function_of(&ty, held).bare(style);
        b.provide(provider)
    })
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

fn literal(b: &mut Builder) -> Source {
    let (text, ty, form, term) = LITERALS[b.dice.below(LITERALS.len())];
    Source {
        text: text.into(),
        offer: b.offer(ty.into(), &[form], Supply::Literal(term.into())),
        names_an_argument: false,
        is_declared: false,
    }
}

/// A block, which at times reads an argument.
fn block(b: &mut Builder) -> Source {
    let usual = owned(b);
    b.publish(usual);
    let mut block = b.function_of(&b.ty(usual), Owned).bare(Style::Block);
    let mut terms = String::new();
    if b.dice.one_in(2) {
        let argument = b.fresh(Owned).bare(Style::Argument);
        terms = format!("{}.term()", argument.name);
        block.needs.push(Need::new(b.provide(argument), Borrowed));
        block.pins_an_argument = true;
    }
    let (name, ty) = (&block.name, &block.types[0]);
    let text = format!(r#"{{ {ty}::new(call("{name}", &[{terms}])) }}"#);
    let source = Source::only_in_pins(b, block);
    b.program.offers[source.offer].forms = vec![Borrowed, Owned];
    Source {
        text,
        is_declared: false,
        ..source
    }
}

/// `argument.field` or `Type.field`, of a struct with two fields of one type.
fn field(b: &mut Builder) -> Source {
    let (ty, held) = (b.name("T"), any_form(b));
    let style = [Style::Function, Style::Argument][b.dice.below(2)];
    let whole = Whole::new(b, [ty.clone(), ty], held, style);
    let at = b.dice.below(2);
    field_of(b, &whole, FIELDS[at], whole.parts[at])
}

/// The same for a field of a field.
fn nested_field(b: &mut Builder) -> Source {
    let (ty, held) = (b.name("T"), any_form(b));
    let style = [Style::Function, Style::Argument][b.dice.below(2)];
    let (outer, parts) = Whole::nested(b, ty, held, style);
    let at = b.dice.below(2);
    field_of(b, &outer, &format!("first.{}", FIELDS[at]), parts[at])
}

/// The field at `path` in `whole`, which is `offer`.
fn field_of(b: &mut Builder, whole: &Whole, path: &str, offer: OfferId) -> Source {
    let Provider { held, style, .. } = b.program.providers[whole.provider];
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
        text: format!("{owner}.{path}"),
        offer,
        names_an_argument,
        is_declared,
    }
}
