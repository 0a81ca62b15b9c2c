//! Factories together with the other kinds of entry and need.

use std::cell::Cell;
use std::num::ParseIntError;
use std::rc::Rc;
use std::sync::Arc;

use di_core::{Factory, inject, provider};

use super::{Pool, Session, UserId, pool, require_state, session};
use crate::journal::Journal;

trait Greeter: Send + Sync {
    fn greet(&self) -> String;
}

struct Plain;
struct Personal(UserId);
struct Loud(Arc<dyn Greeter>);

impl Greeter for Plain {
    fn greet(&self) -> String {
        "hello".into()
    }
}

impl Greeter for Personal {
    fn greet(&self) -> String {
        format!("hello {}", self.0.0)
    }
}

impl Greeter for Loud {
    fn greet(&self) -> String {
        self.0.greet().to_uppercase()
    }
}

struct Page(String);

#[provider]
fn plain(journal: &Journal) -> Plain {
    journal.note("plain");
    Plain
}

#[provider]
fn personal(user: UserId) -> Personal {
    Personal(user)
}

#[provider]
fn page(greeter: &dyn Greeter) -> Page {
    Page(greeter.greet())
}

#[test]
fn a_factory_is_a_field_or_a_parameter_in_any_form() {
    #[provider]
    struct App {
        owned: Factory<Session, UserId>,
        shared: Arc<Factory<Session, UserId>>,
        root: u32,
    }
    inject! {
        fn app(journal: Journal) -> App {
            pool, session, App,
            |sessions: &Factory<Session, UserId>| -> u32 { sessions.create(UserId(9)).0.0 },
        }
    }
    let app = app(Journal::default());
    assert_eq!(app.root, 9);
    assert!(Arc::ptr_eq(
        &app.owned.create(UserId(1)).1,
        &app.shared.create(UserId(2)).1
    ));
}

#[test]
fn a_factory_made_by_hand_may_be_passed_in() {
    inject! {
        fn root(sessions: Factory<Session, UserId>) -> Session {
            |sessions: Factory<Session, UserId>| -> Session { sessions.create(UserId(0)) },
        }
    }
    assert_eq!(
        root(Factory::new(|user| Session(user, Arc::new(Pool)))).0,
        UserId(0)
    );
}

#[test]
fn a_captured_value_is_cloned_for_owners_and_shared_with_outer_borrowers() {
    inject! {
        fn pages(journal: Journal, title: String) -> (Factory<Page>, usize, String, Arc<Pool>) {
            pool,
            |title: String, _pool: &Pool| -> Page { Page(title + "!") },
            |title: &str, _pool: &Pool| -> usize { title.len() },
        }
    }
    let (pages, length, title, _pool) = pages(Journal::default(), "hi".into());
    assert_eq!([pages.create(()).0, pages.create(()).0], ["hi!"; 2]);
    assert_eq!((length, &*title), (2, "hi"));
}

#[test]
fn two_factories_borrow_one_value_that_is_not_clone() {
    inject! {
        fn both(journal: Journal) -> (Factory<usize>, Factory<*const Pool>) {
            pool,
            |pool: &Pool| -> usize { std::ptr::from_ref(pool).addr() },
            |pool: &Pool| -> *const Pool { pool },
        }
    }
    let journal = Journal::default();
    let (addresses, pointers) = both(journal.clone());
    assert_eq!(addresses.create(()), pointers.create(()).addr());
    assert_eq!(journal.take(), ["pool"]);
}

#[test]
fn a_call_changes_lends_and_moves_its_own_values() {
    struct Draft(String);
    struct Title<'a>(&'a str);
    struct Signed;
    #[provider(scoped)]
    fn heading(title: &str) -> Title<'_> {
        Title(title)
    }
    inject! {
        fn pages(title: String) -> Factory<Page, Draft> {
            heading,
            |draft: &mut Draft, title: Title<'_>| -> Signed { draft.0 += title.0; Signed },
            |draft: &Draft| -> usize { draft.0.len() },
            |draft: Draft, length: usize, _signed: Signed| -> Page { Page(format!("{} {length}", draft.0)) },
        }
    }
    assert_eq!(pages("b".into()).create(Draft("a".into())).0, "ab 2");
}

#[test]
fn values_of_a_call_need_not_be_send() {
    inject! {
        fn counters() -> Factory<Rc<Cell<u32>>, Rc<UserId>> { |user: &UserId| -> Cell<u32> { Cell::new(user.0) } }
    }
    assert_eq!(
        require_state(counters()).create(Rc::new(UserId(4))).get(),
        4
    );
}

#[test]
fn errors_of_a_call_convert_with_from() {
    struct Invalid;
    impl From<ParseIntError> for Invalid {
        fn from(_: ParseIntError) -> Self {
            Self
        }
    }
    #[provider]
    struct Parser(Factory<Result<u8, Invalid>, String>);
    inject! {
        fn parser() -> Parser { Parser, |text: &str| -> Result<u8, ParseIntError> { text.parse() } }
    }
    assert!(matches!(parser().0.create("7".into()), Ok(7)));
    assert!(matches!(parser().0.create("x".into()), Err(Invalid)));
}

