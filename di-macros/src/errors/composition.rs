//! Entries, pins, overrides and collections that do not fit together.

use super::cast::{Giver, provided_by};
use super::message::{Message, all_of, any_of, say};
use super::similar::closest;
use crate::model::Ty;

pub enum Composition {
    FieldsOfUnmarked(String),
    FieldsListedWhole(String),
    NoSuchMethod {
        owner: String,
        method: String,
        methods: Vec<String>,
    },
    BuildsNothing(String),
    Unused {
        label: String,
        injector: String,
        because: UnusedBecause,
    },

    PinOnSet(String),
    NothingToFlatten {
        label: String,
        returned: Ty,
        has_key: bool,
    },
    NoDecorator(String),
    AmbiguousAlias(String, [Giver; 2]),
    PinOnFields(String),
    PinOfUnknown {
        label: String,
        param: String,
        is_field: bool,
        known: Vec<String>,
    },
    PinOfDecorated {
        label: String,
        param: String,
    },
    PinnedTwice {
        label: String,
        param: String,
        is_field: bool,
    },
    PinToRemovedArgument(String),
    PinToOtherType {
        param: String,
        needed: Ty,
        source: String,
        provided: Vec<Ty>,
    },
    PinToUnknownField(Ty, String, Vec<String>),

    OverrideAmbiguous {
        label: String,
        ty: Ty,
        givers: [Giver; 2],
        spellings: [String; 2],
    },
    OverriddenTwice(Ty, [Giver; 2]),
    OverrideOfNothing(String, Option<(Ty, OverrideHint)>),
    OverrideOfHalf {
        label: String,
        replaced: Ty,
        kept: Ty,
    },

    NothingToContribute {
        label: String,
        is_decorator: bool,
    },
    RepeatedKey(String, Ty, [Giver; 2]),
    WholeAndCollected(Ty, Giver, Vec<String>),
}

pub enum UnusedBecause {
    NoMemberNeeded,
    NoFieldNeeded,
    NotCollected(Ty),
    /// The entry is a decorator.
    NothingToWrap(Ty),
    /// It decorates an `Option` that only the injector makes.
    UnprovidedOption(Ty),
    NotNeeded {
        ty: Ty,
        can_be_invoked: bool,
    },
    /// Another provider of its type won.
    Lost {
        ty: Ty,
        winner: Giver,
        loser: Giver,
    },
}

pub enum OverrideHint {
    /// Its name ends like this trait's.
    Bind(Ty),
    Similar(String),
    /// It provides what the injector would otherwise make by itself.
    BuiltIn,
    None,
}

fn slot(is_field: bool) -> &'static str {
    if is_field { "field" } else { "parameter" }
}

fn did_you_mean(word: &str, known: &[String]) -> Option<String> {
    Some(format!("did you mean `{}`?", closest(word, known)?))
}

fn unused(label: &str, injector: &str, because: &UnusedBecause) -> Message {
    const REMOVE: &str = "remove it, or write `#[allow(unused)]` before it";
    let nothing = |does: &str| {
        say!("`{label}` is unused in `{injector}`").detail(format!("nothing that is built {does}"))
    };
    match because {
        UnusedBecause::NoMemberNeeded => nothing("needs any of its providers").help(REMOVE),
        UnusedBecause::NoFieldNeeded => nothing("needs any of its fields").help(REMOVE),
        UnusedBecause::NotCollected(ty) => nothing(&format!("takes a collection of `{ty}`"))
            .help(format!("take `{}` somewhere, or {REMOVE}", ty.collected())),
        UnusedBecause::NothingToWrap(ty) => nothing(&format!("needs `{ty}` itself"))
            .detail(
                "a decorator does not reach into a collection, or into an `Option` that a \
                 provider returns",
            )
            .help(REMOVE),
        UnusedBecause::UnprovidedOption(ty) => nothing(&format!("is provided as `{ty}`"))
            .detail("a decorator does not wrap an `Option` that the injector makes")
            .help("decorate the type that is provided, or let its provider return this `Option`"),
        UnusedBecause::NotNeeded { ty, can_be_invoked } => {
            let invoke = if *can_be_invoked {
                "; to run it for its effect, write `invoke` before it"
            } else {
                ""
            };
            nothing(&format!("needs `{ty}`")).help(format!("{REMOVE}{invoke}"))
        }
        UnusedBecause::Lost { ty, winner, loser } => {
            say!("`{label}` is unused in `{injector}`: `{ty}` has two providers")
                .detail(format!("provided by {winner}, which its takers get"))
                .detail(format!("provided by {loser}"))
                .help("remove one, or write `override` before the one that should win")
        }
    }
}

fn override_of_nothing(label: &str, provided: Option<&(Ty, OverrideHint)>) -> Message {
    const REMOVE: &str = "remove `override`, or list what it should replace";
    let message = say!("`override {label}` replaces nothing");
    let Some((ty, hint)) = provided else {
        return message.help(REMOVE);
    };
    message
        .detail(format!("nothing else provides `{ty}`"))
        .help(match hint {
        OverrideHint::Bind(bound) => format!(
            "to replace the implementation of `{bound}`, write `override bind {bound} = {ty}`"
        ),
        OverrideHint::Similar(near) => format!("did you mean to replace `{near}`?"),
        OverrideHint::BuiltIn => {
            "remove `override`: a provided `Lazy` or factory is used in place of the injector's own"
                .into()
        }
        OverrideHint::None => format!(
            "{REMOVE}; to replace a trait's implementation, write `override bind Trait = {ty}`"
        ),
    })
}

