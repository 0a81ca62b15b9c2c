//! Generates the programs that `cargo bench` times: both twins of each run-time scenario.

use std::{env, fs, path::PathBuf};

use anyhow::Result;
use di_core_generator::{Recipe, Wiring};

#[path = "src/rows/scenarios.rs"]
#[expect(dead_code, reason = "descriptions are for the table")]
mod scenarios;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=src/rows/scenarios.rs");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut index = String::new();
    for scenarios::Scenario { name, flags, .. } in scenarios::SCENARIOS {
        index += &format!("mod {name} {{\n");
        for wiring in Wiring::BOTH {
            let twin = wiring.name();
            let mut recipe = Recipe::from_flags(flags)?;
            recipe.style.root = format!("crate::{name}::{twin}");
            let directory = out.join(name).join(twin);
            recipe.program(wiring)?.write(&directory)?;
            index += &format!("    twin!({twin}, {:?});\n", directory.join("main.rs"));
        }
        index += "}\n";
    }
    Ok(fs::write(out.join("scenarios.rs"), index)?)
}
