use di_core_examples::example;

use crate::output_of;

// The figures depend on the machine. The example's own tests check them on a paused clock.
#[test]
fn prints_each_providers_start_and_end_both_ways() {
    let output = output_of(&mut example("startup"));

    let heading: Vec<_> = output.split_whitespace().take(3).collect();
    assert_eq!(heading, ["provider", "sequential", "concurrent"]);

    let providers: Vec<_> = output
        .lines()
        .filter(|row| row.matches('→').count() == 2)
        .filter_map(|row| row.split(' ').next())
        .collect();
    assert_eq!(
        providers.join(" "),
        "secrets database search_index cache templates server"
    );
}
