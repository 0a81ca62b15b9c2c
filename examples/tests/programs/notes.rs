use std::fs;
use std::process::Command;

use di_core_examples::example;
use tempfile::{TempDir, tempdir};

use crate::{failure_of, output_of, run};

fn notes(folder: &TempDir, arguments: &[&str]) -> Command {
    let mut command = example("notes");
    command.current_dir(folder).args(arguments);
    command
}

#[test]
fn adds_lists_and_searches() {
    let folder = tempdir().unwrap();
    let output = |arguments: &[&str]| output_of(&mut notes(&folder, arguments));
    assert_eq!(output(&[]), "");

    output(&["add", "Plants:", "water", "the", "plants"]);
    output(&["add", "Two\nlines"]);

    assert_eq!(output(&["list"]), "Plants: water the plants\nTwo lines\n");
    assert_eq!(output(&["search", "PLANTS"]), "Plants: water the plants\n");
    assert_eq!(output(&["search", "absent"]), "");
}

#[test]
fn each_subcommand_builds_only_what_it_needs() {
    let folder = tempdir().unwrap();
    let steps = |arguments: &[&str]| run(notes(&folder, arguments).arg("--verbose")).stderr;

    assert_eq!(steps(&["path"]), "resolving the path\n");
    assert_eq!(steps(&["list"]), "resolving the path\nreading the notes\n");
    assert_eq!(
        steps(&["search", "word"]),
        "resolving the path\nreading the notes\nindexing the notes\n"
    );
    assert!(!folder.path().join("notes.txt").exists());
    assert_eq!(
        steps(&["add", "word"]),
        "resolving the path\nopening the file for writing\n"
    );
}

#[test]
fn an_unreadable_file_fails_only_the_subcommands_that_read_it() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("notes.txt"), b"\xff").unwrap();

    assert!(failure_of(&mut notes(&folder, &["list"])).starts_with("notes: notes.txt: "));
    assert!(output_of(&mut notes(&folder, &["path"])).ends_with("notes.txt\n"));
}
