//! Uses the aliases beside providers to shorten a list of types. `di-core`'s `sieve` says why.

use crate::carry::names;
use crate::emit::body::{Context, Lookup, Neighbourhood, neighbourhood};
use crate::probes::Subject;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::HashSet;
use syn::Token;

/// A need's alias, and where to look for it.
pub struct Alias {
    name: Ident,
    place: Neighbourhood,
}

pub fn alias_of(cx: &Context, subject: &Subject) -> Option<Alias> {
    let Subject::Need(witness) = subject else {
        return None;
    };
    let (Some((id, Some(_))), 1) = (witness.provider(), witness.depth) else {
        return None;
    };
    let listed = &cx.flow.listed[id];
    let param = listed.provider.params.get(witness.input)?;
    listed.provider.aliased_option(param)?;
    Some(Alias {
        name: names::option_alias(&listed.provider, param),
        place: neighbourhood(cx, listed)?,
    })
}

/// An expression for `list`, or for an empty list if rustc sees that it holds none of the `needs`,
/// each of which is a marker and an alias.
pub fn sifted(cx: &Context, needs: &[(Ident, &Alias)], list: TokenStream) -> TokenStream {
    let (mut outer, mut inner) = (Vec::new(), Vec::new());
    let (mut aliases, mut markers, mut modules) = (Vec::new(), Vec::new(), HashSet::new());
    for (at, (marker, Alias { name, place })) in needs.iter().enumerate() {
        let (index, module) = (Index(at), &place.module);
        let is_direct = matches!(place.lookup, Lookup::Direct);
        if !is_direct && modules.insert(module.to_string()) {
            let (renaming, glob) = place.imports(&format_ident!("__module{at}"));
            outer.extend(renaming);
            inner.push(glob);
        }
        outer.extend((!is_direct).then(|| quote!(type #name = ();)));
        let module = is_direct.then_some(module);
        inner.push(quote!(impl __Wanted<__Tag, #index> for #module #name {}));
        aliases.push(quote!(#module #name));
        markers.push(marker);
    }
    let sieve = cx.private("sieve");
    quote!({
        use #sieve::{Otherwise as _, Wanted as __Wanted, alias as __alias};
        struct __Tag;
        let __needs = (#(__alias(#markers),)*);
        let __state = { #(#outer)* { #(#inner)* #sieve::cover::<(#(#aliases,)*), _>(__needs) } };
        #sieve::sift(__Tag, __state.outcome(), #list).outcome()
    })
}

/// A number as a type, in binary. A const argument would be a body of its own for rustc to check.
struct Index(usize);

impl ToTokens for Index {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        for bit in 0..usize::BITS - self.0.leading_zeros() {
            let word = if self.0 >> bit & 1 == 1 {
                "mut"
            } else {
                "const"
            };
            <Token![*]>::default().to_tokens(tokens);
            Ident::new(word, Span::call_site()).to_tokens(tokens);
        }
        Ident::new("__Tag", Span::call_site()).to_tokens(tokens);
    }
}
