//! Model to plan. It knows no tokens but spans.
//!
//! `catalog` flattens the entries, `index` files what each offers, and `search` follows needs from the
//! effects and the result, making a node for each thing that is built. Each later pass refines that
//! one graph, and none stops at an error: an edge that could not be matched is left `Broken`.

mod bodies;
mod captures;
mod catalog;
mod concurrent;
mod conditions;
mod environment;
mod forms;
mod index;
mod lending;
mod lookup;
mod narrow;
mod order;
mod overrides;
mod ownership;
mod plan;
mod probes;
mod requirements;
mod search;
mod sharing;
mod site;
mod supply;
mod unused;

pub use catalog::{Listed, ListedId, Neighbours};
pub use plan::{
    Body, BodyId, BodyKind, Input, Node, NodeId, NodeKind, Output, Plan, Schedule, Storage,
};
pub use probes::{Among, Distinct, Probes, Subject, SubjectId, Taker, Value, Witness};
pub use search::REVERSED;
pub use supply::{Access, Adapter, Dispatch, Guard, Leaf, Projection, Supply};

use crate::{diagnostics::Diagnostic, model::Injector};

/// The errors are empty if all that is wrong was reported where it was written.
pub fn plan(injector: &Injector) -> Result<Plan, Vec<Diagnostic>> {
    search::plan_with_either_result(injector, |passes_result_through| {
        let mut errors = Vec::new();
        let catalog = catalog::Catalog::new(injector, &mut errors)?;
        let index = index::Index::new(injector, &catalog, passes_result_through, &mut errors);
        let mut found = search::search(injector, &catalog, &index, &mut errors)?;
        let mut plan = bodies::place(injector, &catalog, &mut found);
        requirements::check(injector, &plan, &mut errors);
        let known = errors.len();
        plan.probes = probes::collect(&plan, &index, &found, &mut errors);
        unused::check(
            injector,
            &catalog,
            &index,
            &found,
            errors.len() > known,
            &mut errors,
        );
        bodies::share_built_lazies(&mut plan);
        forms::check(&plan, &mut errors);
        conditions::assign(&mut plan);
        sharing::share(injector, &mut plan);
        captures::capture(&mut plan, &mut errors);
        order::order(&mut plan, &mut errors);
        ownership::assign(injector.is_concurrent, &mut plan, &mut errors);
        lending::check(&plan, &mut errors);
        environment::check(injector, &plan, &mut errors);
        if injector.is_concurrent && errors.is_empty() {
            concurrent::schedule(&mut plan, &mut errors);
        }
        if errors.is_empty() && !catalog.has_broken_entry {
            Ok(plan)
        } else {
            Err(errors)
        }
    })
}
