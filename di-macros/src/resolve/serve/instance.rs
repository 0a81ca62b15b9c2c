//! Calls of providers, and the instances of generic ones.

use super::server::{Fault, Server, Topic};
use crate::{
    errors::{Limit, Matching, Undecided},
    model::{Bindings, Head, ListedId, Param, Spot, Ty, TypeParam},
    resolve::{
        offers::{Offer, Offers, narrow},
        recipe::{Base, Layer, Recipe, RecipeId, RecipeKey},
        types::TypeId,
    },
};
use std::collections::{HashMap, HashSet};

impl Server<'_, '_> {
    /// The recipe that calls `listed`. `None` if it cannot be instantiated.
    pub(super) fn call(
        &mut self,
        listed: ListedId,
        bindings: Bindings,
        wraps: Option<Layer>,
    ) -> Option<RecipeId> {
        self.state.findings.is_used[listed] = true;
        let (offers, generics) = (self.offers, &self.offers.listed[listed].provider.generics);
        if generics.is_empty() && wraps.is_none() {
            return Some(self.state.recipes.plain_call(listed));
        }
        let bindings = self.complete(listed, bindings, self.asker.spot)?;
        let bound = generics
            .iter()
            .filter_map(|param| bindings.iter().find(|(name, _)| *name == param.name));
        let wrapped = wraps.as_ref().map(|layer| {
            let is_generic = match layer.base {
                Base::Candidate(base) | Base::SecondCall { value: base, .. } => {
                    offers.candidates[base].ty.has_param()
                }
                Base::BuiltIn(..) => false,
            };
            (layer.base, is_generic.then(|| self.identity(&layer.ty)))
        });
        let key = RecipeKey::Call(
            listed,
            bound.map(|(_, ty)| self.identity(ty)).collect(),
            wrapped,
        );
        Some(self.state.recipes.intern(
            key,
            Recipe::Call {
                listed,
                bindings,
                wraps,
            },
        ))
    }

    /// Lets each parameter that the need, at `spot`, does not fix stand for the one of its bounds that is served.
    pub(super) fn complete(
        &mut self,
        id: ListedId,
        mut bindings: Bindings,
        spot: Spot,
    ) -> Option<Bindings> {
        let listed = &self.offers.listed[id];
        for (_, ty) in &bindings {
            let provider = listed.label.clone();
            let limit = match (
                ty.depth() > Limit::NESTING,
                ty.size() > Limit::INSTANCE_SIZE,
            ) {
                (true, _) => Limit::InstanceNesting { provider },
                (_, true) => Limit::InstanceSize { provider },
                _ => continue,
            };
            self.state.stop(limit.at(spot));
            return None;
        }
        bindings.retain(|(name, ty)| !ty.is_param(name));
        for param in &listed.provider.generics {
            if bindings.iter().all(|(name, _)| *name != param.name) {
                let stand_in = self.stand_in(id, param, &bindings)?;
                bindings.push((param.name.clone(), stand_in));
            }
        }
        Some(bindings)
    }

