//! Arguments as provided values.

use di_core::{inject, provider, provider_set};

#[derive(Debug, PartialEq)]
struct Base(u32);
struct Bonus(u32);
#[derive(Debug, PartialEq)]
struct Score(u32);

#[provider]
fn bonus() -> Bonus {
    Bonus(2)
}

#[provider]
fn score(base: Base, bonus: Bonus) -> Score {
    Score(base.0 + bonus.0)
}

provider_set! { scoring { bonus, score } }

// Wire: InjectInput
#[test]
fn an_argument_serves_a_need() {
    inject! { fn init(base: Base) -> Score { scoring } }
    assert_eq!((init(Base(40)), init(Base(1))), (Score(42), Score(3)));
}

// Wire: NoInjectParamNames
#[test]
fn arguments_need_no_names() {
    #[provider]
    fn checked(base: Base) -> Result<Score, String> {
        Ok(Score(base.0))
    }
    inject! { fn init(_: Bonus, _: Base) -> Result<Score, String> { checked } }
    assert_eq!(init(Bonus(1), Base(7)), Ok(Score(7)));
}

// Wire: Varargs
#[test]
fn a_slice_or_vec_argument_arrives_whole() {
    #[provider]
    fn from_slice(words: &[&str]) -> String {
        words.join(" ")
    }
    #[provider]
    fn from_vec(words: Vec<String>) -> String {
        words.join("+")
    }
    inject! {
        fn sliced(unused: Base, words: &[&str]) -> String { from_slice }
        fn owned(unused: Base, words: Vec<String>) -> String { from_vec }
    }
    assert_eq!(sliced(Base(0), &["a", "b", "c"]), "a b c");
    assert_eq!(owned(Base(0), vec!["a".into(), "b".into()]), "a+b");
}

#[test]
fn an_argument_may_be_the_result() {
    inject! { fn init(base: Base) -> Base {} }
    assert_eq!(init(Base(1)), Base(1));
}

#[test]
fn among_arguments_of_one_type_the_parameters_name_wins() {
    #[provider]
    fn address(port: u16, host: String, scheme: &str) -> Vec<u8> {
        format!("{scheme}://{host}:{port}").into()
    }
    inject! { fn init(scheme: String, host: String, backlog: u16, port: u16) -> Vec<u8> { address } }
    assert_eq!(init("http".into(), "a".into(), 1, 80), b"http://a:80");
}

#[test]
fn a_structs_field_name_chooses_among_arguments() {
    #[provider]
    struct Range {
        high: Base,
        low: Base,
    }
    inject! { fn init(low: Base, high: Base) -> Range { Range } }
    let range = init(Base(1), Base(9));
    assert_eq!((range.low, range.high), (Base(1), Base(9)));
}

#[test]
fn a_mutable_reference_argument_is_lent_to_each_taker() {
    struct First;
    struct Second;
    #[provider]
    fn first(log: &mut Vec<u8>) -> First {
        log.push(1);
        First
    }
    #[provider]
    fn second(log: &mut Vec<u8>, _: First) -> Second {
        log.push(2);
        Second
    }
    #[provider]
    fn length(log: &[u8], _: Second) -> usize {
        log.len()
    }
    inject! { fn init(log: &mut Vec<u8>) -> usize { first, second, length } }
    let mut log = vec![0];
    assert_eq!(init(&mut log), 3);
    assert_eq!(log, [0, 1, 2]);
}

#[test]
fn an_argument_removed_by_cfg_provides_nothing() {
    inject! { fn init(#[cfg(not(test))] extra: Bonus, #[cfg(test)] base: Base) -> Score { scoring } }
    assert_eq!(init(Base(1)), Score(3));
}
