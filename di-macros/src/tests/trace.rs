//! What a generated program did, as `runtime.rs` prints it.

use super::terms::{CLEANUP, CLONE, DROP};
use std::fmt;

pub enum Outcome {
    /// With rustc's first error.
    Refused(String),
    Ran(Vec<Trace>),
}

/// One call of a program's injector.
pub struct Trace {
    pub run: usize,
    /// The provider that was told to fail, if any.
    pub failing: String,
    pub result: String,
    pub events: Vec<String>,
}

const REFUSED: &str = "refused: ";

impl Outcome {
    /// Reads what `Display` writes.
    pub fn parse(text: &str) -> Self {
        match text.strip_prefix(REFUSED) {
            Some(error) => Self::Refused(error.into()),
            None => Self::Ran(text.lines().map(Trace::parse).collect()),
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Refused(error) => write!(f, "{REFUSED}{error}"),
            Self::Ran(traces) => traces.iter().try_for_each(|trace| {
                let events = trace.events.join(" ");
                writeln!(
                    f,
                    "{};{};{};{events}",
                    trace.run, trace.failing, trace.result
                )
            }),
        }
    }
}

impl Trace {
    pub fn parse(line: &str) -> Self {
        let [run, failing, result, events] = line.split(';').collect::<Vec<_>>()[..] else {
            panic!("not a trace: {line}");
        };
        Self {
            run: run.parse().unwrap(),
            failing: failing.into(),
            result: result.into(),
            events: events.split_whitespace().map(String::from).collect(),
        }
    }

    pub fn conditions(&self) -> String {
        match &*self.failing {
            "" => format!("run {}", self.run),
            failing => format!("run {} with {failing} failing", self.run),
        }
    }

    pub fn calls(&self) -> Vec<&str> {
        let is_call = |event: &&str| {
            ![CLEANUP, CLONE, DROP]
                .iter()
                .any(|mark| event.starts_with(mark))
        };
        self.events
            .iter()
            .map(String::as_str)
            .filter(is_call)
            .collect()
    }

    /// What was cleaned up, cloned or dropped, as `mark` says, in order.
    pub fn subjects(&self, mark: &str) -> Vec<&str> {
        self.events
            .iter()
            .filter_map(|event| event.strip_prefix(mark))
            .collect()
    }
}
