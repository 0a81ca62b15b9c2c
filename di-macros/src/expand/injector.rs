//! `inject!`. The signature is emitted at once, and gathering happens inside the body, so the
//! function survives any error and can stand in an `impl` block.

use super::{CallSite, incompatible};
use crate::{
    carry::{Gathered, Gathering},
    code::{Code, code},
    diagnostics::{Diagnostic, report},
    emit::{self, Source},
    graph,
    lean::{LeanCollect, LeanExtend},
    model::{Entry, Handle, Heap, Id, Injector, Param, SetKind, Target, Ty},
    syntax::{
        Cursor, EntryList, InjectorSyntax, Inline, Parameter, Tokens, Written, mentioned_names,
    },
};
use proc_macro2::{Delimiter, Span, TokenStream};
use quote::quote;

pub fn inject(input: TokenStream, _: &CallSite) -> TokenStream {
    let mut input = Cursor::new(input, Span::call_site());
    let (krate, features) = (input.take(1), input.take(1));
    let Some(injectors) = input.eat_group(Delimiter::Brace) else {
        return TokenStream::new();
    };
    let (mut cursor, mut output) = (Cursor::inside(&injectors), TokenStream::new());
    if cursor.is_empty() {
        return report(&[
            Diagnostic::new(Span::call_site(), "this `inject!` is empty")
                .help("write `fn name(arguments…) -> Type { entries… }` in it"),
        ]);
    }
    while !cursor.is_empty() {
        let start = cursor.clone();
        match InjectorSyntax::parse(&mut cursor) {
            Ok(syntax) => output.extend(expand(&syntax, &krate, &features, &cursor.since(&start))),
            Err(error) => {
                output.extend(report(&[error]));
                skip_to_next_function(&mut cursor, &start);
            }
        }
    }
    output
}

fn skip_to_next_function(cursor: &mut Cursor, start: &Cursor) {
    cursor.skip(usize::from(
        cursor.len() == start.len() && cursor.group(0, Delimiter::Brace).is_none(),
    ));
    let was_stray_token =
        start.word(0).is_empty() && start.punct(0) != '#' && start.punct(0) != ' ';
    while !was_stray_token && !cursor.is_empty() && cursor.eat_group(Delimiter::Brace).is_none() {
        cursor.skip(1);
    }
    if cursor.len() == start.len() {
        cursor.skip(1);
    }
}

