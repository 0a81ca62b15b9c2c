//! A collected map that a factory reads before any other taker has told its type.

use di_core::{Factory, inject, provider};
use std::collections::BTreeMap;

struct Rule;
struct Count(usize);

#[provider(collect, key = "only")]
fn rule() -> Rule {
    Rule
}

#[provider]
fn count(rules: &BTreeMap<String, Rule>) -> Count {
    Count(rules.len())
}

inject! {
    fn counts() -> (Factory<Count>, Count) { rule, count }
}

#[test]
fn a_factory_and_an_eager_taker_share_it() {
    let (factory, eager) = counts();
    assert_eq!((factory.create(()).0, eager.0), (1, 1));
}
