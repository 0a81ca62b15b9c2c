//! Tokens that are no entry, set or injector.

use super::message::{Message, say};
use crate::model::Ty;

pub enum Syntax {
    /// In syn's words.
    NotRust(String),
    /// With the token that was found, as text, unless the input ends.
    Unexpected(Expected, Option<String>, Option<Usage>),
    /// An entry that stops before its `= …`.
    Unfinished(String, Usage),
    Twice(String),
    InferredType,
    PointerForTrait(Ty),
    SeveralTraits,
    CallForType(Usage),
    UntypedParameter(String),
    /// `complaint` is syn's, unless the tokens just end.
    BadExpression {
        complaint: Option<String>,
        has_angle: bool,
    },

    AttributeOnEntry,
    InnerAttribute,
    Statement,
    GenericArguments,
    Semicolon,
    UnknownEntry {
        word: String,
        near: &'static str,
    },
    InvokeWithModifier,
    InvokeOfNoProvider(String),
    UnseenPath(String),
    CalledProvider(String),
    PinWithoutSource(String),
    NamedValue,
    NoArms,
    UnfinishedArm,
    UntypedField(String, Ty),
    RepeatedField(String),
    NoFields(Ty),
    ClosureWithoutType,

    SetListsItself(String),
    ReservedSetName(String),

    EmptyInject,
    SecondList(String),
    ConcurrentWithOptions,
    ConcurrentWithoutAsync(String),
    GraphWithoutName,
    CallableArgumentListed(String),
    ReceiverInInjector,
    SelfInInjector,
    PatternArgument,
}

/// What should have come next.
#[derive(Clone, Copy)]
pub enum Expected {
    Arms,
    Arrow,
    Body,
    ClosingBar,
    Comma,
    Entries,
    Entry,
    Expression,
    FatArrow,
    FieldName,
    Function,
    Key,
    Name,
    Nothing,
    Option,
    ParameterName,
    Parameters,
    SetEntries,
    SetName,
    Source,
    Trait,
    Type,
}

/// The form that a help line shows.
#[derive(Clone)]
pub enum Usage {
    Injector,
    Set,
    Commas,
    EachByPath,
    /// The entry is followed by `=`.
    ValueOrBind(String),
    /// The entry is followed by braces.
    NameAlone(String),
    Pin,
    /// With the type, if it was read.
    Value(Option<Ty>),
    Alias(Option<Ty>),
    Bind(Option<Ty>),
    BindToProvidedType,
    TraitPath,
    WithoutQuotes,
    Choice,
    Arm,
    Fields(Ty),
    Default,
}

impl Expected {
    fn words(self) -> &'static str {
        match self {
            Self::Arms => "arms in `{ … }`",
            Self::Arrow => "`->` before the return type",
            Self::Body => "a body in `{ … }`",
            Self::ClosingBar => "the closing `|`",
            Self::Comma => "`,`",
            Self::Entries => "a list of entries in `{ … }`",
            Self::Entry => "a provider, a set or another entry",
            Self::Expression => "an expression",
            Self::FatArrow => "`=>`",
            Self::FieldName => "a field's name",
            Self::Function => "a function",
            Self::Key => "a string or a path, as in `key = \"name\"` or `key = Method::Card`",
            Self::Name => "a name",
            Self::Nothing => "nothing more",
            Self::Option => "an option",
            Self::ParameterName => "a parameter's name",
            Self::Parameters => "parameters in `(…)`",
            Self::SetEntries => "the set's entries in `{ … }`",
            Self::SetName => "the set's name",
            Self::Source => "a source",
            Self::Trait => "a trait",
            Self::Type => "a type",
        }
    }
}

fn is_associated_item(ty: &Ty) -> bool {
    let owner = ty.path().and_then(|path| path.qualifier.last());
    owner.is_some_and(|owner| owner.starts_with(char::is_uppercase))
}

