//! A listed `#[provider] type` is read as its right-hand side.

use di_core::{inject, provider, provider_set};
use std::sync::{Arc, Mutex};

#[provider(types)]
mod words {
    use std::sync::{Arc, Mutex};

    pub type Locked<T> = Arc<Mutex<T>>;
    pub type Tally = Locked<u32>;
    pub type Outcome<T = ()> = Result<T, String>;
    pub type Label<'a> = &'a str;
}

use words::{Label, Outcome, Tally};

#[provider]
fn tally(label: Label<'_>) -> Outcome<Mutex<u32>> {
    Ok(Mutex::new(label.len() as u32))
}

#[provider]
fn double(tally: &Tally) -> Outcome {
    *tally.lock().unwrap() *= 2;
    Ok(())
}

provider_set! { counting { words, tally, double } }

#[test]
fn an_alias_may_hide_a_pointer_a_failure_a_borrow_or_an_effect() {
    inject! { fn init(label: &str) -> Outcome<(Tally, Option<Arc<Mutex<u32>>>)> { counting } }
    let (tally, same) = init("abc").unwrap();
    assert!(Arc::ptr_eq(&tally, &same.unwrap()));
    assert_eq!(*tally.lock().unwrap(), 6);
}

#[provider(types)]
mod left {
    type Unit = u8;
    pub struct Left(pub u8);

    #[provider]
    pub fn build(unit: Unit) -> Left {
        Left(unit)
    }
}

#[provider(types)]
mod right {
    type Unit = u16;
    pub struct Right(pub u16);

    #[provider]
    pub fn build(unit: Unit) -> Right {
        Right(unit)
    }
}

#[test]
fn the_nearest_of_two_namesakes_is_meant() {
    inject! { fn init(small: u8, large: u16) -> (left::Left, right::Right) { left, right } }
    assert!(matches!(init(1, 2), (left::Left(1), right::Right(2))));
}

#[test]
fn a_decorator_may_take_what_it_wraps_under_an_alias() {
    trait Store {
        fn size(&self) -> u32;
    }
    #[provider]
    type DynStore = Arc<dyn Store>;
    #[provider]
    type Backend = Box<dyn Store>;

    #[provider(bind = Store)]
    struct Memory;
    #[provider(decorate = Store)]
    struct Doubled(DynStore);
    #[provider(decorate = Store)]
    struct Padded {
        inner: Backend,
    }
    impl Store for Memory {
        fn size(&self) -> u32 {
            1
        }
    }
    impl Store for Doubled {
        fn size(&self) -> u32 {
            self.0.size() * 2
        }
    }
    impl Store for Padded {
        fn size(&self) -> u32 {
            self.inner.size() + 5
        }
    }
    inject! { fn init() -> DynStore { DynStore, Backend, Memory, Doubled, Padded } }
    assert_eq!(init().size(), 7);
}
