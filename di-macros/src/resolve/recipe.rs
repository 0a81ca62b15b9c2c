//! Things that could be built, and what each needs.
//!
//! A recipe becomes a node once for each scope that builds it, or for each taker if it is transient.

use super::listing::Listing;
use super::offers::{CandidateId, Offer, Offers};
use super::types::TypeId;
use crate::graph::{BodyKind, Pinned, Place, Supply};
use crate::model::{
    Bindings, Id, Kind, ListedId, Peeled, Role, Shape, Sharing, Spot, Table, Ty, id,
};
use std::collections::HashMap;
use std::rc::Rc;

id! {
    pub struct RecipeId;
}

id! {
    /// The injector's own, or one factory's.
    pub struct ScopeId;
}

pub enum Recipe {
    /// For a decorator, with what it wraps.
    Call(ListedId, Bindings, Option<Layer>),
    Selector(ListedId),
    Collection(Ty, Vec<CandidateId>, Spot),
    /// Holds what serves the need, as this type.
    Hold(Ty, Need),
    /// The need is for what it builds.
    Closure(BodyKind, Ty, Need),
    /// The need is for all of the shape.
    Result(Shape, Need),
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
    pub want: Peeled,
    pub via: Vec<ListedId>,
}

#[derive(Default)]
pub struct Recipes {
    pub all: Table<RecipeId, Rc<Recipe>>,
    /// Calls that are not generic and wrap nothing, which is nearly all, skip hashing.
    plain: Table<ListedId, Option<RecipeId>>,
    by_key: HashMap<RecipeKey, RecipeId>,
    /// The providers that each generic instance was chosen over.
    pub passed_over: Table<RecipeId, Vec<CandidateId>>,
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

    pub fn unnamed(ty: &Ty, spot: Spot, source: Source) -> Self {
        Self::new("", ty.clone(), spot, source)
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
        self.passed_over.push(Vec::new());
        self.all.push(Rc::new(recipe))
    }

    pub fn plain_call(&mut self, listed: ListedId) -> RecipeId {
        let id =
            self.plain[listed].unwrap_or_else(|| self.add(Recipe::Call(listed, Vec::new(), None)));
        *self.plain[listed].insert(id)
    }

    pub fn intern(&mut self, key: RecipeKey, recipe: Recipe) -> RecipeId {
        let next = self.all.next_id();
        let id = *self.by_key.entry(key).or_insert(next);
        if id == next { self.add(recipe) } else { id }
    }
}

impl Recipe {
    pub fn listed(&self) -> Option<ListedId> {
        match *self {
            Self::Call(listed, ..) | Self::Selector(listed) => Some(listed),
            _ => None,
        }
    }

    pub fn sharing(&self, offers: &Offers) -> Sharing {
        match self.listed() {
            Some(listed) => offers.provider(listed).options.sharing,
            None => Sharing::PerInjector,
        }
    }

    /// Whether it is there before any provider runs.
    pub fn is_given(&self, offers: &Offers) -> bool {
        match *self {
            Self::Call(id, ..) => matches!(offers.provider(id).kind, Kind::Argument | Kind::Value),
            _ => matches!(self, Self::FactoryArguments { .. }),
        }
    }

    /// A closure's one need is for its result, which is a recipe of its own in each scope.
    pub fn needs(&self, offers: &Offers, listing: &Listing) -> Vec<Need> {
        let mut needs = Vec::new();
        match self {
            Self::Call(id, bindings, wraps) => {
                for param in &offers.provider(*id).params {
                    let pin = offers.listed[*id].pin_of(&param.name);
                    let source = match (param.role, pin, wraps) {
                        (Role::Mentioned, ..) => match listing.argument(&param.name) {
                            Some(argument) => Source::Untouched(argument),
                            None => Source::Pin(Pinned::Broken),
                        },
                        (_, Some(pin), _) => Source::Pin(pin.source.clone()),
                        (Role::Decorated, _, Some(layer)) => Source::Beneath(layer.clone()),
                        _ => Source::Any,
                    };
                    let ty = param.ty.substituted(bindings);
                    let mut need = Need::new(&param.name, ty, param.spot, source);
                    need.blamed = pin.map_or(param.spot, |pin| pin.spot);
                    needs.push(need);
                }
            }
            Self::Selector(id) => {
                let matched = &offers.provider(*id).params[0];
                needs.push(Need::unnamed(&matched.ty, matched.spot, Source::Any));
            }
            Self::Collection(ty, members, spot) => {
                for member in offers.all_effective(members) {
                    needs.push(member_need(offers, ty, member, *spot));
                }
            }
            Self::Hold(_, need) => needs.push(need.clone()),
            Self::Result(shape, need) if shape.parts.len() == 1 => {
                let ty = shape.parts[0].clone();
                needs.push(Need { ty, ..need.clone() });
            }
            Self::Result(shape, need) => {
                for part in &shape.parts {
                    needs.push(Need::unnamed(part, need.spot, Source::Any));
                }
            }
            Self::Closure(..) | Self::FactoryArguments { .. } => {}
        }
        needs
    }
}

/// `Option<Arc<T>>` for a flattened `Option<T>`, if the element is an `Arc`: other collections may share it.
fn shared_like(element: &Ty, flattened: &Ty) -> Ty {
    let form = element.lazily_built().unwrap_or(element).form();
    match flattened.flattened() {
        Some(held) if held.form().is_unique() && form.is_owned() && form.holder.is_counted() => {
            Ty::new(flattened.head.clone(), vec![form.around(held.core())])
        }
        _ => flattened.clone(),
    }
}

fn member_need(offers: &Offers, collection: &Ty, member: CandidateId, spot: Spot) -> Need {
    if !offers.provider_of(member).options.flattens {
        let element = collection.element().unwrap_or(collection);
        return Need::unnamed(element, spot, Source::Member(member));
    }
    let whole = match offers.candidates[member].offer {
        Offer::Bound(whole) => whole,
        _ => member,
    };
    let ty = shared_like(&offers.unaliased_element(collection), offers.ty(whole));
    Need::unnamed(&ty, spot, Source::Member(whole))
}