fn expand(
    syntax: &InjectorSyntax,
    krate: &Tokens,
    features: &Tokens,
    injector: &Tokens,
) -> TokenStream {
    let list = syntax.entries();
    // Its hidden names need only differ from those of an injector around it. The call site's id
    // changes whenever a provider is added anywhere before it, which would cost a type check.
    let id = Id::of(&syntax.function.name).with(&list.written.len().to_string());
    let gather = |wanted: TokenStream| {
        let path = &Code::of(krate);
        let mut gathering = Gathering::for_injector(id, &list, path);
        gathering.flags(syntax.function.cfgs());
        let state = quote!({ #krate #features #wanted #injector });
        gathering
            .finish(code!(#path::__private::finish_injector), state.into())
            .into_stream()
    };
    let is_plannable = syntax.errors.is_empty();
    let body = if is_plannable {
        gather(quote!(body))
    } else {
        failed(&[syntax.errors.clone(), list.errors.clone()].concat())
    };
    let mut output = emit::signature(syntax, &body);
    if let Some(name) = &syntax.graph {
        let value = if is_plannable {
            gather(quote!(graph))
        } else {
            emit::empty_graph(krate)
        };
        output.extend(emit::graph_constant(syntax, name, krate, &value));
    }
    output
}

/// A body that ends in an error has every type, so the signature causes no second one.
fn failed(errors: &[Diagnostic]) -> TokenStream {
    let Some((last, earlier)) = errors.split_last() else {
        return quote!(::core::unreachable!());
    };
    // In parentheses, rust-analyzer too takes the last one for an expression.
    let (earlier, last) = (report(earlier), report(std::slice::from_ref(last)));
    quote!({ #earlier; #[allow(unused_parens)] (#last) })
}

pub fn finish_injector(input: TokenStream, site: &CallSite) -> TokenStream {
    let Some((mut state, mut gathered)) = Gathered::with_state(input) else {
        return failed(&[]);
    };
    let krate = state.take(1);
    let Some(features) = state
        .eat_group(Delimiter::Parenthesis)
        .map(|group| Cursor::inside(&group))
    else {
        return failed(&[]);
    };
    let wants_graph = state.take(1).word(0) == "graph";
    let Ok(syntax) = InjectorSyntax::parse(&mut state) else {
        return failed(&[]);
    };
    let mut list = syntax.entries();
    let parameters = syntax.function.parameters.iter().enumerate();
    let parameters: Vec<(usize, &Parameter)> = parameters
        .filter(|(_, parameter)| gathered.is_on(parameter.cfg.as_ref().map(|cfg| cfg.id)))
        .lean_collect();
    let heap = match features.word(0) {
        "std" => Heap::Std,
        "alloc" => Heap::Alloc,
        _ => Heap::Core,
    };
    let injector = model(&syntax, &parameters, &mut list, &mut gathered, heap, site);
    let mut errors = std::mem::take(&mut list.errors);
    let plan = graph::plan(&injector)
        .map_err(|found| errors.lean_extend(found))
        .ok()
        .filter(|_| errors.is_empty());
    let is_traced = features.word(1) == "tracing" && !injector.is_const;
    let module = |entry: &Entry| match (&entry.handle, &entry.target) {
        (Handle::Written(number), Target::Set(set)) if set.kind == SetKind::Module => Some(*number),
        _ => None,
    };
    let modules: Vec<usize> = injector.entries.iter().filter_map(module).lean_collect();
    let source = Source {
        modules: &modules,
        file: &injector.home.file,
        krate: &krate,
        syntax: &syntax,
        parameters: &parameters,
        list: &list,
        off: &gathered.off,
        is_traced,
    };
    match (plan, wants_graph) {
        (Some(plan), false) => emit::body(&plan, &source),
        (Some(plan), true) => emit::graph(&plan, &source),
        (None, true) => emit::empty_graph(&krate),
        (None, false) => {
            let user = syntax.function.ident.span();
            errors
                .iter_mut()
                .for_each(|error| error.spot = error.spot.in_context_of(user));
            // rustc would only say again, of a reversed `bind`, that its left side is no trait.
            let is_reversed = errors
                .iter()
                .any(|error| error.headline.ends_with(graph::REVERSED));
            emit::failed_body(&source, &failed(&errors), !is_reversed)
        }
    }
}

fn model(
    syntax: &InjectorSyntax,
    parameters: &[(usize, &Parameter)],
    list: &mut EntryList,
    gathered: &mut Gathered,
    heap: Heap,
    site: &CallSite,
) -> Injector {
    let (function, home) = (&syntax.function, site.home_at(syntax.function.ident.span()));
    let mut entries = std::mem::take(&mut list.entries);
    for entry in &mut entries {
        entry.visit_mut(&mut |entry| {
            let Handle::Written(number) = entry.handle else {
                return;
            };
            match &mut list.written[number].0 {
                Written::Path(_) => match gathered
                    .payloads
                    .next()
                    .ok_or(crate::carry::Unreadable)
                    .and_then(|payload| payload.read())
                {
                    Ok(target) => entry.target = target,
                    Err(unreadable) => {
                        list.errors
                            .push(incompatible(unreadable, &entry.label(), entry.spot))
                    }
                },
                Written::Inline(inline) => {
                    inline.retain(&|cfg| gathered.is_on(cfg));
                    let mut provider =
                        inline.provider(site.id.with(&number.to_string()), entry.spot);
                    provider.home = home.clone();
                    provider
                        .params
                        .lean_extend(arguments_seen_by(inline, parameters));
                    entry.target = Target::Provider(Box::new(provider));
                }
                Written::Argument | Written::Type(_) => {}
            }
        });
    }
    entries.retain(|entry| gathered.is_on(entry.cfg));
    if let Some(error) = list.errors.first() {
        entries.push(Entry::new(
            Handle::Member(Vec::new()),
            error.spot,
            Target::Broken,
        ));
    }
    let name_spot = function.ident.span().into();
    let cleanup = |(at, (_, parameter)): (usize, &(usize, &Parameter))| {
        Some((at, InjectorSyntax::cleanup_kind(parameter)?))
    };
    Injector {
        name: function.name.clone(),
        arguments: parameters
            .iter()
            .map(|(at, parameter)| {
                syntax.argument(parameter, site.id.with(&format!("argument {at}")))
            })
            .lean_collect(),
        cleanup_argument: parameters.iter().enumerate().find_map(cleanup),
        output: function.output_ty(),
        entries,
        is_async: function.has_keyword("async"),
        is_const: function.has_keyword("const"),
        is_concurrent: syntax.is_concurrent,
        allows_unused: syntax.attributes.allows_unused(),
        heap,
        home,
        name_spot,
        output_spot: function
            .output
            .as_ref()
            .map_or(name_spot, |output| output.spot()),
    }
}

/// A `value` or a closure borrows each argument that it mentions, as one more parameter.
fn arguments_seen_by(inline: &Inline, arguments: &[(usize, &Parameter)]) -> Vec<Param> {
    let (code, own): (_, &[Parameter]) = match inline {
        Inline::Value { expression, .. } => (expression, &[]),
        Inline::Closure {
            body, parameters, ..
        } => (body, parameters),
        _ => return Vec::new(),
    };
    let patterns = own.iter().map(|parameter| &parameter.pattern);
    let (names, shadowed) = (
        mentioned_names(code.clone()),
        mentioned_names(quote!(#(#patterns),*)),
    );
    let seen = arguments.iter().filter(|(_, argument)| {
        names.contains(argument.name())
            && !shadowed.contains(argument.name())
            && InjectorSyntax::cleanup_kind(argument).is_none()
    });
    seen.filter(|(_, argument)| !argument.name().is_empty())
        .map(|(_, argument)| {
            let ty = &argument.typed.ty;
            let referent = if ty.peel().0.borrow.is_some() {
                &ty.args[1]
            } else {
                ty
            };
            Param {
                is_argument: true,
                ..Param::new(
                    argument.name(),
                    Ty::reference(referent.clone()),
                    argument.typed.spot(),
                )
            }
        })
        .lean_collect()
}
