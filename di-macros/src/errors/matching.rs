//! A need that nothing serves, that several could, or that closes a loop.

use super::{
    cast::{Chain, Giver, Imports, Overlooked, Slot, Taker, provided_by},
    message::{Message, all_of, any_of, say},
};
use crate::model::Ty;

#[derive(Clone, Debug)]
pub enum Matching {
    Missing {
        ty: Ty,
        chain: Chain,
        hints: Vec<Hint>,
    },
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
    Cycle {
        links: Vec<Link>,
    },
    RedirectLoop {
        labels: Vec<String>,
    },
    ChoiceCycle {
        label: String,
    },
    UndecidedParameter {
        param: String,
        provider: String,
        why: Undecided,
        chain: Chain,
    },
    BoundsServedApart {
        ty: Ty,
        bounds: Vec<Ty>,
        chain: Chain,
    },
    StaticChoice {
        ty: Ty,
        choice: String,
        bound: Ty,
        chain: Chain,
    },
    TwinFactoryArguments {
        ty: Ty,
        chain: Chain,
    },
    InconvertibleOption {
        giver: Giver,
        provided: Ty,
        needed: Ty,
        chain: Chain,
    },
}

/// What may serve a missing need. The missing type is the hint's subject.
#[derive(Clone, Debug)]
pub enum Hint {
    ListProvider,
    ListBinding(Imports),
    MarkCollect,
    ListStruct,
    MarkDefault,
    /// The missing type holds `provided`, or is a `Weak` of it.
    Wrap {
        giver: Giver,
        provided: Ty,
        imports: Imports,
    },
    /// Some provided type is taken by nothing.
    MayBeAlias,
    SimilarName {
        giver: Giver,
        provided: Ty,
    },
    ResultIsUnwrapped,
    CleanupIsReturned,
    FactoryArgument,
    FieldServesOwnName {
        owner: String,
        field: String,
    },
    OnlyDecorates(Giver),
    OnlyContributes(Giver),
    OnlyPinned(Giver),
    OnlyAsBorrow {
        giver: Giver,
    },
    LacksKey {
        giver: Giver,
        provided: Ty,
    },
    LacksCollect {
        giver: Giver,
        provided: Ty,
    },
    MayImplement {
        provided: Ty,
        imports: Imports,
    },
    LacksArguments {
        giver: Giver,
        provided: Ty,
    },
    ServesTrait {
        giver: Giver,
        provided: Ty,
    },
    ProvidesView {
        giver: Giver,
        provided: Ty,
    },
    ProvidesWrapper {
        giver: Giver,
        provided: Ty,
    },
    ProvidesWholeResult {
        giver: Giver,
        provided: Ty,
    },
    MayBeResult {
        giver: Giver,
        provided: Ty,
    },
}

/// How the user can choose among several values of one type. A pin is a taker and a source.
#[derive(Clone, Debug)]
pub enum WayToChoose {
    Name {
        names: Vec<String>,
        pin: Option<(Taker, String)>,
    },
    NewType,
    Override {
        argument: Option<String>,
        pin: Option<(Taker, String)>,
    },
}

