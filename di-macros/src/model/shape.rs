//! What a return type holds: values, a cleanup, a failure.

use super::{Head, Ty};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CleanupKind {
    Sync,
    Local,
    Async,
}

impl CleanupKind {
    pub fn of(ty: &Ty) -> Option<Self> {
        match (ty.name().as_bytes(), ty.args.as_slice()) {
            (b"Cleanup", []) => Some(Self::Sync),
            (b"LocalCleanup", []) => Some(Self::Local),
            (b"AsyncCleanup", []) => Some(Self::Async),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Sync => "Cleanup",
            Self::Local => "LocalCleanup",
            Self::Async => "AsyncCleanup",
        }
    }

    pub fn holds(self, other: Self) -> bool {
        self == other || other == Self::Sync
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// `T`, or a cleanup alone.
    #[default]
    Single,
    /// `(A, B)`, `(A, B, Cleanup)` or `()`.
    Tuple,
    /// `((A, B), Cleanup)`.
    Nested,
}

#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub parts: Vec<Ty>,
    pub layout: Layout,
    pub cleanup: Option<CleanupKind>,
    pub is_fallible: bool,
    /// The error type, if it is spelled out.
    pub error: Option<Ty>,
}

impl Ty {
    /// The `X` of anything that is named like a `Result<X>`.
    pub fn success(&self) -> Option<&Self> {
        if self.name().ends_with("Result") {
            self.type_args().next()
        } else {
            None
        }
    }
}

impl Shape {
    /// One value, whatever its type.
    pub fn whole(ty: Ty) -> Self {
        Self {
            parts: vec![ty],
            ..Self::default()
        }
    }

    /// Reads `returned`, which is a `Result` of `success` if that is given. A tuple for which
    /// `is_asked_for` holds stays one value.
    pub fn new(returned: &Ty, success: Option<&Ty>, is_asked_for: &dyn Fn(&Ty) -> bool) -> Self {
        let error = success
            .and(returned.type_args().nth(1))
            .filter(|_| returned.name() == "Result");
        let ty = success.unwrap_or(returned);
        let is_split =
            |ty: &Ty| ty.head == Head::Tuple && (ty.args.is_empty() || !is_asked_for(ty));
        let cleanup = ty
            .args
            .last()
            .filter(|_| ty.head == Head::Tuple)
            .and_then(CleanupKind::of);
        let (parts, layout) = match ty.args.as_slice() {
            [inner, _] if cleanup.is_some() && is_split(inner) => {
                (inner.args.clone(), Layout::Nested)
            }
            [parts @ .., _] if cleanup.is_some() => (parts.to_vec(), Layout::Tuple),
            parts if is_split(ty) => (parts.to_vec(), Layout::Tuple),
            _ if CleanupKind::of(ty).is_some() => (Vec::new(), Layout::Single),
            _ => (vec![ty.clone()], Layout::Single),
        };
        let cleanup = cleanup.or_else(|| CleanupKind::of(ty));
        Self {
            parts,
            layout,
            cleanup,
            is_fallible: success.is_some(),
            error: error.cloned(),
        }
    }

    /// The same values with their one cleanup last, if a cleanup stands anywhere else.
    pub fn with_cleanup_last(&self) -> Option<String> {
        let cleanup = self.parts.iter().find_map(CleanupKind::of)?;
        let values = self
            .parts
            .iter()
            .filter(|part| CleanupKind::of(part).is_none())
            .map(|part| format!("{part}, "));
        Some(format!(
            "({}{})",
            values.collect::<String>(),
            cleanup.name()
        ))
    }

    /// Reads a return type in which every `Result` and tuple is taken apart.
    pub fn of(returned: &Ty) -> Self {
        Self::new(returned, returned.success(), &|_| false)
    }
}
