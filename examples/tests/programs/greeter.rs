use di_core_examples::example;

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
