//! Traits that share a name.

use std::sync::Arc;

use di_core::{inject, provider, provider_set};

#[provider]
mod user {
    use super::*;

    pub trait Repo {
        fn table(&self) -> &'static str;
    }

    #[provider(bind = Repo)]
    pub struct Sql;

    impl Repo for Sql {
        fn table(&self) -> &'static str {
            "users"
        }
    }

    #[provider]
    pub struct Service(pub Arc<dyn Repo>);
}

#[provider]
mod order {
    use super::*;

    pub trait Repo {
        fn table(&self) -> &'static str;
    }

    #[provider(bind = Repo)]
    pub struct Sql;

    impl Repo for Sql {
        fn table(&self) -> &'static str {
            "orders"
        }
    }

    #[provider]
    pub struct Service(pub Arc<dyn Repo>, pub Arc<dyn user::Repo>);
}

fn tables((user, order): (user::Service, order::Service)) -> [&'static str; 3] {
    [user.0.table(), order.0.table(), order.1.table()]
}

#[provider]
struct Fake;

impl user::Repo for Fake {
    fn table(&self) -> &'static str {
        "fake users"
    }
}
impl order::Repo for Fake {
    fn table(&self) -> &'static str {
        "fake orders"
    }
}

#[test]
fn each_trait_gets_its_own_modules_binding() {
    inject! { fn init() -> (user::Service, order::Service) { user, order } }
    assert_eq!(tables(init()), ["users", "orders", "users"]);
}

#[test]
fn static_needs_are_narrowed_too() {
    #[provider]
    fn both<O: order::Repo>(order: O, user: &impl user::Repo) -> String {
        format!("{} {}", order.table(), user.table())
    }
    inject! { fn init() -> String { user, order, both } }
    assert_eq!(init(), "orders users");
}

provider_set! { takers { user::Service, order::Service } }

#[test]
fn one_type_may_be_bound_to_both() {
    inject! {
        fn init() -> (user::Service, order::Service) { takers, Fake, bind user::Repo = Fake, bind order::Repo = Fake }
    }
    assert_eq!(tables(init()), ["fake users", "fake orders", "fake users"]);
}

#[test]
fn a_bindings_type_is_narrowed_like_a_need() {
    inject! {
        fn init(a: order::Sql, b: user::Sql) -> (user::Service, order::Service) {
            takers, bind user::Repo = user::Sql, bind order::Repo = order::Sql,
        }
    }
    assert_eq!(
        tables(init(order::Sql, user::Sql)),
        ["users", "orders", "users"]
    );
}

#[test]
fn an_override_replaces_one_of_them() {
    inject! {
        fn init() -> (user::Service, order::Service) { user, order, Fake, override bind order::Repo = Fake }
    }
    assert_eq!(tables(init()), ["users", "fake orders", "users"]);
}

#[test]
fn a_decorator_wraps_one_of_them() {
    struct Cached;
    impl user::Repo for Cached {
        fn table(&self) -> &'static str {
            "cached users"
        }
    }
    #[provider(decorate = user::Repo)]
    fn cached(_: Arc<dyn user::Repo>) -> Cached {
        Cached
    }
    inject! { fn init() -> (user::Service, order::Service) { user, order, cached } }
    assert_eq!(tables(init()), ["cached users", "orders", "cached users"]);
}

#[test]
fn collections_of_each_are_kept_apart() {
    #[provider(collect, bind = user::Repo)]
    fn first() -> user::Sql {
        user::Sql
    }
    #[provider(collect, bind = order::Repo)]
    fn second() -> order::Sql {
        order::Sql
    }
    #[provider(collect, bind = order::Repo)]
    fn third() -> Fake {
        Fake
    }
    #[provider]
    struct Repos(Vec<Box<dyn user::Repo>>, Vec<Box<dyn order::Repo>>);
    inject! { fn init() -> Repos { first, second, third, Repos } }
    let Repos(users, orders) = init();
    assert_eq!(
        users.iter().map(|repo| repo.table()).collect::<Vec<_>>(),
        ["users"]
    );
    assert_eq!(
        orders.iter().map(|repo| repo.table()).collect::<Vec<_>>(),
        ["orders", "fake orders"]
    );
}

mod concrete {
    #[di_core::provider]
    pub struct Repo(pub std::sync::Arc<dyn super::user::Repo>);
}

#[test]
fn a_struct_may_share_its_name_with_a_trait() {
    inject! { fn init() -> concrete::Repo { concrete::Repo, user } }
    assert_eq!(init().0.table(), "users");
}

#[test]
fn the_two_standard_write_traits_are_told_apart() {
    use std::{fmt, io};
    #[provider]
    fn greet(text: &mut dyn fmt::Write, bytes: &mut dyn io::Write) {
        text.write_str("text").unwrap();
        bytes.write_all(b"bytes").unwrap();
    }
    inject! {
        fn init(a: &mut String, b: &mut Vec<u8>) { greet, bind fmt::Write = String, bind io::Write = Vec<u8> }
    }
    let (mut text, mut bytes) = (String::new(), Vec::new());
    init(&mut text, &mut bytes);
    assert_eq!((text.as_str(), bytes.as_slice()), ("text", &b"bytes"[..]));
}
