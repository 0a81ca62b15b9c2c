//! Calls of providers, and the instances of generic ones.

use super::server::{Fault, Server, Topic};
use crate::errors::{Limit, Matching, Undecided};
use crate::model::{Bindings, Head, ListedId, Spot, Ty, TypeParam};
use crate::resolve::offers::{Offer, Offers};
use crate::resolve::recipe::{Base, Layer, Recipe, RecipeId, RecipeKey};
use crate::resolve::types::TypeId;
use std::collections::HashMap;

impl Server<'_, '_> {
    /// The recipe that calls `listed`. `None` if it cannot be instantiated.
    pub(super) fn call(
        &mut self,
        listed: ListedId,
        bindings: Bindings,
        wraps: Option<Layer>,
    ) -> Option<RecipeId> {
        self.note_used(listed);
        let generics = &self.offers.provider(listed).generics;
        if generics.is_empty() && wraps.is_none() {
            return Some(self.state.recipes.plain_call(listed));
        }
        let bindings = self.complete(listed, bindings, self.asker.spot)?;
        let mut arguments = Vec::new();
        for param in generics {
            arguments.push(self.identity(Ty::bound_to(&param.name, &bindings)?));
        }
        let wrapped = wraps.as_ref().map(|layer| match layer.base {
            Base::Candidate(base) | Base::SecondCall { value: base, .. }
                if self.offers.ty(base).has_param() =>
            {
                (layer.base, Some(self.identity(&layer.ty)))
            }
            base => (base, None),
        });
        let (key, recipe) = (
            RecipeKey::Call(listed, arguments, wrapped),
            Recipe::Call(listed, bindings, wraps),
        );
        Some(self.state.recipes.intern(key, recipe))
    }

    /// Lets each parameter that the need, at `spot`, does not fix stand for the one of its bounds that is served.
    pub(super) fn complete(
        &mut self,
        id: ListedId,
        mut bindings: Bindings,
        spot: Spot,
    ) -> Option<Bindings> {
        for (_, ty) in &bindings {
            let limit = if ty.depth() > Limit::NESTING {
                Limit::InstanceNesting
            } else if ty.size() > Limit::INSTANCE_SIZE {
                Limit::InstanceSize
            } else {
                continue;
            };
            self.state.stop(limit(self.offers.label(id)).at(spot));
            return None;
        }
        bindings.retain(|(name, ty)| !ty.is_param(name));
        for param in &self.offers.provider(id).generics {
            if Ty::bound_to(&param.name, &bindings).is_none() {
                let stand_in = self.stand_in(id, param, &bindings)?;
                bindings.push((param.name.clone(), stand_in));
            }
        }
        Some(bindings)
    }

    /// The `impl Trait` that `param` stands for.
    fn stand_in(&mut self, id: ListedId, param: &TypeParam, bindings: &Bindings) -> Option<Ty> {
        let listed = &self.offers.listed[id];
        let (bounds, mut served) = (param.as_impl().substituted(bindings), Vec::new());
        for bound in bounds.type_args() {
            if self.is_served(&Ty::of_trait(bound)) {
                served.push(bound.clone());
            }
        }
        let is_it = |ty: &Ty| ty.is_param(&param.name);
        let mut takers = Vec::from_iter(&listed.provider.params);
        takers.retain(|taker| taker.ty.any(&is_it));
        let is_pinned = takers.iter().any(|it| listed.pin_of(&it.name).is_some());
        // A need for the parameter itself is a need for its bounds, and is reported as one.
        let is_taken_whole =
            bounds.main_trait().is_some() && takers.iter().any(|it| is_it(it.ty.core()));
        if served.len() == 1 || is_pinned || is_taken_whole {
            let mut kept = bounds.args.clone();
            kept.retain(|it| {
                served.is_empty() || served.contains(it) || it.head == Head::MaybeSized
            });
            return Some(Ty::new(Head::Impl, kept));
        }
        self.state.findings.has_missing = true;
        let spot = takers.first().map_or(listed.provider.spot, |it| it.spot);
        let fault = Fault::Of(id, Topic::Parameter(param.name.clone()));
        self.fail(fault, &|server| {
            let why = match bounds.main_trait() {
                None => Undecided::NoBounds,
                Some(first) if served.is_empty() => Undecided::NoneServed(first.clone()),
                Some(_) => Undecided::SeveralServed(served.clone()),
            };
            Matching::UndecidedParameter {
                param: param.name.clone(),
                provider: listed.label.clone(),
                why,
                chain: server.chain(),
            }
            .at(spot)
        });
        None
    }

    /// `ty` with each `impl Trait` among its arguments replaced by the type bound to the trait.
    pub(super) fn with_bound_types(&self, ty: &Ty) -> Option<Ty> {
        if !ty.args.iter().any(Ty::has_impl) {
            return None;
        }
        let mut args = ty.args.clone();
        for arg in &mut args {
            *arg = arg.map(&mut |head, args| {
                let ty = Ty::new(head, args);
                self.bound_type(&ty).unwrap_or(ty)
            });
        }
        Some(Ty::new(ty.head.clone(), args))
    }

    fn bound_type(&self, ty: &Ty) -> Option<Ty> {
        let offers = self.offers;
        let names = matches!(ty.head, Head::Impl).then(|| ty.names())?;
        let bound = names.iter().find(|bound| self.is_served(bound))?;
        let family = offers.types.family(bound);
        if offers.decorators.iter().any(|it| it.family == family) {
            return None;
        }
        let binding = offers.serving(offers.settled(bound, "", None)?);
        let concrete = match binding.offer {
            Offer::Bound(concrete) => offers.ty(concrete),
            Offer::Redirect => offers.provider(binding.listed).target().core(),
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
        let ty = concrete.as_ref().unwrap_or(ty);
        offers.types.qualified_id(ty, &|path| {
            let known = qualifiers.get(&path.name).filter(|known| known.len() > 1)?;
            let own = offers.listed[path.spelled_by].site.module.last();
            Some(
                offers
                    .location(path)
                    .or(own.filter(|it| known.binary_search(it).is_ok()))?,
            )
        })
    }
}

fn qualifiers(offers: &Offers) -> HashMap<String, Vec<String>> {
    let mut qualifiers: HashMap<String, Vec<String>> = HashMap::new();
    let mut note = |ty: &Ty| {
        let is_std = matches!(
            ty.name(),
            "Box" | "Rc" | "Arc" | "Vec" | "Option" | "Result" | "String"
        );
        if !is_std && let Some(module) = ty.path().and_then(|path| offers.location(path)) {
            let known = qualifiers.entry(ty.name().into()).or_default();
            if let Err(at) = known.binary_search(module) {
                known.insert(at, module.clone());
            }
        }
    };
    for need in offers.needed_types() {
        for argument in &need.core().args {
            argument.visit(&mut note);
        }
    }
    qualifiers
}
