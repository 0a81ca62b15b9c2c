//! `provider_set!`: gathers once, where the set is defined, and becomes one carrier.

use super::{CallSite, incompatible};
use crate::{
    carry::{Carrier, Gathered, Gathering, Payload, names},
    diagnostics::report,
    emit::SetModule,
    model::{Handle, Id, Reach, Set, SetKind, Target},
    syntax::{Cursor, EntryList, SetSyntax, Written},
};
use proc_macro2::{Delimiter, Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use std::collections::HashSet;

pub fn provider_set(input: TokenStream, site: &CallSite) -> TokenStream {
    let mut input = Cursor::new(input, Span::call_site());
    let krate = input.take(1);
    let Some(sets) = input.eat_group(Delimiter::Brace) else {
        return TokenStream::new();
    };
    let (mut cursor, mut output) = (Cursor::inside(&sets), TokenStream::new());
    loop {
        let start = cursor.clone();
        let syntax = match SetSyntax::parse(&mut cursor) {
            Ok(syntax) => syntax,
            Err(error) => return output.into_iter().chain(report(&[error])).collect(),
        };
        let id = site.id.with(&syntax.name).with(&cursor.len().to_string());
        let calls = gather(
            &syntax,
            id,
            &quote!(#krate::__private::finish_set),
            &quote!(listed),
            &cursor.since(&start),
        );
        output.extend(match syntax.attributes.cfg() {
            None => calls,
            Some(cfg) => {
                let unwrap = names::hidden("unwrap", id);
                quote!(#cfg macro_rules! #unwrap { ($($calls:tt)*) => { $($calls)* } } #cfg #unwrap! { #calls })
            }
        });
        if cursor.is_empty() {
            return output;
        }
    }
}

/// Gathers the set of a `#[provider] mod`, inside it. The last step is the attribute, by `attribute_path`.
pub fn gather_in_module(set: TokenStream, attribute_path: &TokenStream, id: Id) -> TokenStream {
    let Ok(syntax) = SetSyntax::parse(&mut Cursor::new(set.clone(), Span::call_site())) else {
        return TokenStream::new();
    };
    let finish = names::hidden("finish", id);
    let calls = gather(&syntax, id, &quote!(#finish), &quote!(module), &set);
    quote! {
        macro_rules! #finish { ($($input:tt)*) => { #[#attribute_path(@ $($input)*)] const _: () = (); } }
        #calls
    }
}

/// The name under which a module's set is defined inside it.
pub fn module_carrier(id: Id) -> Ident {
    names::hidden("members", id)
}

fn entries(syntax: &SetSyntax, is_module: bool) -> EntryList {
    let mut list = EntryList {
        set_name: (!is_module).then(|| syntax.name.clone()),
        ..EntryList::default()
    };
    list.parse(Cursor::inside(&syntax.body), &[]);
    list
}

fn gather(
    syntax: &SetSyntax,
    id: Id,
    last: &TokenStream,
    kind: &TokenStream,
    set: &impl ToTokens,
) -> TokenStream {
    let list = entries(syntax, kind.to_string() == "module");
    let number = Literal::u64_unsuffixed(id.0);
    let calls = Gathering::of(id, &list, true).finish(last, &quote!({ #number #kind #set }));
    report(&list.errors).into_iter().chain(calls).collect()
}

pub fn finish_set(input: TokenStream, site: &CallSite) -> TokenStream {
    let mut input = Cursor::new(input, Span::call_site());
    let parts = input
        .eat_group(Delimiter::Brace)
        .zip(input.tree(0))
        .and_then(|(state, gathered)| {
            let mut state = Cursor::inside(&state);
            let id = Id(state.take(1).text().parse().ok()?);
            let is_module = state.take(1).word(0) == "module";
            Some((
                id,
                is_module,
                SetSyntax::parse(&mut state).ok()?,
                Gathered::new(gathered.clone()),
            ))
        });
    let Some((id, is_module, syntax, mut gathered)) = parts else {
        return TokenStream::new();
    };
    let (mut list, home) = (
        entries(&syntax, is_module),
        site.home_at(syntax.ident.span()),
    );
    let names_a_module = |written: &Written| matches!(written, Written::Path(path) if (0..path.parent.len()).any(|at| path.parent.word(at) == syntax.name && (at == 0 || path.parent.word(0) == "self")));
    let kind = match is_module {
        true => SetKind::Module,
        false
            if list
                .written
                .iter()
                .any(|(written, _)| names_a_module(written)) =>
        {
            SetKind::BesideModule
        }
        false => SetKind::Listed,
    };
    let mut module = SetModule::new(id, kind, &syntax.ident);
    let (mut members, mut seen, mut errors) = (Vec::new(), HashSet::new(), Vec::new());
    for entry in &mut list.entries {
        let is_on = gathered.is_on(entry.cfg);
        entry.visit_mut(&mut |entry| {
            let Handle::Written(number) = entry.handle else {
                return;
            };
            let (route, payload) = match &mut list.written[number].0 {
                Written::Path(path) => {
                    let Some(payload) = gathered.payloads.next().filter(|_| is_on) else {
                        return;
                    };
                    match payload.read_outermost() {
                        Ok(target) => (
                            module.add_path(path, &target),
                            payload.without_repeats(&mut seen),
                        ),
                        Err(unreadable) => {
                            errors.push(incompatible(unreadable, &entry.label(), entry.spot));
                            (Vec::new(), Payload::broken())
                        }
                    }
                }
                Written::Inline(inline) if is_on => {
                    inline.retain(&|cfg| gathered.is_on(cfg));
                    let mut provider = inline.provider(id.with(&number.to_string()), entry.spot);
                    provider.home = home.clone();
                    provider.is_const = false;
                    (module.add_inline(inline), Payload::provider(&provider))
                }
                _ => return,
            };
            entry.handle = Handle::Member(route);
            members.push(payload);
        });
    }
    list.entries.retain(|entry| gathered.is_on(entry.cfg));
    if let Some(error) = list.errors.first() {
        list.entries.push(crate::model::Entry::new(
            Handle::Member(Vec::new()),
            error.spot,
            Target::Broken,
        ));
        members.push(Payload::broken());
    }
    for (written, cfg) in &list.written {
        if let Written::Type(typed) = written
            && gathered.is_on(cfg.as_ref().map(|cfg| cfg.id))
        {
            module.mention_type(typed);
        }
    }
    let reach = syntax.visibility.reach;
    let is_private = syntax.visibility.tokens.is_empty() && !is_module;
    let set = Set {
        id,
        name: syntax.name.clone(),
        kind,
        reach: if is_private {
            Reach::Module
        } else {
            Reach::Everywhere
        },
        home,
        entries: list.entries,
    };
    let (name, visibility) = match (is_module, reach) {
        (false, _) => (
            names::carrier(&syntax.ident, &syntax.name),
            syntax.visibility.to_token_stream(),
        ),
        (true, Reach::Everywhere) => (module_carrier(id), quote!(pub)),
        (true, _) => (module_carrier(id), quote!(pub(crate))),
    };
    let carrier = Carrier {
        id,
        name,
        visibility,
        is_exported: reach == Reach::Everywhere,
        cfgs: Vec::new(),
        payload: Payload::set(&set, members),
    };
    [
        report(&errors),
        module.finish(&syntax),
        carrier.define(None),
    ]
    .into_iter()
    .collect()
}
