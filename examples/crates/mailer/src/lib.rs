//! A library that offers a set to applications. The `signup` example is one of them.
//!
//! An application lists [`providers`], and may then ask for a [`Mailer`]. The set:
//!
//! - needs a [`Sender`];
//! - takes every [`Template`] that the application contributes with `collect, key = "name"`;
//! - takes a [`Signature`], if something provides one;
//! - binds [`Transport`] to [`Console`], which the application may `override`.
//!
//! ```
//! use di_core::{inject, provider};
//! use mailer::{Mailer, Sender, Template};
//!
//! #[provider(collect, key = "receipt")]
//! fn receipt() -> Template {
//!     Template::new("Your receipt", "Thank you, {name}.")
//! }
//!
//! inject! {
//!     fn init_mailer(sender: Sender) -> Mailer { mailer::providers, receipt }
//! }
//!
//! let mailer = init_mailer(Sender("shop@example.com".parse()?));
//! mailer.send("receipt", &"reader@example.com".parse()?)?;
//! # Ok::<(), mailer::MailError>(())
//! ```

mod mail;
mod transport;

use std::collections::BTreeMap;
use std::sync::Arc;

use di_core::{provider, provider_set};

pub use crate::mail::{Address, Mail, MailError};
pub use crate::transport::{Console, Transport};

provider_set! {
    pub providers { Mailer, Console }
}

/// The address that mail comes from.
pub struct Sender(pub Address);

/// The last line of every mail.
pub struct Signature(pub &'static str);

/// The text of one kind of mail.
pub struct Template {
    subject: &'static str,
    body: &'static str,
}

impl Template {
    /// In the body, `{name}` stands for the part of the recipient's address before the `@`.
    pub fn new(subject: &'static str, body: &'static str) -> Self {
        Self { subject, body }
    }
}

/// Fills in templates and sends them.
#[provider]
pub struct Mailer {
    sender: Sender,
    signature: Option<Signature>,
    templates: BTreeMap<&'static str, Template>,
    transport: Arc<dyn Transport>,
}

impl Mailer {
    /// Sends the template that was contributed under this key.
    pub fn send(&self, key: &str, to: &Address) -> Result<(), MailError> {
        let Some(template) = self.templates.get(key) else {
            return Err(MailError::UnknownTemplate(key.to_owned()));
        };
        let mut body = template.body.replace("{name}", to.name());
        if let Some(Signature(signature)) = self.signature {
            body = format!("{body}\n-- \n{signature}");
        }
        let mail = Mail {
            from: self.sender.0.clone(),
            to: to.clone(),
            subject: template.subject.to_owned(),
            body,
        };
        self.transport.deliver(mail).map_err(MailError::Delivery)
    }
}
