use di_core::{inject, provider};

#[derive(Clone)]
struct Port(u16);

struct Closed;

#[provider]
fn from_environment() -> Port {
    Port(80)
}

#[provider]
const fn checked() -> Result<u16, Closed> {
    Ok(80)
}

#[provider]
struct Http {
    port: Port,
}

#[provider]
struct Admin {
    port: Port,
}

inject! {
    // Mistake: the provider is not `const`.
    const fn not_const() -> Port { from_environment }

    // Mistake: two owners of a value that is `Clone`, but not `Copy`.
    const fn not_copy(port: Port) -> (Http, Admin) { Http, Admin }

    // Mistake: `di_core::Error` needs a heap.
    const fn boxed_error() -> Result<u16, di_core::Error> { checked }
}

fn main() {}
