//! Follows needs from the effects and the result, depth first, and turns recipes into nodes.
//!
//! A recipe's needs are served in the scope of whoever needs it, because a factory's argument can
//! shadow a provider. Once its inputs are known, so is the outermost scope that it can be built in,
//! and it merges with any node of the same recipe there. The stack is our own, so no chain is too deep.

use super::{
    findings::Findings,
    frame::{Frame, Half, Wanted, trail},
    listing::Listing,
    node::node_for,
    offers::Offers,
    placement::{Draft, Lifetime},
    recipe::{Need, Recipe, RecipeId, Route, ScopeId, Source},
    scope::Scope,
    serve::{Asker, Fault, OptionTakers, Server, State, Topic},
};
use crate::{
    errors::{Diagnostic, Limit, Matching, Signature},
    graph::{BodyKind, Flow, NodeId},
    model::{Id, Injector, Role, Shape, Sharing, Spot, Table, Ty},
};
use std::{collections::HashMap, rc::Rc};

struct Walker<'a> {
    state: State<'a>,
    stack: Vec<Frame>,
    flow: Flow,
    lifetimes: Table<NodeId, Lifetime>,
    dependence: Table<NodeId, Dependence>,
    progress: Table<RecipeId, Progress>,
    /// The node that each recipe is for takers in each factory.
    scoped: HashMap<(RecipeId, ScopeId), NodeId>,
    steps: usize,
}

#[derive(Clone, Copy, Default)]
struct Progress {
    is_on_stack: bool,
    /// Its node outside all factories.
    outermost: Option<NodeId>,
}

/// How a node depends on the factories around its taker.
#[derive(Clone, Copy)]
struct Dependence {
    /// A bit for the depth of each scope that it needs something of.
    depths: u64,
    /// Some factory could build it otherwise.
    may_differ: bool,
}

/// `None` if a limit was passed.
pub fn walk(
    injector: &Injector,
    listing: &Listing,
    offers: &Offers,
    errors: &mut Vec<Diagnostic>,
) -> Option<(Draft, Findings)> {
    let mut walker = Walker::new(State::new(injector, listing, offers));
    let mut result = walker.build_all();
    // Whether an `Option`'s value is shared may come to light only after it has been borrowed.
    let is_late = |takers: &OptionTakers| takers.shared_in.is_some() && takers.is_borrowed_in_place;
    if walker.state.option_takers.values().any(is_late) {
        let mut state = State::new(injector, listing, offers);
        state.option_takers = walker.state.option_takers;
        walker = Walker::new(state);
        result = walker.build_all();
    }
    let Walker {
        mut state,
        flow,
        lifetimes,
        ..
    } = walker;
    errors.append(&mut state.errors);
    Some((
        Draft {
            flow,
            lifetimes,
            result: result?,
        },
        state.findings,
    ))
}

impl<'a> Walker<'a> {
    fn new(state: State<'a>) -> Self {
        Self {
            stack: Vec::new(),
            flow: Flow {
                name: state.injector.name.clone(),
                listed: Rc::clone(&state.offers.listed),
                ..Flow::default()
            },
            lifetimes: Table::default(),
            dependence: Table::default(),
            progress: Table::default(),
            scoped: HashMap::new(),
            steps: 0,
            state,
        }
    }

    /// The effects, and then the result, which it returns.
    fn build_all(&mut self) -> Option<NodeId> {
        let State {
            injector,
            listing,
            offers,
            ..
        } = self.state;
        for &effect in &listing.effects {
            let recipe = self.ask(offers.listed[effect].entry, false, |server| {
                server.effect(effect)
            });
            if let Some(node) = recipe.and_then(|recipe| self.build(recipe))
                && !self.flow.effects.contains(&node)
            {
                self.flow.effects.push(node);
            }
        }
        let need = Need::new(
            "",
            injector.output.clone(),
            injector.output_spot,
            Source::Any,
        );
        let result = self.state.recipes.add(Recipe::Result {
            shape: offers.result.clone(),
            need,
        });
        self.build(result)
    }

