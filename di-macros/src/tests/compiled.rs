//! Generated programs, compiled by rustc and run: what ran, how often and in what order.

use super::{
    dice::Dice,
    program::{Expected, Program, Provider, Style, Supply},
    project::Project,
    same, setting,
};
use std::collections::BTreeMap;

const PROGRAMS_PER_CRATE: usize = 250;
/// Each takes other arms of the `match`es, and pauses async providers for other lengths.
const RUNS: usize = 4;

#[test]
#[ignore = "runs cargo; .ci/generated runs it"]
fn generated_programs_do_what_the_model_does() {
    let first = setting("DI_FIRST_SEED", 0);
    let seeds: Vec<u64> = (first..first + setting("DI_PROGRAMS", 200)).collect();
    let mut faults = Vec::new();
    for batch in seeds.chunks(PROGRAMS_PER_CRATE) {
        let project = Project::new(&format!("programs-{}", batch[0]));
        let programs = batch
            .iter()
            .map(|&seed| (seed, Program::generate(&mut Dice::seeded(seed))));
        for (seed, fault) in run_batch(&project, programs.collect()) {
            faults.push(format!(
                "{}/src/seed{seed}.rs: {fault}",
                project.folder.display()
            ));
        }
    }
    assert!(
        faults.is_empty(),
        "{} of {} programs went wrong:\n{}",
        faults.len(),
        seeds.len(),
        faults.join("\n")
    );
    println!(
        "{} programs compiled, and ran as the model does",
        seeds.len()
    );
}

/// The first fault of each program that has one.
fn run_batch(project: &Project, mut programs: BTreeMap<u64, Program>) -> BTreeMap<u64, String> {
    project.write("runtime", include_str!("runtime.rs"));
    project.write("terms", include_str!("terms.rs"));
    programs
        .iter()
        .for_each(|(seed, program)| project.write(&format!("seed{seed}"), &program.source()));
    let mut faults = BTreeMap::new();
    // A program that does not compile is set aside, so that it hides no other's fault.
    let traces = loop {
        project.write("main", &main_source(&programs));
        let errors = match project.cargo("run") {
            Ok(traces) => break traces,
            Err(errors) => errors,
        };
        let before = programs.len();
        for line in errors.lines().filter(|line| line.contains(": error")) {
            let place = line
                .strip_prefix("src/seed")
                .and_then(|line| line.split_once(".rs:"));
            if let Some((seed, error)) = place.map(|(seed, error)| (seed.parse().unwrap(), error)) {
                programs.remove(&seed);
                faults.entry(seed).or_insert(error.to_owned());
            }
        }
        assert!(programs.len() < before, "{errors}");
    };
    assert!(traces.lines().count() >= programs.len() * RUNS);
    for line in traces.lines() {
        let [seed, run, failing, result, events] = line.split(';').collect::<Vec<_>>()[..] else {
            panic!("not a trace: {line}");
        };
        let (seed, run) = (seed.parse().unwrap(), run.parse().unwrap());
        let (cleanups, calls) = events
            .split_whitespace()
            .partition(|event| event.starts_with('~'));
        let trace = Trace {
            program: &programs[&seed],
            failing,
            result,
            calls,
            cleanups,
        };
        if let Err(fault) = trace.check(run) {
            faults.entry(seed).or_insert(format!("run {run}: {fault}"));
        }
    }
    faults
}

