//! What a contribution holds under `flatten` serves every form of element that a plain one does.

use di_core::{Lazy, inject, provider};
use std::collections::BTreeMap;
use std::sync::Arc;

trait Hook: Send + Sync {
    fn number(&self) -> u8;
}

/// Not `Clone`, so no taker can get a copy.
struct Audit(u8);

impl Hook for Audit {
    fn number(&self) -> u8 {
        self.0
    }
}

#[provider(collect, flatten, bind = Hook, key = "audit")]
fn audit() -> Option<Audit> {
    Some(Audit(1))
}

#[provider(collect, flatten)]
fn boxed() -> Option<Box<dyn Hook>> {
    Some(Box::new(Audit(2)))
}

#[provider(collect, flatten)]
fn several() -> Vec<Box<dyn Hook>> {
    vec![Box::new(Audit(3)), Box::new(Audit(4))]
}

fn numbers(hooks: &[Arc<dyn Hook>]) -> Vec<u8> {
    hooks.iter().map(|hook| hook.number()).collect()
}

#[test]
fn boxes_move_into_shared_pointers() {
    #[provider]
    type Hooks = Vec<Arc<dyn Hook>>;
    inject! { fn init() -> (Hooks, Hooks) { Hooks, audit, boxed, several } }
    let (hooks, same) = init();
    assert_eq!(numbers(&hooks), [1, 2, 3, 4]);
    assert!(Arc::ptr_eq(&hooks[3], &same[3]));
}

#[test]
fn a_member_is_shared_with_the_takers_of_its_own_type() {
    inject! { fn init() -> (Vec<Arc<dyn Hook>>, Option<Arc<Audit>>) { audit } }
    let (hooks, own) = init();
    assert!(std::ptr::addr_eq(&*hooks[0], &*own.unwrap()));
}

#[test]
fn the_element_may_be_an_alias_entry() {
    type DynHook = Arc<dyn Hook>;
    inject! { fn init() -> Vec<DynHook> { audit, boxed, alias DynHook = Arc<dyn Hook> } }
    assert_eq!(numbers(&init()), [1, 2]);
}

#[test]
fn a_lazy_element_is_already_built() {
    inject! {
        fn plain() -> BTreeMap<&'static str, Lazy<Box<dyn Hook>>> { audit }
        fn shared() -> Vec<Lazy<Arc<dyn Hook>>> { audit, several }
        fn fallible() -> Vec<Lazy<Result<Arc<dyn Hook>, String>>> { boxed }
    }
    assert_eq!(plain()["audit"].get().number(), 1);
    assert_eq!(shared()[2].get().number(), 4);
    assert_eq!(fallible()[0].get().as_ref().unwrap().number(), 2);
}