    fn build(&mut self, recipe: RecipeId) -> Option<NodeId> {
        if let Some(node) = self.known(recipe, ScopeId::outermost()) {
            return Some(node);
        }
        self.enter(recipe, ScopeId::outermost());
        while !self.state.is_stopped {
            let frame = self.stack.last()?;
            let has_needs_left = frame.routes.len() < frame.needs.len();
            let node = match frame
                .waiting_for()
                .map(|source| (source.recipe, frame.inner))
            {
                Some((next, _)) if self.progress(next).is_on_stack => self.cycle(next),
                Some((next, scope)) => {
                    match self.known(next, scope).or_else(|| self.other_half()) {
                        Some(node) => Some(node),
                        None => {
                            self.enter(next, scope);
                            continue;
                        }
                    }
                }
                None if has_needs_left => {
                    self.serve_next();
                    continue;
                }
                None => self.finish(),
            };
            self.note_half(node);
            let Some(taker) = self.stack.last_mut() else {
                return node;
            };
            taker.nodes.push(node);
        }
        self.stack.clear();
        None
    }

    fn progress(&mut self, recipe: RecipeId) -> &mut Progress {
        while self.progress.len() <= recipe.index() {
            self.progress.push(Progress::default());
        }
        &mut self.progress[recipe]
    }

    /// Lets the top of the stack, if there is one, put a question to a server.
    fn ask<T>(&mut self, spot: Spot, is_quiet: bool, question: impl FnOnce(&mut Server) -> T) -> T {
        let (offers, top) = (self.state.offers, self.stack.last());
        let scope = top.map_or(ScopeId::outermost(), |frame| frame.inner);
        let asker = Asker {
            provider: top.and_then(|frame| frame.recipe.listed()),
            spot,
            scope,
            is_per_call: !scope.is_outermost() && self.is_per_call(),
            is_holder: top.is_some_and(|frame| match &*frame.recipe {
                Recipe::Hold { ty, .. } => matches!(ty.name(), "Option" | "Vec"),
                _ => false,
            }),
            is_quiet,
            trail: &|| trail(&self.stack, offers),
        };
        let mut server = Server::new(&mut self.state, asker);
        let (answer, depends_on_scope) = (question(&mut server), server.depends_on_scope);
        if let Some(frame) = self.stack.last_mut() {
            frame.depends_on_scope |= depends_on_scope;
        }
        answer
    }

    /// Whether the nearest provider on the stack is what a factory creates, or is `scoped`.
    fn is_per_call(&self) -> bool {
        let nearest = self
            .stack
            .iter()
            .rfind(|frame| frame.recipe.listed().is_some() || frame.inner != frame.scope);
        nearest.is_some_and(|frame| {
            frame.inner != frame.scope
                || self.is_scoped(&frame.recipe)
                || self.state.scopes.rooted_in(frame.id, frame.scope).is_some()
        })
    }

    fn is_scoped(&self, recipe: &Recipe) -> bool {
        self.sharing(recipe) == Sharing::Scoped
    }

    fn sharing(&self, recipe: &Recipe) -> Sharing {
        recipe.listed().map_or(Sharing::PerInjector, |listed| {
            self.state.offers.listed[listed].provider.options.sharing
        })
    }

    fn serve_next(&mut self) {
        let top = self.stack.len() - 1;
        let need = self.stack[top].needs[self.stack[top].routes.len()].clone();
        let route = self.ask(need.spot, false, |server| server.serve(&need));
        // What a root wraps or holds is as much the factory's own.
        let frame = &self.stack[top];
        if frame.passes_on() && self.state.scopes.all[frame.inner].roots.contains(&frame.id) {
            self.add_roots(&route, frame.inner);
        }
        self.stack[top].add_route(route);
    }

