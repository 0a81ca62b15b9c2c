//! What injection costs the program, in counts.

use std::path::Path;

use anyhow::Result;
use di_core_generator::Recipe;

use super::{
    scenarios::{SCENARIOS, Scenario},
    twins,
};
use crate::{
    project::common_checksum,
    report::Figure,
    session::{Row, Session},
    valgrind,
};

/// Every run-time row.
pub fn rows() -> Vec<Row> {
    let row =
        |scenario: Scenario| Row::new(scenario.name, move |session| count(session, &scenario));
    SCENARIOS.map(row).into()
}

fn count(session: &Session, scenario: &Scenario) -> Result<Vec<Figure>> {
    let recipe = Recipe::from_flags(scenario.flags)?;
    let [hand, injected] = twins(scenario.name, &recipe)?;
    let hand = hand.executable(true, session.caps)?;
    let injected = injected.executable(true, session.caps)?;
    common_checksum(&hand, &injected)?;

    let figure = |measure: &str, counter: fn(&Path) -> Result<f64>| {
        eprint!(".");
        anyhow::Ok(Figure {
            measure: measure.into(),
            case: scenario.case.into(),
            unit: String::new(),
            baseline: counter(&hand)?,
            value: Ok(counter(&injected)?),
        })
    };
    let mut figures = vec![figure("instructions", valgrind::instructions)?];
    if recipe.cleanups > 0 {
        let figure = figure("instructions", valgrind::instructions_with_teardown)?;
        figures.push(Figure {
            case: "the same, and running the cleanups".into(),
            ..figure
        });
    }
    figures.push(figure("allocations", valgrind::allocations)?);
    Ok(figures)
}
