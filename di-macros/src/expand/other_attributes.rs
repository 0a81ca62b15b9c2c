//! Other crates' attributes that leave no provider behind.

use crate::errors::{Diagnostic, Fallible, Marking};
use crate::parse::{Attributes, Item, last_name, spelled};
use proc_macro2::Span;

/// mockall copies a method's attributes onto all that it generates for the method. Each copy gets the
/// very same error, which rustc prints once.
pub fn copied_by_automock(item: &Item) -> Option<Diagnostic> {
    let body = item.body.as_ref()?;
    let is_generated = body.span_open().source_text()? != "{";
    (is_generated && body.span().source_text()?.contains("automock"))
        .then(|| Marking::BelowAutomock.at(Span::call_site()))
}

/// bon hides a function behind its builder, unless `start_fn` names that. Where bon has run already, it
/// has left an attribute that will do so. `block` are the attributes of a method's `impl`.
pub fn check_not_hidden_by_bon(function: &Item, block: Option<&Attributes>) -> Fallible<()> {
    let hides = |attribute: &syn::Attribute| {
        last_name(attribute.path()) == "builder" && !spelled(attribute).contains("start_fn")
    };
    let is_bons = block.is_none_or(|block| block.has_named("bon"));
    let attributes = &function.attributes;
    if attributes.has_named("__privatize") || (is_bons && attributes.0.iter().any(hides)) {
        let name = function.name().unwrap_or_default();
        return Err(Marking::HiddenByBuilder(name).at(function.spot()));
    }
    Ok(())
}
