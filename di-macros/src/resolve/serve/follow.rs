//! From a chosen candidate to a call: directly, or through a binding, an alias, a field or a `match`.

use super::server::{Ask, Fault, Server, Topic};
use crate::errors::{Limit, Matching};
use crate::graph::{Dispatch, Projection, Supply};
use crate::model::{Bindings, Form, Holder, Kind, ListedId, Param, Peeled, Ty, sorted};
use crate::resolve::offers::{CandidateId, Offer};
use crate::resolve::recipe::{Need, Recipe, RecipeKey, Route, Source};

impl Server<'_, '_> {
    /// What a chosen candidate leads to, before the decorators of its own name.
    pub(super) fn follow(&mut self, id: CandidateId, ask: Ask) -> Route {
        let offers = self.offers;
        let (listed, provider) = (offers.owner(id), offers.provider_of(id));
        let bindings = offers.bindings(id, ask.core);
        self.note_used(listed);
        match offers.candidates[id].offer {
            Offer::Part(part, None) => ask.take(self.call(listed, bindings, None), part),
            Offer::Part(part, Some(at)) => {
                let ty = offers.shapes[listed].parts[part].args[at].substituted(&bindings);
                let tuple = ask.take(self.call(listed, bindings, None), part);
                ask.take_field(tuple, &Projection::public(at.to_string(), ty))
            }
            Offer::Bound(concrete) => self.require(Ask {
                core: &offers.ty(concrete).substituted(&bindings),
                name: "",
                spot: provider.spot,
                source: &Source::Bound(concrete),
                ..ask
            }),
            Offer::Redirect
                if provider.kind == Kind::Alias && provider.output.form() == Form::PLAIN =>
            {
                self.alias(listed, ask)
            }
            Offer::Redirect => self.redirect_to(listed, &provider.params[0], ask),
            Offer::Field(at) => self.field(listed, at, bindings, ask),
            Offer::Choice => self.choice(listed, ask),
        }
    }

    fn choice(&mut self, listed: ListedId, ask: Ask) -> Route {
        let provider = self.offers.provider(listed);
        if let Dispatch::Static { .. } = ask.want.dispatch() {
            self.fail(Fault::Of(listed, Topic::StaticChoice), &|server| {
                Matching::StaticChoice {
                    ty: ask.want.core.clone(),
                    choice: server.offers.label(listed),
                    bound: provider.output.clone(),
                    chain: server.chain(),
                }
                .at(ask.spot)
            });
        }
        let (key, mut arms) = (RecipeKey::OfEntry(listed), Vec::new());
        let selector = self.state.recipes.intern(key, Recipe::Selector(listed));
        for arm in &provider.params[1..] {
            arms.push(self.redirect_to(listed, arm, ask));
        }
        Supply::Choice { selector, arms }
    }

    /// `alias Shared = Arc<dyn Trait>` names a form too, which takes the place of the alias in the taker's own.
    pub(super) fn alias(&mut self, listed: ListedId, ask: Ask) -> Route {
        let provider = self.offers.provider(listed);
        let (target, outer) = (&provider.params[0], ask.want.form);
        let (inner, core) = target.ty.peel();
        let form = match inner.holder {
            _ if inner == Form::PLAIN => (core.name() != "Option").then_some(outer),
            _ if ask.want.core.is_trait() => None,
            _ if outer == Form::PLAIN => Some(inner),
            holder if outer.holder == Holder::Plain && inner.is_owned() => {
                Some(Form { holder, ..outer })
            }
            _ => None,
        };
        let Some(form) = form else {
            // One form around another needs a value of its own.
            let need = Need::unnamed(&target.ty, target.spot, Source::Any);
            let (key, hold) = (
                RecipeKey::OfEntry(listed),
                Recipe::Hold(provider.output.clone(), need),
            );
            return ask.take(Some(self.state.recipes.intern(key, hold)), 0);
        };
        let wanted = match ask.want.core.is_trait() {
            true => &ask.want.core,
            // The alias may be a pointer to one of the type's traits, and a borrower needs a pointer of that very type.
            false if outer == Form::BORROWED && inner.holder.is_counted() && !core.is_trait() => {
                &Ty::of_trait(&provider.output)
            }
            false => core,
        };
        self.note_used(listed);
        let source = match ask.source {
            Source::Member(_) => ask.source,
            _ => &Source::Any,
        };
        let (want, spot) = (&Peeled::new(form, wanted), target.spot);
        self.redirect(
            listed,
            Ask { want, spot, ..ask }.under(core).with_source(source),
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
        self.note_used(owner);
        let Some(bindings) = self.complete(owner, bindings, ask.spot) else {
            return Supply::Broken;
        };
        let fields = &listed.provider.params;
        let mut field = Projection::declared(&fields[at], &bindings);
        if fields.iter().any(|field| field.is_private) && fields[at].cfg.is_none() {
            field.position = Some(fields[..at].iter().filter(|it| it.cfg.is_none()).count());
        }
        let whole = listed.provider.output.substituted(&bindings);
        let (want, spot) = (Peeled::new(Form::BORROWED, whole.core()), listed.entry);
        let of_whole = Ask { spot, ..ask }.wanting(&want).with_source(&Source::Any);
        ask.take_field(self.redirect(owner, of_whole), &field)
    }

    /// Follows a binding, an alias or a field to what serves `ask`, whatever its parameter is called.
    pub(super) fn redirect(&mut self, through: ListedId, ask: Ask) -> Route {
        let start = self.via.iter().position(|&id| id == through);
        if start.is_some() || self.via.len() > Limit::REDIRECTS {
            self.state.findings.has_missing = true;
            let members = self.via[start.unwrap_or_default()..].to_vec();
            let first = sorted(&members)[0].min(through);
            return self.fail(Fault::Of(first, Topic::Loop), &|server| match start {
                Some(_) => Matching::RedirectLoop(server.offers.labels(&members)).at(ask.spot),
                None => Limit::Redirects.at(ask.spot),
            });
        }
        self.via.push(through);
        let route = self.require(Ask { name: "", ..ask });
        self.via.pop();
        route.with_each_take(&mut |leaf| leaf.via.insert(0, through))
    }

    fn redirect_to(&mut self, through: ListedId, target: &Param, ask: Ask) -> Route {
        let (core, spot) = (target.ty.core(), target.spot);
        self.redirect(through, Ask { core, spot, ..ask }.with_source(&Source::Any))
    }
}
