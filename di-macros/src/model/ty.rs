//! A type as it was spelled.

use super::Id;
use crate::lean::LeanCollect;
use std::fmt::{self, Display, Write};

/// One shape for every type, so that each walk over types is a few lines.
#[derive(Debug, PartialEq, Eq)]
pub struct Ty {
    pub head: Head,
    pub args: Vec<Ty>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Head {
    Named(Name),
    /// A type or const parameter of a generic provider.
    Param(String),
    /// Without its tick. An elided one is `_`; one that a function type binds is empty.
    Lifetime(String),
    /// The arguments are the lifetime and the referent.
    Ref,
    RefMut,
    /// The arguments are the bounds.
    Dyn,
    Impl,
    /// The bound `use<…>`.
    Captures,
    Tuple,
    Slice,
    Array,
    /// `Item = …` among a trait's arguments.
    Assoc(String),
    /// Anything that has no parts worth matching: a constant, a macro call, `<T as Trait>::Item`.
    Verbatim(String),
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Name {
    pub qualifier: Vec<String>,
    pub name: String,
    /// The whole path, if a `use` item in sight gives it.
    pub imported: Vec<String>,
    /// Where the type is declared, if that is in sight. Different origins are different types.
    pub origin: Option<Id>,
    /// The listed provider in whose signature this was spelled.
    pub site: usize,
}

/// What a generic provider's parameters stand for in one instance.
pub type Bindings = Vec<(String, Ty)>;

// Types are cloned often, most of their lists are empty, and unoptimised, the clone of an empty
// `Vec` costs as much as that of a `String`.

fn cloned<T: Clone>(list: &[T]) -> Vec<T> {
    if list.is_empty() {
        Vec::new()
    } else {
        list.to_vec()
    }
}

impl Clone for Ty {
    fn clone(&self) -> Self {
        Self {
            head: self.head.clone(),
            args: cloned(&self.args),
        }
    }
}

impl Clone for Name {
    fn clone(&self) -> Self {
        Self {
            qualifier: cloned(&self.qualifier),
            name: self.name.clone(),
            imported: cloned(&self.imported),
            ..*self
        }
    }
}

impl Name {
    /// The modules that the user gave for it, in place or by an import.
    pub fn modules(&self) -> &[String] {
        self.imported
            .split_last()
            .map_or(&self.qualifier, |(_, modules)| modules)
    }
}

impl Ty {
    pub fn new(head: Head, args: Vec<Self>) -> Self {
        Self { head, args }
    }

    pub fn leaf(head: Head) -> Self {
        Self::new(head, Vec::new())
    }

    pub fn named(name: &str, args: Vec<Self>) -> Self {
        Self::new(
            Head::Named(Name {
                name: name.into(),
                ..Name::default()
            }),
            args,
        )
    }

    pub fn unit() -> Self {
        Self::leaf(Head::Tuple)
    }

    pub fn reference(referent: Self) -> Self {
        Self::new(
            Head::Ref,
            vec![Self::leaf(Head::Lifetime("_".into())), referent],
        )
    }

    pub fn path(&self) -> Option<&Name> {
        match &self.head {
            Head::Named(name) => Some(name),
            _ => None,
        }
    }

    /// The last path segment; empty for a type that is not a path.
    pub fn name(&self) -> &str {
        match &self.head {
            Head::Named(path) => &path.name,
            _ => "",
        }
    }

    /// The `T` of `Wrapper<T>`.
    pub fn inside(&self, wrapper: &str) -> Option<&Self> {
        if self.args.len() == 1 && self.name() == wrapper {
            self.args.first()
        } else {
            None
        }
    }

    pub fn is_trait(&self) -> bool {
        matches!(self.head, Head::Dyn | Head::Impl)
    }

    /// The arguments that count toward a name.
    pub fn type_args(&self) -> impl Iterator<Item = &Self> {
        let is_bounds = self.is_trait();
        self.args.iter().filter(move |arg| match arg.head {
            Head::Lifetime(_) | Head::Captures => false,
            _ => {
                !is_bounds || !matches!(arg.name(), "Send" | "Sync" | "Sized" | "?Sized" | "Unpin")
            }
        })
    }

    pub fn is_primitive(&self) -> bool {
        self.args.is_empty()
            && matches!(
                self.name().as_bytes(),
                b"String"
                    | b"str"
                    | b"bool"
                    | b"char"
                    | b"f32"
                    | b"f64"
                    | b"i8"
                    | b"i16"
                    | b"i32"
                    | b"i64"
                    | b"i128"
                    | b"isize"
                    | b"u8"
                    | b"u16"
                    | b"u32"
                    | b"u64"
                    | b"u128"
                    | b"usize"
            )
    }

    pub fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.args.iter().any(|arg| arg.any(test))
    }

    pub fn visit_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        for arg in &mut self.args {
            arg.visit_mut(visit);
        }
        visit(self);
    }

    pub fn has_param(&self) -> bool {
        self.any(&|ty| matches!(ty.head, Head::Param(_)))
    }

    pub fn has_impl(&self) -> bool {
        self.any(&|ty| ty.head == Head::Impl)
    }

    /// Whether it shows a lifetime that passes `test`, other than `'static`.
    pub fn shows_lifetime(&self, test: &dyn Fn(&str) -> bool) -> bool {
        self.any(&|ty| match &ty.head {
            Head::Lifetime(name) => !name.is_empty() && name != "static" && test(name),
            _ => false,
        })
    }

