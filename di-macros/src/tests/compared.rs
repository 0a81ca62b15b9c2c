//! Generated programs, held against the model and against the checkout that `DI_REFERENCE` names.
//!
//! The model leaves clones, drops and much of the order open, but users can see them all.

use super::difference::{Difference, Kind};
use super::program::Vocabulary;
use super::project::Project;
use super::reference::Reference;
use super::{batch, conformance};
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
}

#[test]
#[ignore = "runs cargo; .ci/generated runs it if DI_REFERENCE is set"]
fn generated_programs_do_what_the_reference_and_the_model_do() {
    let reference = Reference::from_environment();
    let (mut findings, mut count) = (BTreeMap::<Finding, Vec<String>>::new(), 0);
    for cases in batch::batches(Vocabulary::Reference) {
        let project = Project::new(&format!("compared-{}", cases[0].seed));
        let sides = [batch::run(&project, &cases), reference.outcomes(&cases)];
        for case in &cases {
            let [ours, theirs] = sides.each_ref().map(|side| &side[&case.seed]);
            let their_fault = conformance::fault(&case.program, theirs);
            let mut note = |finding, details: String| {
                let path = project.path(&case.module());
                let report = format!("{}\n{details}", path.display());
                findings.entry(finding).or_default().push(report);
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
        count += cases.len();
    }
    print(&findings, count);
    let is_excused = |finding: &Finding| matches!(finding, Finding::ChangedFromAFault(_));
    assert!(findings.keys().all(is_excused), "see the findings above");
}

/// The counts come last, where a long report leaves them in sight.
fn print(findings: &BTreeMap<Finding, Vec<String>>, count: usize) {
    for (finding, reports) in findings {
        println!("\n== {finding:?}\n{}", reports.join("\n"));
    }
    println!("\n== {count} programs compared");
    for (finding, reports) in findings {
        println!("{:6} {finding:?}", reports.len());
    }
}
