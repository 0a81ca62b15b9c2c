//! The generator's options, which are also its command-line flags.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, Parser, ValueEnum, value_parser};

use crate::{Graph, Program, source::Source};

/// Which graph to generate, and how to write it.
#[derive(Clone, Debug, Parser)]
pub struct Recipe {
    /// Read the graph from a JSON file, with its modules, names, failures and cleanups
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["size", "wide", "shared_names", "failures", "cleanups"])]
    pub graph: Option<PathBuf>,
    /// Number of providers
    #[arg(long, default_value_t = 100, value_parser = value_parser!(u16).range(1..=20_000))]
    pub size: u16,
    /// Seed of every random choice
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
    /// In place of layers: one provider takes all the others, which need only arguments
    #[arg(long)]
    pub wide: bool,
    /// Percentage of types that share their name with a type of another module
    #[arg(long, default_value_t = 40, value_parser = percentage())]
    pub shared_names: u8,
    /// Percentage of providers that can fail
    #[arg(long, default_value_t = 2, value_parser = percentage())]
    pub failures: u8,
    /// Percentage of providers that return a cleanup
    #[arg(long, default_value_t = 1, value_parser = percentage())]
    pub cleanups: u8,
    /// Percentage of providers with `Option` needs: some provided, and one that is not
    #[arg(long, default_value_t = 0, value_parser = percentage())]
    pub optional: u8,
    /// How the source is written.
    #[command(flatten)]
    pub style: Style,
}

fn percentage() -> clap::builder::RangedI64ValueParser<u8> {
    value_parser!(u8).range(0..=100)
}

/// How a graph is written as Rust.
#[derive(Args, Clone, Debug)]
pub struct Style {
    /// Where providers stand, and how the injector lists them
    #[arg(long, value_enum, default_value_t = Layout::Sets)]
    pub layout: Layout,
    /// How providers take what they need
    #[arg(long, value_enum, default_value_t = Ownership::Borrowed)]
    pub ownership: Ownership,
    /// Make every provider async and fallible: `#[concurrent]` against `try_join!` by levels
    #[arg(long)]
    pub concurrent: bool,
    /// Add ten providers per request: a `Factory` against a closure
    #[arg(long, conflicts_with = "concurrent")]
    pub factory: bool,
    /// Write each provider as the `new` of a marked `impl` block, and take it by a marked type alias
    #[arg(long)]
    pub methods: bool,
    /// Lines added to one provider's body, to stand for edits.
    #[arg(skip)]
    pub edits: usize,
    /// The module that the program's `main.rs` is, for including it in another crate.
    #[arg(skip = String::from("crate"))]
    pub root: String,
}

/// Where providers stand, and how the injector lists them.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Layout {
    /// File modules, each with a `provider_set!`
    Sets,
    /// Inline `#[provider]` modules
    Modules,
    /// File modules, with every provider listed in the injector
    Flat,
}

/// How providers take what they need.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Ownership {
    /// `&T`
    Borrowed,
    /// `Arc<T>`, kept in a field
    Arc,
    /// `T`, which is `Clone` and owns an allocation
    Clone,
}

/// Which of the two twins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wiring {
    /// Plain Rust, with no trace of di-core.
    Hand,
    /// `#[provider]` and `inject!`.
    Injected,
}

impl Wiring {
    /// Both twins, the baseline first.
    pub const BOTH: [Self; 2] = [Self::Hand, Self::Injected];

    /// The twin's name in directories and packages.
    pub fn name(self) -> &'static str {
        match self {
            Self::Hand => "hand",
            Self::Injected => "injected",
        }
    }
}

impl Recipe {
    /// Parses flags as the command line would, split at spaces.
    pub fn from_flags(flags: &str) -> Result<Self> {
        let words = std::iter::once("generate").chain(flags.split_whitespace());
        Ok(Self::try_parse_from(words)?)
    }

    /// Reads or generates the graph.
    pub fn graph(&self) -> Result<Graph> {
        let mut graph = match &self.graph {
            Some(path) => Graph::read(path)?,
            None => Graph::generate(self),
        };
        ensure!(
            !self.style.methods || self.style.ownership == Ownership::Arc,
            "--methods needs --ownership arc, for the aliases to name"
        );
        graph.add_optional_needs(self.optional, self.seed);
        if self.style.concurrent {
            graph
                .nodes
                .iter_mut()
                .for_each(|node| node.fallible = !node.input);
        }
        if self.style.factory {
            ensure!(
                graph
                    .nodes
                    .iter()
                    .all(|node| !node.fallible && !node.cleanup),
                "--factory needs a graph without failures and cleanups: pass --failures 0 --cleanups 0"
            );
            graph.add_request(self.seed);
        }
        Ok(graph)
    }

    /// The source of one twin.
    pub fn program(&self, wiring: Wiring) -> Result<Program> {
        Ok(Source::new(&self.graph()?, &self.style, wiring).program())
    }
}
