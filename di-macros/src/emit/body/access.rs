//! The expression that gives a taker its value.

use super::{context::Context, locals::snake_case};
use crate::{
    carry::names,
    emit::pieces::{Derefs, at, member, number},
    graph::{
        Adapter, BodyKind, Guard, IntoPointer, Listed, NodeKind, Place, Projection, Supply, Use,
        UseId,
    },
    model::{Form, Holder, Kind, Param},
    plan::{Access, DemandId, Storage},
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

pub fn supply(cx: &Context, supply: &Supply, span: Span) -> TokenStream {
    supply_with(cx, supply, &mut |id| take(cx, id, None, span))
}

/// For a place with no expected type: the cast waits for a later taker to tell which `dyn`.
pub fn supply_to_infer(cx: &Context, supply: &Supply, span: Span) -> TokenStream {
    supply_with(cx, supply, &mut |id| {
        let (used, value) = (&cx.flow.uses[id], take(cx, id, None, span));
        let is_view = !used.is_owning()
            && matches!(
                cx.flow.held(&used.place).1.name(),
                "String" | "Vec" | "PathBuf"
            );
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
    let names_pointer = |listed: &Listed| {
        listed.provider.kind == Kind::Alias
            && listed.provider.params[0].ty.form().holder != Holder::Plain
    };
    used.is_owning()
        && used
            .via
            .iter()
            .any(|&id| names_pointer(&cx.flow.listed[id]))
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
        Supply::Some(inner) => cx.apply("Some", supply_with(cx, inner, take)),
        Supply::Adapted(adapter, inner) => {
            let option = supply_with(cx, inner, take);
            match adapter {
                Adapter::Unsize => {
                    let held = cx.locals.single("held");
                    quote!((#option).map(|#held| #held as _))
                }
                Adapter::AsRef => quote!((#option).as_ref()),
                Adapter::AsDeref => quote!((#option).as_deref()),
                Adapter::Unbox => {
                    let held = cx.locals.single("held");
                    quote!((#option).map(|#held| *#held))
                }
                Adapter::WrapEach(wrapping) => {
                    let wrap = wrap_function(cx, *wrapping);
                    cx.apply("map_each", quote!(#option, #wrap))
                }
                Adapter::Wrap(wrapping) => {
                    let wrap = wrap_function(cx, *wrapping);
                    quote!((#option).map(#wrap))
                }
            }
        }
        Supply::Choice { selector, arms } => {
            let patterns = (1..arms.len())
                .map(|next| number(next - 1).into_token_stream())
                .chain([quote!(_)]);
            let (chosen, values) = (
                cx.locals.value((*selector, 0)),
                arms.iter().map(|arm| supply_with(cx, arm, take)),
            );
            quote!(match #chosen { #(#patterns => #values,)* })
        }
        Supply::IfBuilt(guards, inner) => if_built(cx, guards, supply_with(cx, inner, take)),
    }
}

fn wrap_function(cx: &Context, IntoPointer { is_boxed, into }: IntoPointer) -> TokenStream {
    if is_boxed {
        return cx.private(from_box(into));
    }
    let pointer = cx.private(into.name());
    quote!(#pointer::new)
}

/// The function that moves what a `Box` holds into an `Arc` or an `Rc`.
pub fn from_box(counted: Holder) -> &'static str {
    if counted == Holder::Arc {
        "box_to_arc"
    } else {
        "box_to_rc"
    }
}

pub fn if_built(cx: &Context, guards: &[Guard], value: TokenStream) -> TokenStream {
    let (condition, some, none) = (
        condition(cx, guards),
        cx.apply("Some", value),
        cx.private("None"),
    );
    quote!(if #condition { #some } else { #none })
}

pub fn condition(cx: &Context, guards: &[Guard]) -> TokenStream {
    let (selectors, arms) = (
        guards
            .iter()
            .map(|guard| cx.locals.value((guard.selector, 0))),
        guards.iter().map(|guard| number(guard.arm)),
    );
    quote!(#(#selectors == #arms)||*)
}

/// The local that holds the place's value, as it is stored.
pub fn local(cx: &Context, place: &Place, span: Span) -> TokenStream {
    let source = &cx.flow.nodes[place.source];
    if let NodeKind::Capture(position) = source.kind
        && cx.flow.bodies[source.body].kind == BodyKind::AsyncFactory
    {
        let (captured, position) = (cx.locals.single("captured"), number(position));
        return quote!(#captured.#position);
    }
    cx.place_of(place.value(), span)
}

/// The whole value that the use's place is in.
fn whole(cx: &Context, used: &Use, is_moved: bool, span: Span) -> TokenStream {
    let local = local(cx, &used.place, span);
    match (cx.storage(used.place.value()), used.is_mut()) {
        (Storage::Plain, _) => local,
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
    }
}

pub fn project(whole: TokenStream, path: &[Projection], span: Span) -> TokenStream {
    path.iter().fold(whole, |place, field| {
        if field.is_private {
            let accessor = names::field_accessor(&field.name);
            quote!((*#place.#accessor()))
        } else {
            let field = member(&field.name, span);
            quote_spanned!(span=> #place.#field)
        }
    })
}

/// The type in the injector's own `bind`, `alias` or `fields` that the use relies on. If that
/// entry is wrong, rustc finds out here.
fn declared_at(cx: &Context, used: &Use) -> Option<Span> {
    let through = used
        .via
        .iter()
        .map(|&id| &cx.flow.listed[id])
        .find(|listed| cx.source.inline(listed).is_some())?;
    let is_meant = |param: &&Param| match through.provider.kind {
        Kind::FieldList => used.place.path.iter().any(|field| field.name == param.name),
        Kind::Choice => param.ty.core().name() == cx.flow.held(&used.place).1.name(),
        _ => true,
    };
    through
        .provider
        .params
        .iter()
        .find(is_meant)
        .map(|param| param.spot.first)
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
    let place = project(
        stand_in.unwrap_or_else(|| whole(cx, used, access == Access::Move, span)),
        &used.place.path,
        here,
    );
    // A cloned `Box` would take the expected `dyn` for its own type, so its content is cloned and boxed.
    let is_reboxed = matches!(access, Access::Clone(_)) && cx.flow.is_erasing(used);
    let keeps_holder = wanted.holder == held.holder && !is_reboxed;
    let inner = Derefs(
        if keeps_holder {
            Form {
                holder: Holder::Plain,
                ..held
            }
        } else {
            held
        }
        .derefs(),
    );
    let owned = match access {
        Access::Borrow if wanted.is_mut() => return quote_spanned!(here=> &mut #inner #place),
        Access::Borrow if held == wanted => return place,
        Access::Borrow => return quote_spanned!(here=> &#inner #place),
        Access::Count => return quote_spanned!(here=> #place.clone()),
        Access::Claim(check) => {
            let (slot, left, clone) = (
                local(cx, &used.place, span),
                cx.locals.for_value("takers", used.place.value()),
                clone_function(cx, check, here),
            );
            return cx.apply("claim", quote!(&mut #slot, &mut #left, #clone));
        }
        Access::Move if keeps_holder || held.holder == Holder::Plain => place,
        Access::Move => quote_spanned!(here=> *#place),
        Access::Clone(check) => {
            let clone = clone_function(cx, check, here);
            quote_spanned!(here=> #clone(&#inner #place))
        }
    };
    if wanted.holder == Holder::Box && !keeps_holder {
        cx.apply_at(&["Box", "new"], owned, span)
    } else {
        owned
    }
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
