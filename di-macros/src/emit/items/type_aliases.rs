//! Type aliases, by which a set passes on a struct or an `impl` block.

use crate::emit::pieces::{commas, respanned};
use crate::model::{AliasGenerics, Head, Ty};
use crate::parse::{ImplBlock, Typed, as_argument, is_punct, stream_of, trees_in};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{ConstParam, GenericParam};

/// The parameter as an alias declares it, since its bounds would not be enforced, and as an argument.
fn unbounded(param: &GenericParam) -> (TokenStream, TokenStream) {
    let name = match param {
        GenericParam::Const(ConstParam { ident, ty, .. }) => {
            return (quote!(const #ident: #ty), quote!(#ident));
        }
        GenericParam::Lifetime(param) => param.lifetime.to_token_stream(),
        GenericParam::Type(param) => param.ident.to_token_stream(),
    };
    (name.clone(), name)
}

fn in_angles(all: &[String]) -> String {
    if all.is_empty() {
        return String::new();
    }
    format!("<{}>", all.join(", "))
}

pub fn alias_generics(params: &[&GenericParam]) -> AliasGenerics {
    let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
    for param in params {
        let (parameter, argument) = unbounded(param);
        parameters.push(parameter.to_string());
        arguments.push(argument.to_string());
    }
    AliasGenerics {
        parameters: in_angles(&parameters),
        arguments: in_angles(&arguments),
    }
}

fn is_named(param: &GenericParam, ty: &Ty) -> bool {
    as_argument(param).head.is_named_like(&ty.head)
}

/// `type name = Type;` for an `impl` block.
pub fn type_alias(name: &Ident, block: &ImplBlock) -> (TokenStream, AliasGenerics) {
    let (mut used, mut parameters) = (Vec::new(), Vec::new());
    for param in &block.generics.params {
        if block.self_ty.ty.any(&|ty| is_named(param, ty)) {
            used.push(param);
            parameters.push(unbounded(param).0);
        }
    }
    // Lints pass over a name that is ours.
    let name = respanned(name, Span::call_site().located_at(name.span()));
    let (parameters, ty) = (commas(&parameters), with_static_for_elided(&block.self_ty));
    let alias = quote!(#[doc(hidden)] pub type #name<#parameters> = #ty;);
    (alias, alias_generics(&used))
}

/// An alias cannot elide a lifetime. In a path to a method it only selects the `impl`.
fn with_static_for_elided(ty: &Typed) -> TokenStream {
    let mut trees = trees_in(ty);
    for at in 1..trees.len() {
        if is_punct(&trees[at - 1], '\'') && trees[at].to_string() == "_" {
            trees[at] = Ident::new("static", trees[at].span()).into();
        }
    }
    stream_of(&trees)
}

/// The generics of an alias that passes on all the arguments of the block's type.
pub fn alias_of_arity(block: &ImplBlock) -> AliasGenerics {
    let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
    for (at, arg) in block.self_ty.ty.args.iter().enumerate() {
        let is_it = |it: &&GenericParam| matches!(it, GenericParam::Const(_)) && is_named(it, arg);
        let constant = block.generics.params.iter().find(is_it);
        let (parameter, argument) = match (&arg.head, constant.map(unbounded)) {
            (Head::Lifetime(_), _) => (Some(format!("'l{at}")), format!("'l{at}")),
            (_, Some((parameter, name))) => (Some(parameter.to_string()), name.to_string()),
            (Head::Verbatim(text), _) if syn::parse_str::<syn::Lit>(text).is_ok() => {
                (None, text.clone())
            }
            _ => (Some(format!("T{at}")), format!("T{at}")),
        };
        parameters.extend(parameter);
        arguments.push(argument);
    }
    AliasGenerics {
        parameters: in_angles(&parameters),
        arguments: in_angles(&arguments),
    }
}
