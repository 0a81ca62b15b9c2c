//! What a return type holds: values, a cleanup, a failure.

use super::ty::{Head, Ty};

#[derive(Clone, Copy, PartialEq, Eq)]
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

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Layout {
    /// `T`, or a cleanup alone.
    #[default]
    Single,
    /// `(A, B)`, `(A, B, Cleanup)` or `()`.
    Tuple,
    /// `((A, B), Cleanup)`.
    Nested,
}

#[derive(Clone, Default)]
pub struct Shape {
    pub parts: Vec<Ty>,
    pub layout: Layout,
    pub cleanup: Option<CleanupKind>,
    pub is_fallible: bool,
    /// The error type, if it is spelled out.
    pub error: Option<Ty>,
    /// Or else the name that hides it, such as `io::Result`.
    pub result: Option<Head>,
    /// All this comes out of a future.
    pub is_async: bool,
}

impl Ty {
    /// The `X` of `impl Future<Output = X>`, of the same pinned in a box, or of `BoxFuture<X>`.
    pub fn future_output(&self) -> Option<&Self> {
        let bounds = match self.name() {
            "BoxFuture" | "LocalBoxFuture" => return self.first_arg(),
            "Pin" => self.inside("Pin")?.inside("Box")?,
            _ => self,
        };
        let future = bounds.main_trait().filter(|it| it.name() == "Future")?;
        future.args.first()?.args.first()
    }

    /// The `X` of anything that is named like a `Result<X>`.
    pub fn success(&self) -> Option<&Self> {
        let is_result = !self.args.is_empty() && self.name().ends_with("Result");
        if is_result { self.first_arg() } else { None }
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

    /// Reads a return type in which every `Result` and tuple is taken apart.
    pub fn of(returned: &Ty) -> Self {
        Self::new(returned, returned.success(), &|_| false)
    }

    /// Reads `returned`, which is a `Result` of `success` if that is given. A tuple for which
    /// `is_asked_for` holds stays one value.
    pub fn new(returned: &Ty, success: Option<&Ty>, is_asked_for: &dyn Fn(&Ty) -> bool) -> Self {
        let ty = success.unwrap_or(returned);
        let is_tuple = |ty: &Ty| matches!(ty.head, Head::Tuple);
        let is_split = |ty: &Ty| is_tuple(ty) && (ty.args.is_empty() || !is_asked_for(ty));
        let cleanup = match ty.args.last() {
            Some(last) if is_tuple(ty) => CleanupKind::of(last),
            _ => CleanupKind::of(ty),
        };
        let (parts, layout) = match (ty.args.as_slice(), cleanup) {
            ([], Some(_)) => (Vec::new(), Layout::Single),
            ([inner, _], Some(_)) if is_split(inner) => (inner.args.clone(), Layout::Nested),
            ([parts @ .., _], Some(_)) => (parts.to_vec(), Layout::Tuple),
            (parts, None) if is_split(ty) => (parts.to_vec(), Layout::Tuple),
            (_, None) => (vec![ty.clone()], Layout::Single),
        };
        let mut shape = Self {
            parts,
            layout,
            cleanup,
            is_fallible: success.is_some(),
            ..Self::default()
        };
        if shape.is_fallible {
            if let ("Result", &[_, error, ..]) = (returned.name(), &returned.type_args()[..]) {
                shape.error = Some(error.clone());
            }
            if returned.args == std::slice::from_ref(ty) {
                shape.result = Some(returned.head.clone());
            }
        }
        shape
    }

    /// The type that has this shape. An unknown error type is the one that takes any other.
    pub fn to_ty(&self) -> Ty {
        let mut parts = self.parts.clone();
        if self.layout == Layout::Nested {
            parts = vec![Ty::new(Head::Tuple, parts)];
        }
        parts.extend(self.cleanup.map(|kind| Ty::bare(kind.name())));
        let success = match &parts[..] {
            [only] => only.clone(),
            _ => Ty::new(Head::Tuple, parts),
        };
        match (&self.error, &self.result) {
            _ if !self.is_fallible => success,
            (Some(error), _) => Ty::named("Result", vec![success, error.clone()]),
            (None, Some(result)) => Ty::new(result.clone(), vec![success]),
            (None, None) => Ty::named("Result", vec![success, Ty::verbatim("di_core::Error")]),
        }
    }

    /// The same values with their one cleanup last, if a cleanup stands anywhere else.
    pub fn with_cleanup_last(&self) -> Option<Ty> {
        let mut fixed = Self::default();
        for part in &self.parts {
            match CleanupKind::of(part) {
                Some(kind) => _ = fixed.cleanup.get_or_insert(kind),
                None => fixed.parts.push(part.clone()),
            }
        }
        fixed.cleanup?;
        Some(fixed.to_ty())
    }
}