    /// The `impl Trait` that `param` stands for.
    fn stand_in(&mut self, id: ListedId, param: &TypeParam, bindings: &Bindings) -> Option<Ty> {
        let listed = &self.offers.listed[id];
        let bounds = Ty::new(
            Head::Impl,
            param
                .bounds
                .iter()
                .map(|bound| bound.substituted(bindings))
                .collect(),
        );
        let served: Vec<Ty> = bounds
            .type_args()
            .filter(|bound| self.is_served(&Ty::of_trait(bound)))
            .cloned()
            .collect();
        let takers = || {
            listed
                .provider
                .params
                .iter()
                .filter(|taken| taken.ty.any(&|ty| ty.is_param(&param.name)))
        };
        let is_pinned = takers().any(|taken| listed.pin_of(&taken.name).is_some());
        // A need for the parameter itself is a need for its bounds, and is reported as one.
        let is_taken_whole = bounds.main_trait().is_some()
            && takers().any(|taken| taken.ty.core().is_param(&param.name));
        if served.len() == 1 || is_pinned || is_taken_whole {
            let keeps = |bound: &&Ty| {
                served.is_empty() || served.contains(bound) || bound.head == Head::MaybeSized
            };
            return Some(Ty::new(
                Head::Impl,
                bounds.args.iter().filter(keeps).cloned().collect(),
            ));
        }
        self.state.findings.has_missing = true;
        self.fail(
            Fault::Of(id, Topic::Parameter(param.name.clone())),
            |server| {
                let why = match bounds.main_trait() {
                    None => Undecided::NoBounds,
                    Some(first) if served.is_empty() => Undecided::NoneServed {
                        first: first.clone(),
                    },
                    Some(_) => Undecided::SeveralServed(served),
                };
                let spot = takers()
                    .next()
                    .map_or(listed.provider.spot, |taken: &Param| taken.spot);
                Matching::UndecidedParameter {
                    param: param.name.clone(),
                    provider: listed.label.clone(),
                    why,
                    chain: server.chain(),
                }
                .at(spot)
            },
        );
        None
    }

    /// `ty` with each `impl Trait` among its arguments replaced by the type bound to the trait.
    pub(super) fn with_bound_types(&self, ty: &Ty) -> Option<Ty> {
        let replaced = |arg: &Ty| {
            arg.map(&mut |head, args| {
                let ty = Ty::new(head, args);
                self.bound_type(&ty).unwrap_or(ty)
            })
        };
        ty.args
            .iter()
            .any(Ty::has_impl)
            .then(|| Ty::new(ty.head.clone(), ty.args.iter().map(replaced).collect()))
    }

    fn bound_type(&self, ty: &Ty) -> Option<Ty> {
        let offers = self.offers;
        let bound = matches!(ty.head, Head::Impl)
            .then(|| ty.names())?
            .into_iter()
            .find(|bound| self.is_served(bound))?;
        let family = offers.types.family(&bound);
        let group = offers.exact(&bound, "").filter(|_| {
            offers
                .decorators
                .iter()
                .all(|decorator| decorator.family != family)
        })?;
        let [only] = narrow(offers, &group, &bound, "", None).remaining[..] else {
            return None;
        };
        let concrete = match offers.candidates[offers.effective(only)].offer {
            Offer::Bound(concrete) => &offers.candidates[concrete].ty,
            Offer::Redirect => offers.provider_of(offers.effective(only)).params[0]
                .ty
                .core(),
            _ => return None,
        };
        (!concrete.has_param() && !concrete.is_trait()).then(|| concrete.clone())
    }

    /// A type's id, with what tells `user::Id` from `order::Id`. A bare name goes with its own
    /// module if that is spelled anywhere, or else with the only module that is.
    pub(super) fn identity(&self, ty: &Ty) -> TypeId {
        let offers = self.offers;
        let qualifiers = self.state.qualifiers.get_or_init(|| qualifiers(offers));
        let concrete = self.bound_type(ty).or_else(|| self.with_bound_types(ty));
        offers
            .types
            .qualified_id(concrete.as_ref().unwrap_or(ty), &|path| {
                let known = qualifiers
                    .get(path.name.as_str())
                    .filter(|known| known.len() > 1)?;
                let own = Some(offers.listed[path.spelled_by].site.last_module())
                    .filter(|own| known.contains(own));
                offers.location(path).map(String::as_str).or(own)
            })
    }
}

fn qualifiers(offers: &Offers) -> HashMap<&str, HashSet<&str>> {
    let mut qualifiers: HashMap<&str, HashSet<&str>> = HashMap::new();
    for argument in offers.needed_types().flat_map(|ty| &ty.core().args) {
        argument.visit(&mut |ty| {
            let is_std = matches!(
                ty.name(),
                "Box" | "Rc" | "Arc" | "Vec" | "Option" | "Result" | "String"
            );
            if let Some(path) = ty.path().filter(|_| !is_std)
                && let Some(module) = offers.location(path)
            {
                qualifiers.entry(&path.name).or_default().insert(module);
            }
        });
    }
    qualifiers
}
