//! Public functions through which an injector calls what it cannot name.

use super::lints::{allow_clippy, inherent_impl, no_generics_after};
use crate::{
    carry::names,
    model::Fingerprint,
    parse::{Function, ImplBlock},
};
use proc_macro2::{Group, Ident, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{GenericParam, Generics, Path, Signature};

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
    let argument = |at: usize| match &function.parameters[at] {
        receiver if receiver.is_receiver() => receiver.pattern.to_token_stream(),
        parameter => {
            let (cfg, name) = (&parameter.cfg, format_ident!("__argument{at}"));
            quote!(#cfg #name)
        }
    };
    let arguments: Vec<TokenStream> = (0..function.parameters.len()).map(argument).collect();
    let types = function.parameters.iter().map(|parameter| &parameter.typed);
    let Signature {
        constness,
        asyncness,
        generics,
        output,
        ..
    } = &function.signature;
    let (parameters, _, where_clause) = generics.split_for_impl();
    let (name, turbofish, wait) = (
        names::plain(name),
        turbofish(generics),
        asyncness.map(|_| quote!(.await)),
    );
    let (constness, asyncness) = (
        constness.map(|_| quote!(const)),
        asyncness.map(|_| quote!(async)),
    );
    quote! {
        #[inline]
        pub #constness #asyncness fn #name #parameters(#(#arguments: #types),*) #output #where_clause {
            #target #turbofish(#(#arguments),*) #wait
        }
    }
}

/// Lets a set offer a function that is not `pub`. The wrapper hangs on a type that nothing can reach
/// until a set exports it, so a provider that nothing lists is still dead code.
pub fn function_wrapper(id: Fingerprint, function: &Function) -> [TokenStream; 2] {
    let (module, allow) = (names::wrapper_module(id), allow_clippy());
    let (call, generics) = (
        forward(function, &function.name, function.ident()),
        no_generics_after(function.ident().span()),
    );
    [
        quote!(#[doc(hidden)] pub(crate) mod #module { pub enum Wrapper {} }),
        quote!(#[doc(hidden)] #allow impl #generics #module::Wrapper { #call }),
    ]
}

pub fn method_path(block: &ImplBlock, method: &Ident) -> TokenStream {
    let (ty, implemented) = (
        &block.self_ty,
        block.implemented.iter().map(|(path, _)| path),
    );
    quote!(<#ty #(as #implemented)*>::#method)
}

/// Lets an injector call a method that is private, or whose trait it has not imported.
pub fn method_wrapper(block: &ImplBlock, function: &Function, name: &str) -> TokenStream {
    let mut call = forward(function, name, &method_path(block, function.ident()));
    if let Some((implemented, _)) = &block.implemented {
        call = qualify_associated_types(call, implemented);
    }
    inherent_impl(&block.generics, &block.self_ty, &call)
}

/// `Self::Error` means nothing in an inherent `impl`.
fn qualify_associated_types(tokens: TokenStream, implemented: &Path) -> TokenStream {
    let (mut tokens, mut output) = (tokens.into_iter().peekable(), TokenStream::new());
    while let Some(tree) = tokens.next() {
        let starts_path = match tokens.peek() {
            Some(TokenTree::Punct(colon)) => {
                colon.as_char() == ':' && colon.spacing() == Spacing::Joint
            }
            _ => false,
        };
        match &tree {
            TokenTree::Group(group) => Group::new(
                group.delimiter(),
                qualify_associated_types(group.stream(), implemented),
            )
            .to_tokens(&mut output),
            TokenTree::Ident(ident) if starts_path && ident == "Self" => {
                output.extend(quote!(<Self as #implemented>))
            }
            _ => tree.to_tokens(&mut output),
        }
    }
    output
}
