//! What doctests cannot check: why an example fails to compile, and that no page is left out.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..")
}

fn read(path: &str) -> String {
    let text = fs::read_to_string(root().join(path)).expect(path);
    text.replace("\r\n", "\n")
}

/// Each fenced block of a page, as its language and its text.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.split_once('\n')).collect()
}

/// What rustc prints for `program`, as the `src/main.rs` of a user's crate.
fn errors(program: &str) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("manual");
    let manifest = format!(
        "[package]\nname = 'reader'\nedition = '2024'\n[workspace]\n[dependencies]\n\
         di-core = {{ path = {:?}, default-features = false, features = ['std'] }}\n",
        root().join("di-core")
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("Cargo.lock"), read("Cargo.lock")).unwrap();
    fs::write(folder.join("src/main.rs"), program).unwrap();
    let output = Command::new(env!("CARGO"))
        .args(["check", "--quiet", "--offline", "--color=never"])
        .arg("--target-dir=target")
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(!output.status.success(), "this compiles:\n{program}");
    String::from_utf8(output.stderr).unwrap()
}

fn assert_prints(program: &str, shown: &str) {
    let printed = errors(program);
    for line in shown.lines() {
        assert!(printed.contains(line), "no `{line}` in:\n{printed}");
    }
}

// One test, because the programs take turns in one crate.
#[test]
fn the_messages_shown_are_what_rustc_prints() {
    let readme = read("README.md");
    let readme = blocks(&readme);
    let first = |language| readme.iter().find(|block| block.0 == language).unwrap().1;
    let incomplete = first("rust").replace("{ users, pool, port }", "{ users }");
    assert_prints(&incomplete, first("text"));

    for path in ["docs/tutorial.md", "tests/crates/manual/library-changes.md"] {
        let page = read(path);
        let blocks = blocks(&page);
        let failing: Vec<_> = (0..blocks.len())
            .filter(|&at| blocks[at].0 == "rust,compile_fail")
            .collect();
        assert!(!failing.is_empty(), "{path} has no failing example");
        for at in failing {
            let (language, shown) = blocks[at + 1];
            assert_eq!(language, "text", "a message is missing in {path}");
            assert_prints(blocks[at].1, shown);
        }
    }
}

#[test]
fn every_page_with_rust_in_it_is_a_doctest() {
    let hook = read("tests/crates/manual/src/lib.rs");
    for entry in fs::read_dir(root().join("docs")).unwrap() {
        let path = format!("docs/{}", entry.unwrap().file_name().display());
        if path.ends_with(".md") && read(&path).contains("```rust") {
            assert!(hook.contains(&path), "add {path} to src/lib.rs");
        }
    }
}

#[test]
fn every_library_change_has_a_test() {
    let tests = read("tests/crates/manual/library-changes.md");
    let page = read("docs/libraries.md");
    let changes: Vec<_> = page
        .lines()
        .filter_map(|row| Some(row.strip_prefix("| ")?.split_once(" | ")?.0))
        .filter(|&cell| cell != "change")
        .collect();
    let tested: Vec<_> = tests
        .lines()
        .filter_map(|line| line.strip_prefix("## "))
        .filter(|&heading| heading != "Before any change")
        .collect();
    assert_eq!(changes, tested);
}
