//! Other attribute macros on and around providers.

use std::sync::Arc;

use async_trait::async_trait;
use di_core::{inject, provider};

#[async_trait]
trait Store: Send + Sync {
    async fn load(&self) -> u32;
}

#[derive(Clone, Debug, Default)]
#[provider(bind = Store)]
#[derive(PartialEq)]
struct Memory {
    value: u32,
}

#[async_trait]
impl Store for Memory {
    async fn load(&self) -> u32 {
        self.value
    }
}

#[tracing::instrument]
#[provider]
fn above(seed: u8) -> u16 {
    seed.into()
}

#[provider]
#[tracing::instrument(ret)]
async fn below(small: u16) -> u32 {
    small.into()
}

#[provider]
mod reports {
    use super::*;

    #[tracing::instrument(skip_all)]
    #[provider]
    pub(super) async fn total(store: Arc<dyn Store>) -> u64 {
        store.load().await.into()
    }

    pub struct Summary(pub String);

    #[provider]
    impl Summary {
        #[provider]
        #[tracing::instrument]
        async fn new(total: u64) -> Self {
            Self(total.to_string())
        }
    }
}

#[tokio::test]
async fn instrument_and_async_trait_work_with_providers_and_injectors() {
    inject! {
        #[tracing::instrument]
        async fn sequential(seed: u8) -> (reports::Summary, Memory) { above, below, Memory, reports }

        #[tracing::instrument(skip(seed))]
        #[concurrent]
        async fn concurrent(seed: u8) -> reports::Summary { above, below, Memory, reports }
    }
    let (summary, memory) = sequential(4).await;
    assert_eq!((&*summary.0, memory), ("4", Memory { value: 4 }));
    assert_eq!(concurrent(5).await.0, "5");
}

#[test]
fn an_injector_implements_a_trait_method() {
    trait Build {
        fn build(seed: u8) -> u16;
    }
    impl Build for Memory {
        inject! {
            #[inline]
            fn build(seed: u8) -> u16 { above }
        }
    }
    assert_eq!(Memory::build(3), 3);
}
