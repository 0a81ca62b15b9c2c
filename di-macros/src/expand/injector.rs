//! `inject!`. The signature is emitted at once, and gathering happens inside the body, so the
//! function survives any error and can stand in an `impl` block.

use crate::carry::Gathering;
use crate::emit;
use crate::errors::{Syntax, report_as_value};
use crate::model::Heap;
use crate::parse::{
    InjectorSyntax, enclosed, mentioned_names, parse_all, stream_of, trees_in, within,
};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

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
        let trees = trees_in(&tokens);
        let [krate, TokenTree::Group(features), purpose, syntax @ ..] = &trees[..] else {
            return None;
        };
        let features = mentioned_names(features);
        Some(Self {
            krate: krate.clone(),
            heap: if features.contains("std") {
                Heap::Std
            } else if features.contains("alloc") {
                Heap::Alloc
            } else if features.contains("alloc_without_arc") {
                Heap::AllocWithoutArc
            } else {
                Heap::Core
            },
            has_tracing: features.contains("tracing"),
            is_for_graph: purpose.to_string() == "graph",
            syntax: parse_all(stream_of(syntax), InjectorSyntax::parse).ok()?,
        })
    }
}

/// The input is `$crate (features…) { injectors… }`.
pub fn inject(input: TokenStream) -> TokenStream {
    let (trees, mut output) = (trees_in(&input), TokenStream::new());
    let [krate, features, TokenTree::Group(injectors)] = &trees[..] else {
        return output;
    };
    let outcome = within(&enclosed(injectors.stream(), Span::call_site()), |input| {
        if input.is_empty() {
            return Err(Syntax::EmptyInject.at(Span::call_site()));
        }
        while !input.is_empty() {
            match InjectorSyntax::parse(input) {
                Ok(syntax) => output.extend(expand(&syntax, krate, features)),
                Err(error) => error.to_tokens(&mut output),
            }
        }
        Ok(())
    });
    outcome.err().to_tokens(&mut output);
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
