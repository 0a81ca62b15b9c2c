//! Generated programs that are compiled as one package, and run.

use super::program::{Program, Vocabulary};
use super::project::Project;
use super::seeds;
use super::trace::{Outcome, Trace};
use std::collections::BTreeMap;

pub const PROGRAMS_PER_CRATE: usize = 250;
/// Each takes other arms of the `match`es, and pauses async providers for other lengths.
const RUNS: usize = 4;
/// The modules that every program is compiled beside.
pub const SUPPORT: [(&str, &str); 2] = [
    ("runtime", include_str!("runtime.rs")),
    ("terms", include_str!("terms.rs")),
];
const LIBRARY_SUFFIX: &str = "_library";

pub struct Case {
    pub seed: u64,
    pub program: Program,
    /// The program, and a `trace` function that runs it under all conditions.
    pub source: String,
    /// What stands in the package's library, and not in `source`.
    library: Option<String>,
    lints: &'static str,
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
        let (library, source) = if program.has_library {
            let [library, source] =
                program.split_source(&format!("library::seed{seed}{LIBRARY_SUFFIX}"));
            (Some(library), source)
        } else {
            (None, program.source())
        };
        Self {
            seed,
            source: format!(
                "{source}pub fn trace() {{ trace_all({seed}, {RUNS}, &{failing:?}, run) }}\n"
            ),
            program,
            library,
            lints: "",
        }
    }

    /// Our warnings are uses of a deprecated item.
    pub fn with_our_warnings_denied(self) -> Self {
        Self {
            lints: "#[deny(deprecated)] ",
            ..self
        }
    }

    fn library_module(&self) -> String {
        self.module() + LIBRARY_SUFFIX
    }

    pub fn module(&self) -> String {
        format!("seed{}", self.seed)
    }
}

/// The programs that the environment chooses, a crate's worth at a time.
pub fn batches(vocabulary: Vocabulary) -> impl Iterator<Item = Vec<Case>> {
    let seeds = seeds("DI_PROGRAMS", 200).into_iter();
    let mut cases = seeds.map(move |seed| Case::of(seed, Program::seeded(seed, vocabulary)));
    std::iter::repeat_with(move || Vec::from_iter(cases.by_ref().take(PROGRAMS_PER_CRATE)))
        .take_while(|batch| !batch.is_empty())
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
        if let Some(library) = &case.library {
            project.write(&case.library_module(), library);
        }
    }
    let (mut outcomes, mut refusals) = (BTreeMap::new(), String::new());
    // A program that does not compile is set aside, so that it hides no other's fault. rustc reports
    // nearly all of them at once, and generates code only in the last round.
    let output = loop {
        project.write("lib", &library_source(&left));
        project.write("main", &main_source(project, &left));
        let errors = match project.cargo("run") {
            Ok(output) => break output,
            Err(errors) => errors,
        };
        refusals += &errors;
        for (seed, error) in errors.lines().filter_map(error_in_a_program) {
            outcomes
                .entry(seed)
                .or_insert_with(|| Outcome::Refused(error.into()));
        }
        let before = left.len();
        left.retain(|case| !outcomes.contains_key(&case.seed));
        assert!(left.len() < before, "{errors}");
    };
    // An outcome keeps only the first line of the first error.
    std::fs::write(project.folder.join("refusals.txt"), refusals).unwrap();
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
    let (module, message) = line.strip_prefix("src/seed")?.split_once(".rs:")?;
    let seed = module.trim_end_matches(LIBRARY_SUFFIX).parse().ok()?;
    let (_, severity) = message.split_once(": ")?;
    severity.starts_with("error").then_some((seed, message))
}

/// The library holds the runtime too, so that both halves of a program write to one trace.
fn library_source(cases: &[&Case]) -> String {
    let mut source =
        String::from("#![allow(warnings)]\n#[macro_use]\npub mod runtime;\npub mod terms;\n");
    for case in cases.iter().filter(|case| case.library.is_some()) {
        source += &format!("{}pub mod {};\n", case.lints, case.library_module());
    }
    source
}

fn main_source(project: &Project, cases: &[&Case]) -> String {
    let (mut modules, mut calls) = (String::new(), String::new());
    for case in cases {
        modules += &format!("{}mod {};\n", case.lints, case.module());
        calls += &format!("    {}::trace();\n", case.module());
    }
    format!(
        "#![allow(warnings)]\n#[macro_use]\nextern crate {} as library;\nuse library::runtime;\n\
         {modules}fn main() {{\n{calls}}}\n",
        project.library
    )
}
