//! What a spelling hides from us. A probe makes rustc print these, if they apply.

use super::cast::{Giver, Imports, Overlooked, Taker, provided_by};
use super::message::{Message, all_of, say};
use crate::model::Ty;

/// In these messages, rustc writes the type that lacks a trait, and that trait's parameter.
pub const REAL_TYPE: &str = "{Self}";
pub const REAL_TARGET: &str = "{Target}";

pub enum Hidden {
    /// `argument` is one among them that could win by `override`.
    Duplicate {
        ty: Ty,
        giver: Giver,
        rivals: Rivals,
        argument: Option<String>,
        overlooked: Option<Overlooked>,
    },
    /// rustc cannot be asked, so we report this one ourselves.
    UnprovenDuplicate(Ty, [Giver; 2]),
    SecondInstance(Ty, String, Vec<Ty>),
    InstanceOfProvided {
        ty: Ty,
        provider: String,
        provided: Ty,
        giver: Giver,
    },
    /// In this and in `IdleDecorator`, `found` is known unless there were too many to ask about each.
    NoneBySpelling {
        taker: Taker,
        held: Ty,
        found: Option<(Giver, Ty)>,
        imports: Imports,
    },
    LeftOutOfCollection {
        giver: Giver,
        provided: Ty,
        collection: Ty,
    },
    IdleDecorator(Giver, Ty, Option<(Giver, Ty)>),
    /// "Ours" is `di_core::Error`, as the error of `returner`.
    Unconverted {
        provider: String,
        returner: String,
        may_be_ours: bool,
        is_ours: bool,
    },
    Dropped(Ty, String),
    DroppedFuture(Ty, String),
}

/// The providers of which one has the same type.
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
                overlooked,
            } => say!("`{ty}` has two providers")
                .detail(match rivals {
                    Rivals::One(rival) => format!("provided by {rival}"),
                    Rivals::Few(labels) => format!("provided by one of {}", all_of(labels)),
                    Rivals::Many(count) => {
                        format!("provided by one of the {count} other providers of that name")
                    }
                })
                .detail(format!("provided by {giver}"))
                .maybe_help(overlooked.as_ref().map(Overlooked::help))
                .help(match argument {
                    Some(argument) => {
                        format!("remove one, or list `override {argument}` to let the argument win")
                    }
                    None => "remove one, or write `override` before the one that should win; to \
                             use both, pin each taker to one"
                        .into(),
                }),
            Self::UnprovenDuplicate(ty, givers) => {
                let name = ty.type_or_trait_name();
                let (kinds, verb, place) = match ty.main_trait() {
                    Some(_) => ("traits", "bind", "bind ="),
                    None => ("types", "return", "->"),
                };
                let fix =
                    format!("{verb} each by its module's path, as in `{place} module::{name}`");
                say!("`{ty}` has two providers, unless these are different {kinds}")
                    .details(provided_by(givers))
                    .help(format!("if they are different, {fix}"))
                    .help("if not, remove one, or write `override` before the one that should win")
            }
            Self::SecondInstance(ty, provider, others) => {
                let one_of = if others.len() > 1 { "one of " } else { "" };
                second_instance(ty, provider, format!("{one_of}{}", all_of(others)))
            }
            Self::InstanceOfProvided {
                ty,
                provider,
                provided,
                giver,
            } => second_instance(ty, provider, format!("the `{provided}` of {giver}")),
            Self::NoneBySpelling {
                taker,
                held,
                found,
                imports,
            } => {
                let held = imports.spell(held);
                let core = held.core();
                let found = found
                    .as_ref()
                    .map(|(giver, provided)| (giver, imports.spell(provided)));
                let (problem, fix) = match found {
                    Some((giver, provided)) if core.is_trait() => (
                        format!("{giver} has `{core}` under another name, `{provided}`"),
                        "spell the trait alike in both places".into(),
                    ),
                    Some((giver, provided)) => (
                        format!("{giver} provides `{core}` under another name, `{provided}`"),
                        format!(
                            "spell the type alike in both places, or list `alias {core} = \
                             {provided}`"
                        ),
                    ),
                    None => (
                        format!("a provider yields `{core}` under another name"),
                        "look for a type alias or a renamed import of it, and spell the type \
                         alike in both places"
                            .into(),
                    ),
                };
                say!("{taker} would get `None`, but {problem}").help(format!(
                    "{fix}; to do without, list `value Option<{held}> = None`{imports}"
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
            Self::IdleDecorator(decorator, target, Some((giver, provided))) => say!(
                "{decorator} decorates `{target}`, which {giver} has under another name, so it \
                 would not run"
            )
            .help(format!("write `{provided}` in the decorator")),
            Self::IdleDecorator(decorator, target, _) => say!(
                "{decorator} decorates `{target}`, which is provided under another name, so it \
                 would not run"
            )
            .help("spell the type in the decorator as its provider does"),
            Self::Unconverted {
                provider,
                returner,
                may_be_ours,
                is_ours,
            } => {
                let from = format!("implement `From<{REAL_TYPE}>` for `{REAL_TARGET}`");
                let error = format!(
                    "implement `std::error::Error` for `{REAL_TYPE}`, which must also be `Send + \
                     Sync`"
                );
                say!(
                    "`{provider}` fails with `{REAL_TYPE}`, which does not convert into the error \
                     of `{returner}`"
                )
                .help(match (is_ours, may_be_ours) {
                    (true, _) => error,
                    (_, true) => format!("{from}; or, for `di_core::Error`, {error}"),
                    _ => from,
                })
            }
            Self::DroppedFuture(ty, provider) => say!(
                "nothing awaits the `{ty}` that `{provider}` returns, and it is really a future"
            )
            .help("make the provider an `async fn`, or spell its return type out"),
            Self::Dropped(ty, provider) => say!(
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
