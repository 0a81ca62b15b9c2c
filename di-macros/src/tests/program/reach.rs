//! What a program needs, and who takes from whom.

use super::{Form, OfferId, Program, Provider, ProviderId, Subject, Supply};
use std::collections::BTreeSet;

/// What some offers need, at any depth and through every arm.
#[derive(Default)]
pub struct Reach {
    pub offers: BTreeSet<OfferId>,
    pub providers: BTreeSet<ProviderId>,
}

impl Program {
    pub fn effects(&self) -> impl Iterator<Item = ProviderId> {
        self.entries.iter().filter_map(|entry| match entry.subject {
            Subject::Provider(id) if entry.is_effect => Some(id),
            _ => None,
        })
    }

    /// Follows needs from `pending`, but not out of the offers that `stops` names.
    pub fn reach(&self, mut pending: Vec<OfferId>, stops: &dyn Fn(&Supply) -> bool) -> Reach {
        let mut reach = Reach::default();
        while let Some(offer) = pending.pop() {
            let supply = &self.offers[offer].supply;
            if reach.offers.insert(offer) && !stops(supply) {
                pending.extend(supply.parts());
                if let Supply::Output(id, _) = *supply {
                    reach.providers.insert(id);
                    pending.extend(self.providers[id].needs.iter().map(|need| need.offer));
                }
            }
        }
        reach
    }

    pub fn below(&self, offer: OfferId) -> impl Iterator<Item = &Provider> {
        let providers = self.reach(vec![offer], &|_| false).providers;
        providers.into_iter().map(|id| &self.providers[id])
    }

    /// What the effects and the result need.
    pub fn needed_up_to(&self, stops: &dyn Fn(&Supply) -> bool) -> Reach {
        let roots = self.effects().flat_map(|id| &self.providers[id].needs);
        let roots = roots.chain(&self.result).map(|need| need.offer);
        let mut reach = self.reach(roots.collect(), stops);
        reach.providers.extend(self.effects());
        reach
    }

    pub fn needed(&self) -> Reach {
        self.needed_up_to(&|_| false)
    }

    pub fn uses(&self, is_feature: &dyn Fn(&Supply) -> bool) -> bool {
        let offers = self.needed().offers;
        offers
            .iter()
            .any(|&offer| is_feature(&self.offers[offer].supply))
    }

    pub fn has_factory(&self) -> bool {
        self.uses(&|supply| matches!(supply, Supply::Factory { .. }))
    }

    /// The providers whose values a need for `offer` touches, and the form in which it does.
    pub fn sources(&self, offer: OfferId, form: Form) -> Vec<(ProviderId, Form)> {
        let each = |offers: &[OfferId], form| -> Vec<_> {
            offers
                .iter()
                .flat_map(|&offer| self.sources(offer, form))
                .collect()
        };
        match &self.offers[offer].supply {
            Supply::Output(id, _) => vec![(*id, form)],
            Supply::Through(of) | Supply::Content { of, .. } => self.sources(*of, form),
            Supply::Pointer(of, pointer) if form.is_reference() => {
                self.sources(*of, pointer.borrowed())
            }
            Supply::Pointer(of, pointer) => self.sources(*of, *pointer),
            Supply::Match { on, arms } => [each(&[*on], Form::Borrowed), each(arms, form)].concat(),
            supply => each(&supply.parts(), Form::Owned),
        }
    }

    /// Who takes from `giver`, and in what form. The result is the taker `None`.
    pub fn takers(&self, giver: ProviderId, needed: &Reach) -> Vec<(Option<&Provider>, Form)> {
        let providers = needed.providers.iter().map(|&id| &self.providers[id]);
        let lists = providers.map(|taker| (Some(taker), &taker.needs));
        let mut takers = Vec::new();
        for (taker, needs) in lists.chain([(None, &self.result)]) {
            let sources = needs
                .iter()
                .flat_map(|need| self.sources(need.offer, need.form));
            takers.extend(
                sources
                    .filter(|(id, _)| *id == giver)
                    .map(|(_, form)| (taker, form)),
            );
        }
        takers
    }

    /// As [`Self::takers`], but a `&Box<T>` counts as a `Box<T>` where it may need a box of its own:
    /// where the value also lives in an `Arc`, in a capture or in a struct.
    pub fn claims(&self, giver: ProviderId, needed: &Reach) -> Vec<(Option<&Provider>, Form)> {
        let mut takers = self.takers(giver, needed);
        let is_shared = takers
            .iter()
            .any(|(_, form)| matches!(form, Form::Shared | Form::BorrowedShared));
        if is_shared || self.defers || self.providers[giver].has_fields() {
            for (_, form) in takers
                .iter_mut()
                .filter(|(_, form)| *form == Form::BorrowedBoxed)
            {
                *form = Form::Boxed;
            }
        }
        takers
    }
}