/// One step of a cycle.
#[derive(Clone, Debug)]
pub struct Link {
    pub taker: Taker,
    pub needed: Ty,
    /// The bindings, aliases and fields on the way to the next taker.
    pub through: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Undecided {
    NoBounds,
    NoneServed { first: Ty },
    SeveralServed(Vec<Ty>),
}

impl Hint {
    fn help(&self, asked: &Ty, injector: &str) -> String {
        let ty = &asked
            .owner()
            .or_else(|| asked.names().pop())
            .unwrap_or_else(|| asked.clone());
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
            Self::Wrap {
                giver,
                provided,
                imports,
            } => {
                let (ty, provided) = (imports.spell(ty), imports.spell(provided));
                let constructor = Ty::leaf(ty.head.clone());
                let closure = match ty
                    .path()
                    .and_then(|path| path.modules().last())
                    .map(String::as_str)
                {
                    _ if ty.name() != "Weak" => {
                        format!("|value: {provided}| -> {ty} {{ {constructor}::new(value) }}")
                    }
                    Some("rc") => format!(
                        "|value: &std::rc::Rc<{provided}>| -> {ty} {{ \
                         std::rc::Rc::downgrade(value) }}"
                    ),
                    _ => format!(
                        "|value: &std::sync::Arc<{provided}>| -> {ty} {{ \
                         std::sync::Arc::downgrade(value) }}"
                    ),
                };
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
            Self::SimilarName { giver, provided } => format!(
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
            Self::OnlyAsBorrow { giver } => {
                format!("{giver} provides it, and only a borrow of that can be `{asked}`")
            }
            Self::LacksKey { giver, provided } => {
                format!("{giver} provides `{provided}`, but has no `key`")
            }
            Self::LacksCollect { giver, provided } => {
                format!("{giver} provides `{provided}`, but is not marked `collect`")
            }
            Self::MayImplement { provided, imports } => format!(
                "if `{provided}` implements `{}`, list `bind {} = {}`{imports}",
                bound.name(),
                imports.spell(bound),
                imports.spell(provided)
            ),
            Self::LacksArguments { giver, provided } => format!(
                "{giver} provides `{provided}`; spell out each type argument, even one that has a \
                 default"
            ),
            Self::ServesTrait { giver, provided } => format!(
                "{giver} serves the trait: take `&{provided}`, `Arc<{provided}>` or `impl {}`",
                ty.name()
            ),
            Self::ProvidesView { giver, provided } => format!(
                "{giver} provides `&{provided}`, which is never converted for you: take \
                 `&{provided}`"
            ),
            Self::ProvidesWrapper { giver, provided } => {
                format!("{giver} provides `{provided}`, which is another type: take that")
            }
            Self::ProvidesWholeResult { giver, provided } => format!(
                "{giver} provides `{provided}` whole, because that type is asked for elsewhere"
            ),
            Self::MayBeResult { giver, provided } => format!(
                "{giver} provides `{provided}`; if that is an alias of a `Result`, mark it \
                 `#[provider(fallible)]`"
            ),
        }
    }
}

impl WayToChoose {
    fn help(&self) -> String {
        let written = |(taker, source): &(Taker, String)| {
            format!(
                "`{}({} = {source})`",
                taker.label,
                taker.slot_name().unwrap_or_default()
            )
        };
        match self {
            Self::Name {
                names,
                pin: Some(pin),
            } => format!(
                "call the parameter {}, or pin it to the one that it should get, as in {}",
                any_of(names),
                written(pin)
            ),
            Self::Name { pin: None, .. } => "only a parameter's name can choose among these: give \
                                             each a type of its own, or a type alias"
                .into(),
            Self::NewType => {
                "it returns that type twice: give each a type of its own, or a type alias".into()
            }
            Self::Override { argument, pin } => {
                let winner = match argument {
                    Some(argument) => format!("list `override {argument}`"),
                    None => "write `override` before the one that should win".into(),
                };
                let both = pin
                    .iter()
                    .map(|pin| format!("; to use both, pin each taker, as in {}", written(pin)));
                format!("remove one, or {winner}{}", both.collect::<String>())
            }
        }
    }
}

fn cycle(links: &[Link]) -> Message {
    let lines = links
        .iter()
        .zip(links.iter().cycle().skip(1))
        .map(|(link, next)| {
            let (needed, giver) = (link.needed.core().to_string(), &next.taker.label);
            let through: String = link
                .through
                .iter()
                .map(|label| format!(", through `{label}`"))
                .collect();
            let from = if needed == *giver {
                String::new()
            } else {
                format!(", from `{giver}`")
            };
            format!("{} needs `{needed}`{through}{from}", link.taker)
        });
    let help = match links {
        [
            Link {
                taker:
                    Taker {
                        slot: Slot::Field(_),
                        ..
                    },
                needed,
                ..
            },
        ] if needed.name() == "Option" => Hint::MarkDefault.help(needed, ""),
        [only] => {
            let option = only
                .needed
                .core()
                .main_trait()
                .map_or("decorate".into(), |bound| format!("decorate = {bound}"));
            format!(
                "list another provider of it; if this one wraps that, mark it \
                 `#[provider({option})]`"
            )
        }
        _ => "remove one of these needs: move what both sides use into a type of its own, or hand \
              a value over afterwards in an effect"
            .into(),
    };
    let closing = links
        .last()
        .map_or(String::new(), |link| link.needed.core().to_string());
    say!("there is a cycle: `{closing}` is needed to build itself")
        .details(lines)
        .help(help)
}

impl Matching {
    pub(super) fn message(&self) -> Message {
        let qualify = |spellings: &[String], unless: &str| {
            (!spellings.is_empty()).then(|| {
                format!(
                    "{unless}write the one that you need as {}",
                    any_of(spellings)
                )
            })
        };
        match self {
            Self::Missing { ty, chain, hints } => say!("nothing provides `{ty}`")
                .details(chain.lines())
                .helps(hints.iter().map(|hint| hint.help(ty, &chain.injector))),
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
                .helps(qualify(spellings, "")),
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
                    .helps(overlooked.iter().map(Overlooked::help))
                    .helps(qualify(spellings, "if these are different types, "))
                    .help(way.help())
            }
            Self::Cycle { links } => cycle(links),
            Self::RedirectLoop { labels } => say!(
                "there is a cycle: following {} leads back to the start",
                all_of(labels)
            )
            .help("let one of them lead to a type that has a provider"),
            Self::ChoiceCycle { label } => say!(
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
                    Undecided::NoneServed { first } => (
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
            Self::BoundsServedApart { ty, bounds, chain } => say!(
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
            Self::TwinFactoryArguments { ty, chain } => {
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
