use di_core::{inject, provider, provider_set};

#[provider]
pub struct Pool;

// Mistake: nothing.
provider_set! {}

// Mistake: entries without a name.
provider_set! { Pool, Clock }

// Mistake: a list without a name.
provider_set! { pub { Pool } }

// Mistake: a name without a list.
provider_set! { pub unlisted }

// Mistake: brackets for braces.
provider_set! { pub brackets [Pool] }

// Mistake: `=` before the list.
provider_set! { pub assigned = { Pool } }

// Mistake: a path for a name.
provider_set! { pub db::providers { Pool } }

// Mistake: a set takes no arguments.
provider_set! { pub configured(url: String) { Pool } }

// Mistake: two lists.
provider_set! { pub two_lists { Pool } { Pool } }

// Mistake: a slip in an entry, which the injector must not repeat.
provider_set! { pub storage { Pool, value u16 } }

inject! {
    fn init() -> (Pool, u16) { storage }
}

fn main() {}
