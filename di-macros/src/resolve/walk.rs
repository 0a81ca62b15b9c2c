//! Follows needs from the effects and the result, depth first, and turns recipes into nodes.
//!
//! A recipe's needs are served in the scope of whoever needs it, because a factory's argument can
//! shadow a provider. Once its inputs are known, so is the outermost scope that it can be built in,
//! and it merges with any node of the same recipe there. The stack is our own, so no chain is too deep.

use super::findings::Findings;
use super::frame::Frame;
use super::listing::Listing;
use super::node::node_for;
use super::offers::Offers;
use super::placement::{Draft, Lifetime};
use super::recipe::{Leaf, Need, Recipe, RecipeId, Route, ScopeId, Source};
use super::scope::Scope;
use super::serve::{Asker, Fault, OptionTakers, Server, State, Topic};
use super::stack::Stack;
use super::types::TypeId;
use crate::errors::{Diagnostic, Limit, Signature};
use crate::graph::{BodyKind, Flow, NodeId};
use crate::model::{Head, Id, Injector, ListedId, Role, Shape, Sharing, Spot, Table, Ty};
use std::collections::HashMap;
use std::mem::take;
use std::rc::Rc;

struct Walker<'a> {
    state: State<'a>,
    stack: Stack,
    flow: Flow,
    lifetimes: Table<NodeId, Lifetime>,
    dependence: Table<NodeId, Dependence>,
    progress: Table<RecipeId, Progress>,
    /// The node that each recipe is for takers in each factory.
    scoped: HashMap<(RecipeId, ScopeId), NodeId>,
    /// The position in the findings of each generic provider's instances, by their names and their scope.
    instances: HashMap<(ListedId, TypeId, ScopeId), usize>,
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
    errors.append(&mut walker.state.errors);
    let draft = Draft {
        flow: walker.flow,
        lifetimes: walker.lifetimes,
        result: result?,
    };
    Some((draft, walker.state.findings))
}

impl<'a> Walker<'a> {
    fn new(state: State<'a>) -> Self {
        Self {
            stack: Stack::default(),
            flow: Flow {
                name: state.injector.name.clone(),
                listed: Rc::clone(&state.offers.listed),
                ..Flow::default()
            },
            lifetimes: Table::default(),
            dependence: Table::default(),
            progress: Table::default(),
            scoped: HashMap::new(),
            instances: HashMap::new(),
            steps: 0,
            state,
        }
    }

    /// The effects, and then the result, which it returns.
    fn build_all(&mut self) -> Option<NodeId> {
        let (injector, offers) = (self.state.injector, self.state.offers);
        for &effect in &self.state.listing.effects {
            let spot = offers.listed[effect].entry;
            if let Some(recipe) = self.ask(spot, false, |server| server.effect(effect))
                && let Some(node) = self.build(recipe)
                && !self.flow.effects.contains(&node)
            {
                self.flow.effects.push(node);
            }
        }
        let need = Need::unnamed(&injector.output, injector.output_spot, Source::Any);
        let result = Recipe::Result(offers.result.clone(), need);
        let result = self.state.recipes.add(result);
        self.build(result)
    }

    fn build(&mut self, recipe: RecipeId) -> Option<NodeId> {
        if let Some(node) = self.known(recipe, ScopeId::outermost()) {
            return Some(node);
        }
        self.enter(recipe, ScopeId::outermost());
        while !self.state.is_stopped {
            let frame = self.stack.0.last()?;
            let (scope, has_needs_left) = (frame.inner, frame.routes.len() < frame.needs.len());
            let node = match frame.waiting_for().map(|source| source.recipe) {
                Some(next) if self.progress(next).is_on_stack => {
                    self.stack.report_cycle(&mut self.state, next);
                    None
                }
                Some(next) => {
                    let known = self
                        .known(next, scope)
                        .or_else(|| self.stack.other_half(&self.state));
                    if known.is_none() {
                        self.enter(next, scope);
                        continue;
                    }
                    known
                }
                None if has_needs_left => {
                    self.serve_next();
                    continue;
                }
                None => self.finish(),
            };
            if let Some(call) = node {
                self.stack.note_half(&self.state, call);
            }
            let Some(taker) = self.stack.0.last_mut() else {
                return node;
            };
            taker.nodes.push(node);
        }
        self.stack.0.clear();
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
        let (offers, top) = (self.state.offers, self.stack.0.last());
        let mut asker = Asker {
            provider: None,
            spot,
            scope: ScopeId::outermost(),
            is_per_call: false,
            is_holder: false,
            is_quiet,
            trail: &|| self.stack.trail(offers),
        };
        if let Some(Frame { recipe, inner, .. }) = top {
            (asker.provider, asker.scope) = (recipe.listed(), *inner);
            asker.is_per_call = !inner.is_outermost() && self.stack.is_per_call(&self.state);
            asker.is_holder =
                matches!(&**recipe, Recipe::Hold(ty, _) if matches!(ty.name(), "Option" | "Vec"));
        }
        let mut server = Server::new(&mut self.state, asker);
        let (answer, depends_on_scope) = (question(&mut server), server.depends_on_scope);
        if let Some(frame) = self.stack.0.last_mut() {
            frame.depends_on_scope |= depends_on_scope;
        }
        answer
    }

