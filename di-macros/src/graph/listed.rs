//! A provider, as one injector lists it.

use super::site::Site;
use crate::errors::{Giver, Slot, Taker};
use crate::model::{Fingerprint, Kind, ListedId, Provider, Spot, Ty, WrittenId};

#[derive(Clone)]
pub struct Listed {
    pub provider: Provider,
    /// Its name in errors, spans and pictures: `db::open`.
    pub label: String,
    /// The innermost set that it came through.
    pub set: Option<String>,
    pub callee: Callee,
    /// Where the hidden items beside it should be in reach.
    pub neighbours: Option<Neighbours>,
    pub site: Site,
    /// The entry that names it, if that is in this crate.
    pub entry: Spot,
    /// The injector's entry that it came through.
    pub root: Spot,
    pub is_foreign: bool,
    /// The injector can see the provider itself, and so the types in its signature.
    pub is_in_sight: bool,
    pub roles: Roles,
    pub pins: Vec<Pin>,
    /// It is a second call of this one, with other pins.
    pub repeats: Option<ListedId>,
}

/// What it was listed for. One that is named only in pins has none.
#[derive(Clone, Copy, Default)]
pub struct Roles {
    pub is_offered: bool,
    pub is_collected: bool,
    pub is_invoked: bool,
}

/// The path by which an expansion calls a provider.
#[derive(Clone, Default)]
pub struct Callee {
    /// The injector's entry that the path starts from. An argument has none.
    pub written: Option<WrittenId>,
    /// That entry is a set whose members are under a hidden name beside it.
    pub beside: Option<Fingerprint>,
    pub route: Vec<String>,
    /// The path ends in a type alias, which cannot stand for a tuple struct's constructor.
    pub is_alias: bool,
}

#[derive(Clone)]
pub enum Neighbours {
    /// In the module that the injector's entry names it in.
    Beside,
    /// By this route below that entry.
    Below(Vec<String>),
}

#[derive(Clone)]
pub struct Pin {
    pub param: String,
    pub source: Pinned,
    /// It is on a pin's source, and not on an entry.
    pub is_nested: bool,
    pub spot: Spot,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Pinned {
    /// A provider or an argument.
    Provider(ListedId),
    /// A field, at any depth, of the value of this type, which is this argument if one is given.
    Field {
        owner: Ty,
        argument: Option<ListedId>,
        path: Vec<String>,
    },
    /// Its mistake is already reported.
    Broken,
}

impl Listed {
    /// `provider` will be listed as `id`.
    pub fn new(provider: &Provider, id: ListedId, label: String, site: Site, entry: Spot) -> Self {
        let mut provider = provider.clone();
        provider.map_types(&mut |ty| ty.spelled_by(id));
        Self {
            provider,
            label,
            set: None,
            callee: Callee::default(),
            neighbours: None,
            site,
            entry,
            root: entry,
            is_foreign: false,
            is_in_sight: true,
            roles: Roles::default(),
            pins: Vec::new(),
            repeats: None,
        }
    }

    pub fn is_argument(&self) -> bool {
        self.provider.kind == Kind::Argument
    }

    /// Whether the injector could call it, if it has no private type.
    pub fn is_callable_from_injector(&self) -> bool {
        self.is_in_sight || !self.provider.home.module.is_empty()
    }

    pub fn pin_of(&self, param: &str) -> Option<&Pin> {
        self.pins.iter().find(|pin| pin.param == param)
    }

    pub fn giver(&self) -> Giver {
        Giver {
            label: self.label.clone(),
            is_argument: self.is_argument(),
            set: self.set.clone(),
            field: None,
        }
    }

    pub fn taker(&self, param: &str) -> Taker {
        Taker {
            label: self.label.clone(),
            slot: Slot::new(param, self.provider.is_struct()),
        }
    }
}

impl Ty {
    /// A copy whose names know in whose signature they stand.
    pub fn spelled_by(&self, listed: ListedId) -> Self {
        self.map_names(&mut |name| name.spelled_by = listed)
    }
}