impl Composition {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::FieldsOfUnmarked(owner) => say!("`{owner}` is not marked `#[provider(fields)]`")
                .help(format!(
                    "mark it so, or list the fields here: `fields {owner} {{ name: Type, … }}`"
                )),
            Self::FieldsListedWhole(label) => say!(
                "`{label}` is marked `#[provider(fields)]`: it provides its fields, not itself"
            )
            .help(format!("write `fields {label}`")),
            Self::NoSuchMethod {
                owner,
                method,
                methods,
            } => {
                say!("`{owner}` has no provider `{method}`").help(match closest(method, methods) {
                    Some(near) => format!("did you mean `{owner}::{near}`?"),
                    None => "write `#[provider]` above the method and above its `impl` block; a \
                             block with `set = name` is listed as `name`"
                        .into(),
                })
            }
            Self::BuildsNothing(injector) => {
                say!("`{injector}` returns no value and lists no effect, so it builds nothing")
                    .help("return what it should build, as in `-> App`")
            }
            Self::Unused {
                label,
                injector,
                because,
            } => unused(label, injector, because),

            Self::NothingToFlatten {
                label,
                returned,
                has_key: true,
            } => say!(
                "`{label}` has one key, so it can flatten only an `Option`, and not `{returned}`"
            )
            .help("remove `flatten` or `key`"),
            Self::NothingToFlatten {
                label, returned, ..
            } => say!(
                "`{label}` returns `{returned}`, and only an `Option` or a `Vec` can be flattened"
            )
            .help("remove `flatten`"),
            Self::NoDecorator(label) => {
                say!("`{label}` cannot decorate: it must take the one type that it returns").help(
                    "add that parameter, or remove `decorate`; an alias counts only if it is \
                     marked and listed",
                )
            }
            Self::AmbiguousAlias(name, [one, other]) => {
                say!("`{name}` could be the alias {one} or {other}")
                    .help("qualify it with its module")
            }
            Self::PinOnSet(label) => {
                say!("`{label}` is a set, and a pin joins one provider to another")
                    .help("name one of its providers, as `module::provider` or `Type::method`")
            }
            Self::PinOnFields(label) => {
                say!("`{label}` has no parameters to pin").help("remove the pin")
            }
            Self::PinOfUnknown {
                label,
                param,
                is_field,
                known,
            } => say!("`{label}` has no injected {} `{param}`", slot(*is_field)).help(
                match did_you_mean(param, known) {
                    Some(help) => help,
                    None if known.is_empty() => "remove the pin".into(),
                    None => format!("you can pin {}", any_of(known)),
                },
            ),
            Self::PinOfDecorated { label, param } => {
                say!("`{param}` takes what `{label}` decorates, so it cannot be pinned")
                    .help("remove the pin, or `decorate`")
            }
            Self::PinnedTwice {
                label,
                param,
                is_field,
            } => say!(
                "the {} `{param}` of `{label}` is pinned to two sources",
                slot(*is_field)
            )
            .help("remove one pin: a provider is called once, however often it is listed"),
            Self::PinToRemovedArgument(param) => {
                say!("`{param}` is pinned to an argument that `#[cfg]` removes")
                    .help("put the entry under the same `#[cfg]`")
            }
            Self::PinToOtherType {
                param,
                needed,
                source,
                provided,
            } => {
                let provided = if provided.is_empty() {
                    "no value".into()
                } else {
                    all_of(provided)
                };
                say!(
                    "`{param}` needs `{needed}`, but is pinned to `{source}`, which provides \
                     {provided}"
                )
                .help(format!("pin it to a provider of `{needed}`"))
            }
            Self::PinToUnknownField(owner, field, known) => {
                say!("`{owner}` has no field `{field}`").help(
                    did_you_mean(field, known)
                        .unwrap_or_else(|| format!("it has {}", all_of(known))),
                )
            }

            Self::OverrideAmbiguous {
                label,
                ty,
                givers,
                spellings,
            } => say!("`override {label}` is ambiguous: several types are called `{ty}`")
                .details(provided_by(givers))
                .help(format!("write its type as {}", any_of(spellings))),
            Self::OverriddenTwice(ty, [first, second]) => {
                say!("`{ty}` is overridden twice: by {first} and by {second}")
                    .help("remove one; only an override in an outer list replaces another")
            }
            Self::OverrideOfNothing(label, provided) => {
                override_of_nothing(label, provided.as_ref())
            }
            Self::OverrideOfHalf {
                label,
                replaced,
                kept,
            } => say!("this replaces `{replaced}`, which `{label}` returns together with `{kept}`")
                .detail(format!(
                    "`{kept}` is still taken from `{label}`, so the two would no longer belong \
                     together"
                ))
                .help(format!(
                    "override `{kept}` as well, or both with one provider"
                )),

            Self::NothingToContribute {
                label,
                is_decorator,
            } => {
                let what = if *is_decorator {
                    "is a decorator"
                } else {
                    "returns no value"
                };
                say!("`{label}` {what}, so it has nothing to contribute").help("remove `collect`")
            }
            Self::RepeatedKey(key, collection, givers) => {
                say!("the key {key:?} is given twice in `{collection}`")
                    .details(vec![
                        format!("by {}", givers[0]),
                        format!("by {}", givers[1]),
                    ])
                    .help(
                        "give one of them another `key`, or list the one that should win with \
                     `override`",
                    )
            }
            Self::WholeAndCollected(collection, whole, contributors) => say!(
                "`{collection}` is provided whole by {whole}, and also collected from {}",
                all_of(contributors)
            )
            .help(
                "remove one of the two, or write `override` before the entry that provides it \
                 whole",
            ),
        }
    }
}