    fn serve(&mut self, need: &Need, is_quiet: bool) -> Route {
        self.ask(need.spot, is_quiet, |server| server.serve(need))
    }

    fn serve_next(&mut self) {
        let top = self.stack.0.len() - 1;
        let frame = &self.stack.0[top];
        let route = self.serve(&frame.needs[frame.routes.len()].clone(), false);
        // What a root wraps or holds is as much the factory's own.
        let frame = &self.stack.0[top];
        if self.state.scopes.all[frame.inner].roots.contains(&frame.id) && frame.passes_on() {
            self.add_roots(&route, frame.inner);
        }
        self.stack.0[top].add_route(route);
    }

    fn add_roots(&mut self, route: &Route, scope: ScopeId) {
        let roots = &mut self.state.scopes.all[scope].roots;
        for Leaf { place, .. } in route.takes() {
            let is_given = self.state.recipes.all[place.source].is_given(self.state.offers);
            if place.path.is_empty() && !is_given && !roots.contains(&place.source) {
                roots.push(place.source);
            }
        }
    }

    fn known(&mut self, recipe: RecipeId, scope: ScopeId) -> Option<NodeId> {
        let outermost = self.progress(recipe).outermost;
        if scope.is_outermost() {
            return outermost;
        }
        if let Some(&node) = self.scoped.get(&(recipe, scope)) {
            return Some(node);
        }
        let scopes = &self.state.scopes;
        let may_differ = self.dependence[outermost?].may_differ
            || scopes.all[scope].has_several_roots
            || scopes.rooted_in(recipe, scope).is_some();
        if may_differ { None } else { outermost }
    }

