//! How mail leaves the program.

use std::io::{self, Write};

use di_core::provider;

use crate::Mail;

/// Delivers mail.
pub trait Transport: Send + Sync {
    /// Hands one mail over.
    fn deliver(&self, mail: Mail) -> io::Result<()>;
}

/// The default transport, which prints each mail to standard output.
#[provider(bind = Transport)]
pub struct Console;

impl Transport for Console {
    fn deliver(&self, mail: Mail) -> io::Result<()> {
        let mut out = io::stdout().lock();
        writeln!(out, "From: {}\nTo: {}", mail.from, mail.to)?;
        writeln!(out, "Subject: {}\n\n{}", mail.subject, mail.body)
    }
}
