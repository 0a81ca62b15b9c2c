//! An expression or a pattern ends in the same place whether or not its brackets are read.

use crate::errors::Fallible;
use crate::parse::{parse_all, parse_expression, parse_pattern};
use proc_macro2::TokenStream;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use syn::parse::{ParseStream, Parser};

/// `E` is an expression, `P` a pattern and `T` a type. The first of each needs no other.
const EXPRESSIONS: &str = "x; 1.5; \"a\"; ::a::b; A { a: E }; (E); [E, E]; { E }; m!(E); a::m![]; E(E); E[E]; E.0.1; \
     E.f::<T, T>(); E.await; E?; f::<T, T>(); A::<T, T>::new(); <T as B<T, T>>::f(); <T>::C; -E; \
     !E; *E; &E; &&E; &mut E; &raw const E; &raw; E + E; E - E; E * E; E / E; E % E; E ^ E; E & \
     E; E | E; E && E; E || E; E << E; E >> E; E < E; E > E; E <= E; E >= E; E == E; E != E; E = \
     E; E += E; E <<= E; E >>= E; E |= E; E .. E; E ..= E; E ..; .. E; ..; E as T; || E; |a, b| \
     E; move |a: T, _: T| E; async move |a| E; |a| -> T { E }; for<'a, 'b> |a: T| -> T { E }; \
     async { E }; unsafe { E }; const { E }; loop { E }; 'a: loop { E }; 'a: { E }; if E { E }; \
     if E { E } else if E { E } else { E }; if let P = E { E }; match E { _ => E }; while E { E \
     }; while let P = E { E }; for P in E { E }; return; return E; break; break 'a E; continue \
     'a; #[a] E";
const PATTERNS: &str = "x; _; -1; 1..=2; 1..; ..=2; ref mut x; &P; &mut P; x @ P; P | P; (P, P); \
                        [P, ..]; A::B(P); A { a: P, .. }; A::<T, T>::B; <T>::C; m!()";
const TYPES: &str = "u8; _; a::B<T, T>; &'a mut T; *const T; (T, T); [T; 1]; fn(T, T) -> T; \
                     unsafe extern \"C\" fn(); Box<dyn Fn(T) -> T + Send>; &dyn B<T, T>; <T as \
                     B>::C";

fn spell(forms: &str, picks: &mut dyn Iterator<Item = Index>) -> String {
    let forms: Vec<String> = forms
        .replace("T; 1", "T;1")
        .split("; ")
        .map(String::from)
        .collect();
    let form = picks.next().map_or(&forms[0], |pick| pick.get(&forms));
    let each = form.chars().map(|letter| match letter {
        'E' => format!(" {} ", spell(EXPRESSIONS, picks)),
        'P' => format!(" {} ", spell(PATTERNS, picks)),
        'T' => format!(" {} ", spell(TYPES, picks)),
        other => other.into(),
    });
    each.collect()
}

/// Whether `parse` takes `text`, and leaves what follows.
fn takes(
    parse: fn(ParseStream) -> Fallible<TokenStream>,
    text: &str,
    rest: &str,
) -> Result<(), TestCaseError> {
    let taken = parse_all(format!("{text} {rest}").parse().unwrap(), parse);
    let taken = taken
        .map(|taken| taken.to_string())
        .map_err(|error| error.mistake.message().to_string());
    prop_assert_eq!(taken, Ok(text.parse::<TokenStream>().unwrap().to_string()));
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        max_global_rejects: 100_000,
        rng_seed: RngSeed::Fixed(super::setting("DI_FIRST_SEED", 0)),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_expression_ends_at_its_comma(picks in vec(any::<Index>(), 1..7)) {
        let text = spell(EXPRESSIONS, &mut picks.into_iter());
        prop_assume!(syn::parse_str::<syn::Expr>(&text).is_ok());
        takes(parse_expression, &text, ", next > |other|")?;
    }

    #[test]
    fn a_pattern_with_a_guard_is_accepted(picks in vec(any::<Index>(), 1..7)) {
        let mut picks = picks.into_iter();
        let (pattern, guard) = (spell(PATTERNS, &mut picks), spell(EXPRESSIONS, &mut picks));
        prop_assume!(syn::Pat::parse_multi.parse_str(&pattern).is_ok() && syn::parse_str::<syn::Expr>(&guard).is_ok());
        let arm = format!("{pattern} if {guard}");
        takes(parse_pattern, &arm, "=> A, _ => B")?;
    }
}
