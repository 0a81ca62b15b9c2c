use di_core::{inject, provider};

struct Config;

#[provider]
struct View<'a> {
    config: &'a Config,
}

#[provider]
struct App {
    config: Config,
}

#[provider]
fn render(_view: View<'_>, _app: App) -> String {
    String::new()
}

inject! {
    // Mistake: `App` would move the `Config` that `View` still borrows.
    fn page(config: Config) -> String { View, App, render }
}

fn main() {}
