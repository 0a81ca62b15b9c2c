//! Providers that compile here, and that the cases in `tests/ui/crates` wire wrongly.

use di_core::provider;

/// Where the database is.
pub struct Url;

/// A provider that can fail.
#[provider]
pub fn read_url() -> Result<Url, std::env::VarError> {
    Ok(default_url())
}

#[provider]
pub(crate) fn default_url() -> Url {
    Url
}

/// A taker of an optional need.
#[provider]
pub struct Proxy {
    /// Where to forward to, if anywhere.
    pub upstream: Option<Url>,
}

/// A set that leaves [`Url`] to its user.
#[provider]
pub mod storage {
    use di_core::provider;

    use super::Url;

    /// A value that is not `Clone`.
    pub struct Pool;

    /// Provides the pool.
    #[provider]
    pub fn open(_url: &Url) -> Pool {
        Pool
    }

    /// An owner of the pool.
    #[provider]
    pub struct Users {
        /// The pool that it owns.
        pub pool: Pool,
    }
}

/// A set whose two providers need each other.
#[provider]
pub mod ring {
    use di_core::provider;

    /// One half of the cycle.
    #[provider]
    pub struct Orders {
        /// The other half.
        pub billing: Box<Billing>,
    }

    /// One half of the cycle.
    #[provider]
    pub struct Billing {
        /// The other half.
        pub orders: Box<Orders>,
    }
}
