//! An injector whose entries' payloads have arrived. It becomes its function's body, or its `Graph`.

use super::call_site::CallSite;
use super::injector::State;
use super::stages::plan_injector;
use crate::carry::Gathered;
use crate::emit::{self, Source};
use crate::errors::{Diagnostic, Matching, Mistake, Unavailable, report_as_value};
use crate::model::{
    Entry, Home, Id, Injector, Param, Provider, Role, SetKind, Target, Ty, WrittenId,
};
use crate::parse::{Cfg, EntryList, Inline, Parameter, Written, mentioned_names};
use proc_macro2::TokenStream;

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
    let Some(assembled) = assemble(input, site) else {
        return report_as_value(&[]);
    };
    let (state, injector) = (&assembled.state, &assembled.injector);
    let mut modules = Vec::new();
    for entry in &injector.entries {
        if matches!(&entry.target, Target::Set(set) if set.kind == SetKind::Module) {
            modules.extend(entry.written());
        }
    }
    let source = &Source {
        krate: &state.krate,
        syntax: &state.syntax,
        arguments: &assembled.arguments,
        list: &assembled.list,
        kept: &assembled.kept,
        modules: &modules,
        file: &injector.home.file,
        is_traced: state.has_tracing && !injector.is_const && !state.is_for_graph,
    };
    let errors = &assembled.list.errors[..];
    match (plan_injector(injector), errors, state.is_for_graph) {
        (Ok(planned), [], false) => {
            emit::body(&planned.plan, &planned.probes, &planned.doubts, source)
        }
        (Ok(planned), [], true) => emit::graph(&planned.plan, &planned.probes, source),
        (.., true) => emit::empty_graph(source.krate),
        (outcome, ..) => failed(
            source,
            [errors, &outcome.err().unwrap_or_default()].concat(),
        ),
    }
}

fn failed(source: &Source, mut errors: Vec<Diagnostic>) -> TokenStream {
    let (user, mut checks_entries) = (source.syntax.function.ident().span(), true);
    for error in &mut errors {
        error.spot = error.spot.in_context_of(user);
        // rustc would only say again, of a reversed `bind`, that its left side is no trait.
        if let Mistake::Matching(Matching::ReversedBinding { .. }) = *error.mistake {
            checks_entries = false;
        }
    }
    emit::failed_body(source, report_as_value(&errors), checks_entries)
}

pub fn assemble(input: TokenStream, site: &CallSite) -> Option<Assembled> {
    let (state, mut gathered) = Gathered::with_state(input)?;
    let state = State::read(state)?;
    let (syntax, function) = (&state.syntax, &state.syntax.function);
    let (mut list, name_span) = (syntax.entries(), function.ident().span());
    let mut injector = Injector {
        name: function.name.clone(),
        arguments: Vec::new(),
        cleanup_argument: None,
        output: function.output.clone(),
        entries: Vec::new(),
        is_async: function.is_async(),
        is_const: function.is_const(),
        is_concurrent: syntax.is_concurrent,
        allows_unused: syntax.attributes.allows_unused(),
        heap: state.heap,
        home: site.home_at(name_span),
        name_spot: name_span.into(),
        output_spot: function.output_spot,
    };
    let (mut arguments, mut parameters) = (Vec::new(), Vec::new());
    for (at, parameter) in function.parameters.iter().enumerate() {
        if !gathered.holds(Cfg::id_of(&parameter.cfg)) {
            continue;
        }
        if let Some(kind) = parameter.cleanup_kind() {
            injector
                .cleanup_argument
                .get_or_insert((arguments.len(), kind));
        }
        let id = site.id.with("argument").with_number(at);
        injector.arguments.push(syntax.argument(parameter, id));
        arguments.push(at);
        parameters.push(parameter);
    }
    injector.entries = take_entries(&mut list, &mut gathered, &parameters, &injector.home, site);
    let mut kept = Vec::new();
    for id in list.written.ids() {
        if gathered.holds(Cfg::id_of(&list.written[id].1)) {
            kept.push(id);
        }
    }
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
        let Some(written) = entry.written() else {
            return;
        };
        match &mut list.written[written].0 {
            Written::Path(_) => match gathered.next_payload().and_then(|payload| payload.read()) {
                Some(target) => entry.target = target,
                None => list
                    .errors
                    .push(Unavailable::OtherRelease(entry.label()).at(entry.spot)),
            },
            Written::Inline(inline) => {
                inline.configure(&|cfg| gathered.holds(cfg));
                let mut provider =
                    inline.provider(site.id.with_number(written.index()), entry.spot);
                provider.home = home.clone();
                borrow_arguments(&mut provider, inline, arguments);
                entry.target = Target::Provider(Box::new(provider));
            }
            Written::Argument | Written::Type(_) => {}
        }
    };
    for entry in &mut entries {
        entry.visit_mut(&mut fill);
    }
    entries.retain(|entry| gathered.holds(entry.cfg));
    entries.extend(list.errors.first().map(|error| Entry::broken(error.spot)));
    entries
}

/// A `value` or a closure borrows each argument that it mentions, as one more parameter.
fn borrow_arguments(provider: &mut Provider, inline: &Inline, arguments: &[&Parameter]) {
    let own = match inline {
        Inline::Value { .. } | Inline::Pinned(..) => &[][..],
        Inline::Closure(closure) => &closure.parameters,
        _ => return,
    };
    let names = mentioned_names(&inline.code());
    for argument in arguments {
        let Parameter { name, typed, .. } = argument;
        let shadows = |own: &Parameter| mentioned_names(&own.pattern).contains(name);
        if names.contains(name) && !own.iter().any(shadows) && argument.cleanup_kind().is_none() {
            let referent = match &typed.ty.args[..] {
                [_, referent] if !typed.ty.form().is_owned() => referent,
                _ => &typed.ty,
            };
            provider.params.push(Param {
                role: Role::Mentioned,
                ..Param::new(name, Ty::reference(referent.clone()), typed.spot)
            });
        }
    }
}
