//! What is measured, and the limit that each ratio must keep.

pub mod compile_time;
pub mod run_time;
pub mod scenarios;

use anyhow::Result;
use di_core_generator::{Recipe, Wiring};

use crate::project::Project;

/// The dependency line of nject, the peer that is nearest to di-core in kind.
pub const NJECT: &str = r#"nject = "=0.5.1""#;

/// The hand-wired and the injected project of a recipe.
fn twins(name: &str, recipe: &Recipe) -> Result<[Project; 2]> {
    let [hand, injected] =
        Wiring::BOTH.map(|wiring| Project::twin(&Project::scratch(), name, recipe, wiring));
    Ok([hand?, injected?])
}
