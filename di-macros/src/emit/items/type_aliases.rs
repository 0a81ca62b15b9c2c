//! Type aliases, by which a set passes on a struct or an `impl` block.

use crate::{
    emit::pieces::respanned,
    model::{AliasGenerics, Head, Ty},
    parse::{ImplBlock, is_punct, name_of},
};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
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

fn in_angles(all: impl Iterator<Item = String>) -> String {
    let all: Vec<String> = all.filter(|text| !text.is_empty()).collect();
    if all.is_empty() {
        String::new()
    } else {
        format!("<{}>", all.join(", "))
    }
}

pub fn alias_generics<'a>(params: impl IntoIterator<Item = &'a GenericParam>) -> AliasGenerics {
    let (parameters, arguments): (Vec<_>, Vec<_>) = params.into_iter().map(unbounded).unzip();
    AliasGenerics {
        parameters: in_angles(parameters.iter().map(ToString::to_string)),
        arguments: in_angles(arguments.iter().map(ToString::to_string)),
    }
}

fn is_named(param: &GenericParam, ty: &Ty) -> bool {
    match param {
        GenericParam::Lifetime(param) => ty.head == Head::Lifetime(name_of(&param.lifetime.ident)),
        GenericParam::Type(param) => ty.name() == name_of(&param.ident),
        GenericParam::Const(param) => ty.name() == name_of(&param.ident),
    }
}

/// `type name = Type;` for an `impl` block.
pub fn type_alias(name: &Ident, block: &ImplBlock) -> (TokenStream, AliasGenerics) {
    let used = || {
        block
            .generics
            .params
            .iter()
            .filter(|param| block.self_ty.ty.any(&|ty| is_named(param, ty)))
    };
    let parameters = used().map(|param| unbounded(param).0);
    // Lints pass over a name that is ours.
    let name = respanned(name, Span::call_site().located_at(name.span()));
    let ty = with_static_for_elided(block.self_ty.to_token_stream());
    (
        quote!(#[doc(hidden)] pub type #name<#(#parameters),*> = #ty;),
        alias_generics(used()),
    )
}

/// An alias cannot elide a lifetime. In a path to a method it only selects the `impl`.
fn with_static_for_elided(tokens: TokenStream) -> TokenStream {
    let mut follows_tick = false;
    let replace = |tree: TokenTree| {
        let is_elided = follows_tick && tree.to_string() == "_";
        follows_tick = is_punct(&tree, '\'');
        if is_elided {
            Ident::new("static", tree.span()).into()
        } else {
            tree
        }
    };
    tokens.into_iter().map(replace).collect()
}

/// The generics of an alias that passes on all the arguments of the block's type.
pub fn alias_of_arity(block: &ImplBlock) -> AliasGenerics {
    let each = block.self_ty.ty.args.iter().enumerate().map(|(at, arg)| {
        let constant = block
            .generics
            .params
            .iter()
            .find(|param| matches!(param, GenericParam::Const(_)) && is_named(param, arg));
        match (&arg.head, constant.map(unbounded)) {
            (Head::Lifetime(_), _) => (format!("'l{at}"), format!("'l{at}")),
            (_, Some((parameter, argument))) => (parameter.to_string(), argument.to_string()),
            (Head::Verbatim(text), _) if syn::parse_str::<syn::Lit>(text).is_ok() => {
                (String::new(), text.clone())
            }
            _ => (format!("T{at}"), format!("T{at}")),
        }
    });
    let (parameters, arguments): (Vec<_>, Vec<_>) = each.unzip();
    AliasGenerics {
        parameters: in_angles(parameters.into_iter()),
        arguments: in_angles(arguments.into_iter()),
    }
}
