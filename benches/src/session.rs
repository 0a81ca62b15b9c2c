//! Runs the rows that the command line selects, showing progress, and prints their table.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Args, value_parser};

use crate::{
    process::{CapHit, Caps, Usage},
    project::{Build, Project},
    report::{self, Figure},
};

/// The flags of every command that measures.
#[derive(Args, Debug)]
pub struct Session {
    /// Run only the rows whose name contains one of these
    pub rows: Vec<String>,
    /// Print the names of the rows, and run none
    #[arg(long)]
    pub list: bool,
    /// How often each build is timed; the lowest figure counts
    #[arg(long, default_value_t = 3, value_parser = value_parser!(u8).range(1..))]
    pub samples: u8,
    /// Also put the figures into this JSON file, for `chart`
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
    /// The limits on each compiler.
    #[command(flatten)]
    pub caps: Caps,
}

/// A named measurement, which gives one or more figures.
pub struct Row {
    name: String,
    measure: Box<Measure>,
}

type Measure = dyn Fn(&Session) -> Result<Vec<Figure>>;

impl Row {
    /// A row that calls `measure` if it is selected.
    pub fn new(
        name: impl Into<String>,
        measure: impl Fn(&Session) -> Result<Vec<Figure>> + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            measure: Box::new(measure),
        }
    }
}

impl Session {
    /// Runs the selected rows. One that fails does not cost the others their figures.
    pub fn run(&self, mut rows: Vec<Row>) -> Result<()> {
        for wanted in &self.rows {
            let exists = rows.iter().any(|row| row.name.contains(wanted));
            ensure!(exists, "no row's name contains `{wanted}`: see --list");
        }
        rows.retain(|row| {
            self.rows.is_empty() || self.rows.iter().any(|wanted| row.name.contains(wanted))
        });
        if self.list {
            rows.iter().for_each(|row| println!("{}", row.name));
            return Ok(());
        }

        let (mut figures, mut failed) = (Vec::new(), Vec::new());
        for (number, row) in rows.iter().enumerate() {
            eprint!("[{}/{}] {} ", number + 1, rows.len(), row.name);
            match (row.measure)(self) {
                Ok(new) => {
                    eprintln!(
                        " {}",
                        Vec::from_iter(new.iter().map(Figure::outcome)).join(", ")
                    );
                    if let Some(path) = &self.save {
                        report::save(path, &new)?;
                    }
                    figures.extend(new);
                }
                Err(error) => {
                    eprintln!(" {error:#}");
                    failed.push(row.name.as_str());
                }
            }
        }
        print!("{}", report::table(&figures));
        ensure!(
            failed.is_empty(),
            "these rows failed: {}",
            failed.join(", ")
        );
        Ok(())
    }

    /// Times a baseline and a subject in turns, so that both meet the same load on the machine.
    /// A subject that hits a cap is not tried again.
    pub fn compare(
        &self,
        mut baseline: impl FnMut() -> Result<Usage>,
        mut subject: impl FnMut() -> Result<Usage>,
    ) -> Result<Comparison> {
        let mut sample = || {
            let baseline = baseline().context("the baseline")?;
            let subject = capped(subject())?;
            eprint!(".");
            anyhow::Ok(Comparison { baseline, subject })
        };
        let mut best = sample()?;
        for _ in 1..self.samples {
            let Ok(so_far) = best.subject else { break };
            let next = sample()?;
            best.baseline = best.baseline.least(next.baseline);
            best.subject = next.subject.map(|usage| usage.least(so_far));
        }
        Ok(best)
    }

    /// Compares two projects, each compiled from nothing with its dependencies already built.
    pub fn compare_afresh(
        &self,
        baseline: &Project,
        subject: &Project,
        build: Build,
    ) -> Result<Comparison> {
        self.compare(
            || baseline.compile_afresh(build, self.caps),
            || subject.compile_afresh(build, self.caps),
        )
    }
}

/// Tells a cap that was hit, which is a result to report, from any other error.
pub fn capped<T>(result: Result<T>) -> Result<Result<T, CapHit>> {
    match result {
        Ok(value) => Ok(Ok(value)),
        Err(error) => error.downcast().map(Err),
    }
}

/// What two builds used.
#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    /// The build to compare with.
    pub baseline: Usage,
    /// The build in question.
    pub subject: Result<Usage, CapHit>,
}

impl Comparison {
    /// The figure for CPU time.
    pub fn time(&self, measure: &str, case: &str) -> Figure {
        Figure {
            measure: measure.into(),
            case: case.into(),
            unit: "s".into(),
            baseline: self.baseline.seconds,
            value: self.subject.map(|usage| usage.seconds),
        }
    }

    /// The figure for peak memory.
    pub fn memory(&self, measure: &str, case: &str) -> Figure {
        Figure {
            unit: "MiB".into(),
            baseline: self.baseline.mebibytes,
            value: self.subject.map(|usage| usage.mebibytes),
            ..self.time(measure, case)
        }
    }
}
