//! Valid input with tokens deleted, swapped and cut short: each macro gives code or a spanned error.

use super::dice::Dice;
use super::driver::{Call, Driver, each_token, errors_in, items_in};
use super::program::{Program, Vocabulary};
use super::setting;
use crate::expand::guarded;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

#[test]
fn damaged_input_in_every_spelling_gives_code_or_a_spanned_error() {
    fuzz(
        [
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/src/tests/corpus.rs"))
                .unwrap(),
        ],
        5 * setting("DI_CASES", 200),
    );
}

#[test]
fn damaged_programs_give_code_or_a_spanned_error() {
    let seeds = (0..setting("DI_CASES", 200) / 10).map(|at| setting("DI_FIRST_SEED", 0) + at);
    fuzz(
        seeds.map(|seed| Program::seeded(seed, Vocabulary::Full).source()),
        20,
    );
}

#[test]
fn a_panic_becomes_an_error_that_asks_for_a_report_and_keeps_the_item() {
    let item = quote!(
        struct Kept;
    );
    let panics: [fn() -> TokenStream; 3] = [
        || panic!("fixed text"),
        || panic!("{} text", String::from("made")),
        || std::panic::panic_any(1),
    ];
    for (expand, message) in panics
        .into_iter()
        .zip(["fixed text", "made text", "no message"])
    {
        let output = guarded(item.clone(), expand);
        let [(error, _)] = &errors_in(&output)[..] else {
            panic!("not one error: {output}");
        };
        assert!(
            error.contains(&format!("has a bug: {message}")) && error.contains("please report it"),
            "{error}"
        );
        assert!(output.to_string().starts_with(&item.to_string()));
    }
}

