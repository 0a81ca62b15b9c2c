//! A generic provider is called once for each instance needed.

use std::marker::PhantomData;
use std::sync::Arc;

use di_core::{inject, provider, provider_set};

use crate::events::{events_of, noted};

pub trait Entity {
    const TABLE: &str;
}

mod user {
    pub struct Id;
    impl super::Entity for Id {
        const TABLE: &str = "users";
    }
}

mod order {
    pub struct Id;
    impl super::Entity for Id {
        const TABLE: &str = "orders";
    }
}

pub struct Cache<T>(&'static str, PhantomData<T>);

#[provider]
fn cache<T: Entity>() -> Cache<T> {
    noted(T::TABLE, Cache(T::TABLE, PhantomData))
}

#[provider]
struct Repo<T>
where
    T: Entity,
{
    cache: Arc<Cache<T>>,
}

provider_set! { storage { cache, Repo } }

#[test]
fn arguments_that_share_a_name_make_two_instances() {
    inject! { fn init() -> (Cache<user::Id>, Cache<order::Id>) { cache } }
    assert_eq!(events_of(init).1, ["users", "orders"]);
}

#[test]
fn one_instance_is_built_once_for_all_its_takers() {
    inject! { fn init() -> (Repo<user::Id>, Repo<order::Id>, Arc<Cache<user::Id>>) { storage } }
    let ((users, orders, cache), events) = events_of(init);
    assert!(Arc::ptr_eq(&users.cache, &cache));
    assert_eq!(orders.cache.0, "orders");
    assert_eq!(events, ["users", "orders"]);
}

#[test]
fn one_instance_under_several_spellings_is_built_once() {
    use user::Id;
    #[provider]
    struct Bare(Arc<Cache<Id>>);
    #[provider]
    struct Full(Arc<Cache<crate::generics::instances::user::Id>>);
    inject! { fn init() -> (Bare, Full, Arc<Cache<user::Id>>) { cache, Bare, Full } }
    let (bare, full, short) = init();
    assert!(Arc::ptr_eq(&bare.0, &full.0) && Arc::ptr_eq(&full.0, &short));
}

#[provider]
mod post {
    use di_core::provider;

    pub struct Id;
    impl super::Entity for Id {
        const TABLE: &str = "posts";
    }

    #[provider]
    pub struct Service(pub super::Cache<Id>);
}

#[provider]
mod tag {
    use di_core::provider;

    pub struct Id;
    impl super::Entity for Id {
        const TABLE: &str = "tags";
    }

    #[provider]
    pub struct Service(pub super::Cache<Id>);
}

#[test]
fn one_bare_spelling_in_two_modules_makes_two_instances() {
    inject! { fn init() -> (post::Service, tag::Service) { cache, post, tag } }
    let (posts, tags) = init();
    assert_eq!((posts.0.0, tags.0.0), ("posts", "tags"));
}

#[test]
fn a_provider_of_one_instance_wins_for_that_instance_only() {
    #[provider]
    fn warm() -> Cache<user::Id> {
        Cache("warm", PhantomData)
    }
    inject! {
        fn listed() -> (Repo<user::Id>, Repo<order::Id>) { storage, warm }
        fn overriding() -> (Repo<user::Id>, Repo<order::Id>) { storage, override warm }
    }
    for (users, orders) in [listed(), overriding()] {
        assert_eq!((users.cache.0, orders.cache.0), ("warm", "orders"));
    }
}

#[test]
fn a_generic_provider_may_be_overridden_by_another() {
    #[provider]
    fn cold<T>() -> Cache<T> {
        Cache("cold", PhantomData)
    }
    inject! { fn init() -> Repo<user::Id> { storage, override cold } }
    assert_eq!(init().cache.0, "cold");
}

#[test]
fn a_fixed_parameter_is_itself_a_need_and_instances_nest() {
    #[provider]
    struct Wrapped<T>(T);
    inject! { fn init(byte: u8, flag: bool) -> (Wrapped<Wrapped<u8>>, Wrapped<bool>) { Wrapped } }
    let (byte, flag) = init(3, true);
    assert_eq!((byte.0.0, flag.0), (3, true));
}

#[test]
fn a_parameter_may_stand_for_a_pointer() {
    #[provider]
    struct Wrapped<T>(T);
    inject! { fn init(byte: u8, text: &str) -> (Wrapped<Arc<u8>>, Wrapped<&str>) { Wrapped } }
    let (byte, text) = init(3, "text");
    assert_eq!((*byte.0, text.0), (3, "text"));
}

#[test]
fn several_parameters_and_const_parameters_are_fixed_by_the_need() {
    struct Table<K, V, const N: usize>([(K, V); N]);
    #[provider]
    fn table<V: Copy, const N: usize, K: Copy>(key: &K, value: &V) -> Table<K, V, N> {
        Table([(*key, *value); N])
    }
    inject! { fn init(a: u8, b: char) -> (Table<u8, char, 2>, Table<char, u8, 1>) { table } }
    let (long, short) = init(1, 'a');
    assert_eq!((long.0, short.0), ([(1, 'a'); 2], [('a', 1)]));
}

#[test]
fn a_generic_impl_block_is_instantiated() {
    struct Counter<T>(Cache<T>);
    struct Label<T>(String, PhantomData<T>);
    #[provider]
    impl<T: Entity> Counter<T> {
        #[provider]
        fn new(cache: Cache<T>) -> Self {
            Self(cache)
        }
        #[provider]
        fn label(&self) -> Result<Label<T>, String> {
            Ok(Label(format!("#{}", self.0.0), PhantomData))
        }
    }
    inject! { fn init() -> Result<Label<order::Id>, String> { cache, Counter } }
    assert_eq!(init().unwrap().0, "#orders");
}

#[test]
fn a_generic_tuple_gives_both_ends_of_each_instance() {
    use std::sync::mpsc::{self, Receiver, Sender};
    #[provider]
    fn channel<T>() -> (Sender<T>, Receiver<T>) {
        mpsc::channel()
    }
    inject! { fn init() -> (Sender<u8>, Receiver<char>, Sender<char>, Receiver<u8>) { channel } }
    let (send_byte, chars, send_char, bytes) = init();
    send_byte.send(1).unwrap();
    send_char.send('a').unwrap();
    assert_eq!((bytes.try_recv(), chars.try_recv()), (Ok(1), Ok('a')));
}

#[test]
fn a_generic_provider_binds_a_generic_trait() {
    trait Source<T> {
        fn table(&self) -> &'static str;
    }
    impl<T> Source<T> for Cache<T> {
        fn table(&self) -> &'static str {
            self.0
        }
    }
    #[provider(bind = Source<T>)]
    fn source<T: Entity>() -> Cache<T> {
        cache()
    }
    inject! {
        fn by_option() -> (Box<dyn Source<user::Id>>, Box<dyn Source<order::Id>>) { source }
        fn by_entry() -> Box<dyn Source<order::Id>> { cache, bind Source<order::Id> = Cache<order::Id> }
    }
    assert_eq!(
        [
            by_option().0.table(),
            by_option().1.table(),
            by_entry().table()
        ],
        ["users", "orders", "orders"]
    );
}

