//! Each form of generic parameter, predicate, bound and argument.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use di_core::{inject, provider};

#[derive(Debug, PartialEq)]
struct Cache<T>(Vec<T>);

#[derive(Debug, PartialEq)]
struct Ring<const N: usize>([u8; N]);

#[test]
fn a_lifetime_parameter_may_have_bounds() {
    struct View<'a>(&'a str);
    #[provider]
    fn view<'short, 'long: 'short>(text: &'long str) -> View<'short> {
        View(text)
    }
    inject! { fn init<'a, 'b: 'a>(text: &'b str) -> View<'a> { view } }
    assert_eq!(init(&String::from("a")).0, "a");
}

#[test]
fn a_lifetime_may_have_a_predicate() {
    struct View<'a>(&'a str);
    #[provider]
    fn view<'short, 'long>(text: &'long str) -> View<'short>
    where
        'long: 'short,
    {
        View(text)
    }
    inject! { fn init<'a, 'b>(text: &'b str) -> View<'a> where 'b: 'a, { view } }
    assert_eq!(init(&String::from("a")).0, "a");
}

#[test]
fn a_structs_parameters_may_have_defaults() {
    #[provider]
    struct Buffer<T = u8, const N: usize = 2>([T; N]);
    inject! { fn init(items: [char; 1]) -> Buffer<char, 1> { Buffer } }
    assert_eq!(init(['a']).0, ['a']);
}

#[test]
fn a_parameter_may_have_attributes() {
    #[provider]
    fn cache<#[allow(non_camel_case_types)] item: Default>() -> Cache<item> {
        Cache(vec![item::default()])
    }
    inject! { fn init<#[allow(non_camel_case_types)] element: Default>() -> Cache<element> { cache } }
    assert_eq!(init(), Cache(vec![0]));
}

#[test]
fn a_parameter_may_be_conditional() {
    #[provider]
    fn cache<#[cfg(not(test))] U: Absent, #[cfg(test)] T: Default>() -> Cache<T> {
        Cache(vec![T::default()])
    }
    inject! { fn init<#[cfg(not(test))] U: Absent, T: Default>() -> Cache<T> { cache } }
    assert_eq!(init(), Cache(vec![0]));
}

#[test]
#[rustfmt::skip]
fn lists_of_parameters_bounds_and_predicates_may_be_empty() {
    #[provider]
    fn level<>() -> u8 where { 1 }
    #[provider]
    fn cache<T:,>(item: u8) -> Cache<T> where T: From<u8> +, u8:, { Cache(vec![item.into()]) }
    inject! { fn init<>() -> Cache<u16,> where { level, cache } }
    assert_eq!(init(), Cache(vec![1]));
}

#[test]
fn a_const_parameter_matches_with_or_without_braces() {
    #[provider]
    #[allow(unused_braces)]
    fn ring<const N: usize>() -> Ring<{ N }> {
        Ring([1; N])
    }
    #[provider]
    fn bytes<const N: usize>(ring: Ring<N>) -> [u8; N] {
        ring.0
    }
    inject! {
        fn generic<const M: usize>() -> [u8; M] { ring, bytes }
        #[allow(unused_braces)]
        fn braced<const N: usize>(ring: Ring<N>) -> Ring<{ N }> {}
        #[allow(unused_braces)]
        fn literal(ring: Ring<{ 2 }>) -> [u8; 2] { bytes }
    }
    assert_eq!(generic(), [1; 3]);
    assert_eq!(braced(Ring([2])), Ring([2]));
    assert_eq!(literal(Ring([3, 4])), [3, 4]);
}

#[test]
fn a_const_argument_may_be_any_literal_or_a_block() {
    const BASE: i8 = 2;
    struct Tag<const N: i8, const B: bool, const C: char>(String);
    #[provider]
    fn tag<const N: i8, const B: bool, const C: char>() -> Tag<N, B, C> {
        Tag(format!("{N} {B} {C}"))
    }
    inject! { fn init() -> (Tag<-1, true, 'a'>, Tag<{ BASE + 1 }, false, '>'>, Tag<BASE, true, 'b'>) { tag } }
    let (a, b, c) = init();
    assert_eq!([a.0, b.0, c.0], ["-1 true a", "3 false >", "2 true b"]);
}

#[test]
fn a_predicate_may_be_higher_ranked() {
    trait Label<'a> {
        fn label(&self, prefix: &'a str) -> String;
    }
    impl<'a> Label<'a> for u8 {
        fn label(&self, prefix: &'a str) -> String {
            format!("{prefix}{self}")
        }
    }
    #[provider]
    fn labelled<T>(item: T) -> String
    where
        for<'a> T: Label<'a>,
    {
        item.label(&String::from("#"))
    }
    inject! {
        fn bound(item: u8) -> String { labelled, bind Label<'_> = u8 }
        fn generic<L>(item: L) -> String where for<'a> L: Label<'a> { labelled }
    }
    assert_eq!([bound(1), generic(2)], ["#1", "#2"]);
}

#[test]
fn a_higher_ranked_predicate_may_bound_a_plain_trait() {
    #[provider]
    fn shown<T>(item: &T) -> String
    where
        for<'a> T: Display + 'a,
    {
        item.to_string()
    }
    inject! {
        fn bound(item: u8) -> String { shown, bind Display = u8 }
        fn generic<D>(item: D) -> String where for<'a> D: Display + 'a { shown }
    }
    assert_eq!([bound(1), generic('a')], ["1", "a"]);
}

#[test]
fn a_predicate_may_bound_any_type() {
    #[provider]
    fn counted<T>(items: &T) -> Cache<T>
    where
        T: Clone,
        for<'a> &'a T: IntoIterator,
    {
        Cache(items.into_iter().map(|_| items.clone()).collect())
    }
    inject! {
        fn init<C>(items: C) -> Cache<C> where C: Clone, for<'a> &'a C: IntoIterator, Vec<C>: Debug { counted }
    }
    assert_eq!(init([1, 2]), Cache(vec![[1, 2]; 2]));
}

#[test]
fn a_bound_may_be_higher_ranked_and_have_parenthesized_arguments() {
    #[provider]
    fn trimmed<F: for<'a> Fn(&'a str) -> &'a str>(trim: F) -> String {
        trim(" a ").into()
    }
    inject! { fn init<G: for<'b> Fn(&'b str) -> &'b str>(trim: G) -> String { trimmed } }
    assert_eq!(init(str::trim_end), " a");
}

