//! Aliases for what a provider's `Option`s hold, and their use in an injector. `di-core`'s `sieve` says why.

use super::{Emitter, hidden};
use crate::{
    carry::names,
    code::{Code, append, code, native::Ident, word},
    graph::{Neighbours, NodeKind, Subject, Taker},
    lean::HashSet,
    model::{Holder, Provider, Reach, Ty},
    syntax::{Attributes, Item, Tokens, Typed, Written, mentioned_names},
};
use proc_macro2::{Delimiter, Span, TokenStream};
use quote::{ToTokens, quote};

/// The hidden aliases beside a provider. `written` has its parameters as they stand in `item`.
///
/// An alias must add no diagnostic. It has no lint level of its own, which a `forbid` could refuse,
/// and what rustc says of its copy of the type it has said of the original, and so prints once.
pub fn option_aliases(
    provider: &Provider,
    item: &Item,
    written: &[(&Attributes, &Typed)],
) -> Vec<TokenStream> {
    let mut aliases = Vec::new();
    for (param, (attributes, typed)) in provider.params.iter().zip(written) {
        let Some(held) = provider.aliased_option(param) else {
            continue;
        };
        let spelled = without_form(typed.tokens.clone(), &param.ty)
            .and_then(last_argument)
            .and_then(|tokens| without_form(tokens, held))
            .filter(|tokens| !mentioned_names(tokens.to_token_stream()).contains("Self"));
        let name = names::option_alias(provider, param);
        // A wider one would make the type reachable, and so hide it from the dead-code lint.
        let visibility = match provider.reach {
            Reach::Everywhere => quote!(pub),
            _ => quote!(pub(crate)),
        };
        let declaration = quote!(#[doc(hidden)] #visibility type #name);
        aliases.push(
            match (spelled, item.attributes.allowed_again(), attributes.allowed_again()) {
                (Some(spelled), Some(outer), Some(inner)) => {
                    let generics = hidden::no_generics_after(provider.spot.last);
                    quote!(#outer #inner #declaration #generics = fn(::core::marker::PhantomData<#spelled>);)
                }
                // It covers no need, so injectors compare the slow way.
                _ => quote!(#declaration = ();),
            },
        );
    }
    aliases
}

fn without_form(mut tokens: Tokens, ty: &Ty) -> Option<Tokens> {
    let form = ty.peel().0;
    if form.borrow.is_some() {
        tokens.eat('&').then_some(())?;
        tokens.skip(if tokens.punct(0) == '\'' { 2 } else { 0 });
        tokens.eat_word("mut");
        // They were needed only after the `&`.
        if let Some(inside) = tokens.group(0, Delimiter::Parenthesis).map(Tokens::inside)
            && inside.word(0) == "dyn"
        {
            tokens = inside;
        }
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
    (!argument.is_empty() && argument.punct(0) != '\'').then_some(argument)
}

/// A need's alias, and where to look for it.
pub struct Alias {
    name: proc_macro2::Ident,
    /// With a trailing `::`.
    module: Code,
    access: Access,
}

enum Access {
    /// The module surely has it.
    Direct,
    /// It should, and its path starts at `crate`, `self`, `super` or `::`: no import can change its meaning.
    AnchoredGlob,
    Glob,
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
        let starts_at_root = parent.punct(0) == ':' || matches!(parent.word(0), "crate" | "$crate");
        let glob = |module| match is_relative || starts_at_root || parent.is_empty() {
            true => (module, Access::AnchoredGlob),
            false => (module, Access::Glob),
        };
        let beside = || {
            glob(if parent.is_empty() {
                code!(self::)
            } else {
                code!(#parent)
            })
        };
        let (module, access) = match listed.neighbours.as_ref()? {
            Neighbours::Beside => beside(),
            Neighbours::Below(route) => {
                let set = self.path_below(listed, entry, route);
                let is_own_member = route.is_empty()
                    && self.source.modules.contains(&listed.callee.written)
                    && (!listed.is_foreign || listed.provider.reach == Reach::Everywhere);
                if is_own_member {
                    (code!(#set::), Access::Direct)
                } else if !is_relative && !parent.is_empty() {
                    glob(code!(#set::))
                } else if !listed.is_foreign && listed.provider.home.file == self.source.file {
                    // A `use` cannot start at a set, which may shadow a crate or a glob import (E0659).
                    beside()
                } else {
                    return None;
                }
            }
        };
        Some(Alias {
            name: names::option_alias(&listed.provider, param),
            module,
            access,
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
                access,
            } = alias;
            let alias = if matches!(access, Access::Direct) {
                code!(#module #name)
            } else {
                let is_new = modules.insert(module.to_string());
                if is_new && matches!(access, Access::AnchoredGlob) {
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
                code!(#name)
            };
            append!(inner, impl #sieve::Wanted<__Tag, #number> for #alias {});
            append!(steps, let #state = #sieve::cover(#state, #marker, [(); #number]).outcome(););
        }
        code!({
            use #sieve::Otherwise as _;
            struct __Tag;
            { #outer { #inner } }
            let #state = #sieve::Covered(__Tag);
            #steps
            #sieve::sift(#state, #list).outcome()
        })
    }
}
