//! Thin wrappers that pass `$crate` to the procedural macros, so a renamed dependency works.

/// Defines injectors: function signatures, each with a list of entries for a body.
///
/// It stands wherever a function can. Visibility, attributes, generics, `async` and `const` are
/// kept. Arguments are provided values. Only what the return type and the effects need is built,
/// each thing once per call.
///
/// The return type is a need or a tuple of needs, then optionally a cleanup, optionally in a
/// `Result`. An injector must be `async`, return a `Result` or hand back a cleanup if something
/// that it builds does. Errors convert with `From`, as `?` does.
///
/// ```
/// use di_core::{inject, provider};
///
/// struct Pool(u8);
///
/// #[provider]
/// fn open(size: u8) -> Pool {
///     Pool(size)
/// }
///
/// #[provider]
/// struct App {
///     pool: Pool,
/// }
///
/// inject! {
///     fn init(size: u8) -> App { open, App }
///     fn small() -> App { open, App, value u8 = 1 }
///     fn with_pool(pool: Pool) -> App { open, App, override pool }
/// }
///
/// assert_eq!(init(8).pool.0, 8);
/// assert_eq!(small().pool.0, 1);
/// assert_eq!(with_pool(Pool(3)).pool.0, 3);
/// ```
///
/// # Entries
///
/// | entry | meaning |
/// |---|---|
/// | `path` | A provider or a set. "Cannot find macro" means that the item lacks `#[provider]`, or was imported as `{self}`. |
/// | `\|url: &Url\| -> Pool { … }` | A provider written in place. It may be `async`. |
/// | `value T = expr` | An expression, which sees the injector's arguments by reference. |
/// | `bind Trait = Type` | `Type` serves the needs for `Trait`. |
/// | `bind Trait = match Type { pattern => Impl, … }` | The same, chosen at run time on a provided value. |
/// | `fields Type`, `fields Type { name: FieldType, … }` | The fields of a `#[provider(fields)]` struct, or the named fields of any struct. |
/// | `alias A = B` | Needs for `A` are served by `B`. |
/// | `path(param = source, …)` | Pins parameters to an argument, a field (`Config.db.url`), a provider, a literal or a `{ block }`. |
/// | `invoke entry` | Runs a provider or a closure as an effect, at this place in the order. |
/// | `collect entry` | Contributes it to a collection. |
/// | `decorate entry` | Makes it a decorator of the type that it takes and returns. |
/// | `override entry`, `override argument` | Replaces whatever else provides the same thing. |
///
/// # Attributes
///
/// | attribute | meaning |
/// |---|---|
/// | `#[concurrent]` | An async injector starts each provider as soon as its needs are ready. It spawns nothing. |
/// | `#[graph(NAME)]` | Also defines `const NAME:` [`Graph`](crate::Graph). |
/// | `#[allow(unused)]` | On an injector or an entry: an entry that contributes nothing is no error. On an injector, it also silences warnings. |
/// | `#[cfg(…)]` | Works on injectors and on entries. |
#[macro_export]
macro_rules! inject {
    ($($injectors:tt)*) => {
        $crate::macro_support::with_features! { { $($injectors)* } }
    };
}

/// Defines sets: named lists of entries.
///
/// Use it in a file module, which cannot take `#[provider]`, and for sets made of other sets. It
/// takes the same [entries](inject!#entries) as an injector. Its members must be module-level
/// items, and may be private. Those that an injector does not need are not built.
///
/// ```
/// use di_core::{inject, provider_set};
///
/// mod db {
///     use di_core::{provider, provider_set};
///
///     pub struct Pool(pub u8);
///
///     #[provider]
///     fn open(size: u8) -> Pool {
///         Pool(size)
///     }
///
///     provider_set! { pub providers { open } }
/// }
///
/// provider_set! { production { db::providers, value u8 = 4 } }
///
/// inject! {
///     fn init() -> db::Pool { production }
/// }
///
/// fn main() {
///     assert_eq!(init().0, 4);
/// }
/// ```
#[macro_export]
macro_rules! provider_set {
    ($($sets:tt)*) => {
        $crate::macro_support::provider_set! { $crate { $($sets)* } }
    };
}

// The expansion depends on this crate's features. Cargo builds a procedural macro once for host and
// target alike, so features forwarded to it could disagree with these; they travel as tokens.
// `macro_support` gives these macros the names by which they are called, since rustc prints those.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __di_with_heap {
    ($injectors:tt) => {
        $crate::macro_support::with_tracing! { std $injectors }
    };
}

#[cfg(all(feature = "alloc", not(feature = "std"), target_has_atomic = "ptr"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __di_with_heap {
    ($injectors:tt) => {
        $crate::macro_support::with_tracing! { alloc $injectors }
    };
}

#[cfg(all(
    feature = "alloc",
    not(feature = "std"),
    not(target_has_atomic = "ptr")
))]
#[doc(hidden)]
#[macro_export]
macro_rules! __di_with_heap {
    ($injectors:tt) => {
        $crate::macro_support::with_tracing! { alloc_without_arc $injectors }
    };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __di_with_heap {
    ($injectors:tt) => {
        $crate::macro_support::with_tracing! { core $injectors }
    };
}

#[cfg(feature = "tracing")]
#[doc(hidden)]
#[macro_export]
macro_rules! __di_with_tracing {
    ($heap:tt $injectors:tt) => {
        $crate::macro_support::inject! { $crate ($heap tracing) $injectors }
    };
}

#[cfg(not(feature = "tracing"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __di_with_tracing {
    ($heap:tt $injectors:tt) => {
        $crate::macro_support::inject! { $crate ($heap) $injectors }
    };
}
