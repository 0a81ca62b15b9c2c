//! Health checks, collected from this crate and from its user.

/// One health check.
pub trait Check {
    /// What it found.
    fn status(&self) -> &'static str;
}

impl Check for &'static str {
    fn status(&self) -> &'static str {
        self
    }
}

/// The checks that every program has.
#[di_core::provider]
pub mod standard {
    use di_core::provider;

    use super::Check;

    /// Checks for free space.
    #[provider(collect, key = "disk", bind = Check)]
    pub struct Disk;

    impl Check for Disk {
        fn status(&self) -> &'static str {
            "disk ok"
        }
    }

    #[provider(collect, key = "network")]
    fn network() -> impl Check {
        "network ok"
    }
}
