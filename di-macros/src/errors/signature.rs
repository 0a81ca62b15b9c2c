//! A signature that does not allow for what is built.

use super::cast::Taker;
use super::message::{Message, say};
use crate::model::{CleanupKind, Ty};
use std::fmt::{self, Display};

/// In each, `provider` is the first that the signature does not allow for, and `fixed` a return type that would.
pub enum Signature {
    NotAsync(String, Returner),
    NotFallible(String, Returner, Ty),
    /// Without `fixed`, it is an argument that takes the cleanups.
    UnheldCleanup {
        provider: String,
        kind: CleanupKind,
        held_in: Option<CleanupKind>,
        returner: Returner,
        fixed: Option<Ty>,
    },
    LocalAndAsyncCleanup {
        local: String,
        asynchronous: String,
    },
    CannotRollBack {
        provider: String,
        failing: String,
        returner: Returner,
    },
    TwoCleanupArguments(String),
    TakesAndReturnsCleanup(String),
    ScopedOutside(String, Ty, Taker),
    BorrowedFactoryArgument(Ty),
    ConstNeedsHeap(String, HeapUser),
    NotConst {
        injector: String,
        provider: String,
        why: NotConst,
    },
}

/// Whose signature it is. The last two have the type that was asked for.
pub enum Returner {
    Injector(String),
    Lazy(Ty),
    Factory(Ty),
}

pub enum HeapUser {
    Value(Ty),
    CleanupOf(String),
    Concurrency,
}

#[derive(Clone, Copy)]
pub enum NotConst {
    Function,
    Closure,
    CodeInSet,
    FieldDefault,
}

impl Display for Returner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Injector(name) => write!(f, "`{name}`"),
            Self::Lazy(ty) | Self::Factory(ty) => write!(f, "`{ty}`"),
        }
    }
}

impl Display for HeapUser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(ty) => write!(f, "`{ty}`"),
            Self::CleanupOf(label) => write!(f, "the cleanup of `{label}`"),
            Self::Concurrency => f.write_str("`#[concurrent]`"),
        }
    }
}

impl Returner {
    fn change_to(&self, result: &Ty) -> String {
        match self {
            Self::Injector(_) => format!("return `{result}`"),
            Self::Lazy(ty) | Self::Factory(ty) => {
                let mut args = ty.args.clone();
                args[0] = result.clone();
                format!("ask for `{}`", Ty::named(ty.name(), args))
            }
        }
    }
}

fn returns(provider: &str, kind: CleanupKind) -> String {
    match kind {
        CleanupKind::Async => format!("`{provider}` returns an `{}`", kind.name()),
        _ => format!("`{provider}` returns a `{}`", kind.name()),
    }
}

impl Signature {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::NotAsync(provider, returner) => {
                say!("`{provider}` is async, but {returner} is not").help(match returner {
                    Returner::Injector(name) => format!("write `async fn {name}`"),
                    Returner::Factory(ty) => {
                        format!("ask for `{}`", Ty::named("AsyncFactory", ty.args.clone()))
                    }
                    Returner::Lazy(_) => "`get` cannot await: ask for an `AsyncFactory`, or for \
                                          the value itself"
                        .into(),
                })
            }
            Self::NotFallible(provider, returner, fixed) => {
                say!("`{provider}` can fail, but {returner} does not return a `Result`")
                    .help(returner.change_to(fixed))
            }
            Self::UnheldCleanup {
                provider,
                kind,
                held_in,
                returner,
                fixed,
            } => {
                let returns = returns(provider, *kind);
                let problem = match (held_in, returner) {
                    (Some(sink), _) => say!("{returns}, which a `{}` cannot hold", sink.name()),
                    (None, Returner::Lazy(_)) => {
                        say!("{returns}, but {returner} has nobody to hand it to")
                    }
                    (None, _) => say!("{returns}, but {returner} does not hand one back"),
                };
                problem.help(match (fixed, returner) {
                    (None, _) => format!("take `&mut {}`", kind.name()),
                    (Some(fixed), Returner::Lazy(_)) => {
                        format!("ask for a `Factory<{fixed}>`, or for the value itself")
                    }
                    (Some(fixed), _) => returner.change_to(fixed),
                })
            }
            Self::LocalAndAsyncCleanup {
                local,
                asynchronous,
            } => say!(
                "`{local}` returns a `LocalCleanup` and `{asynchronous}` an `AsyncCleanup`, and \
                 neither can hold the other"
            )
            .help("return a `Cleanup` from the first, or build the two in separate injectors"),
            Self::CannotRollBack {
                provider,
                failing,
                returner,
            } => say!(
                "`{provider}` returns an `AsyncCleanup`, which {returner} could not await if \
                 `{failing}` failed"
            )
            .help(match returner {
                Returner::Injector(name) => {
                    format!("write `async fn {name}`, or take `&mut AsyncCleanup` as an argument")
                }
                _ => "ask for an `AsyncFactory`".into(),
            }),
            Self::TwoCleanupArguments(injector) => say!(
                "`{injector}` takes two cleanups, so their order would be lost"
            )
            .help("take one; an `AsyncCleanup` or a `LocalCleanup` holds plain cleanups too"),
            Self::TakesAndReturnsCleanup(injector) => {
                say!("`{injector}` both takes a cleanup and returns one")
                    .help("keep one of the two")
            }
            Self::ScopedOutside(provider, ty, taker) => {
                say!("`{provider}` is `scoped`, but {taker} takes it outside every factory")
                    .detail("it would keep one call's value for good")
                    .help(format!(
                        "take a `Factory<{ty}>` here, or let a factory create what takes it, or \
                     remove `scoped` from `{provider}`"
                    ))
            }
            Self::BorrowedFactoryArgument(ty) => {
                say!("a factory's argument holds no borrow, but `{ty}` does")
                    .help("pass an owned value or an `Arc`")
            }
            Self::ConstNeedsHeap(injector, user) => {
                say!("`{injector}` is `const`, but {user} needs a heap").help("remove `const`")
            }
            Self::NotConst {
                injector,
                provider,
                why,
            } => {
                let (problem, help) = match why {
                    NotConst::Function => {
                        ("is not", "write it as a `const fn`, or remove `const` here")
                    }
                    NotConst::Closure => (
                        "is a closure, which it cannot call",
                        "write it as a `#[provider] const fn`",
                    ),
                    NotConst::CodeInSet => (
                        "stands in a set, where it is not evaluated at compile time",
                        "list it in the injector itself",
                    ),
                    NotConst::FieldDefault => (
                        "has a field whose default is not a literal",
                        "provide it with a `#[provider] const fn`",
                    ),
                };
                say!("`{injector}` is `const`, but `{provider}` {problem}").help(help)
            }
        }
    }
}
