//! How one need is met: a small expression over places.

use crate::model::{Form, Head, Holder, ListedId, Ty, id};

id! {
    /// Something that is built, or given.
    pub struct NodeId;
}

id! {
    /// One taking of one place.
    pub struct UseId;
}

/// `T` takes from a place, and `S` says which arm a `bind … = match` chose.
#[derive(Clone, Debug)]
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

#[derive(Clone, Copy, Debug)]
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
#[derive(Clone, Copy, Debug)]
pub struct IntoPointer {
    pub is_boxed: bool,
    pub into: Holder,
}

/// "This `bind … = match` chose this arm."
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Guard {
    pub selector: NodeId,
    pub arm: usize,
}

/// One of the values of a node, or a field of that at any depth.
#[derive(Clone, Debug)]
pub struct Place<S = NodeId> {
    pub source: S,
    pub output: usize,
    pub path: Vec<Projection>,
}

/// A field of a struct or a tuple.
#[derive(Clone, Debug)]
pub struct Projection {
    pub name: String,
    pub ty: Ty,
    pub is_private: bool,
    /// For a struct with private fields, this one's position when it is taken apart.
    pub position: Option<usize>,
}

/// What a taker wants of a place.
#[derive(Clone, Debug)]
pub struct Want {
    pub form: Form,
    /// What it calls the value, which may be one of its traits.
    pub core: Ty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dispatch {
    Concrete,
    Dyn,
    /// `impl Trait` or `T: Trait`.
    Static {
        allows_unsized: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Use {
    pub taker: NodeId,
    /// Which of the taker's inputs this is part of.
    pub input: usize,
    /// The innermost arm that it stands in.
    pub guard: Option<Guard>,
    pub place: Place,
    pub want: Want,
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
        self.value() == other.value()
            && self
                .path
                .iter()
                .zip(&other.path)
                .all(|(ours, theirs)| ours.name == theirs.name)
    }

    /// Whether `other` is this place, or inside it.
    pub fn contains(&self, other: &Self) -> bool {
        self.path.len() <= other.path.len() && self.overlaps(other)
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
}

impl Want {
    pub fn of(ty: &Ty) -> Self {
        let (form, core) = ty.peel();
        Self {
            form,
            core: core.clone(),
        }
    }

    /// Whether it is an `Option<Arc<T>>` or an `Option<Rc<T>>`, whose clone is the same value.
    pub fn is_optional_share(&self) -> bool {
        let held = self.core.inside("Option").map(Ty::form);
        self.form == Form::PLAIN
            && held.is_some_and(|held| held.is_owned() && held.holder.is_counted())
    }

    pub fn dispatch(&self) -> Dispatch {
        match self.core.head {
            Head::Dyn => Dispatch::Dyn,
            Head::Impl => Dispatch::Static {
                allows_unsized: self
                    .core
                    .args
                    .iter()
                    .any(|bound| bound.head == Head::MaybeSized),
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
                arms.iter().for_each(|arm| arm.each(visit));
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
