//! The code that a message shows compiles, when it is pasted where the message says.
//!
//! In a case in `ui/pasted/`, `/* after "words" */ … /* end */` is replaced by the first code that
//! the recorded message shows after those words. A mistake reaches from its comment to the next one.

use std::fs;
use std::ops::Range;
use std::path::Path;

const OPEN: &str = "/* after \"";
const CLOSE: &str = "/* end */";

#[test]
fn each_hint_compiles_when_pasted() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("ui/pasted");
    let mended = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pasted");
    fs::create_dir_all(&mended).unwrap();
    let tests = trybuild::TestCases::new();
    for entry in fs::read_dir(cases).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            let [source, stderr] = ["rs", "stderr"]
                .map(|extension| fs::read_to_string(path.with_extension(extension)).unwrap());
            let copy = mended.join(path.file_name().unwrap());
            fs::write(&copy, mend(&source, &stderr)).unwrap();
            tests.pass(copy);
        }
    }
}

fn mend(source: &str, stderr: &str) -> String {
    let mut sections = source.split("// Mistake:");
    let mut mended = sections.next().unwrap().to_owned();
    for section in sections {
        let first = mended.matches('\n').count() + 1;
        let lines = first..first + section.matches('\n').count();
        mended += "// Mended:";
        mended += &paste(section, message_within(stderr, lines));
    }
    mended
}

fn message_within(stderr: &str, lines: Range<usize>) -> &str {
    let line_of = |message: &str| {
        let (_, place) = message.split_once("--> ")?;
        place.split(':').nth(1)?.parse().ok()
    };
    let mut messages = stderr.split("\nerror");
    let found = messages.find(|message| line_of(message).is_some_and(|line| lines.contains(&line)));
    found.unwrap_or_else(|| panic!("no message points into the lines {lines:?}"))
}

fn paste(section: &str, message: &str) -> String {
    let mut slots = section.split(OPEN);
    let mut pasted = slots.next().unwrap().to_owned();
    for slot in slots {
        let (words, rest) = slot.split_once('"').unwrap();
        let (_, rest) = rest.split_once(CLOSE).unwrap();
        // The message also quotes the source, with the slot itself.
        let helps = message.lines().filter_map(|line| line.split_once("help: "));
        let code = helps
            .filter_map(|(_, help)| help.split_once(words)?.1.split('`').nth(1))
            .next();
        pasted += code.unwrap_or_else(|| panic!("no code after {words:?} in: {message}"));
        pasted += rest;
    }
    pasted
}
