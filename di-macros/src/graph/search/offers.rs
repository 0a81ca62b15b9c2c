//! Follows a chosen candidate to its place: through a binding, an alias, a field or a `match`.

use super::{
    Search,
    route::{Asked, Route, leaf, project},
    template::{Base, Need, Template},
};
use crate::{
    diagnostics::Spot,
    graph::{
        ListedId, Projection, Supply,
        index::{CandidateId, Offer},
    },
    lean::LeanCollect,
    model::{Bindings, Form, Kind, Ty},
};

impl Search<'_> {
    pub(super) fn undecorated(&mut self, id: CandidateId, core: &Ty) -> Route {
        let index = self.index;
        let (candidate, bindings) = (&index.candidates[id], index.bindings(id, core));
        let provider = &index.listed[candidate.listed].provider;
        self.found.used[candidate.listed] = true;
        match candidate.offer {
            Offer::Part { part, element } => {
                let tuple = index.shapes[candidate.listed].parts[part]
                    .args
                    .get(element.unwrap_or(usize::MAX))
                    .map(|ty| ty.substituted(&bindings));
                let route = leaf(self.call(candidate.listed, bindings, None), part);
                match element.zip(tuple) {
                    Some((at, ty)) => project(
                        route,
                        &Projection {
                            name: at.to_string(),
                            ty,
                            is_private: false,
                            position: None,
                        },
                    ),
                    None => route,
                }
            }
            Offer::Bound(concrete) => {
                let ty = index.candidates[concrete].ty.substituted(&bindings);
                let asked = Asked {
                    core: &ty,
                    name: "",
                    spot: provider.spot,
                };
                self.shadowed(asked).unwrap_or_else(|| {
                    self.decorated(Base::Candidate(index.effective(concrete)), &ty, None)
                })
            }
            // `alias Shared = Arc<dyn Trait>` names the form too, so that is made first.
            Offer::Redirect
                if provider.kind == Kind::Alias
                    && provider.output.peel().0 == Form::PLAIN
                    && (provider.params[0].ty.peel().0 != Form::PLAIN
                        || provider.params[0].ty.name() == "Option") =>
            {
                let need = Box::new(Need::new(
                    "",
                    provider.params[0].ty.clone(),
                    provider.params[0].spot,
                ));
                let hold = Template::Hold {
                    ty: provider.output.clone(),
                    need,
                };
                leaf(
                    Some(self.templates.intern(
                        format!("alias {}", candidate.listed),
                        false,
                        || hold,
                    )),
                    0,
                )
            }
            Offer::Redirect => self.redirect(
                candidate.listed,
                &provider.params[0].ty,
                provider.params[0].spot,
            ),
            Offer::Field(at) => self.field(candidate.listed, at, bindings),
            Offer::Choice => {
                let selector =
                    self.templates
                        .intern(format!("select {}", candidate.listed), false, || {
                            Template::Selector(candidate.listed)
                        });
                let arms = provider.params[1..]
                    .iter()
                    .map(|arm| self.redirect(candidate.listed, &arm.ty, arm.spot))
                    .lean_collect();
                Supply::Choice { selector, arms }
            }
        }
    }

    pub(super) fn field(&mut self, owner: ListedId, at: usize, bindings: Bindings) -> Route {
        let provider = &self.index.listed[owner].provider;
        self.found.used[owner] = true;
        let Some(bindings) = self.complete(owner, bindings) else {
            return Supply::Broken;
        };
        let field = &provider.params[at];
        let has_private = provider.params.iter().any(|field| field.is_private);
        let position = (has_private && field.cfg.is_none()).then(|| {
            provider.params[..at]
                .iter()
                .filter(|field| field.cfg.is_none())
                .count()
        });
        let projection = Projection {
            name: field.name.clone(),
            ty: field.ty.substituted(&bindings),
            is_private: field.is_private,
            position,
        };
        project(
            self.redirect(
                owner,
                &provider.output.substituted(&bindings),
                self.index.listed[owner].entry,
            ),
            &projection,
        )
    }

    /// Follows a binding, an alias or a field to what serves `ty`.
    pub(super) fn redirect(&mut self, through: ListedId, ty: &Ty, spot: Spot) -> Route {
        if self.via.contains(&through) || self.via.len() > MOST_REDIRECTS {
            self.redirect_loop(through, spot, MOST_REDIRECTS);
            return Supply::Broken;
        }
        self.via.push(through);
        let asked = Asked {
            core: ty.core(),
            name: "",
            spot,
        };
        let mut route = self
            .find(asked)
            .or_else(|| self.built_in(asked))
            .unwrap_or_else(|| self.missing(asked));
        self.via.pop();
        route.each_mut(&mut |leaf| leaf.via.insert(0, through));
        route
    }
}

/// Bindings, aliases and fields are followed by recursion.
const MOST_REDIRECTS: usize = 100;
