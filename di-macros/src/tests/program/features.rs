//! Each way in which a program can grow.

use super::{
    Form::{self, *},
    Need, OfferId, Program, Provider, Style, Subject, Supply,
    builder::Builder,
    traits::{binding, choice, collection, returned_trait},
};

pub const FEATURES: [fn(&mut Builder); 22] = [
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
    effect,
    mutated,
    keeper,
    aliased,
];

/// The chain of the effects that take `&mut`, which are listed before all other effects.
pub const MUTATORS: usize = usize::MAX;

fn any_form(b: &mut Builder) -> Form {
    [Owned, Owned, Owned, Shared, Boxed, Borrowed][b.dice.below(6)]
}

pub fn owned(b: &mut Builder) -> OfferId {
    let provider = b.fresh(Owned);
    b.list(provider)
}

fn publish(b: &mut Builder, provider: Provider) {
    let offer = b.list(provider);
    b.publish(offer);
}

/// Without what only a function can have.
fn bare(provider: Provider, style: Style) -> Provider {
    Provider {
        style,
        needs: Vec::new(),
        is_async: false,
        is_fallible: false,
        has_cleanup: false,
        ..provider
    }
}

pub fn is_concrete(program: &Program, offer: OfferId) -> bool {
    program.giver(offer).is_some()
}

fn is_outside_factories(program: &Program, offer: OfferId) -> bool {
    !program.is_per_call(offer)
}

fn plain(b: &mut Builder) {
    let held = any_form(b);
    let mut provider = b.fresh(held);
    let takes_impl = provider
        .needs
        .iter()
        .any(|need| matches!(need.form, Impl | BorrowedImpl));
    match b.dice.below(6) {
        3 => provider.style = Style::Method,
        4 if !takes_impl => provider.style = Style::Closure,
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
    let provider = bare(b.fresh(held), style);
    if style == Style::Value {
        return publish(b, provider);
    }
    let id = b.add(provider);
    let offer = b.output(id, 0, "");
    b.publish(offer);
}

fn structure(b: &mut Builder) {
    let mut provider = bare(b.fresh(Owned), Style::Struct);
    provider.name = provider.types[0].clone();
    provider.needs = b.needs(&is_concrete);
    provider.needs.retain(|need| need.form != Borrowed);
    publish(b, provider);
}

fn transient(b: &mut Builder) {
    let mut provider = b.fresh(Owned);
    provider
        .needs
        .retain(|need| !b.program.offers[need.offer].is_single);
    provider.is_transient = true;
    provider.options.push("transient".into());
    publish(b, provider);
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
    let (whole, first, second) = (b.name("Whole"), b.name("T"), b.name("T"));
    let held = any_form(b);
    let mut provider = b.function_of(&whole, held);
    provider.types.extend([first.clone(), second.clone()]);
    let is_marked = b.dice.one_in(2);
    let (marker, visibility) = if is_marked {
        ("#[provider(fields)]", ["pub", ""][b.dice.below(2)])
    } else {
        ("", "pub")
    };
    b.program.items.push(format!(
        "{marker} #[derive(Clone)] pub struct {whole} {{ {visibility} first: {first}, pub second: {second} }}\n\
         whole!({whole}, {first}, {second});"
    ));
    let offer = b.list(provider);
    if b.dice.one_in(2) {
        b.publish(offer);
    }
    let id = b.program.providers.len() - 1;
    let parts = [b.output(id, 1, ".0"), b.output(id, 2, ".1")];
    parts.iter().for_each(|&part| b.publish(part));
    let listed = if is_marked {
        String::new()
    } else {
        format!(" {{ first: {first}, second: {second} }}")
    };
    b.entry(Subject::Text(
        format!("fields {whole}{listed}"),
        parts.to_vec(),
    ));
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
        provider.output = provider
            .output
            .map(|(ty, value)| (format!("Option<{ty}>"), format!("Some({value})")));
        let ty = format!("Option<{}>", provider.types[0]);
        let whole = b.list(provider);
        b.offer(ty, &[Owned, Borrowed], Supply::Through(whole))
    };
    b.publish(offer);
}

