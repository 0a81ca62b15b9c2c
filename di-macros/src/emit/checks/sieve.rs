//! Uses the aliases beside providers to shorten a list of types. `di-core`'s `sieve` says why.

use crate::carry::names;
use crate::emit::body::{Context, Lookup, Neighbourhood, neighbourhood};
use crate::emit::pieces::number;
use crate::probes::Subject;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashSet;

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
    let (sieve, state) = (
        cx.private("sieve"),
        Ident::new("__state", Span::mixed_site()),
    );
    let (mut outer, mut inner, mut steps) = (Vec::new(), Vec::new(), Vec::new());
    let mut modules = HashSet::new();
    for (at, (marker, Alias { name, place })) in needs.iter().enumerate() {
        let (number, module) = (number(at), &place.module);
        let is_direct = matches!(place.lookup, Lookup::Direct);
        if !is_direct && modules.insert(module.to_string()) {
            let (renaming, glob) = place.imports(&format_ident!("__module{at}"));
            outer.extend(renaming);
            inner.push(glob);
        }
        outer.extend((!is_direct).then(|| quote!(type #name = ();)));
        let module = is_direct.then_some(module);
        inner.push(quote!(impl #sieve::Wanted<__Tag, #number> for #module #name {}));
        steps.push(quote!(let #state = #sieve::cover(#state, #marker, [(); #number]).outcome();));
    }
    quote!({
        use #sieve::Otherwise as _;
        struct __Tag;
        { #(#outer)* { #(#inner)* } }
        let #state = #sieve::Covered(__Tag);
        #(#steps)*
        #sieve::sift(#state, #list).outcome()
    })
}
