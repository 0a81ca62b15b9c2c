//! Wiring that is legal, but more likely a mistake. These are warnings.

use super::cast::{Giver, Taker};
use super::message::{Message, all_of, say};
use crate::model::{Sharing, Ty};

pub enum Doubt {
    /// `source` is how a pin would spell the field.
    PlainField {
        ty: Ty,
        giver: Giver,
        taker: Taker,
        source: String,
    },
    PlainArgument {
        ty: Ty,
        giver: String,
        takers: [Taker; 2],
        source: Option<String>,
    },
    PlainRequest {
        ty: Ty,
        factory: Ty,
        taker: Taker,
        other: Giver,
    },
    UntakenFactoryArgument {
        ty: Ty,
        factory: Ty,
    },
    NestedPin {
        provider: String,
        param: String,
        taker: Taker,
    },

    LateEffect(Taker, Ty, String),

    ChangeOfTransient {
        effect: Taker,
        ty: Ty,
        other: Taker,
        again: BuiltAgain,
    },
    /// An override, a decorator or a change of one collection, whose members are also in another.
    OtherCollection {
        giver: String,
        ty: Ty,
        taker: Taker,
        taken: Ty,
    },
    ChangeOfCopy {
        mutator: Taker,
        wrapper: Ty,
        ty: Ty,
        other: Taker,
    },

    LostSharing {
        replacement: String,
        replaced: String,
        sharing: Sharing,
        is_closure: bool,
    },
    WipedCollection(String, Ty, Vec<String>),
    IdleOverride(Giver, Ty, Taker),
    IdleDecorator {
        decorator: Giver,
        ty: Ty,
        taker: Taker,
        collection: Option<Ty>,
    },
    IdleContribution {
        giver: Giver,
        ty: Ty,
        taker: Taker,
        because: LeftOut,
    },
    /// An override, a decorator or a contribution of an alias.
    OneWayAlias {
        giver: Giver,
        alias: Ty,
        target: Ty,
        taker: Taker,
    },

    /// Only rustc knows whether this and the next apply.
    Respelled {
        miss: Miss,
        wanted: Ty,
        giver: Giver,
        provided: Ty,
    },
    HiddenEffect(Giver, Ty),

    UnseenMark {
        module: String,
        item: String,
        is_macro: bool,
    },
}

/// Why a contribution does not reach a taker that names its type.
pub enum LeftOut {
    NoCollection,
    NoneInstead,
    NoKey(Ty),
    NotFlattened(Ty),
}

/// What comes of two names for one type.
#[derive(Clone)]
pub enum Miss {
    None(Taker),
    Member(Ty),
    Decorator(Giver),
}

/// Why a taker gets a value of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BuiltAgain {
    Transient,
    TransientMember,
    InFactory,
}

impl Doubt {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::PlainField {
                ty,
                giver,
                taker,
                source,
            } => say!("{taker} gets {giver}, only because both are a `{ty}`").help(format!(
                "if that is meant, list {}; if not, provide a value of that name",
                taker.pinned_to(source)
            )),
            Self::PlainArgument {
                ty,
                giver,
                takers: [taker, other],
                source,
            } => say!("{giver} serves both {other} and {taker}, only because all are a `{ty}`")
                .help(match source {
                    Some(source) => format!(
                        "if that is meant, list {}; if not, provide a value of that name",
                        taker.pinned_to(source)
                    ),
                    None => "give the two the same name, or give each a type of its own".into(),
                }),
            Self::PlainRequest {
                ty,
                factory,
                taker,
                other,
            } => say!("{taker} gets the `{ty}` that is passed to `{factory}`, and not {other}")
                .help(
                    "pin it to the value that it should get, or give the factory's argument a \
                     type of its own",
                ),
            Self::UntakenFactoryArgument { ty, factory } => {
                say!("nothing takes the `{ty}` that is passed to `{factory}`").help(format!(
                    "take `{ty}`, spelled so, in what the factory builds, or remove it from the \
                     factory's type"
                ))
            }
            Self::NestedPin {
                provider,
                param,
                taker,
            } => say!(
                "`{provider}` is called once, so this pin of `{param}` also decides what {taker} \
                 gets"
            )
            .help(format!(
                "if that is meant, list `{provider}({param} = …)` as an entry of its own; if not, \
                 list {} for a second call",
                taker.pinned_to(&format!("{provider}({param} = …)"))
            )),

            Self::LateEffect(effect, ty, borrower) => say!(
                "{effect} takes the `{ty}` away, so this effect runs after `{borrower}`, which \
                 borrows it"
            )
            .help(format!(
                "take `&{ty}` in `{}` to run it first",
                effect.label
            )),
            Self::OtherCollection {
                giver,
                ty,
                taker,
                taken,
            } => say!(
                "`{giver}` applies to `{ty}`, so it misses {taker}, which takes the same members \
                 as `{taken}`"
            )
            .help(format!("spell the collection as `{taken}` in both places")),
            Self::ChangeOfTransient {
                effect,
                ty,
                other,
                again,
            } => say!(
                "{effect} changes a `{ty}` of its own, which {other} never sees: {}",
                match again {
                    BuiltAgain::Transient => "the provider is `transient`",
                    BuiltAgain::TransientMember => "a member is `transient`",
                    BuiltAgain::InFactory => "each call of the factory builds another",
                }
            )
            .help(format!(
                "to change each one, make it a decorator: take and return `{ty}`, and mark it \
                 `#[provider(decorate)]`"
            )),
            Self::ChangeOfCopy {
                mutator,
                wrapper,
                ty,
                other,
            } => say!(
                "{mutator} changes the `{wrapper}` that is made for it, and {other} does not see \
                 the change"
            )
            .help(format!(
                "take `&mut {ty}`, or provide the `{wrapper}` itself"
            )),

