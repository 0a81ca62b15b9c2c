//! `#[provider]` on the wrong item, or with the wrong options.

use super::message::{Message, any_of, say};
use super::similar::closest;
use super::syntax::Usage;
use crate::model::Ty;
use std::fmt::{self, Display};

pub enum Marking {
    Unsupported(Option<String>, ItemSort),
    MarkedTwice,
    FileModule,
    EmptyModule(String),
    MethodAlone(String),
    NoConstructor(Ty, Vec<String>),
    NotAMethod,
    BlockAwayFromType(Ty),
    Unsafe,
    BelowAutomock,
    HiddenByBuilder(String),
    CleanupNotLast(String, Ty),

    UnknownOption(String, Placement),
    MisplacedOption(OptionName, Placement),
    MisshapenOption(OptionName),
    ConflictingOptions {
        option: OptionName,
        with: OptionName,
    },
    KeyWithoutCollect,
    FlattenWithoutCollect,
    BoundTwice(Ty),
    OptionOnEffect(OptionName, String),
    UnclearSuccess(String, Ty),
    BindOnTuple(String),
    BindOnTrait(String, Ty),
    DecoratorOfSeveral(String),
    NothingToDecorate {
        provider: String,
        target: Ty,
        is_by_option: bool,
        /// A trait that it does take.
        taken_trait: Option<Ty>,
    },

    NoFieldsToProvide(String),
    DefaultInFields(String),
    TwoDefaults,
    ConditionalDefault,
    FieldOption,
}

/// The items that cannot be providers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ItemSort {
    EnumOrUnion,
    Trait,
    /// A `const` or a `static`.
    Value,
    Other,
}

/// What kind of item the attribute is on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    Function,
    Struct,
    /// An `impl` block with marked methods.
    Impl,
    /// One with none.
    Constructor,
    TypeAlias,
    Module,
    Field,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OptionName {
    Bind,
    Transient,
    Scoped,
    Collect,
    Key,
    Flatten,
    Alias,
    Decorate,
    Fallible,
    Fields,
    Set,
    Include,
    Types,
    Default,
}

impl Placement {
    const ALL: [Self; 5] = [
        Self::Function,
        Self::Struct,
        Self::Constructor,
        Self::Module,
        Self::Field,
    ];

    pub fn options(self) -> &'static [OptionName] {
        use OptionName::*;
        match self {
            Self::Function => &[
                Bind, Alias, Transient, Scoped, Collect, Key, Flatten, Decorate, Fallible,
            ],
            Self::Constructor => &[
                Bind, Alias, Transient, Scoped, Collect, Key, Flatten, Decorate, Fallible, Set,
            ],
            Self::TypeAlias => &[],
            Self::Struct => &[
                Bind, Alias, Transient, Scoped, Collect, Key, Decorate, Fields,
            ],
            Self::Impl => &[Set],
            Self::Module => &[Include, Types],
            Self::Field => &[Default],
        }
    }

    fn words(self) -> &'static str {
        match self {
            Self::Function => "a function",
            Self::Struct => "a struct",
            Self::Impl => "an `impl` block with marked methods",
            Self::Constructor => "an `impl` block",
            Self::TypeAlias => "a type alias",
            Self::Module => "a module",
            Self::Field => "a struct's field",
        }
    }

    fn takes(self) -> String {
        match self.options() {
            [] => format!("{} takes no options", self.words()),
            options => format!("{} takes {}", self.words(), any_of(options)),
        }
    }
}

impl OptionName {
    pub fn from_word(word: &str) -> Option<Self> {
        for placement in &Placement::ALL {
            if let Some(&option) = placement.options().iter().find(|it| it.word() == word) {
                return Some(option);
            }
        }
        None
    }

