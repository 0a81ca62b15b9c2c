//! `collect`: many providers that fill one `Vec` or map.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Display;
use std::sync::Arc;

use di_core::{Cleanup, inject, provider, provider_set};

use crate::events::{closing, events_of, noted};

#[derive(Clone, Debug, PartialEq)]
pub struct Route(&'static str);

fn paths(routes: Vec<Route>) -> Vec<&'static str> {
    routes.into_iter().map(|route| route.0).collect()
}

#[provider(collect)]
fn home() -> Route {
    noted("home", Route("/"))
}

#[provider(collect)]
fn about() -> Route {
    noted("about", Route("/about"))
}

#[provider]
mod admin {
    use super::*;

    #[provider(collect)]
    fn users() -> Route {
        Route("/users")
    }

    #[provider]
    mod audit {
        use di_core::provider;

        #[provider(collect)]
        fn log() -> super::Route {
            super::Route("/log")
        }
    }

    #[provider(collect)]
    fn backups() -> Route {
        Route("/backups")
    }
}

provider_set! { pages { home, about } }

#[test]
fn a_vec_is_in_listing_order_and_in_source_order_inside_a_module() {
    inject! { fn init() -> Vec<Route> { about, admin, home } }
    assert_eq!(paths(init()), ["/about", "/users", "/log", "/backups", "/"]);
}

#[test]
fn a_contributor_reached_twice_keeps_its_first_place() {
    inject! { fn init() -> Vec<Route> { about, pages } }
    assert_eq!(paths(init()), ["/about", "/"]);
}

#[provider]
fn fallback() -> Route {
    Route("/404")
}

provider_set! { extras { collect value Route = Route("/value"), collect fallback } }

#[test]
fn any_entry_may_be_collected() {
    inject! {
        fn init(path: &'static str) -> Vec<Route> { collect |path: &'static str| -> Route { Route(path) }, extras, home }
    }
    assert_eq!(paths(init("/closure")), ["/closure", "/value", "/404", "/"]);
}

#[test]
fn a_plain_provider_is_no_contributor_and_a_contributor_no_candidate() {
    inject! { fn init() -> (Route, Vec<Route>) { pages, fallback } }
    let (single, all) = init();
    assert_eq!((single.0, paths(all)), ("/404", vec!["/", "/about"]));
}

#[test]
fn a_collection_is_built_once_and_taken_in_any_form() {
    #[provider]
    fn prune(routes: &mut Vec<Route>) {
        routes.remove(0);
    }
    #[provider]
    fn count(routes: &[Route]) -> usize {
        routes.len()
    }
    inject! { fn init() -> (Arc<Vec<Route>>, usize) { pages, prune, count } }
    let ((routes, count), events) = events_of(init);
    assert_eq!((routes[0].0, count), ("/about", 1));
    assert_eq!(events, ["home", "about"]);
}

#[test]
fn a_slice_alone_asks_for_the_collection() {
    inject! { fn init() -> usize { pages, |routes: &[Route]| -> usize { routes.len() } } }
    assert_eq!(init(), 2);
}

#[test]
fn elements_may_be_asked_for_behind_pointers() {
    inject! { fn init() -> (Vec<Arc<Route>>, Vec<Arc<Route>>) { pages } }
    let (left, right) = init();
    assert!(Arc::ptr_eq(&left[1], &right[1]));
    assert_eq!(left[1].0, "/about");
}

#[provider]
mod labels {
    use super::*;

    #[provider(collect, key = "number", bind = Display)]
    fn number() -> u8 {
        1
    }

    #[provider(collect, key = "letter \"é\"", bind = Display)]
    fn letter() -> char {
        'a'
    }

    #[provider(collect, key = "erased")]
    fn erased() -> Box<dyn Display> {
        Box::new("box")
    }

    #[provider(collect, key = "opaque")]
    fn opaque() -> impl Display {
        2.5
    }
}