#[test]
fn a_bound_may_be_an_async_closure() {
    #[provider]
    async fn applied(call: impl AsyncFn(u8) -> u8) -> u8 {
        call(1).await
    }
    inject! { async fn init(call: impl AsyncFn(u8) -> u8) -> u8 { applied } }
    assert_eq!(futures::executor::block_on(init(async |n| n + 1)), 2);
}

#[test]
#[allow(unused_parens)]
fn a_bound_may_be_relaxed_parenthesized_or_a_lifetime() {
    #[provider]
    fn shown<T: ?Sized + (Display) + 'static>(item: &T) -> String {
        item.to_string()
    }
    inject! {
        fn object(item: Box<dyn Display>) -> String { shown }
        fn generic<D: 'static + (Display) + ?Sized>(item: &D) -> String { shown }
    }
    assert_eq!([object(Box::new(1)), generic("a")], ["1", "a"]);
}

#[test]
fn a_result_may_list_what_it_captures() {
    #[provider]
    fn length(text: &str) -> impl Display + use<> {
        text.len()
    }
    #[provider]
    fn paired<'a, T: Display>(text: &'a str, item: T) -> impl Debug + use<'a, T> {
        (text, item.to_string())
    }
    inject! {
        fn nothing(text: String) -> impl Display + use<> { length }
        fn everything<'a, T: Display>(text: &'a str, item: T) -> impl Debug + use<'a, T> { paired }
    }
    assert_eq!(nothing("ab".into()).to_string(), "2");
    assert_eq!(format!("{:?}", everything("a", 1)), r#"("a", "1")"#);
}

#[test]
fn an_associated_type_tells_two_traits_apart() {
    #[provider]
    fn zipped(
        numbers: impl Iterator<Item = u8>,
        letters: impl Iterator<Item = char>,
    ) -> Vec<(u8, char)> {
        numbers.zip(letters).collect()
    }
    inject! {
        fn init<A: Iterator<Item = char>>(a: A, b: impl Iterator<Item = u8>) -> Vec<(u8, char)> { zipped }
    }
    assert_eq!(init("ab".chars(), 1..), [(1, 'a'), (2, 'b')]);
}

#[test]
fn an_associated_type_may_be_constrained() {
    #[provider]
    fn joined(items: impl Iterator<Item: Display>) -> String {
        items.map(|item| item.to_string()).collect()
    }
    inject! { fn init(items: impl Iterator<Item: Display>) -> String { joined } }
    assert_eq!(init(1..4), "123");
}

