//! A cap must never pass for a result.

use std::{fs, path::Path, process::Command};

use di_core_benches::{
    chart,
    process::{CapHit, Caps},
    report::{self, Figure},
    session::capped,
};

const CAPS: Caps = Caps {
    cap_seconds: 1,
    cap_gib: 1,
};

fn figure(case: &str, value: Result<f64, CapHit>) -> Figure {
    Figure {
        measure: "check".into(),
        case: case.into(),
        unit: "s".into(),
        baseline: 2.0,
        value,
    }
}

#[test]
fn an_endless_command_is_reported_as_capped() {
    let outcome = CAPS.measure(Command::new("sh").args(["-c", "while :; do :; done"]));
    assert_eq!(capped(outcome).unwrap().unwrap_err(), CapHit::Seconds(1));
}

#[test]
fn a_failed_command_is_an_error_with_its_log() {
    let outcome =
        CAPS.measure(Command::new("sh").args(["-c", "echo $((6 * 7)) problems >&2; exit 1"]));
    assert!(
        capped(outcome)
            .unwrap_err()
            .to_string()
            .contains("42 problems")
    );
}

#[test]
fn the_table_shows_ratios_and_caps() {
    let table = report::table(&[
        figure("a", Ok(3.0)),
        figure("b", Ok(3.2)),
        figure("c", Err(CapHit::Gib(10))),
    ]);
    let expected = [
        "| check | a | 2.00 s | 3.00 s | 1.50× |",
        "| check | b | 2.00 s | 3.20 s | 1.60× |",
        "| check | c | 2.00 s |  | hit the cap of 10 GiB |",
    ];
    assert_eq!(Vec::from_iter(table.lines().skip(2)), expected);
}

#[test]
fn saving_replaces_only_the_figures_that_were_measured_again() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("figures.json");
    fs::write(&path, "[]").unwrap();
    report::save(
        &path,
        &[figure("a", Ok(3.0)), figure("b", Err(CapHit::Seconds(9)))],
    )
    .unwrap();
    report::save(&path, &[figure("a", Ok(2.5))]).unwrap();
    assert_eq!(
        report::load(&path).unwrap(),
        [figure("a", Ok(2.5)), figure("b", Err(CapHit::Seconds(9)))]
    );
}

#[test]
fn a_label_in_the_chart_stays_text() {
    assert!(chart::svg(&[figure("<a&b>.json", Ok(3.0))]).contains(">&lt;a&amp;b&gt;.json<"));
}
