//! A need that nothing serves, that several could, or that closes a loop.

use super::cast::{Chain, Giver, Imports, Overlooked, Slot, Taker, provided_by};
use super::message::{Message, all_of, any_of, say};
use crate::model::{Name, Ty, TypeParam};

pub enum Matching {
    Missing(Ty, Chain, Vec<Hint>),
    ReversedBinding {
        label: String,
        bound: Ty,
        implementation: Ty,
    },
    /// Several types share the need's name. Each spelling would settle it.
    Ambiguous {
        ty: Ty,
        givers: Vec<Giver>,
        chain: Chain,
        spellings: Vec<String>,
    },
    Duplicate {
        ty: Ty,
        givers: Vec<Giver>,
        chain: Chain,
        spellings: Vec<String>,
        way: WayToChoose,
        overlooked: Option<Overlooked>,
    },
    Cycle(Vec<Link>),
    RedirectLoop(Vec<String>),
    ChoiceCycle(String),
    UndecidedParameter {
        param: String,
        provider: String,
        why: Undecided,
        chain: Chain,
    },
    BoundsServedApart(Ty, Vec<Ty>, Chain),
    StaticChoice {
        ty: Ty,
        choice: String,
        bound: Ty,
        chain: Chain,
    },
    TwinFactoryArguments(Ty, Chain),
    InconvertibleOption {
        giver: Giver,
        provided: Ty,
        needed: Ty,
        chain: Chain,
    },
}

/// What may serve a missing need. The missing type is the hint's subject.
pub enum Hint {
    ListProvider,
    ListBinding(Imports),
    MarkCollect,
    ListStruct,
    MarkDefault,
    /// The missing type holds this one, or is a `Weak` of it.
    Wrap(Giver, Ty, Imports),
    /// Some provided type is taken by nothing.
    MayBeAlias,
    SimilarName(Giver, Ty),
    ResultIsUnwrapped,
    CleanupIsReturned,
    FactoryArgument,
    /// The need is spelled `T::Name`, for this parameter of its taker.
    NameTheTrait(TypeParam),
    FieldServesOwnName {
        owner: String,
        field: String,
    },
    OnlyDecorates(Giver),
    OnlyContributes(Giver),
    OnlyPinned(Giver),
    OnlyAsBorrow(Giver),
    LacksKey(Giver, Ty),
    LacksCollect(Giver, Ty),
    MayImplement(Ty, Imports),
    LacksArguments(Giver, Ty),
    ServesTrait(Giver, Ty),
    ProvidesView(Giver, Ty),
    ProvidesWrapper(Giver, Ty),
    ProvidesWholeResult(Giver, Ty),
    MayBeResult(Giver, Ty),
}

/// How the user can choose among several values of one type. A pin is a taker and a source.
pub enum WayToChoose {
    Name(Vec<String>, Option<(Taker, String)>),
    NewType,
    Override(Option<String>, Option<(Taker, String)>),
}

/// One step of a cycle.
pub struct Link {
    pub taker: Taker,
    pub needed: Ty,
    /// The bindings, aliases and fields on the way to the next taker.
    pub through: Vec<String>,
}

pub enum Undecided {
    NoBounds,
    NoneServed(Ty),
    SeveralServed(Vec<Ty>),
}

/// What is taken to make a `Weak` of `ty`, and the function that makes it.
fn downgraded(pointer: &str, ty: &Ty) -> (String, String) {
    (format!("&{pointer}<{ty}>"), format!("{pointer}::downgrade"))
}

