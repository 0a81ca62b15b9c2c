//! The model: an interpreter that builds each value when it is first needed.
//!
//! A value is a *term*, a digest of its provider's name and of its inputs' terms, so two terms are
//! equal only if all the wiring below them is.

use super::{OfferId, Program, Provider, ProviderId, Style, Supply};
use crate::tests::terms::{describe, digest, is_left};
use std::collections::{BTreeSet, HashMap};

/// The term of an empty `Option`.
const NONE: &str = "none";

pub struct Expected<'a> {
    program: &'a Program,
    run: usize,
    /// Effects first, then the result; dependencies first, parameters left to right.
    pub calls: Vec<String>,
    /// How many of the calls are the effects and what they need.
    pub effect_calls: usize,
    pub result: String,
    shared: HashMap<ProviderId, String>,
}

/// One call of a factory.
#[derive(Default)]
struct Scope {
    own: Option<ProviderId>,
    argument: String,
    built: HashMap<ProviderId, String>,
}

impl<'a> Expected<'a> {
    pub fn of(program: &'a Program, run: usize) -> Self {
        let mut expected = Self {
            program,
            run,
            calls: Vec::new(),
            effect_calls: 0,
            result: String::new(),
            shared: HashMap::new(),
        };
        program.effects().for_each(|effect| expected.build(effect));
        expected.effect_calls = expected.calls.len();
        let parts = program
            .result
            .iter()
            .map(|need| expected.term(need.offer, &mut Scope::default()));
        expected.result = parts.collect::<Vec<_>>().join(" ");
        expected
    }

    pub fn build(&mut self, id: ProviderId) {
        self.value(id, &mut Scope::default());
    }

    fn value(&mut self, id: ProviderId, scope: &mut Scope) -> String {
        let provider = &self.program.providers[id];
        if provider.style == Style::FactoryArgument {
            return scope.argument.clone();
        }
        if provider.is_transient {
            return self.call(id, scope);
        }
        let is_per_call = provider.is_per_call || scope.own == Some(id);
        if let Some(term) = if is_per_call {
            &scope.built
        } else {
            &self.shared
        }
        .get(&id)
        {
            return term.clone();
        }
        let term = if is_per_call {
            self.call(id, scope)
        } else {
            self.call(id, &mut Scope::default())
        };
        if is_per_call {
            &mut scope.built
        } else {
            &mut self.shared
        }
        .insert(id, term.clone());
        term
    }

    fn call(&mut self, id: ProviderId, scope: &mut Scope) -> String {
        let provider = &self.program.providers[id];
        let inputs: Vec<_> = provider
            .needs
            .iter()
            .map(|need| self.term(need.offer, scope))
            .collect();
        if !matches!(provider.style, Style::Struct | Style::Argument) {
            self.calls.push(describe(&provider.name, &inputs));
        }
        digest(&provider.name, &inputs)
    }

    fn term(&mut self, offer: OfferId, scope: &mut Scope) -> String {
        match &self.program.offers[offer].supply {
            Supply::Output(id, suffix) => self.value(*id, scope) + suffix,
            Supply::Through(of)
            | Supply::Pointer(of, _)
            | Supply::Lazy {
                of,
                is_forced: true,
            } => self.term(*of, scope),
            Supply::Lazy { .. } => "unforced".into(),
            Supply::Absent => NONE.into(),
            Supply::Content { of, is_some } => {
                let term = self.term(*of, scope);
                if *is_some { term } else { NONE.into() }
            }
            Supply::Literal(term) => term.clone(),
            Supply::Match { on, arms } => {
                self.term(*on, scope);
                self.term(
                    arms[usize::from(!is_left(&self.program.offers[*on].ty, self.run))],
                    scope,
                )
            }
            Supply::Collection(members) => {
                let terms: Vec<_> = members
                    .iter()
                    .map(|&member| self.term(member, scope))
                    .filter(|term| term != NONE)
                    .collect();
                terms.join("&")
            }
            Supply::Factory { of, has_argument } => {
                let own = Some(self.program.sources(*of, super::Form::Owned)[0].0);
                let arguments = if *has_argument {
                    ["first", "second"]
                } else {
                    ["", ""]
                };
                arguments
                    .map(|argument| {
                        self.term(
                            *of,
                            &mut Scope {
                                own,
                                argument: argument.into(),
                                ..Scope::default()
                            },
                        )
                    })
                    .join("&")
            }
        }
    }
}

impl Program {
    /// What may be built though nothing turns out to use it: what a factory shares between its calls,
    /// what a lazy value shares with another one or with the injector, a `value` below a lazy one,
    /// and what an arm shares with a `match` that has to be decided before its own.
    pub fn built_ahead(&self) -> BTreeSet<ProviderId> {
        let (mut ahead, mut lazies) = (BTreeSet::new(), BTreeSet::new());
        let mut seen = self.needed_up_to(&Supply::is_deferred).providers;
        for offer in self.needed().offers {
            let below = self.reach(vec![offer], &|_| false).providers;
            match self.offers[offer].supply {
                Supply::Factory { .. } => ahead.extend(below),
                Supply::Match { on, arms } => {
                    let is_match = |supply: &Supply| matches!(supply, Supply::Match { .. });
                    let undecided = &self.reach(vec![on], &|_| false).providers
                        - &self.reach(vec![on], &is_match).providers;
                    ahead.extend(&undecided & &self.reach(arms.to_vec(), &|_| false).providers);
                }
                // Each taker has a lazy value of its own, and these share what is below them.
                Supply::Lazy { of, .. } if self.is_transient(of) => {
                    ahead.extend(
                        below
                            .into_iter()
                            .filter(|&id| !self.providers[id].is_transient),
                    );
                }
                Supply::Lazy { of, .. } if lazies.insert(of) => ahead.extend(
                    below
                        .into_iter()
                        .filter(|&id| !seen.insert(id) || self.providers[id].is_expression()),
                ),
                _ => {}
            }
        }
        ahead
    }

    /// Whether nothing lets the order depart from that of [`Expected::calls`].
    pub fn has_plain_order(&self) -> bool {
        self.is_plain_among(&|_| true)
    }

    /// The same for the effects and what they need, which then come before all other calls.
    pub fn has_plain_effects(&self) -> bool {
        let needs = self.effects().flat_map(|id| &self.providers[id].needs);
        let mut early = self
            .reach(needs.map(|need| need.offer).collect(), &|_| false)
            .providers;
        early.extend(self.effects());
        self.is_plain_among(&|taker| {
            taker.is_some_and(|taker| {
                early
                    .iter()
                    .any(|&id| std::ptr::eq(taker, &self.providers[id]))
            })
        })
    }

    /// Whether none of the takers that `counts` picks has to wait for a borrower.
    fn is_plain_among(&self, counts: &dyn Fn(Option<&Provider>) -> bool) -> bool {
        let needed = self.needed();
        let is_contested = |id: ProviderId| {
            let takers = self.claims(id, &needed);
            takers
                .iter()
                .any(|(taker, form)| form.is_owning() && counts(*taker))
                && takers.iter().any(|(_, form)| !form.is_owning())
        };
        let is_collection =
            |offer: OfferId| matches!(self.offers[offer].supply, Supply::Collection(_));
        let mut needs = self.providers.iter().flat_map(|provider| &provider.needs);
        !self.is_concurrent
            && !needs.any(|need| is_collection(need.offer) && !need.form.is_owning())
            && !self.uses(&|supply| supply.is_deferred() || matches!(supply, Supply::Match { .. }))
            && !(0..self.providers.len()).any(is_contested)
    }
}
