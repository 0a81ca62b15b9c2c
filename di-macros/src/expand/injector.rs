//! `inject!`. The signature is emitted at once, and gathering happens inside the body, so the
//! function survives any error and can stand in an `impl` block.

use crate::{
    carry::Gathering,
    emit,
    errors::{Syntax, report, report_as_value},
    model::Heap,
    parse::{InjectorSyntax, enclosed, parse_all, within},
};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

/// What the last macro of an injector's chain gets, besides the payloads.
pub struct State {
    /// The path to `di-core`.
    pub krate: TokenTree,
    pub heap: Heap,
    pub has_tracing: bool,
    /// The chain is for the constant of `#[graph]`, and not for the body.
    pub is_for_graph: bool,
    pub syntax: InjectorSyntax,
}

impl State {
    pub fn read(tokens: TokenStream) -> Option<Self> {
        let mut trees = tokens.into_iter();
        let (krate, TokenTree::Group(features), purpose) =
            (trees.next()?, trees.next()?, trees.next()?)
        else {
            return None;
        };
        let has = |feature: &str| {
            features
                .stream()
                .into_iter()
                .any(|word| word.to_string() == feature)
        };
        let heap = [
            ("std", Heap::Std),
            ("alloc", Heap::Alloc),
            ("alloc_without_arc", Heap::AllocWithoutArc),
        ]
        .into_iter()
        .find(|(feature, _)| has(feature));
        Some(Self {
            krate,
            heap: heap.map_or(Heap::Core, |(_, heap)| heap),
            has_tracing: has("tracing"),
            is_for_graph: purpose.to_string() == "graph",
            syntax: parse_all(trees.collect(), InjectorSyntax::parse).ok()?,
        })
    }
}

/// The input is `$crate (features…) { injectors… }`.
pub fn inject(input: TokenStream) -> TokenStream {
    let (mut trees, mut output) = (input.into_iter(), TokenStream::new());
    let (Some(krate), Some(features), Some(TokenTree::Group(injectors))) =
        (trees.next(), trees.next(), trees.next())
    else {
        return output;
    };
    let outcome = within(&enclosed(injectors.stream(), Span::call_site()), |input| {
        if input.is_empty() {
            return Err(Syntax::EmptyInject.at(Span::call_site()));
        }
        while !input.is_empty() {
            output.extend(InjectorSyntax::parse(input).map_or_else(
                |error| report(&[error]),
                |syntax| expand(&syntax, &krate, &features),
            ));
        }
        Ok(())
    });
    output.extend(outcome.err().map(|error| report(&[error])));
    output
}

fn expand(syntax: &InjectorSyntax, krate: &TokenTree, features: &TokenTree) -> TokenStream {
    let (list, tokens) = (syntax.entries(), &syntax.tokens);
    let gather = |purpose: TokenStream| {
        let mut gathering = Gathering::for_injector(&syntax.function.name, &list, krate);
        gathering.ask_about(&syntax.function.cfgs());
        gathering.finish(
            &quote!(#krate::macro_support::injector),
            &quote!({ #krate #features #purpose #tokens }),
        )
    };
    let is_plannable = syntax.errors.is_empty();
    let body = if is_plannable {
        gather(quote!(body))
    } else {
        report_as_value(&[&syntax.errors[..], &list.errors].concat())
    };
    let mut output = emit::signature(syntax, body);
    if let Some(name) = &syntax.graph {
        let value = if is_plannable {
            gather(quote!(graph))
        } else {
            emit::empty_graph(krate)
        };
        output.extend(emit::graph_constant(syntax, name, krate, value));
    }
    output
}
