//! `--graph` prints the wiring and starts nothing, and the README's picture is what it prints.

use std::{env, fs};

use super::database::Database;
use super::service::command;
use crate::output_of;

fn graph(format: &str) -> String {
    let database = Database::new();
    let text = output_of(command("127.0.0.1:0", &database.path()).args(["--graph", format]));
    assert!(!database.path().exists());
    text
}

#[test]
fn each_format_shows_providers_from_every_layer() {
    for (format, opening) in [
        ("dot", "digraph"),
        ("mermaid", "flowchart"),
        ("code", "async fn start"),
    ] {
        let text = graph(format);
        assert!(text.starts_with(opening), "{text}");
        for provider in ["open_pool", "migrate", "log_repository", "people_routes"] {
            assert!(text.contains(provider), "no `{provider}` in {text}");
        }
    }
}

#[test]
fn the_readme_shows_the_current_graph() {
    const README: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../README.md");
    const OPENING: &str = "<!-- people graph -->\n```mermaid\n";

    let readme = fs::read_to_string(README).unwrap().replace("\r\n", "\n");
    let (before, block) = readme.split_once(OPENING).expect("the block is there");
    let (shown, after) = block.split_once("```").expect("the block is closed");
    let current = graph("mermaid");

    if env::var_os("UPDATE_SNAPSHOTS").is_some_and(|value| value == "1") {
        fs::write(README, format!("{before}{OPENING}{current}```{after}")).unwrap();
    } else {
        assert!(
            shown == current,
            "the graph changed; run with UPDATE_SNAPSHOTS=1 to put this in the README, \
             and redraw docs/people.svg as examples/README.md says:\n{current}"
        );
    }
}
