//! Anything that an entry can stand for, as needs and a result.

use super::fingerprint::{CfgId, Fingerprint};
use super::form::{Borrow, Form, Holder};
use super::shape::Shape;
use super::spot::Spot;
use super::ty::{Head, Ty};

#[derive(Clone)]
pub struct Provider {
    pub id: Fingerprint,
    pub name: String,
    pub kind: Kind,
    pub generics: Vec<TypeParam>,
    pub params: Vec<Param>,
    pub output: Ty,
    pub options: Options,
    pub is_async: bool,
    pub is_const: bool,
    pub is_deprecated: bool,
    pub reach: Reach,
    pub home: Home,
    pub spot: Spot,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Function,
    Method,
    /// A struct that is built by a literal, because the injector can see all its fields.
    Literal,
    /// A struct that is built by a hidden constructor.
    Constructor,
    /// A `#[provider(fields)]` struct. The parameters are its fields, and the output is the struct.
    Fields,
    /// The same for the entry `fields Type { … }`, which may name only some.
    FieldList,
    Closure,
    Value,
    /// The parameter is the implementation, and the output the trait.
    Bind,
    /// The parameters are the matched value, then each arm's implementation.
    Choice,
    /// The parameter is what serves, and the output what is asked for.
    Alias,
    /// A marked `type`. The parameters are its own, with any defaults, and the output is its right-hand side.
    TypeAlias,
    Argument,
}

impl Kind {
    /// Whether a pin can name it, or a field of it.
    pub fn has_path(self) -> bool {
        match self {
            Self::Function
            | Self::Method
            | Self::Literal
            | Self::Constructor
            | Self::Fields
            | Self::FieldList
            | Self::TypeAlias
            | Self::Argument => true,
            Self::Closure | Self::Value | Self::Bind | Self::Choice | Self::Alias => false,
        }
    }
}

#[derive(Clone)]
pub struct TypeParam {
    pub name: String,
    pub bounds: Vec<Ty>,
    pub cfg: Option<CfgId>,
}

/// A parameter or a field.
#[derive(Clone)]
pub struct Param {
    /// Empty for a pattern that is not a name; the position for a tuple struct's field.
    pub name: String,
    pub ty: Ty,
    pub role: Role,
    /// A field that only hidden methods can reach from other modules.
    pub is_private: bool,
    /// Its type was written with a marked alias, which the injector has expanded.
    pub is_aliased: bool,
    pub cfg: Option<CfgId>,
    pub spot: Spot,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Need,
    /// It takes what its provider decorates.
    Decorated,
    /// The injector's argument of this name, which a `value` or a closure mentions.
    Mentioned,
    /// A tuple struct's field that is not injected. It is kept until `#[cfg]` has settled the positions.
    Default,
}

#[derive(Clone, Default)]
pub struct Options {
    pub binds: Vec<Ty>,
    pub sharing: Sharing,
    pub collects: bool,
    pub key: Option<Key>,
    pub flattens: bool,
    /// `decorate` is written. A parameter has the role, unless an alias hides which.
    pub decorates: bool,
    /// Each as the two sides of an `alias` entry.
    pub aliases: Vec<(Ty, Ty)>,
    /// For a pin's expression, whose type is that of the parameter.
    pub fills: Option<Filling>,
    /// The trait that a decorator serves, if it is not the type that it returns.
    pub decorated_trait: Option<Ty>,
    /// What `fallible` says that the result holds.
    pub success: Option<Ty>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Text(String),
    /// The segments of a constant's or a unit variant's path.
    Path(Vec<String>),
}

/// What is written in a pin.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filling {
    Text,
    Literal,
    Block,
}

impl Key {
    /// Whether it is `Type::Name`, which is taken to be a `Type`. Macros cannot tell a type from a module.
    pub fn is_of_type(&self) -> bool {
        let Self::Path(path) = self else { return false };
        matches!(&path[..], [.., owner, _] if owner.starts_with(char::is_uppercase))
    }

