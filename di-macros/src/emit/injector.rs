//! An injector's function, around its body.

use super::{Emitter, Source, picture, tidy};
use crate::{
    code::{Code, code},
    emit::mentions,
    graph::{Dispatch, NodeKind, Plan},
    lean::{HashSet, LeanCollect, LeanExtend},
    model::{Kind, Ty},
    syntax::{Function, InjectorSyntax, Inline, Parameter, Tokens, Typed, Written},
};
use proc_macro2::{Group, Ident, TokenStream};
use quote::{ToTokens, quote};

/// Lints about a signature that its author could only satisfy by knowing the generated body.
fn quiet() -> TokenStream {
    quote! { #[allow(clippy::needless_pass_by_value, clippy::unused_async, clippy::use_self, clippy::missing_const_for_fn, clippy::unnecessary_wraps, clippy::too_many_lines, clippy::cognitive_complexity, clippy::needless_pass_by_ref_mut, clippy::boxed_local, clippy::ptr_arg)] }
}

fn header(function: &Function) -> TokenStream {
    let Function {
        keywords,
        ident,
        generics,
        ..
    } = function;
    let parameters = function
        .parameters
        .iter()
        .enumerate()
        .map(|(at, parameter)| {
            let Parameter {
                attributes,
                pattern,
                typed,
                ..
            } = parameter;
            let (name, ty) = (
                InjectorSyntax::argument_ident(parameter, at, ident),
                &typed.tokens,
            );
            match parameter.name() {
                "self" if pattern.text() == ty.text() => quote!(#pattern),
                _ => quote!(#attributes #name: #ty),
            }
        });
    let (declarations, where_clause, output) = (
        generics.declarations(),
        &generics.where_clause,
        function.output.iter().map(|output| &output.tokens),
    );
    let mut list = Group::new(
        proc_macro2::Delimiter::Parenthesis,
        quote!(#(#parameters),*),
    );
    list.set_span(function.parameters_span);
    let arrow = &function.arrow;
    quote!(#keywords #ident #declarations #list #arrow #(#output)* #where_clause)
}

pub fn signature(syntax: &InjectorSyntax, body: &TokenStream) -> TokenStream {
    let InjectorSyntax {
        attributes,
        visibility,
        function,
        ..
    } = syntax;
    let (quiet, header) = (quiet(), header(function));
    let mut block = Group::new(proc_macro2::Delimiter::Brace, body.clone());
    block.set_span(
        syntax
            .body
            .as_ref()
            .map_or(function.ident.span(), Group::span),
    );
    quote!(#attributes #quiet #visibility #header #block)
}

/// A closure as a function, which unlike a closure can return a borrow or take an `impl Trait`.
/// `seen` are further parameters.
pub fn closure_function(
    closure: &Inline,
    name: &Ident,
    generics: &TokenStream,
    seen: &[TokenStream],
    where_clause: Option<&Tokens>,
) -> TokenStream {
    let Inline::Closure {
        is_async,
        parameters,
        output,
        body,
    } = closure
    else {
        return TokenStream::new();
    };
    let (asyncness, output) = (
        is_async.then(|| quote!(async)),
        output.iter().map(|output| &output.tokens),
    );
    let parameters = parameters.iter().map(
        |Parameter {
             attributes,
             pattern,
             typed: Typed { tokens, .. },
             ..
         }| quote!(#attributes #pattern: #tokens),
    );
    quote!(#asyncness fn #name #generics(#(#parameters,)* #(#seen),*) #(-> #output)* #where_clause #body)
}

impl Source<'_> {
    pub(super) fn argument(&self, name: &str) -> Option<&Parameter> {
        self.parameters
            .iter()
            .map(|&(_, parameter)| parameter)
            .find(|parameter| parameter.name() == name)
    }

    fn written(&self) -> impl Iterator<Item = &Written> {
        self.list
            .written
            .iter()
            .filter(|(_, cfg)| cfg.as_ref().is_none_or(|cfg| !self.off.contains(&cfg.id)))
            .map(|(written, _)| written)
    }

    /// An unused argument is no mistake.
    fn mention_arguments(&self, taken: &[usize]) -> TokenStream {
        let untaken = self
            .parameters
            .iter()
            .enumerate()
            .filter(|(number, _)| !taken.contains(number));
        let arguments = untaken.map(|(_, (at, parameter))| {
            InjectorSyntax::argument_ident(parameter, *at, &self.syntax.function.ident)
        });
        quote!(#(let _ = &#arguments;)*)
    }

    /// Checks the types in entries that name no item, and keeps their imports in use.
    fn check_entries(&self, is_checked: &dyn Fn(&Typed) -> bool) -> TokenStream {
        let generics = &self.syntax.function.generics;
        let is_nameable = |typed: &Typed| {
            !typed.ty.any(&|ty| {
                generics.params.iter().any(|param| param.name == ty.name())
                    || ty.shows_lifetime(&|_| true)
            })
        };
        let each = self.written().flat_map(|written| match written {
            Written::Inline(inline) => match &**inline {
                Inline::Value { typed, .. } => {
                    mentions::mention_type(typed).into_iter().lean_collect()
                }
                other => mentions::check_inline(other, &is_nameable, is_checked),
            },
            Written::Type(typed) => mentions::mention_type(typed).into_iter().lean_collect(),
            _ => Vec::new(),
        });
        let modules =
            self.modules
                .iter()
                .filter_map(|&number| match &self.list.written[number].0 {
                    Written::Path(module) => Some(mentions::mention_members(module)),
                    _ => None,
                });
        each.chain(modules).lean_collect()
    }
}

/// `errors`, with what keeps the injector's imports and arguments from being called unused.
pub fn failed_body(source: &Source, errors: &TokenStream, checks_entries: bool) -> TokenStream {
    let (arguments, checks) = (
        source.mention_arguments(&[]),
        checks_entries.then(|| source.check_entries(&|_| false)),
    );
    quote!({ #arguments #checks #errors })
}

impl Emitter<'_> {
    fn closure_functions(&self) -> TokenStream {
        let generics = &self.source.syntax.function.generics;
        let closures = self
            .plan
            .listed
            .iter()
            .enumerate()
            .filter(|(_, listed)| listed.provider.kind == Kind::Closure);
        let each = closures.filter_map(|(id, listed)| {
            let seen = listed
                .provider
                .params
                .iter()
                .filter(|param| param.is_argument)
                .filter_map(|param| {
                    let argument = self.source.argument(&param.name)?;
                    let (name, mut ty) =
                        (&argument.binding.as_ref()?.0, argument.typed.tokens.clone());
                    let lifetime = if ty.eat('&') {
                        ty.take(if ty.punct(0) == '\'' { 2 } else { 0 })
                    } else {
                        ty.take(0)
                    };
                    ty.eat_word("mut");
                    Some(quote!(#[allow(unused_variables)] #name: &#lifetime #ty))
                });
            Some(closure_function(
                self.inline(id)?,
                &self.closure_name(id),
                &generics.declarations(),
                &seen.lean_collect::<Vec<_>>(),
                generics.where_clause.as_ref(),
            ))
        });
        each.lean_collect()
    }

    /// A `value` that is not needed is still checked, and what it names is still in use.
    fn unbuilt_values(&self) -> TokenStream {
        let values = self.plan.probes.unbuilt.iter().filter(|&&id| {
            self.plan.listed[id].provider.kind == Kind::Value && self.inline(id).is_some()
        });
        let each = values.map(|&id| {
            let seen = self.plan.listed[id]
                .provider
                .params
                .iter()
                .filter_map(|param| {
                    let argument = self.source.argument(&param.name)?;
                    let name = &argument.binding.as_ref()?.0;
                    Some(if argument.typed.ty.peel().0.borrow.is_some() {
                        code!(&*#name)
                    } else {
                        code!(&#name)
                    })
                });
            let value = self.call(id, None, seen.lean_collect());
            quote!(let _ = #value;)
        });
        each.lean_collect()
    }
}

pub fn body(plan: &Plan, source: &Source) -> TokenStream {
    let emitter = Emitter::new(plan, source, false);
    let taken: Vec<usize> = plan
        .in_order()
        .filter_map(|node| {
            if let NodeKind::Argument(at) = plan.nodes[node].kind {
                Some(at)
            } else {
                None
            }
        })
        .lean_collect();
    let mut coerced = HashSet::default();
    for taker in plan.in_order() {
        plan.each_use(taker, &mut |used| {
            if used.leaf.dispatch == Dispatch::Dyn {
                coerced.lean_extend(
                    used.leaf
                        .via
                        .iter()
                        .filter(|&&listed| emitter.inline(listed).is_some())
                        .flat_map(|&listed| plan.listed[listed].provider.output.args.first())
                        .map(Ty::key),
                );
            }
        });
    }
    let is_coerced = |bound: &Typed| coerced.contains(&bound.ty.key());
    let (before, statements) = (emitter.before_body(), emitter.body(0));
    let mut after = Code::from(emitter.unbuilt_values());
    after.add(emitter.after_body());
    let (closures, clones, checks, arguments) = (
        emitter.closure_functions(),
        emitter.clone_functions(),
        source.check_entries(&is_coerced),
        source.mention_arguments(&taken),
    );
    let (krate, unprotected) = (source.krate, emitter.locals.unprotected());
    let block = if after.is_empty() {
        statements.into_stream()
    } else {
        code!(return { #statements }; #after).into_stream()
    };
    // A `let` cannot shadow a constant or a unit struct, but it can shadow these imports, which do.
    quote! {
        #[allow(trivial_casts, unused_imports, unused_qualifications, unused_parens, unused_mut, unused_variables, unused_assignments, unreachable_code, unreachable_patterns, non_snake_case, dead_code)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        {
            use #krate::__private::{Clone as _, Fallback as _, NoMatch as _, Both as __Both, among as __among, among_values as __among_values, type_of as __type_of, #(drop as #unprotected),*};
            #closures #clones #checks #arguments #before #block
        }
    }
}

pub fn graph_constant(
    syntax: &InjectorSyntax,
    name: &Ident,
    krate: &Tokens,
    value: &TokenStream,
) -> TokenStream {
    let (cfg, visibility, doc) = (
        syntax.attributes.cfg(),
        &syntax.visibility,
        format!(" The graph of `{}`.", syntax.function.name),
    );
    quote!(#cfg #[doc = #doc] #visibility const #name: #krate::Graph = { #value };)
}

pub fn graph(plan: &Plan, source: &Source) -> TokenStream {
    let emitter = Emitter::new(plan, source, true);
    let (header, closures, statements) = (
        header(&source.syntax.function),
        emitter.closure_functions(),
        emitter.body(0),
    );
    let code = tidy::tidy(quote!(#header { #closures #statements }));
    let (krate, picture) = (source.krate.to_token_stream(), picture::Picture::of(plan));
    let (dot, mermaid) = (picture.dot(), picture.mermaid());
    quote!(#krate::__private::graph(#dot, #mermaid, #code))
}

/// For an injector whose errors its body reports.
pub fn empty_graph(krate: &Tokens) -> TokenStream {
    quote!(#krate::__private::graph("", "", ""))
}
