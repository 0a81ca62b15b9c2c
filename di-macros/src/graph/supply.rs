//! How one need is met: a small expression over places.

use crate::model::{Bindings, Form, Head, Holder, ListedId, Param, Peeled, Ty, id};

id! {
    /// Something that is built, or given.
    pub struct NodeId;
}

id! {
    /// One taking of one place.
    pub struct UseId;
}

/// `T` takes from a place, and `S` says which arm a `bind … = match` chose.
#[derive(Clone)]
pub enum Supply<T = UseId, S = NodeId> {
    Take(T),
    None,
    /// A struct's `PhantomData` field.
    Phantom,
    Some(Box<Self>),
    /// A provided `Option`, whose content is wanted in another form.
    Adapted(Adapter, Box<Self>),
    Choice {
        selector: S,
        arms: Vec<Self>,
    },
    /// `Some` if one of the guards holds: how a closure captures a value that only some arms build.
    IfBuilt(Vec<Guard>, Box<Self>),
    /// Its mistake is reported.
    Broken,
}

#[derive(Clone, Copy)]
pub enum Adapter {
    AsRef,
    AsDeref,
    Wrap(IntoPointer),
    /// The same for each member of a `Vec`.
    WrapEach(IntoPointer),
    Unbox,
    /// From a pointer to a type, to one to its trait.
    Unsize,
}

/// Puts a value, or what a `Box` holds, in a pointer.
#[derive(Clone, Copy)]
pub struct IntoPointer {
    pub is_boxed: bool,
    pub into: Holder,
}

/// "This `bind … = match` chose this arm."
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Guard {
    pub selector: NodeId,
    pub arm: usize,
    /// "…and this node, which asks, is built." The selector may have run for another taker alone.
    pub asker: Option<NodeId>,
}

/// One of the values of a node, or a field of that at any depth.
#[derive(Clone)]
pub struct Place<S = NodeId> {
    pub source: S,
    pub output: usize,
    pub path: Vec<Projection>,
}

/// A field of a struct or a tuple.
#[derive(Clone)]
pub struct Projection {
    pub name: String,
    pub ty: Ty,
    pub is_private: bool,
    /// For a struct with private fields, this one's position when it is taken apart.
    pub position: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dispatch {
    Concrete,
    Dyn,
    /// `impl Trait` or `T: Trait`.
    Static {
        allows_unsized: bool,
    },
}

#[derive(Clone)]
pub struct Use {
    pub taker: NodeId,
    /// Which of the taker's inputs this is part of.
    pub input: usize,
    /// The innermost arm that it stands in.
    pub guard: Option<Guard>,
    pub place: Place,
    /// Its core is what the taker calls the value, which may be one of its traits.
    pub want: Peeled,
    /// The bindings, aliases and fields that led to the place.
    pub via: Vec<ListedId>,
}

impl<S> Place<S> {
    pub fn whole(source: S, output: usize) -> Self {
        Self {
            source,
            output,
            path: Vec::new(),
        }
    }
}

impl Place {
    pub fn value(&self) -> (NodeId, usize) {
        (self.source, self.output)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let shared = self.path.len().min(other.path.len());
        self.value() == other.value()
            && (0..shared).all(|at| self.path[at].name == other.path[at].name)
    }

    /// Whether `other` is this place, or inside it.
    pub fn contains(&self, other: &Self) -> bool {
        self.path.len() <= other.path.len() && self.overlaps(other)
    }

    /// Whether `other` is a field of it, at any depth.
    pub fn encloses(&self, other: &Self) -> bool {
        self.path.len() < other.path.len() && self.overlaps(other)
    }

    pub fn is(&self, other: &Self) -> bool {
        self.path.len() == other.path.len() && self.overlaps(other)
    }

    pub fn is_private(&self) -> bool {
        self.path.iter().any(|field| field.is_private)
    }
}

impl Projection {
    pub fn public(name: String, ty: Ty) -> Self {
        Self {
            name,
            ty,
            is_private: false,
            position: None,
        }
    }

    /// A field that a provider declares.
    pub fn declared(field: &Param, bindings: &Bindings) -> Self {
        Self {
            is_private: field.is_private,
            ..Self::public(field.name.clone(), field.ty.substituted(bindings))
        }
    }
}

impl Peeled {
    /// Whether it is an `Option<Arc<T>>` or an `Option<Rc<T>>`, whose clone is the same value.
    pub fn is_optional_share(&self) -> bool {
        let is_counted = |held: &Ty| held.form().is_owned() && held.form().holder.is_counted();
        self.form == Form::PLAIN && self.core.inside("Option").is_some_and(is_counted)
    }

    pub fn dispatch(&self) -> Dispatch {
        match self.core.head {
            Head::Dyn => Dispatch::Dyn,
            Head::Impl => Dispatch::Static {
                allows_unsized: self.core.args.iter().any(|it| it.head == Head::MaybeSized),
            },
            _ => Dispatch::Concrete,
        }
    }
}

impl Use {
    pub fn is_mut(&self) -> bool {
        self.want.form.is_mut()
    }

    pub fn is_owning(&self) -> bool {
        self.want.form.is_owned()
    }

    /// Whether it takes a value, and not a field of one.
    pub fn is_whole(&self) -> bool {
        self.place.path.is_empty()
    }

    /// The pointer that it wants.
    pub fn holder(&self) -> Holder {
        self.want.form.holder
    }
}

/// What a supply is made of.
pub enum Part<'a, T, S> {
    Selector(&'a S),
    Take(&'a T),
}

impl<T, S> Supply<T, S> {
    /// Visits each selector and each taking, in the order in which they are needed.
    pub fn each<'a>(&'a self, visit: &mut dyn FnMut(Part<'a, T, S>)) {
        match self {
            Self::Take(take) => visit(Part::Take(take)),
            Self::Some(inner) | Self::Adapted(_, inner) | Self::IfBuilt(_, inner) => {
                inner.each(visit)
            }
            Self::Choice { selector, arms } => {
                visit(Part::Selector(selector));
                for arm in arms {
                    arm.each(visit);
                }
            }
            Self::None | Self::Phantom | Self::Broken => {}
        }
    }

    pub fn takes(&self) -> Vec<&T> {
        let mut takes = Vec::new();
        self.each(&mut |part| {
            if let Part::Take(take) = part {
                takes.push(take);
            }
        });
        takes
    }

    pub fn with_each_take(mut self, change: &mut dyn FnMut(&mut T)) -> Self {
        self.change_takes(change);
        self
    }

    fn change_takes(&mut self, change: &mut dyn FnMut(&mut T)) {
        match self {
            Self::Take(take) => change(take),
            Self::Some(inner) | Self::Adapted(_, inner) | Self::IfBuilt(_, inner) => {
                inner.change_takes(change)
            }
            Self::Choice { arms, .. } => arms.iter_mut().for_each(|arm| arm.change_takes(change)),
            Self::None | Self::Phantom | Self::Broken => {}
        }
    }
}
