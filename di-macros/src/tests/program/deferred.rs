//! The ways in which a program grows lazies and factories.

use super::Form::Owned;
use super::builder::Builder;
use super::collections::lazy_members;
use super::{OfferId, Program, Provider, Style, Supply, Vocabulary};

/// The type of every factory's argument.
const REQUEST: &str = "Request";

fn can_be_lazy(program: &Program, offer: OfferId) -> bool {
    program
        .giver(offer)
        .is_some_and(|giver| giver.held == Owned)
        && program
            .below(offer)
            .all(|below| !(below.is_async || below.is_fallible || below.has_cleanup))
}

impl Builder<'_> {
    pub fn deferral(&mut self) {
        if self.vocabulary == Vocabulary::Full && self.dice.one_in(5) {
            return lazy_members(self);
        }
        match self.dice.below(4) {
            0 | 1 => self.lazy(),
            2 if self.program.offers.iter().all(|offer| offer.ty != REQUEST) => self.request(),
            _ => {
                let provider = self.fresh(Owned);
                self.factory_of(provider);
            }
        }
    }

    /// With needs that a `Lazy` can defer, and nothing that it cannot.
    pub fn fit_for_a_lazy(&mut self, provider: Provider) -> Provider {
        Provider {
            needs: self.needs(&can_be_lazy),
            ..provider.bare(Style::Function)
        }
    }

    fn lazy(&mut self) {
        let of = self.choose(&can_be_lazy).unwrap_or_else(|| {
            let fresh = self.fresh(Owned);
            let fresh = self.fit_for_a_lazy(fresh);
            let is_transient = self.dice.one_in(4);
            let offer = self.list(Provider {
                is_transient,
                options: Vec::from_iter(is_transient.then(|| "transient".into())),
                ..fresh
            });
            if self.dice.one_in(3) {
                self.open.push(offer);
            }
            offer
        });
        let supply = Supply::Lazy {
            of,
            is_forced: !self.dice.one_in(3),
        };
        let offer = self.offer(
            format!("Lazy<{}>", self.ty(of)),
            &[Owned, super::Form::Borrowed],
            supply,
        );
        self.publish(offer);
    }

    fn request(&mut self) {
        let id = self.add(Provider {
            name: "request".into(),
            style: Style::FactoryArgument,
            types: vec![REQUEST.into()],
            is_per_call: true,
            ..Provider::default()
        });
        let offer = self.output(id, 0, "");
        self.publish(offer);
    }

    pub fn factory_of(&mut self, provider: Provider) {
        let of = self.list(provider);
        let any = |has: fn(&Provider) -> bool| self.program.below(of).any(has);
        let mut result = self.ty(of);
        if any(|below| below.has_cleanup) {
            result = format!("({result}, Cleanup)");
        }
        if any(|below| below.is_fallible) {
            result = format!("Result<{result}, Fault>");
        }
        let kind = if any(|below| below.is_async) {
            "AsyncFactory"
        } else {
            "Factory"
        };
        let has_argument = any(|below| below.style == Style::FactoryArgument);
        let ty = format!(
            "{kind}<{result}{}>",
            if has_argument { ", Request" } else { "" }
        );
        let offer = self.offer(
            ty,
            &[Owned, super::Form::Borrowed],
            Supply::Factory { of, has_argument },
        );
        self.publish(offer);
        if self.dice.one_in(3) {
            self.open.push(of);
        }
    }
}