            Self::LostSharing {
                replacement,
                replaced,
                sharing,
                is_closure,
            } => {
                let option = if *sharing == Sharing::Scoped {
                    "scoped"
                } else {
                    "transient"
                };
                say!(
                    "`{replacement}` is built once, but replaces `{replaced}`, which is `{option}`"
                )
                .help(if *is_closure {
                    format!("make it a function, marked `#[provider({option})]`")
                } else {
                    format!("mark it `#[provider({option})]` too")
                })
            }
            Self::WipedCollection(replacement, ty, members) => say!(
                "`{replacement}` replaces every contribution of `{ty}`: {}",
                all_of(members)
            )
            .help(format!(
                "to replace one, give it and the override the same `key`; to replace all, \
                 override with a provider of `Vec<{ty}>`"
            )),
            Self::IdleOverride(replacement, ty, taker) => {
                say!("{replacement} overrides `{ty}`, but nothing gets it, not even {taker}").help(
                    "a pin or a collection passes an override by; override the pin's source or \
                     the contribution, or remove this",
                )
            }
            Self::IdleDecorator {
                decorator,
                ty,
                taker,
                collection,
            } => say!("{decorator} decorates `{ty}`, but never runs, not even for {taker}").help(
                match collection {
                    Some(collection) => format!(
                        "a decorator does not reach the members of a collection; decorate \
                         `{collection}` itself"
                    ),
                    None => format!(
                        "list a provider of `{ty}` plainly, as what is only invoked, pinned or \
                         provided in an `Option` is not decorated; or remove the decorator"
                    ),
                },
            ),
            Self::IdleContribution {
                giver,
                ty,
                taker,
                because,
            } => match because {
                LeftOut::NoCollection => say!(
                    "{giver} contributes `{ty}` to a collection that nothing takes, so {taker} \
                     does not get it"
                )
                .help(format!("take a `Vec` of `{ty}`, or remove `collect`")),
                LeftOut::NoneInstead => say!(
                    "{taker} gets `None`, because {giver} only contributes `{ty}` to a collection \
                     that nothing takes"
                )
                .help(match ty.main_trait() {
                    Some(bound) => {
                        format!("list `bind {bound} = Type` to serve it alone, or take a `Vec`")
                    }
                    None => "remove `collect`, or take a `Vec`".into(),
                }),
                LeftOut::NoKey(map) => {
                    say!("{giver} has no key, so it is left out of the `{map}` that {taker} takes")
                        .help("write `#[provider(collect, key = \"name\")]`")
                }
                LeftOut::NotFlattened(collection) => say!(
                    "{giver} contributes a whole `{ty}`, so it is left out of the `{collection}` \
                     that {taker} takes"
                )
                .help("write `#[provider(collect, flatten)]` to add what it holds"),
            },
            Self::OneWayAlias {
                giver,
                alias,
                target,
                taker,
            } => say!(
                "{giver} reaches only takers of `{alias}`, and so misses {taker}, which takes it \
                 as `{}`",
                target.core()
            )
            .help(format!(
                "if the two are one, mark `#[provider] type {alias} = {target};` and list \
                 `{alias}` in place of the `alias` entry"
            )),

            Self::Respelled {
                miss,
                wanted,
                giver,
                provided,
            } => {
                let problem = match miss {
                    Miss::None(taker) => say!(
                        "{taker} gets `None`, but the `{provided}` of {giver} may be that \
                         `{wanted}` under another name"
                    ),
                    Miss::Member(collection) => say!(
                        "{giver} is left out of `{collection}`, but its `{provided}` may be that \
                         `{wanted}` under another name"
                    ),
                    Miss::Decorator(decorator) => say!(
                        "{decorator} never runs, but the `{provided}` of {giver} may be its \
                         `{wanted}` under another name"
                    ),
                };
                let problem = problem
                    .help("spell both alike, or mark the type alias `#[provider]` and list it");
                match miss {
                    Miss::None(_) => problem.help(
                        "if `None` is meant, list `value Option<…> = None`, with the type as the \
                         taker spells it",
                    ),
                    _ => problem,
                }
            }
            Self::HiddenEffect(giver, ty) => say!(
                "{giver} never runs: its `{ty}` is really no value, but only an effect is run for \
                 being listed"
            )
            .help(
                "return `Result<(), Error>` or the cleanup under its own name, or mark it \
                 `#[provider(fallible = ())]`",
            ),

            Self::UnseenMark {
                module,
                item,
                is_macro: true,
            } => say!(
                "the set of `{module}` lacks any provider that `{item}!` makes, as it is expanded \
                 later"
            )
            .help("name each in `#[provider(include(…))]` on the module"),
            Self::UnseenMark { module, item, .. } => say!(
                "the set of `{module}` lacks `{item}`, which is marked under another name for the \
                 attribute"
            )
            .help(format!(
                "mark it `#[provider]`, or write `#[provider(include({item}))]` on the module"
            )),
        }
    }
}
