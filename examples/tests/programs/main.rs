//! Runs each example as the process that `cargo run --example NAME` starts.

mod greeter;
mod notes;
mod orders;
#[cfg(unix)]
mod people;
mod signup;
mod startup;

use std::process::Command;

/// What a process left behind.
struct Finished {
    succeeded: bool,
    stdout: String,
    stderr: String,
}

fn run(command: &mut Command) -> Finished {
    let output = command.output().expect("the example starts");
    Finished {
        succeeded: output.status.success(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// The standard output of a command that must succeed.
#[track_caller]
fn output_of(command: &mut Command) -> String {
    let finished = run(command);
    assert!(finished.succeeded, "{}", finished.stderr);
    finished.stdout
}

/// The standard error of a command that must fail, and print nothing else.
#[track_caller]
fn failure_of(command: &mut Command) -> String {
    let finished = run(command);
    assert!(!finished.succeeded, "{}", finished.stderr);
    assert_eq!(finished.stdout, "");
    finished.stderr
}
