//! A plan that is broken on purpose is caught by `verify`.

use super::driver::Driver;
use crate::errors::{Law, Mistake, Unavailable};
use crate::graph::{BodyId, NodeId, UseId};
use crate::plan::{Access, Plan};
use crate::verify::broken_law;

const PROGRAM: &str = "
    #[provider] fn pool() -> Pool {}
    #[provider(decorate)] fn traced(pool: Pool) -> Pool {}
    #[provider(decorate)] fn limited(pool: Pool) -> Pool {}
    #[provider(transient)] fn id() -> Id {}
    #[provider] fn tune(pool: &mut Pool) {}
    #[provider] fn migrate(pool: &Pool) {}
    #[provider] fn seed(pool: &Pool) {}
    #[provider] fn users(pool: Pool, id: Id) -> Users {}
    #[provider] fn orders(pool: Pool, id: Id) -> Orders {}
    #[provider] fn page(orders: Orders) -> Page {}
    inject! {
        fn init() -> (Users, Factory<Page>) { pool, traced, limited, id, tune, migrate, seed, users, orders, page }
    }";

fn node(plan: &Plan, label: &str) -> NodeId {
    plan.flow
        .built()
        .into_iter()
        .find(|&node| plan.flow.label(node) == label)
        .unwrap()
}

fn input(plan: &Plan, label: &str, at: usize) -> UseId {
    plan.flow.nodes[node(plan, label)].uses[at]
}

fn steps(plan: &mut Plan) -> &mut Vec<NodeId> {
    &mut plan.flow.bodies[BodyId::injector()].steps
}

fn swap(plan: &mut Plan, labels: [&str; 2]) {
    let [one, other] = labels.map(|label| {
        plan.flow
            .root()
            .steps
            .iter()
            .position(|&step| step == node(plan, label))
            .unwrap()
    });
    steps(plan).swap(one, other);
}

fn rewire(plan: &mut Plan, used: UseId, source: NodeId) {
    plan.flow.uses[used].place.source = source;
    plan.ownership.access[used] = Access::Borrow;
}

fn law_broken_by(damage: fn(&mut Plan)) -> Option<Law> {
    let mut plan = Driver::plan(PROGRAM).ok().unwrap();
    damage(&mut plan);
    match *broken_law(&plan)?.mistake {
        Mistake::Unavailable(Unavailable::BrokenLaw(law, _)) => Some(law),
        _ => None,
    }
}

#[test]
fn each_law_catches_a_plan_that_breaks_it() {
    assert_eq!(law_broken_by(|_| ()), None);
    type Damage = fn(&mut Plan);
    let cases: [(Law, Damage); 10] = [
        (Law::NeedsComeFirst, |plan| swap(plan, ["pool", "traced"])),
        (Law::BuiltOnce, |plan| {
            let again = plan
                .flow
                .nodes
                .push(plan.flow.nodes[node(plan, "pool")].clone());
            steps(plan).push(again);
        }),
        (Law::BuiltOnlyIfTaken, |plan| _ = plan.flow.effects.pop()),
        (Law::EffectsRunInOrder, |plan| {
            swap(plan, ["migrate", "seed"])
        }),
        (Law::EffectsRunInOrder, |plan| {
            let seed = node(plan, "seed");
            steps(plan).retain(|&step| step != seed);
        }),
        (Law::ChangesComeFirst, |plan| {
            swap(plan, ["tune", "migrate"])
        }),
        (Law::NoUseAfterMove, |plan| {
            let used = input(plan, "users", 0);
            plan.ownership.access[used] = Access::Move;
        }),
        (Law::TransientHasOneTaker, |plan| {
            rewire(plan, input(plan, "orders", 1), node(plan, "id"))
        }),
        (Law::CallsShareNothing, |plan| {
            let used = input(plan, "page", 0);
            plan.ownership.access[used] = Access::Move;
        }),
        (Law::DecoratedOnce, |plan| {
            let (outer, inner) = (node(plan, "limited"), node(plan, "traced"));
            plan.flow.nodes[outer].kind = plan.flow.nodes[inner].kind.clone();
        }),
    ];
    for (law, damage) in cases {
        assert_eq!(law_broken_by(damage), Some(law));
    }
}
