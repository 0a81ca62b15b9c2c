//! What the compiler prints for each mistake.
//!
//! A case is a file in `ui/<feature>/` with a `// Mistake:` comment for each mistake, and a
//! `.stderr` file beside it. `TRYBUILD=overwrite cargo test -p di-core-tests errors::` records the
//! output anew; run it again without the variable, so that the other tests here judge what changed.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

#[test]
fn messages_are_as_recorded() {
    trybuild::TestCases::new().compile_fail("ui/*/*.rs");
}

#[test]
fn one_mistake_gives_one_error() {
    assert_no_case("does not give exactly one error for each mistake", |case| {
        case.source.matches("// Mistake:").count() != case.lines_starting_with("error")
    });
}

#[test]
fn no_warning_follows_an_error() {
    assert_no_case("warns", |case| case.lines_starting_with("warning") > 0);
}

/// rustc quotes the standard library's source only where `rust-src` is installed.
#[test]
fn no_message_points_into_the_standard_library() {
    assert_no_case("would differ with `rust-src`", |case| {
        case.stderr.contains("$RUST")
    });
}

/// A name of ours has one of a few prefixes, or ends in a number that tells it from another.
#[test]
fn no_message_shows_a_generated_name() {
    assert_no_case("shows a generated name", |case| {
        let words = |text| {
            HashSet::<&str>::from_iter(str::split(text, |letter: char| {
                !letter.is_alphanumeric() && letter != '_'
            }))
        };
        let written = words(&case.source);
        let shown = case
            .stderr
            .lines()
            .filter(|line| !line.contains("-->"))
            .flat_map(words);
        shown
            .filter(|word| !written.contains(word))
            .any(looks_generated)
    });
}

fn looks_generated(word: &str) -> bool {
    let stem = word.trim_end_matches(|letter: char| letter.is_ascii_digit());
    // Numbers, error codes and types such as `u8` have at most one letter.
    let is_numbered = stem.len() > 1 && stem != word;
    let hidden = [
        "__", "_call_", "_field_", "_from_", "_impl_", "_into_", "_key_", "_set_", "_written",
    ];
    let is_hidden = hidden.iter().any(|start| word.starts_with(start));
    is_numbered || (is_hidden && word.chars().any(char::is_alphabetic))
}

struct Case {
    path: PathBuf,
    source: String,
    stderr: String,
}

impl Case {
    fn read(path: PathBuf) -> Self {
        let read = |path: &Path| {
            fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
        };
        Self {
            source: read(&path),
            stderr: read(&path.with_extension("stderr")),
            path,
        }
    }

    fn lines_starting_with(&self, level: &str) -> usize {
        self.stderr
            .lines()
            .filter(|line| line.starts_with(level))
            .count()
    }
}

fn assert_no_case(fault: &str, is_faulty: impl Fn(&Case) -> bool) {
    let cases: Vec<Case> = children(&Path::new(env!("CARGO_MANIFEST_DIR")).join("ui"))
        .filter(|path| path.is_dir())
        .flat_map(|feature| children(&feature))
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
        .map(Case::read)
        .collect();
    assert!(!cases.is_empty(), "no cases found");

    let faulty: Vec<_> = cases
        .into_iter()
        .filter(is_faulty)
        .map(|case| case.path)
        .collect();
    assert!(faulty.is_empty(), "each of these {fault}: {faulty:#?}");
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
}
