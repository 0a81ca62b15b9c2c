//! Misses that an alias or a renamed import may cause, but that a program may also rely on.
//!
//! Unlike an error's question, which searches a list, each of these is about one pair of types: a
//! search that finds two would be an error itself.

use super::question::{SubjectId, Suspicion};
use super::subjects::Questioner;
use super::suspects::MOST_SUSPICIONS;
use crate::errors::{Doubt, Miss};
use crate::model::{Spot, Ty, filtered};
use crate::resolve::{CandidateId, Offer};
use std::collections::HashSet;

/// Whether the name could be a type alias for a pointer, an `Option` or a collection.
fn may_be_alias(ty: &Ty) -> bool {
    let is_std = matches!(
        ty.name(),
        "Option" | "Vec" | "HashMap" | "BTreeMap" | "Mutex" | "RwLock" | "Lazy" | "Factory"
    );
    ty.path().is_some_and(|path| path.origin.is_none()) && !ty.is_plain() && !is_std
}

impl Questioner<'_> {
    fn can_suspect(&self) -> bool {
        !self.graph.injector.allows_unused
            && !self.graph.injector.is_const
            && self.probes.suspicions.len() < MOST_SUSPICIONS
    }

    /// Asks of each candidate whether it is `ty`, which was looked for in vain, under another name.
    /// Without a `spot`, a warning is at the candidate's entry.
    pub fn suspect(
        &mut self,
        ty: &Ty,
        subject: SubjectId,
        miss: Miss,
        spot: Option<Spot>,
        candidates: &[CandidateId],
    ) {
        for &id in candidates {
            if !self.can_suspect() {
                return;
            }
            if let Some(suspicion) = self.suspicion(ty, subject, id) {
                let doubt = Doubt::Respelled {
                    miss: miss.clone(),
                    wanted: ty.clone(),
                    giver: self.offers.giver(id),
                    provided: self.offers.ty(id).clone(),
                };
                let warning = doubt.at(spot.unwrap_or(self.offers.listed_of(id).entry));
                self.probes.suspicions.push((suspicion, warning));
            }
        }
    }

    fn suspicion(&mut self, ty: &Ty, wanted: SubjectId, id: CandidateId) -> Option<Suspicion> {
        let offers = self.offers;
        let (candidate, provider) = (&offers.candidates[id], offers.provider_of(id));
        let is_in_sight =
            offers.listed_of(id).is_callable_from_injector() && !provider.home.has_private_type;
        match candidate.offer {
            _ if !is_in_sight || offers.types.has_name(ty, &candidate.ty) => None,
            Offer::Bound(_) | Offer::Redirect | Offer::Choice => {
                let bound = candidate.ty.main_trait()?;
                let marker = provider.bound_traits().iter().position(|it| it == bound)?;
                // A trait that has a taker of its `dyn` has a type, and an error's question is about that.
                let is_open = if ty.is_dyn() {
                    !self.taken_traits().contains(&candidate.type_id)
                } else {
                    may_be_alias(ty)
                };
                (is_open && provider.has_marker(bound)).then_some(Suspicion::OfTrait {
                    wanted,
                    listed: candidate.listed,
                    marker,
                })
            }
            // One that is spelled out as such gets an error, or a warning of its own.
            _ if matches!(candidate.ty.name(), "Option" | "Vec") => None,
            _ if may_be_alias(ty) || may_be_alias(&candidate.ty) => {
                let provided = self.subject(id)?;
                Some(Suspicion::Alike { wanted, provided })
            }
            _ => None,
        }
    }
}

/// A set's provider that nothing needs is not built, which would be wrong for an effect under an alias.
pub fn hidden_effects(questioner: &mut Questioner) {
    let (offers, is_used) = (questioner.offers, &questioner.graph.findings.is_used);
    let passed_by = filtered(&offers.filed, &|id| {
        let (owner, listed) = (offers.owner(id), offers.listed_of(id));
        let is_idle = !is_used[owner] && !offers.is_overridden[owner];
        is_idle
            && listed.provider.is_function()
            && listed.is_callable_from_injector()
            && offers.of_provider[owner].len() == 1
            && may_be_alias(offers.ty(id))
    });
    if passed_by.is_empty() {
        return;
    }
    let mut needed = HashSet::new();
    for need in offers.needed_types() {
        needed.insert(offers.types.id(need.core()));
    }
    for id in passed_by {
        if questioner.can_suspect()
            && !needed.contains(&offers.candidates[id].type_id)
            && let Some(subject) = questioner.subject(id)
        {
            let doubt = Doubt::HiddenEffect(offers.giver(id), offers.ty(id).clone());
            let suspicion = (
                Suspicion::Effect(subject),
                doubt.at(offers.listed_of(id).entry),
            );
            questioner.probes.suspicions.push(suspicion);
        }
    }
}
