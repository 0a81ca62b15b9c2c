//! Defines a carrier.

use super::{Gathering, Payload, names, snippet::snippets};
use crate::{model::Id, syntax::Cfg};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;

pub struct Carrier {
    /// Unique, because an exported macro lands at the root of its crate.
    pub id: Id,
    /// The name under which it is listed.
    pub name: Ident,
    pub visibility: TokenStream,
    pub is_exported: bool,
    /// The predicates that the payload's parts depend on.
    pub cfgs: Vec<Cfg>,
    pub payload: Payload,
}

/// `before { rule } after`, with the one rule of every carrier: `(next macro) { its input } gathered`
/// becomes `next! { its input (gathered payload) }`. `dollar` stands for `$`, which a macro that
/// defines a macro can only be given.
pub(super) fn definition(
    before: &str,
    dollar: &str,
    payload: TokenTree,
    after: &str,
) -> [TokenStream; 2] {
    let [before, pattern, next, input, gathered, after] = snippets(&format!(
        "({before}) ((({dollar}({dollar} next:tt)*) {{ {dollar}({dollar} input:tt)* }} {dollar} gathered:tt) =>) \
         ({dollar}({dollar} next)*!) ({dollar}({dollar} input)*) ({dollar} gathered) ({after})"
    ));
    let mut tokens = TokenStream::from(payload);
    for (delimiter, inside) in [
        (Delimiter::Parenthesis, gathered),
        (Delimiter::Brace, input),
        (Delimiter::Brace, next),
        (Delimiter::Brace, pattern),
    ] {
        tokens = TokenTree::from(Group::new(
            delimiter,
            [inside, tokens].into_iter().collect(),
        ))
        .into();
    }
    [[before, tokens].into_iter().collect(), after]
}

/// `[content]`.
pub(super) fn bracketed(content: TokenStream) -> TokenTree {
    Group::new(Delimiter::Bracket, content).into()
}

impl Carrier {
    pub fn define(self, cfg: Option<&Cfg>) -> TokenStream {
        if self.cfgs.is_empty() {
            return self.with_rule(cfg, "$", self.payload.0.clone());
        }
        // An attribute sees parameters and fields before `#[cfg]` removes any, so rustc is asked.
        let (finish, payload) = (names::hidden("finish", self.id), &self.payload);
        let definition = self.with_rule(cfg, "$dollar", bracketed(quote!(if #payload $flags)));
        let mut gathering = Gathering::new(self.id);
        gathering.flags(self.cfgs);
        let calls = gathering.finish(&quote!(#finish), &quote!({ $ }));
        quote! {
            macro_rules! #finish { ({ $dollar:tt } $flags:tt) => { #definition } }
            #calls
        }
    }

    fn with_rule(&self, cfg: Option<&Cfg>, dollar: &str, payload: TokenTree) -> TokenStream {
        let Self {
            id,
            name,
            visibility,
            ..
        } = self;
        let export = if self.is_exported {
            "#[doc(hidden)] #[macro_export] #[allow(non_local_definitions)]"
        } else {
            ""
        };
        let before = format!("{export} macro_rules! __di_carrier_{id}");
        // Plain `pub` is the usual case, and the only one whose import could show in the docs.
        let after = format!(
            "{} use __di_carrier_{id} as",
            if self.is_exported {
                "#[doc(hidden)] pub"
            } else {
                ""
            }
        );
        let [definition, import] = definition(&before, dollar, payload, &after);
        let visibility = (!self.is_exported).then_some(visibility);
        quote!(#cfg #definition #cfg #visibility #import #name;)
    }
}
