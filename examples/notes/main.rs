//! A command-line notebook. Every subcommand's injector lists the same set, and builds only what
//! its own return type needs; `--verbose` shows what that is.
//!
//! ```text
//! cargo run --example notes -- add Water the plants
//! cargo run --example notes -- --verbose search plants
//! cargo run --example notes -- --verbose path
//! ```

mod notebook;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use di_core::inject;

use crate::notebook::{Index, Location, Notes, Writer};

/// Keeps one-line notes in a text file.
#[derive(Parser)]
#[command(name = "notes")]
struct Cli {
    #[command(flatten)]
    options: Options,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Args)]
struct Options {
    /// The file that holds the notes
    #[arg(long, global = true, default_value = "notes.txt")]
    file: PathBuf,
    /// Say what is being built
    #[arg(long, short, global = true)]
    verbose: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Add a note
    Add {
        /// The text of the note
        #[arg(required = true)]
        words: Vec<String>,
    },
    /// Print every note (the default)
    List,
    /// Print the notes that hold a word
    Search {
        /// The word, in any case
        word: String,
    },
    /// Print where the notes are kept
    Path,
}

inject! {
    fn init_writer(options: &Options) -> io::Result<Writer> { notebook::providers }
    fn init_notes(options: &Options) -> io::Result<Notes> { notebook::providers }
    fn init_index(options: &Options) -> io::Result<Index> { notebook::providers }
    fn init_location(options: &Options) -> io::Result<Location> { notebook::providers }
}

fn run(options: &Options, command: Command) -> io::Result<()> {
    let mut out = io::stdout().lock();
    let mut print = |note: &str| writeln!(out, "{note}");
    match command {
        Command::Add { words } => init_writer(options)?.add(&words.join(" ")),
        Command::List => init_notes(options)?.iter().try_for_each(print),
        Command::Search { word } => init_index(options)?.search(&word).try_for_each(print),
        Command::Path => print(&init_location(options)?.to_string()),
    }
}

fn main() -> ExitCode {
    let Cli { options, command } = Cli::parse();
    match run(&options, command.unwrap_or(Command::List)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("notes: {}: {error}", options.file.display());
            ExitCode::FAILURE
        }
    }
}
