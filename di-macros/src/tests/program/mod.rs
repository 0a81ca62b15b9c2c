//! Random programs that are right by construction, and a model of what each must do.
//!
//! Nothing here uses the crate under test. The generator records what serves each need as it writes
//! that need, so the model does no matching of its own.

mod borrows;
mod builder;
mod collections;
mod deferred;
mod effects;
mod expected;
mod features;
mod listing;
mod pins;
mod reach;
mod respell;
mod source;
mod traits;
mod whole;

pub use expected::Expected;
pub use features::Vocabulary;
use reach::Reach;
pub use respell::{Place, Respelling};
use std::collections::BTreeMap;

pub type ProviderId = usize;
pub type OfferId = usize;

#[derive(Clone, Default)]
pub struct Program {
    /// Each comes after all that it needs.
    pub providers: Vec<Provider>,
    pub offers: Vec<Offer>,
    /// In listing order, with the sets flattened.
    pub entries: Vec<Entry>,
    /// Each comes before those that are nested in it.
    pub sets: Vec<Set>,
    pub result: Vec<Need>,
    /// Traits, and structs that are taken apart.
    pub items: Vec<String>,
    pub is_async: bool,
    pub is_concurrent: bool,
    /// It may have lazies and factories, so its values are `Send + Sync + 'static`.
    pub defers: bool,
    pub shares_by_rc: bool,
    /// Some borrowers ask for the pointer: `&Arc<T>` or `&Box<T>`.
    pub borrows_pointers: bool,
    /// All but the injector stands in another crate.
    pub has_library: bool,
    /// The types that are written with an alias or a renamed import in them.
    pub rewritten: BTreeMap<Slot, String>,
}

#[derive(Clone, Default)]
pub struct Provider {
    pub name: String,
    pub style: Style,
    pub needs: Vec<Need>,
    pub options: Vec<String>,
    /// Its return type and the expression that builds it from `term`; none for an effect.
    pub output: Option<(String, String)>,
    /// The plain types in its output.
    pub types: Vec<String>,
    pub held: Form,
    pub is_async: bool,
    pub is_fallible: bool,
    pub has_cleanup: bool,
    pub is_transient: bool,
    /// It is `scoped` or a factory's argument, or needs one that is.
    pub is_per_call: bool,
    pub keeps_borrow: bool,
    /// For a method, the type that it belongs to.
    pub owner: String,
    /// Its first need is `self`.
    pub has_receiver: bool,
    /// A pin or a second entry names it too, so it stays out of modules.
    pub is_named_twice: bool,
    /// Its pins name an argument, which no set can see.
    pub pins_an_argument: bool,
    /// It stands for a struct provider: it puts its needs in that struct's fields, and logs no call.
    pub fills_a_struct: bool,
    /// Its one owning taker comes after its borrower is used up, so it needs no clone.
    pub is_lent_then_moved: bool,
    /// It is the unmarked `new` of a marked `impl` block.
    pub is_constructor: bool,
    /// For a struct, what its `PhantomData` field is of.
    pub phantom: Option<String>,
    pub asyncness: Asyncness,
}

/// Where a signature has a type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Need(ProviderId, usize),
    Output(ProviderId),
    /// The injector's return type.
    Result,
}

