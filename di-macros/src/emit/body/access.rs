//! The expression that gives a taker its value.

use super::context::{Context, Local};
use super::locals::snake_case;
use crate::carry::names;
use crate::emit::pieces::{Derefs, at, member, number};
use crate::graph::{
    Adapter, BodyKind, Guard, IntoPointer, NodeKind, Place, Projection, Supply, Use, UseId,
};
use crate::model::{Form, Holder, Kind, ListedId, Param};
use crate::plan::{Access, DemandId, Storage};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

pub fn supply(cx: &Context, supply: &Supply, span: Span) -> TokenStream {
    supply_with(cx, supply, &mut |id| take(cx, id, None, span))
}

/// For a place with no expected type: the cast waits for a later taker to tell which `dyn`.
pub fn supply_to_infer(cx: &Context, supply: &Supply, span: Span) -> TokenStream {
    supply_with(cx, supply, &mut |id| {
        let (used, value) = (&cx.flow.uses[id], take(cx, id, None, span));
        let held = cx.flow.held(&used.place).1;
        let is_view = !used.is_owning() && matches!(held.name(), "String" | "Vec" | "PathBuf");
        if used.want.form == Form::owned(Holder::Box) && used.want.core.is_dyn() {
            let boxed = cx.private("Box");
            quote!(#value as #boxed<_>)
        } else if used.want.core.is_dyn() || is_view || is_aliased_pointer(cx, used) {
            quote!(#value as _)
        } else {
            value
        }
    })
}

/// `alias Shared = Arc<Concrete>` may stand for a pointer to one of the type's traits.
fn is_aliased_pointer(cx: &Context, used: &Use) -> bool {
    let names_pointer = |&id: &ListedId| {
        let provider = &cx.flow.listed[id].provider;
        provider.kind == Kind::Alias && provider.target().form().holder != Holder::Plain
    };
    used.is_owning() && used.via.iter().any(names_pointer)
}

pub fn supply_with(
    cx: &Context,
    supply: &Supply,
    take: &mut dyn FnMut(UseId) -> TokenStream,
) -> TokenStream {
    match supply {
        Supply::Take(id) => take(*id),
        Supply::None | Supply::Broken => cx.private("None"),
        Supply::Phantom => cx.private("PhantomData"),
        Supply::Some(inner) => cx.apply("Some", &supply_with(cx, inner, take)),
        Supply::Adapted(adapter, inner) => adapted(cx, *adapter, &supply_with(cx, inner, take)),
        Supply::Choice { selector, arms } => {
            let (chosen, mut body) = (cx.locals.value((*selector, 0)), TokenStream::new());
            for (at, arm) in arms.iter().enumerate() {
                let (number, value) = (number(at), supply_with(cx, arm, take));
                body.extend(if at + 1 < arms.len() {
                    quote!(#number => #value,)
                } else {
                    quote!(_ => #value,)
                });
            }
            quote!(match #chosen { #body })
        }
        Supply::IfBuilt(guards, inner) => if_built(cx, guards, &supply_with(cx, inner, take)),
    }
}

fn adapted(cx: &Context, adapter: Adapter, option: &TokenStream) -> TokenStream {
    let function = match adapter {
        Adapter::AsRef => return quote!((#option).as_ref()),
        Adapter::AsDeref => return quote!((#option).as_deref()),
        Adapter::Wrap(wrapping) | Adapter::WrapEach(wrapping) => wrap_function(cx, wrapping),
        Adapter::Unsize => {
            let held = cx.locals.single("held");
            quote!(|#held| #held as _)
        }
        Adapter::Unbox => {
            let held = cx.locals.single("held");
            quote!(|#held| *#held)
        }
    };
    match adapter {
        Adapter::WrapEach(_) => cx.apply("map_each", &quote!(#option, #function)),
        _ => quote!((#option).map(#function)),
    }
}

fn wrap_function(cx: &Context, wrapping: IntoPointer) -> TokenStream {
    match (wrapping.is_boxed, wrapping.into) {
        (true, Holder::Arc) => cx.private("box_to_arc"),
        (true, _) => cx.private("box_to_rc"),
        (false, into) => {
            let pointer = cx.private(into.name());
            quote!(#pointer::new)
        }
    }
}

/// Moves a value that is held as `from`, plainly or in a `Box`, to where `into` says.
pub fn rehoused(cx: &Context, value: &dyn ToTokens, from: Holder, into: Holder) -> TokenStream {
    let is_boxed = from == Holder::Box;
    match into {
        _ if from == into || from.is_counted() => quote!(#value),
        Holder::Plain => quote!(*#value),
        _ => {
            let wrap = wrap_function(cx, IntoPointer { is_boxed, into });
            quote!(#wrap(#value))
        }
    }
}

pub fn if_built(cx: &Context, guards: &[Guard], value: &TokenStream) -> TokenStream {
    let (condition, some, none) = (
        condition(cx, guards),
        cx.private("Some"),
        cx.private("None"),
    );
    quote!(if #condition { #some(#value) } else { #none })
}

pub fn condition(cx: &Context, guards: &[Guard]) -> TokenStream {
    let mut tests = Vec::new();
    for guard in guards {
        let (selector, arm) = (cx.locals.value((guard.selector, 0)), number(guard.arm));
        let asker = guard.asker.map(|asker| {
            let is_built = condition(cx, &cx.plan.conditions.guards[asker]);
            quote!(&& (#is_built))
        });
        tests.push(quote!(#selector == #arm #asker));
    }
    quote!(#(#tests)||*)
}

/// The local that holds the place's value, as it is stored.
pub fn local(cx: &Context, place: &Place, span: Span) -> Local {
    if let NodeKind::Capture(position) = cx.flow.nodes[place.source].kind
        && cx.flow.body_of(place.source).kind == BodyKind::AsyncFactory
    {
        return Local(cx.locals.single("captured"), Some(position));
    }
    cx.place_of(place.value(), span)
}

/// What leads from a value's local to the value, if anything has to.
fn unpacked(cx: &Context, used: &Use, local: &Local, is_moved: bool) -> Option<TokenStream> {
    Some(match (cx.storage(used.place.value()), used.is_mut()) {
        (Storage::Plain, _) => return None,
        (Storage::Lent, _) if is_moved => {
            let arc = cx.private("Arc");
            quote!(#arc::into_inner(#local.take().unwrap()).unwrap())
        }
        _ if is_moved => quote!(#local.take().unwrap()),
        (Storage::Cell, true) => quote!((*#local.get_mut().unwrap())),
        (Storage::Cell, false) => quote!((*#local.get().unwrap())),
        (Storage::Slot, true) => quote!((*#local.as_mut().unwrap())),
        (Storage::Slot, false) => quote!((*#local.as_ref().unwrap())),
        (Storage::Lent, true) => quote!((**#local.as_mut().unwrap())),
        (Storage::Lent, false) => quote!((**#local.as_ref().unwrap())),
    })
}

/// The field of `whole` at `path`. `None` if that is empty.
pub fn project(whole: &dyn ToTokens, path: &[Projection], span: Span) -> Option<TokenStream> {
    let (field, rest) = path.split_first()?;
    let place = if field.is_private {
        let accessor = names::field_accessor(&field.name);
        quote!((*#whole.#accessor()))
    } else {
        let field = member(&field.name, span);
        quote_spanned!(span=> #whole.#field)
    };
    project(&place, rest, span).or(Some(place))
}

/// The type in the injector's own `bind`, `alias` or `fields` that the use relies on. If that
/// entry is wrong, rustc finds out here.
fn declared_at(cx: &Context, used: &Use) -> Option<Span> {
    let is_own = |&&id: &&ListedId| cx.source.inline(&cx.flow.listed[id]).is_some();
    let through = &cx.flow.listed[*used.via.iter().find(is_own)?].provider;
    let is_meant = |param: &&Param| match through.kind {
        Kind::FieldList => used.place.path.iter().any(|field| field.name == param.name),
        Kind::Choice => param.ty.core().name() == cx.flow.held(&used.place).1.name(),
        _ => true,
    };
    Some(through.params.iter().find(is_meant)?.spot.first)
}

/// `stand_in` is the whole value, if that is not in its usual local.
pub fn take(cx: &Context, id: UseId, stand_in: Option<TokenStream>, span: Span) -> TokenStream {
    let (used, access) = (&cx.flow.uses[id], cx.plan.ownership.access[id]);
    let span = match access {
        Access::Clone(Some(check)) => cx.plan.demands.all[check].error.spot.first,
        _ if used.via.is_empty() => span,
        _ => declared_at(cx, used).unwrap_or(span),
    };
    let (held, wanted, here) = (cx.flow.held(&used.place).0, used.want.form, at(span));
    let local = local(cx, &used.place, span);
    let whole = stand_in.or_else(|| unpacked(cx, used, &local, access == Access::Move));
    let whole: &dyn ToTokens = match &whole {
        Some(whole) => whole,
        None => &local,
    };
    let field = project(whole, &used.place.path, here);
    let place: &dyn ToTokens = match &field {
        Some(field) => field,
        None => whole,
    };
    // A cloned `Box` would take the expected `dyn` for its own type, so its content is cloned and boxed.
    let is_reboxed = matches!(access, Access::Clone(_)) && cx.flow.is_erasing(used);
    let keeps_holder = wanted.holder == held.holder && !is_reboxed;
    let inner = Derefs(match keeps_holder {
        true => held.borrow.is_some().into(),
        false => held.derefs(),
    });
    let owned = match access {
        Access::Borrow if wanted.is_mut() => return quote_spanned!(here=> &mut #inner #place),
        Access::Borrow if held == wanted => return quote!(#place),
        Access::Borrow => return quote_spanned!(here=> &#inner #place),
        Access::Count => return quote_spanned!(here=> #place.clone()),
        Access::Claim(check) => {
            let left = cx.locals.for_value("takers", used.place.value());
            let clone = clone_function(cx, check, here);
            return cx.apply("claim", &quote!(&mut #local, &mut #left, #clone));
        }
        Access::Move if keeps_holder || held.holder == Holder::Plain => quote!(#place),
        Access::Move => quote_spanned!(here=> *#place),
        Access::Clone(check) => {
            let clone = clone_function(cx, check, here);
            quote_spanned!(here=> #clone(&#inner #place))
        }
    };
    if wanted.holder == Holder::Box && !keeps_holder {
        return cx.apply_at(&["Box", "new"], &owned, span);
    }
    owned
}

pub fn copy_function(cx: &Context, check: DemandId, span: Span) -> Ident {
    Ident::new(&format!("copy_{}", snake_case(&cx.demanded[check])), span)
}

/// A clone goes through a function of its own, so that a type that is not `Clone` gets our error.
fn clone_function(cx: &Context, check: Option<DemandId>, span: Span) -> TokenStream {
    match check {
        Some(check) if cx.is_const => copy_function(cx, check, span).into_token_stream(),
        Some(check) => {
            let name = cx.demand(check, span);
            quote_spanned!(span=> #name::clone)
        }
        None => {
            let clone = cx.private("Clone");
            quote!(#clone::clone)
        }
    }
}
