use di_core::{inject, provider_set};

struct Port(u16);
struct Config {
    host: String,
}
struct Host(String);

// Mistake: a set has no arguments to see.
provider_set! { ports { value Port = Port(settings.port) } }

inject! {
    // Mistake: the expression has another type.
    fn mistyped() -> Port { value Port = 8080 }

    // Mistake: a `value` sees the arguments by reference.
    fn moved(config: Config) -> Host { value Host = Host(config.host) }
}

fn main() {}
