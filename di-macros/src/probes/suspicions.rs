//! Misses that an alias or a renamed import may cause, but that a program may also rely on.
//!
//! Unlike an error's question, which searches a list, each of these is about one pair of types: a
//! search that finds two would be an error itself.

use super::{
    question::{SubjectId, Suspicion},
    subjects::Questioner,
    suspects::MOST_SUSPICIONS,
};
use crate::{
    errors::{Doubt, Miss},
    model::{Spot, Ty},
    resolve::{CandidateId, Offer},
};
use std::collections::HashSet;

/// A type that was looked for in vain.
pub struct Sought<'a> {
    pub ty: &'a Ty,
    pub subject: SubjectId,
    pub miss: Miss,
    /// The provider's entry, if this is `None`.
    pub spot: Option<Spot>,
}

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

    /// Asks of each candidate whether it is what was sought, under another name.
    pub fn suspect(&mut self, sought: Sought, candidates: &[CandidateId]) {
        let (offers, wanted) = (self.offers, sought.subject);
        for &id in candidates {
            let (candidate, listed) = (&offers.candidates[id], offers.listed_of(id));
            if !self.can_suspect() {
                return;
            }
            let is_in_sight = (listed.is_in_sight || !listed.provider.home.module.is_empty())
                && !listed.provider.home.has_private_type;
            let suspicion = match candidate.offer {
                _ if !is_in_sight
                    || sought
                        .ty
                        .names()
                        .iter()
                        .any(|name| offers.types.are_same(name, &candidate.ty)) =>
                {
                    None
                }
                Offer::Bound(_) | Offer::Redirect | Offer::Choice => {
                    let marker = listed
                        .provider
                        .marked_traits()
                        .find(|&(_, bound)| Some(bound) == candidate.ty.main_trait());
                    // A trait that has a taker of its `dyn` has a type, and an error's question is about that.
                    let is_open = if sought.ty.is_dyn() {
                        !self.taken_traits().contains(&candidate.type_id)
                    } else {
                        may_be_alias(sought.ty)
                    };
                    marker
                        .filter(|_| is_open)
                        .map(|(marker, _)| Suspicion::OfTrait {
                            wanted,
                            listed: candidate.listed,
                            marker,
                        })
                }
                // One that is spelled out as such gets an error, or a warning of its own.
                _ if matches!(candidate.ty.name(), "Option" | "Vec") => None,
                _ if may_be_alias(sought.ty) || may_be_alias(&candidate.ty) => self
                    .subject(id)
                    .map(|provided| Suspicion::Alike { wanted, provided }),
                _ => None,
            };
            self.probes.suspicions.extend(suspicion.map(|suspicion| {
                let doubt = Doubt::Respelled {
                    miss: sought.miss.clone(),
                    wanted: sought.ty.clone(),
                    giver: offers.giver(id),
                    provided: candidate.ty.clone(),
                };
                (suspicion, doubt.at(sought.spot.unwrap_or(listed.entry)))
            }));
        }
    }
}

/// A set's provider that nothing needs is not built, which would be wrong for an effect under an alias.
pub fn hidden_effects(questioner: &mut Questioner) {
    let (offers, is_used, mut needed) =
        (questioner.offers, &questioner.graph.findings.is_used, None);
    for &id in &offers.filed {
        let (candidate, listed) = (&offers.candidates[id], offers.listed_of(id));
        let is_passed_by = !is_used[candidate.listed]
            && listed.provider.is_function()
            && !offers.overridden.contains(&candidate.listed);
        if !is_passed_by
            || !may_be_alias(&candidate.ty)
            || offers.of_provider[candidate.listed].len() > 1
            || !questioner.can_suspect()
        {
            continue;
        }
        let needed: &HashSet<_> = needed.get_or_insert_with(|| {
            offers
                .needed_types()
                .map(|ty| offers.types.id(ty.core()))
                .collect()
        });
        let is_visible = listed.is_in_sight || !listed.provider.home.module.is_empty();
        if is_visible
            && !needed.contains(&candidate.type_id)
            && let Some(subject) = questioner.subject(id)
        {
            let doubt = Doubt::HiddenEffect {
                giver: offers.giver(id),
                ty: candidate.ty.clone(),
            };
            questioner
                .probes
                .suspicions
                .push((Suspicion::Effect(subject), doubt.at(listed.entry)));
        }
    }
}
