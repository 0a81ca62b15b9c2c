use di_core::provider;

trait Store {}

// Mistake: an unknown option.
#[provider(singleton)]
struct Unknown;

// Mistake: a literal for an option.
#[provider("transient")]
struct Quoted;

// Mistake: no comma.
#[provider(transient collect)]
struct NoComma;

// Mistake: an option given twice.
#[provider(transient, transient)]
struct Repeated;

// Mistake: a value for an option that takes none.
#[provider(transient = true)]
struct Valued;

// Mistake: `bind` without a trait.
#[provider(bind)]
struct BareBind;

// Mistake: `bind =` without a trait.
#[provider(bind =)]
struct EmptyBind;

// Mistake: a trait in quotes.
#[provider(bind = "Store")]
struct QuotedBind;

// Mistake: a trait in parentheses.
#[provider(bind(Store))]
struct CalledBind;

// Mistake: `key` without `collect`.
#[provider(key = "home")]
struct LoneKey;

// Mistake: a key that is neither a string nor a path.
#[provider(collect, key = 404)]
struct BareKey;

// Mistake: `key` without a value.
#[provider(collect, key)]
struct NoKey;

// Mistake: two lifetimes.
#[provider(transient, scoped)]
struct TwoLifetimes;

// Mistake: a contribution is no decorator.
#[provider(collect, decorate)]
fn both(port: u16) -> u16 {
    port
}

// Mistake: the attribute twice.
#[provider]
#[provider(transient)]
struct Twice;

fn main() {}