/// How an async provider is written.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Asyncness {
    #[default]
    Keyword,
    ImplFuture,
    BoxedFuture,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Style {
    #[default]
    Function,
    Method,
    Closure,
    Struct,
    Value,
    Argument,
    FactoryArgument,
    /// One instance of the generic provider `wrap`.
    Instance,
    /// One of the calls of a function that is called once for each set of pins.
    PinnedCall,
    /// A block in a pin.
    Block,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Form {
    #[default]
    Owned,
    Borrowed,
    Shared,
    Boxed,
    Mutable,
    Impl,
    BorrowedImpl,
    BorrowedShared,
    BorrowedBoxed,
    MutableBoxed,
    /// `impl Into<T>`.
    Into,
    /// `impl AsRef<T>`.
    AsRef,
}

/// Something that can be asked for.
#[derive(Clone)]
pub struct Offer {
    pub ty: String,
    pub forms: Vec<Form>,
    pub supply: Supply,
    /// Only one taker may have it, as with a `Box<dyn Trait>`.
    pub is_single: bool,
}

#[derive(Clone)]
pub enum Supply {
    /// With what a tuple's position, a field or a mutation appends to the provider's term.
    Output(ProviderId, String),
    /// Another offer, through a binding, an alias or a pin.
    Through(OfferId),
    /// A trait behind a pointer that has an alias. The form is `Shared` or `Boxed`.
    Pointer(OfferId, Form),
    Match {
        on: OfferId,
        arms: [OfferId; 2],
    },
    Collection(Vec<OfferId>),
    Absent,
    /// What a provided `Option` holds. The provider runs even if that is nothing.
    Content {
        of: OfferId,
        is_some: bool,
    },
    /// A literal in a pin, with its term.
    Literal(String),
    Lazy {
        of: OfferId,
        is_forced: bool,
    },
    Factory {
        of: OfferId,
        has_argument: bool,
    },
}

#[derive(Clone, Copy)]
pub struct Need {
    pub offer: OfferId,
    pub form: Form,
    pub is_optional: bool,
}

#[derive(Clone)]
pub struct Entry {
    pub subject: Subject,
    /// `invoke `, `collect `, `decorate ` or `override `.
    pub prefix: &'static str,
    pub pins: String,
    pub is_effect: bool,
    /// Entries of one chain keep their order, which the program's meaning depends on.
    pub chain: Option<usize>,
}

#[derive(Clone)]
pub enum Subject {
    Provider(ProviderId),
    /// A `bind`, `alias` or `fields` entry, and the offers that go through it.
    Text(String, Vec<OfferId>),
}

#[derive(Clone)]
pub struct Set {
    pub entries: std::ops::Range<usize>,
    pub is_module: bool,
    pub is_listed_twice: bool,
}

impl Form {
    pub fn is_owning(self) -> bool {
        matches!(self, Self::Owned | Self::Boxed | Self::Impl | Self::Into)
    }

    pub fn is_mutable(self) -> bool {
        matches!(self, Self::Mutable | Self::MutableBoxed)
    }

    pub fn is_reference(self) -> bool {
        !self.is_owning() && self != Self::Shared
    }

    pub fn is_impl(self) -> bool {
        matches!(
            self,
            Self::Impl | Self::BorrowedImpl | Self::Into | Self::AsRef
        )
    }

    /// The form that a reference to this one has.
    pub fn borrowed(self) -> Self {
        match self {
            Self::Shared => Self::BorrowedShared,
            Self::Boxed => Self::BorrowedBoxed,
            _ => Self::Borrowed,
        }
    }
}

impl Provider {
    /// How an entry or a pin names it alone.
    pub fn path(&self) -> String {
        match self.style {
            Style::Method => format!("{}::{}", self.owner, self.written_name()),
            _ => self.name.clone(),
        }
    }

    fn written_name(&self) -> &str {
        if self.is_constructor {
            "new"
        } else {
            &self.name
        }
    }

    fn is_record(&self) -> bool {
        self.style == Style::Struct || self.fills_a_struct
    }

    pub fn has_fields(&self) -> bool {
        self.types.iter().any(|ty| ty.starts_with("Whole"))
    }

    pub fn takes_impl(&self) -> bool {
        self.needs.iter().any(|need| need.form.is_impl())
    }

    /// It is written once, for this call alone, so its parameters can be changed.
    fn has_own_signature(&self) -> bool {
        matches!(
            self.style,
            Style::Function | Style::Method | Style::Closure | Style::Struct
        )
    }

    /// It is evaluated before the providers.
    pub fn is_expression(&self) -> bool {
        matches!(self.style, Style::Value | Style::Block)
    }

    /// Puts its output in an `Option`.
    fn make_optional(&mut self, is_some: bool) {
        if let Some((ty, value)) = &mut self.output {
            *ty = format!("Option<{ty}>");
            *value = if is_some {
                format!("Some({value})")
            } else {
                "None".into()
            };
        }
    }

    /// Without what only a function can have.
    fn bare(self, style: Style) -> Self {
        Self {
            style,
            needs: Vec::new(),
            is_async: false,
            is_fallible: false,
            has_cleanup: false,
            ..self
        }
    }

    /// As a method of the type that it builds.
    fn into_method(self) -> Self {
        Self {
            style: Style::Method,
            owner: self.types[0].clone(),
            ..self
        }
    }
}

impl Entry {
    pub fn of(subject: Subject) -> Self {
        Self {
            subject,
            prefix: "",
            pins: String::new(),
            is_effect: false,
            chain: None,
        }
    }
}

impl Need {
    pub fn new(offer: OfferId, form: Form) -> Self {
        Self {
            offer,
            form,
            is_optional: false,
        }
    }
}

impl Supply {
    fn parts(&self) -> Vec<OfferId> {
        match self {
            Self::Output(..) | Self::Absent | Self::Literal(_) => Vec::new(),
            Self::Through(of)
            | Self::Pointer(of, _)
            | Self::Content { of, .. }
            | Self::Lazy { of, .. }
            | Self::Factory { of, .. } => vec![*of],
            Self::Match { on, arms } => vec![*on, arms[0], arms[1]],
            Self::Collection(members) => members.clone(),
        }
    }

    pub fn is_deferred(&self) -> bool {
        matches!(self, Self::Lazy { .. } | Self::Factory { .. })
    }
}
