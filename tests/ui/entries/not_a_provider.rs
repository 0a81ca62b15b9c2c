// Wire: EmptyVar
use di_core::inject;

static PORT: u16 = 8080;

inject! {
    // Mistake: a `static` is neither a provider nor a set.
    fn init_port() -> u16 { PORT }
}

fn main() {}
