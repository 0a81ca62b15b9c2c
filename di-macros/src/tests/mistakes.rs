//! Mistakes planted in generated programs: each is reported, once, and nothing else is.

use super::dice::Dice;
use super::driver::Driver;
use super::for_programs;
use super::program::{
    Entry, Form, Need, Offer, OfferId, Program, Provider, ProviderId, Style, Subject, Supply,
};

/// Changes a program, and gives the words that the error must hold; or nothing, if there is no place for it.
type Mistake = fn(&mut Program, &mut Dice) -> Option<Vec<String>>;

fn each_is_reported_once(mistakes: &[Mistake]) {
    for_programs(|mut program, dice| {
        let planted: Vec<_> = mistakes
            .iter()
            .filter_map(|mistake| mistake(&mut program, dice))
            .collect();
        let source = program
            .source()
            .replace("#[allow(unused)] planted", "planted");
        let errors = Driver::errors(&source);
        let is_reported = |words: &Vec<String>| {
            errors
                .iter()
                .any(|error| words.iter().all(|word| error.contains(word)))
        };
        if errors.len() == planted.len() && planted.iter().all(is_reported) {
            return Ok(());
        }
        Err(format!(
            "planted {planted:?}, reported {errors:#?}\n{source}"
        ))
    });
}

#[test]
fn a_missing_provider_is_reported_once() {
    each_is_reported_once(&[missing]);
}

#[test]
fn a_duplicate_is_reported_once() {
    each_is_reported_once(&[duplicate]);
}

#[test]
fn a_cycle_is_reported_once() {
    each_is_reported_once(&[cycle]);
}

#[test]
fn an_unused_entry_is_reported_once() {
    each_is_reported_once(&[unused]);
}

#[test]
fn independent_mistakes_are_reported_in_one_run() {
    // Not a cycle with a duplicate: whether there is a loop may depend on which provider is meant.
    each_is_reported_once(&[cycle, missing]);
    each_is_reported_once(&[duplicate, missing]);
}

fn needed_functions(program: &Program) -> Vec<ProviderId> {
    let needed = program.needed().providers.into_iter();
    needed
        .filter(|&id| program.providers[id].style == Style::Function)
        .collect()
}

/// Types that one function provides and another takes.
fn sole_offers(program: &Program) -> Vec<OfferId> {
    let functions = needed_functions(program);
    let sole = program.needed().offers.into_iter().filter(|&offer| {
        let Offer {
            ty,
            supply: Supply::Output(id, _),
            ..
        } = &program.offers[offer]
        else {
            return false;
        };
        let rivals = program
            .providers
            .iter()
            .filter(|provider| provider.types.contains(ty))
            .count();
        let mut needs = functions
            .iter()
            .flat_map(|&taker| &program.providers[taker].needs);
        let is_named = needs.any(|need| need.offer == offer && !need.form.is_mutable());
        functions.contains(id) && rivals == 1 && is_named
    });
    sole.collect()
}

fn list_planted(program: &mut Program, ty: &str) {
    program
        .entries
        .push(Entry::of(Subject::Provider(program.providers.len())));
    let output = Some((ty.to_owned(), "todo!()".to_owned()));
    program.providers.push(Provider {
        name: "planted".into(),
        output,
        ..Provider::default()
    });
}

fn missing(program: &mut Program, dice: &mut Dice) -> Option<Vec<String>> {
    let offer = program.offers.len();
    program.offers.push(Offer {
        ty: "Missing".into(),
        forms: Vec::new(),
        supply: Supply::Absent,
        is_single: false,
    });
    // What only a duplicate's rival needs is no mistake if the duplicate is the one that stays.
    let twin = program
        .providers
        .iter()
        .find(|provider| provider.name == "planted");
    let twinned = twin.and_then(|twin| twin.output.as_ref()).map(|(ty, _)| ty);
    let is_rival = |supply: &Supply| matches!(supply, Supply::Output(id, _) if twinned.is_some_and(|ty| program.providers[*id].types.contains(ty)));
    let (mut takers, certain) = (
        needed_functions(program),
        program.needed_up_to(&is_rival).providers,
    );
    takers.retain(|taker| certain.contains(taker));
    for _ in 0..=dice.below(3) {
        let (taker, form) = (
            dice.pick(&takers)?,
            dice.pick(&[Form::Owned, Form::Borrowed, Form::Shared])?,
        );
        program.providers[taker].needs.push(Need::new(offer, form));
    }
    Some(vec!["nothing provides `Missing`".into()])
}

fn duplicate(program: &mut Program, dice: &mut Dice) -> Option<Vec<String>> {
    let offer = dice.pick(&sole_offers(program))?;
    // Between sets, only rustc can tell a duplicate from two types of one name.
    program.sets.clear();
    let ty = program.offers[offer].ty.clone();
    list_planted(program, &ty);
    Some(vec![
        format!("`{ty}`"),
        "has two providers".into(),
        "`planted`".into(),
    ])
}

fn cycle(program: &mut Program, dice: &mut Dice) -> Option<Vec<String>> {
    let offer = dice.pick(&sole_offers(program))?;
    // A value from inside a factory, or one that has yet to be mutated, would be a second mistake.
    let needed = program.needed();
    let is_mutated = |&id: &ProviderId| {
        program
            .takers(id, &needed)
            .iter()
            .any(|(_, form)| form.is_mutable())
    };
    if program.is_per_call(offer)
        || program
            .reach(vec![offer], &|_| false)
            .providers
            .iter()
            .any(is_mutated)
    {
        return None;
    }
    let mut below = program.reach(vec![offer], &Supply::is_deferred).providers;
    below.retain(|&id| program.providers[id].style == Style::Function);
    let taker = dice.pick(&Vec::from_iter(below))?;
    program.providers[taker]
        .needs
        .push(Need::new(offer, Form::Borrowed));
    Some(vec![
        "cycle".into(),
        format!("{}`", program.providers[taker].name),
    ])
}

fn unused(program: &mut Program, _: &mut Dice) -> Option<Vec<String>> {
    list_planted(program, "Spare");
    Some(vec!["`planted` is unused".into()])
}