#[test]
fn bound_contributors_fill_a_vec_of_trait_objects() {
    inject! {
        fn boxed() -> Vec<Box<dyn Display>> { labels }
        fn shared() -> Vec<Arc<dyn Display>> { labels }
    }
    let expected = ["1", "a", "box", "2.5"];
    assert_eq!(
        boxed().iter().map(ToString::to_string).collect::<Vec<_>>(),
        expected
    );
    assert_eq!(
        shared().iter().map(ToString::to_string).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn keyed_contributors_fill_a_map_of_trait_objects() {
    inject! { fn init() -> HashMap<String, Box<dyn Display>> { labels } }
    let labels = init();
    assert_eq!(labels.len(), 4);
    assert_eq!(
        [
            labels["number"].to_string(),
            labels["letter \"é\""].to_string()
        ],
        ["1", "a"]
    );
}

#[test]
fn a_map_takes_only_keyed_contributors_under_any_key_type() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Name(&'static str);
    impl From<&'static str> for Name {
        fn from(name: &'static str) -> Self {
            Self(name)
        }
    }
    #[provider(collect, key = "help")]
    fn help() -> Route {
        Route("/help")
    }
    inject! {
        fn init() -> (BTreeMap<Name, Route>, HashMap<&'static str, Route>, Vec<Route>) { home, help }
    }
    let (sorted, hashed, all) = init();
    assert_eq!(sorted, BTreeMap::from([(Name("help"), Route("/help"))]));
    assert_eq!(hashed, HashMap::from([("help", Route("/help"))]));
    assert_eq!(paths(all), ["/", "/help"]);
}

#[test]
fn an_optional_collection_may_have_no_contributor() {
    inject! {
        fn without() -> (Option<Vec<Route>>, Option<HashMap<String, Route>>) {}
        fn with() -> Option<Vec<Route>> { home }
    }
    assert_eq!((without(), with()), ((None, None), Some(vec![Route("/")])));
}

#[test]
fn a_contributor_may_fail_and_have_a_cleanup() {
    #[provider(collect)]
    fn socket() -> (Route, Cleanup) {
        (Route("/socket"), closing("socket"))
    }
    #[provider(collect)]
    fn upload(allowed: bool) -> Result<Route, &'static str> {
        allowed.then_some(Route("/upload")).ok_or("read only")
    }
    inject! { fn init(allowed: bool) -> Result<(Vec<Route>, Cleanup), &'static str> { socket, upload } }
    assert_eq!(paths(init(true).unwrap().0), ["/socket", "/upload"]);
    let (error, events) = events_of(|| init(false).err());
    assert_eq!(error, Some("read only"));
    assert_eq!(events, ["close socket"]);
}

#[test]
fn a_contributor_may_be_generic() {
    #[derive(Debug, PartialEq)]
    struct Sample<T>(T);
    #[provider(collect)]
    fn zero<T: Default>() -> Sample<T> {
        Sample(T::default())
    }
    #[provider(collect)]
    fn one() -> Sample<u8> {
        Sample(1)
    }
    #[provider(collect)]
    fn titled(title: &impl Display) -> Sample<String> {
        Sample(title.to_string())
    }
    inject! { fn init(title: char) -> (Vec<Sample<u8>>, Vec<Sample<String>>) { zero, one, titled, bind Display = char } }
    assert_eq!(
        init('t'),
        (
            vec![Sample(0), Sample(1)],
            vec![Sample(String::new()), Sample("t".into())]
        )
    );
}

#[test]
fn a_contributor_may_be_pinned() {
    #[provider]
    fn mounted(path: &'static str) -> Route {
        Route(path)
    }
    inject! { fn init(a: &'static str, b: &'static str) -> Vec<Route> { home, collect mounted(path = b) } }
    assert_eq!(paths(init("/a", "/b")), ["/", "/b"]);
}

#[test]
fn a_whole_collection_may_be_decorated_or_overridden() {
    #[provider(decorate)]
    fn reversed(mut routes: Vec<Route>) -> Vec<Route> {
        routes.reverse();
        routes
    }
    inject! {
        fn decorated() -> Vec<Route> { pages, reversed }
        fn overridden(routes: Vec<Route>) -> Vec<Route> { pages, override routes }
    }
    assert_eq!(paths(decorated()), ["/about", "/"]);
    assert_eq!(paths(overridden(vec![Route("/only")])), ["/only"]);
}

#[test]
fn a_composite_serves_the_trait_whose_contributors_it_takes() {
    #[provider]
    fn joined(labels: Vec<Box<dyn Display>>) -> impl Display {
        labels.iter().map(ToString::to_string).collect::<String>()
    }
    inject! { fn init() -> Box<dyn Display> { labels, joined } }
    assert_eq!(init().to_string(), "1abox2.5");
}
