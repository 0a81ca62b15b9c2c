use di_core_examples::example;

use crate::{failure_of, output_of};

#[test]
fn the_library_sends_the_applications_template() {
    assert_eq!(
        output_of(example("signup").arg("new@example.org")),
        "From: newsletter@example.com\nTo: new@example.org\nSubject: Welcome\n\n\
         Hello new, you are now subscribed.\n-- \nThe newsletter\n"
    );
}

#[test]
fn refuses_what_is_not_one_address() {
    for address in ["", "new", "@example.org", "new@example.org\nBcc: other"] {
        let error = failure_of(example("signup").arg(address));
        assert!(error.ends_with("is not an email address\n"), "{error}");
    }
}