    fn enter(&mut self, id: RecipeId, scope: ScopeId) {
        let (injector, offers) = (self.state.injector, self.state.offers);
        self.steps += 1;
        if self.steps > Limit::STEPS {
            let limit = Limit::Steps(injector.name.clone());
            return self.state.stop(limit.at(injector.name_spot));
        }
        let recipe = Rc::clone(&self.state.recipes.all[id]);
        let (mut needs, mut inner) = (recipe.needs(offers, self.state.listing), scope);
        self.stack.blame_type_arguments(offers, &recipe, &mut needs);
        if let Recipe::Closure(kind, ty, need) = &*recipe {
            let result = Recipe::Result(Shape::of(&need.ty), need.clone());
            needs.push(Need {
                source: Source::Recipe(self.state.recipes.add(result)),
                ..need.clone()
            });
            if kind.is_factory() {
                inner = self.open_scope(scope, ty, need.spot);
            }
        }
        self.progress(id).is_on_stack = true;
        let root_needs = self.stack.is_in_factory_itself().then(|| needs.clone());
        self.stack.0.push(Frame {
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
        for need in &root_needs.unwrap_or_default() {
            let route = self.serve(need, true);
            self.add_roots(&route, scope);
            let scope = &mut self.state.scopes.all[scope];
            scope.has_several_roots |= scope.roots.len() > 1;
        }
    }

    fn open_scope(&mut self, parent: ScopeId, factory: &Ty, spot: Spot) -> ScopeId {
        let state = &mut self.state;
        let (types, is_tuple) = factory.factory_arguments();
        let depth = state.scopes.all[parent].depth + 1;
        if depth > Limit::NESTING {
            state.stop(Limit::FactoryNesting.at(spot));
        }
        if let Some(borrowed) = types.iter().find(|argument| argument.shows_borrow()) {
            let fault = Fault::For(state.offers.types.id(factory), Topic::Arguments);
            let mistake = Signature::BorrowedFactoryArgument(borrowed.clone());
            state.report(fault, mistake.at(spot));
        }
        let given = state.recipes.add(Recipe::FactoryArguments {
            scope: state.scopes.all.next_id(),
            types: types.clone(),
            is_tuple,
            spot,
        });
        state.scopes.all.push(Scope {
            parent: Some(parent),
            depth,
            arguments: types,
            given,
            roots: Vec::new(),
            has_several_roots: state.scopes.all[parent].has_several_roots,
        })
    }

    fn finish(&mut self) -> Option<NodeId> {
        let frame = self.stack.0.pop()?;
        let (id, scope) = (frame.id, frame.scope);
        self.progress(id).is_on_stack = false;
        let (dependence, is_transient) = (self.dependence_of(&frame), self.is_transient(&frame));
        let (scopes, mut home) = (&self.state.scopes.all, scope);
        while scopes[home].depth != dependence.depths.ilog2() as usize {
            home = scopes[home].parent?;
        }
        let existing = match home.is_outermost() {
            _ if is_transient => None,
            true => self.progress(id).outermost,
            false => self.scoped.get(&(id, home)).copied(),
        };
        let node = existing.unwrap_or_else(|| {
            self.dependence.push(dependence);
            self.add_node(frame, home, is_transient)
        });
        if !is_transient {
            self.remember(id, home, node);
            self.remember(id, scope, node);
        }
        Some(node)
    }

    fn remember(&mut self, recipe: RecipeId, scope: ScopeId, node: NodeId) {
        if scope.is_outermost() {
            self.progress(recipe).outermost = Some(node);
        } else {
            self.scoped.insert((recipe, scope), node);
        }
    }

    fn dependence_of(&self, frame: &Frame) -> Dependence {
        let scopes = &self.state.scopes;
        let is_scoped = frame.recipe.sharing(self.state.offers) == Sharing::Scoped;
        let bit = |scope: ScopeId| 1 << scopes.all[scope].depth;
        let mut own = Dependence {
            depths: 1,
            may_differ: frame.depends_on_scope || is_scoped,
        };
        for node in &frame.nodes {
            let Some(source) = *node else { continue };
            own.depths |= self.dependence[source].depths;
            own.may_differ |= self.dependence[source].may_differ;
        }
        match *frame.recipe {
            Recipe::FactoryArguments { scope, .. } => own.depths |= bit(scope),
            Recipe::Closure(..) => own.depths &= 2 * bit(frame.scope) - 1,
            _ if is_scoped || self.stack.is_in_factory_itself() => own.depths |= bit(frame.scope),
            _ => {}
        }
        own.depths |= scopes.rooted_in(frame.id, frame.scope).map_or(0, bit);
        own
    }

    /// A transient value has one taker, so whatever wraps or holds it is made for each taker too.
    fn is_transient(&self, frame: &Frame) -> bool {
        let offers = self.state.offers;
        let passes_on = |need: usize| match &*frame.recipe {
            Recipe::Call(listed, _, wraps) => {
                wraps.is_some() && offers.provider(*listed).params[need].role == Role::Decorated
            }
            Recipe::Closure(kind, ..) => *kind == BodyKind::Lazy,
            Recipe::Selector(_) => false,
            _ => true,
        };
        let mut is_transient = frame.recipe.sharing(offers) == Sharing::Transient;
        for need in 0..frame.routes.len() {
            // After a mistake the lifetime is unknown, and this one leads to no second error.
            is_transient |= matches!(frame.routes[need], Route::Broken) && passes_on(need);
        }
        for at in 0..frame.nodes.len() {
            is_transient |= matches!(frame.nodes[at], Some(node) if self.lifetimes[node].is_transient)
                && passes_on(frame.sources[at].need);
        }
        is_transient
    }

    fn add_node(&mut self, frame: Frame, home: ScopeId, is_transient: bool) -> NodeId {
        let id = self.flow.nodes.next_id();
        let mut node = node_for(&frame.recipe, &mut self.state);
        if let Recipe::Call(listed, bindings, None) = &*frame.recipe
            && !bindings.is_empty()
            && !is_transient
        {
            // rustc must confirm that an instance is not a second one of its type.
            let findings = &mut self.state.findings;
            let arguments = bindings.iter().map(|(_, ty)| ty.clone()).collect();
            let names = self.state.offers.types.id(&Ty::new(Head::Tuple, arguments));
            let next = findings.instances.len();
            let at = *self.instances.entry((*listed, names, home)).or_insert(next);
            if at == next {
                findings.instances.push(Vec::new());
            }
            findings.instances[at].push(id);
            for other in take(&mut self.state.recipes.passed_over[frame.id]) {
                findings.passed_over.push((id, other));
            }
        }
        let mut result = None;
        match *frame.recipe {
            Recipe::Closure(..) => result = frame.nodes.first().copied().flatten(),
            _ => frame.connect(id, &mut node, &mut self.flow.uses),
        }
        self.lifetimes.push(Lifetime {
            scope: home,
            is_transient,
            result,
        });
        self.flow.nodes.push(node)
    }
}
