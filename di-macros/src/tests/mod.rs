//! Tests of the macros as a whole, on generated input.

mod batch;
mod broken;
mod compared;
mod compiled;
mod conformance;
mod dice;
mod difference;
mod driver;
mod expressions;
mod fuzz;
mod imports;
mod limits;
mod mistakes;
mod pair;
mod planner;
mod program;
mod project;
mod reference;
mod renamed;
mod respelled;
mod steps;
mod terms;
mod trace;
mod variety;

use dice::Dice;
use program::{Program, Vocabulary};
use proptest::collection::vec;
use proptest::prelude::any;
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};

/// A number from the environment, for larger runs than the default.
fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect(name))
}

/// Those that `DI_SEEDS` lists, or else as many as the variable says, from `DI_FIRST_SEED` on.
fn seeds(variable: &str, default: u64) -> Vec<u64> {
    if let Ok(listed) = std::env::var("DI_SEEDS") {
        let seeds = listed.split(',').map(str::parse);
        return seeds.collect::<Result<_, _>>().expect("DI_SEEDS");
    }
    let first = setting("DI_FIRST_SEED", 0);
    (first..first + setting(variable, default)).collect()
}

/// Checks `property` on programs drawn from a fixed seed, and shows the smallest that fails.
fn for_programs(property: impl Fn(Program, &mut Dice) -> Result<(), String>) {
    let config = Config {
        cases: setting("DI_CASES", 200) as u32,
        rng_seed: RngSeed::Fixed(setting("DI_FIRST_SEED", 0)),
        failure_persistence: None,
        max_shrink_iters: setting("DI_SHRINKS", 1000) as u32,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&vec(any::<u16>(), 0..600), |tape| {
        let mut dice = Dice::new(tape);
        property(Program::generate(&mut dice, Vocabulary::Full), &mut dice)
            .map_err(TestCaseError::fail)
    });
    match outcome {
        Ok(()) => {}
        Err(TestError::Fail(reason, _) | TestError::Abort(reason)) => panic!("{reason}"),
    }
}

fn same<T: PartialEq + std::fmt::Debug>(what: &str, found: T, expected: T) -> Result<(), String> {
    if found == expected {
        Ok(())
    } else {
        Err(format!("{what}: found {found:?}, expected {expected:?}"))
    }
}
