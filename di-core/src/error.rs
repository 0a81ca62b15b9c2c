use alloc::boxed::Box;
use core::fmt;

pub(crate) type BoxError = Box<dyn core::error::Error + Send + Sync>;

/// An error that names the provider that failed.
///
/// An injector that returns it accepts any error that converts into
/// `Box<dyn Error + Send + Sync>`, and keeps that error as its
/// [`source`](core::error::Error::source).
///
/// ```
/// use di_core::{inject, provider};
///
/// #[derive(Debug)]
/// struct Port(u16);
///
/// #[provider]
/// fn port(text: &str) -> Result<Port, std::num::ParseIntError> {
///     text.parse().map(Port)
/// }
///
/// inject! {
///     fn init(text: &str) -> Result<Port, di_core::Error> { port }
/// }
///
/// assert_eq!(init("eighty").unwrap_err().provider(), "port");
/// ```
#[derive(Debug)]
pub struct Error {
    provider: &'static str,
    source: BoxError,
}

impl Error {
    pub(crate) fn new(provider: &'static str, source: BoxError) -> Self {
        Self { provider, source }
    }

    /// The provider that failed, named as it was listed: `open` or `db::open`.
    #[must_use]
    pub fn provider(&self) -> &'static str {
        self.provider
    }

    /// The provider's own error.
    #[must_use]
    pub fn into_source(self) -> Box<dyn core::error::Error + Send + Sync> {
        self.source
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "provider `{}` failed: {}", self.provider, self.source)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(&*self.source)
    }
}