fn fuzz(sources: impl IntoIterator<Item = String>, rounds: u64) {
    // The shortest input for each kind of fault.
    let mut faults: BTreeMap<String, String> = BTreeMap::new();
    let mut seeds = setting("DI_FIRST_SEED", 0)..;
    for source in sources {
        let (calls, mut driver) = (Call::all_in(&source), Driver::default());
        let errors: Vec<_> = calls
            .iter()
            .flat_map(|call| driver.expand(call))
            .flat_map(|output| errors_in(&output))
            .collect();
        assert!(
            errors.is_empty(),
            "the input is wrong before any damage: {errors:#?}"
        );
        for seed in seeds.by_ref().take(rounds as usize) {
            let dice = &mut Dice::seeded(seed);
            // The last call, the injector, is damaged as often as all the others together.
            let at = dice.below(2 * calls.len()).min(calls.len() - 1);
            let (damaged, text) = damage(&calls[at], dice);
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                let mut driver = driver.clone();
                check(&damaged, &driver.expand(&damaged))?;
                let takers = calls[at + 1..]
                    .iter()
                    .filter(|call| !matches!(call, Call::Provider { .. }));
                takers
                    .take(if dice.one_in(4) { usize::MAX } else { 0 })
                    .try_for_each(|call| check(call, &driver.expand(call)))
            }));
            if let Err(fault) = outcome.unwrap_or_else(|panic| {
                Err(format!("panicked: {:?}", panic.downcast_ref::<String>()))
            }) {
                let shortest = faults.entry(fault).or_insert(text.clone());
                if text.len() < shortest.len() {
                    *shortest = text;
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// The damaged call, and its text.
fn damage(call: &Call, dice: &mut Dice) -> (Call, String) {
    let prefers_options = dice.one_in(3);
    let mut damaged = |tokens: &TokenStream| {
        let mut tokens = tokens.clone();
        for _ in 0..=dice.below(4) / 3 {
            let mut count = 0;
            each_token(&tokens, &mut |_| count += 1);
            tokens = damage_token(tokens, &mut (dice.below(count) as isize), dice);
        }
        // As text again, because only what the lexer accepts reaches a macro.
        tokens
            .to_string()
            .parse()
            .unwrap_or_else(|_| TokenStream::new())
    };
    let call = match call {
        Call::Provider { options, item } if prefers_options && !options.is_empty() => {
            Call::Provider {
                options: damaged(options),
                item: item.clone(),
            }
        }
        Call::Provider { options, item } => {
            // An attribute is given one item, whatever follows it.
            let item = items_in(damaged(item)).into_iter().next();
            Call::Provider {
                options: options.clone(),
                item: item.into_token_stream(),
            }
        }
        Call::Set(input) => Call::Set(damaged(input)),
        Call::Inject(input) => Call::Inject(damaged(input)),
    };
    let text = match &call {
        Call::Provider { options, item } => format!("#[provider({options})] {item}"),
        Call::Set(input) => format!("provider_set! {{ {input} }}"),
        Call::Inject(input) => format!("inject! {{ {input} }}"),
    };
    (call, text)
}

/// Damages the token that is `countdown` places on, counting at every depth.
fn damage_token(tokens: TokenStream, countdown: &mut isize, dice: &mut Dice) -> TokenStream {
    let mut trees: Vec<TokenTree> = tokens.into_iter().collect();
    for at in 0..trees.len() {
        *countdown -= 1;
        if *countdown == -1 {
            let (next, any) = ((at + 1) % trees.len(), dice.below(trees.len()));
            match dice.below(5) {
                0 | 1 => _ = trees.remove(at),
                2 => trees.swap(at, next),
                3 => trees.swap(at, any),
                _ => trees.truncate(at),
            }
            break;
        }
        if let TokenTree::Group(group) = &trees[at] {
            trees[at] = Group::new(
                group.delimiter(),
                damage_token(group.stream(), countdown, dice),
            )
            .into();
        }
    }
    trees.into_iter().collect()
}

fn check(call: &Call, outputs: &[TokenStream]) -> Result<(), String> {
    let errors: Vec<_> = outputs.iter().flat_map(errors_in).collect();
    let (input, is_rust) = match call {
        Call::Provider { item, .. } => (item, syn::parse2::<syn::Item>(item.clone()).is_ok()),
        Call::Set(input) | Call::Inject(input) => (input, false),
    };
    // An error may point at the call if there is no input, or if the call is the attribute that holds the mistake.
    let may_point_at_call = input.is_empty()
        || matches!(call, Call::Provider { options, .. } if options.to_string().contains("include"));
    if let Some((text, _)) = errors
        .iter()
        .find(|(_, span)| span.byte_range().is_empty() && !may_point_at_call)
    {
        return Err(format!("an error has no span: {text}"));
    }
    if outputs[0].is_empty() {
        return Err("neither code nor an error".into());
    }
    if let Call::Provider { item, .. } = call {
        keeps_item(item, &outputs[0])?;
    }
    if is_rust && let Err(error) = syn::parse2::<syn::File>(outputs[0].clone()) {
        return Err(format!(
            "a well-formed item became ill-formed code: {error}"
        ));
    }
    Ok(())
}

/// Every name in the item, outside its attributes, must come out again in the same order.
fn keeps_item(item: &TokenStream, output: &TokenStream) -> Result<(), String> {
    fn names(tokens: TokenStream) -> Vec<String> {
        let mut is_attribute = false;
        let of_tree = |tree| match (
            std::mem::replace(
                &mut is_attribute,
                matches!(&tree, TokenTree::Punct(punct) if punct.as_char() == '#'),
            ),
            tree,
        ) {
            (false, TokenTree::Group(group)) => names(group.stream()),
            (_, TokenTree::Ident(ident)) => vec![ident.to_string()],
            _ => Vec::new(),
        };
        tokens.into_iter().flat_map(of_tree).collect()
    }
    let mut kept = names(output.clone()).into_iter();
    match names(item.clone())
        .into_iter()
        .find(|name| !kept.any(|other| other == *name))
    {
        Some(lost) => Err(format!("the item is not kept from `{lost}` on")),
        None => Ok(()),
    }
}
