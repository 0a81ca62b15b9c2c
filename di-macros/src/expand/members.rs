//! Providers on their way into a set that needs no gathering: a module's, or a type's.

use super::context::Context;
use crate::{
    carry::{Carrier, Payload},
    model::{Entry, Home, Reach, Set, SetKind},
    parse::{Cfg, name_of},
};
use proc_macro2::Ident;
use syn::Visibility;

#[derive(Clone, Default)]
pub struct Members {
    entries: Vec<Entry>,
    payloads: Vec<Payload>,
    cfgs: Vec<Cfg>,
}

impl Members {
    /// `cfg` is the condition on the member, and `inner` those on its parts.
    pub fn push(&mut self, entry: Entry, payload: Payload, cfg: Option<&Cfg>, inner: &[Cfg]) {
        self.cfgs.extend(inner.iter().chain(cfg).cloned());
        self.entries.push(Entry {
            cfg: cfg.map(|cfg| cfg.id),
            ..entry
        });
        self.payloads.push(payload);
    }

    pub fn push_carried(&mut self, entry: Entry, carrier: &Carrier, cfg: Option<&Cfg>) {
        self.push(entry, carrier.payload.clone(), cfg, &carrier.cfgs);
    }

    pub fn append(&mut self, other: Self) {
        self.entries.extend(other.entries);
        self.payloads.extend(other.payloads);
        self.cfgs.extend(other.cfgs);
    }

    /// A public carrier for these members, as a set called `ident`.
    pub fn into_carrier(self, cx: Context, ident: &Ident, kind: SetKind, home: Home) -> Carrier {
        let set = Set {
            id: cx.id,
            name: name_of(ident),
            kind,
            reach: Reach::Everywhere,
            home,
            entries: self.entries,
        };
        let carrier = Carrier::new(
            cx.id,
            ident,
            Visibility::Public(Default::default()),
            Payload::set(&set, self.payloads),
        );
        Carrier {
            cfgs: self.cfgs,
            may_be_local: cx.may_be_local,
            ..carrier
        }
    }
}
