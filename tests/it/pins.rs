//! Pins: `path(parameter = source)` tells two values of one type apart.

use std::sync::Arc;

use di_core::{inject, provider, provider_set};

use crate::events::{events_of, noted};

#[derive(Clone, Debug, PartialEq)]
pub struct Pool(String);

#[provider]
fn primary() -> Pool {
    noted("primary", Pool("primary".into()))
}

#[provider]
fn replica() -> Pool {
    noted("replica", Pool("replica".into()))
}

#[provider]
fn connect(url: &str) -> Pool {
    Pool(url.into())
}

#[provider]
struct Writer {
    pool: Arc<Pool>,
}

#[provider]
struct Reader {
    pool: Arc<Pool>,
}

fn names((writer, reader): (Writer, Reader)) -> [String; 2] {
    [writer.pool.0.clone(), reader.pool.0.clone()]
}

#[test]
fn a_provider_named_only_in_a_pin_serves_only_that_pin() {
    inject! { fn init() -> (Writer, Reader) { primary, Writer, Reader(pool = replica) } }
    assert_eq!(names(init()), ["primary", "replica"]);
}

#[test]
fn pins_choose_between_listed_providers() {
    inject! { fn init() -> (Writer, Reader) { primary, replica, Writer(pool = primary), Reader(pool = replica) } }
    assert_eq!(names(init()), ["primary", "replica"]);
}

#[test]
fn a_source_of_two_pins_is_built_once() {
    inject! { fn init() -> (Writer, Reader) { Writer(pool = replica), Reader(pool = self::replica) } }
    let ((writer, reader), events) = events_of(init);
    assert!(Arc::ptr_eq(&writer.pool, &reader.pool));
    assert_eq!(events, ["replica"]);
}

#[test]
fn a_pin_may_name_an_argument_and_outweighs_its_name() {
    inject! { fn init(pool: Pool, other: Pool) -> (Writer, Reader) { Writer, Reader(pool = other) } }
    assert_eq!(names(init(connect("a"), connect("b"))), ["a", "b"]);
}

#[test]
fn parameters_that_are_not_pinned_are_matched_as_usual() {
    #[provider]
    fn route(write: &Pool, read: &Pool, separator: char) -> String {
        format!("{}{separator}{}", write.0, read.0)
    }
    inject! {
        fn one(separator: char) -> String { primary, route(read = replica) }
        fn both(separator: char) -> String { route(read = primary, write = replica,) }
    }
    assert_eq!(
        [one('/'), both('/')],
        ["primary/replica", "replica/primary"]
    );
}

#[provider(fields)]
struct Config {
    write_url: String,
    read_url: String,
}

fn config() -> Config {
    Config {
        write_url: "write".into(),
        read_url: "read".into(),
    }
}

#[test]
fn a_pin_may_name_a_field() {
    inject! {
        fn listed(config: Config) -> Pool { fields Config, connect(url = Config.read_url) }
        fn unlisted(config: &Config) -> Pool { connect(url = Config.write_url) }
    }
    assert_eq!(
        [listed(config()).0, unlisted(&config()).0],
        ["read", "write"]
    );
}

#[test]
fn a_source_has_needs_and_pins_of_its_own() {
    #[provider]
    fn mirror(url: &str) -> Pool {
        connect(&url.to_uppercase())
    }
    inject! {
        fn init(config: Config) -> (Writer, Reader) {
            connect(url = Config.write_url), mirror(url = Config.read_url),
            Writer(pool = connect), Reader(pool = mirror),
        }
    }
    assert_eq!(names(init(config())), ["write", "READ"]);
}

#[test]
fn a_source_may_need_the_type_that_it_provides() {
    #[provider]
    fn read_only(pool: &Pool) -> Pool {
        Pool(format!("{} (read only)", pool.0))
    }
    inject! { fn init() -> (Writer, Reader) { primary, Writer, Reader(pool = read_only) } }
    assert_eq!(names(init()), ["primary", "primary (read only)"]);
}

provider_set! { plain { primary, Writer, Reader } }
provider_set! { split { plain, Reader(pool = replica) } }

#[test]
fn a_pin_holds_when_a_set_lists_the_provider_plainly() {
    inject! {
        fn after() -> (Writer, Reader) { plain, Reader(pool = replica) }
        fn before() -> (Writer, Reader) { Reader(pool = replica), plain }
        fn in_a_set() -> (Writer, Reader) { Reader, split }
    }
    for init in [after, before, in_a_set] {
        assert_eq!(names(init()), ["primary", "replica"]);
    }
}

#[test]
fn a_pin_wins_over_an_override() {
    inject! { fn init(fake: Pool) -> (Writer, Reader) { split, override fake } }
    assert_eq!(names(init(connect("fake"))), ["fake", "replica"]);
}

mod reports {
    use super::*;

    pub struct Report(pub String);

    #[provider]
    fn warehouse() -> Pool {
        connect("warehouse")
    }

    #[provider]
    impl Report {
        #[provider]
        fn new(pool: Pool) -> Self {
            Self(pool.0)
        }
    }

    provider_set! { pub providers { Report::new(pool = warehouse) } }
}

#[test]
fn a_set_may_pin_a_method_to_a_private_provider() {
    inject! { fn init() -> (reports::Report, Pool) { reports::providers, primary } }
    let (report, pool) = init();
    assert_eq!([report.0, pool.0], ["warehouse", "primary"]);
}

#[test]
fn a_pin_serves_a_trait_or_an_option() {
    use std::fmt::Debug;
    #[provider(bind = Debug)]
    fn spare() -> Pool {
        connect("spare")
    }
    #[provider]
    fn describe(shown: &dyn Debug, fallback: Option<&Pool>) -> String {
        format!("{shown:?} {fallback:?}")
    }
    inject! { fn init() -> String { describe(shown = spare, fallback = replica) } }
    assert_eq!(init(), r#"Pool("spare") Some(Pool("replica"))"#);
}

#[test]
fn a_pin_joins_two_names_of_one_type() {
    type Standby = Pool;
    inject! { fn init(standby: Standby) -> Reader { Reader(pool = standby) } }
    assert_eq!(init(connect("standby")).pool.0, "standby");
}

#[test]
fn a_tuple_structs_fields_are_pinned_by_position() {
    #[provider]
    struct Pair(Pool, Pool);
    inject! { fn init() -> Pair { Pair(0 = replica, 1 = primary) } }
    let Pair(first, second) = init();
    assert_eq!([first.0, second.0], ["replica", "primary"]);
}
