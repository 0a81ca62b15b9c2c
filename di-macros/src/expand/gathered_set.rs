//! A set whose members' payloads have arrived. It becomes one carrier and one hidden module.

use super::{
    call_site::CallSite,
    pinned::{pinned_types, typed_value},
    set::State,
};
use crate::{
    carry::{Carrier, Gathered, Payload, names},
    emit::items::SetModule,
    errors::{Unavailable, report},
    model::{Entry, Handle, Id, Provider, Reach, Set, SetKind},
    parse::{Cfg, EntryList, EntryPath, Inline, Written, reach},
};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{HashMap, HashSet};
use syn::{Visibility, parse_quote};

fn kind_of(state: &State, list: &EntryList) -> SetKind {
    let is_in_namesake = |path: &EntryPath| {
        path.parent
            .segments
            .iter()
            .find(|(segment, _)| segment != "self")
            .is_some_and(|(first, _)| *first == state.syntax.ident)
    };
    let mut written = list.written.values().iter();
    match state.is_module {
        true => SetKind::Module,
        false
            if written.any(
                |(written, _)| matches!(written, Written::Path(path) if is_in_namesake(path)),
            ) =>
        {
            SetKind::BesideModule
        }
        false => SetKind::Listed,
    }
}

pub fn finish_set(input: TokenStream, site: &CallSite) -> TokenStream {
    let Some((state, mut gathered)) = Gathered::with_state(input)
        .and_then(|(state, gathered)| Some((State::read(state)?, gathered)))
    else {
        return TokenStream::new();
    };
    let (State { id, syntax, .. }, mut list) = (&state, state.entries());
    let (kind, home) = (kind_of(&state, &list), site.home_at(syntax.ident.span()));
    let mut module = SetModule::new(*id, kind, &syntax.ident);
    let (mut members, mut seen, mut errors) = (Vec::new(), HashSet::new(), Vec::new());
    let mut types = HashMap::new();
    for entry in &mut list.entries {
        let is_kept = gathered.holds(entry.cfg);
        entry.visit_mut(&mut |entry| {
            let Handle::Written(written) = entry.handle else {
                return;
            };
            let (route, payload) = match &mut list.written[written].0 {
                Written::Path(path) => {
                    let Some(payload) = gathered.next_payload().filter(|_| is_kept) else {
                        return;
                    };
                    types.extend(pinned_types(entry, &payload));
                    if let Some(member) = payload.read_as_member() {
                        (
                            module.add_path(path, &member),
                            payload.without_repeats(&mut seen),
                        )
                    } else {
                        errors.push(
                            Unavailable::OtherRelease {
                                label: entry.label(),
                            }
                            .at(entry.spot),
                        );
                        (Vec::new(), Payload::broken())
                    }
                }
                Written::Inline(inline) if is_kept => {
                    inline.configure(&|cfg| gathered.holds(cfg));
                    if let Inline::Pinned {
                        filling,
                        expression,
                    } = &**inline
                    {
                        // A pin of an unknown parameter is reported by the injector.
                        let Some(value) = types.get(&written).and_then(|param| {
                            typed_value(*filling, expression, param, entry.spot.first)
                        }) else {
                            entry.handle = Handle::Member(Vec::new());
                            return members.push(Payload::provider(
                                &inline.provider(id.with_number(written.index()), entry.spot),
                            ));
                        };
                        **inline = value;
                    }
                    let provider = inline.provider(id.with_number(written.index()), entry.spot);
                    (
                        module.add_inline(inline, &provider),
                        Payload::provider(&Provider {
                            home: home.clone(),
                            is_const: false,
                            ..provider
                        }),
                    )
                }
                _ => return,
            };
            entry.handle = Handle::Member(route);
            members.push(payload);
        });
    }
    list.entries.retain(|entry| gathered.holds(entry.cfg));
    if let Some(error) = list.errors.first() {
        list.entries.push(Entry::broken(error.spot));
        members.push(Payload::broken());
    }
    for (written, cfg) in list.written.values() {
        if let Written::Type(typed) = written
            && gathered.holds(Cfg::id_of(cfg))
        {
            module.mention_type(typed);
        }
    }
    let is_private = matches!(syntax.visibility, Visibility::Inherited) && !state.is_module;
    let reach = if is_private {
        Reach::Module
    } else {
        Reach::Everywhere
    };
    let set = Set {
        id: *id,
        name: syntax.name.clone(),
        kind,
        reach,
        home,
        entries: list.entries,
    };
    let (errors, module, carrier) = (
        report(&errors),
        module.finish(syntax),
        carrier(&state, Payload::set(&set, members)).define(None),
    );
    quote!(#errors #module #carrier)
}

fn carrier(
    State {
        id,
        is_module,
        anchor,
        syntax,
    }: &State,
    payload: Payload,
) -> Carrier {
    let carrier = Carrier {
        anchor: *anchor,
        ..Carrier::new(*id, &syntax.ident, syntax.visibility.clone(), payload)
    };
    match (is_module, reach(&syntax.visibility)) {
        (false, _) => carrier,
        (true, Reach::Everywhere) => Carrier {
            name: names::module_carrier(*id),
            ..carrier
        },
        // It stands inside the module, where the module's own visibility would mean less.
        (true, _) => Carrier {
            name: names::module_carrier(*id),
            visibility: parse_quote!(pub(crate)),
            ..carrier
        },
    }
}
