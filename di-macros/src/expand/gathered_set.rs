//! A set whose members' payloads have arrived. It becomes one carrier and one hidden module, and then
//! the entries that are written in place become functions beside the user's own items.

use super::call_site::CallSite;
use super::pinned::{note_pinned_types, typed_value};
use super::set::State;
use crate::carry::{Carrier, Gathered, Payload, names};
use crate::emit::items::{SetCode, SetModule};
use crate::errors::{Diagnostic, Unavailable};
use crate::model::{
    Entry, Filling, Fingerprint, Handle, Home, Id, Reach, Set, Target, Ty, WrittenId,
};
use crate::parse::{Cfg, EntryPath, Inline, Written, reach};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;
use syn::{Visibility, parse_quote};

pub fn finish_set(input: TokenStream, site: &CallSite) -> TokenStream {
    match Gathered::with_state(input).map(|(state, gathered)| (State::read(state), gathered)) {
        Some((Some(state), gathered)) if state.is_for_code => {
            code(&state, gathered).unwrap_or_default()
        }
        Some((Some(state), gathered)) => set(&state, gathered, site),
        _ => TokenStream::new(),
    }
}

/// Gives each entry of a set its payload, and its route through the set's module.
struct Filler {
    id: Fingerprint,
    home: Home,
    gathered: Gathered,
    module: SetModule,
    members: Vec<Payload>,
    /// The payloads of pins' blocks.
    blocks: Vec<Payload>,
    /// The type of the parameter that each pin's source is for.
    pinned_types: Vec<(WrittenId, Ty)>,
    seen: HashSet<Fingerprint>,
    errors: Vec<Diagnostic>,
}

impl Filler {
    fn add_path(&mut self, entry: &mut Entry, path: &EntryPath, payload: Payload) {
        note_pinned_types(entry, &payload, &mut self.pinned_types);
        if let Some(member) = payload.read_as_member() {
            entry.handle = Handle::Member(self.module.add_path(path, &member));
            self.members.push(payload.without_repeats(&mut self.seen));
        } else {
            entry.handle = Handle::Member(Vec::new());
            self.members.push(Payload::broken());
            let mistake = Unavailable::OtherRelease(entry.label());
            self.errors.push(mistake.at(entry.spot));
        }
    }

    fn add_inline(&mut self, entry: &mut Entry, written: WrittenId, inline: &mut Inline) {
        inline.configure(&|cfg| self.gathered.holds(cfg));
        let mut provider = inline.provider(self.id.with_number(written.index()), entry.spot);
        provider.home = self.home.clone();
        provider.is_const = provider.is_literal();
        if provider.options.fills == Some(Filling::Block) {
            // A pin of an unknown parameter is reported by the injector.
            if let Some((_, param)) = self.pinned_types.iter().find(|(id, _)| *id == written) {
                provider.output = Filling::Block.ty(param);
            }
            self.blocks.push(Payload::provider(&provider));
        }
        entry.handle = Handle::Member(self.module.add_inline(written));
        self.members.push(Payload::provider(&provider));
    }
}

fn set(state: &State, gathered: Gathered, site: &CallSite) -> TokenStream {
    let (id, syntax, mut list) = (state.id, &state.syntax, state.entries());
    let kind = state.kind(&list);
    let mut filler = Filler {
        id,
        home: site.home_at(syntax.ident.span()),
        gathered,
        module: SetModule::new(id, kind),
        members: Vec::new(),
        blocks: Vec::new(),
        pinned_types: Vec::new(),
        seen: HashSet::new(),
        errors: Vec::new(),
    };
    for entry in &mut list.entries {
        let is_kept = filler.gathered.holds(entry.cfg);
        entry.visit_mut(&mut |entry| {
            let Some(id) = entry.written() else { return };
            match &mut list.written[id].0 {
                Written::Path(path) => {
                    if let Some(payload) = filler.gathered.next_payload()
                        && is_kept
                    {
                        filler.add_path(entry, path, payload);
                    }
                }
                Written::Inline(inline) if is_kept => filler.add_inline(entry, id, inline),
                _ => {}
            }
        });
    }
    let has_code = list.has_code();
    let mut entries = list.entries;
    entries.retain(|entry| filler.gathered.holds(entry.cfg));
    if let Some(error) = list.errors.first() {
        entries.push(Entry::broken(error.spot));
        filler.members.push(Payload::broken());
    }
    let set = Set {
        id,
        name: syntax.name.clone(),
        kind,
        reach: match syntax.visibility {
            Visibility::Inherited if !state.is_module => Reach::Module,
            _ => Reach::Everywhere,
        },
        home: filler.home,
        entries,
    };
    let define = |name, is_public, payload| {
        let visibility = if is_public {
            syntax.visibility.clone()
        } else {
            parse_quote!(pub(crate))
        };
        let mut carrier = Carrier::new(id.with(name), &names::plain(name), visibility, payload);
        carrier.anchor = state.anchor;
        carrier.define(None)
    };
    let is_public = reach(&syntax.visibility) == Reach::Everywhere;
    let payload = Payload::set(&set, &filler.members);
    let mut carriers = define(names::SET_CARRIER, is_public, payload);
    if has_code {
        let payload = Payload::chunk(&filler.blocks, &filler.gathered);
        carriers.extend(define(names::CODE_CARRIER, false, payload));
    }
    let (errors, carried) = (&filler.errors, names::plain(names::CARRIED));
    let module = filler.module.finish(syntax, is_public);
    quote!(#(#errors)* #module pub mod #carried { #carriers })
}

/// `None` if the set could not be gathered.
fn code(state: &State, mut gathered: Gathered) -> Option<TokenStream> {
    let mut blocks = Vec::new();
    while let Some(payload) = gathered.next_payload() {
        let Target::Provider(block) = payload.read()? else {
            return None;
        };
        blocks.push(*block);
    }
    let (mut list, mut code) = (state.entries(), SetCode::new(state.id));
    for written in list.written.ids() {
        let id = state.id.with_number(written.index());
        match &mut list.written[written] {
            (_, cfg) if !gathered.holds(Cfg::id_of(cfg)) => {}
            (Written::Inline(inline), _) => {
                inline.configure(&|cfg| gathered.holds(cfg));
                let block = blocks.iter().find(|block| block.id == id);
                let typed = block.and_then(|block| typed_value(block, inline.expression()?));
                code.add_inline(written, id, typed.as_ref().unwrap_or(inline));
            }
            (Written::Type(typed), _) => code.mention_type(typed),
            _ => {}
        }
    }
    Some(code.finish())
}
