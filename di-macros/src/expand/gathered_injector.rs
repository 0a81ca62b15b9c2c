//! An injector whose entries' payloads have arrived. It becomes its function's body, or its `Graph`.

use super::{
    call_site::CallSite,
    injector::State,
    stages::{Planned, plan_injector},
};
use crate::{
    carry::Gathered,
    emit::{self, Source},
    errors::{Diagnostic, Matching, Mistake, Unavailable, report_as_value},
    model::{Entry, Handle, Home, Id, Injector, Param, Role, SetKind, Target, Ty, WrittenId},
    parse::{Cfg, EntryList, Inline, Parameter, Written, mentioned_names},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// An injector as a model, and the tokens that the model refers to.
pub struct Assembled {
    state: State,
    pub injector: Injector,
    /// Without its entries, which the model has.
    list: EntryList,
    /// The positions of the arguments that `#[cfg]` keeps.
    arguments: Vec<usize>,
    kept: Vec<WrittenId>,
}

pub fn finish_injector(input: TokenStream, site: &CallSite) -> TokenStream {
    let Some(Assembled {
        state,
        injector,
        list,
        arguments,
        kept,
    }) = &assemble(input, site)
    else {
        return report_as_value(&[]);
    };
    let module = |entry: &Entry| match (&entry.handle, &entry.target) {
        (Handle::Written(written), Target::Set(set)) if set.kind == SetKind::Module => {
            Some(*written)
        }
        _ => None,
    };
    let source = &Source {
        krate: &state.krate,
        syntax: &state.syntax,
        arguments,
        list,
        kept,
        modules: &injector
            .entries
            .iter()
            .filter_map(module)
            .collect::<Vec<_>>(),
        file: &injector.home.file,
        is_traced: state.has_tracing && !injector.is_const && !state.is_for_graph,
    };
    match (
        plan_injector(injector),
        list.errors.is_empty(),
        state.is_for_graph,
    ) {
        (
            Ok(Planned {
                plan,
                probes,
                doubts,
            }),
            true,
            false,
        ) => emit::body(&plan, &probes, &doubts, source),
        (Ok(Planned { plan, probes, .. }), true, true) => emit::graph(&plan, &probes, source),
        (.., true) => emit::empty_graph(source.krate),
        (outcome, ..) => failed(
            source,
            list.errors
                .iter()
                .cloned()
                .chain(outcome.err().into_iter().flatten())
                .collect(),
        ),
    }
}

fn failed(source: &Source, mut errors: Vec<Diagnostic>) -> TokenStream {
    for error in &mut errors {
        error.spot = error
            .spot
            .in_context_of(source.syntax.function.ident().span());
    }
    // rustc would only say again, of a reversed `bind`, that its left side is no trait.
    let is_reversed = |error: &Diagnostic| match &error.mistake {
        Mistake::Matching(mistake) => matches!(**mistake, Matching::ReversedBinding { .. }),
        _ => false,
    };
    emit::failed_body(
        source,
        report_as_value(&errors),
        !errors.iter().any(is_reversed),
    )
}

pub fn assemble(input: TokenStream, site: &CallSite) -> Option<Assembled> {
    let (state, mut gathered) = Gathered::with_state(input)?;
    let state = State::read(state)?;
    let (syntax, function) = (&state.syntax, &state.syntax.function);
    let (mut list, home) = (syntax.entries(), site.home_at(function.ident().span()));
    let is_kept = |cfg: &Option<Cfg>| gathered.holds(Cfg::id_of(cfg));
    let (arguments, parameters): (Vec<usize>, Vec<&Parameter>) = function
        .parameters
        .iter()
        .enumerate()
        .filter(|(_, parameter)| is_kept(&parameter.cfg))
        .unzip();
    let kept = list
        .written
        .ids()
        .filter(|&id| is_kept(&list.written[id].1))
        .collect();
    let injector = Injector {
        name: function.name.clone(),
        arguments: arguments
            .iter()
            .map(|&at| {
                syntax.argument(
                    &function.parameters[at],
                    site.id.with("argument").with_number(at),
                )
            })
            .collect(),
        cleanup_argument: parameters
            .iter()
            .enumerate()
            .find_map(|(at, parameter)| Some((at, parameter.cleanup_kind()?))),
        output: function.output.clone(),
        entries: take_entries(&mut list, &mut gathered, &parameters, &home, site),
        is_async: function.is_async(),
        is_const: function.is_const(),
        is_concurrent: syntax.is_concurrent,
        allows_unused: syntax.attributes.allows_unused(),
        heap: state.heap,
        home,
        name_spot: function.ident().span().into(),
        output_spot: function.output_spot,
    };
    Some(Assembled {
        state,
        injector,
        list,
        arguments,
        kept,
    })
}

/// The entries that `#[cfg]` keeps, with their targets.
fn take_entries(
    list: &mut EntryList,
    gathered: &mut Gathered,
    arguments: &[&Parameter],
    home: &Home,
    site: &CallSite,
) -> Vec<Entry> {
    let mut entries = std::mem::take(&mut list.entries);
    let mut fill = |entry: &mut Entry| {
        let Handle::Written(written) = entry.handle else {
            return;
        };
        match &mut list.written[written].0 {
            Written::Path(_) => match gathered.next_payload().and_then(|payload| payload.read()) {
                Some(target) => entry.target = target,
                None => list.errors.push(
                    Unavailable::OtherRelease {
                        label: entry.label(),
                    }
                    .at(entry.spot),
                ),
            },
            Written::Inline(inline) => {
                inline.configure(&|cfg| gathered.holds(cfg));
                let mut provider =
                    inline.provider(site.id.with_number(written.index()), entry.spot);
                provider.home = home.clone();
                provider.params.extend(arguments_seen_by(inline, arguments));
                entry.target = Target::Provider(Box::new(provider));
            }
            Written::Argument | Written::Type(_) => {}
        }
    };
    entries
        .iter_mut()
        .for_each(|entry| entry.visit_mut(&mut fill));
    entries.retain(|entry| gathered.holds(entry.cfg));
    entries.extend(list.errors.first().map(|error| Entry::broken(error.spot)));
    entries
}

/// A `value` or a closure borrows each argument that it mentions, as one more parameter.
fn arguments_seen_by(inline: &Inline, arguments: &[&Parameter]) -> Vec<Param> {
    let (code, own): (_, &[Parameter]) = match inline {
        Inline::Value { expression, .. } | Inline::Pinned { expression, .. } => {
            (expression.clone(), &[])
        }
        Inline::Closure(closure) => (closure.body.to_token_stream(), &closure.parameters),
        _ => return Vec::new(),
    };
    let patterns = own.iter().map(|parameter| &parameter.pattern);
    let (names, shadowed) = (
        mentioned_names(code),
        mentioned_names(quote!(#(#patterns),*)),
    );
    let seen = arguments.iter().filter(|argument| {
        names.contains(&argument.name)
            && !shadowed.contains(&argument.name)
            && argument.cleanup_kind().is_none()
    });
    let borrow = |&Parameter { name, typed, .. }: &&Parameter| {
        let referent = typed
            .ty
            .args
            .last()
            .filter(|_| typed.ty.form().borrow.is_some())
            .unwrap_or(&typed.ty);
        Param {
            role: Role::Mentioned,
            ..Param::new(name, Ty::reference(referent.clone()), typed.spot)
        }
    };
    seen.map(borrow).collect()
}
