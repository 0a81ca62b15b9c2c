//! An injector's function, around its body.

use super::body::{Context, Source, argument_ident, closure_name, statements};
use super::checks::{
    check_entries, checked_alias, demand_traits, mention_arguments, mention_unbuilt, questions,
    ties, warnings,
};
use super::items::{allow_clippy, closure_function};
use super::picture::{Picture, page_data};
use super::pieces::commas;
use super::tidy::tidy;
use crate::graph::NodeKind;
use crate::model::{Id, Role, Ty, sorted};
use crate::parse::{Function, InjectorSyntax, Inline};
use crate::plan::Plan;
use crate::probes::Probes;
use crate::verify::Doubts;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::Signature;

fn header(function: &Function) -> TokenStream {
    let Signature {
        constness,
        asyncness,
        safety,
        abi,
        fn_token,
        ident,
        generics,
        paren_token,
        output,
        ..
    } = &function.signature;
    let mut parameters = Vec::new();
    for (at, parameter) in function.parameters.iter().enumerate() {
        let (attributes, typed) = (&parameter.attributes, &parameter.typed);
        let name = argument_ident(function, at);
        parameters.push(quote!(#attributes #name: #typed));
    }
    let mut list = Group::new(Delimiter::Parenthesis, commas(&parameters));
    list.set_span(paren_token.span.join());
    let (generics, _, where_clause) = generics.split_for_impl();
    quote!(#constness #asyncness #safety #abi #fn_token #ident #generics #list #output #where_clause)
}

pub fn signature(syntax: &InjectorSyntax, body: TokenStream) -> TokenStream {
    let (attributes, visibility) = (&syntax.attributes, &syntax.visibility);
    let (header, mut block) = (header(&syntax.function), Group::new(Delimiter::Brace, body));
    let name_span = syntax.function.ident().span();
    block.set_span(syntax.body.as_ref().map_or(name_span, Group::span));
    // These are lints about a signature that its author could only satisfy by knowing the generated body.
    quote! {
        #attributes
        #[allow(
            clippy::needless_pass_by_value, clippy::unused_async, clippy::use_self,
            clippy::missing_const_for_fn, clippy::unnecessary_wraps
        )]
        #[allow(
            clippy::too_many_lines, clippy::cognitive_complexity, clippy::needless_pass_by_ref_mut,
            clippy::boxed_local, clippy::ptr_arg
        )]
        #visibility #header #block
    }
}

/// `errors`, with what keeps the injector's imports and arguments from being called unused.
pub fn failed_body(source: &Source, errors: TokenStream, checks_entries: bool) -> TokenStream {
    let arguments = mention_arguments(source, source.arguments);
    let checks = checks_entries.then(|| check_entries(source, &|_| false));
    quote!({ #arguments #checks #errors })
}

/// The closures in the injector's own list, which also take the arguments that they mention.
fn closure_functions(cx: &Context) -> TokenStream {
    let (generics, mut functions) = (
        &cx.source.syntax.function.signature.generics,
        TokenStream::new(),
    );
    for listed in cx.flow.listed.values() {
        let Some(Inline::Closure(closure)) = cx.source.inline(listed) else {
            continue;
        };
        let mut seen = Vec::new();
        for param in &listed.provider.params {
            if param.role == Role::Mentioned
                && let Some(argument) = cx.source.argument(&param.name)
            {
                let (name, (ty, lifetime)) = (&argument.binding, argument.typed.referent());
                seen.push(quote!(#[allow(unused_variables)] #name: &#lifetime #ty));
            }
        }
        let name = closure_name(listed);
        functions.extend(closure_function(closure, &name, generics, &seen));
    }
    functions
}

/// All that runs, after what it must be declared by.
fn running_code(cx: &Context) -> (TokenStream, TokenStream) {
    let (closures, ties) = (closure_functions(cx), ties(cx));
    (quote!(#closures #ties), statements(cx))
}

/// The traits of the injector's own bindings to which some taker's value is coerced.
fn coerced_traits<'a>(cx: &'a Context) -> Vec<&'a Ty> {
    let (mut through, mut traits) = (Vec::new(), Vec::new());
    for used in cx.flow.uses.pick(&cx.flow.built_uses()) {
        if used.want.core.is_dyn() {
            through.extend(&used.via);
        }
    }
    for listed in cx.flow.listed.pick(&sorted(&through)) {
        if cx.source.inline(listed).is_some() {
            traits.extend(listed.provider.output.main_trait());
        }
    }
    traits
}

pub fn body(plan: &Plan, probes: &Probes, doubts: &Doubts, source: &Source) -> TokenStream {
    let cx = &Context::new(plan, probes, source);
    let (declarations, statements) = running_code(cx);
    let (unbuilt, (functions, questions)) = (mention_unbuilt(cx), questions(cx));
    let has_dead_code = !(functions.is_empty() && unbuilt.is_empty() && questions.is_empty());
    let block = match (has_dead_code, unbuilt.is_empty() && questions.is_empty()) {
        (false, _) => statements,
        (true, true) => quote!(#functions { #statements }),
        (true, false) => quote!(return { #statements }; #functions #unbuilt loop { #questions }),
    };
    let allow = (has_dead_code || !probes.typed_early.is_empty())
        .then(|| quote!(#[allow(unreachable_code)]));

    let mut untaken = source.arguments.to_vec();
    for &step in &plan.flow.root().steps {
        if let NodeKind::Argument(listed) = plan.flow.nodes[step].kind {
            untaken.retain(|&at| at != source.arguments[listed.index()]);
        }
    }
    let arguments = mention_arguments(source, &untaken);
    let coerced = coerced_traits(cx);
    let checks = check_entries(source, &|bound| {
        coerced.iter().any(|other| other.is_named_like(&bound.ty))
    });
    let (krate, clones, guarded) = (source.krate, demand_traits(cx), cx.locals.to_guard(source));
    let (warnings, checked, clippy) = (warnings(doubts, source), checked_alias(cx), allow_clippy());
    // A `let` cannot shadow a constant or a unit struct, but it can shadow these imports, which do.
    quote! {
        #warnings
        #allow #clippy {
            use #krate::macro_support::{Blame as _, Clone as _, #(drop as #guarded),*};
            #clones #checked #checks #arguments #declarations #block
        }
    }
}

pub fn graph_constant(
    syntax: &InjectorSyntax,
    name: &Ident,
    krate: &TokenTree,
    value: TokenStream,
) -> TokenStream {
    let (cfg, visibility) = (syntax.attributes.cfg(), &syntax.visibility);
    let doc = format!(" The graph of `{}`.", syntax.function.name);
    quote!(#cfg #[doc = #doc] #visibility const #name: #krate::Graph = { #value };)
}

/// Its code is the very tokens that [`body`] has, less the checks.
pub fn graph(plan: &Plan, probes: &Probes, source: &Source) -> TokenStream {
    let header = header(&source.syntax.function);
    let (declarations, statements) = running_code(&Context::new(plan, probes, source));
    let code = tidy(&quote!(#header { #declarations #statements }));
    let (krate, picture) = (source.krate, Picture::of(plan));
    let (dot, mermaid, page) = (picture.dot(), picture.mermaid(), page_data(plan));
    quote!(#krate::macro_support::graph(#dot, #mermaid, #page, #code))
}

/// For an injector whose errors its body reports.
pub fn empty_graph(krate: &TokenTree) -> TokenStream {
    quote!(#krate::macro_support::graph("", "", "", ""))
}
