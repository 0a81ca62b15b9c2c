//! Entries, and the sets that hold them.

use super::fingerprint::{CfgId, Fingerprint};
use super::provider::{Home, Provider, Reach};
use super::spot::Spot;
use super::table::id;
use super::ty::Ty;

id! {
    /// The tokens of one entry, or of one pin's source, in the list that is being expanded.
    pub struct WrittenId;
}

#[derive(Clone)]
pub struct Entry {
    /// The path as it was listed, up to the item that has a carrier. Empty for an entry written in place.
    pub path: Vec<String>,
    /// The one method that `Type::method` picks.
    pub method: Option<String>,
    pub modifiers: Modifiers,
    pub pins: Vec<Pin>,
    pub handle: Handle,
    pub cfg: Option<CfgId>,
    pub spot: Spot,
    pub target: Target,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Modifiers {
    pub overrides: bool,
    pub invokes: bool,
    pub collects: bool,
    pub decorates: bool,
    /// Listed as `fields Type`.
    pub takes_fields: bool,
    pub allows_unused: bool,
}

/// How the expansion gets from an entry's list to the item.
#[derive(Clone)]
pub enum Handle {
    /// By the entry's own tokens.
    Written(WrittenId),
    /// By this path below the set's own.
    Member(Vec<String>),
}

#[derive(Clone)]
pub enum Target {
    Provider(Box<Provider>),
    Set(Box<Set>),
    /// A set that came earlier in the same tree. Without this, nested sets could double per level.
    Repeat(Fingerprint),
    /// `override argument`.
    Argument(String),
    /// Its mistake is already reported.
    Broken,
}

#[derive(Clone)]
pub struct Pin {
    pub param: String,
    pub source: PinSource,
    pub spot: Spot,
}

#[derive(Clone)]
pub enum PinSource {
    Argument(String),
    /// `config.url`.
    ArgumentField(String, Vec<String>),
    /// `Config.url`.
    Field(Ty, Vec<String>),
    Provider(Box<Entry>),
}

#[derive(Clone)]
pub struct Set {
    pub id: Fingerprint,
    pub name: String,
    pub kind: SetKind,
    pub reach: Reach,
    pub home: Home,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SetKind {
    /// From `provider_set!`.
    Listed,
    /// The same, where a module has its name, so its members are under a hidden name beside it.
    BesideModule,
    Module,
    /// The providers of one type: an `impl` block's methods.
    Methods,
}

impl Modifiers {
    /// Those that a set's members inherit from either.
    pub fn and(self, other: Self) -> Self {
        Self {
            invokes: self.invokes || other.invokes,
            collects: self.collects || other.collects,
            decorates: self.decorates || other.decorates,
            ..Self::default()
        }
    }
}

impl Entry {
    pub fn new(handle: Handle, spot: Spot) -> Self {
        Self {
            path: Vec::new(),
            method: None,
            modifiers: Modifiers::default(),
            pins: Vec::new(),
            handle,
            cfg: None,
            spot,
            target: Target::Broken,
        }
    }

    /// Stands for entries that had a mistake, so that nothing is missed or unused in their wake.
    pub fn broken(spot: Spot) -> Self {
        Self::new(Handle::Member(Vec::new()), spot)
    }

    /// The entry as the user would recognise it.
    pub fn label(&self) -> String {
        match &self.target {
            Target::Provider(provider) if self.path.is_empty() => provider.name.clone(),
            Target::Argument(name) => name.clone(),
            _ if self.modifiers.takes_fields => format!("fields {}", self.full_path()),
            _ => self.full_path(),
        }
    }

    fn full_path(&self) -> String {
        match &self.method {
            Some(method) => format!("{}::{method}", self.path.join("::")),
            None => self.path.join("::"),
        }
    }

    /// The tokens of an entry in the list that is being expanded.
    pub fn written(&self) -> Option<WrittenId> {
        match self.handle {
            Handle::Written(written) => Some(written),
            Handle::Member(_) => None,
        }
    }

    pub fn provider(&self) -> Option<&Provider> {
        match &self.target {
            Target::Provider(provider) => Some(provider),
            _ => None,
        }
    }

    /// The modules before its last name.
    pub fn parent(&self) -> &[String] {
        self.path.split_last().map_or(&[], |(_, parent)| parent)
    }

    /// Visits this entry, then those in its pins: the order in which their carriers are gathered.
    pub fn visit_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        for pin in &mut self.pins {
            if let PinSource::Provider(source) = &mut pin.source {
                source.visit_mut(visit);
            }
        }
    }
}
