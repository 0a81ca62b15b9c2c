//! A mailer whose transport is chosen by its settings, and decorated.

use std::sync::Arc;

use di_core::{Cleanup, provider, provider_set};

const DEFAULT_RETRIES: u8 = 3;

/// The mailer's settings.
#[provider(fields)]
pub struct Config {
    /// The server to connect to.
    pub host: String,
    /// Whether to hold mail back in place of sending it.
    pub mode: Mode,
}

/// Chooses the [`Transport`].
pub enum Mode {
    /// Through [`Smtp`].
    Live,
    /// Through [`Outbox`].
    DryRun,
}

/// How often sending is tried.
pub struct Retries(pub u8);

/// Ends every message, if there is one.
pub struct Signature(pub &'static str);

/// Carries a message.
pub trait Transport {
    /// Sends `message`, and says what happened.
    fn send(&self, message: &str) -> String;
}

/// A connection to a server.
pub struct Smtp {
    host: String,
}

#[provider]
impl Smtp {
    /// Connects, unless `host` is empty.
    #[provider]
    pub fn connect(host: &str) -> Result<(Self, Cleanup), String> {
        if host.is_empty() {
            return Err("no host".into());
        }
        let hang_up = Cleanup::try_new(|| Err("the server hung up first"));
        Ok((Self { host: host.into() }, hang_up))
    }
}

impl Transport for Smtp {
    fn send(&self, message: &str) -> String {
        format!("{}: {message}", self.host)
    }
}

/// Holds mail back.
#[provider]
pub struct Outbox;

impl Transport for Outbox {
    fn send(&self, message: &str) -> String {
        format!("outbox: {message}")
    }
}

/// Marks each message with the number of tries.
#[provider(decorate = Transport)]
pub struct Retrying {
    inner: Arc<dyn Transport>,
    retries: Retries,
}

impl Transport for Retrying {
    fn send(&self, message: &str) -> String {
        format!("{} x{}", self.inner.send(message), self.retries.0)
    }
}

/// Signs and sends messages.
#[provider]
pub struct Mailer {
    transport: Box<dyn Transport>,
    signature: Option<Signature>,
}

impl Mailer {
    /// Sends `message`, and says what happened.
    pub fn send(&self, message: &str) -> String {
        let signature = self.signature.as_ref().map_or("", |signature| signature.0);
        self.transport.send(&format!("{message}{signature}"))
    }
}

provider_set! {
    /// A [`Mailer`], given a [`Config`].
    pub providers {
        fields Config,
        Smtp,
        Outbox,
        bind Transport = match Mode { Mode::Live => Smtp, Mode::DryRun => Outbox },
        value Retries = Retries(DEFAULT_RETRIES),
        Retrying,
        Mailer,
    }
}
