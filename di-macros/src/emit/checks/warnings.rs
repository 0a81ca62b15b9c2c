//! The warnings that need no word from rustc about real types.

use crate::emit::body::Source;
use crate::errors::warn;
use crate::model::Id;
use crate::parse::{Inline, mentioned_names};
use crate::verify::Doubts;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// A statement for each.
pub fn warnings(doubts: &Doubts, source: &Source) -> TokenStream {
    let (syntax, user) = (source.syntax, source.syntax.function.ident().span());
    let mut statements = TokenStream::new();
    for id in &doubts.untaken_arguments {
        let argument = &syntax.function.parameters[source.arguments[id.index()]];
        // The argument itself may be mentioned by a check, so rustc is given another of its name.
        if let (Some(name), Some(levels)) = (&argument.binding, argument.attributes.allowed_again())
            && !is_in_guard(&argument.name, source)
        {
            statements.extend(quote!({ #levels let #name: (); }));
        }
    }
    for doubt in &doubts.warnings {
        let mut doubt = doubt.clone();
        doubt.spot = doubt.spot.in_context_of(user);
        statements.extend(warn(&doubt));
    }
    if syntax.attributes.expects_unused() {
        // We have kept to it ourselves, so rustc would call it unfulfilled.
        let name = Ident::new("silenced", user);
        statements.extend(quote!({ let #name: (); }));
    }
    statements
}

/// Whether the arm of a `bind … = match` reads the argument.
fn is_in_guard(name: &str, source: &Source) -> bool {
    let reads_it = |it: &&Inline| {
        matches!(it, Inline::Choice { .. }) && mentioned_names(&it.code()).contains(name)
    };
    source.list.inlines().iter().any(reads_it)
}
