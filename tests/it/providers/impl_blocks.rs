//! The marked methods of `impl` blocks as providers.

use std::sync::Arc;

use di_core::{Cleanup, inject, provider, provider_set};

use crate::events::{closing, events_of};

pub struct Url(&'static str);
pub struct Client {
    url: &'static str,
}
#[derive(Debug, PartialEq)]
pub struct Session(String);
#[derive(Debug, PartialEq)]
pub struct Health(usize);

#[provider]
impl Client {
    #[provider]
    fn new(url: Url) -> Self {
        Self { url: url.0 }
    }

    #[provider]
    fn session(&self) -> Session {
        Session(format!("session at {}", self.url))
    }

    // Unmarked, so not a second provider of `Client`.
    fn local() -> Self {
        Self { url: "localhost" }
    }
}

#[provider(set = monitoring)]
impl Client {
    #[provider]
    fn health(&self) -> Health {
        Health(self.url.len())
    }
}

#[test]
fn the_type_lists_all_its_marked_methods() {
    inject! { fn init(url: Url) -> Session { Client } }
    assert_eq!(init(Url("db")).0, "session at db");
}

#[test]
fn one_method_is_listed_by_its_path() {
    inject! { fn init(client: Client) -> Session { Client::session } }
    assert_eq!(init(Client::local()).0, "session at localhost");
}

#[test]
fn a_method_listed_alone_and_with_its_type_counts_once() {
    inject! { fn init(url: Url) -> Session { Client::new, Client } }
    assert_eq!(init(Url("db")).0, "session at db");
}

#[test]
fn a_second_block_is_listed_by_its_set_name() {
    inject! { fn init(url: Url) -> Health { Client::new, monitoring } }
    assert_eq!(init(Url("four")), Health(4));
}

provider_set! { clients { Client::new, Client::session, monitoring } }

#[test]
fn methods_may_be_members_of_a_set() {
    inject! { fn init(url: Url) -> (Session, Health) { clients } }
    assert_eq!(
        init(Url("db")),
        (Session("session at db".into()), Health(2))
    );
}

#[test]
fn a_renamed_type_still_lists_its_methods() {
    use Client as Http;
    inject! { fn init(url: Url) -> Session { Http::new, Http::session } }
    assert_eq!(init(Url("db")).0, "session at db");
}

#[test]
fn every_kind_of_receiver_is_a_need() {
    struct Builder(Vec<&'static str>);
    struct Size(usize);
    struct Plan(Vec<&'static str>);
    struct Handle(Arc<Plan>);
    #[provider]
    impl Builder {
        #[provider]
        fn new() -> Self {
            Self(vec!["new"])
        }
        #[provider]
        fn extend(&mut self) {
            self.0.push("extend");
        }
        #[provider]
        fn size(&self) -> Size {
            Size(self.0.len())
        }
        #[provider]
        fn finish(self) -> Plan {
            Plan(self.0)
        }
    }
    #[provider]
    impl Plan {
        #[provider]
        fn handle(self: Arc<Self>) -> Handle {
            Handle(self)
        }
    }
    inject! { fn init() -> (Handle, Size) { Builder, Plan } }
    let (handle, size) = init();
    assert_eq!(handle.0.0, ["new", "extend"]);
    assert_eq!(size.0, 2);
}

#[test]
fn self_is_understood_inside_other_types() {
    struct Pool(&'static str);
    #[provider]
    impl Pool {
        #[provider]
        fn open(url: &Url) -> Result<(Arc<Self>, Cleanup), String> {
            Ok((Arc::new(Self(url.0)), closing("pool")))
        }
    }
    inject! { fn init(url: Url) -> Result<(Arc<Pool>, Cleanup), String> { Pool } }
    let (pool, cleanup) = init(Url("db")).unwrap();
    assert_eq!(pool.0, "db");
    assert_eq!(events_of(|| cleanup.run().unwrap()).1, ["close pool"]);
}

#[test]
fn a_method_takes_options() {
    trait Locate {
        fn place(&self) -> &str;
    }
    struct Mirror(&'static str);
    impl Locate for Mirror {
        fn place(&self) -> &str {
            self.0
        }
    }
    #[provider]
    impl Mirror {
        #[provider(bind = Locate)]
        fn new(url: Url) -> Self {
            Self(url.0)
        }
    }
    inject! { fn init(url: Url) -> Box<dyn Locate> { Mirror } }
    assert_eq!(init(Url("eu")).place(), "eu");
}

#[test]
fn a_trait_impl_may_be_marked() {
    struct Limit(u8);
    #[provider]
    impl Default for Limit {
        #[provider]
        fn default() -> Self {
            Self(9)
        }
    }
    inject! { fn init() -> Limit { Limit } }
    assert_eq!(init().0, 9);
}

#[test]
fn a_method_removed_by_cfg_is_no_provider() {
    struct Mode(&'static str);
    #[provider]
    impl Mode {
        #[cfg(not(test))]
        #[provider]
        fn new() -> Self {
            Self("live")
        }
        #[cfg(test)]
        #[provider]
        fn new() -> Self {
            Self("test")
        }
    }
    inject! { fn init() -> Mode { Mode } }
    assert_eq!(init().0, "test");
}

mod away {
    pub struct Scheme(pub &'static str);

    #[di_core::provider(set = schemes)]
    impl super::Client {
        #[provider]
        pub fn scheme(&self) -> Scheme {
            Scheme(self.url.split(':').next().unwrap_or_default())
        }
    }
}

#[test]
fn a_block_away_from_its_type_is_listed_by_its_set_name() {
    inject! { fn init(url: Url) -> away::Scheme { Client::new, away::schemes } }
    assert_eq!(init(Url("https://a")).0, "https");
}

#[provider]
mod jobs {
    use super::*;

    #[provider]
    pub struct Queue {
        url: Url,
    }
    pub struct Depth(pub usize);
    pub struct Label(pub String);

    #[provider]
    impl Queue {
        #[provider]
        fn depth(&self) -> Depth {
            Depth(self.url.0.len())
        }
    }

    #[provider]
    impl Queue {
        #[provider]
        pub fn label(&self) -> Label {
            Label(self.url.0.to_uppercase())
        }
    }
}

#[test]
fn a_marked_module_takes_several_blocks_of_one_type() {
    inject! { fn init(url: Url) -> (jobs::Depth, jobs::Label) { jobs } }
    let (depth, label) = init(Url("mail"));
    assert_eq!((depth.0, label.0.as_str()), (4, "MAIL"));
}
