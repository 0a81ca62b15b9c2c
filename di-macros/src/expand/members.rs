//! Providers on their way into a set that needs no gathering: a module's, or a type's.

use super::context::Context;
use crate::carry::{Carrier, Payload};
use crate::model::{AliasGenerics, Entry, Home, Reach, Set, SetKind};
use crate::parse::{Cfg, name_of};
use proc_macro2::Ident;
use syn::Visibility;

#[derive(Default)]
pub struct Members {
    entries: Vec<Entry>,
    payloads: Vec<Payload>,
    cfgs: Vec<Cfg>,
}

impl Members {
    /// `cfg` is the condition on the member, and `inner` those on its parts.
    pub fn push(&mut self, entry: Entry, payload: Payload, cfg: Option<&Cfg>, inner: &[Cfg]) {
        self.cfgs.extend_from_slice(inner);
        self.cfgs.extend(cfg.cloned());
        let cfg = cfg.map(|cfg| cfg.id);
        self.entries.push(Entry { cfg, ..entry });
        self.payloads.push(payload);
    }

    pub fn push_carried(&mut self, entry: Entry, carrier: &Carrier, cfg: Option<&Cfg>) {
        self.push(entry, carrier.payload.clone(), cfg, &carrier.cfgs);
    }

    pub fn append(&mut self, mut other: Self) {
        self.entries.append(&mut other.entries);
        self.payloads.append(&mut other.payloads);
        self.cfgs.append(&mut other.cfgs);
    }

    /// A public carrier for these members, as a set called `ident`.
    pub fn carrier(&self, cx: Context, ident: &Ident, kind: SetKind) -> Carrier {
        let set = Set {
            id: cx.id,
            name: name_of(ident),
            kind,
            reach: Reach::Everywhere,
            home: cx.home.clone(),
            entries: self.entries.clone(),
        };
        let payload = Payload::set(&set, &self.payloads);
        Carrier {
            cfgs: self.cfgs.clone(),
            may_be_local: cx.may_be_local,
            ..Carrier::new(
                cx.id,
                ident,
                Visibility::Public(Default::default()),
                payload,
            )
        }
    }

    /// The same for the providers of a type, which a set passes on by an alias with these generics.
    pub fn of_type(&self, cx: Context, ident: &Ident, alias: AliasGenerics) -> Carrier {
        let home = &Home {
            alias,
            ..cx.home.clone()
        };
        self.carrier(Context { home, ..cx }, ident, SetKind::Methods)
    }
}
