//! Denied here, so that each is recorded.
#![deny(deprecated)]
#![allow(dead_code)]

use di_core::{inject, provider, provider_set};
use std::sync::Arc;

#[provider]
struct Pool;
type SharedPool = Arc<Pool>;

macro_rules! many {
    ($($provided:ident $absent:ident)*) => {
        $(#[provider] struct $provided; struct $absent;)*
        #[provider]
        struct Others($($provided, Option<$absent>,)* Arc<Pool>);
        provider_set! { others { $($provided,)* Others } }
    };
}
many!(A Aa B Bb C Cc D Dd E Ee F Ff G Gg H Hh I Ii J Jj K Kk L Ll M Mm N Nn O Oo P Pp);

// Mistake: among more pairs of types than rustc is asked about, the alias hides a provided one.
#[provider]
struct Reports(Option<SharedPool>);

inject! { fn init() -> (Others, Reports) { others, Pool, Reports } }

fn main() {
    init();
}