#[test]
fn an_associated_type_may_be_generic() {
    trait Family {
        type Of<T>;
        fn wrap<T>(&self, item: T) -> Self::Of<T>;
    }
    impl Family for char {
        type Of<T> = Cache<T>;
        fn wrap<T>(&self, item: T) -> Cache<T> {
            Cache(vec![item])
        }
    }
    #[provider]
    fn wrapped(family: impl Family<Of<u8> = Cache<u8>>) -> Cache<u8> {
        family.wrap(1_u8)
    }
    inject! { fn init(family: impl Family<Of<u8> = Cache<u8>>) -> Cache<u8> { wrapped } }
    assert_eq!(init('a'), Cache(vec![1]));
}

trait Keyed {
    type Key;
}

impl Keyed for char {
    type Key = u8;
}
impl Keyed for bool {
    type Key = u8;
}

#[test]
fn self_may_stand_in_a_qualified_path() {
    struct User(u8);
    impl Keyed for User {
        type Key = u8;
    }
    #[provider]
    impl User {
        #[provider]
        fn new(key: <Self as Keyed>::Key) -> Self {
            Self(key)
        }
    }
    inject! { fn init(key: <User as Keyed>::Key) -> User { User } }
    assert_eq!(init(1).0, 1);
}

#[test]
fn self_may_stand_in_a_structs_field() {
    #[provider]
    struct User(<Self as Keyed>::Key);
    impl Keyed for User {
        type Key = u8;
    }
    inject! { fn init(key: <User as Keyed>::Key) -> User { User } }
    assert_eq!(init(1).0, 1);
}

#[test]
fn a_type_parameter_may_stand_in_a_qualified_path() {
    struct Row<T: Keyed>(T::Key);
    #[provider]
    fn row<T: Keyed>(key: <T as Keyed>::Key) -> Row<T> {
        Row(key)
    }
    inject! {
        fn concrete(a: <bool as Keyed>::Key, b: <char as Keyed>::Key) -> (Row<char>, Row<bool>) { row }
        fn generic<K: Keyed>(key: <K as Keyed>::Key) -> Row<K> { row }
    }
    let (letter, flag) = concrete(1, 2);
    assert_eq!([letter.0, flag.0, generic::<char>(3).0], [2, 1, 3]);
}

#[test]
fn a_type_parameter_may_lead_a_path() {
    #[provider]
    fn parsed<T: FromStr>(text: &str) -> Result<Cache<T>, T::Err> {
        Ok(Cache(vec![text.parse()?]))
    }
    inject! { fn init<N: FromStr>(text: &str) -> Result<Cache<N>, N::Err> { parsed } }
    assert_eq!(init("1"), Ok(Cache(vec![1])));
    assert!(init::<u8>("a").is_err());
}

#[test]
fn a_type_parameter_may_be_an_argument_of_the_qualifying_trait() {
    use std::ops::Mul;
    struct Scaled<T>(T, u8);
    #[provider]
    fn scaled<T: Default>(product: <u8 as Mul<T>>::Output) -> Scaled<T>
    where
        u8: Mul<T, Output = u8>,
    {
        Scaled(T::default(), product)
    }
    inject! { fn init(product: <u8 as Mul<u8>>::Output) -> Scaled<u8> { scaled } }
    let Scaled(zero, product) = init(6);
    assert_eq!((zero, product), (0, 6));
}

#[test]
fn a_type_parameter_is_found_inside_each_form_of_type() {
    #[provider]
    struct Forms<T: 'static>(
        [T; 1],
        fn(T) -> T,
        *const T,
        &'static [T],
        (T, T),
        Box<dyn Fn() -> T>,
    );
    inject! {
        fn init(a: [u8; 1], b: fn(u8) -> u8, c: *const u8, d: &'static [u8], e: (u8, u8), f: Box<dyn Fn() -> u8>) -> Forms<u8> {
            Forms
        }
    }
    let forms = init(
        [1],
        |n| n + 1,
        std::ptr::null(),
        &[3],
        (4, 0),
        Box::new(|| 5),
    );
    assert_eq!(
        [forms.0[0], forms.1(1), forms.3[0], forms.4.0, forms.5()],
        [1, 2, 3, 4, 5]
    );
    assert!(forms.2.is_null());
}
