//! Public functions through which an injector calls what it cannot name.

use super::lints::{allow_clippy, inherent_impl, no_generics_after};
use crate::carry::names;
use crate::emit::pieces::commas;
use crate::model::Fingerprint;
use crate::parse::{Function, ImplBlock, trees_in};
use proc_macro2::{Group, Ident, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{GenericParam, Generics, Path};

/// `::<T, N>`. Lifetimes are left to inference, as late-bound ones must be, and so is all if `#[cfg]`
/// may remove a parameter.
pub(in crate::emit) fn turbofish(generics: &Generics) -> Option<TokenStream> {
    let mut arguments = Vec::new();
    for param in &generics.params {
        match param {
            GenericParam::Type(param) if param.attrs.is_empty() => arguments.push(&param.ident),
            GenericParam::Const(param) if param.attrs.is_empty() => arguments.push(&param.ident),
            GenericParam::Lifetime(_) => {}
            _ => return None,
        }
    }
    (!arguments.is_empty()).then(|| quote!(::<#(#arguments),*>))
}

/// A public function that passes its arguments on to `target`.
fn forward(function: &Function, name: &str, target: &dyn ToTokens) -> TokenStream {
    let (mut arguments, mut parameters) = (Vec::new(), Vec::new());
    for (at, parameter) in function.parameters.iter().enumerate() {
        let (cfg, typed, name) = (
            &parameter.cfg,
            &parameter.typed,
            format_ident!("__argument{at}"),
        );
        let argument = if parameter.is_receiver() {
            parameter.pattern.to_token_stream()
        } else {
            quote!(#cfg #name)
        };
        parameters.push(quote!(#argument: #typed));
        arguments.push(argument);
    }
    let (arguments, parameters) = (commas(&arguments), commas(&parameters));
    let (name, output) = (names::plain(name), &function.signature.output);
    let turbofish = turbofish(&function.signature.generics);
    let (generics, _, where_clause) = function.signature.generics.split_for_impl();
    let constness = function.is_const().then(|| quote!(const));
    let asyncness = function.is_async().then(|| quote!(async));
    let wait = function.is_async().then(|| quote!(.await));
    quote! {
        #[inline]
        pub #constness #asyncness fn #name #generics(#parameters) #output #where_clause {
            #target #turbofish(#arguments) #wait
        }
    }
}

/// Lets a set offer a function that is not `pub`. The wrapper hangs on a type that nothing can reach
/// until a set exports it, so a provider that nothing lists is still dead code.
pub fn function_wrapper(id: Fingerprint, function: &Function) -> Vec<TokenStream> {
    let (module, allow) = (names::wrapper_module(id), allow_clippy());
    let call = forward(function, &function.name, function.ident());
    let generics = no_generics_after(function.ident().span());
    vec![
        quote!(#[doc(hidden)] pub(crate) mod #module { pub enum Wrapper {} }),
        quote!(#[doc(hidden)] #allow impl #generics #module::Wrapper { #call }),
    ]
}

pub fn method_path(block: &ImplBlock, method: &Ident) -> TokenStream {
    let ty = &block.self_ty;
    match &block.implemented {
        Some((_, implemented)) => quote!(<#ty as #implemented>::#method),
        None => quote!(<#ty>::#method),
    }
}

/// Lets an injector call a method that is private, or whose trait it has not imported.
pub fn method_wrapper(block: &ImplBlock, function: &Function, name: &str) -> TokenStream {
    let mut call = forward(function, name, &method_path(block, function.ident()));
    if let Some((_, implemented)) = &block.implemented {
        call = qualify_associated_types(call, implemented);
    }
    inherent_impl(&block.generics, &block.self_ty, &call)
}

/// `Self::Error` means nothing in an inherent `impl`.
fn qualify_associated_types(tokens: TokenStream, implemented: &Path) -> TokenStream {
    let (trees, mut output) = (trees_in(&tokens), TokenStream::new());
    for (at, tree) in trees.iter().enumerate() {
        match (tree, trees.get(at + 1)) {
            (TokenTree::Group(group), _) => {
                let inside = qualify_associated_types(group.stream(), implemented);
                Group::new(group.delimiter(), inside).to_tokens(&mut output);
            }
            (TokenTree::Ident(ident), Some(TokenTree::Punct(colon)))
                if ident == "Self"
                    && colon.as_char() == ':'
                    && colon.spacing() == Spacing::Joint =>
            {
                output.extend(quote!(<Self as #implemented>))
            }
            _ => tree.to_tokens(&mut output),
        }
    }
    output
}