impl Usage {
    pub(super) fn help(&self) -> String {
        let or = |ty: &Option<Ty>, word: &str| ty.as_ref().map_or(word.to_owned(), Ty::to_string);
        match self {
            Self::Injector => "write `fn name(arguments…) -> Type { entries… }`".into(),
            Self::Set => "write `provider_set! { pub name { entries… } }`".into(),
            Self::Commas => "separate entries with commas".into(),
            Self::EachByPath => "list each provider by its path, or list their module's set".into(),
            Self::ValueOrBind(label) => format!(
                "write `value {label} = expression` for a value, or `bind {label} = Type` for a \
                 trait"
            ),
            Self::NameAlone(label) => format!(
                "write `{label}` alone: this is a list of providers, and the injector builds them"
            ),
            Self::Pin => "write `parameter = source`, where the source is an argument, a field \
                          such as `Config.url`, a provider, a literal or a `{ block }`"
                .into(),
            // `Policy::STANDARD` is the expression, and shows its type.
            Self::Value(Some(ty)) if is_associated_item(ty) => {
                let written = ty.to_string();
                let (owner, _) = written.rsplit_once("::").unwrap_or_default();
                format!("write `value {owner} = {written}`")
            }
            Self::Value(ty) => format!("write `value {} = expression`", or(ty, "Type")),
            Self::Alias(ty) => format!("write `alias {} = Provided`", or(ty, "Needed")),
            Self::Bind(None) => "as an entry, write `bind Trait = Type`".into(),
            Self::Bind(Some(bound)) => format!("write `bind {bound} = Type`"),
            Self::BindToProvidedType => {
                "name the type, and list a provider of it: `bind Trait = Type`".into()
            }
            Self::TraitPath => "write the trait's path, without quotes".into(),
            Self::WithoutQuotes => "write `set = name`, without quotes".into(),
            Self::Choice => "write `bind Trait = match Type { pattern => Implementation, … }`, \
                             where `Type` is provided"
                .into(),
            Self::Arm => "an arm names a provided type: `pattern => Implementation`".into(),
            Self::Fields(owner) => format!("write `fields {owner} {{ name: Type, … }}`"),
            Self::Default => "write `#[provider(default)]` or `#[provider(default = \
                              expression)]`; a field without it is injected"
                .into(),
        }
    }
}

