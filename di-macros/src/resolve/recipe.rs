//! Things that could be built, and what each needs.
//!
//! A recipe becomes a node once for each scope that builds it, or for each taker if it is transient.

use super::{
    offers::{CandidateId, Offer, Offers},
    types::TypeId,
};
use crate::{
    graph::{BodyKind, Pinned, Place, Supply, Want},
    model::{Bindings, Id, Kind, ListedId, Param, Role, Shape, Spot, Table, Ty, id},
};
use std::{collections::HashMap, rc::Rc};

id! {
    pub struct RecipeId;
}

id! {
    /// The injector's own, or one factory's.
    pub struct ScopeId;
}

pub enum Recipe {
    Call {
        listed: ListedId,
        bindings: Bindings,
        wraps: Option<Layer>,
    },
    Selector(ListedId),
    Collection {
        ty: Ty,
        members: Vec<CandidateId>,
        spot: Spot,
    },
    /// Holds what serves `need`, as a `ty`.
    Hold {
        ty: Ty,
        need: Need,
    },
    /// `need` is for what it builds.
    Closure {
        kind: BodyKind,
        ty: Ty,
        need: Need,
    },
    /// `need` is for all of the shape.
    Result {
        shape: Shape,
        need: Need,
    },
    FactoryArguments {
        scope: ScopeId,
        types: Vec<Ty>,
        is_tuple: bool,
        spot: Spot,
    },
}

/// What tells one recipe from another.
#[derive(PartialEq, Eq, Hash)]
pub enum RecipeKey {
    /// With the type of each parameter, and for a decorator, what it wraps.
    Call(ListedId, Vec<TypeId>, Option<(Base, Option<TypeId>)>),
    /// The selector of a `bind … = match`, or the value of an alias.
    OfEntry(ListedId),
    Collection(TypeId, Vec<CandidateId>),
    /// An `Option` or a closure, and how what is inside it is chosen.
    Wrapper(TypeId, String, Source),
}

#[derive(Clone)]
pub struct Need {
    pub name: String,
    pub ty: Ty,
    pub spot: Spot,
    /// Where a mistake in serving it points: at its pin, if it has one.
    pub blamed: Spot,
    pub source: Source,
}

/// What is already known about where a need's value comes from.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Source {
    /// Nothing: its name and its type decide.
    Any,
    /// The same, but only the decorators up to this one apply.
    UpTo(ListedId),
    Pin(Pinned),
    /// The concrete value behind a `bind` option, unless something replaces it.
    Bound(CandidateId),
    /// A contribution to a collection.
    Member(CandidateId),
    /// What a decorator wraps.
    Beneath(Layer),
    /// An argument as it was passed in.
    Untouched(ListedId),
    /// A closure's result.
    Recipe(RecipeId),
}

/// A value under some of its decorators.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Layer {
    pub base: Base,
    pub ty: Ty,
    pub decorators: usize,
}

/// A value before any decorator.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Base {
    Candidate(CandidateId),
    /// A provider's second call, as the trait that a `bind` entry gives its first.
    SecondCall {
        binding: CandidateId,
        value: CandidateId,
    },
    /// One that no provider offers: this output of this recipe.
    BuiltIn(RecipeId, usize),
}

/// How a need is served, before it is known which nodes the recipes become.
pub type Route = Supply<Leaf, RecipeId>;

pub struct Leaf {
    pub place: Place<RecipeId>,
    pub want: Want,
    pub via: Vec<ListedId>,
}

#[derive(Default)]
pub struct Recipes {
    pub all: Table<RecipeId, Rc<Recipe>>,
    /// Calls that are not generic and wrap nothing, which is nearly all, skip hashing.
    plain: Table<ListedId, Option<RecipeId>>,
    by_key: HashMap<RecipeKey, RecipeId>,
    /// The providers that each generic instance was chosen over.
    pub passed_over: HashMap<RecipeId, Vec<CandidateId>>,
}

impl ScopeId {
    pub fn outermost() -> Self {
        Self::new(0)
    }

    pub fn is_outermost(self) -> bool {
        self.index() == 0
    }
}

impl Need {
    pub fn new(name: &str, ty: Ty, spot: Spot, source: Source) -> Self {
        Self {
            name: name.into(),
            ty,
            spot,
            blamed: spot,
            source,
        }
    }
}

impl Recipes {
    pub fn new(offers: &Offers) -> Self {
        Self {
            plain: offers.listed.with_each(None),
            ..Self::default()
        }
    }

