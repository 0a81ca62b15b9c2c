//! `fields` entries: values provided out of a struct.

use std::sync::Arc;

use di_core::{inject, provider, provider_set};

#[derive(Clone, Debug, PartialEq)]
struct Title(&'static str);

struct Book {
    name: String,
    title: Title,
}

#[provider]
fn book() -> Book {
    Book {
        name: "manual".into(),
        title: Title("Wiring"),
    }
}

#[provider]
fn heading(title: &Title) -> &'static str {
    title.0
}

// Wire: FieldsOfStruct
#[test]
fn a_listed_field_is_provided() {
    inject! { fn init() -> String { book, fields Book { name: String } } }
    assert_eq!(init(), "manual");
}

// Wire: FieldsOfStructPointer
#[test]
fn fields_are_reached_through_a_box() {
    #[provider]
    fn boxed() -> Box<Book> {
        Box::new(book())
    }
    inject! {
        fn owned() -> Title { boxed, fields Book { title: Title } }
        fn lent() -> &'static str { boxed, fields Book { title: Title }, heading }
    }
    assert_eq!((owned().0, lent()), ("Wiring", "Wiring"));
}

#[test]
fn a_field_serves_every_form() {
    inject! {
        fn boxed() -> Box<Title> { book, fields Book { title: Title } }
        fn shared() -> Arc<Title> { book, fields Book { title: Title } }
        fn lent(book: &Book) -> &Title { fields Book { title: Title } }
    }
    assert_eq!([boxed().0, shared().0, lent(&book()).0], ["Wiring"; 3]);
}

mod settings {
    #[di_core::provider(fields)]
    pub struct Settings {
        pub mail: super::mail::MailConfig,
        pub news: super::news::NewsConfig,
    }
}

#[provider]
mod mail {
    use di_core::provider;

    #[derive(Clone)]
    pub struct MailConfig(pub u8);
    pub struct Mail(pub u8);

    #[provider]
    pub fn mail(config: MailConfig) -> Mail {
        Mail(config.0)
    }
}

#[provider]
mod news {
    use di_core::provider;

    pub struct NewsConfig(pub u8);
    pub struct News {
        pub own: u8,
        pub mail: u8,
    }

    #[provider]
    pub fn news(config: &NewsConfig, mail: &super::mail::Mail) -> News {
        News {
            own: config.0,
            mail: mail.0,
        }
    }
}

#[provider]
struct Services {
    mail: mail::Mail,
    news: news::News,
}

// Wire: FieldsOfImportedStruct
#[test]
fn a_borrowed_arguments_fields_reach_other_modules() {
    inject! {
        fn init(all: &settings::Settings) -> Services { fields settings::Settings, mail, news, Services }
    }
    let services = init(&settings::Settings {
        mail: mail::MailConfig(1),
        news: news::NewsConfig(2),
    });
    assert_eq!(
        (services.mail.0, services.news.own, services.news.mail),
        (1, 2, 1)
    );
}

// Wire: FieldsOfValueStruct
#[test]
fn a_values_fields_reach_other_modules() {
    use settings::Settings;
    inject! {
        fn init() -> Services {
            value Settings = Settings { mail: mail::MailConfig(3), news: news::NewsConfig(4) },
            fields Settings, mail, news, Services,
        }
    }
    let services = init();
    assert_eq!(
        (services.mail.0, services.news.own, services.news.mail),
        (3, 4, 3)
    );
}

#[provider(fields)]
struct Env {
    database_url: String,
    api_key: String,
    port: u16,
    workers: u16,
}

fn env() -> Env {
    Env {
        database_url: "db".into(),
        api_key: "key".into(),
        port: 80,
        workers: 4,
    }
}

#[provider]
#[derive(Debug, PartialEq)]
struct Gateway {
    workers: u16,
    api_key: String,
}

provider_set! { gateways { fields Env, Gateway } }

#[test]
fn strings_and_primitives_go_by_name() {
    struct Address(String);
    #[provider]
    fn address(port: u16, database_url: &str) -> Address {
        Address(format!("{database_url}:{port}"))
    }
    inject! { fn init(env: Env) -> (Gateway, Address) { gateways, address } }
    let (gateway, address) = init(env());
    assert_eq!(
        gateway,
        Gateway {
            workers: 4,
            api_key: "key".into()
        }
    );
    assert_eq!(address.0, "db:80");
}

#[test]
fn a_string_field_does_not_serve_a_parameter_of_another_name() {
    #[provider]
    struct Login {
        token: Option<String>,
        api_key: Option<String>,
        retries: u16,
    }
    inject! { fn init(env: Env) -> Login { fields Env, Login, value u16 = 9 } }
    let login = init(env());
    assert_eq!(
        (login.token, login.api_key, login.retries),
        (None, Some("key".into()), 9)
    );
}

#[test]
fn among_fields_of_one_type_the_parameters_name_wins() {
    #[provider(fields)]
    struct Cover {
        front: Title,
        back: Title,
    }
    #[provider]
    fn spread(back: Title, front: &Title) -> String {
        format!("{} | {}", back.0, front.0)
    }
    inject! { fn init(cover: Cover) -> String { fields Cover, spread } }
    assert_eq!(
        init(Cover {
            front: Title("front"),
            back: Title("back")
        }),
        "back | front"
    );
}

#[test]
fn a_field_keeps_its_own_form() {
    #[provider(fields)]
    struct Shelf {
        label: Arc<dyn std::fmt::Display>,
        note: Option<Title>,
        #[cfg(not(test))]
        gone: Missing,
    }
    inject! { fn init(shelf: &Shelf) -> (Arc<dyn std::fmt::Display>, Option<Title>) { fields Shelf } }
    let shelf = Shelf {
        label: Arc::new(1),
        note: Some(Title("note")),
    };
    let (label, note) = init(&shelf);
    assert!(Arc::ptr_eq(&label, &shelf.label));
    assert_eq!(note, Some(Title("note")));
}

provider_set! { books { book, fields Book { name: String, title: Title } } }

#[test]
fn a_set_may_list_the_fields_of_an_unmarked_struct() {
    inject! { fn init() -> (Title, String) { books } }
    assert_eq!(init(), (Title("Wiring"), "manual".into()));
}
