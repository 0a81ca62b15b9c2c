use di_core::{inject, provider};

#[provider]
struct Pool;

// Mistake: no injector.
inject! {}

// Mistake: entries without a signature.
inject! { Pool }

// Mistake: another kind of item.
inject! { struct App; }

// Mistake: no parentheses.
inject! { fn no_parentheses -> Pool { Pool } }

// Mistake: no arrow.
inject! { fn no_arrow() Pool { Pool } }

// Mistake: an argument without a type.
inject! { fn untyped(config) -> Pool { Pool } }

inject! {
    // Mistake: a pattern for an argument.
    fn pattern((host, port): (String, u16)) -> Pool { Pool }

    // Mistake: `graph` without a name.
    #[graph]
    fn unnamed_graph() -> Pool { Pool }

    // Mistake: a graph's name in quotes.
    #[graph("WIRING")]
    fn quoted_graph() -> Pool { Pool }

    // Mistake: `concurrent` takes no argument.
    #[concurrent(4)]
    async fn limited() -> Pool { Pool }
}

fn main() {}
