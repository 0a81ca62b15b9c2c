use di_core::{inject, provider};

struct Route;
type Routes = Vec<Route>;

#[provider(collect)]
fn home() -> Route {
    Route
}

#[provider]
fn count(routes: &Vec<Route>) -> usize {
    routes.len()
}

#[provider]
fn has_sitemap(routes: Option<&Routes>) -> bool {
    routes.is_some()
}

inject! {
    // Mistake: the `Option` holds an alias of the collection.
    fn init() -> (usize, bool) { home, count, has_sitemap }

    fn as_the_help_says() -> (usize, bool) { home, count, has_sitemap, alias Routes = Vec<Route> }
}

fn main() {}
