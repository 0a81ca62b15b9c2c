//! Laws 1 and 6: two spellings of a program call the same providers, in the same order, on the same
//! values. `#[concurrent]` frees the order.

use super::batch::Case;
use super::pair::{Differences, Pair};
use super::program::Respelling;
use super::seeds;

#[test]
fn both_spellings_have_the_same_plan() {
    let (seeds, mut differences) = (seeds("DI_CASES", 200), Differences::new());
    for &seed in &seeds {
        let Err((found, _)) = Pair::for_the_driver(seed, &Respelling::ALL).compare_plans() else {
            continue;
        };
        // One respelling is blamed if it makes that difference alone.
        let tries = Respelling::ALL.chunks(1).chain([&Respelling::ALL[..]]);
        for respellings in tries {
            let pair = Pair::for_the_driver(seed, respellings);
            if let Err((aspect, sides)) = pair.compare_plans()
                && aspect == found
            {
                differences.add(aspect, respellings.to_vec(), &pair, &sides);
                break;
            }
        }
    }
    differences.assert_none(seeds.len());
}

#[test]
#[ignore = "runs cargo; .ci/generated runs it"]
fn both_spellings_run_alike() {
    let (seeds, mut differences) = (seeds("DI_PAIRS", 30), Differences::new());
    let pairs: Vec<_> = seeds
        .iter()
        .map(|&seed| Pair::new(seed, &Respelling::ALL))
        .collect();
    for (pair, outcomes) in pairs
        .iter()
        .zip(Pair::run_all("respelled", &pairs, Case::of))
    {
        if let Err((aspect, sides)) = pair.compare_outcomes(outcomes.each_ref()) {
            differences.add(aspect, Respelling::ALL.to_vec(), pair, &sides);
        }
    }
    differences.assert_none(seeds.len());
}
