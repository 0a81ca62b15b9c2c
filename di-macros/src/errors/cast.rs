//! Those who appear in messages.

use super::message::all_of;
use crate::model::{Name, Ty};
use std::fmt::{self, Display, Formatter};

/// Whoever has a need.
#[derive(Clone, PartialEq, Eq)]
pub struct Taker {
    pub label: String,
    pub slot: Slot,
}

/// Which of a taker's needs is meant.
#[derive(Clone, PartialEq, Eq)]
pub enum Slot {
    Unnamed,
    Parameter(String),
    Field(String),
    /// The taker is an injector, a factory or a `Lazy`.
    Result,
}

impl Slot {
    pub fn new(name: &str, is_field: bool) -> Self {
        match name {
            "" => Self::Unnamed,
            _ if is_field => Self::Field(name.into()),
            _ => Self::Parameter(name.into()),
        }
    }
}

impl Taker {
    pub fn unnamed(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            slot: Slot::Unnamed,
        }
    }

    /// The entry that pins this need to `source`.
    pub(super) fn pinned_to(&self, source: &str) -> String {
        let param = self.slot_name().unwrap_or("parameter");
        format!("`{}({param} = {source})`", self.label)
    }

    /// The name by which a pin would reach this need.
    pub fn slot_name(&self) -> Option<&str> {
        match &self.slot {
            Slot::Parameter(name) | Slot::Field(name) => Some(name),
            Slot::Unnamed | Slot::Result => None,
        }
    }
}

impl Display for Taker {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let label = &self.label;
        match &self.slot {
            Slot::Unnamed => write!(f, "`{label}`"),
            Slot::Parameter(name) => write!(f, "`{label}` (parameter `{name}`)"),
            Slot::Field(name) => write!(f, "`{label}` (field `{name}`)"),
            Slot::Result => write!(f, "the result of `{label}`"),
        }
    }
}

/// Where a value comes from.
#[derive(Clone, Default)]
pub struct Giver {
    pub label: String,
    pub is_argument: bool,
    /// The innermost set that it was listed through.
    pub set: Option<String>,
    /// The value is this field of what `label` names.
    pub field: Option<String>,
}

impl Display for Giver {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(field) = &self.field {
            write!(f, "the field `{field}` of ")?;
        }
        match &self.set {
            _ if self.is_argument => write!(f, "the argument `{}`", self.label),
            Some(set) => write!(f, "`{}` (in the set `{set}`)", self.label),
            None => write!(f, "`{}`", self.label),
        }
    }
}

/// The names in a hint's code that were written elsewhere, and so may not be in scope at the injector.
#[derive(Clone, Default)]
pub struct Imports(pub Vec<String>);

impl Imports {
    /// The first name of a path that means the same in any module that imports it.
    pub fn needed_for(path: &Name) -> &String {
        let first = path.qualifier.iter().find(|module| !is_relative(module));
        first.unwrap_or(&path.name)
    }

    /// The type as it is spelled once these are imported.
    pub(super) fn spell(&self, ty: &Ty) -> Ty {
        ty.map_names(&mut |path| {
            if self.0.contains(Self::needed_for(path)) {
                path.qualifier.retain(|module| !is_relative(module));
            }
        })
    }
}

fn is_relative(module: &str) -> bool {
    matches!(module, "self" | "super")
}

impl Display for Imports {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.0[..] {
            [] => Ok(()),
            names => write!(f, ", with {} imported there", all_of(names)),
        }
    }
}

/// An option that one of two rival providers may lack.
#[derive(Clone)]
pub enum Overlooked {
    /// Something takes this collection of their type.
    Collect(Ty),
    /// This provider takes the type that it provides.
    Decorate(String, Ty),
}

impl Overlooked {
    pub(super) fn help(&self) -> String {
        match self {
            Self::Collect(collection) => {
                format!("if one is meant for the `{collection}`, add `collect` to its options")
            }
            Self::Decorate(provider, ty) => match ty.main_trait() {
                Some(bound) => format!(
                    "if `{provider}` wraps the other, replace its `bind` with `decorate = {bound}`"
                ),
                None => format!("if `{provider}` wraps the other, mark it `#[provider(decorate)]`"),
            },
        }
    }
}

/// Who needs a thing, from the nearest taker up to the injector.
#[derive(Clone)]
pub struct Chain {
    pub takers: Vec<Taker>,
    pub injector: String,
}

/// A longer list of lines is cut.
pub(super) const MOST_LINES: usize = 16;

impl Chain {
    pub(super) fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for taker in &self.takers {
            lines.push(format!("needed by {taker}"));
        }
        lines.push(match &self.takers[..] {
            [] => format!("needed by `{}` (its result)", self.injector),
            _ => format!("needed by `{}`", self.injector),
        });
        if lines.len() <= MOST_LINES {
            return lines;
        }
        let (start, cut) = (MOST_LINES / 2, lines.len() - MOST_LINES + 1);
        let gap = [format!("… and so on, through {cut} more")];
        [&lines[..start], &gap, &lines[start + cut..]].concat()
    }
}

pub(super) fn provided_by(givers: &[Giver]) -> Vec<String> {
    let mut lines = Vec::new();
    for giver in &givers[..givers.len().min(MOST_LINES)] {
        lines.push(format!("provided by {giver}"));
    }
    lines
}
