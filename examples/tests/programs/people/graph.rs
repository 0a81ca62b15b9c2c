//! `--graph` prints the wiring and starts nothing.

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
        ("html", "<!doctype html>"),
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
