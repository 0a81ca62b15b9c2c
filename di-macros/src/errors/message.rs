//! The layout that all messages share.

use crate::model::joined;
use std::fmt::{self, Display};

/// What is wrong, then who is involved, then what to write.
pub struct Message {
    /// The headline, and then the details.
    lines: Vec<String>,
    helps: Vec<String>,
}

/// Starts a [`Message`], from what `format!` takes.
macro_rules! say {
    ($($headline:tt)*) => { $crate::errors::message::Message::new(format!($($headline)*)) };
}
pub(super) use say;

impl Message {
    pub(super) fn new(headline: String) -> Self {
        Self {
            lines: vec![headline],
            helps: Vec::new(),
        }
    }

    pub(super) fn detail(self, detail: impl Into<String>) -> Self {
        self.details(vec![detail.into()])
    }

    pub(super) fn details(mut self, mut details: Vec<String>) -> Self {
        self.lines.append(&mut details);
        self
    }

    pub(super) fn help(mut self, help: impl AsRef<str>) -> Self {
        self.helps.push(format!("help: {}", help.as_ref()));
        self
    }

    pub(super) fn maybe_help(self, help: Option<String>) -> Self {
        match help {
            Some(help) => self.help(help),
            None => self,
        }
    }

    /// All but the help.
    pub fn problem(&self) -> String {
        self.lines.join("\n")
    }

    pub fn advice(&self) -> String {
        self.helps.join("\n")
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&[&self.lines[..], &self.helps].concat().join("\n"))
    }
}

/// "`a`, `b` and `c`".
pub(super) fn all_of<T: Display>(names: &[T]) -> String {
    listed(names, "and")
}

/// "`a`, `b` or `c`".
pub(super) fn any_of<T: Display>(names: &[T]) -> String {
    listed(names, "or")
}

fn listed<T: Display>(names: &[T], conjunction: &str) -> String {
    const MOST_NAMES: usize = 12;
    match names {
        [] => String::new(),
        [only] => format!("`{only}`"),
        _ if names.len() > MOST_NAMES => {
            let (shown, more) = names.split_at(MOST_NAMES - 1);
            format!(
                "`{}` {conjunction} {} more",
                joined(shown, "`, `"),
                more.len()
            )
        }
        [others @ .., last] => format!("`{}` {conjunction} `{last}`", joined(others, "`, `")),
    }
}
