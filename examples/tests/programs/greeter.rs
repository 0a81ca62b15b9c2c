use di_core_examples::{example, packages_behind};

use crate::{failure_of, output_of};

#[test]
fn greets_with_its_argument_or_a_default() {
    assert_eq!(output_of(example("greeter").arg("Hello")), "Hello\n");
    assert_eq!(output_of(&mut example("greeter")), "Hi there!\n");
}

#[test]
fn reports_the_error_of_the_provider_that_failed() {
    assert_eq!(
        failure_of(example("greeter").arg("")),
        "cannot start the event: the greeter has nothing to say\n"
    );
}

#[test]
fn the_first_run_compiles_at_most_fifteen_crates() {
    let packages = packages_behind("greeter");
    let has_ours = packages.iter().any(|id| id.contains("di-core-macros"));
    assert!(has_ours, "dependencies are not counted: {packages:#?}");
    assert!(packages.len() <= 15, "{}: {packages:#?}", packages.len());
}