fn main_source(programs: &BTreeMap<u64, Program>) -> String {
    let (mut modules, mut runs) = (String::new(), String::new());
    for (seed, program) in programs {
        modules += &format!("mod seed{seed};\n");
        // The takers of a factory carry on when it fails, which the model does not follow.
        let fallible = program
            .providers
            .iter()
            .filter(|provider| provider.is_fallible && !has_factory(program));
        let failing: Vec<&str> = fallible
            .map(|provider| &*provider.name)
            .chain([""])
            .collect();
        runs += &format!("    ({seed}, &{failing:?}, seed{seed}::run),\n");
    }
    format!(
        "#![allow(unused)]\n#[macro_use]\nmod runtime;\nmod terms;\n{modules}\
         const PROGRAMS: &[(u64, &[&str], fn() -> String)] = &[\n{runs}];\n\
         fn main() {{ for &(seed, failing, program) in PROGRAMS {{ for failing in failing {{ for run in 0..{RUNS} {{\n\
         runtime::trace(seed, run, failing, program) }} }} }} }}\n"
    )
}

fn has_factory(program: &Program) -> bool {
    program.uses(&|supply| matches!(supply, Supply::Factory { .. }))
}

fn name_in(call: &str) -> &str {
    call.split('(').next().unwrap_or(call)
}

/// The calls of `all` that are left once each of `taken` has cancelled one.
fn without<'a>(all: &[&'a str], taken: &[&str]) -> Vec<&'a str> {
    let mut left = all.to_vec();
    for call in taken {
        left.iter()
            .position(|other| other == call)
            .map(|at| left.remove(at));
    }
    left
}

struct Trace<'a> {
    program: &'a Program,
    /// The provider that was told to fail, if any.
    failing: &'a str,
    result: &'a str,
    calls: Vec<&'a str>,
    cleanups: Vec<&'a str>,
}

impl Trace<'_> {
    fn check(&self, run: usize) -> Result<(), String> {
        let program = self.program;
        same("panicked", self.result == "panicked", false)?;
        let mut expected = Expected::of(program, run);
        let required = expected.calls.clone();
        let required: Vec<&str> = required.iter().map(String::as_str).collect();
        program
            .built_ahead()
            .into_iter()
            .filter(|&id| !program.providers[id].is_per_call)
            .for_each(|id| expected.build(id));
        let allowed: Vec<&str> = expected.calls.iter().map(String::as_str).collect();
        same(
            "calls that nothing asked for",
            without(&self.calls, &allowed),
            Vec::new(),
        )?;
        self.check_cleanups()?;
        let fails = |calls: &[&str]| calls.iter().any(|call| name_in(call) == self.failing);
        let failure = format!("{} failed", self.failing);
        if fails(&required) || (fails(&allowed) && self.result == failure) {
            return same("result", self.result, &failure);
        }
        same("result", self.result, &expected.result)?;
        same(
            "calls that were not made",
            without(&required, &self.calls),
            Vec::new(),
        )?;
        let effects: Vec<&str> = program
            .effects()
            .map(|id| &*program.providers[id].name)
            .collect();
        let ran = self
            .calls
            .iter()
            .map(|call| name_in(call))
            .filter(|name| effects.contains(name));
        same("effects", ran.collect(), effects.clone())?;
        if program.has_plain_order() {
            let is_value = |call: &&str| self.provider(call).style == Style::Value;
            let others: Vec<_> = required
                .iter()
                .copied()
                .filter(|call| !is_value(call))
                .collect();
            same(
                "order after the values",
                self.calls.iter().copied().skip_while(is_value).collect(),
                others,
            )?;
        }
        Ok(())
    }

    fn provider(&self, call: &str) -> &Provider {
        self.program
            .providers
            .iter()
            .find(|provider| provider.name == name_in(call))
            .unwrap()
    }

    fn check_cleanups(&self) -> Result<(), String> {
        let owed = self
            .calls
            .iter()
            .rev()
            .filter(|call| self.provider(call).has_cleanup);
        let mut owed: Vec<_> = owed.map(|call| name_in(call)).collect();
        let mut ran: Vec<_> = self.cleanups.iter().map(|cleanup| &cleanup[1..]).collect();
        // Each call of a factory has a stack of its own.
        if has_factory(self.program) {
            owed.sort_unstable();
            ran.sort_unstable();
        }
        same("cleanups", ran, owed)
    }
}
