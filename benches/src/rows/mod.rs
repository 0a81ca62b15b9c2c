//! What is measured.

pub mod compile_time;
pub mod run_time;
pub mod scenarios;

use anyhow::Result;
use di_core_generator::{Recipe, Wiring};

use crate::project::Project;

/// The hand-wired and the injected project of a recipe.
fn twins(name: &str, recipe: &Recipe) -> Result<[Project; 2]> {
    let [hand, injected] =
        Wiring::BOTH.map(|wiring| Project::twin(&Project::scratch(), name, recipe, wiring));
    Ok([hand?, injected?])
}
