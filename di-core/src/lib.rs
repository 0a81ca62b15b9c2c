//! Compile-time dependency injection: mark your constructors, list them, and get the wiring that
//! you would have written by hand.
//!
//! ```
//! use di_core::{inject, provider};
//! use std::num::ParseIntError;
//!
//! struct Port(u16);
//!
//! #[provider]
//! fn port(text: &str) -> Result<Port, ParseIntError> {
//!     text.parse().map(Port)
//! }
//!
//! #[provider]
//! struct Server {
//!     port: Port,
//! }
//!
//! inject! {
//!     fn init(text: &str) -> Result<Server, ParseIntError> { Server, port }
//! }
//!
//! assert_eq!(init("8080")?.port.0, 8080);
//! # Ok::<(), ParseIntError>(())
//! ```
//!
//! `init` calls `port`, and puts the result in a `Server`. There is no container, and a graph that
//! is incomplete, ambiguous or cyclic does not compile.
//!
//! # Where to look
//!
//! | to | use |
//! |---|---|
//! | mark a constructor as a *provider*, whose parameters are its *needs* | [`#[provider]`](macro@provider) |
//! | group providers into a *set* | [`provider_set!`], or `#[provider]` on a module |
//! | define an *injector* from a list of *entries* | [`inject!`] |
//! | close things in reverse order, and roll back a failed start | [`Cleanup`], [`LocalCleanup`], [`AsyncCleanup`] |
//! | build per request, or on first use | [`Factory`], [`AsyncFactory`], [`Lazy`] |
//! | learn which provider failed | [`Error`] |
//! | see an injector's *plan* | [`Graph`] |
//!
//! # Matching
//!
//! Macros see spellings, not types. So needs are matched by name, and rustc then checks every call.
//!
//! - A type's name is its last path segment, with its generic arguments. Lifetimes and the outer
//!   `&`, `&mut`, `Box`, `Rc` or `Arc` do not count. A type alias is a name of its own.
//! - `dyn Trait`, `impl Trait` and `T: Trait` are served by a provider that returns the trait, or by
//!   a *binding* (`bind`). Spell a trait by one name throughout.
//! - Types that share a name are told apart by a qualifier (`user::Config`), or by module.
//! - Among arguments or fields of one type, the one named like the parameter wins.
//!
//! # Ownership
//!
//! Each value is built once per injector call, and the need's type says how it is handed over.
//!
//! | need | gets |
//! |---|---|
//! | `&T` | a borrow; also `&str`, `&[T]` and `&Path` of a `String`, `Vec<T>` and `PathBuf` |
//! | `&mut T` | a borrow, before any other taker sees the value |
//! | `T`, `Box<T>` | the value if this is its last taker, else a clone |
//! | `Arc<T>`, `Rc<T>` | one allocation for all takers |
//! | `Option<T>` | `Some` if `T` is provided, else `None` |
//! | `Vec<T>`, `HashMap<K, T>`, `BTreeMap<K, T>` | the `collect` providers of `T` |
//!
//! # Cargo features
//!
//! | feature | adds |
//! |---|---|
//! | `std` (default) | [`Lazy`], and catching panics in cleanups |
//! | `alloc` (with `std`) | all else that needs a heap; without it, the rest works in `no_std` |
//! | `tracing` | a span named `provider` or `cleanup` around each, with a field `name` |
//! | `proc-macro-error` (default) | errors reported through the archived `proc-macro-error2`; the messages are the same without it |

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "alloc")]
mod cleanup;
#[cfg(feature = "alloc")]
mod error;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
mod factory;
mod graph;
#[cfg(feature = "std")]
mod lazy;
mod macros;

#[doc(hidden)]
pub mod macro_support;

/// Marks a function, struct, `impl` block or inline module as a provider.
///
/// The item stays as written, and callable by hand.
///
/// | on | meaning | listed as |
/// |---|---|---|
/// | `fn` | Parameters are needs, and the return type is what it provides. | its path |
/// | `struct` | Built from its fields. | its path |
/// | `type` alias | Where it is listed, it is read as its right-hand side. | its path |
/// | `impl` block | Its marked methods, or with none marked, its constructor. A receiver is a need for the type. | `Type`, or `Type::method` |
/// | inline `mod` | The set of every provider marked inside it. | its path |
///
/// A function may be `async`, `const` or generic. It may return a `Result`, a tuple of values, or a
/// value with a [`Cleanup`]. One that provides nothing is an *effect*, and runs whenever it or its
/// set is listed.
///
/// ```
/// use di_core::{inject, provider};
///
/// #[provider]
/// mod time {
///     use di_core::provider;
///
///     pub trait Clock {
///         fn now(&self) -> u64;
///     }
///
///     #[provider(bind = Clock)]
///     pub struct Fixed(#[provider(default = 7)] u64);
///
///     impl Clock for Fixed {
///         fn now(&self) -> u64 {
///             self.0
///         }
///     }
/// }
///
/// inject! {
///     fn clock() -> Box<dyn time::Clock> { time }
/// }
///
/// fn main() {
///     assert_eq!(clock().now(), 7);
/// }
/// ```
///
/// # Options
///
/// | option | meaning |
/// |---|---|
/// | `bind = Trait` | Also serves needs for the trait. May repeat. |
/// | `alias A = B` | As that [entry](inject!#entries), where `Self` is what it provides. May repeat. |
/// | `transient` | A new value for each taker. |
/// | `scoped` | One value per [`Factory`] call. |
/// | `collect`, `collect, key = "name"`, `collect, key = PATH` | Contributes to a `Vec`; with a key, also to a map. |
/// | `flatten` | Contributes what its `Option` or `Vec` holds. |
/// | `decorate`, `decorate = Trait` | Takes a type or a trait, and returns what other takers get in its place. |
/// | `fallible`, `fallible = Type` | Returns a `Result` under a name that does not show it, of its first argument or of `Type`. |
/// | `fields`, on a struct | Provides each field out of the struct, listed as `fields Type`. A `String` or primitive field serves only parameters of its own name. |
/// | `default`, `default = expr`, on a field | The field is not injected. |
/// | `set = name`, on an `impl` block | Lists it as `name`, where the type's name is taken or the type is elsewhere. |
/// | `include(entries…)`, on a module | Adds [entries](inject!#entries) to its set. |
/// | `types`, on a module | Also marks each `type` alias in it. |
pub use di_core_macros::provider;

#[cfg(feature = "alloc")]
pub use crate::{
    cleanup::{AsyncCleanup, Cleanup, CleanupError, LocalCleanup},
    error::Error,
};
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub use factory::{AsyncFactory, Factory};
pub use graph::Graph;
#[cfg(feature = "std")]
pub use lazy::Lazy;
