//! Type aliases as names of their own, and `alias` to join names.

use std::sync::Arc;

use di_core::{inject, provider, provider_set};

use crate::events::{events_of, noted};

struct Pool(&'static str);
type Replica = Pool;

#[provider]
fn primary() -> Pool {
    noted("primary", Pool("primary"))
}

#[provider]
struct Service {
    write: Arc<Pool>,
    read: Arc<Replica>,
}

#[test]
fn a_type_alias_tells_two_values_apart() {
    #[provider]
    fn replica(_: &Pool) -> Replica {
        Pool("replica")
    }
    inject! { fn init() -> Service { primary, replica, Service } }
    let service = init();
    assert_eq!((service.write.0, service.read.0), ("primary", "replica"));
}

provider_set! { single { primary, alias Replica = Pool } }

#[test]
fn joined_names_share_one_value() {
    inject! { fn init() -> Service { single, Service } }
    let (service, events) = events_of(init);
    assert!(Arc::ptr_eq(&service.write, &service.read));
    assert_eq!(events, ["primary"]);
}

#[test]
fn aliases_chain() {
    type Archive = Pool;
    inject! { fn init() -> Box<Archive> { alias Archive = Replica, single } }
    assert_eq!(init().0, "primary");
}

#[test]
fn an_alias_joins_a_renamed_import_or_a_generic_type() {
    use Pool as Database;
    type Names = Vec<String>;
    inject! {
        fn init(names: Vec<String>) -> (Database, Names) { primary, alias Database = Pool, alias Names = Vec<String> }
    }
    let (database, names) = init(vec!["a".into()]);
    assert_eq!((database.0, names.len()), ("primary", 1));
}

#[test]
fn an_alias_may_name_a_pointer_to_a_trait() {
    use std::fmt::Display;
    type Shown = Arc<dyn Display>;
    #[provider]
    fn show(shown: Shown) -> String {
        shown.to_string()
    }
    inject! {
        fn by_its_name() -> String { show, value Shown = Arc::new(1) }
        fn joined(number: u8) -> String { show, alias Shown = Arc<dyn Display>, bind Display = u8 }
    }
    assert_eq!([by_its_name(), joined(2)], ["1", "2"]);
}

#[test]
fn an_override_of_the_target_reaches_both_names_and_of_the_alias_only_one() {
    inject! {
        fn target() -> Service { single, Service, override value Pool = Pool("fake") }
        fn name() -> Service { single, Service, override value Replica = Pool("fake") }
    }
    assert_eq!((target().write.0, target().read.0), ("fake", "fake"));
    assert_eq!((name().write.0, name().read.0), ("primary", "fake"));
}

#[test]
fn an_alias_gets_the_decorated_value() {
    #[provider(decorate)]
    fn traced(_: Pool) -> Pool {
        Pool("traced")
    }
    inject! { fn init() -> Replica { single, traced } }
    assert_eq!(init().0, "traced");
}
