//! Generated programs, held against the model and against the checkout that `DI_REFERENCE` names.
//!
//! The model leaves clones, drops and much of the order open, but users can see them all.

use super::batch::{self, Case};
use super::conformance;
use super::difference::{Difference, Kind};
use super::program::Vocabulary;
use super::project::Project;
use super::reference::Reference;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Finding {
    /// A difference that no fault of the reference accounts for.
    Changed(Kind),
    /// This checkout departs from the model, and the reference does not.
    NewFault,
    /// Both depart from the model.
    OldFault,
    /// A difference in a program that the reference gets wrong.
    ChangedFromAFault(Kind),
    /// A difference that is gone once the program's pointers are spelled plainly, which by law 1
    /// must change nothing.
    ChangedFromASpelling(Kind),
}

struct Report {
    seed: u64,
    finding: Finding,
    text: String,
}

#[test]
#[ignore = "runs cargo; .ci/generated runs it if DI_REFERENCE is set"]
fn generated_programs_do_what_the_reference_and_the_model_do() {
    let reference = Reference::from_environment();
    let (mut reports, mut changed, mut count) = (Vec::new(), Vec::new(), 0);
    for cases in batch::batches(Vocabulary::Reference) {
        for report in compare("compared", &cases, &reference) {
            if let Finding::Changed(_) = report.finding {
                let case = cases.iter().find(|case| case.seed == report.seed).unwrap();
                changed.push(Case::of(case.seed, case.program.plainly_spelled()));
            }
            reports.push(report);
        }
        count += cases.len();
    }
    for cases in changed.chunks(batch::PROGRAMS_PER_CRATE) {
        let mut plain = compare("compared-plainly", cases, &reference);
        for report in &mut reports {
            if let Finding::Changed(kind) = report.finding
                && cases.iter().any(|case| case.seed == report.seed)
            {
                match plain.iter().position(|it| it.seed == report.seed) {
                    // The plain spelling shows the difference more clearly.
                    Some(at) if matches!(plain[at].finding, Finding::Changed(_)) => {
                        *report = plain.remove(at)
                    }
                    Some(_) => {}
                    None => report.finding = Finding::ChangedFromASpelling(kind),
                }
            }
        }
    }
    print(&reports, count);
    let is_excused = |report: &Report| {
        matches!(
            report.finding,
            Finding::ChangedFromAFault(_) | Finding::ChangedFromASpelling(_)
        )
    };
    assert!(reports.iter().all(is_excused), "see the findings above");
}

/// Runs the cases on both checkouts; here, in a package that is named after `name`.
fn compare(name: &str, cases: &[Case], reference: &Reference) -> Vec<Report> {
    let project = Project::new(&format!("{name}-{}", cases[0].seed));
    let sides = [batch::run(&project, cases), reference.outcomes(cases)];
    let mut reports = Vec::new();
    for case in cases {
        let [ours, theirs] = sides.each_ref().map(|side| &side[&case.seed]);
        let their_fault = conformance::fault(&case.program, theirs);
        let mut note = |finding, details: String| {
            let path = project.path(&case.module());
            reports.push(Report {
                seed: case.seed,
                finding,
                text: format!("{}\n{details}", path.display()),
            });
        };
        if let Some(fault) = conformance::fault(&case.program, ours) {
            let finding = if their_fault.is_some() {
                Finding::OldFault
            } else {
                Finding::NewFault
            };
            note(finding, format!("  {fault}"));
        }
        if let Some(Difference { kind, evidence }) = Difference::between(ours, theirs) {
            match their_fault {
                None => note(Finding::Changed(kind), evidence),
                Some(fault) => note(
                    Finding::ChangedFromAFault(kind),
                    format!("{evidence}\n  its fault: {fault}"),
                ),
            }
        }
    }
    reports
}

/// The counts come last, where a long report leaves them in sight.
fn print(reports: &[Report], count: usize) {
    let mut findings = BTreeMap::<Finding, Vec<&str>>::new();
    for report in reports {
        findings
            .entry(report.finding)
            .or_default()
            .push(&report.text);
    }
    for (finding, texts) in &findings {
        println!("\n== {finding:?}\n{}", texts.join("\n"));
    }
    println!("\n== {count} programs compared");
    for (finding, texts) in &findings {
        println!("{:6} {finding:?}", texts.len());
    }
}
