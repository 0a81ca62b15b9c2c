//! A small program in file modules, each with a `Config`, a `Service` and a set named `providers`.

pub mod billing;
pub mod catalog;
pub mod checkout;

use di_core::provider_set;

provider_set! { pub providers { catalog::providers, billing::providers, checkout::providers } }