    fn word(self) -> &'static str {
        match self {
            Self::Bind => "bind",
            Self::Transient => "transient",
            Self::Scoped => "scoped",
            Self::Collect => "collect",
            Self::Key => "key",
            Self::Flatten => "flatten",
            Self::Alias => "alias",
            Self::Types => "types",
            Self::Decorate => "decorate",
            Self::Fallible => "fallible",
            Self::Fields => "fields",
            Self::Set => "set",
            Self::Include => "include",
            Self::Default => "default",
        }
    }

    fn misshapen(self) -> Message {
        let incomplete = |form: &str| {
            say!("`{self}` is incomplete, or not written like this").help(format!("write `{form}`"))
        };
        let forms = match self {
            Self::Include => return incomplete("include(entries…)"),
            Self::Bind => return incomplete("bind = Trait"),
            Self::Alias => return incomplete("alias Name = Arc<Self>"),
            Self::Set => return incomplete("set = name"),
            Self::Key => return incomplete("key = \"name\""),
            Self::Collect => "`collect`, or `collect, key = \"name\"`".into(),
            Self::Decorate => "`decorate`, or `decorate = Trait`".into(),
            Self::Fallible => "`fallible`, or `fallible = Type`".into(),
            _ => format!("`{self}` alone"),
        };
        say!("`{self}` is not written like this").help(format!("write {forms}"))
    }
}

impl AsRef<str> for OptionName {
    fn as_ref(&self) -> &str {
        self.word()
    }
}

impl Display for OptionName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.word())
    }
}

fn unsupported(name: Option<&String>, sort: ItemSort) -> Message {
    let (what, help) = match sort {
        ItemSort::EnumOrUnion => (
            "is not a struct, so it cannot be built from its fields",
            "mark a function that returns it",
        ),
        ItemSort::Trait => (
            "is a trait, so it cannot be built",
            "mark what implements it with `#[provider(bind = Trait)]`",
        ),
        ItemSort::Value => (
            "is a value, not a provider",
            "list it as an entry: `value Type = NAME`",
        ),
        ItemSort::Other => ("cannot be a provider", "remove the attribute"),
    };
    let name = name.map_or("this item".into(), |name| format!("`{name}`"));
    say!("{name} {what}")
        .detail(
            "`#[provider]` goes on a function, a struct, a type alias, an `impl` block or an \
             inline module",
        )
        .help(help)
}

impl Marking {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::Unsupported(name, sort) => unsupported(name.as_ref(), *sort),
            Self::MarkedTwice => say!("this item is marked twice")
                .help("put all the options in one `#[provider(…)]`"),
            Self::FileModule => {
                say!("a module in its own file cannot take `#[provider]` on stable Rust").help(
                    "end that file with `provider_set! { pub providers { entries… } }`, and list \
                     that",
                )
            }
            Self::EmptyModule(module) => {
                say!("nothing in `{module}` is marked, so its set is empty")
                    .help("write `#[provider]` above each constructor in it as well")
            }
            Self::MethodAlone(method) => {
                say!("`{method}` is a method, so its `impl` block must be marked too")
                    .help("write `#[provider]` above `impl` as well, and list the type by its name")
            }
            Self::NoConstructor(owner, rivals) if rivals.is_empty() => say!(
                "this `impl {owner}` has no `new`, and no other function that returns `{owner}`"
            )
            .help("write `#[provider]` above each method that provides something"),
            Self::NoConstructor(owner, rivals) => say!(
                "this `impl {owner}` has no `new`, and its constructor could be {}",
                any_of(rivals)
            )
            .help("write `#[provider]` above the one that is meant, with any options"),
            Self::NotAMethod => say!("in an `impl` block, only a method can be a provider")
                .help("remove the attribute; for a constant, list `value Type = expression`"),
            Self::BlockAwayFromType(owner) => {
                say!("this block is away from `{owner}`, so it cannot be listed by that name")
                    .help("write `#[provider(set = name)]`, and list it as `name`")
            }
            Self::Unsafe => {
                say!("a provider cannot be `unsafe`: an injector could not keep its promises")
                    .help("call it from a safe function, and mark that one")
            }
            Self::BelowAutomock => say!("`#[automock]` has copied this mark to the mock")
                .help("on the `impl` block, write `#[provider]` above `#[automock]`"),
            Self::HiddenByBuilder(function) => {
                let start = if function == "new" {
                    "builder".into()
                } else {
                    format!("{function}_builder")
                };
                say!(
                    "`#[builder]` replaces `{function}` with a builder, in either order, so an \
                     injector cannot call it"
                )
                .help(format!(
                    "write `#[builder(start_fn = {start})]`, which keeps `{function}` as it is \
                     written"
                ))
            }
            Self::CleanupNotLast(function, fixed) => {
                say!("`{function}` can return one cleanup, and it comes last")
                    .help(format!("write `{fixed}`"))
            }

