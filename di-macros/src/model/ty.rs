//! A type as it was spelled.

use super::fingerprint::Fingerprint;
use super::table::id;
use std::iter::zip;
use std::ops::Deref;
use std::rc::Rc;

id! {
    /// A provider, among all that one injector lists.
    pub struct ListedId;
}

/// A head and its arguments. Every type has this one shape, so each walk over types is a few lines.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Ty(Rc<Parts>);

#[derive(PartialEq, Eq, Hash)]
pub struct Parts {
    pub head: Head,
    pub args: Vec<Ty>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    Named(Name),
    /// A type or const parameter of a generic provider.
    Param(String),
    /// Without its tick. An elided one is `_`; one that a function type binds is empty.
    Lifetime(String),
    /// The arguments are the lifetime and the referent.
    Ref,
    RefMut,
    ConstPointer,
    MutPointer,
    /// With the words before `fn`, each followed by a space. The arguments are as for `Fn`: a tuple,
    /// then any `Output`.
    Function(String),
    /// The arguments are the bounds.
    Dyn,
    Impl,
    /// The bound `?Sized`.
    MaybeSized,
    /// The bound `use<…>`.
    Captures,
    Tuple,
    Slice,
    Array,
    /// `Item = …` among a trait's arguments.
    Assoc(String),
    /// `<T as Trait>::Item`. The arguments are `T`, the last segment, and any trait.
    Projection,
    /// Anything that has no parts worth matching: a constant, a macro call, `!`.
    Verbatim(String),
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Name {
    pub qualifier: Vec<String>,
    pub name: String,
    /// The whole path, if a `use` item in sight gives it.
    pub imported: Vec<String>,
    /// Where the type is declared, if that is in sight. Different origins are different types.
    pub origin: Option<Fingerprint>,
    /// The provider in whose signature this was spelled, once an injector has listed it.
    pub spelled_by: ListedId,
}

/// What a generic provider's parameters stand for in one instance.
pub type Bindings = Vec<(String, Ty)>;

impl Head {
    pub fn is_named_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Named(ours), Self::Named(theirs)) => ours.name == theirs.name,
            (Self::Param(_), Self::Param(_)) => true,
            (Self::Function(_), Self::Function(_)) => self.made_safe() == other.made_safe(),
            _ => self == other,
        }
    }

    /// `unsafe` is no part of a function pointer's name, since a safe one coerces to it. Its ABI is.
    pub fn made_safe(&self) -> Self {
        match self {
            Self::Function(words) => Self::Function(words.replace("unsafe ", "")),
            other => other.clone(),
        }
    }
}

impl Name {
    /// The modules that the user gave for it, in place or by an import.
    pub fn modules(&self) -> &[String] {
        match self.imported.split_last() {
            Some((_, modules)) => modules,
            None => &self.qualifier,
        }
    }

    /// The name that it was declared with, if an import in sight renamed it.
    fn declared_name(&self) -> Option<&String> {
        self.imported.last().filter(|&last| *last != self.name)
    }
}

impl Default for Ty {
    fn default() -> Self {
        Self::unit()
    }
}

impl Deref for Ty {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        &self.0
    }
}

impl Ty {
    pub fn new(head: Head, args: Vec<Self>) -> Self {
        Self(Rc::new(Parts { head, args }))
    }

    pub fn leaf(head: Head) -> Self {
        Self::new(head, Vec::new())
    }

    pub fn named(name: &str, args: Vec<Self>) -> Self {
        let path = Name {
            name: name.into(),
            ..Name::default()
        };
        Self::new(Head::Named(path), args)
    }

    pub fn bare(name: &str) -> Self {
        Self::named(name, Vec::new())
    }

    pub fn lifetime(name: &str) -> Self {
        Self::leaf(Head::Lifetime(name.into()))
    }

    pub fn verbatim(text: &str) -> Self {
        Self::leaf(Head::Verbatim(text.into()))
    }

    pub fn option(held: Self) -> Self {
        Self::named("Option", vec![held])
    }

    pub fn unit() -> Self {
        Self::leaf(Head::Tuple)
    }

    pub fn reference(referent: Self) -> Self {
        Self::new(Head::Ref, vec![Self::lifetime("_"), referent])
    }

    /// `dyn bound`: the form in which traits are offered and asked for.
    pub fn of_trait(bound: &Self) -> Self {
        Self::new(Head::Dyn, vec![bound.clone()])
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
        match self.args.as_slice() {
            [inner] if self.name() == wrapper => Some(inner),
            _ => None,
        }
    }

