//! Anything that an entry can stand for, as needs and a result.

use super::{Head, Holder, Id, Shape, Ty};
use crate::{diagnostics::Spot, lean::LeanExtend};

#[derive(Clone, Debug)]
pub struct Provider {
    pub id: Id,
    pub name: String,
    pub kind: Kind,
    pub generics: Vec<TypeParam>,
    pub params: Vec<Param>,
    pub output: Ty,
    pub options: Options,
    pub is_async: bool,
    pub is_const: bool,
    pub reach: Reach,
    pub home: Home,
    pub spot: Spot,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Function,
    Method,
    /// A struct that is built by a literal, because the injector can see all its fields.
    Literal,
    /// A struct that is built by a hidden constructor.
    Constructor,
    /// The parameters are the fields, and the output is the struct that they come out of.
    Fields,
    Closure,
    Value,
    /// The parameter is the implementation, and the output the trait.
    Bind,
    /// The parameters are the matched value, then each arm's implementation.
    Choice,
    Alias,
    Argument,
}

#[derive(Clone, Debug)]
pub struct TypeParam {
    pub name: String,
    pub bounds: Vec<Ty>,
}

/// A parameter or a field.
#[derive(Clone, Debug)]
pub struct Param {
    /// Empty for a pattern that is not a name; the position for a tuple struct's field.
    pub name: String,
    pub ty: Ty,
    /// A field that only hidden methods can reach from other modules.
    pub is_private: bool,
    /// The injector's argument of this name, which a `value` or a closure mentions.
    pub is_argument: bool,
    pub cfg: Option<Id>,
    pub spot: Spot,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub binds: Vec<Ty>,
    pub sharing: Sharing,
    pub collects: bool,
    pub key: Option<String>,
    /// The parameter that takes what this provider decorates.
    pub decorates: Option<String>,
    /// The trait that a decorator serves, if it is not the type that it returns.
    pub decorated_trait: Option<Ty>,
    /// What `fallible` says that the result holds.
    pub success: Option<Ty>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sharing {
    #[default]
    PerInjector,
    Scoped,
    Transient,
}

/// From how far an item can be named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Module,
    Crate,
    Everywhere,
}

/// What a macro can tell about the place where it was called.
#[derive(Clone, Debug, Default)]
pub struct Home {
    pub krate: Id,
    /// The module that the source file would be, going by its name.
    pub file: String,
    /// The enclosing `#[provider] mod`.
    pub module: String,
    /// The glob imports in that module.
    pub globs: Vec<Vec<String>>,
    /// The signature mentions a type that is private to that module.
    pub has_private_type: bool,
    /// The parameters and the arguments of an alias for this struct or `impl` block's type.
    pub alias: Option<(String, String)>,
}

impl Param {
    pub fn new(name: &str, ty: Ty, spot: Spot) -> Self {
        Self {
            name: name.into(),
            ty,
            is_private: false,
            is_argument: false,
            cfg: None,
            spot,
        }
    }
}

impl Provider {
    pub fn new(id: Id, name: String, kind: Kind, output: Ty, spot: Spot) -> Self {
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

    /// Whether rustc needs the arguments, or the taker, to tell which instance a call means.
    pub fn is_generic(&self) -> bool {
        let takes_impl =
            || self.is_function() && self.params.iter().any(|param| param.ty.has_impl());
        !self.generics.is_empty() || takes_impl()
    }

    /// The `T` of a need for `Option<T>`, if a type alias beside the provider could name it.
    pub fn aliased_option<'a>(&self, param: &'a Param) -> Option<&'a Ty> {
        let held = param.ty.core().inside("Option")?;
        let (form, core) = held.peel();
        let is_local = |ty: &Ty| match &ty.head {
            Head::Lifetime(_) => !ty.is_static(),
            head => matches!(head, Head::Verbatim(_)),
        };
        let has_room = self.kind == Kind::Function || self.is_struct();
        // The user's own `Box<SIZE>` holds a constant, which no alias can name.
        let may_be_constant =
            form.holder != Holder::Plain && !core.name().contains(char::is_lowercase);
        (has_room
            && !may_be_constant
            && !self.is_generic()
            && param.cfg.is_none()
            && !param.name.is_empty()
            && !core.any(&is_local))
        .then_some(held)
    }

    /// What the return type provides. A tuple or a `SomeResult<X>` that is asked for stays whole.
    pub fn shape(&self, is_asked_for: &dyn Fn(&Ty) -> bool) -> Shape {
        if !self.is_function() {
            return Shape::whole(self.output.clone());
        }
        let is_result = |_: &&Ty| self.output.name() == "Result" || !is_asked_for(&self.output);
        let success = self
            .options
            .success
            .as_ref()
            .or_else(|| self.output.success().filter(is_result));
        Shape::new(&self.output, success, is_asked_for)
    }

    pub fn types_mut(&mut self) -> Vec<&mut Ty> {
        let mut types = Vec::new();
        for param in &mut self.params {
            types.push(&mut param.ty);
        }
        for param in &mut self.generics {
            types.lean_extend(&mut param.bounds);
        }
        types.push(&mut self.output);
        types.lean_extend(&mut self.options.binds);
        types.lean_extend(&mut self.options.decorated_trait);
        types.lean_extend(&mut self.options.success);
        types
    }
}