impl Syntax {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::NotRust(complaint) => say!("{complaint}"),
            Self::Unexpected(expected, found, usage) => match found {
                Some(found) => say!("expected {}, found `{found}`", expected.words()),
                None => say!("expected {} after this", expected.words()),
            }
            .maybe_help(usage.as_ref().map(Usage::help)),
            Self::Unfinished(written, usage) => {
                let rest = if matches!(usage, Usage::Value(_)) {
                    "expression"
                } else {
                    "Type"
                };
                say!("`{written}` lacks `= {rest}`").help(usage.help())
            }
            Self::Twice(what) => say!("`{what}` is given twice").help("remove one"),
            Self::InferredType => say!("needs are matched by name, so `_` cannot be inferred here")
                .help("write the type in full"),
            Self::PointerForTrait(pointer) => {
                let bound = pointer
                    .core()
                    .main_trait()
                    .map_or("Trait".into(), Ty::to_string);
                say!("expected a trait, found `{pointer}`").help(format!(
                    "name the trait alone, as in `{bound}`; that serves it in every form"
                ))
            }
            Self::SeveralTraits => say!("expected one trait").help("write a `bind` for each trait"),
            Self::CallForType(usage) => {
                say!("expected a type, found an expression").help(usage.help())
            }
            Self::UntypedParameter(pattern) => {
                say!("`{pattern}` has no type, and needs are matched by type")
                    .help("write each parameter as `name: Type`")
            }
            Self::BadExpression {
                complaint,
                has_angle,
            } => {
                let incomplete = "expected an expression, but this is incomplete";
                let help = "write generic arguments as `Vec::<u8>`, and put a cast in parentheses \
                            before you compare it";
                say!("{}", complaint.as_deref().unwrap_or(incomplete))
                    .maybe_help(has_angle.then_some(help.into()))
            }
            Self::InnerAttribute => say!("a list of entries takes no inner attribute")
                .help("write it without `!`, above the injector or the set"),
            Self::AttributeOnEntry => {
                say!("an entry takes only `#[cfg(…)]` and `#[allow(unused)]`")
                    .help("remove this attribute")
            }
            Self::Statement => say!("expected an entry, found a statement").help(
                "this is a list of providers and sets, separated by commas; put code in a \
                 provider or in `value Type = expression`",
            ),
            Self::GenericArguments => say!("an entry takes no generic arguments").help(
                "list the provider by its name: it is called once for each instance that is needed",
            ),
            Self::Semicolon => say!("entries are separated by `,`, not `;`").help("write `,`"),
            Self::UnknownEntry { word, near } => {
                say!("unknown kind of entry `{word}`").help(format!("did you mean `{near}`?"))
            }
            Self::InvokeWithModifier => say!(
                "`invoke` runs a provider for its effect, so it cannot go with `override` or \
                 `collect`"
            )
            .help("list the provider twice, once with each"),
            Self::InvokeOfNoProvider(keyword) => {
                say!("`invoke` takes a provider or a closure, not `{keyword}`")
                    .help("remove `invoke`")
            }
            Self::UnseenPath(first) => say!("the macro cannot see what `{first}` stands for")
                .help("write the name of the provider, type or set"),
            Self::CalledProvider(label) => {
                say!("an entry names a provider, and the injector calls it").help(format!(
                    "write `{label}`, or pin a parameter with `{label}(parameter = source)`"
                ))
            }
            Self::PinWithoutSource(param) => {
                say!("`{param}` is not followed by `= source`").help(Usage::Pin.help())
            }
            Self::NamedValue => {
                say!("a `value` has a type, and no name").help(Usage::Value(None).help())
            }
            Self::NoArms => say!("this `match` has no arms").help(Usage::Choice.help()),
            Self::UnfinishedArm => {
                say!("this arm is incomplete").help("write `pattern => Implementation`")
            }
            Self::UntypedField(field, owner) => {
                say!("the field `{field}` lacks its type").help(Usage::Fields(owner.clone()).help())
            }
            Self::RepeatedField(field) => {
                say!("the field `{field}` is listed twice").help("remove one")
            }
            Self::NoFields(owner) => {
                say!("this list has no fields").help(Usage::Fields(owner.clone()).help())
            }
            Self::ClosureWithoutType => say!("this closure does not say what it provides").help(
                "write `|…| -> Type { … }`; to run it for its effect, write `invoke |…| { … }`",
            ),

            Self::SetListsItself(set) => say!("the set `{set}` lists itself")
                .help("remove this entry; a provider cannot share its set's name"),
            Self::ReservedSetName(name) => {
                say!("a set cannot be called `{name}`").help(Usage::Set.help())
            }

            Self::EmptyInject => {
                say!("this `inject!` is empty").help(Usage::Injector.help() + " in it")
            }
            Self::SecondList(injector) => {
                say!("`{injector}` has a second list of entries").help("join the lists into one")
            }
            Self::ConcurrentWithOptions => {
                say!("`#[concurrent]` takes no options").help("write `#[concurrent]` alone")
            }
            Self::ConcurrentWithoutAsync(injector) => {
                say!("`#[concurrent]` needs an async injector")
                    .help(format!("write `async fn {injector}`"))
            }
            Self::GraphWithoutName => {
                say!("`#[graph]` needs a name for its constant").help("write `#[graph(NAME)]`")
            }
            Self::CallableArgumentListed(name) => {
                say!("`{name}` is an argument, not a provider or a set")
                    .help(format!("to call it, list `value Type = {name}(…)`"))
            }
            Self::ReceiverInInjector => say!("the macro cannot see what type `self` has")
                .help("take it as an ordinary argument, with the type's name: `this: &Type`"),
            Self::SelfInInjector => {
                say!("the macro cannot see what `Self` is").help("write the type's name")
            }
            Self::PatternArgument => {
                say!("an injector's argument is provided whole, so it cannot be a pattern")
                    .help("give it a name, and list `fields Type { … }` for its parts")
            }
        }
    }
}
