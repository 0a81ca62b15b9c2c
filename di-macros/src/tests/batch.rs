//! Generated programs that are compiled as one crate, and run.

use super::{
    program::{Program, Vocabulary},
    project::Project,
    setting,
    trace::{Outcome, Trace},
};
use std::collections::BTreeMap;

pub const PROGRAMS_PER_CRATE: usize = 250;
/// Each takes other arms of the `match`es, and pauses async providers for other lengths.
const RUNS: usize = 4;
/// The modules that every program is compiled beside.
pub const SUPPORT: [(&str, &str); 2] = [
    ("runtime", include_str!("runtime.rs")),
    ("terms", include_str!("terms.rs")),
];

pub struct Case {
    pub seed: u64,
    pub program: Program,
    /// The program, and a `trace` function that runs it under all conditions.
    pub source: String,
}

impl Case {
    /// No other case in its crate may have the same `seed`.
    pub fn of(seed: u64, program: Program) -> Self {
        // The takers of a factory carry on when it fails, which the model does not follow.
        let fallible = program
            .providers
            .iter()
            .filter(|provider| provider.is_fallible && !program.has_factory());
        let names = fallible.map(|provider| &*provider.name);
        let failing: Vec<_> = [""].into_iter().chain(names).collect();
        let source = format!(
            "{}pub fn trace() {{ trace_all({seed}, {RUNS}, &{failing:?}, run) }}\n",
            program.source()
        );
        Self {
            seed,
            program,
            source,
        }
    }

    pub fn module(&self) -> String {
        format!("seed{}", self.seed)
    }
}

/// The programs that `DI_FIRST_SEED` and `DI_PROGRAMS` choose, a crate's worth at a time.
pub fn batches(vocabulary: Vocabulary) -> impl Iterator<Item = Vec<Case>> {
    let first = setting("DI_FIRST_SEED", 0);
    let end = first + setting("DI_PROGRAMS", 200);
    (first..end).step_by(PROGRAMS_PER_CRATE).map(move |start| {
        (start..end)
            .take(PROGRAMS_PER_CRATE)
            .map(|seed| Case::of(seed, Program::seeded(seed, vocabulary)))
            .collect()
    })
}

/// The outcome of each case, by its seed.
pub fn run<'a>(
    project: &Project,
    cases: impl IntoIterator<Item = &'a Case>,
) -> BTreeMap<u64, Outcome> {
    let mut left: Vec<_> = cases.into_iter().collect();
    for (module, source) in SUPPORT {
        project.write(module, source);
    }
    for case in &left {
        project.write(&case.module(), &case.source);
    }
    let mut outcomes = BTreeMap::new();
    // A program that does not compile is set aside, so that it hides no other's fault. rustc reports
    // nearly all of them at once, and generates code only in the last round.
    let output = loop {
        project.write("main", &main_source(&left));
        let errors = match project.cargo("run") {
            Ok(output) => break output,
            Err(errors) => errors,
        };
        for (seed, error) in errors.lines().filter_map(error_in_a_program) {
            outcomes
                .entry(seed)
                .or_insert_with(|| Outcome::Refused(error.into()));
        }
        let before = left.len();
        left.retain(|case| !outcomes.contains_key(&case.seed));
        assert!(left.len() < before, "{errors}");
    };
    let mut traces = BTreeMap::<u64, Vec<_>>::new();
    for line in output.lines() {
        let (seed, trace) = line.split_once(' ').expect("a seed and a trace");
        traces
            .entry(seed.parse().unwrap())
            .or_default()
            .push(Trace::parse(trace));
    }
    assert_eq!(traces.len(), left.len(), "a program left no trace");
    outcomes.extend(
        traces
            .into_iter()
            .map(|(seed, traces)| (seed, Outcome::Ran(traces))),
    );
    outcomes
}

fn error_in_a_program(line: &str) -> Option<(u64, &str)> {
    let (seed, message) = line.strip_prefix("src/seed")?.split_once(".rs:")?;
    let (_, severity) = message.split_once(": ")?;
    severity
        .starts_with("error")
        .then_some((seed.parse().ok()?, message))
}

fn main_source(cases: &[&Case]) -> String {
    let (mut modules, mut calls) = (String::new(), String::new());
    for module in cases.iter().map(|case| case.module()) {
        modules += &format!("mod {module};\n");
        calls += &format!("    {module}::trace();\n");
    }
    format!(
        "#![allow(warnings)]\n#[macro_use]\nmod runtime;\nmod terms;\n{modules}fn main() {{\n{calls}}}\n"
    )
}
