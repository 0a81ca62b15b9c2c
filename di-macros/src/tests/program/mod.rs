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
mod respell;
mod source;
mod traits;
mod whole;

pub use expected::Expected;
pub use features::Vocabulary;
pub use respell::{Place, Respelling};
use std::collections::{BTreeMap, BTreeSet};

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

/// What some offers need, at any depth and through every arm.
#[derive(Default)]
pub struct Reach {
    pub offers: BTreeSet<OfferId>,
    pub providers: BTreeSet<ProviderId>,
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

    fn has_a_path_as_key(&self) -> bool {
        let mut keys = self
            .options
            .iter()
            .filter_map(|option| option.strip_prefix("key = "));
        keys.any(|key| !key.starts_with('"'))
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

    /// Known fault: a provided `Option` does not serve an `Option<&Arc<dyn Trait>>`.
    fn lends_its_pointer(&self) -> bool {
        !matches!(self, Self::Content { .. })
    }

    pub fn is_deferred(&self) -> bool {
        matches!(self, Self::Lazy { .. } | Self::Factory { .. })
    }
}

impl Program {
    pub fn effects(&self) -> impl Iterator<Item = ProviderId> {
        self.entries.iter().filter_map(|entry| match entry.subject {
            Subject::Provider(id) if entry.is_effect => Some(id),
            _ => None,
        })
    }

    /// Follows needs from `pending`, but not out of the offers that `stops` names.
    pub fn reach(&self, mut pending: Vec<OfferId>, stops: &dyn Fn(&Supply) -> bool) -> Reach {
        let mut reach = Reach::default();
        while let Some(offer) = pending.pop() {
            let supply = &self.offers[offer].supply;
            if reach.offers.insert(offer) && !stops(supply) {
                pending.extend(supply.parts());
                if let Supply::Output(id, _) = *supply {
                    reach.providers.insert(id);
                    pending.extend(self.providers[id].needs.iter().map(|need| need.offer));
                }
            }
        }
        reach
    }

    pub fn below(&self, offer: OfferId) -> impl Iterator<Item = &Provider> {
        let providers = self.reach(vec![offer], &|_| false).providers;
        providers.into_iter().map(|id| &self.providers[id])
    }

    /// What the effects and the result need.
    pub fn needed_up_to(&self, stops: &dyn Fn(&Supply) -> bool) -> Reach {
        let roots = self.effects().flat_map(|id| &self.providers[id].needs);
        let roots = roots.chain(&self.result).map(|need| need.offer);
        let mut reach = self.reach(roots.collect(), stops);
        reach.providers.extend(self.effects());
        reach
    }

    pub fn needed(&self) -> Reach {
        self.needed_up_to(&|_| false)
    }

    pub fn uses(&self, is_feature: &dyn Fn(&Supply) -> bool) -> bool {
        let offers = self.needed().offers;
        offers
            .iter()
            .any(|&offer| is_feature(&self.offers[offer].supply))
    }

    pub fn has_factory(&self) -> bool {
        self.uses(&|supply| matches!(supply, Supply::Factory { .. }))
    }

    /// The providers whose values a need for `offer` touches, and the form in which it does.
    pub fn sources(&self, offer: OfferId, form: Form) -> Vec<(ProviderId, Form)> {
        let each = |offers: &[OfferId], form| -> Vec<_> {
            offers
                .iter()
                .flat_map(|&offer| self.sources(offer, form))
                .collect()
        };
        match &self.offers[offer].supply {
            Supply::Output(id, _) => vec![(*id, form)],
            Supply::Through(of) | Supply::Content { of, .. } => self.sources(*of, form),
            Supply::Pointer(of, pointer) if form.is_reference() => {
                self.sources(*of, pointer.borrowed())
            }
            Supply::Pointer(of, pointer) => self.sources(*of, *pointer),
            Supply::Match { on, arms } => [each(&[*on], Form::Borrowed), each(arms, form)].concat(),
            supply => each(&supply.parts(), Form::Owned),
        }
    }

    /// Who takes from `giver`, and in what form. The result is the taker `None`.
    pub fn takers(&self, giver: ProviderId, needed: &Reach) -> Vec<(Option<&Provider>, Form)> {
        let providers = needed.providers.iter().map(|&id| &self.providers[id]);
        let lists = providers.map(|taker| (Some(taker), &taker.needs));
        let mut takers = Vec::new();
        for (taker, needs) in lists.chain([(None, &self.result)]) {
            let sources = needs
                .iter()
                .flat_map(|need| self.sources(need.offer, need.form));
            takers.extend(
                sources
                    .filter(|(id, _)| *id == giver)
                    .map(|(_, form)| (taker, form)),
            );
        }
        takers
    }

    /// As [`Self::takers`], but a `&Box<T>` counts as a `Box<T>` where it may need a box of its own:
    /// where the value also lives in an `Arc`, in a capture or in a struct.
    pub fn claims(&self, giver: ProviderId, needed: &Reach) -> Vec<(Option<&Provider>, Form)> {
        let mut takers = self.takers(giver, needed);
        let is_shared = takers
            .iter()
            .any(|(_, form)| matches!(form, Form::Shared | Form::BorrowedShared));
        if is_shared || self.defers || self.providers[giver].has_fields() {
            for (_, form) in takers
                .iter_mut()
                .filter(|(_, form)| *form == Form::BorrowedBoxed)
            {
                *form = Form::Boxed;
            }
        }
        takers
    }
}
