//! Two spellings of a program, and how their plans or their runs differ.

use super::batch::{self, Case, PROGRAMS_PER_CRATE};
use super::driver::Driver;
use super::program::{Program, Respelling, Vocabulary};
use super::project::Project;
use super::steps::Planned;
use super::trace::{Outcome, Trace};
use std::collections::BTreeMap;
use std::fmt::Debug;

pub struct Pair {
    pub seed: u64,
    pub programs: [Program; 2],
}

/// The gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aspect {
    Refusal,
    Result,
    Calls,
    Order,
}

/// What differs, and both sides of it.
type Comparison = Result<(), (Aspect, String)>;

impl Pair {
    pub fn new(seed: u64, respellings: &[Respelling]) -> Self {
        let program = Program::seeded(seed, Vocabulary::Full);
        let respelled = program.respelled(seed, respellings);
        Self {
            seed,
            programs: [program, respelled],
        }
    }

    /// Only rustc expands a module inside a module.
    pub fn for_the_driver(seed: u64, respellings: &[Respelling]) -> Self {
        let mut pair = Self::new(seed, respellings);
        pair.programs[1].flatten_modules();
        pair
    }

    /// Compiles and runs both sides of each pair, in packages that are named after `name`.
    pub fn run_all(
        name: &str,
        pairs: &[Self],
        case_of: fn(u64, Program) -> Case,
    ) -> Vec<[Outcome; 2]> {
        let mut all = Vec::new();
        for pairs in pairs.chunks(PROGRAMS_PER_CRATE / 2) {
            let cases = |pair: &Self| {
                [0, 1].map(|side| case_of(pair.seed * 2 + side as u64, pair.programs[side].clone()))
            };
            let cases: Vec<_> = pairs.iter().map(cases).collect();
            let project = Project::new(&format!("{name}-{}", pairs[0].seed));
            let mut outcomes = batch::run(&project, cases.iter().flatten());
            let mut outcome = |case: Case| outcomes.remove(&case.seed).expect("each case has one");
            all.extend(cases.into_iter().map(|sides| sides.map(&mut outcome)));
        }
        all
    }

    fn sources(&self) -> [String; 2] {
        self.programs.each_ref().map(Program::source)
    }

    fn is_concurrent(&self) -> bool {
        self.programs.iter().any(|program| program.is_concurrent)
    }

    fn compare_calls<T: Clone + Debug + Ord>(&self, calls: [Vec<T>; 2]) -> Comparison {
        let mut sorted = calls.clone();
        sorted.iter_mut().for_each(|calls| calls.sort());
        alike(Aspect::Calls, sorted)?;
        self.compare_order(calls)
    }

    fn compare_order<T: Debug + PartialEq>(&self, calls: [Vec<T>; 2]) -> Comparison {
        if self.is_concurrent() {
            Ok(())
        } else {
            alike(Aspect::Order, calls)
        }
    }

    pub fn compare_plans(&self) -> Comparison {
        let [first, second] = self.programs.each_ref().map(|program| {
            let source = program.source();
            let plan = Driver::plan(&source)
                .map_err(|_| (Aspect::Refusal, Driver::errors(&source).join("\n")))?;
            Ok(Planned {
                original: &self.programs[0],
                program,
                plan,
            }
            .steps())
        });
        self.compare_calls([first?, second?])
    }

    pub fn compare_outcomes(&self, outcomes: [&Outcome; 2]) -> Comparison {
        let [first, second] = outcomes.map(|outcome| match outcome {
            Outcome::Refused(error) => Err((Aspect::Refusal, error.clone())),
            Outcome::Ran(traces) => Ok(traces),
        });
        let (first, second) = (first?, second?);
        alike(Aspect::Result, [first.len(), second.len()])?;
        let differences = first.iter().zip(second).filter_map(|(first, second)| {
            let (aspect, sides) = self.compare_traces([first, second]).err()?;
            Some((aspect, format!("{}: {sides}", first.conditions())))
        });
        differences
            .min_by_key(|(aspect, _)| *aspect)
            .map_or(Ok(()), Err)
    }

    fn compare_traces(&self, traces: [&Trace; 2]) -> Comparison {
        alike(Aspect::Result, traces.map(|trace| &trace.result))?;
        let calls = traces.map(Trace::calls);
        // Which providers have run when one fails is a matter of order.
        if traces[0].result.ends_with(" failed") {
            self.compare_order(calls)
        } else {
            self.compare_calls(calls)
        }
    }
}

fn alike<T: Debug + PartialEq>(aspect: Aspect, [first, second]: [T; 2]) -> Comparison {
    if first == second {
        Ok(())
    } else {
        Err((
            aspect,
            format!("\n  original:  {first:?}\n  respelled: {second:?}"),
        ))
    }
}

/// The pairs that differ, by what differs and by the `Change` between their sides.
pub struct Differences<Change>(BTreeMap<(Aspect, Change), Vec<String>>);

impl<Change: Debug + Ord> Differences<Change> {
    pub fn new() -> Self {
        Self(BTreeMap::new())
    }

    pub fn add(&mut self, aspect: Aspect, change: Change, pair: &Pair, sides: &str) {
        let [original, respelled] = pair.sources();
        let report = format!("seed {}: {sides}\n\n{original}\n{respelled}", pair.seed);
        self.0.entry((aspect, change)).or_default().push(report);
    }

    /// Names each pair, and shows the smallest of each kind.
    pub fn assert_none(&self, count: usize) {
        let mut faults = String::new();
        for ((aspect, change), reports) in &self.0 {
            let tally = format!(
                "{} of {count} pairs differ in {aspect:?} under {change:?}",
                reports.len()
            );
            let smallest = reports.iter().min_by_key(|report| report.len()).unwrap();
            let headlines = reports.iter().filter_map(|report| report.lines().next());
            let headlines = Vec::from_iter(headlines).join("\n");
            faults += &format!("{tally}:\n{headlines}\nThe smallest is {smallest}\n");
        }
        assert!(faults.is_empty(), "{faults}");
        println!("{count} pairs compared");
    }
}
