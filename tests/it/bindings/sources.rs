//! Where a bound value may come from.

use std::io::{PipeReader, PipeWriter, Write, read_to_string};
use std::sync::Arc;

use di_core::{inject, provider, provider_set};

use crate::events::{events_of, noted};

mod contract {
    pub trait Speak {
        fn speak(&self) -> String;
    }
}
use contract::Speak;

pub struct Parrot(&'static str);

impl Speak for Parrot {
    fn speak(&self) -> String {
        self.0.repeat(2)
    }
}

#[provider]
fn parrot() -> Parrot {
    noted("parrot", Parrot("hi"))
}

#[provider]
fn transcript(speaker: &dyn Speak) -> String {
    speaker.speak()
}

provider_set! { parrots { parrot, bind Speak = Parrot } }

// Wire: InterfaceBinding
#[test]
fn a_bound_provider_serves_the_trait() {
    inject! { fn init() -> Box<dyn Speak> { parrots } }
    assert_eq!(init().speak(), "hihi");
}

provider_set! { by_path { parrot, bind contract::Speak = Parrot } }

// Wire: ImportedInterfaceBinding
#[test]
fn the_trait_may_be_named_by_path() {
    inject! { fn init() -> Box<dyn contract::Speak> { by_path } }
    assert_eq!(init().speak(), "hihi");
}

// Wire: BindInjectorArg
#[test]
fn an_owned_argument_may_be_bound() {
    inject! { fn init(parrot: Parrot) -> String { bind Speak = Parrot, transcript } }
    assert_eq!(init(Parrot("yo")), "yoyo");
}

// Wire: BindInjectorArgPointer
#[test]
fn an_argument_behind_a_pointer_is_bound_as_the_same_instance() {
    #[provider]
    struct Lent<'a>(&'a dyn Speak);
    #[provider]
    struct Shared(Arc<dyn Speak>);
    inject! {
        fn lent(parrot: &Parrot) -> Lent<'_> { bind Speak = Parrot, Lent }
        fn shared(parrot: Arc<Parrot>) -> Shared { bind Speak = Parrot, Shared }
    }
    let parrot = Arc::new(Parrot("yo"));
    assert!(std::ptr::addr_eq(lent(&parrot).0, &*parrot));
    assert!(std::ptr::addr_eq(&*shared(parrot.clone()).0, &*parrot));
}

// Wire: ReturnArgumentAsInterface
#[test]
fn a_bound_argument_may_be_the_result() {
    inject! { fn init(parrot: Parrot) -> Box<dyn Speak> { bind Speak = Parrot } }
    assert_eq!(init(Parrot("yo")).speak(), "yoyo");
}

// Wire: BindInterfaceWithValue
#[test]
fn a_value_may_be_bound() {
    inject! {
        fn init(ends: &(PipeReader, PipeWriter)) -> Box<dyn Write> {
            value PipeWriter = ends.1.try_clone().unwrap(),
            bind std::io::Write = PipeWriter,
        }
    }
    let ends = std::io::pipe().unwrap();
    init(&ends).write_all(b"through").unwrap();
    drop(ends.1);
    assert_eq!(read_to_string(ends.0).unwrap(), "through");
}

// Wire: InterfaceBindingReuse
#[test]
fn the_trait_and_the_type_share_one_instance() {
    #[provider]
    fn same(speaker: Arc<dyn Speak>, parrot: Arc<Parrot>) -> bool {
        std::ptr::addr_eq(&*speaker, &*parrot)
    }
    inject! { fn init() -> bool { parrots, same } }
    let (same, events) = events_of(init);
    assert!(same);
    assert_eq!(events, ["parrot"]);
}

provider_set! { only_binding { bind Speak = Parrot } }
provider_set! { only_provider { parrot } }
provider_set! { both { only_binding, only_provider } }

// Wire: ProviderSetBindingMissingConcreteType
#[test]
fn a_binding_and_its_provider_may_be_in_sibling_sets() {
    inject! {
        fn concrete() -> Parrot { both }
        fn object() -> Box<dyn Speak> { both }
    }
    assert_eq!((concrete().0, object().speak().as_str()), ("hi", "hihi"));
}

#[test]
fn a_binding_reached_twice_counts_once() {
    inject! { fn init() -> String { both, only_binding, transcript } }
    assert_eq!(init(), "hihi");
}

#[test]
fn a_field_or_a_part_of_a_tuple_may_be_bound() {
    struct Cage {
        parrot: Parrot,
    }
    #[provider]
    fn pair() -> (u8, Parrot) {
        (1, Parrot("part"))
    }
    inject! {
        fn field(cage: &Cage) -> String { fields Cage { parrot: Parrot }, bind Speak = Parrot, transcript }
        fn part() -> String { pair, bind Speak = Parrot, transcript }
    }
    assert_eq!(
        [
            field(&Cage {
                parrot: Parrot("a")
            }),
            part()
        ],
        ["aa", "partpart"]
    );
}

#[test]
fn an_argument_may_be_the_trait_itself() {
    inject! {
        fn borrowed(speaker: &dyn Speak) -> String { transcript }
        fn boxed(speaker: Box<dyn Speak>) -> String { transcript }
        fn opaque(speaker: impl Speak) -> String { transcript }
    }
    let heard = [
        borrowed(&Parrot("a")),
        boxed(Box::new(Parrot("b"))),
        opaque(Parrot("c")),
    ];
    assert_eq!(heard, ["aa", "bb", "cc"]);
}

#[test]
fn a_type_that_is_not_bound_is_no_candidate() {
    #[provider]
    struct Mime;
    impl Speak for Mime {
        fn speak(&self) -> String {
            String::new()
        }
    }
    inject! { fn init() -> (Mime, String) { Mime, parrots, transcript } }
    assert_eq!(init().1, "hihi");
}
