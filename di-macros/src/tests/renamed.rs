//! Law 1, for a second name that the injector is not told of: the program does what it did, is
//! refused, or gets a warning.

use super::batch::Case;
use super::pair::{Differences, Pair};
use super::program::{Place, Program, Respelling, Vocabulary};
use super::seeds;
use super::trace::Outcome;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    FlaggedByAnError,
    FlaggedByAWarning,
    RanAlike,
    Differed,
    /// The first side has a warning too, so one on the second would say nothing.
    WarnedOfAnyway,
}

fn is_our_warning(error: &str) -> bool {
    error.contains("doubtful_wiring")
}

/// Every other one starts from a respelled program.
fn pair_of(seed: u64) -> (Pair, Place) {
    let respellings = if seed.is_multiple_of(2) {
        &[]
    } else {
        &Respelling::ALL[..]
    };
    let program = Program::seeded(seed, Vocabulary::Full).respelled(seed, respellings);
    let (renamed, place) = program.renamed(seed);
    (
        Pair {
            seed,
            programs: [program, renamed],
        },
        place,
    )
}

#[test]
#[ignore = "runs cargo; .ci/generated runs it"]
fn a_second_name_is_flagged_or_changes_nothing() {
    let (pairs, places): (Vec<_>, Vec<_>) =
        seeds("DI_RENAMINGS", 20).into_iter().map(pair_of).unzip();
    let outcomes = Pair::run_all("renamed", &pairs, |seed, program| {
        Case::of(seed, program).with_our_warnings_denied()
    });
    let (mut tally, mut differences) = (
        BTreeMap::<Verdict, BTreeMap<Place, usize>>::new(),
        Differences::new(),
    );
    for ((pair, place), outcomes) in pairs.iter().zip(places).zip(outcomes) {
        let verdict = match &outcomes {
            [Outcome::Refused(error), _] if is_our_warning(error) => Verdict::WarnedOfAnyway,
            [Outcome::Ran(_), Outcome::Refused(error)] if is_our_warning(error) => {
                Verdict::FlaggedByAWarning
            }
            [Outcome::Ran(_), Outcome::Refused(_)] => Verdict::FlaggedByAnError,
            _ => match pair.compare_outcomes(outcomes.each_ref()) {
                Ok(()) => Verdict::RanAlike,
                Err((aspect, sides)) => {
                    differences.add(aspect, place, pair, &sides);
                    Verdict::Differed
                }
            },
        };
        *tally.entry(verdict).or_default().entry(place).or_default() += 1;
    }
    for (verdict, places) in tally {
        println!(
            "{:6} {verdict:?} {places:?}",
            places.values().sum::<usize>()
        );
    }
    differences.assert_none(pairs.len());
}
