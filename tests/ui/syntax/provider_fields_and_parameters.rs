use di_core::provider;

#[provider]
struct Bare {
    // Mistake: a field's attribute without `default`.
    #[provider]
    bare: u8,
}

#[provider]
struct Unknown {
    // Mistake: an unknown option.
    #[provider(skip)]
    unknown: u16,
}

#[provider]
struct NoExpression {
    // Mistake: `default =` without an expression.
    #[provider(default =)]
    empty: u32,
}

#[provider]
struct Twice {
    // Mistake: two defaults.
    #[provider(default, default = 1)]
    twice: u64,
}

#[provider(fields)]
struct Config {
    // Mistake: a field that is provided has no default.
    #[provider(default)]
    port: u16,
}

// Mistake: a parameter has no default.
#[provider]
fn retries(#[provider(default)] limit: u8) -> u32 {
    limit.into()
}

// Mistake: no fields to provide.
#[provider(fields)]
struct Empty;

fn main() {}