    pub fn add(&mut self, recipe: Recipe) -> RecipeId {
        self.all.push(Rc::new(recipe))
    }

    pub fn plain_call(&mut self, listed: ListedId) -> RecipeId {
        let id = self.plain[listed].unwrap_or_else(|| {
            self.add(Recipe::Call {
                listed,
                bindings: Vec::new(),
                wraps: None,
            })
        });
        *self.plain[listed].insert(id)
    }

    pub fn intern(&mut self, key: RecipeKey, recipe: Recipe) -> RecipeId {
        *self
            .by_key
            .entry(key)
            .or_insert_with(|| self.all.push(Rc::new(recipe)))
    }
}

impl Recipe {
    pub fn listed(&self) -> Option<ListedId> {
        match *self {
            Self::Call { listed, .. } | Self::Selector(listed) => Some(listed),
            _ => None,
        }
    }

    /// Whether it is there before any provider runs.
    pub fn is_given(&self, offers: &Offers) -> bool {
        match *self {
            Self::Call { listed, .. } => matches!(
                offers.listed[listed].provider.kind,
                Kind::Argument | Kind::Value
            ),
            _ => matches!(self, Self::FactoryArguments { .. }),
        }
    }

    /// A closure's one need is for its result, which is a recipe of its own in each scope.
    pub fn needs(&self, offers: &Offers, argument: &dyn Fn(&str) -> Option<ListedId>) -> Vec<Need> {
        match self {
            Self::Call {
                listed,
                bindings,
                wraps,
            } => {
                let listed = &offers.listed[*listed];
                let need = |param: &Param| {
                    let pin = listed.pin_of(&param.name);
                    let source = match (param.role, pin, wraps) {
                        (Role::Mentioned, ..) => argument(&param.name)
                            .map_or(Source::Pin(Pinned::Broken), Source::Untouched),
                        (_, Some(pin), _) => Source::Pin(pin.source.clone()),
                        (Role::Decorated, _, Some(layer)) => Source::Beneath(layer.clone()),
                        _ => Source::Any,
                    };
                    Need {
                        blamed: pin.map_or(param.spot, |pin| pin.spot),
                        ..Need::new(
                            &param.name,
                            param.ty.substituted(bindings),
                            param.spot,
                            source,
                        )
                    }
                };
                listed.provider.params.iter().map(need).collect()
            }
            Self::Selector(listed) => {
                let matched = &offers.listed[*listed].provider.params[0];
                vec![Need::new("", matched.ty.clone(), matched.spot, Source::Any)]
            }
            Self::Collection { ty, members, spot } => {
                let element = ty.element().unwrap_or(ty);
                members
                    .iter()
                    .map(|&member| {
                        let member = offers.effective(member);
                        let (listed, candidate) =
                            (offers.listed_of(member), &offers.candidates[member]);
                        if !listed.provider.options.flattens {
                            return Need::new("", element.clone(), *spot, Source::Member(member));
                        }
                        let whole = if let Offer::Bound(whole) = candidate.offer {
                            whole
                        } else {
                            member
                        };
                        Need::new(
                            "",
                            shared_like(
                                &offers.unaliased_element(ty),
                                &offers.candidates[whole].ty,
                            ),
                            *spot,
                            Source::Member(whole),
                        )
                    })
                    .collect()
            }
            Self::Hold { need, .. } => vec![need.clone()],
            Self::Result { shape, need } => match shape.parts.as_slice() {
                [only] => vec![Need {
                    ty: only.clone(),
                    ..need.clone()
                }],
                parts => parts
                    .iter()
                    .map(|part| Need::new("", part.clone(), need.spot, Source::Any))
                    .collect(),
            },
            Self::Closure { .. } | Self::FactoryArguments { .. } => Vec::new(),
        }
    }
}

/// `Option<Arc<T>>` for a flattened `Option<T>`, if the element is an `Arc`: other collections may share it.
fn shared_like(element: &Ty, flattened: &Ty) -> Ty {
    let built = element
        .inside("Lazy")
        .map(|built| built.success().unwrap_or(built));
    let form = built.unwrap_or(element).form();
    match flattened.flattened() {
        Some(held) if held.form().is_unique() && form.is_owned() && form.holder.is_counted() => {
            Ty::new(flattened.head.clone(), vec![form.around(held.core())])
        }
        _ => flattened.clone(),
    }
}