#[test]
fn an_instance_that_is_only_lent_is_inferred() {
    #[provider]
    fn table(cache: &Cache<order::Id>) -> &'static str {
        cache.0
    }
    inject! { fn init() -> &'static str { cache, table } }
    assert_eq!(init(), "orders");
}

#[test]
fn an_injector_may_be_generic() {
    inject! {
        fn repo<E>() -> Repo<E> where E: Entity { storage }
        fn pair<T: Entity, U: Entity>() -> (Repo<U>, Repo<T>) { storage }
    }
    assert_eq!(repo::<user::Id>().cache.0, "users");
    let (orders, users) = pair::<user::Id, order::Id>();
    assert_eq!((users.cache.0, orders.cache.0), ("users", "orders"));
}

#[test]
fn a_generic_structs_fields_are_provided() {
    #[provider(fields)]
    struct Parts<T> {
        cache: Cache<T>,
    }
    inject! { fn init(parts: Parts<user::Id>) -> Repo<user::Id> { fields Parts, Repo } }
    assert_eq!(
        init(Parts {
            cache: Cache("part", PhantomData)
        })
        .cache
        .0,
        "part"
    );
}

#[test]
fn an_instance_may_borrow_a_local_of_an_injector_that_awaits_its_rollback() {
    use di_core::AsyncCleanup;
    struct Absent;
    #[provider]
    fn length(text: impl AsRef<str>) -> usize {
        text.as_ref().len()
    }
    inject! {
        async fn init() -> (u16, AsyncCleanup) {
            length,
            || -> (String, AsyncCleanup) { ("four".into(), AsyncCleanup::default()) },
            // To confirm the `None`, a check calls `length` too.
            |length: usize, _: &String, _: Option<Absent>| -> u16 { length.try_into().unwrap() },
        }
    }
    let (length, cleanup) = futures::executor::block_on(init());
    assert_eq!(length, 4);
    futures::executor::block_on(cleanup.run()).unwrap();
}
