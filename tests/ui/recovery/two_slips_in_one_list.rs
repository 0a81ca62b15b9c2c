use di_core::{inject, provider};

#[provider]
struct Server {
    port: u16,
    host: String,
}

inject! {
    fn init_server() -> Server {
        // Mistake: no expression.
        value u16,
        Server,
        // Mistake: no type.
        value = String::new(),
    }
}

fn main() {}
