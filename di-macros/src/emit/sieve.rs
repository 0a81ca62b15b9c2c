//! Aliases for what a provider's `Option`s hold, and their use in an injector. `di-core`'s `sieve` says why.

use super::{Emitter, hidden};
use crate::{
    carry::names,
    code::{Code, append, code, native::Ident, word},
    graph::{Neighbours, NodeKind, Subject, Taker},
    lean::HashSet,
    model::{Holder, Provider, Ty},
    syntax::{Tokens, Typed, Written, mentioned_names},
};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

/// The hidden aliases beside a provider. `types` are those of its parameters, as written.
pub fn option_aliases(provider: &Provider, types: &[&Typed]) -> Vec<TokenStream> {
    let mut aliases = Vec::new();
    for (param, typed) in provider.params.iter().zip(types) {
        let Some(held) = provider.aliased_option(param) else {
            continue;
        };
        let spelled = without_form(typed.tokens.clone(), &param.ty)
            .and_then(last_argument)
            .and_then(|tokens| without_form(tokens, held))
            .filter(|tokens| !mentioned_names(tokens.to_token_stream()).contains("Self"));
        if let Some(spelled) = spelled {
            let (quiet, name) = (hidden::quiet(), names::option_alias(provider, param));
            aliases
                .push(quote!(#quiet pub type #name = fn(::core::marker::PhantomData<#spelled>);));
        }
    }
    aliases
}

fn without_form(mut tokens: Tokens, ty: &Ty) -> Option<Tokens> {
    let form = ty.peel().0;
    if form.borrow.is_some() {
        tokens.eat('&').then_some(())?;
        tokens.skip(if tokens.punct(0) == '\'' { 2 } else { 0 });
        tokens.eat_word("mut");
    }
    if form.holder == Holder::Plain {
        Some(tokens)
    } else {
        last_argument(tokens)
    }
}

/// The `T` of `path::Wrapper<T>`.
fn last_argument(mut tokens: Tokens) -> Option<Tokens> {
    tokens.take_until(&|cursor| cursor.punct(0) == '<');
    tokens.eat('<').then_some(())?;
    let argument = tokens.take_until(&|cursor| matches!(cursor.punct(0), '>' | ','));
    (!argument.is_empty()).then_some(argument)
}

/// A need's alias, and the path of a module that should have it.
pub struct Alias {
    name: proc_macro2::Ident,
    /// With a trailing `::`.
    module: Code,
    /// The path starts at `crate`, `self`, `super` or `::`, so no import can change its meaning.
    is_anchored: bool,
}

impl Emitter<'_> {
    pub(super) fn alias_of(&self, subject: &Subject) -> Option<Alias> {
        let Subject::Need(witness) = subject else {
            return None;
        };
        let (Taker::Node(node), 1) = (witness.taker, witness.depth) else {
            return None;
        };
        let NodeKind::Call(id) = self.plan.nodes[node].kind else {
            return None;
        };
        let listed = &self.plan.listed[id];
        let param = listed.provider.params.get(witness.input)?;
        listed.provider.aliased_option(param)?;
        let Written::Path(entry) = &self.source.list.written[listed.callee.written].0 else {
            return None;
        };
        let parent = &entry.parent;
        let is_relative = matches!(parent.word(0), "self" | "super");
        let module = match listed.neighbours.as_ref()? {
            Neighbours::Beside if parent.is_empty() => code!(self::),
            Neighbours::Beside => code!(#parent),
            // There the set may shadow a glob import, which rustc refuses in a `use`.
            Neighbours::Below(_) if is_relative => return None,
            Neighbours::Below(route) => {
                let set = self.path_below(listed, entry, route);
                code!(#set::)
            }
        };
        let starts_at_root = parent.punct(0) == ':' || matches!(parent.word(0), "crate" | "$crate");
        Some(Alias {
            name: names::option_alias(&listed.provider, param),
            module,
            is_anchored: is_relative
                || starts_at_root
                || (parent.is_empty() && listed.callee.route.is_empty()),
        })
    }

    /// An expression for `list`, or for an empty list if rustc sees that it holds none of the `needs`,
    /// each of which is a marker and an alias.
    pub(super) fn sifted(&self, needs: &[(Ident, Alias)], list: Code) -> Code {
        let (sieve, state) = (&self.private("sieve"), &word("__state", Span::mixed_site()));
        let (mut outer, mut inner, mut steps) = (Code::new(), Code::new(), Code::new());
        let mut modules = HashSet::default();
        for (number, (marker, alias)) in needs.iter().enumerate() {
            let Alias {
                name,
                module,
                is_anchored,
            } = alias;
            let is_new = modules.insert(module.to_string());
            if is_new && *is_anchored {
                append!(inner, use #module*;);
            } else if is_new {
                // In our own edition a `use` path is relative, as the entry's is.
                let path = module.clone().respanned(Span::call_site());
                let renamed = &word(&format!("__module{number}"), Span::call_site());
                append!(outer, use #path {self as #renamed};);
                append!(inner, use #renamed::*;);
            }
            // It stands in where the module lacks the alias, as when the provider was imported into it.
            append!(outer, type #name = (););
            append!(inner, impl #sieve::Wanted<__Tag, #number> for #name {});
            append!(steps, let #state = #sieve::cover(#state, #marker, [(); #number]).outcome(););
        }
        code!({
            use #sieve::Otherwise as _;
            struct __Tag;
            #[allow(non_local_definitions, non_camel_case_types)] { #outer { #inner } }
            let #state = #sieve::Covered(__Tag);
            #steps
            #sieve::sift(#state, #list).outcome()
        })
    }
}
