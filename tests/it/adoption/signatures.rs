//! Conversions, markers, borrows that end, and optional implementations.

use di_core::{inject, provider};
use std::{
    fmt::Display,
    marker::PhantomData,
    path::{Path, PathBuf},
    sync::Arc,
};

#[test]
fn into_and_as_ref_are_needs_for_their_argument() {
    #[provider]
    fn located<P: AsRef<Path>>(name: impl Into<String>, root: P, again: impl AsRef<str>) -> usize {
        name.into().len() + root.as_ref().as_os_str().len() + again.as_ref().len()
    }
    inject! { fn init(name: String, root: PathBuf) -> usize { located } }
    assert_eq!(init("ab".into(), "/".into()), 5);
}

#[test]
fn a_marker_field_is_not_injected() {
    #[provider]
    struct Typed<T>(u8, PhantomData<T>);
    inject! { fn init(size: u8) -> Typed<char> { Typed } }
    assert_eq!(init(3).0, 3);
}

#[test]
fn a_value_moves_once_the_holders_of_its_borrow_are_gone() {
    struct Source(String);
    struct Tokens<'a>(&'a str);
    struct Tree<'a>(Tokens<'a>);
    struct Archive(Source);
    impl Drop for Tree<'_> {
        fn drop(&mut self) {}
    }
    #[provider]
    fn lex(source: &Source) -> Tokens<'_> {
        Tokens(&source.0)
    }
    #[provider]
    fn parse(tokens: Tokens<'_>) -> Tree<'_> {
        Tree(tokens)
    }
    inject! {
        fn init(source: Source) -> (Archive, usize) {
            lex, parse,
            |source: Source| -> Archive { Archive(source) },
            |tree: Tree<'_>| -> usize { tree.0.0.len() },
        }
    }
    let (archive, size) = init(Source("abc".into()));
    assert_eq!((&*archive.0.0, size), ("abc", 3));
}

#[test]
fn an_optional_implementation_serves_an_optional_trait() {
    #[provider]
    fn level(is_set: bool) -> Option<u8> {
        is_set.then_some(4)
    }
    #[provider]
    struct Both {
        first: Option<Arc<dyn Display>>,
        second: Option<Arc<dyn Display>>,
    }
    #[provider]
    fn shown(level: Option<&dyn Display>) -> String {
        level.map(ToString::to_string).unwrap_or_default()
    }
    inject! { fn init(is_set: bool) -> (String, Both) { level, bind Display = u8, Both, shown } }
    let (shown, Both { first, second }) = init(true);
    assert!(shown == "4" && Arc::ptr_eq(&first.unwrap(), &second.unwrap()));
    assert!(init(false).1.first.is_none());
}

#[test]
fn a_value_is_lent_to_as_ref_inside_a_factory_and_a_concurrent_injector() {
    struct Page(usize);
    struct Theme;
    #[provider]
    fn page(path: impl AsRef<str>, theme: Option<Theme>) -> Page {
        Page(path.as_ref().len() + usize::from(theme.is_some()))
    }
    #[provider]
    async fn path() -> String {
        "/about".into()
    }
    inject! {
        fn per_call() -> di_core::Factory<Page, String> { page }
        #[concurrent] async fn at_once() -> Page { path, page }
    }
    assert_eq!(per_call().create("/".into()).0, 1);
    assert_eq!(futures::executor::block_on(at_once()).0, 6);
}

#[test]
fn a_pin_lends_its_source_to_as_ref() {
    struct Root(&'static str);
    impl AsRef<str> for Root {
        fn as_ref(&self) -> &str {
            self.0
        }
    }
    #[provider]
    fn length(path: impl AsRef<str>) -> usize {
        path.as_ref().len()
    }
    inject! { fn init(root: std::sync::Arc<Root>) -> usize { length(path = root) } }
    assert_eq!(init(Root("/srv").into()), 4);
}