    pub fn depth(&self) -> usize {
        self.args
            .iter()
            .map(|arg| arg.depth() + 1)
            .max()
            .unwrap_or(0)
    }

    pub fn size(&self) -> usize {
        1 + self.args.iter().map(Self::size).sum::<usize>()
    }

    pub fn substituted(&self, bindings: &Bindings) -> Self {
        if bindings.is_empty() {
            return self.clone();
        }
        if let Head::Param(param) = &self.head
            && let Some((_, bound)) = bindings.iter().find(|(name, _)| name == param)
        {
            return bound.clone();
        }
        Self::new(
            self.head.clone(),
            self.args
                .iter()
                .map(|arg| arg.substituted(bindings))
                .lean_collect(),
        )
    }

    /// The same type under its declared names, if an import in sight renamed any.
    pub fn unrenamed(&self) -> Option<Self> {
        let is_renamed = |path: &Name| path.imported.last().is_some_and(|real| *real != path.name);
        self.any(&|ty| ty.path().is_some_and(is_renamed)).then(|| {
            let mut ty = self.clone();
            ty.visit_mut(&mut |ty| {
                if let Head::Named(path) = &mut ty.head
                    && let Some(real) = path.imported.last()
                {
                    path.name.clone_from(real);
                }
            });
            ty
        })
    }

    /// The name by which needs and providers are matched.
    pub fn key(&self) -> String {
        let mut key = String::new();
        self.write_key(&mut key, &mut |_, _| {});
        key
    }

    /// Writes the key, and lets `qualify` write something before each path's name.
    pub fn write_key(&self, key: &mut String, qualify: &mut dyn FnMut(&Name, &mut String)) {
        match &self.head {
            Head::Named(path) => {
                qualify(path, key);
                key.push_str(&path.name);
            }
            Head::Param(_) => key.push('_'),
            Head::Assoc(text) | Head::Verbatim(text) => key.push_str(text),
            other => drop(write!(key, "{other:?}!")),
        }
        if !self.args.is_empty() {
            for arg in self.type_args() {
                key.push('<');
                arg.write_key(key, qualify);
                key.push('>');
            }
        }
    }

    /// Fixes the parameters in `self` so that it has the name of `need`.
    pub fn unify(&self, need: &Self, bindings: &mut Bindings) -> bool {
        let same_head = match (&self.head, &need.head) {
            (Head::Param(param), _) => {
                if let Some((_, bound)) = bindings.iter().find(|(name, _)| name == param) {
                    return bound.key() == need.key();
                }
                bindings.push((param.clone(), need.clone()));
                return true;
            }
            (Head::Named(ours), Head::Named(theirs)) => ours.name == theirs.name,
            (ours, theirs) => ours == theirs,
        };
        same_head
            && self.type_args().count() == need.type_args().count()
            && self
                .type_args()
                .zip(need.type_args())
                .all(|(ours, theirs)| ours.unify(theirs, bindings))
    }
}

fn joined<'a>(types: impl IntoIterator<Item = &'a Ty>, separator: &str) -> String {
    types
        .into_iter()
        .map(Ty::to_string)
        .lean_collect::<Vec<_>>()
        .join(separator)
}

impl Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.head, self.args.as_slice()) {
            (Head::Named(path), args) => {
                path.qualifier
                    .iter()
                    .try_for_each(|module| write!(f, "{module}::"))?;
                f.write_str(&path.name)?;
                let is_callable =
                    matches!(&*path.name, "fn" | "Fn" | "FnMut" | "FnOnce" | "AsyncFn");
                match args {
                    [] => Ok(()),
                    [inputs, output @ ..] if is_callable && inputs.head == Head::Tuple => {
                        write!(f, "({})", joined(&inputs.args, ", "))?;
                        output
                            .iter()
                            .try_for_each(|ty| write!(f, " -> {}", joined(&ty.args, "")))
                    }
                    _ => write!(f, "<{}>", joined(args, ", ")),
                }
            }
            (Head::Param(text) | Head::Verbatim(text), _) => f.write_str(text),
            (Head::Lifetime(name), _) => write!(f, "'{}", if name.is_empty() { "_" } else { name }),
            (Head::Ref | Head::RefMut, [lifetime, referent]) => {
                let lifetime = lifetime.to_string();
                let lifetime = if lifetime == "'_" {
                    String::new()
                } else {
                    lifetime + " "
                };
                let mutable = if self.head == Head::RefMut {
                    "mut "
                } else {
                    ""
                };
                write!(f, "&{lifetime}{mutable}{referent}")
            }
            (Head::Dyn, bounds) => write!(f, "dyn {}", joined(bounds, " + ")),
            (Head::Impl, bounds) => write!(f, "impl {}", joined(bounds, " + ")),
            (Head::Captures, args) => write!(f, "use<{}>", joined(args, ", ")),
            (Head::Tuple, [only]) => write!(f, "({only},)"),
            (Head::Slice | Head::Array, args) => write!(f, "[{}]", joined(args, "; ")),
            (Head::Assoc(name), args) => write!(f, "{name} = {}", joined(args, "")),
            (_, args) => write!(f, "({})", joined(args, ", ")),
        }
    }
}
