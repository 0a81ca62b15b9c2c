//! Adds the steps that change how a value is held, and points its takers at them.

use super::{
    BodyKind, Dispatch, Input, Leaf, Node, NodeId, NodeKind, Plan, Projection, Supply, lending,
    plan::{Output, Use, UseId},
};
use crate::{
    lean::{LeanCollect, LeanExtend},
    model::{Form, Holder, Injector, Ty},
};

/// A use, free of its borrow of the plan.
#[derive(Clone)]
struct Taking {
    id: UseId,
    taker: NodeId,
    leaf: Leaf,
    is_mut: bool,
    is_kept: bool,
}

struct Sharing<'a> {
    plan: &'a mut Plan,
    is_concurrent: bool,
    /// A value in an `Option` cannot be moved from field by field.
    has_slots: bool,
}

pub fn share(injector: &Injector, plan: &mut Plan) {
    let has_slots = injector.is_concurrent
        || plan
            .in_order()
            .any(|node| matches!(plan.nodes[node].kind, NodeKind::Selector(_)));
    let has_closures = plan.bodies.len() > 1;
    let mut pending = Vec::new();
    for uses in plan.uses(plan.in_order()) {
        let is_plain = |used: &Use| {
            used.leaf.wanted.holder == Holder::Plain && used.leaf.path.is_empty() && !used.is_mut()
        };
        if !uses.is_empty() && (has_closures || !uses.iter().all(is_plain)) {
            let taking = |used: &Use| Taking {
                id: used.id(),
                taker: used.taker,
                leaf: used.leaf.clone(),
                is_mut: used.is_mut(),
                is_kept: has_closures && lending::keeps(plan, used),
            };
            pending.push(uses.iter().map(taking).lean_collect());
        }
    }
    let mut sharing = Sharing {
        plan,
        is_concurrent: injector.is_concurrent,
        has_slots,
    };
    while let Some(takings) = pending.pop() {
        sharing.refine(takings, &mut pending);
    }
}