    fn add_roots(&mut self, route: &Route, scope: ScopeId) {
        let State {
            offers,
            recipes,
            scopes,
            ..
        } = &mut self.state;
        let places = route.takes().into_iter().map(|leaf| &leaf.place);
        let built = places
            .filter(|place| place.path.is_empty() && !recipes.all[place.source].is_given(offers));
        scopes.all[scope]
            .roots
            .extend(built.map(|place| place.source));
    }

    fn known(&mut self, recipe: RecipeId, scope: ScopeId) -> Option<NodeId> {
        let outermost = self.progress(recipe).outermost;
        if scope.is_outermost() {
            return outermost;
        }
        let scopes = &self.state.scopes;
        let is_same_here = |&node: &NodeId| {
            !self.dependence[node].may_differ
                && !scopes.all[scope].has_several_roots
                && scopes.rooted_in(recipe, scope).is_none()
        };
        self.scoped
            .get(&(recipe, scope))
            .copied()
            .or_else(|| outermost.filter(is_same_here))
    }

    /// If the top of the stack waits for half of a transient's tuple: that, and the position of the
    /// frame that it is for in the end.
    fn wanted_half(&self) -> Option<(&Wanted, usize)> {
        let wanted = self.stack.last()?.waiting_for()?;
        let recipe = &self.state.recipes.all[wanted.recipe];
        let is_half = self.state.offers.shapes[recipe.listed()?].parts.len() > 1
            && self.sharing(recipe) == Sharing::Transient;
        let taker = is_half.then(|| self.stack.iter().rposition(|frame| !frame.passes_on()))??;
        Some((wanted, taker))
    }

    fn note_half(&mut self, call: Option<NodeId>) {
        if let (Some((&Wanted { recipe, output, .. }, taker)), Some(call)) =
            (self.wanted_half(), call)
        {
            self.stack[taker].halves.push(Half {
                recipe,
                output,
                call,
            });
        }
    }

    /// A call of a transient that the same taker has made for another half of its tuple.
    fn other_half(&self) -> Option<NodeId> {
        let (&Wanted { recipe, output, .. }, taker) = self.wanted_half()?;
        let halves = &self.stack[taker].halves;
        let mut calls = halves
            .iter()
            .filter(|half| half.recipe == recipe)
            .map(|half| half.call);
        calls.find(|&call| {
            !halves.contains(&Half {
                recipe,
                output,
                call,
            })
        })
    }

    fn enter(&mut self, id: RecipeId, scope: ScopeId) {
        let State {
            injector,
            listing,
            offers,
            ..
        } = self.state;
        self.steps += 1;
        if self.steps > Limit::STEPS {
            return self.state.stop(
                Limit::Steps {
                    injector: injector.name.clone(),
                }
                .at(injector.name_spot),
            );
        }
        let recipe = Rc::clone(&self.state.recipes.all[id]);
        let (mut needs, mut inner) = (recipe.needs(offers, &|name| listing.argument(name)), scope);
        self.blame_type_arguments(&recipe, &mut needs);
        if let Recipe::Closure { kind, ty, need } = &*recipe {
            let result = self.state.recipes.add(Recipe::Result {
                shape: Shape::of(&need.ty),
                need: need.clone(),
            });
            needs.push(Need {
                source: Source::Recipe(result),
                ..need.clone()
            });
            if kind.is_factory() {
                inner = self.open_scope(scope, ty, need.spot);
            }
        }
        self.progress(id).is_on_stack = true;
        let own_needs = if self.is_in_factory_itself() {
            needs.clone()
        } else {
            Vec::new()
        };
        self.stack.push(Frame {
            id,
            recipe,
            scope,
            inner,
            needs,
            routes: Vec::new(),
            sources: Vec::new(),
            nodes: Vec::new(),
            depends_on_scope: false,
            halves: Vec::new(),
        });
        // A factory's roots must all be known before any is built, as one may need another.
        for need in &own_needs {
            let route = self.ask(need.spot, true, |server| server.serve(need));
            self.add_roots(&route, scope);
            let scope = &mut self.state.scopes.all[scope];
            scope.has_several_roots |= scope.roots.len() > 1;
        }
    }

