use di_core::{inject, provider};

struct Port(u16);

// Mistake: an ordinary type error, which is rustc's to report.
#[provider]
fn port() -> Port {
    Port("8080")
}

#[provider]
struct Server {
    port: Port,
}

inject! {
    fn init_server() -> Server { port, Server }
}

fn main() {}
