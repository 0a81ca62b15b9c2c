//! The numbers that keep a macro from hanging or overflowing its stack, and what a build lacks.

use super::message::{Message, say};
use super::signature::HeapUser;
use crate::model::Heap;

pub enum Limit {
    Providers(String),
    Steps(String),
    TypeNesting,
    AliasSize(String),
    InstanceNesting(String),
    InstanceSize(String),
    FactoryNesting,
    PinNesting,
    Redirects,
    FieldConditions,
}

impl Limit {
    pub const PROVIDERS: usize = 20_000;
    pub const STEPS: usize = 50_000;
    pub const TYPE_NESTING: usize = 100;
    /// For instances of a generic provider, factories and pins.
    pub const NESTING: usize = 32;
    /// `(T, T)` doubles a type at each level, long before it is too deep.
    pub const INSTANCE_SIZE: usize = 4096;
    pub const REDIRECTS: usize = 100;
    /// The accessors of a tuple struct are emitted once for each combination of its predicates.
    pub const FIELD_CONDITIONS: usize = 8;

    pub(super) fn message(&self) -> Message {
        let nesting = Self::NESTING;
        let grown = |provider: &str, how: String| {
            say!(
                "`{provider}` is needed for ever larger types: it has reached one {how}, which is \
                 the limit"
            )
            .help(
                "a generic provider cannot need a larger instance of itself; end the chain with a \
                 provider that is not generic",
            )
        };
        match self {
            Self::Providers(injector) => say!(
                "`{injector}` lists more than {} providers, which is the limit",
                Self::PROVIDERS
            )
            .help("split it, and pass one injector's result to the next"),
            Self::Steps(injector) => say!(
                "the plan of `{injector}` has more than {} steps, which is the limit",
                Self::STEPS
            )
            .help(
                "a `transient` is built for each taker, so a chain of them can double at each \
                 link: share one of them",
            ),
            Self::AliasSize(name) => say!(
                "the alias `{name}` expands to more than {} parts or {} levels, which is the limit",
                Self::INSTANCE_SIZE,
                Self::TYPE_NESTING
            )
            .help("leave it unlisted, so that it is matched by its own name"),
            Self::TypeNesting => say!(
                "this type is nested more than {} levels deep",
                Self::TYPE_NESTING
            )
            .help("name a part of it with a type alias"),
            Self::InstanceNesting(provider) => {
                grown(provider, format!("nested more than {nesting} deep"))
            }
            Self::InstanceSize(provider) => grown(
                provider,
                format!("of more than {} parts", Self::INSTANCE_SIZE),
            ),
            Self::FactoryNesting => {
                say!("factories are nested more than {nesting} deep here, which is the limit")
                    .help("let an outer factory take the arguments of an inner one")
            }
            Self::PinNesting => {
                say!("pins are nested more than {nesting} deep here, which is the limit")
                    .help("list the inner provider, with its pins, as an entry of its own")
            }
            Self::Redirects => say!(
                "this need goes through more than {} bindings, aliases and fields, which is the \
                 limit",
                Self::REDIRECTS
            )
            .help("name the provided type directly"),
            Self::FieldConditions => say!(
                "the positions of these private fields depend on more than {} `#[cfg]` \
                 predicates, which is the limit",
                Self::FIELD_CONDITIONS
            )
            .help("give the fields names"),
        }
    }
}

pub enum Unavailable {
    Feature {
        user: HeapUser,
        needs: Heap,
        has: Heap,
    },
    OtherRelease(String),
    /// Our fault: `verify` has found a plan that breaks this law, at this step.
    BrokenLaw(Law, String),
    /// Our fault too.
    Panic(String),
}

/// What every plan must hold to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Law {
    NeedsComeFirst,
    BuiltOnce,
    BuiltOnlyIfTaken,
    EffectsRunInOrder,
    ChangesComeFirst,
    NoUseAfterMove,
    TransientHasOneTaker,
    CallsShareNothing,
    DecoratedOnce,
}

impl Unavailable {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::Feature {
                user,
                has: Heap::AllocWithoutArc,
                ..
            } => say!("{user} needs `Arc`, which this target lacks: it has no atomic pointers")
                .help(
                    "share values by `&T` or `Rc<T>`, and do without factories, `Lazy` and \
                     `#[concurrent]`",
                ),
            Self::Feature { user, needs, .. } => {
                let feature = if *needs == Heap::Std { "std" } else { "alloc" };
                say!("{user} needs the `{feature}` feature of di-core").help(format!(
                    "add `features = [\"{feature}\"]` to the dependency"
                ))
            }
            Self::OtherRelease(label) => {
                say!("`{label}` was defined with an incompatible release of di-core").help(
                    "make both crates depend on the same version; `cargo tree --invert di-core` \
                     shows who uses which",
                )
            }
            Self::BrokenLaw(law, step) => {
                Self::Panic(format!("its plan breaks the law {law:?} at `{step}`")).message()
            }
            Self::Panic(message) => {
                say!("di-core {} has a bug: {message}", env!("CARGO_PKG_VERSION")).help(
                    "please report it to di-core's maintainers, with this macro call and the \
                     providers that it lists",
                )
            }
        }
    }
}