    /// Whether the two are spelled alike, whatever their modules.
    pub fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Path(ours), Self::Path(theirs)) => {
                ours.ends_with(theirs)
                    || theirs.ends_with(ours)
                    || (self.is_of_type() && theirs.ends_with(&ours[ours.len() - 2..]))
            }
            _ => self == other,
        }
    }
}

impl Filling {
    /// The type of the value that fills a parameter of type `param`.
    pub fn ty(self, param: &Ty) -> Ty {
        let (form, core) = param.peel();
        let is_view = core.is_trait() || (core.name() == "str" && !form.is_owned());
        match (self, core.inside("Option"), core.converted_from()) {
            (Self::Text | Self::Literal, Some(held), _) => self.ty(held),
            (Self::Text, ..) if is_view => Form::borrowed(Borrow::Static).around(&Ty::bare("str")),
            (.., Some(source)) => self.ty(&source),
            (Self::Text, ..) if form.is_owned() => param.clone(),
            (Self::Block, ..) if form.holder != Holder::Plain => {
                Form::owned(form.holder).around(&core.made_concrete())
            }
            _ => core.owner().unwrap_or(core.made_concrete()),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Sharing {
    #[default]
    PerInjector,
    Scoped,
    Transient,
}

/// From how far an item can be named.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Module,
    Crate,
    Everywhere,
}

/// What a macro can tell about the place where it was called.
#[derive(Clone, Default)]
pub struct Home {
    pub krate: Fingerprint,
    /// The module that the source file would be, going by its name.
    pub file: String,
    /// The enclosing `#[provider] mod`.
    pub module: String,
    /// The glob imports in that module.
    pub globs: Vec<Vec<String>>,
    /// Those from which that module may import the constant that is the provider's key. Not carried.
    pub key_modules: Vec<Vec<String>>,
    /// The signature mentions a type that is private to that module.
    pub has_private_type: bool,
    /// For a struct or an `impl` block, which a set passes on as a type alias.
    pub alias: AliasGenerics,
}

/// The `<…>` on each side of `type Alias<…> = Type<…>;`, as Rust.
#[derive(Clone, Default)]
pub struct AliasGenerics {
    pub parameters: String,
    pub arguments: String,
}

impl TypeParam {
    /// Some type that has its bounds.
    pub fn as_impl(&self) -> Ty {
        Ty::new(Head::Impl, self.bounds.clone())
    }
}

impl Param {
    pub fn new(name: &str, ty: Ty, spot: Spot) -> Self {
        Self {
            name: name.into(),
            ty,
            role: Role::Need,
            is_private: false,
            is_aliased: false,
            cfg: None,
            spot,
        }
    }

    pub fn is_positional(&self) -> bool {
        self.name.starts_with(|first: char| first.is_ascii_digit())
    }
}

impl Provider {
    pub fn new(id: Fingerprint, name: String, kind: Kind, output: Ty, spot: Spot) -> Self {
        Self {
            id,
            name,
            kind,
            generics: Vec::new(),
            params: Vec::new(),
            output,
            options: Options::default(),
            is_async: false,
            is_const: true,
            is_deprecated: false,
            reach: Reach::Everywhere,
            home: Home::default(),
            spot,
        }
    }

    pub fn is_struct(&self) -> bool {
        matches!(self.kind, Kind::Literal | Kind::Constructor)
    }

    pub fn is_function(&self) -> bool {
        matches!(self.kind, Kind::Function | Kind::Method | Kind::Closure)
    }

    pub fn is_callable(&self) -> bool {
        self.is_function() || self.is_struct()
    }

    pub fn provides_fields(&self) -> bool {
        matches!(self.kind, Kind::Fields | Kind::FieldList)
    }

    /// Whether rustc needs the arguments, or the taker, to tell which instance a call means.
    pub fn is_generic(&self) -> bool {
        !self.generics.is_empty()
            || (self.is_function() && self.params.iter().any(|param| param.ty.has_impl()))
    }

    /// Whether naming it, to keep it from being dead code, needs no instance and draws no warning.
    pub fn can_be_mentioned(&self) -> bool {
        !self.is_generic() && !self.is_deprecated
    }

    /// Whether it is a pin's literal, which is then its name.
    pub fn is_literal(&self) -> bool {
        matches!(self.options.fills, Some(Filling::Text | Filling::Literal))
    }

    /// Whether it has a constant that checks its traits where it stands.
    pub fn checks_traits(&self) -> bool {
        let has_traits = !self.options.binds.is_empty() || self.options.decorated_trait.is_some();
        matches!(self.kind, Kind::Bind | Kind::Choice)
            || (has_traits && self.is_callable() && !self.is_generic())
    }

    /// The position of the parameter that takes what this provider decorates.
    pub fn decorated(&self) -> Option<usize> {
        self.params
            .iter()
            .position(|param| param.role == Role::Decorated)
    }

    /// The position of the parameter or the field of this name.
    pub fn position_of(&self, name: &str) -> Option<usize> {
        self.params.iter().position(|param| param.name == name)
    }

    pub fn param(&self, name: &str) -> Option<&Param> {
        Some(&self.params[self.position_of(name)?])
    }

    pub fn param_names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for param in &self.params {
            if !param.name.is_empty() {
                names.push(param.name.clone());
            }
        }
        names
    }

    /// The type parameter that `ty` is.
    pub fn type_param(&self, ty: &Ty) -> Option<&TypeParam> {
        self.generics.iter().find(|param| ty.is_param(&param.name))
    }

    /// The type that a `bind` or an `alias` leads to.
    pub fn target(&self) -> &Ty {
        &self.params[0].ty
    }

    /// `impl Trait` for a type that is one of its parameters, `T: Trait`, in any form.
    pub fn with_bounds(&self, ty: &Ty) -> Ty {
        let (form, core) = ty.peel();
        match self.type_param(core) {
            Some(param) => form.around(&param.as_impl()),
            None => ty.clone(),
        }
    }

    /// The names under which a parameter of this type may take what is decorated.
    fn decorable_names(&self, ty: &Ty) -> Vec<Ty> {
        let ty = self.with_bounds(ty);
        let mut names = ty.names();
        names.extend(ty.converted_from().filter(|from| from.form().is_owned()));
        names
    }

    /// Finds the parameter through which it takes what it wraps. Fails with the type that none takes.
    pub fn mark_decorated(&mut self, returned: &Ty) -> Result<(), Ty> {
        let target = match &self.options.decorated_trait {
            Some(bound) => Ty::of_trait(bound),
            None => returned.core().clone(),
        };
        let wanted = self.decorable_names(&target);
        let is_wanted = |name: &Ty| wanted.iter().any(|other| name.is_named_like(other));
        let mut found = None;
        for (at, param) in self.params.iter().enumerate() {
            let core = param.ty.core();
            if param.role == Role::Need && self.decorable_names(core).iter().any(is_wanted) {
                if *core == target {
                    found = Some(at);
                    break;
                }
                found.get_or_insert(at);
            }
        }
        self.params[found.ok_or(target)?].role = Role::Decorated;
        Ok(())
    }

    pub fn has_conditional_param(&self) -> bool {
        self.params.iter().any(|param| param.cfg.is_some())
    }

    pub fn is_decorator(&self) -> bool {
        self.decorated().is_some()
    }

    /// Drops the parameters whose `#[cfg]` does not hold. A tuple struct's later fields move up.
    pub fn configure(&mut self, holds: &dyn Fn(Option<CfgId>) -> bool) {
        let is_tuple = !self.is_function() && self.params.first().is_some_and(Param::is_positional);
        let may_move = is_tuple && self.has_conditional_param();
        self.generics.retain(|param| holds(param.cfg));
        self.params.retain(|param| holds(param.cfg));
        if may_move {
            for position in 0..self.params.len() {
                self.params[position].name = position.to_string();
            }
            self.params.retain(|field| field.role != Role::Default);
        }
    }

    /// The `T` of a need for `Option<T>`, if a type alias beside the provider could name it.
    pub fn aliased_option<'a>(&self, param: &'a Param) -> Option<&'a Ty> {
        let held = param.ty.core().inside("Option")?;
        let (form, core) = held.peel();
        let is_local = |ty: &Ty| match &ty.head {
            Head::Lifetime(_) => !ty.is_static(),
            head => matches!(head, Head::Verbatim(_) | Head::Projection),
        };
        // The user's own `Box<SIZE>` holds a constant, which no alias can name.
        let may_be_constant =
            form.holder != Holder::Plain && !core.name().contains(char::is_lowercase);
        let is_nameable = !param.is_aliased && !may_be_constant && !core.any(&is_local);
        let may_move = param.is_positional() && self.has_conditional_param();
        let has_fixed_name = param.cfg.is_none() && !param.name.is_empty() && !may_move;
        let has_room = (self.kind == Kind::Function || self.is_struct()) && !self.is_generic();
        (is_nameable && has_fixed_name && has_room).then_some(held)
    }

    /// What the return type provides. A tuple, a future or a `SomeResult<X>` that is asked for stays
    /// whole.
    pub fn shape(&self, is_asked_for: &dyn Fn(&Ty) -> bool) -> Shape {
        if !self.is_function() {
            return Shape::whole(self.output.clone());
        }
        let awaited = self.awaited().filter(|_| !is_asked_for(&self.output));
        let output = awaited.unwrap_or(&self.output);
        let success = match (&self.options.success, output.success()) {
            (Some(stated), _) => Some(stated),
            (_, Some(success)) if output.name() == "Result" || !is_asked_for(output) => {
                Some(success)
            }
            _ => None,
        };
        Shape {
            is_async: self.is_async || awaited.is_some(),
            ..Shape::new(output, success, is_asked_for)
        }
    }

    /// What the return type provides, where no other provider asks for it whole.
    pub fn plain_shape(&self) -> Shape {
        let is_taken = |ty: &Ty| self.params.iter().any(|param| param.ty.is_named_like(ty));
        self.shape(&|ty| ty.future_output().is_some() && is_taken(ty))
    }

    /// The traits that it is bound to. Those that pass [`Self::has_marker`] are numbered as here.
    pub fn bound_traits(&self) -> &[Ty] {
        match self.kind {
            Kind::Bind | Kind::Choice => &self.output.args,
            Kind::Argument => &[],
            _ => &self.options.binds,
        }
    }

    /// Whether a hidden item stands for this trait of its own.
    pub fn has_marker(&self, bound: &Ty) -> bool {
        bound.args.is_empty() && !self.is_generic()
    }

    /// What comes of the future that it returns, unless it is itself `async`.
    pub fn awaited(&self) -> Option<&Ty> {
        self.output.future_output().filter(|_| !self.is_async)
    }

    /// Replaces each type in the signature and the options.
    pub fn map_types(&mut self, replace: &mut dyn FnMut(&Ty) -> Ty) {
        let mut change = |ty: &mut Ty| *ty = replace(ty);
        for param in &mut self.params {
            change(&mut param.ty);
        }
        for param in &mut self.generics {
            param.bounds.iter_mut().for_each(&mut change);
        }
        change(&mut self.output);
        self.options.binds.iter_mut().for_each(&mut change);
        self.options.decorated_trait.as_mut().map(&mut change);
        self.options.success.as_mut().map(&mut change);
        for (name, target) in &mut self.options.aliases {
            change(name);
            change(target);
        }
    }
}
