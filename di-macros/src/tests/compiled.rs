//! Generated programs, compiled by rustc, run, and held against the model.

use super::program::Vocabulary;
use super::project::Project;
use super::{batch, conformance};

#[test]
#[ignore = "runs cargo; .ci/generated runs it"]
fn generated_programs_do_what_the_model_does() {
    let (mut faults, mut count) = (Vec::new(), 0);
    for cases in batch::batches(Vocabulary::Full) {
        let project = Project::new(&format!("programs-{}", cases[0].seed));
        let outcomes = batch::run(&project, &cases);
        faults.extend(cases.iter().filter_map(|case| {
            let fault = conformance::fault(&case.program, &outcomes[&case.seed])?;
            Some(format!(
                "{}: {fault}",
                project.path(&case.module()).display()
            ))
        }));
        count += cases.len();
    }
    assert!(
        faults.is_empty(),
        "{} of {count} programs went wrong:\n{}",
        faults.len(),
        faults.join("\n")
    );
    println!("{count} programs compiled, and ran as the model does");
}