#[test]
fn a_bound_value_is_shared_or_made_for_each_call() {
    inject! {
        fn shared(journal: Journal) -> Factory<Page> { plain, page, bind Greeter = Plain }
        fn per_call() -> Factory<Box<dyn Greeter>, UserId> { personal, bind Greeter = Personal }
    }
    let journal = Journal::default();
    let pages = shared(journal.clone());
    assert_eq!([pages.create(()).0, pages.create(()).0], ["hello"; 2]);
    assert_eq!(journal.take(), ["plain"]);
    assert_eq!(per_call().create(UserId(2)).greet(), "hello 2");
}

#[test]
fn a_match_on_the_argument_chooses_at_each_call() {
    inject! {
        fn pages(journal: Journal) -> Factory<Page, UserId> {
            plain, personal, page, bind Greeter = match UserId { UserId(0) => Plain, _ => Personal },
        }
    }
    let journal = Journal::default();
    let pages = pages(journal.clone());
    assert_eq!(
        [0, 1, 0].map(|id| pages.create(UserId(id)).0),
        ["hello", "hello 1", "hello"]
    );
    assert_eq!(journal.take(), ["plain"]);
}

#[test]
fn a_match_on_a_shared_value_chooses_once() {
    inject! {
        fn pages(journal: Journal, named: bool) -> Factory<Page> {
            plain, personal, page, value UserId = UserId(1),
            bind Greeter = match bool { false => Plain, true => Personal },
        }
    }
    for (named, text, built) in [(true, "hello 1", 0), (false, "hello", 1)] {
        let journal = Journal::default();
        let pages = pages(journal.clone(), named);
        assert_eq!([pages.create(()).0, pages.create(()).0], [text; 2]);
        assert_eq!(journal.take().len(), built);
    }
}

#[test]
fn a_decorator_that_needs_the_argument_wraps_a_shared_value_at_each_call() {
    #[provider(decorate = Greeter)]
    fn loud(journal: &Journal, _user: UserId, inner: Arc<dyn Greeter>) -> Loud {
        journal.note("loud");
        Loud(inner)
    }
    inject! {
        fn pages(journal: Journal) -> Factory<Page, UserId> { plain, bind Greeter = Plain, loud, page }
    }
    let journal = Journal::default();
    let pages = pages(journal.clone());
    assert_eq!([1, 2].map(|id| pages.create(UserId(id)).0), ["HELLO"; 2]);
    assert_eq!(journal.take(), ["plain", "loud", "loud"]);
}

#[test]
fn a_collection_mixes_shared_contributions_with_those_of_the_call() {
    inject! {
        fn pages(journal: Journal) -> Factory<Page, UserId> {
            collect |journal: &Journal| -> Arc<dyn Greeter> { Arc::new(plain(journal)) },
            collect |user: UserId| -> Arc<dyn Greeter> { Arc::new(Personal(user)) },
            |all: Vec<Arc<dyn Greeter>>| -> Page { Page(all.iter().map(|one| one.greet()).collect()) },
        }
    }
    let journal = Journal::default();
    let pages = pages(journal.clone());
    assert_eq!(
        [1, 2].map(|id| pages.create(UserId(id)).0),
        ["hellohello 1", "hellohello 2"]
    );
    assert_eq!(journal.take(), ["plain"]);
}

#[test]
fn fields_come_from_the_argument_and_from_a_shared_struct() {
    #[provider(fields)]
    struct Request {
        path: String,
        user: UserId,
    }
    #[provider(fields)]
    struct Config {
        host: String,
    }
    inject! {
        fn pages(config: Config) -> Factory<Page, Request> {
            fields Request,
            fields Config,
            |host: &str, path: String, user: UserId| -> Page { Page(format!("{host}{path}{}", user.0)) },
        }
    }
    let pages = pages(Config {
        host: "site".into(),
    });
    assert_eq!(
        pages
            .create(Request {
                path: "/u/".into(),
                user: UserId(3)
            })
            .0,
        "site/u/3"
    );
}

#[test]
fn generic_injectors_and_providers_make_factories() {
    struct Tagged<T>(T, UserId);
    #[provider]
    fn tagged<T>(value: T, user: UserId) -> Tagged<T> {
        Tagged(value, user)
    }
    inject! {
        fn tags<V: Clone + Send + Sync + 'static>(value: V) -> Factory<Tagged<V>, UserId> { tagged }
    }
    let tag = tags('x').create(UserId(1));
    assert_eq!((tag.0, tag.1), ('x', UserId(1)));
}

#[test]
fn an_option_sees_the_argument_only_inside_the_call() {
    inject! {
        fn pages() -> (Page, Factory<Page, UserId>) { |user: Option<UserId>| -> Page { Page(format!("{user:?}")) } }
    }
    let (outside, pages) = pages();
    assert_eq!(
        [outside.0, pages.create(UserId(1)).0],
        ["None", "Some(UserId(1))"]
    );
}
