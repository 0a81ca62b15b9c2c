use di_core::{inject, provider};

struct Config;

// Mistake: `Config` is missing.
#[provider]
struct Mailer {
    config: Config,
}

#[provider]
struct Clock;

inject! {
    // `Clock` is not called unused: the provider that is missing may need it.
    fn init_mailer() -> Mailer { Mailer, Clock }
}

fn main() {}
