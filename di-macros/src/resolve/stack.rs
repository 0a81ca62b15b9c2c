//! What the recipes that wait for one another say about the topmost.

use super::frame::{Frame, Half, Wanted};
use super::offers::Offers;
use super::recipe::{Need, Recipe, RecipeId, Source};
use super::serve::{Fault, State};
use crate::errors::{Matching, Taker};
use crate::graph::NodeId;
use crate::model::{Sharing, Ty};

/// Each frame waits for the next.
#[derive(Default)]
pub struct Stack(pub Vec<Frame>);

impl Stack {
    /// Who needs what the top is asking for, from the nearest on.
    pub fn trail(&self, offers: &Offers) -> Vec<Taker> {
        let mut takers = Vec::new();
        for frame in &self.0 {
            takers.extend(frame.taker(offers));
            for label in frame.redirects(offers) {
                takers.push(Taker::unnamed(label));
            }
        }
        takers.reverse();
        takers
    }

    /// Whether the top is a factory, whose result comes next.
    pub fn is_in_factory_itself(&self) -> bool {
        self.0.last().is_some_and(Frame::is_factory)
    }

    /// Whether the nearest provider is what a factory creates, or is `scoped`.
    pub fn is_per_call(&self, state: &State) -> bool {
        let counts = |frame: &Frame| frame.recipe.listed().is_some() || frame.is_factory();
        let Some(at) = self.0.iter().rposition(counts) else {
            return false;
        };
        let nearest = &self.0[at];
        nearest.is_factory()
            || nearest.recipe.sharing(state.offers) == Sharing::Scoped
            || state.scopes.rooted_in(nearest.id, nearest.scope).is_some()
    }

    /// If the top waits for half of a transient's tuple: that, and the position of the frame that it
    /// is for in the end.
    fn wanted_half(&self, state: &State) -> Option<(&Wanted, usize)> {
        let wanted = self.0.last()?.waiting_for()?;
        let recipe = &state.recipes.all[wanted.recipe];
        let is_half = state.offers.shapes[recipe.listed()?].parts.len() > 1
            && recipe.sharing(state.offers) == Sharing::Transient;
        let taker = is_half.then(|| self.0.iter().rposition(|frame| !frame.passes_on()))??;
        Some((wanted, taker))
    }

    /// Notes that `call` gives what the top waits for.
    pub fn note_half(&mut self, state: &State, call: NodeId) {
        if let Some((&Wanted { recipe, output, .. }, taker)) = self.wanted_half(state) {
            self.0[taker].halves.push(Half {
                recipe,
                output,
                call,
            });
        }
    }

    /// A call of a transient that the same taker has made for another half of its tuple.
    pub fn other_half(&self, state: &State) -> Option<NodeId> {
        let (wanted, taker) = self.wanted_half(state)?;
        let halves = &self.0[taker].halves;
        let is_taken = |call| {
            halves
                .iter()
                .any(|it| it.call == call && it.output == wanted.output)
        };
        let is_open = |half: &&Half| half.recipe == wanted.recipe && !is_taken(half.call);
        Some(halves.iter().find(is_open)?.call)
    }

    /// `Arc<S>` names no type. What `S` stands for is written in the need that the instance is for.
    pub fn blame_type_arguments(&self, offers: &Offers, recipe: &Recipe, needs: &mut [Need]) {
        let Recipe::Call(listed, bindings, _) = recipe else {
            return;
        };
        let asked_at = bindings
            .first()
            .and_then(|_| self.0.last()?.asked_at(offers));
        let Some(spot) = asked_at else { return };
        let is_fixed = |ty: &Ty| {
            bindings
                .iter()
                .any(|(name, bound)| ty.is_param(name) && !bound.has_impl())
        };
        for (at, param) in offers.provider(*listed).params.iter().enumerate() {
            if needs[at].source == Source::Any && param.ty.any(&is_fixed) {
                needs[at].blamed = spot;
            }
        }
    }

    /// The top waits for `closing`, which is below it.
    pub fn report_cycle(&self, state: &mut State, closing: RecipeId) {
        let start = self.0.iter().position(|frame| frame.id == closing);
        let (mut links, mut last, mut is_new) = (Vec::new(), self.0.last(), true);
        for frame in &self.0[start.unwrap_or_default()..] {
            // One wrong need can close many loops, and they all share its provider.
            is_new &= state.reported.insert(Fault::InCycle(frame.id));
            if let Some(link) = frame.link(state.offers) {
                links.push(link);
                last = Some(frame);
            }
        }
        if is_new && let Some(need) = last.and_then(Frame::current_need) {
            state.errors.push(Matching::Cycle(links).at(need.spot));
        }
    }
}
