//! What a spelling hides from us. A probe makes rustc print these, if they apply.

use super::{
    cast::{Giver, Taker, provided_by},
    message::{Message, all_of, say},
};
use crate::model::Ty;

#[derive(Clone, Debug)]
pub enum Hidden {
    /// `argument` is one among them that could win by `override`.
    Duplicate {
        ty: Ty,
        giver: Giver,
        rivals: Rivals,
        argument: Option<String>,
    },
    /// rustc cannot be asked, so we report this one ourselves.
    UnprovenDuplicate {
        ty: Ty,
        givers: [Giver; 2],
    },
    SecondInstance {
        ty: Ty,
        provider: String,
        others: Vec<Ty>,
    },
    InstanceOfProvided {
        ty: Ty,
        provider: String,
        provided: Ty,
        giver: Giver,
    },
    NoneBySpelling {
        taker: Taker,
        held: Ty,
    },
    LeftOutOfCollection {
        giver: Giver,
        provided: Ty,
        collection: Ty,
    },
    IdleDecorator {
        decorator: Giver,
        target: Ty,
    },
    Dropped {
        ty: Ty,
        provider: String,
    },
    DroppedFuture {
        ty: Ty,
        provider: String,
    },
}

/// The providers of which one has the same type.
#[derive(Clone, Debug)]
pub enum Rivals {
    One(Giver),
    Few(Vec<String>),
    Many(usize),
}

impl Hidden {
    pub(super) fn message(&self) -> Message {
        let second_instance = |ty: &Ty, provider: &str, other: String| {
            say!("`{ty}` is the same type as {other}, but is spelled differently")
                .detail(format!("`{provider}` would build a second one"))
                .help("spell the type's arguments alike in each place")
        };
        match self {
            Self::Duplicate {
                ty,
                giver,
                rivals,
                argument,
            } => say!("`{ty}` has two providers")
                .detail(match rivals {
                    Rivals::One(rival) => format!("provided by {rival}"),
                    Rivals::Few(labels) => format!("provided by one of {}", all_of(labels)),
                    Rivals::Many(count) => {
                        format!("provided by one of the {count} other providers of that name")
                    }
                })
                .details(provided_by([giver]))
                .help(match argument {
                    Some(argument) => {
                        format!("remove one, or list `override {argument}` to let the argument win")
                    }
                    None => "remove one, or write `override` before the one that should win; to \
                             use both, pin each taker to one"
                        .into(),
                }),
            Self::UnprovenDuplicate { ty, givers } => {
                let (kinds, fix) = match ty.main_trait() {
                    Some(bound) => (
                        "traits",
                        format!(
                            "bind each by its module's path, as in `bind = module::{}`",
                            bound.name()
                        ),
                    ),
                    None => (
                        "types",
                        format!(
                            "return each by its module's path, as in `-> module::{}`",
                            ty.name()
                        ),
                    ),
                };
                say!("`{ty}` has two providers, unless these are different {kinds}")
                    .details(provided_by(givers))
                    .help(format!("if they are different, {fix}"))
                    .help("if not, remove one, or write `override` before the one that should win")
            }
            Self::SecondInstance {
                ty,
                provider,
                others,
            } => {
                let one_of = if others.len() > 1 { "one of " } else { "" };
                second_instance(ty, provider, format!("{one_of}{}", all_of(others)))
            }
            Self::InstanceOfProvided {
                ty,
                provider,
                provided,
                giver,
            } => second_instance(ty, provider, format!("the `{provided}` of {giver}")),
            Self::NoneBySpelling { taker, held } => {
                let core = held.core();
                say!(
                    "{taker} would get `None`, but a provider yields the type `{core}` under \
                     another name"
                )
                .help(format!(
                    "list `alias {core} = OtherName` to use that, or `value Option<{held}> = \
                     None` to do without"
                ))
            }
            Self::LeftOutOfCollection {
                giver,
                provided,
                collection,
            } => say!(
                "{giver} contributes the element type of `{collection}` under another name, \
                 `{provided}`, and would be left out"
            )
            .help(format!(
                "let it return `{}`",
                collection.element().unwrap_or(collection).core()
            )),
            Self::IdleDecorator { decorator, target } => say!(
                "{decorator} decorates `{target}`, which is provided under another name, so it \
                 would not run"
            )
            .help("spell the type in the decorator as its provider does"),
            Self::DroppedFuture { ty, provider } => say!(
                "nothing awaits the `{ty}` that `{provider}` returns, and it is really a future"
            )
            .help("make the provider an `async fn`, or spell its return type out"),
            Self::Dropped { ty, provider } => say!(
                "nothing takes the `{ty}` that `{provider}` returns, and it is really a `Result` \
                 or a cleanup"
            )
            .help(
                "for a `Result`, mark the provider `#[provider(fallible = Type)]`, with `()` for \
                 no value; a cleanup goes last, under its own name",
            ),
        }
    }
}
