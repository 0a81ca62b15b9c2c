//! An application that uses a library crate's set: it gives `mailer` (in `examples/crates/mailer`)
//! a sender and a signature, and contributes a template.
//!
//! ```text
//! cargo run --example signup -- reader@example.com
//! ```

use std::env;
use std::process::ExitCode;

use di_core::{inject, provider};
use mailer::{MailError, Mailer, Sender, Signature, Template};

#[provider(include(mailer::providers, value Signature = Signature("The newsletter")))]
mod app {
    use super::*;

    #[provider]
    fn sender() -> Result<Sender, MailError> {
        "newsletter@example.com".parse().map(Sender)
    }

    #[provider(collect, key = "welcome")]
    fn welcome() -> Template {
        Template::new("Welcome", "Hello {name}, you are now subscribed.")
    }

    /// Greets new subscribers.
    #[provider]
    pub struct Signups {
        mailer: Mailer,
    }

    impl Signups {
        /// Sends the welcome mail to an address that a user typed.
        pub fn subscribe(&self, address: &str) -> Result<(), MailError> {
            self.mailer.send("welcome", &address.parse()?)
        }
    }
}

inject! {
    fn init_signups() -> Result<app::Signups, MailError> { app }
}

fn main() -> ExitCode {
    let address = env::args().nth(1);
    let address = address.as_deref().unwrap_or("reader@example.com");
    match init_signups().and_then(|signups| signups.subscribe(address)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("signup: {error}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io;
    use std::sync::{Arc, Mutex};

    use mailer::{Mail, Transport};

    use super::*;

    #[derive(Default)]
    struct Outbox(Mutex<Vec<Mail>>);

    impl Transport for Outbox {
        fn deliver(&self, mail: Mail) -> io::Result<()> {
            self.0.lock().unwrap().push(mail);
            Ok(())
        }
    }

    inject! {
        fn signups_with(outbox: Arc<Outbox>) -> Result<app::Signups, MailError> {
            app, override bind Transport = Outbox
        }
    }

    #[test]
    fn the_application_can_override_the_librarys_transport() {
        let outbox = Arc::new(Outbox::default());
        let signups = signups_with(outbox.clone()).unwrap();

        signups.subscribe("new@example.org").unwrap();

        let sent = outbox.0.lock().unwrap();
        let recipients: Vec<_> = sent.iter().map(|mail| mail.to.to_string()).collect();
        assert_eq!(recipients, ["new@example.org"]);
    }
}
