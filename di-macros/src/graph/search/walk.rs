//! Turns templates into nodes.
//!
//! A node is resolved in the scope of whoever needs it, because a factory's argument can shadow a
//! provider. Once its inputs are known, so is the outermost scope that it can be built in, and it
//! merges with any node of the same template there.

use super::{
    ScopeId, Search,
    template::{Need, Scope, Source, Template, TemplateId},
};
use crate::{
    diagnostics::Diagnostic,
    graph::{Input, Node, NodeId, NodeKind, Supply, index::Offer, plan::Output},
    lean::{LeanCollect, LeanExtend},
    model::{Kind, Shape, Sharing},
};
use std::rc::Rc;

const MOST_STEPS: usize = 50_000;

/// A supply, its sources, and the nodes for those so far.
type Pending = (Supply<TemplateId>, Vec<TemplateId>, Vec<Option<NodeId>>);

pub struct Frame {
    pub template: TemplateId,
    pub scope: ScopeId,
    /// The scope in which its needs are resolved: a factory's own.
    pub inner: ScopeId,
    pub needs: Rc<[Need]>,
    pub inputs: Vec<Input>,
    /// For the need after `inputs`.
    pub pending: Option<Pending>,
    pub is_sensitive: bool,
}

impl Search<'_> {
    pub(super) fn run(&mut self) {
        for &effect in &self.catalog.effects {
            // An invoked provider that is overridden runs as its replacement.
            let own = self.index.offers[effect]
                .clone()
                .map(|candidate| self.index.candidates[self.index.effective(candidate)].listed)
                .lean_collect::<Vec<_>>();
            let runs = match own[..] {
                [replacement] if self.index.listed[replacement].provider.is_function() => {
                    replacement
                }
                [_] if self.index.overridden.contains(&effect) => continue,
                _ => effect,
            };
            let node = self
                .call(runs, Vec::new(), None)
                .and_then(|template| self.build(template));
            self.found
                .effects
                .lean_extend(node.filter(|node| !self.found.effects.contains(node)));
        }
        let result = Template::Result {
            shape: self.index.result.clone(),
            name: String::new(),
            spot: self.injector.output_spot,
        };
        let result = self.templates.add(result, true);
        self.found.result = self.build(result).unwrap_or_default();
    }

    fn build(&mut self, template: TemplateId) -> Option<NodeId> {
        if let Some(node) = self.known(template, 0) {
            return Some(node);
        }
        self.enter(template, 0);
        while !self.is_stopped {
            let frame = self.stack.last_mut()?;
            match frame.pending.take() {
                Some((supply, sources, nodes)) if nodes.len() == sources.len() => {
                    let (need, mut nodes) = (&frame.needs[frame.inputs.len()], nodes.into_iter());
                    let supply = supply.with_sources(&mut || nodes.next().flatten());
                    frame.inputs.push(Input {
                        name: need.name.clone(),
                        ty: need.ty.clone(),
                        spot: need.spot,
                        supply,
                    });
                }
                Some((supply, sources, nodes)) => {
                    let (next, scope) = (sources[nodes.len()], frame.inner);
                    frame.pending = Some((supply, sources, nodes));
                    if self.templates.is_on_stack[next] {
                        self.cycle(next);
                        self.deliver(None);
                    } else if let Some(node) = self.known(next, scope) {
                        self.deliver(Some(node));
                    } else {
                        self.enter(next, scope);
                    }
                }
                None if frame.inputs.len() < frame.needs.len() => self.route_next(),
                None => {
                    let node = self.finish()?;
                    if self.stack.is_empty() {
                        return Some(node);
                    }
                    self.deliver(Some(node));
                }
            }
        }
        self.stack.clear();
        None
    }

    fn route_next(&mut self) {
        let Some(frame) = self.stack.last() else {
            return;
        };
        let (needs, template, scope) = (Rc::clone(&frame.needs), frame.template, frame.inner);
        let need = &needs[frame.inputs.len()];
        let supply = self.supply(need);
        let mut sources = Vec::new();
        supply.each_source(&mut |source| sources.push(source));
        if matches!(need.source, Source::Layer(_)) && self.scopes[scope].roots.contains(&template) {
            self.add_roots(&supply, scope);
        }
        if let Some(frame) = self.stack.last_mut() {
            frame.pending = Some((supply, sources, Vec::new()));
        }
    }

    fn deliver(&mut self, node: Option<NodeId>) {
        if let Some(Frame {
            pending: Some((_, _, nodes)),
            ..
        }) = self.stack.last_mut()
        {
            nodes.push(node);
        }
    }

    fn known(&self, template: TemplateId, scope: ScopeId) -> Option<NodeId> {
        let outermost = self.templates.outermost[template];
        if scope == 0 {
            return outermost;
        }
        let is_same_here = |&node: &NodeId| {
            !self.templates.is_sensitive[node]
                && !self.scopes[scope].shares_nothing_unseen
                && self.root_depth(template, scope).is_none()
        };
        self.templates
            .scoped
            .get(&(template, scope))
            .copied()
            .or_else(|| outermost.filter(is_same_here))
    }

    fn enter(&mut self, id: TemplateId, scope: ScopeId) {
        self.templates.steps += 1;
        if self.templates.steps > MOST_STEPS {
            let headline = format!(
                "the plan of `{}` has more than {MOST_STEPS} steps, which is the limit",
                self.injector.name
            );
            let help = "a `transient` is built for each taker, so a chain of them can double at each link: share one of them";
            return self.stop(Diagnostic::new(self.injector.name_spot, headline).help(help));
        }
        let template = Rc::clone(&self.templates.all[id]);
        let (mut needs, mut inner) = (self.needs_of(&template), scope);
        if let Template::Closure {
            kind,
            ty,
            name,
            spot,
        } = &*template
        {
            let result = Template::Result {
                shape: Shape::of(&ty.args[0]),
                name: name.clone(),
                spot: *spot,
            };
            let result = self.templates.add(result, true);
            needs.push(Need {
                source: Source::Template(result),
                ..Need::new("", ty.args[0].clone(), *spot)
            });
            if kind.is_factory() {
                inner = self.open_scope(scope, ty, *spot);
            }
        }
        self.templates.is_on_stack[id] = true;
        let is_factory_result = matches!(*template, Template::Result { .. })
            && self
                .stack
                .last()
                .is_some_and(|taker| taker.inner != taker.scope);
        self.stack.push(Frame {
            template: id,
            scope,
            inner,
            needs: needs.into(),
            inputs: Vec::new(),
            pending: None,
            is_sensitive: false,
        });
        if is_factory_result {
            self.find_roots(self.needs_of(&template), scope);
        }
    }

    pub(super) fn stop(&mut self, error: Diagnostic) {
        if !std::mem::replace(&mut self.is_stopped, true) {
            self.errors.push(error);
        }
    }

    fn finish(&mut self) -> Option<NodeId> {
        let frame = self.stack.pop()?;
        let (id, template) = (
            frame.template,
            Rc::clone(&self.templates.all[frame.template]),
        );
        self.templates.is_on_stack[id] = false;
        let node = self.node(&template, frame.inputs);
        let (mut depths, mut is_sensitive) = (1, frame.is_sensitive);
        node.each_source(&mut |source| {
            depths |= self.templates.depths[source];
            is_sensitive |= self.templates.is_sensitive[source];
        });
        let own_depth = self.scopes[frame.scope].depth;
        match &*template {
            Template::Call { listed, .. }
                if self.index.listed[*listed].provider.options.sharing == Sharing::Scoped =>
            {
                depths |= 1 << own_depth;
                is_sensitive = true;
            }
            Template::FactoryArguments { scope, .. } => depths |= 1 << self.scopes[*scope].depth,
            Template::Result { .. }
                if self
                    .stack
                    .last()
                    .is_some_and(|taker| taker.inner != taker.scope) =>
            {
                depths |= 1 << own_depth
            }
            Template::Closure { .. } => depths &= (2 << own_depth) - 1,
            _ => {}
        }
        if frame.scope != 0 {
            depths |= self
                .root_depth(id, frame.scope)
                .map_or(0, |depth| 1 << depth);
        }
        let depth = depths.ilog2() as usize;
        let home = self
            .enclosing(frame.scope)
            .find(|&scope| self.scopes[scope].depth == depth)
            .unwrap_or_default();
        let is_transient = self.templates.is_transient[id];
        let existing = if home == 0 {
            self.templates.outermost[id]
        } else {
            self.templates.scoped.get(&(id, home)).copied()
        };
        let node = existing.unwrap_or_else(|| {
            self.found.nodes.push(node);
            self.found.scopes.push(home);
            self.found.is_transient.push(is_transient);
            self.templates.depths.push(depths);
            self.templates.is_sensitive.push(is_sensitive);
            self.note_instance(id, &template, self.found.nodes.len() - 1);
            self.found.nodes.len() - 1
        });
        for scope in [home, frame.scope].into_iter().filter(|_| !is_transient) {
            if scope == 0 {
                self.templates.outermost[id] = Some(node);
            } else {
                self.templates.scoped.insert((id, scope), node);
            }
        }
        Some(node)
    }

    fn node(&mut self, template: &Template, inputs: Vec<Input>) -> Node {
        let single = |kind, ty, spot, inputs| Node::new(kind, inputs, vec![Output::of(ty)], spot);
        match template {
            Template::Call {
                listed: id,
                bindings,
                ..
            } => {
                self.check_replaced_parts(*id);
                let listed = &self.index.listed[*id];
                let mut shape = self.index.shapes[*id].clone();
                if !bindings.is_empty() {
                    shape
                        .parts
                        .iter_mut()
                        .for_each(|part| *part = part.substituted(bindings));
                }
                let kind = if listed.provider.kind == Kind::Argument {
                    NodeKind::Argument(*id)
                } else {
                    NodeKind::Call(*id)
                };
                let outputs = shape.parts.iter().map(Output::of).lean_collect();
                Node {
                    shape,
                    ..Node::new(kind, inputs, outputs, listed.entry)
                }
            }
            Template::Selector(listed) => Node::new(
                NodeKind::Selector(*listed),
                inputs,
                Vec::new(),
                self.index.listed[*listed].entry,
            ),
            Template::Collection { ty, members, spot } => single(
                NodeKind::Collection(self.keys(ty, members)),
                ty,
                *spot,
                inputs,
            ),
            Template::Hold { ty, need } => single(NodeKind::Hold, ty, need.spot, inputs),
            Template::Closure { kind, ty, spot, .. } => {
                single(NodeKind::Closure(*kind), ty, *spot, inputs)
            }
            Template::Result { shape, spot, .. } => Node {
                shape: shape.clone(),
                ..Node::new(NodeKind::Result, inputs, Vec::new(), *spot)
            },
            Template::FactoryArguments { scope, spot } => {
                let Scope {
                    arguments,
                    is_tuple,
                    ..
                } = &self.scopes[*scope];
                Node::new(
                    NodeKind::FactoryArguments {
                        is_tuple: *is_tuple,
                    },
                    inputs,
                    arguments.iter().map(Output::of).lean_collect(),
                    *spot,
                )
            }
        }
    }

    /// Two ends of a channel belong together: one cannot be replaced while the other is taken.
    fn check_replaced_parts(&mut self, id: crate::graph::ListedId) {
        let index = self.index;
        let parts = index.offers[id]
            .clone()
            .map(|candidate| &index.candidates[candidate])
            .filter(|candidate| matches!(candidate.offer, Offer::Part { .. }));
        let Some((replaced, by)) = parts.clone().find_map(|part| {
            Some((
                part,
                &index.listed[index.candidates[part.replaced_by?].listed],
            ))
        }) else {
            return;
        };
        let Some(kept) = parts
            .clone()
            .find(|part| part.replaced_by.is_none() && part.offer != replaced.offer)
        else {
            return;
        };
        self.report(format!("half of {id}"), |_| {
            let label = &index.listed[id].label;
            Diagnostic::new(
                by.entry,
                format!(
                    "this replaces `{}`, which `{label}` returns together with `{}`",
                    replaced.ty, kept.ty
                ),
            )
            .line(format!(
                "`{}` is still taken from `{label}`, so the two would no longer belong together",
                kept.ty
            ))
            .help(format!(
                "override `{}` as well, or both with one provider",
                kept.ty
            ))
        });
    }
}