impl Hint {
    fn help(&self, asked: &Ty, injector: &str) -> String {
        let ty = &asked.as_provided();
        let bound = ty.main_trait().unwrap_or(ty);
        match self {
            Self::ListProvider => {
                format!("list a provider of `{ty}` in `{injector}`, or take one as an argument")
            }
            Self::ListBinding(imports) => {
                let spelled = imports.spell(asked.main_trait().unwrap_or(bound));
                format!(
                    "mark the provider of its implementation `#[provider(bind = {bound})]`, or \
                     list `bind {spelled} = Type` in `{injector}`{imports}"
                )
            }
            Self::MarkCollect => {
                let option = if ty.is_map() {
                    "collect, key = \"name\""
                } else {
                    "collect"
                };
                let element = ty.element().unwrap_or(ty).core();
                format!(
                    "mark a provider of `{element}` with `{option}`, or provide it whole; if it \
                     may be empty, take `Option<{ty}>`"
                )
            }
            Self::ListStruct => format!("if `{ty}` is a `#[provider]` struct, list `{ty}` itself"),
            Self::MarkDefault => {
                "if this field is not to be injected, mark it `#[provider(default)]`".into()
            }
            Self::Wrap(giver, provided, imports) => {
                let (ty, provided) = (imports.spell(ty), imports.spell(provided));
                let constructor = Ty::leaf(ty.head.clone());
                let (taken, made) = match ty.path().map(Name::modules) {
                    _ if ty.name() != "Weak" => {
                        (provided.to_string(), format!("{constructor}::new"))
                    }
                    Some([.., last]) if last == "rc" => downgraded("std::rc::Rc", &provided),
                    _ => downgraded("std::sync::Arc", &provided),
                };
                let closure = format!("|value: {taken}| -> {ty} {{ {made}(value) }}");
                format!(
                    "{giver} provides `{provided}`; to make a `{}` of it, list \
                     `{closure}`{imports}",
                    ty.name()
                )
            }
            Self::MayBeAlias => format!(
                "if `{ty}` is a type alias, mark it `#[provider]` and list `{ty}`; if it is a \
                 renamed import, use the type's own name"
            ),
            Self::SimilarName(giver, provided) => format!(
                "{giver} provides `{provided}`, which has a similar name; if that is meant, take \
                 it"
            ),
            Self::ResultIsUnwrapped => "a provider's `Result` is unwrapped, and its error \
                                        returned by the injector: take the value itself"
                .into(),
            Self::CleanupIsReturned => format!(
                "a cleanup is not injected: a provider returns one, as `(Value, {ty})`, and an \
                 injector hands it back or takes `&mut {ty}`"
            ),
            Self::FactoryArgument => format!(
                "`{ty}` is a factory's argument, so only what that factory creates can have it"
            ),
            Self::NameTheTrait(TypeParam { name, bounds, .. }) => {
                let bound = match &bounds[..] {
                    [only] => only.to_string(),
                    _ => "Trait".into(),
                };
                format!(
                    "`{ty}` asks for a type called `{item}`, whatever `{name}` is; to ask for that of \
                     each `{name}`, write `<{name} as {bound}>::{item}`",
                    item = ty.name()
                )
            }
            Self::FieldServesOwnName { owner, field } => format!(
                "the field `{field}` of `{owner}` serves only a parameter called `{field}`; or \
                 pin a parameter to `{owner}.{field}`"
            ),
            Self::OnlyDecorates(giver) => {
                format!("{giver} decorates it, and needs something to wrap")
            }
            Self::OnlyContributes(giver) => format!(
                "{giver} only contributes to a collection; to have all contributions, take `{}`",
                ty.collected()
            ),
            Self::OnlyPinned(giver) => format!(
                "{giver} is named only in a pin, so it serves only that; list it as an entry too"
            ),
            Self::OnlyAsBorrow(giver) => {
                format!("{giver} provides it, and only a borrow of that can be `{asked}`")
            }
            Self::LacksKey(giver, provided) => {
                format!("{giver} provides `{provided}`, but has no `key`")
            }
            Self::LacksCollect(giver, provided) => {
                format!("{giver} provides `{provided}`, but is not marked `collect`")
            }
            Self::MayImplement(provided, imports) => format!(
                "if `{provided}` implements `{}`, list `bind {} = {}`{imports}",
                bound.name(),
                imports.spell(bound),
                imports.spell(provided)
            ),
            Self::LacksArguments(giver, provided) => format!(
                "{giver} provides `{provided}`; spell out each type argument, even one that has a \
                 default"
            ),
            Self::ServesTrait(giver, provided) => format!(
                "{giver} serves the trait: take `&{provided}`, `Arc<{provided}>` or `impl {}`",
                ty.name()
            ),
            Self::ProvidesView(giver, provided) => format!(
                "{giver} provides `&{provided}`, which is never converted for you: take \
                 `&{provided}`"
            ),
            Self::ProvidesWrapper(giver, provided) => {
                format!("{giver} provides `{provided}`, which is another type: take that")
            }
            Self::ProvidesWholeResult(giver, provided) => format!(
                "{giver} provides `{provided}` whole, because that type is asked for elsewhere"
            ),
            Self::MayBeResult(giver, provided) => format!(
                "{giver} provides `{provided}`; if that is an alias of a `Result`, mark it \
                 `#[provider(fallible)]`"
            ),
        }
    }
}

impl WayToChoose {
    fn help(&self) -> String {
        let written = |(taker, source): &(Taker, String)| taker.pinned_to(source);
        match self {
            Self::Name(names, Some(pin)) => format!(
                "call the parameter {}, or pin it to the one that it should get, as in {}",
                any_of(names),
                written(pin)
            ),
            Self::Name(_, None) => "only a parameter's name can choose among these: give each a \
                        type of its own, or a type alias"
                .into(),
            Self::NewType => {
                "it returns that type twice: give each a type of its own, or a type alias".into()
            }
            Self::Override(argument, pin) => {
                let winner = match argument {
                    Some(argument) => format!("list `override {argument}`"),
                    None => "write `override` before the one that should win".into(),
                };
                let both = match pin {
                    Some(pin) => format!("; to use both, pin each taker, as in {}", written(pin)),
                    None => String::new(),
                };
                format!("remove one, or {winner}{both}")
            }
        }
    }
}