    /// `Arc<S>` names no type. What `S` stands for is written in the need that the instance is for.
    fn blame_type_arguments(&self, recipe: &Recipe, needs: &mut [Need]) {
        let (
            Recipe::Call {
                listed, bindings, ..
            },
            Some(taker),
        ) = (recipe, self.stack.last())
        else {
            return;
        };
        let listed = &self.state.offers.listed[*listed];
        let is_fixed = |ty: &Ty| {
            bindings
                .iter()
                .any(|(name, bound)| ty.is_param(name) && !bound.has_impl())
        };
        for (need, param) in needs
            .iter_mut()
            .zip(&listed.provider.params)
            .filter(|_| !bindings.is_empty())
        {
            if need.source == Source::Any && param.ty.any(&is_fixed) {
                need.blamed = taker.asked_at(self.state.offers).unwrap_or(need.blamed);
            }
        }
    }

    /// Whether the top of the stack is a factory, whose result comes next.
    fn is_in_factory_itself(&self) -> bool {
        self.stack
            .last()
            .is_some_and(|frame| frame.inner != frame.scope)
    }

    fn open_scope(&mut self, parent: ScopeId, factory: &Ty, spot: Spot) -> ScopeId {
        let (scope, (types, is_tuple)) =
            (self.state.scopes.all.next_id(), factory.factory_arguments());
        let Scope {
            depth,
            has_several_roots,
            ..
        } = self.state.scopes.all[parent];
        if depth == Limit::NESTING {
            self.state.stop(Limit::FactoryNesting.at(spot));
        }
        if let Some(borrowed) = types.iter().find(|argument| argument.shows_borrow()) {
            let fault = Fault::For(self.state.offers.types.id(factory), Topic::Arguments);
            self.state.report(
                fault,
                Signature::BorrowedFactoryArgument {
                    ty: borrowed.clone(),
                }
                .at(spot),
            );
        }
        let given = self.state.recipes.add(Recipe::FactoryArguments {
            scope,
            types: types.clone(),
            is_tuple,
            spot,
        });
        self.state.scopes.all.push(Scope {
            parent: Some(parent),
            depth: depth + 1,
            arguments: types,
            given,
            has_several_roots,
            ..Scope::default()
        })
    }

    fn cycle(&mut self, closing: RecipeId) -> Option<NodeId> {
        let frames = &self.stack[self.stack.iter().position(|frame| frame.id == closing)?..];
        // One wrong need can close many loops, and they all share its provider.
        let known = frames
            .iter()
            .filter(|frame| !self.state.reported.insert(Fault::InCycle(frame.id)))
            .count();
        if known == 0 {
            let links = frames
                .iter()
                .filter_map(|frame| frame.link(self.state.offers));
            let last = frames
                .iter()
                .rfind(|frame| frame.link(self.state.offers).is_some())
                .or(frames.last());
            self.state.errors.push(
                Matching::Cycle {
                    links: links.collect(),
                }
                .at(last?.current_need()?.spot),
            );
        }
        None
    }

