//! The layout that all messages share.

use std::fmt::{self, Display};

/// What is wrong, then who is involved, then what to write.
pub struct Message {
    headline: String,
    details: Vec<String>,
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
            headline,
            details: Vec::new(),
            helps: Vec::new(),
        }
    }

    pub(super) fn detail(self, detail: impl Into<String>) -> Self {
        self.details([detail.into()])
    }

    pub(super) fn details(mut self, details: impl IntoIterator<Item = String>) -> Self {
        self.details.extend(details);
        self
    }

    pub(super) fn help(self, help: impl AsRef<str>) -> Self {
        self.helps([help.as_ref().to_owned()])
    }

    pub(super) fn helps(mut self, helps: impl IntoIterator<Item = String>) -> Self {
        self.helps
            .extend(helps.into_iter().map(|help| format!("help: {help}")));
        self
    }

    /// All but the help.
    pub fn problem(&self) -> String {
        [std::slice::from_ref(&self.headline), &self.details]
            .concat()
            .join("\n")
    }

    pub fn advice(&self) -> String {
        self.helps.join("\n")
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.problem())?;
        self.helps.iter().try_for_each(|help| write!(f, "\n{help}"))
    }
}

/// "`a`, `b` and `c`".
pub(super) fn all_of<T: Display>(names: &[T]) -> String {
    listed(names.iter().map(T::to_string).collect(), "and")
}

/// "`a`, `b` or `c`".
pub(super) fn any_of<T: Display>(names: &[T]) -> String {
    listed(names.iter().map(T::to_string).collect(), "or")
}

fn listed(names: Vec<String>, conjunction: &str) -> String {
    const MOST_NAMES: usize = 12;
    let mut names: Vec<String> = names.iter().map(|name| format!("`{name}`")).collect();
    if names.len() > MOST_NAMES {
        let more = names.split_off(MOST_NAMES - 1).len();
        names.push(format!("{more} more"));
    }
    match names.pop() {
        Some(last) if !names.is_empty() => format!("{} {conjunction} {last}", names.join(", ")),
        last => last.unwrap_or_default(),
    }
}
