//! One mark on an `impl` block, and `alias` as its option.

use di_core::{inject, provider, provider_set};
use std::{rc::Rc, sync::Arc};

trait Ledger {
    fn size(&self) -> u8;
}

type SharedLedger = Arc<dyn Ledger + Send + Sync>;
type LocalLedger = Rc<dyn Ledger>;
type BoxedLedger = Box<dyn Ledger>;

struct Capacity(u8);

#[provider]
impl Default for Capacity {
    fn default() -> Self {
        Self(7)
    }
}

struct Book(u8);

#[provider(alias SharedLedger = Arc<Self>, alias LocalLedger = Rc<Self>, alias BoxedLedger = Box<Self>)]
impl Book {
    fn open(capacity: &Capacity) -> Result<Self, String> {
        Ok(Self(capacity.0).grown())
    }

    fn grown(self) -> Self {
        Self(self.0 + 1)
    }
}

impl Ledger for Book {
    fn size(&self) -> u8 {
        self.0
    }
}

struct Ticket(u8);

#[provider(transient)]
impl Ticket {
    fn new(ledger: &SharedLedger) -> Self {
        Self::numbered(ledger.size())
    }

    fn numbered(number: u8) -> Self {
        Self(number)
    }
}

provider_set! { books { Capacity, Book } }

#[test]
fn a_block_provides_new_or_its_only_constructor() {
    inject! { fn init() -> Result<(Ticket, Ticket), String> { books, Ticket } }
    assert!(matches!(init(), Ok((Ticket(8), Ticket(8)))));
}

#[test]
fn an_aliased_pointer_is_coerced_for_each_taker_in_each_form() {
    inject! {
        fn shared() -> Result<(SharedLedger, Option<SharedLedger>, Ticket), String> { books, Ticket }
        fn local() -> Result<(LocalLedger, LocalLedger), String> { books }
        fn boxed() -> Result<BoxedLedger, String> { books }
    }
    let (first, second, _) = shared().unwrap();
    assert!(Arc::ptr_eq(&first, &second.unwrap()));
    let (first, second) = local().unwrap();
    assert!(Rc::ptr_eq(&first, &second));
    assert_eq!(boxed().unwrap().size(), 8);
}

#[test]
fn an_override_brings_its_alias() {
    struct Blank;
    impl Ledger for Blank {
        fn size(&self) -> u8 {
            0
        }
    }
    #[provider(alias SharedLedger = Arc<Self>)]
    fn blank() -> Blank {
        Blank
    }
    inject! { fn init() -> Ticket { books, Ticket, override blank } }
    assert_eq!(init().0, 0);
}
