//! Lazies and factories, and injectors that are private or in an `impl` block.

use std::num::ParseIntError;

use di_core::{AsyncFactory, Cleanup, Factory, Lazy, inject, provider, provider_set};

#[derive(Debug)]
struct Base(u32);

#[derive(Debug)]
struct Offset(u32);

#[provider]
impl Base {
    #[provider]
    const fn new() -> Self {
        Self(10)
    }

    #[provider]
    fn square(&self) -> u64 {
        u64::from(self.0).pow(2)
    }
}

#[provider(scoped)]
fn offset(text: &str) -> Result<(Offset, Cleanup), ParseIntError> {
    Ok((Offset(text.parse()?), Cleanup::default()))
}

#[provider]
mod sums {
    use super::{Base, Offset, provider};

    #[provider]
    const fn sum(base: &Base, offset: &Offset) -> u32 {
        base.0 + offset.0
    }
}

provider_set! { providers { Base, offset, sums } }

/// Builds things later.
#[provider]
#[derive(Debug)]
pub struct Calculator {
    /// Built on first use.
    pub square: Lazy<u64>,
    /// Built for each call.
    pub now: Factory<Result<(u32, Cleanup), ParseIntError>, String>,
    /// Built for each call, asynchronously.
    pub later: AsyncFactory<Result<(u32, Cleanup), di_core::Error>, String>,
}

impl Calculator {
    inject! {
        /// Wires a calculator.
        #[must_use]
        pub fn wire() -> Calculator { providers, Calculator }
    }
}

#[test]
fn lazies_and_factories_build() {
    let calculator = Calculator::wire();
    assert_eq!(*calculator.square.get(), 100);
    assert_eq!(calculator.now.create("1".into()).unwrap().0, 11);
    let later = futures::executor::block_on(calculator.later.create("x".into()));
    assert!(later.unwrap_err().provider().ends_with("offset"));
}
