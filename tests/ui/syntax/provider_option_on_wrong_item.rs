use di_core::provider;

struct Pool;
struct Clock;

trait Store {}

// Mistake: `fields` on a function.
#[provider(fields)]
fn fields_of_function() -> Pool {
    Pool
}

// Mistake: `set` on a function.
#[provider(set = pools)]
fn named_function() -> Pool {
    Pool
}

// Mistake: `include` on a function.
#[provider(include(named_function))]
fn including_function() -> Pool {
    Pool
}

// Mistake: `default` on a function.
#[provider(default)]
fn default_function() -> Pool {
    Pool
}

// Mistake: an effect has nothing to bind.
#[provider(bind = Store)]
fn bound_effect() {}

// Mistake: an effect has nothing to contribute.
#[provider(collect)]
fn collected_effect() {}

// Mistake: building a struct cannot fail.
#[provider(fallible)]
struct Fallible;

// Mistake: `fields` stands alone.
#[provider(fields, transient)]
struct Config {
    port: u16,
}

// Mistake: a provider's option on a module.
#[provider(transient)]
mod services {
    use di_core::provider;

    #[provider]
    pub struct Mailer;
}

// Mistake: a provider's option on an `impl` block.
#[provider(transient)]
impl Pool {
    #[provider]
    fn open() -> Self {
        Pool
    }
}

// Mistake: `set` without a name.
#[provider(set)]
impl Clock {
    #[provider]
    fn system() -> Self {
        Clock
    }
}

// Mistake: `include` without parentheses.
#[provider(include = services)]
mod app {
    use di_core::provider;

    #[provider]
    pub struct App;
}

fn main() {}
