use di_core::{inject, provider};

trait Store {}

// Mistake: `transient`.
#[provider(transeint)]
struct Request;

// Mistake: `bind`.
#[provider(binds = Store)]
struct Memory;

impl Store for Memory {}

#[provider]
struct Stats {
    // Mistake: `default`.
    #[provider(defualt)]
    hits: u64,
}

#[provider]
struct Server {
    port: u16,
}

inject! {
    // Mistake: `value`.
    fn keyword() -> u16 { vaule u16 = 8080 }

    // Mistake: `override`.
    fn modifier(port: u16) -> Server { Server, overide port }

    // Mistake: `port`.
    fn pin(http: u16) -> Server { Server(prot = http) }

    // Mistake: `concurrent`.
    #[concurent]
    async fn attribute(port: u16) -> Server { Server }
}

fn main() {}
