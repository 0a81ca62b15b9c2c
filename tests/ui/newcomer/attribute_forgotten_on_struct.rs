use di_core::inject;

struct App {
    port: u16,
}

inject! {
    // Mistake: `App` lacks `#[provider]`.
    fn init_app(port: u16) -> App { App }
}

fn main() {}