            Self::UnknownOption(word, here) => {
                let near = closest(word, here.options());
                say!("unknown option `{word}`").help(match near {
                    _ if word == "singleton" => {
                        "remove it: one value per injector call is the default".into()
                    }
                    Some(near) => format!("did you mean `{near}`?"),
                    None => here.takes(),
                })
            }
            Self::MisplacedOption(option, here) => {
                let is_home = |there: &&Placement| there.options().contains(option);
                let there = *Placement::ALL.iter().find(is_home).unwrap_or(here);
                let first = match (here, there) {
                    (Placement::Impl, Placement::Function) => "put it on the method; ",
                    _ => "",
                };
                say!(
                    "`{option}` is an option for {}, not for {}",
                    there.words(),
                    here.words()
                )
                .help(format!("{first}{}", here.takes()))
            }
            Self::MisshapenOption(option) => option.misshapen(),
            Self::ConflictingOptions { option, with } => {
                let reason = match with {
                    OptionName::Decorate => "a decorator is served just as what it wraps is",
                    OptionName::Fields => "`fields` takes a struct apart, and builds nothing",
                    _ => "a value is built for each taker, or for each factory call",
                };
                say!("`{option}` cannot go with `{with}`: {reason}").help("remove one of them")
            }
            Self::KeyWithoutCollect => say!("`key` names a contribution to a collection")
                .help("write `collect, key = \"name\"`"),
            Self::FlattenWithoutCollect => {
                say!("`flatten` adds what a contribution holds to a collection")
                    .help("write `collect, flatten`")
            }
            Self::BoundTwice(bound) => say!("`{bound}` is bound twice").help("remove one"),
            Self::OptionOnEffect(option, provider) => {
                say!("`{option}` needs a value, but `{provider}` returns none")
                    .help("remove the option, or return the value")
            }
            Self::UnclearSuccess(provider, returned) => say!(
                "`{provider}` returns `{returned}`, which does not show what it holds on success"
            )
            .help(
                "if it is an alias of a `Result`, write `fallible = Type`, or `fallible = ()` for \
                 nothing",
            ),
            Self::BindOnTuple(provider) => {
                say!("`{provider}` returns several values, so it is unclear which one to bind")
                    .help("list `bind Trait = Type` as an entry instead")
            }
            Self::BindOnTrait(provider, returned) => {
                say!("`{provider}` returns `{returned}`, which already serves its trait")
                    .help("remove `bind`, or return the concrete type")
            }
            Self::DecoratorOfSeveral(provider) => {
                say!("a decorator returns one value, but `{provider}` returns several")
                    .help("provide the others separately")
            }
            Self::NothingToDecorate {
                provider,
                target,
                is_by_option: true,
                ..
            } => say!("`{provider}` decorates `{target}`, but does not take it").help(format!(
                "add a parameter for what it wraps, such as `inner: Box<{target}>`; if one has \
                 that type under an alias, call it `inner`"
            )),
            Self::NothingToDecorate {
                provider,
                target,
                taken_trait,
                ..
            } => say!(
                "a decorator takes the type that it returns, but `{provider}` takes no `{target}`"
            )
            .help(match taken_trait {
                Some(bound) => {
                    format!("to wrap the trait that it takes, write `decorate = {bound}`")
                }
                None => format!(
                    "add a parameter `inner: {target}`; if one has that type under an alias, call \
                     it `inner`"
                ),
            }),

            Self::NoFieldsToProvide(owner) => {
                say!("`{owner}` has no fields to provide").help("remove `fields`")
            }
            Self::DefaultInFields(owner) => {
                say!("`fields` takes `{owner}` apart and never builds it, so a default has no use")
                    .help("remove this `#[provider(default)]`")
            }
            Self::TwoDefaults => say!("this field has two defaults").help("remove one"),
            Self::ConditionalDefault => say!("a field's default cannot be under `#[cfg_attr]`")
                .help("write the field twice, each under its own `#[cfg]`"),
            Self::FieldOption => {
                say!("a field's only option is `default`").help(Usage::Default.help())
            }
        }
    }
}
