//! From a chosen candidate to a call: directly, or through a binding, an alias, a field or a `match`.

use super::server::{Ask, Fault, Server, Topic};
use crate::{
    errors::{Limit, Matching},
    graph::{Dispatch, Projection, Supply, Want},
    model::{Bindings, Form, Holder, Kind, ListedId, Spot, Ty},
    resolve::{
        offers::{CandidateId, Offer},
        recipe::{Need, Recipe, RecipeKey, Route, Source},
    },
};

impl Server<'_, '_> {
    /// What a chosen candidate leads to, before the decorators of its own name.
    pub(super) fn follow(&mut self, id: CandidateId, ask: Ask) -> Route {
        let offers = self.offers;
        let (candidate, provider, bindings) = (
            &offers.candidates[id],
            offers.provider_of(id),
            offers.bindings(id, ask.core),
        );
        let listed = candidate.listed;
        self.state.findings.is_used[listed] = true;
        match candidate.offer {
            Offer::Part {
                part,
                element: None,
            } => ask.take(self.call(listed, bindings, None), part),
            Offer::Part {
                part,
                element: Some(at),
            } => {
                let element = Projection::public(
                    at.to_string(),
                    offers.shapes[listed].parts[part].args[at].substituted(&bindings),
                );
                ask.take_field(ask.take(self.call(listed, bindings, None), part), &element)
            }
            Offer::Bound(concrete) => {
                let core = &offers.candidates[concrete].ty.substituted(&bindings);
                self.require(Ask {
                    core,
                    name: "",
                    spot: provider.spot,
                    source: &Source::Bound(concrete),
                    ..ask
                })
            }
            Offer::Redirect
                if provider.kind == Kind::Alias && provider.output.form() == Form::PLAIN =>
            {
                self.alias(listed, ask)
            }
            Offer::Redirect => self.redirect(
                listed,
                provider.params[0].ty.core(),
                provider.params[0].spot,
                ask.want,
            ),
            Offer::Field(at) => self.field(listed, at, bindings, ask),
            Offer::Choice => {
                if let Dispatch::Static { .. } = ask.want.dispatch() {
                    self.fail(Fault::Of(listed, Topic::StaticChoice), |server| {
                        let (choice, bound) =
                            (offers.listed[listed].label.clone(), provider.output.clone());
                        Matching::StaticChoice {
                            ty: ask.want.core.clone(),
                            choice,
                            bound,
                            chain: server.chain(),
                        }
                        .at(ask.spot)
                    });
                }
                let selector = self
                    .state
                    .recipes
                    .intern(RecipeKey::OfEntry(listed), Recipe::Selector(listed));
                let arms = provider.params[1..]
                    .iter()
                    .map(|arm| self.redirect(listed, arm.ty.core(), arm.spot, ask.want));
                Supply::Choice {
                    selector,
                    arms: arms.collect(),
                }
            }
        }
    }

    /// `alias Shared = Arc<dyn Trait>` names a form too, which takes the place of the alias in the taker's own.
    pub(super) fn alias(&mut self, listed: ListedId, ask: Ask) -> Route {
        let provider = &self.offers.listed[listed].provider;
        let (target, outer) = (&provider.params[0], ask.want.form);
        let (inner, core) = target.ty.peel();
        let form = match (outer.holder, inner) {
            (_, Form::PLAIN) => Some(outer).filter(|_| core.name() != "Option"),
            _ if ask.want.core.is_trait() => None,
            _ if outer == Form::PLAIN => Some(inner),
            (
                Holder::Plain,
                Form {
                    borrow: None,
                    holder,
                },
            ) => Some(Form { holder, ..outer }),
            _ => None,
        };
        let Some(form) = form else {
            // One form around another needs a value of its own.
            let hold = Recipe::Hold {
                ty: provider.output.clone(),
                need: Need::new("", target.ty.clone(), target.spot, Source::Any),
            };
            return ask.take(
                Some(self.state.recipes.intern(RecipeKey::OfEntry(listed), hold)),
                0,
            );
        };
        let wanted = match ask.want.core.is_trait() {
            true => ask.want.core.clone(),
            // The alias may be a pointer to one of the type's traits, and a borrower needs a pointer of that very type.
            false if outer == Form::BORROWED && inner.holder.is_counted() && !core.is_trait() => {
                Ty::of_trait(&provider.output)
            }
            false => core.clone(),
        };
        self.state.findings.is_used[listed] = true;
        let source = if let Source::Member(_) = ask.source {
            ask.source
        } else {
            &Source::Any
        };
        self.redirect_from(
            source,
            listed,
            core,
            target.spot,
            &Want { form, core: wanted },
        )
    }

    pub(super) fn field(
        &mut self,
        owner: ListedId,
        at: usize,
        bindings: Bindings,
        ask: Ask,
    ) -> Route {
        let listed = &self.offers.listed[owner];
        self.state.findings.is_used[owner] = true;
        let Some(bindings) = self.complete(owner, bindings, ask.spot) else {
            return Supply::Broken;
        };
        let (fields, whole) = (
            &listed.provider.params,
            listed.provider.output.substituted(&bindings),
        );
        let can_be_taken_apart =
            fields.iter().any(|field| field.is_private) && fields[at].cfg.is_none();
        let field = Projection {
            is_private: fields[at].is_private,
            position: can_be_taken_apart.then(|| {
                fields[..at]
                    .iter()
                    .filter(|field| field.cfg.is_none())
                    .count()
            }),
            ..Projection::public(
                fields[at].name.clone(),
                fields[at].ty.substituted(&bindings),
            )
        };
        let want = Want {
            form: Form::BORROWED,
            core: whole.core().clone(),
        };
        ask.take_field(
            self.redirect(owner, &want.core, listed.entry, &want),
            &field,
        )
    }

    /// Follows a binding, an alias or a field to what serves `core`.
    pub(super) fn redirect(
        &mut self,
        through: ListedId,
        core: &Ty,
        spot: Spot,
        want: &Want,
    ) -> Route {
        self.redirect_from(&Source::Any, through, core, spot, want)
    }

    fn redirect_from(
        &mut self,
        source: &Source,
        through: ListedId,
        core: &Ty,
        spot: Spot,
        want: &Want,
    ) -> Route {
        let start = self.via.iter().position(|&id| id == through);
        if start.is_some() || self.via.len() > Limit::REDIRECTS {
            self.state.findings.has_missing = true;
            let members = self.via[start.unwrap_or_default()..].to_vec();
            return self.fail(
                Fault::Of(members.iter().copied().fold(through, Ord::min), Topic::Loop),
                |server| match start {
                    Some(_) => Matching::RedirectLoop {
                        labels: members
                            .iter()
                            .map(|&id| server.offers.listed[id].label.clone())
                            .collect(),
                    }
                    .at(spot),
                    None => Limit::Redirects.at(spot),
                },
            );
        }
        self.via.push(through);
        let route = self.require(Ask {
            core,
            want,
            name: "",
            spot,
            source,
        });
        self.via.pop();
        route.with_each_take(&mut |leaf| leaf.via.insert(0, through))
    }
}