fn decorated(b: &mut Builder) {
    let mut offer = owned(b);
    let chain = offer;
    for _ in 0..=b.dice.below(2) {
        let mut decorator = b.function_of(&b.ty(offer), Owned);
        decorator.needs.insert(0, Need::new(offer, Owned));
        decorator.options.push("decorate".into());
        offer = b.list(decorator);
        b.last_entry().chain = Some(chain);
    }
    b.publish(offer);
}

fn overridden(b: &mut Builder) {
    let (replaced, held) = (owned(b), any_form(b));
    let replacement = b.function_of(&b.ty(replaced), held);
    publish(b, replacement);
    b.last_entry().prefix = "override ";
}

/// A second value of some type, which only one parameter gets.
fn pinned(b: &mut Builder) {
    let usual = owned(b);
    let source = b.function_of(&b.ty(usual), Owned);
    b.publish(usual);
    let pins = format!("(a0 = {})", source.name);
    let source = b.add(source);
    let (offer, mut taker) = (b.output(source, 0, ""), b.fresh(Owned));
    taker.needs.insert(
        0,
        Need {
            is_optional: false,
            ..b.take(offer)
        },
    );
    publish(b, taker);
    b.last_entry().pins = pins;
}

fn list_effect(b: &mut Builder, mut provider: Provider) {
    provider.needs.extend(b.needs(&is_outside_factories));
    let id = b.add(provider);
    b.entry(Subject::Provider(id)).is_effect = true;
}

fn effect(b: &mut Builder) {
    let is_invoked = b.dice.one_in(3);
    let provider = if is_invoked {
        Provider {
            needs: Vec::new(),
            ..b.fresh(Owned)
        }
    } else {
        b.function()
    };
    list_effect(b, provider);
    b.last_entry().prefix = if is_invoked { "invoke " } else { "" };
}

fn mutated(b: &mut Builder) {
    let held = [Owned, Boxed][b.dice.below(2)];
    let mut provider = b.fresh(held);
    provider
        .needs
        .retain(|need| !b.program.is_per_call(need.offer));
    let (mut offer, mut marks) = (b.list(provider), String::new());
    let id = b.program.providers.len() - 1;
    for _ in 0..=b.dice.below(2) {
        let setter = Provider {
            needs: vec![Need::new(offer, Mutable)],
            ..b.function()
        };
        marks += &format!("+{}", setter.name);
        list_effect(b, setter);
        b.last_entry().chain = Some(MUTATORS);
        offer = b.output(id, 0, &marks);
    }
    b.publish(offer);
}

/// A provider whose result holds on to a borrow.
fn keeper(b: &mut Builder) {
    let Some(lender) = b.choose(&is_concrete).filter(|_| !b.program.defers) else {
        return plain(b);
    };
    let mut provider = b.fresh(Owned);
    provider.needs.insert(0, Need::new(lender, Borrowed));
    provider.keeps_borrow = true;
    provider.output = provider
        .output
        .map(|(ty, value)| (format!("Keeper<'a, {ty}>"), format!("Keeper({value}, a0)")));
    let ty = format!("Keeper<'_, {}>", provider.types[0]);
    let whole = b.list(provider);
    let offer = b.offer(ty, &[Borrowed, Owned, Shared], Supply::Through(whole));
    b.publish(offer);
}

fn aliased(b: &mut Builder) {
    let target = b.choose(&is_concrete).unwrap_or_else(|| owned(b));
    let (name, ty, forms) = (
        b.name("Alias"),
        b.ty(target),
        b.program.offers[target].forms.clone(),
    );
    b.program.items.push(format!("pub type {name} = {ty};"));
    let offer = b.offer(name.clone(), &forms, Supply::Through(target));
    b.entry(Subject::Text(format!("alias {name} = {ty}"), vec![offer]));
    b.publish(offer);
}