fn cycle(links: &[Link]) -> Message {
    let (mut lines, mut closing) = (Vec::new(), String::new());
    for (at, link) in links.iter().enumerate() {
        closing = link.needed.core().to_string();
        let mut line = format!("{} needs `{closing}`", link.taker);
        for label in &link.through {
            line += &format!(", through `{label}`");
        }
        let giver = &links[(at + 1) % links.len()].taker.label;
        if closing != *giver {
            line += &format!(", from `{giver}`");
        }
        lines.push(line);
    }
    let help = match links {
        [only] if matches!(only.taker.slot, Slot::Field(_)) && only.needed.name() == "Option" => {
            Hint::MarkDefault.help(&only.needed, "")
        }
        [only] => {
            let option = match only.needed.core().main_trait() {
                Some(bound) => format!("decorate = {bound}"),
                None => "decorate".into(),
            };
            format!(
                "list another provider of it; if this one wraps that, mark it \
                 `#[provider({option})]`"
            )
        }
        _ => "remove one of these needs: move what both sides use into a type of its own, or hand \
              a value over afterwards in an effect"
            .into(),
    };
    say!("there is a cycle: `{closing}` is needed to build itself")
        .details(lines)
        .help(help)
}

impl Matching {
    pub(super) fn message(&self) -> Message {
        let qualify = |spellings: &[String], unless: &str| {
            let each = any_of(spellings);
            (!spellings.is_empty())
                .then_some(format!("{unless}write the one that you need as {each}"))
        };
        match self {
            Self::Missing(ty, chain, hints) => {
                let mut message = say!("nothing provides `{ty}`").details(chain.lines());
                for hint in hints {
                    message = message.help(hint.help(ty, &chain.injector));
                }
                message
            }
            Self::ReversedBinding {
                label,
                bound,
                implementation,
            } => say!("`{label}` is the wrong way round")
                .help(format!("write `bind {bound} = {implementation}`")),
            Self::Ambiguous {
                ty,
                givers,
                chain,
                spellings,
            } => say!("`{ty}` is ambiguous: several types have that name")
                .details(provided_by(givers))
                .details(chain.lines())
                .maybe_help(qualify(spellings, "")),
            Self::Duplicate {
                ty,
                givers,
                chain,
                spellings,
                way,
                overlooked,
            } => {
                let count = if givers.len() == 2 {
                    "two".into()
                } else {
                    givers.len().to_string()
                };
                say!("`{ty}` has {count} providers")
                    .details(provided_by(givers))
                    .details(chain.lines())
                    .maybe_help(overlooked.as_ref().map(Overlooked::help))
                    .maybe_help(qualify(spellings, "if these are different types, "))
                    .help(way.help())
            }
            Self::Cycle(links) => cycle(links),
            Self::RedirectLoop(labels) => say!(
                "there is a cycle: following {} leads back to the start",
                all_of(labels)
            )
            .help("let one of them lead to a type that has a provider"),
            Self::ChoiceCycle(label) => say!(
                "there is a cycle: whether `{label}` is built depends on a `match` that needs it"
            )
            .help("match on a value that does not depend on another `match`"),
            Self::UndecidedParameter {
                param,
                provider,
                why,
                chain,
            } => {
                let (reason, help) = match why {
                    Undecided::NoBounds => (
                        "has no bounds".into(),
                        "use it in the return type, or write a concrete type".into(),
                    ),
                    Undecided::NoneServed(first) => (
                        "nothing serves any of its bounds".into(),
                        format!("list `bind {first} = Type`"),
                    ),
                    Undecided::SeveralServed(bounds) => (
                        format!("{} are all served", all_of(bounds)),
                        "give it one served bound, or write a concrete type".into(),
                    ),
                };
                say!("nothing decides the type parameter `{param}` of `{provider}`")
                    .detail(format!(
                        "it is not in the type that is needed, and {reason}"
                    ))
                    .details(chain.lines())
                    .help(help)
            }
            Self::BoundsServedApart(ty, bounds, chain) => say!(
                "`{ty}` is one value, but {} are served by different ones",
                all_of(bounds)
            )
            .details(chain.lines())
            .help("bind these traits to one type, or pin this parameter"),
            Self::StaticChoice {
                ty,
                choice,
                bound,
                chain,
            } => say!("`{ty}` needs one type, but `{choice}` chooses at run time")
                .details(chain.lines())
                .help(format!("take `&{bound}`, `Box<{bound}>` or `Arc<{bound}>`")),
            Self::TwinFactoryArguments(ty, chain) => {
                say!("the factory takes several arguments of type `{ty}`, and they have no names")
                    .details(chain.lines())
                    .help("give each a type of its own, or a type alias")
            }
            Self::InconvertibleOption {
                giver,
                provided,
                needed,
                chain,
            } => {
                let core = needed.inside("Option").unwrap_or(needed).core();
                say!("{giver} provides `{provided}`, which cannot be turned into `{needed}`")
                    .details(chain.lines())
                    .help(format!("take `{provided}`, or `Option<&{core}>`"))
            }
        }
    }
}
