//! Counts what one call of a program's function `measured` costs. Unlike times, counts do not depend
//! on what else the machine is doing.

use std::{path::Path, process::Command};

use anyhow::{Context, Result, ensure};

use crate::process::output;

const ROUNDS: u32 = 200;

/// Instructions inside `measured`, those of the allocator included.
pub fn instructions(executable: &Path) -> Result<f64> {
    let count = callgrind(executable, &["--toggle-collect=*::measured"])?;
    ensure!(
        count > 0.0,
        "callgrind found no function `measured` in {}",
        executable.display()
    );
    Ok(count)
}

/// Instructions in `measured` and in dropping its result, which runs the cleanups.
pub fn instructions_with_teardown(executable: &Path) -> Result<f64> {
    callgrind(executable, &[])
}

/// Calls of the allocator that ask for memory.
pub fn allocations(executable: &Path) -> Result<f64> {
    per_round(
        executable,
        &["--tool=memcheck", "--undef-value-errors=no"],
        "total heap usage:",
    )
}

fn callgrind(executable: &Path, options: &[&str]) -> Result<f64> {
    // The profile is left beside the executable, for `callgrind_annotate`.
    let profile = format!("--callgrind-out-file={}.callgrind", executable.display());
    per_round(
        executable,
        &[&["--tool=callgrind", &profile], options].concat(),
        "Collected :",
    )
}

/// The difference between a long and a short run, in which start-up and the checksum cancel out.
fn per_round(executable: &Path, options: &[&str], label: &str) -> Result<f64> {
    let count = |rounds: u32| -> Result<f64> {
        let mut valgrind = Command::new("valgrind");
        let (_, log) = output(
            valgrind
                .args(options)
                .arg(executable)
                .arg(rounds.to_string()),
        )?;
        let number = log
            .split_once(label)
            .and_then(|(_, rest)| rest.split_whitespace().next());
        let number = number.with_context(|| format!("valgrind printed no `{label}`:\n{log}"))?;
        Ok(number.replace(',', "").parse()?)
    };
    Ok(((count(2 * ROUNDS)? - count(ROUNDS)?) / f64::from(ROUNDS)).round())
}
