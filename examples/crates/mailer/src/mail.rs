//! A mail, its addresses, and what can go wrong with them.

use std::str::FromStr;
use std::{error, fmt, io};

/// An address of the form `name@domain`, with nothing in it that could end a header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    name: String,
    domain: String,
}

impl Address {
    /// The part before the `@`.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl FromStr for Address {
    type Err = MailError;

    fn from_str(text: &str) -> Result<Self, MailError> {
        let allowed = |c: char| c.is_alphanumeric() || ".-_+".contains(c);
        let valid = |part: &str| !part.is_empty() && part.chars().all(allowed);
        match text.split_once('@') {
            Some((name, domain)) if valid(name) && valid(domain) => Ok(Self {
                name: name.to_owned(),
                domain: domain.to_owned(),
            }),
            _ => Err(MailError::BadAddress(text.to_owned())),
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{}", self.name, self.domain)
    }
}

/// A mail that is ready to go.
#[derive(Debug)]
pub struct Mail {
    /// Who sends it.
    pub from: Address,
    /// Who receives it.
    pub to: Address,
    /// Its subject line.
    pub subject: String,
    /// Its text, signature included.
    pub body: String,
}

/// Why a mail was not sent.
#[derive(Debug)]
pub enum MailError {
    /// The text is not an [`Address`].
    BadAddress(String),
    /// No template was contributed under this key.
    UnknownTemplate(String),
    /// The transport failed.
    Delivery(io::Error),
}

impl fmt::Display for MailError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadAddress(text) => write!(f, "{text:?} is not an email address"),
            Self::UnknownTemplate(key) => write!(f, "no template has the key {key:?}"),
            Self::Delivery(error) => write!(f, "delivery failed: {error}"),
        }
    }
}

impl error::Error for MailError {}