    fn finish(&mut self) -> Option<NodeId> {
        let frame = self.stack.pop()?;
        let (id, scope) = (frame.id, frame.scope);
        self.progress(id).is_on_stack = false;
        let (dependence, is_transient) = (self.dependence_of(&frame), self.is_transient(&frame));
        let scopes = &self.state.scopes;
        let home = scopes
            .enclosing(scope)
            .find(|&scope| scopes.all[scope].depth == dependence.depths.ilog2() as usize)?;
        let existing = if home.is_outermost() {
            self.progress(id).outermost
        } else {
            self.scoped.get(&(id, home)).copied()
        };
        let node = existing.filter(|_| !is_transient).unwrap_or_else(|| {
            let result = frame
                .nodes
                .first()
                .copied()
                .flatten()
                .filter(|_| matches!(*frame.recipe, Recipe::Closure { .. }));
            self.dependence.push(dependence);
            self.lifetimes.push(Lifetime {
                scope: home,
                is_transient,
                result,
            });
            self.add_node(frame, home, is_transient)
        });
        for scope in [home, scope].into_iter().filter(|_| !is_transient) {
            if scope.is_outermost() {
                self.progress(id).outermost = Some(node);
            } else {
                self.scoped.insert((id, scope), node);
            }
        }
        Some(node)
    }

    fn dependence_of(&self, frame: &Frame) -> Dependence {
        let (scopes, is_scoped) = (&self.state.scopes, self.is_scoped(&frame.recipe));
        let bit = |scope: ScopeId| 1 << scopes.all[scope].depth;
        let mut own = Dependence {
            depths: 1,
            may_differ: frame.depends_on_scope || is_scoped,
        };
        for &source in frame.nodes.iter().flatten() {
            own.depths |= self.dependence[source].depths;
            own.may_differ |= self.dependence[source].may_differ;
        }
        match *frame.recipe {
            Recipe::FactoryArguments { scope, .. } => own.depths |= bit(scope),
            Recipe::Closure { .. } => own.depths &= 2 * bit(frame.scope) - 1,
            _ if is_scoped || self.is_in_factory_itself() => own.depths |= bit(frame.scope),
            _ => {}
        }
        own.depths |= scopes.rooted_in(frame.id, frame.scope).map_or(0, bit);
        own
    }

    /// A transient value has one taker, so whatever wraps or holds it is made for each taker too.
    fn is_transient(&self, frame: &Frame) -> bool {
        let passes_on = |need: usize| match &*frame.recipe {
            Recipe::Call { listed, wraps, .. } => {
                wraps.is_some()
                    && self.state.offers.listed[*listed].provider.params[need].role
                        == Role::Decorated
            }
            Recipe::Closure { kind, .. } => *kind == BodyKind::Lazy,
            Recipe::Selector(_) => false,
            _ => true,
        };
        let mut sources = frame.sources.iter().zip(&frame.nodes);
        // After a mistake the lifetime is unknown, and this one leads to no second error.
        let is_unknown = |(need, route)| matches!(route, &Route::Broken) && passes_on(need);
        self.sharing(&frame.recipe) == Sharing::Transient
            || frame.routes.iter().enumerate().any(is_unknown)
            || sources.any(|(source, node)| {
                node.is_some_and(|node| self.lifetimes[node].is_transient) && passes_on(source.need)
            })
    }

    fn add_node(&mut self, frame: Frame, home: ScopeId, is_transient: bool) -> NodeId {
        let (id, mut node) = (
            self.flow.nodes.next_id(),
            node_for(&frame.recipe, &mut self.state),
        );
        // rustc must confirm that an instance is not a second one of its type.
        if let Recipe::Call {
            listed,
            bindings,
            wraps: None,
        } = &*frame.recipe
            && !bindings.is_empty()
            && !is_transient
        {
            let State {
                offers,
                recipes,
                findings,
                ..
            } = &mut self.state;
            let types = bindings.iter().map(|(_, ty)| offers.types.id(ty)).collect();
            findings
                .instances
                .entry((*listed, types, home))
                .or_default()
                .push(id);
            findings.passed_over.extend(
                recipes
                    .passed_over
                    .remove(&frame.id)
                    .into_iter()
                    .flatten()
                    .map(|other| (id, other)),
            );
        }
        if !matches!(*frame.recipe, Recipe::Closure { .. }) {
            frame.connect(id, &mut node, &mut self.flow.uses);
        }
        self.flow.nodes.push(node)
    }
}
