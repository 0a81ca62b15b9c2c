//! The stated limits. `.ci/limits` runs these under caps on time and memory.

use super::driver::{Call, Driver, each_token};
use super::project::Project;
use std::ops::Range;

/// A thirty-second of what rustc gives a macro.
const SMALL_STACK: usize = 256 << 10;

fn each(range: Range<usize>, line: impl Fn(usize) -> String) -> String {
    range.map(line).collect()
}

/// `links` providers, each of which takes the one before it as `parameters` says, with `T` for its type.
fn chain(links: usize, options: &str, parameters: &str) -> String {
    let providers = each(1..links, |at| {
        let parameters = parameters.replace('T', &format!("T{}", at - 1));
        format!(
            "pub struct T{at}; #[provider({options})] pub fn p{at}({parameters}) -> T{at} {{ \
             T{at} }}\n"
        )
    });
    let entries = each(0..links, |at| format!("p{at}, "));
    format!(
        "pub struct T0; #[provider] pub fn p0() -> T0 {{ T0 }}\n{providers}inject! {{ fn init() \
         -> T{} {{ {entries} }} }}",
        links - 1
    )
}

/// A generic provider, asked for an instance that is nested `depth` deep.
fn nested(depth: usize) -> String {
    format!(
        "pub struct Wrap<T>(T); #[provider] fn wrap<T>(inner: T) -> Wrap<T> {{ Wrap(inner) \
         }}\ninject! {{ fn init(byte: u8) -> {}u8{} {{ wrap }} }}",
        "Wrap<".repeat(depth),
        ">".repeat(depth)
    )
}

/// A generic provider that needs a larger instance of itself, without end.
fn growing(larger: &str) -> String {
    format!(
        "pub struct Wrap<T>(Option<T>); #[provider] fn wrap<T>(_: &Wrap<{larger}>) -> Wrap<T> {{ \
         Wrap(None) }}\ninject! {{ fn init() -> Wrap<u8> {{ wrap }} }}"
    )
}

fn doubling(links: usize) -> String {
    chain(links, "transient", "_: &T, _: &T")
}

/// Sets that each include the one below twice: directly, and through another set.
fn diamonds(levels: usize, set: fn(&str, &str) -> String) -> String {
    let sets = each(1..levels + 1, |at| {
        let below = format!("crate::level{}", at - 1);
        set(&format!("side{at}"), &below)
            + &set(&format!("level{at}"), &format!("{below}, crate::side{at}"))
    });
    let ground = set("level0", "crate::answer");
    format!(
        "#[provider] pub fn answer() -> u8 {{ 42 }}\n{ground}{sets}inject! {{ fn init() -> u8 {{ \
         level{levels} }} }}"
    )
}

fn listed_set(name: &str, entries: &str) -> String {
    format!("provider_set! {{ pub {name} {{ {entries} }} }}\n")
}

fn module_set(name: &str, entries: &str) -> String {
    format!("#[provider(include({entries}))] pub mod {name} {{}}\n")
}

fn errors_on_small_stack(source: String) -> Vec<String> {
    let thread = std::thread::Builder::new().stack_size(SMALL_STACK);
    thread
        .spawn(move || Driver::errors(&source))
        .unwrap()
        .join()
        .unwrap()
}

#[track_caller]
fn assert_refused(errors: Vec<String>, reason: &str) {
    assert!(
        matches!(&errors[..], [error] if error.contains(reason)),
        "{errors:#?}"
    );
}

fn compile(name: &str, command: &str, source: &str) -> Result<String, String> {
    let project = Project::new(name);
    project.write(
        "main",
        &format!("#![allow(unused)]\nuse di_core::{{inject, provider, provider_set}};\n{source}"),
    );
    project.cargo(command)
}

#[test]
#[ignore = "large; .ci/limits runs it"]
fn a_chain_of_ten_thousand_providers_is_planned_on_a_small_stack() {
    assert_eq!(errors_on_small_stack(chain(10_000, "", "_: &T")), [""; 0]);
}

#[test]
#[ignore = "large; .ci/limits runs it"]
fn a_cycle_five_thousand_long_is_one_short_error_on_a_small_stack() {
    let errors =
        errors_on_small_stack(chain(5_000, "", "_: T").replace("fn p0()", "fn p0(_: T4999)"));
    assert_refused(errors, "cycle");
}

#[test]
#[ignore = "large; .ci/limits runs it"]
fn more_than_twenty_thousand_providers_are_refused() {
    assert_refused(
        Driver::errors(&chain(20_001, "", "_: T")),
        "lists more than 20000 providers, which is the limit",
    );
}

#[test]
#[ignore = "large; .ci/limits runs it"]
fn transients_may_double_until_the_plan_has_too_many_steps() {
    assert_eq!(Driver::errors(&doubling(12)), [""; 0]);
    assert_refused(
        Driver::errors(&doubling(64)),
        "more than 50000 steps, which is the limit",
    );
}

#[test]
fn generics_nest_thirty_two_deep() {
    assert_eq!(Driver::errors(&nested(32)), [""; 0]);
    assert_refused(
        Driver::errors(&nested(34)),
        "nested more than 32 deep, which is the limit",
    );
    assert_refused(
        Driver::errors(&nested(500)),
        "nested more than 100 levels deep",
    );
}

#[test]
fn a_generic_provider_that_grows_without_end_is_refused() {
    assert_refused(
        Driver::errors(&growing("Vec<T>")),
        "nested more than 32 deep, which is the limit",
    );
    assert_refused(
        Driver::errors(&growing("(T, T)")),
        "more than 4096 parts, which is the limit",
    );
}

#[test]
fn the_tokens_of_a_set_grow_linearly_with_its_levels() {
    let size = |levels| {
        let (mut driver, mut calls, mut tokens) = (
            Driver::default(),
            Call::all_in(&diamonds(levels, listed_set)),
            0,
        );
        calls.pop();
        let outputs: Vec<_> = calls.iter().flat_map(|call| driver.expand(call)).collect();
        each_token(outputs.last().unwrap(), &mut |_| tokens += 1);
        tokens
    };
    let [small, medium, large] = [4, 8, 12].map(size);
    assert!(
        small < medium && large - medium <= medium - small,
        "{small}, {medium}, {large}"
    );
}

#[test]
#[ignore = "runs cargo; .ci/limits runs it"]
fn rustc_compiles_thirty_levels_of_sets_that_include_the_level_below_twice() {
    for set in [listed_set, module_set] {
        let source = diamonds(30, set) + r#"fn main() { print!("{}", init()) }"#;
        assert_eq!(compile("diamonds", "run", &source).as_deref(), Ok("42"));
    }
}

#[test]
#[ignore = "runs cargo; .ci/limits runs it"]
fn rustc_accepts_a_chain_of_ten_thousand_providers() {
    let source = chain(10_000, "", "_: &T") + "fn main() { init(); }";
    assert_eq!(compile("chain", "check", &source), Ok(String::new()));
}

#[test]
#[ignore = "runs cargo; .ci/limits runs it"]
fn rustc_prints_one_error_for_a_limit() {
    for source in [doubling(64), growing("Vec<T>")] {
        let output = compile("refused", "check", &(source + "fn main() {}")).unwrap_err();
        let errors = output.lines().filter(|line| line.contains(": error"));
        assert_refused(errors.map(String::from).collect(), "which is the limit");
    }
}
