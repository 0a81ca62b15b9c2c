// Wire: UnexportedStruct
use di_core::inject;

inject! {
    // Mistake: the provider is `pub(crate)` in its crate.
    fn init_url() -> faulty::Url { faulty::default_url }
}

fn main() {}
