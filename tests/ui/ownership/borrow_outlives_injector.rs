use di_core::{inject, provider};

struct Config;
struct View<'a>(&'a Config);

trait Render {}

impl Render for View<'_> {}

#[provider]
fn config() -> Config {
    Config
}

#[provider]
fn view(config: &Config) -> View<'_> {
    View(config)
}

#[provider]
fn renderer(config: &Config) -> impl Render {
    View(config)
}

#[provider]
struct Page<'a> {
    view: View<'a>,
}

inject! {
    // Mistake: the result is a borrow of a local.
    fn reference() -> &'static Config { config }

    // Mistake: the result holds a borrow of a local, two providers down.
    fn nested() -> Page<'static> { config, view, Page }

    // Mistake: an `impl Trait` keeps what it borrows.
    fn opaque() -> impl Render { config, renderer }

    // Mistake: an argument taken by value is a local too.
    fn argument(config: Config) -> View<'static> { view }
}

fn main() {}
