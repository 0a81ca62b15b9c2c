//! What `cargo run --example NAME` builds.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use serde_json::Value;

/// A command that runs the named example, built from the current sources.
///
/// # Panics
///
/// If the example does not build.
pub fn example(name: &'static str) -> Command {
    static BUILT: Mutex<BTreeMap<&str, PathBuf>> = Mutex::new(BTreeMap::new());
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    Command::new(built.entry(name).or_insert_with(|| executable(name)))
}

/// The packages that a first run of the named example compiles, its own included. Cargo reports
/// those that are up to date too, so this needs no clean build.
///
/// # Panics
///
/// If the example does not build.
pub fn packages_behind(name: &str) -> BTreeSet<String> {
    let package = |artifact: &Value| artifact["package_id"].as_str().map(str::to_owned);
    artifacts(name).iter().filter_map(package).collect()
}

fn executable(name: &str) -> PathBuf {
    let path = |artifact: &Value| artifact["executable"].as_str().map(PathBuf::from);
    let found = artifacts(name).iter().find_map(path);
    found.expect("cargo names the executable")
}

/// Cargo neither builds examples for an integration test nor tells it where they are, so ask.
/// Asking from the workspace's root selects the features that `cargo test --workspace` does,
/// which lets the two share their compiled dependencies.
fn artifacts(name: &str) -> Vec<Value> {
    let output = Command::new(env!("CARGO"))
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."))
        .args(["build", "--message-format=json-render-diagnostics"])
        .args(["--example", name])
        .output()
        .expect("cargo starts");
    let diagnostics = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "building `{name}`:\n{diagnostics}");

    serde_json::Deserializer::from_slice(&output.stdout)
        .into_iter::<Value>()
        .map(|message| message.expect("cargo prints JSON"))
        .filter(|message| message["reason"] == "compiler-artifact")
        .collect()
}
