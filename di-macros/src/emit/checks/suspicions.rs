//! Warnings that depend on real types: a method that is deprecated only if the answer is yes.

use crate::carry::names;
use crate::emit::body::{Context, associated, neighbourhood};
use crate::emit::items::trait_marker;
use crate::errors::Diagnostic;
use crate::graph::Listed;
use crate::model::Kind;
use crate::parse::Inline;
use crate::probes::{SubjectId, Suspicion};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// `marker` gives the local that has a subject's type. `None` if there is no way to ask.
pub fn warn_if(
    cx: &Context,
    suspicion: Suspicion,
    warning: &Diagnostic,
    marker: &mut dyn FnMut(SubjectId) -> Ident,
) -> Option<TokenStream> {
    let ask = cx.private("suspect");
    let answer = match suspicion {
        Suspicion::Alike { wanted, provided } => {
            let (wanted, provided) = (marker(wanted), marker(provided));
            let held = quote!(#ask::pair(#wanted, #provided).unless_same().held());
            quote!(#ask::pair(#wanted.pointee(), #held.pointee()).are_same())
        }
        Suspicion::OfTrait {
            wanted,
            listed,
            marker: number,
        } => {
            let bound = bound_trait(cx, &cx.flow.listed[listed], number)?;
            let wanted = marker(wanted);
            quote!(#ask::pair(#bound, #wanted.pointee().unless_sized()).names())
        }
        Suspicion::Effect(subject) => {
            let subject = marker(subject);
            quote!(#subject.success().is_effect())
        }
    };
    let user = cx.source.syntax.function.ident().span();
    let method = Ident::new("wiring", warning.spot.in_context_of(user).first);
    let note = warning.mistake.message().to_string();
    Some(quote!({
        use #ask::Otherwise as _;
        trait doubtful { #[deprecated(note = #note)] fn wiring(&self) {} }
        impl doubtful for #ask::Yes {}
        #answer.#method();
    }))
}

/// The type of the marker for one of the traits that a provider is bound to.
fn bound_trait(cx: &Context, listed: &Listed, number: usize) -> Option<TokenStream> {
    let name = names::trait_marker(listed.provider.id, number);
    let value = match (cx.source.inline(listed), listed.provider.kind) {
        (Some(Inline::Bind { bound, .. } | Inline::Choice { bound, .. }), _) => {
            let items = trait_marker(&name, bound);
            quote!({ #(#items)* #name })
        }
        (_, Kind::Function) => {
            let unknown = cx.private("suspect");
            let found = neighbourhood(cx, listed)?.look_up(&[name], &quote!(#unknown::Unknown));
            quote!((#found).0)
        }
        _ => associated(cx, listed, &name)?,
    };
    Some(quote!(__type_of(&#value)))
}
