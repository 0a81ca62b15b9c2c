//! The command line of the generator and the benchmarks.

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;
use di_core_benches::{
    chart,
    process::Caps,
    project::{Project, common_checksum},
    report,
    rows::{compile_time, run_time},
    session::Session,
};
use di_core_generator::{Recipe, Wiring};

/// Measures di-core against the same programs wired by hand
#[derive(Parser)]
enum Command {
    /// Write a graph as two packages, DIRECTORY/graph-hand and DIRECTORY/graph-injected
    Generate {
        /// Where to write them
        directory: PathBuf,
        #[command(flatten)]
        recipe: Recipe,
    },
    /// Build and run both programs of a graph, and fail unless they print the same checksum
    Verify {
        #[command(flatten)]
        recipe: Recipe,
        #[command(flatten)]
        caps: Caps,
    },
    /// Measure the compiler's CPU time and peak memory
    CompileTime {
        /// A real application's graph, which adds the rows check-file, build-debug and build-release
        #[arg(long, value_name = "FILE")]
        graph: Option<PathBuf>,
        #[command(flatten)]
        session: Session,
    },
    /// Count instructions and allocations with valgrind
    RunTime(Session),
    /// Print saved figures as an SVG chart
    Chart {
        /// Files written by --save
        #[arg(required = true)]
        files: Vec<PathBuf>,
    },
    /// Print saved figures as a Markdown table
    Table {
        /// A file written by --save
        file: PathBuf,
    },
}

fn main() -> Result<()> {
    match Command::parse() {
        Command::Generate { directory, recipe } => {
            for wiring in Wiring::BOTH {
                println!(
                    "{}",
                    Project::twin(&directory, "graph", &recipe, wiring)?
                        .directory
                        .display()
                );
            }
        }
        Command::Verify { recipe, caps } => {
            let build = |wiring| {
                Project::twin(&Project::scratch(), "verify", &recipe, wiring)?
                    .executable(false, caps)
            };
            let checksum = common_checksum(&build(Wiring::Hand)?, &build(Wiring::Injected)?)?;
            println!("both programs print {checksum}");
        }
        Command::CompileTime { graph, session } => {
            session.run(compile_time::rows(graph.as_deref())?)?
        }
        Command::RunTime(session) => session.run(run_time::rows())?,
        Command::Chart { files } => {
            let figures = files
                .iter()
                .map(|file| report::load(file))
                .collect::<Result<Vec<_>>>()?;
            print!("{}", chart::svg(&figures.concat()));
        }
        Command::Table { file } => print!("{}", report::table(&report::load(&file)?)),
    }
    Ok(())
}
