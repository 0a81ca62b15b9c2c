//! A set whose members' payloads have arrived. It becomes one carrier and one hidden module, and then
//! the entries that are written in place become functions beside the user's own items.

use super::{
    call_site::CallSite,
    pinned::{pinned_types, typed_value},
    set::State,
};
use crate::{
    carry::{Carrier, Gathered, Payload, names},
    emit::items::{SetCode, SetModule},
    errors::{Unavailable, report},
    model::{Entry, Filling, Handle, Id, Provider, Reach, Set, Target},
    parse::{Cfg, Written, reach},
};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{HashMap, HashSet};
use syn::{Visibility, parse_quote};

pub fn finish_set(input: TokenStream, site: &CallSite) -> TokenStream {
    let read = Gathered::with_state(input)
        .and_then(|(state, gathered)| Some((State::read(state)?, gathered)));
    match read {
        Some((state, gathered)) if state.is_for_code => code(&state, gathered).unwrap_or_default(),
        Some((state, gathered)) => set(&state, gathered, site),
        None => TokenStream::new(),
    }
}

fn set(state: &State, mut gathered: Gathered, site: &CallSite) -> TokenStream {
    let (State { id, syntax, .. }, mut list) = (state, state.entries());
    let (kind, home) = (state.kind(&list), site.home_at(syntax.ident.span()));
    let (mut module, mut members, mut seen, mut errors) = (
        SetModule::new(*id, kind),
        Vec::new(),
        HashSet::new(),
        Vec::new(),
    );
    let has_code = list.has_code();
    let (mut param_types, mut blocks) = (HashMap::new(), Vec::new());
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
                    param_types.extend(pinned_types(entry, &payload));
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
                    let mut provider = Provider {
                        home: home.clone(),
                        ..inline.provider(id.with_number(written.index()), entry.spot)
                    };
                    provider.is_const = provider.is_literal();
                    let is_block = provider.options.fills == Some(Filling::Block);
                    // A pin of an unknown parameter is reported by the injector.
                    if let Some(param) = param_types.get(&written).filter(|_| is_block) {
                        provider.output = Filling::Block.ty(param);
                    }
                    let payload = Payload::provider(&provider);
                    blocks.extend(is_block.then(|| payload.clone()));
                    (module.add_inline(written), payload)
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

    let is_private = matches!(syntax.visibility, Visibility::Inherited) && !state.is_module;
    let set = Set {
        id: *id,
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
    let carrier = |name, visibility, payload| {
        Carrier {
            anchor: state.anchor,
            ..Carrier::new(id.with(name), &names::plain(name), visibility, payload)
        }
        .define(None)
    };
    let in_crate = || parse_quote!(pub(crate));
    let is_public = reach(&syntax.visibility) == Reach::Everywhere;
    let own = carrier(
        names::SET_CARRIER,
        if is_public {
            syntax.visibility.clone()
        } else {
            in_crate()
        },
        Payload::set(&set, members),
    );
    let code = has_code.then(|| {
        carrier(
            names::CODE_CARRIER,
            in_crate(),
            Payload::chunk(&blocks, &gathered),
        )
    });
    let (errors, module, carried) = (
        report(&errors),
        module.finish(syntax, is_public),
        names::plain(names::CARRIED),
    );
    quote!(#errors #module pub mod #carried { #own #code })
}

/// `None` if the set could not be gathered.
fn code(state: &State, mut gathered: Gathered) -> Option<TokenStream> {
    let (mut list, mut code, mut blocks) =
        (state.entries(), SetCode::new(state.id), HashMap::new());
    while let Some(payload) = gathered.next_payload() {
        let Target::Provider(block) = payload.read()? else {
            return None;
        };
        blocks.insert(block.id, block);
    }
    for written in list.written.ids() {
        let (id, (tokens, cfg)) = (
            state.id.with_number(written.index()),
            &mut list.written[written],
        );
        match tokens {
            _ if !gathered.holds(Cfg::id_of(cfg)) => {}
            Written::Inline(inline) => {
                inline.configure(&|cfg| gathered.holds(cfg));
                let typed = blocks
                    .get(&id)
                    .zip(inline.expression())
                    .and_then(|(block, expression)| typed_value(block, expression));
                code.add_inline(written, id, typed.as_ref().unwrap_or(inline));
            }
            Written::Type(typed) => code.mention_type(typed),
            _ => {}
        }
    }
    Some(code.finish())
}