impl Sharing<'_> {
    /// Makes one change for these uses of one node, and leaves the rest to do in `pending`.
    fn refine(&mut self, takings: Vec<Taking>, pending: &mut Vec<Vec<Taking>>) {
        let Some(first) = takings.first().map(|taking| taking.leaf.clone()) else {
            return;
        };
        let (takings, others): (Vec<_>, Vec<_>) = takings
            .into_iter()
            .partition(|taking| taking.leaf.output == first.output);
        pending.push(others);
        let whole = Leaf::new(first.source, first.output);
        if self.should_split(&whole, &takings) {
            return pending.push(self.split(whole, takings));
        }
        let wants_counted = |taking: &&Taking| {
            taking.leaf.wanted.holder.is_counted()
                && !taking.is_mut
                && self.plan.held(&taking.leaf).0.is_unique()
        };
        let counted = takings
            .iter()
            .filter(wants_counted)
            .min_by_key(|taking| taking.leaf.path.len());
        let is_unique = self.plan.held(&whole).0.is_unique();
        let is_handed_over = self.is_concurrent
            && takings.iter().any(|taking| taking.is_mut)
            && takings.iter().any(|taking| !taking.is_mut);
        let (place, holder) = match counted {
            Some(taking) => (
                Leaf {
                    path: taking.leaf.path.clone(),
                    ..whole
                },
                taking.leaf.wanted.holder,
            ),
            None if is_unique && self.is_lent_to_closures(first.source, &takings) => {
                (whole, Holder::Arc)
            }
            None if is_handed_over => (whole, Holder::Plain),
            None => {
                let is_moved_whole = is_unique
                    && takings.iter().any(|taking| {
                        taking.leaf.path.is_empty() && taking.leaf.wanted.borrow.is_none()
                    });
                return takings.into_iter().for_each(|taking| {
                    if is_moved_whole {
                        self.copy_out(taking)
                    } else {
                        self.hold(taking)
                    }
                });
            }
        };
        let is_served = |taking: &Taking| {
            taking.leaf.path.len() >= place.path.len()
                && taking.leaf.overlaps(&place)
                && !taking.is_mut
        };
        let (mut served, rest): (Vec<_>, Vec<_>) = takings.into_iter().partition(is_served);
        let (held, ty) = self.plan.held(&place);
        let output = Output {
            form: if holder == Holder::Plain {
                held
            } else {
                Form::owned(holder)
            },
            ..Output::of(&Ty::unit())
        };
        let output = Output {
            ty: ty.clone(),
            ..output
        };
        let depth = place.path.len();
        let shared = self.add_step(
            NodeKind::Share(holder),
            place,
            vec![output],
            served[0].taker,
            served[0].id,
        );
        for taking in &mut served {
            self.redirect(taking, shared, 0, depth);
        }
        pending.lean_extend([served, rest]);
    }

    /// Adds a step, beside the place's source, that takes it as it is held.
    fn add_step(
        &mut self,
        kind: NodeKind,
        place: Leaf,
        outputs: Vec<Output>,
        taker: NodeId,
        first: UseId,
    ) -> NodeId {
        let (held, ty) = self.plan.held(&place);
        let (source, spot) = (
            &self.plan.nodes[place.source],
            self.plan.nodes[taker].inputs[first.input()].spot,
        );
        let (body, condition) = (source.body, source.condition.clone());
        let input = Input {
            name: String::new(),
            ty: ty.clone(),
            spot,
            supply: Supply::Leaf(Leaf {
                wanted: Form::owned(held.holder),
                ..place
            }),
        };
        self.plan.push(Node {
            body,
            condition,
            ..Node::new(kind, vec![input], outputs, spot)
        })
    }

    fn redirect(&mut self, taking: &mut Taking, source: NodeId, output: usize, depth: usize) {
        (taking.leaf.source, taking.leaf.output) = (source, output);
        taking.leaf.path.drain(..depth);
        self.plan
            .change(taking.id, &mut |leaf| *leaf = taking.leaf.clone());
    }

    /// A closure owns what it captures. One that only borrows a value can still take it, if it is the
    /// last to want it; otherwise they share it.
    fn is_lent_to_closures(&self, source: NodeId, takings: &[Taking]) -> bool {
        let (plan, home) = (&*self.plan, self.plan.nodes[source].body);
        let (inside, outside): (Vec<&Taking>, Vec<&Taking>) = takings
            .iter()
            .partition(|taking| plan.nodes[taking.taker].body != home);
        let is_lent =
            |taking: &&Taking| taking.leaf.wanted.borrow.is_some() || !taking.leaf.path.is_empty();
        let Some(closure) = inside
            .iter()
            .find(|taking| is_lent(taking) && !taking.is_mut)
            .map(|taking| plan.lifted(taking.taker, home))
        else {
            return false;
        };
        let is_in_nested_factory = |taking: &Taking| {
            let bodies = plan
                .enclosing(plan.nodes[taking.taker].body)
                .take_while(|&body| body != home);
            bodies
                .skip(1)
                .any(|body| plan.bodies[body].kind != BodyKind::Lazy)
        };
        inside.iter().any(|taking| {
            plan.lifted(taking.taker, home) != closure || is_in_nested_factory(taking)
        }) || outside.iter().any(|taking| {
            is_lent(taking) && !taking.is_mut && (taking.taker > closure || taking.is_kept)
        })
    }

    fn should_split(&self, whole: &Leaf, takings: &[Taking]) -> bool {
        let fields: Option<Vec<&Projection>> = takings
            .iter()
            .map(|taking| taking.leaf.path.first())
            .collect();
        let Some(fields) = fields.filter(|_| self.plan.held(whole).0.is_unique()) else {
            return false;
        };
        let home = self.plan.nodes[whole.source].body;
        let is_taken = |taking: &Taking| taking.leaf.wanted.borrow.is_none() || taking.is_mut;
        let is_blocked = |taking: &Taking| {
            self.has_slots
                || taking.leaf.path[0].is_private
                || self.plan.nodes[taking.taker].body != home
        };
        let is_possible = fields.iter().all(|field| !field.is_private)
            || fields.iter().all(|field| field.position.is_some());
        is_possible && takings.iter().any(is_taken) && takings.iter().any(is_blocked)
    }

    fn split(&mut self, whole: Leaf, mut takings: Vec<Taking>) -> Vec<Taking> {
        let mut fields: Vec<Projection> = Vec::new();
        for taking in &takings {
            if fields
                .iter()
                .all(|field| field.name != taking.leaf.path[0].name)
            {
                fields.push(taking.leaf.path[0].clone());
            }
        }
        let outputs = fields
            .iter()
            .map(|field| Output::of(&field.ty))
            .lean_collect();
        let split = self.add_step(
            NodeKind::Split(fields.clone()),
            whole,
            outputs,
            takings[0].taker,
            takings[0].id,
        );
        for taking in &mut takings {
            let output = fields
                .iter()
                .position(|field| field.name == taking.leaf.path[0].name)
                .unwrap_or_default();
            self.redirect(taking, split, output, 1);
        }
        takings
    }

    /// A field that is taken by value is cloned out in a step of its own, so that the struct can move.
    fn copy_out(&mut self, mut taking: Taking) {
        if taking.leaf.path.is_empty() || taking.leaf.wanted.borrow.is_some() {
            return self.hold(taking);
        }
        let ((held, ty), depth) = (self.plan.held(&taking.leaf), taking.leaf.path.len());
        let output = Output {
            form: Form::owned(held.holder),
            ..Output::of(ty)
        };
        let place = Leaf {
            dispatch: Dispatch::Concrete,
            ..taking.leaf.clone()
        };
        let copy = self.add_step(NodeKind::Hold, place, vec![output], taking.taker, taking.id);
        self.redirect(&mut taking, copy, 0, depth);
    }

    /// An `&Box<T>` or `&Arc<dyn Trait>` needs a pointer of that very type to refer to.
    fn hold(&mut self, mut taking: Taking) {
        let (wanted, (held, ty)) = (taking.leaf.wanted, self.plan.held(&taking.leaf));
        let is_coerced = taking.leaf.dispatch == Dispatch::Dyn && !self.plan.is_dyn(&taking.leaf);
        if wanted.borrow.is_none()
            || wanted.holder == Holder::Plain
            || (wanted.holder == held.holder && !is_coerced)
        {
            return;
        }
        let (taker, form) = (&self.plan.nodes[taking.taker], Form::owned(wanted.holder));
        let input = Input {
            supply: Supply::Leaf(Leaf {
                wanted: form,
                ..taking.leaf.clone()
            }),
            ..taker.inputs[taking.id.input()].clone()
        };
        let ty = if is_coerced { input.ty.core() } else { ty };
        let (spot, output) = (
            input.spot,
            Output {
                form,
                ..Output::of(ty)
            },
        );
        let condition = self.plan.nodes[taking.leaf.source].condition.clone();
        let hold = self.plan.push(Node {
            body: taker.body,
            condition,
            ..Node::new(NodeKind::Hold, vec![input], vec![output], spot)
        });
        let depth = taking.leaf.path.len();
        self.redirect(&mut taking, hold, 0, depth);
    }
}
