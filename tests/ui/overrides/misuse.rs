use di_core::{inject, provider};

pub struct Sender;
pub struct Receiver;
pub struct Clock;

#[provider]
fn channel() -> (Sender, Receiver) {
    (Sender, Receiver)
}

#[provider]
fn fake_sender() -> Sender {
    Sender
}

#[provider]
fn null_sender() -> Sender {
    Sender
}

#[provider]
fn fake_clock() -> Clock {
    Clock
}

#[provider]
struct Timer {
    clock: Clock,
}

inject! {
    // Mistake: nothing else provides `Clock`.
    fn of_nothing() -> Timer { Timer, override fake_clock }

    // Mistake: the same, by an argument.
    fn argument_of_nothing(clock: Clock) -> Timer { Timer, override clock }

    // Mistake: the other half of the tuple is taken.
    fn half() -> (Sender, Receiver) { channel, override fake_sender }

    // Mistake: two overrides at one level.
    fn twice() -> Sender { channel, override fake_sender, override null_sender }

    // Mistake: nothing takes what is replaced.
    fn unneeded(clock: Clock) -> Timer { Timer, #[allow(unused)] channel, override fake_sender }
}

fn main() {}
