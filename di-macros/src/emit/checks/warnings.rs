//! The warnings that need no word from rustc about real types.

use crate::{
    emit::body::Source,
    errors::{Diagnostic, warn},
    model::Id,
    parse::{Inline, mentioned_names},
    verify::Doubts,
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// A statement for each.
pub fn warnings(doubts: &Doubts, source: &Source) -> TokenStream {
    let (syntax, user) = (source.syntax, source.syntax.function.ident().span());
    let arguments = doubts
        .untaken_arguments
        .iter()
        .map(|id| &syntax.function.parameters[source.arguments[id.index()]]);
    // The argument itself may be mentioned by a check, so rustc is given another of its name.
    let unused = arguments
        .filter(|argument| !is_in_guard(&argument.name, source))
        .filter_map(|argument| {
            let (name, levels) = (
                argument.binding.as_ref()?,
                argument.attributes.allowed_again()?,
            );
            Some(quote!({ #levels let #name: (); }))
        });
    let ours = doubts.warnings.iter().map(|doubt| {
        warn(&Diagnostic {
            spot: doubt.spot.in_context_of(user),
            ..doubt.clone()
        })
    });
    // We have kept to it ourselves, so rustc would call it unfulfilled.
    let expected = syntax
        .attributes
        .expects_unused()
        .then(|| Ident::new("silenced", user))
        .map(|name| quote!({ let #name: (); }));
    unused.chain(ours).chain(expected).collect()
}

/// Whether the arm of a `bind … = match` reads the argument.
fn is_in_guard(name: &str, source: &Source) -> bool {
    let reads_it = |inline: &Inline| match inline {
        Inline::Choice { arms, .. } => arms
            .iter()
            .any(|arm| mentioned_names(arm.pattern.clone()).contains(name)),
        _ => false,
    };
    source.list.inlines().any(reads_it)
}