    pub fn is_trait(&self) -> bool {
        matches!(self.head, Head::Dyn | Head::Impl)
    }

    pub fn is_dyn(&self) -> bool {
        matches!(self.head, Head::Dyn)
    }

    /// The first trait of a `dyn` or an `impl`.
    pub fn main_trait(&self) -> Option<&Self> {
        self.is_trait().then(|| self.first_arg())?
    }

    /// Its name; for a `dyn` or an `impl`, that of its first trait.
    pub fn type_or_trait_name(&self) -> &str {
        self.main_trait().unwrap_or(self).name()
    }

    /// The arguments that count toward a name.
    pub fn type_args(&self) -> Vec<&Self> {
        let mut counted = Vec::new();
        for arg in &self.args {
            let counts = match arg.head {
                Head::Lifetime(_) | Head::Captures | Head::MaybeSized => false,
                _ => !self.is_trait() || !matches!(arg.name(), "Send" | "Sync" | "Sized" | "Unpin"),
            };
            if counts {
                counted.push(arg);
            }
        }
        counted
    }

    /// The first of those.
    pub fn first_arg(&self) -> Option<&Self> {
        self.type_args().first().copied()
    }

    /// Those arguments, each with its counterpart in `other`.
    pub fn paired_args<'a>(&'a self, other: &'a Self) -> Vec<(&'a Self, &'a Self)> {
        if self.args.is_empty() {
            return Vec::new();
        }
        zip(self.type_args(), other.type_args()).collect()
    }

    /// Whether the two have one name, apart from those of their arguments.
    pub fn has_head_of(&self, other: &Self) -> bool {
        self.head.is_named_like(&other.head) && self.type_args().len() == other.type_args().len()
    }

    /// The names under which a value of this type is offered: its own, or each of its traits'.
    pub fn names(&self) -> Vec<Self> {
        if !self.is_trait() {
            return vec![self.clone()];
        }
        let mut names = Vec::new();
        for bound in self.type_args() {
            names.push(Self::of_trait(bound));
        }
        names
    }

    pub fn first_name(&self) -> Option<Self> {
        self.names().first().cloned()
    }

    pub fn is_primitive(&self) -> bool {
        let word = self.name().as_bytes();
        let is_primitive = match word {
            [b'i' | b'u', bits @ ..] => {
                matches!(bits, b"8" | b"16" | b"32" | b"64" | b"128" | b"size")
            }
            _ => matches!(
                word,
                b"String" | b"str" | b"bool" | b"char" | b"f32" | b"f64"
            ),
        };
        is_primitive && self.args.is_empty()
    }

    /// Whether it says nothing of its meaning: text, a number, a path, a duration, or a list of those.
    pub fn is_plain(&self) -> bool {
        match (&self.head, self.name(), self.args.as_slice()) {
            (Head::Slice, _, [inner]) | (_, "Option" | "Vec", [inner]) => inner.core().is_plain(),
            (_, "PathBuf" | "Path" | "Duration", []) => true,
            _ => self.is_primitive(),
        }
    }

    /// The type whose borrow is `&Self`: `String` for `str`.
    pub fn owner(&self) -> Option<Self> {
        match (&self.head, self.name()) {
            (Head::Slice, _) => Some(Self::named("Vec", self.args.clone())),
            (_, "str") => Some(Self::bare("String")),
            (_, "Path") if self.args.is_empty() => Some(Self::bare("PathBuf")),
            _ => None,
        }
    }

    /// What is provided for a need of this type: its owner, or its last trait.
    pub fn as_provided(&self) -> Self {
        self.owner().or(self.names().pop()).unwrap_or(self.clone())
    }

    /// The need behind `impl Into<T>`, which is `T`, or behind `impl AsRef<T>`, which is `&T`.
    pub fn converted_from(&self) -> Option<Self> {
        let (Head::Impl, &[bound]) = (&self.head, &self.type_args()[..]) else {
            return None;
        };
        match bound.inside("Into") {
            Some(source) => Some(source.clone()),
            None => Some(Self::reference(bound.inside("AsRef")?.clone())),
        }
    }

    /// What a `Lazy` builds, or what its `Result` holds.
    pub fn lazily_built(&self) -> Option<&Self> {
        let built = self.inside("Lazy")?;
        built.success().or(Some(built))
    }

    /// A `dyn` as an `impl`: some type that has its traits.
    pub fn made_concrete(&self) -> Self {
        if self.is_dyn() {
            Self::new(Head::Impl, self.args.clone())
        } else {
            self.clone()
        }
    }

    /// What a contribution of this type adds under `flatten`.
    pub fn flattened(&self) -> Option<&Self> {
        self.inside("Option").or(self.inside("Vec"))
    }

    /// The `Vec` that would take the contributions of this type or trait.
    pub fn collected(&self) -> Self {
        let element = match self.main_trait() {
            Some(bound) => Self::named("Arc", vec![Self::of_trait(bound)]),
            None => self.clone(),
        };
        Self::named("Vec", vec![element])
    }

    /// What a `Vec` or a map holds.
    pub fn element(&self) -> Option<&Self> {
        if self.is_map() {
            self.args.get(1)
        } else {
            self.inside("Vec")
        }
    }

    pub fn is_map(&self) -> bool {
        self.args.len() > 1 && matches!(self.name(), "HashMap" | "BTreeMap")
    }

    pub fn is_static(&self) -> bool {
        matches!(&self.head, Head::Lifetime(name) if name == "static")
    }

    pub fn is_param(&self, name: &str) -> bool {
        matches!(&self.head, Head::Param(own) if own == name)
    }

    /// Whether this, or any type inside it, passes `test`.
    pub fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || (!self.args.is_empty() && self.args.iter().any(|arg| arg.any(test)))
    }

    /// Visits this, and then each type inside it.
    pub fn visit<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        for arg in &self.args {
            arg.visit(visit);
        }
    }

    /// A copy in which `replace` has seen each type, the innermost first.
    pub fn map(&self, replace: &mut dyn FnMut(Head, Vec<Self>) -> Self) -> Self {
        let mut args = Vec::with_capacity(self.args.len());
        for arg in &self.args {
            args.push(arg.map(replace));
        }
        replace(self.head.clone(), args)
    }

    /// A copy in which `change` has seen each path.
    pub fn map_names(&self, change: &mut dyn FnMut(&mut Name)) -> Self {
        self.map(&mut |mut head, args| {
            if let Head::Named(name) = &mut head {
                change(name);
            }
            Self::new(head, args)
        })
    }

    /// Whether the two have one name, whatever their modules. An injector asks its interner instead.
    pub fn is_named_like(&self, other: &Self) -> bool {
        let are_alike = |&(ours, theirs): &(&Self, &Self)| ours.is_named_like(theirs);
        self.has_head_of(other) && self.paired_args(other).iter().all(are_alike)
    }

    pub fn has_param(&self) -> bool {
        self.any(&|ty| matches!(ty.head, Head::Param(_)))
    }

    pub fn has_impl(&self) -> bool {
        self.any(&|ty| matches!(ty.head, Head::Impl))
    }

    /// Whether it shows a lifetime that passes `test`, other than `'static`.
    pub fn shows_lifetime(&self, test: &dyn Fn(&str) -> bool) -> bool {
        self.any(&|ty| match &ty.head {
            Head::Lifetime(name) => !name.is_empty() && name != "static" && test(name),
            _ => false,
        })
    }

    pub fn shows_borrow(&self) -> bool {
        self.shows_lifetime(&|_| true)
    }

    pub fn has_elided_lifetime(&self) -> bool {
        self.shows_lifetime(&|name| name == "_")
    }

    pub fn depth(&self) -> usize {
        let mut depth = 0;
        for arg in &self.args {
            depth = depth.max(arg.depth() + 1);
        }
        depth
    }

    pub fn size(&self) -> usize {
        let mut size = 0;
        self.visit(&mut |_| size += 1);
        size
    }

    pub fn substituted(&self, bindings: &Bindings) -> Self {
        if bindings.is_empty() {
            return self.clone();
        }
        self.map(&mut |head, args| {
            if let Head::Param(param) = &head
                && let Some(bound) = Self::bound_to(param, bindings)
            {
                return bound.clone();
            }
            Self::new(head, args)
        })
    }

    pub fn bound_to<'a>(param: &str, bindings: &'a Bindings) -> Option<&'a Self> {
        Some(&bindings.iter().find(|(name, _)| name == param)?.1)
    }

    /// The same type under its declared names, if an import in sight renamed any.
    pub fn unrenamed(&self) -> Option<Self> {
        let is_renamed = |ty: &Self| ty.path().and_then(Name::declared_name).is_some();
        self.any(&is_renamed).then(|| self.declared())
    }

    /// The same, or else itself.
    pub fn declared(&self) -> Self {
        self.map_names(&mut |path| {
            if let Some(declared) = path.declared_name() {
                path.name = declared.clone();
            }
        })
    }

    /// Where the type or trait is declared, if that is in sight.
    pub fn origin(&self) -> Option<Fingerprint> {
        self.main_trait().unwrap_or(self).path()?.origin
    }
}
