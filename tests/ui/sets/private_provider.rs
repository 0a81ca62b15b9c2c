use di_core::inject;

mod storage {
    #[di_core::provider]
    fn size() -> u8 {
        4
    }
}

inject! {
    // Mistake: the provider is private to its module.
    fn init() -> u8 { storage::size }
}

fn main() {}
