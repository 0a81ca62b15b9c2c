//! `decorate`: providers that wrap a value on its way to its takers.

use std::sync::Arc;

use di_core::{Cleanup, inject, provider, provider_set};

use crate::events::{closing, events_of, noted};

#[derive(Debug, PartialEq)]
pub struct Text(String);

#[provider]
fn text() -> Text {
    noted("text", Text("base".into()))
}

#[provider(decorate)]
fn bold(inner: Text) -> Text {
    noted("bold", Text(format!("bold({})", inner.0)))
}

#[provider(decorate)]
fn italic(inner: Text) -> Text {
    Text(format!("italic({})", inner.0))
}

provider_set! { emphasis { italic } }
provider_set! { headings { bold, text } }

#[test]
fn the_first_listed_is_innermost_across_sets() {
    inject! {
        fn bold_first() -> Text { headings, emphasis }
        fn italic_first() -> Text { emphasis, headings }
    }
    assert_eq!(
        [bold_first().0, italic_first().0],
        ["italic(bold(base))", "bold(italic(base))"]
    );
}

#[test]
fn every_taker_gets_the_outermost_and_each_decorator_runs_once() {
    #[provider]
    fn length(text: &Text) -> usize {
        text.0.len()
    }
    inject! { fn init() -> (usize, Arc<Text>, Option<Arc<Text>>) { length, headings, bold } }
    let ((length, shared, optional), events) = events_of(init);
    assert_eq!((length, shared.0.as_str()), (10, "bold(base)"));
    assert_eq!(optional, Some(shared));
    assert_eq!(events, ["text", "bold"]);
}

#[test]
fn an_argument_a_value_or_a_field_may_be_the_base() {
    struct Page {
        text: Text,
    }
    inject! {
        fn argument(text: Text) -> Text { bold }
        fn value() -> Text { bold, value Text = Text("value".into()) }
        fn field(page: Page) -> Text { bold, fields Page { text: Text } }
    }
    let texts = [argument(text()), value(), field(Page { text: text() })];
    assert_eq!(
        texts.map(|text| text.0),
        ["bold(base)", "bold(value)", "bold(base)"]
    );
}

#[test]
fn an_override_replaces_the_base_and_keeps_the_decorators() {
    inject! { fn init(fake: Text) -> Text { headings, emphasis, override fake } }
    assert_eq!(init(Text("fake".into())).0, "italic(bold(fake))");
}

#[test]
fn a_decorator_may_have_other_needs_fail_and_clean_up() {
    #[provider(decorate)]
    fn limited(limit: usize, inner: Text) -> Result<(Text, Cleanup), &'static str> {
        if inner.0.len() > limit {
            Err("too long")
        } else {
            Ok((inner, closing("limit")))
        }
    }
    inject! { fn init(limit: usize) -> Result<(Text, Cleanup), &'static str> { headings, limited } }
    assert_eq!(init(4).err(), Some("too long"));
    assert_eq!(
        events_of(|| drop(init(10))).1,
        ["text", "bold", "close limit"]
    );
}

#[provider]
impl Text {
    #[provider(decorate)]
    fn shouted(self) -> Self {
        Self(self.0.to_uppercase())
    }
}

#[test]
fn a_decorator_may_be_a_method_or_generic() {
    #[provider(decorate)]
    fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
        items.sort();
        items
    }
    inject! { fn init(a: Vec<u8>, b: Vec<char>) -> (Text, Vec<u8>, Vec<char>) { text, Text, sorted } }
    assert_eq!(
        init(vec![2, 1], vec!['b', 'a']),
        (Text("BASE".into()), vec![1, 2], vec!['a', 'b'])
    );
}

pub trait Store {
    fn describe(&self) -> String;
}

impl Store for Text {
    fn describe(&self) -> String {
        self.0.clone()
    }
}

#[provider(decorate = Store)]
struct Logged(Arc<dyn Store>);

impl Store for Logged {
    fn describe(&self) -> String {
        format!("logged({})", self.0.describe())
    }
}

#[provider(decorate = Store)]
struct Cached<S: Store>(S);

impl<S: Store> Store for Cached<S> {
    fn describe(&self) -> String {
        format!("cached({})", self.0.describe())
    }
}

#[provider(decorate = Store)]
fn retried(inner: impl Store) -> impl Store {
    Text(format!("retried({})", inner.describe()))
}

#[provider(decorate)]
fn timed(inner: Box<dyn Store>) -> Box<dyn Store> {
    Box::new(Text(format!("timed({})", inner.describe())))
}

provider_set! { stores { text, bind Store = Text } }

#[test]
fn static_and_dynamic_decorators_of_a_trait_chain() {
    inject! { fn init() -> Arc<dyn Store> { stores, Cached, timed, Logged, retried } }
    assert_eq!(init().describe(), "retried(logged(timed(cached(base))))");
}

#[test]
fn static_decorators_need_no_heap() {
    inject! { fn init() -> impl Store { stores, Cached } }
    assert_eq!(init().describe(), "cached(base)");
    assert_eq!(size_of_val(&init()), size_of::<Text>());
}

#[test]
fn a_taker_of_the_concrete_type_bypasses_the_traits_decorators() {
    inject! { fn init() -> (Arc<Text>, Box<dyn Store>) { stores, bold, Logged } }
    let (text, store) = init();
    assert_eq!(
        [text.describe(), store.describe()],
        ["bold(base)", "logged(bold(base))"]
    );
}

#[test]
fn a_bind_option_gets_the_decorated_concrete_value() {
    #[provider(bind = Store)]
    fn bound() -> Text {
        text()
    }
    inject! { fn init() -> Box<dyn Store> { bound, bold } }
    assert_eq!(init().describe(), "bold(base)");
}

#[test]
fn an_overridden_binding_keeps_the_traits_decorators() {
    struct Fake;
    impl Store for Fake {
        fn describe(&self) -> String {
            "fake".into()
        }
    }
    inject! { fn init(fake: Fake) -> Box<dyn Store> { stores, Logged, override bind Store = Fake } }
    assert_eq!(init(Fake).describe(), "logged(fake)");
}

#[provider]
mod spare {
    use di_core::provider;

    #[provider]
    fn number() -> u8 {
        1
    }

    #[provider(decorate)]
    fn untaken(text: super::Text) -> super::Text {
        super::noted("untaken", text)
    }
}

#[test]
fn a_sets_decorator_of_what_nothing_takes_is_not_built() {
    inject! { fn init() -> u8 { spare } }
    assert_eq!(events_of(init), (1, vec![]));
}

#[test]
fn a_pinned_source_and_a_contributor_are_not_decorated() {
    #[provider]
    fn raw() -> Text {
        Text("raw".into())
    }
    #[provider(collect)]
    fn item() -> Text {
        Text("item".into())
    }
    #[provider]
    fn all(usual: Text, pinned: Text, items: Vec<Text>) -> String {
        format!("{} {} {}", usual.0, pinned.0, items[0].0)
    }
    inject! { fn init() -> String { headings, item, all(pinned = raw) } }
    assert_eq!(init(), "bold(base) raw item");
}
