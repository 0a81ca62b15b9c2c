//! A recipe whose needs are being followed.

use super::offers::Offers;
use super::recipe::{Need, Recipe, RecipeId, Route, ScopeId, Source};
use crate::errors::{Link, Taker};
use crate::graph::{Guard, Input, Node, NodeId, Part, Place, Supply, Use, UseId};
use crate::model::{ListedId, Spot, Table};
use std::rc::Rc;

pub struct Frame {
    pub id: RecipeId,
    pub recipe: Rc<Recipe>,
    pub scope: ScopeId,
    /// The scope in which its needs are served: a factory's own.
    pub inner: ScopeId,
    pub needs: Vec<Need>,
    /// One for each need so far.
    pub routes: Vec<Route>,
    /// All that those take from, in order.
    pub sources: Vec<Wanted>,
    /// The node for each source so far. One that would close a cycle has none.
    pub nodes: Vec<Option<NodeId>>,
    /// A factory's argument could have changed its routes.
    pub depends_on_scope: bool,
    /// What it has had of transients that return tuples, also through decorators and holders.
    pub halves: Vec<Half>,
}

/// One value of one call.
pub struct Half {
    pub recipe: RecipeId,
    pub output: usize,
    pub call: NodeId,
}

/// A selector, or a place that a route takes from.
pub struct Wanted {
    pub recipe: RecipeId,
    pub output: usize,
    /// The need that it is for.
    pub need: usize,
    pub via: Vec<ListedId>,
}

impl Frame {
    pub fn add_route(&mut self, route: Route) {
        let need = self.routes.len();
        route.each(&mut |part| {
            let (recipe, output, via) = match part {
                Part::Selector(&recipe) => (recipe, 0, Vec::new()),
                Part::Take(leaf) => (leaf.place.source, leaf.place.output, leaf.via.clone()),
            };
            self.sources.push(Wanted {
                recipe,
                output,
                need,
                via,
            });
        });
        self.routes.push(route);
    }

    /// The next source that has no node yet.
    pub fn waiting_for(&self) -> Option<&Wanted> {
        self.sources.get(self.nodes.len())
    }

    /// The need that is being served, or whose sources are being built.
    pub fn current_need(&self) -> Option<&Need> {
        match self.waiting_for() {
            Some(source) => self.needs.get(source.need),
            None => self.needs.get(self.routes.len()),
        }
    }

    /// Whether it is a factory, whose needs are served in a scope of its own.
    pub fn is_factory(&self) -> bool {
        self.inner != self.scope
    }

    /// Whether it hands on, wrapped, what it gets for its current need.
    pub fn passes_on(&self) -> bool {
        let is_beneath = |need: &Need| matches!(need.source, Source::Beneath(_));
        matches!(*self.recipe, Recipe::Hold(..)) || self.current_need().is_some_and(is_beneath)
    }

    /// Where the type that it waits for is written: in its need, or in the last entry on the way.
    pub fn asked_at(&self, offers: &Offers) -> Option<Spot> {
        match self.waiting_for()?.via.last() {
            Some(&redirect) => Some(offers.listed[redirect].entry),
            None => Some(self.current_need()?.blamed),
        }
    }

    /// Who it is, at its current need. What only passes a value on is nobody.
    pub fn taker(&self, offers: &Offers) -> Option<Taker> {
        match &*self.recipe {
            Recipe::Call(listed, ..) | Recipe::Selector(listed) => {
                Some(offers.listed[*listed].taker(&self.current_need()?.name))
            }
            Recipe::Collection(ty, ..) | Recipe::Closure(_, ty, _) => {
                Some(Taker::unnamed(ty.to_string()))
            }
            _ => None,
        }
    }

    /// The bindings, aliases and fields between it and what it waits for.
    pub fn redirects(&self, offers: &Offers) -> Vec<String> {
        self.waiting_for()
            .map_or(Vec::new(), |source| offers.labels(&source.via))
    }

    pub fn link(&self, offers: &Offers) -> Option<Link> {
        Some(Link {
            taker: self.taker(offers)?,
            needed: self.current_need()?.ty.clone(),
            through: self.redirects(offers),
        })
    }

    /// Gives `node`, which will be `taker`, an input for each need.
    pub fn connect(self, taker: NodeId, node: &mut Node, uses: &mut Table<UseId, Use>) {
        let mut connector = Connector {
            taker,
            input: 0,
            sources: self.nodes.into_iter(),
            uses,
            own: &mut node.uses,
        };
        for route in self.routes {
            let (need, supply) = (&self.needs[connector.input], connector.supply(route, None));
            node.inputs.push(Input {
                name: need.name.clone(),
                ty: need.ty.clone(),
                spot: need.spot,
                supply,
            });
            connector.input += 1;
        }
    }
}

struct Connector<'a> {
    taker: NodeId,
    input: usize,
    sources: std::vec::IntoIter<Option<NodeId>>,
    uses: &'a mut Table<UseId, Use>,
    own: &'a mut Vec<UseId>,
}

impl Connector<'_> {
    fn supply(&mut self, route: Route, guard: Option<Guard>) -> Supply {
        match route {
            Supply::Take(leaf) => {
                let Some(source) = self.sources.next().flatten() else {
                    return Supply::Broken;
                };
                let place = Place {
                    source,
                    output: leaf.place.output,
                    path: leaf.place.path,
                };
                let id = self.uses.push(Use {
                    taker: self.taker,
                    input: self.input,
                    guard,
                    place,
                    want: leaf.want,
                    via: leaf.via,
                });
                self.own.push(id);
                Supply::Take(id)
            }
            Supply::Some(inner) => Supply::Some(Box::new(self.supply(*inner, guard))),
            Supply::Adapted(adapter, inner) => {
                Supply::Adapted(adapter, Box::new(self.supply(*inner, guard)))
            }
            Supply::Choice { arms: routes, .. } => {
                let (selector, known) = (self.sources.next().flatten(), self.own.len());
                let mut arms = Vec::new();
                for route in routes {
                    let guard = selector.map(|selector| Guard {
                        selector,
                        arm: arms.len(),
                        asker: None,
                    });
                    arms.push(self.supply(route, guard));
                }
                if let Some(selector) = selector {
                    return Supply::Choice { selector, arms };
                }
                self.own.truncate(known);
                Supply::Broken
            }
            Supply::None => Supply::None,
            Supply::Phantom => Supply::Phantom,
            Supply::IfBuilt(..) | Supply::Broken => Supply::Broken,
        }
    }
}
