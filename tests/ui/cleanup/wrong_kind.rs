use di_core::{AsyncCleanup, Cleanup, LocalCleanup, inject, provider};

struct Pool;
struct Window;

#[provider]
async fn open() -> (Pool, AsyncCleanup) {
    (Pool, AsyncCleanup::default())
}

#[provider]
fn window() -> (Window, LocalCleanup) {
    (Window, LocalCleanup::default())
}

inject! {
    // Mistake: a `Cleanup` cannot hold an `AsyncCleanup`.
    async fn returned() -> (Pool, Cleanup) { open }

    // Mistake: nor can one that is an argument.
    async fn pushed(cleanup: &mut Cleanup) -> Pool { open }

    // Mistake: a `Cleanup` cannot hold a `LocalCleanup`.
    fn local() -> (Window, Cleanup) { window }

    // Mistake: no one kind holds both.
    async fn mixed() -> (Pool, Window, AsyncCleanup) { open, window }
}

fn main() {}
