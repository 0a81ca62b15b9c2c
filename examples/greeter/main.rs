//! The smallest useful graph: phrase → message → greeter → event, with one step that can fail.
//!
//! ```text
//! cargo run --example greeter
//! cargo run --example greeter -- "Good morning"
//! cargo run --example greeter -- ""
//! ```

use std::process::ExitCode;
use std::{env, fmt};

use di_core::{inject, provider};

#[provider]
struct Message(String);

#[provider]
struct Greeter {
    message: Message,
}

struct Event {
    greeter: Greeter,
}

#[provider]
impl Event {
    fn new(greeter: Greeter) -> Result<Self, NothingToSay> {
        if greeter.message.0.trim().is_empty() {
            return Err(NothingToSay);
        }
        Ok(Self { greeter })
    }

    fn start(&self) {
        println!("{}", self.greeter.message.0);
    }
}

#[derive(Debug)]
struct NothingToSay;

impl fmt::Display for NothingToSay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the greeter has nothing to say")
    }
}

inject! {
    fn init_event(phrase: String) -> Result<Event, NothingToSay> { Message, Greeter, Event }
}

fn main() -> ExitCode {
    let phrase = env::args().nth(1).unwrap_or_else(|| "Hi there!".to_owned());
    match init_event(phrase) {
        Ok(event) => {
            event.start();
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("cannot start the event: {error}");
            ExitCode::FAILURE
        }
    }
}
