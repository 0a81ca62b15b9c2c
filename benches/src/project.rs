//! A generated program on disk, and the ways to build it.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};
use di_core_generator::{Program, Recipe, Wiring};

use crate::process::{Caps, Usage, output};

/// One way to compile a crate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Build {
    /// `cargo check`
    Check,
    /// `cargo build`
    Debug,
    /// `cargo build --release`
    Release,
}

impl Build {
    fn subcommand(self) -> &'static str {
        if self == Self::Check {
            "check"
        } else {
            "build"
        }
    }

    fn profile(self) -> &'static str {
        if self == Self::Release {
            "--profile=release"
        } else {
            "--profile=dev"
        }
    }
}

/// A package that is a workspace of its own, so that it has cargo's default profiles.
#[derive(Debug)]
pub struct Project {
    /// The package's name, and its directory's.
    pub name: String,
    /// Where its manifest is.
    pub directory: PathBuf,
    /// Shared with its sibling projects, so that dependencies are built once.
    target: PathBuf,
    program: Program,
}

impl Project {
    /// Where the benchmarks keep their projects.
    pub fn scratch() -> PathBuf {
        Program::checkout().join("target/graphs")
    }

    /// Writes `program` as the package `parent/name`.
    pub fn create(parent: &Path, name: &str, program: Program) -> Result<Self> {
        let parent = std::path::absolute(parent)?;
        let (directory, target) = (parent.join(name), parent.join("target"));
        let written = || format!("cannot write {}", directory.display());
        program
            .write(&directory.join("src"))
            .with_context(written)?;
        let dependencies = program.dependencies.join("\n");
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n\n[dependencies]\n{dependencies}\n\n[workspace]\n"
        );
        fs::write(directory.join("Cargo.toml"), manifest)?;
        // Cargo keeps the versions that the checkout has locked, and drops what is not needed.
        fs::copy(
            Program::checkout().join("Cargo.lock"),
            directory.join("Cargo.lock"),
        )?;
        Ok(Self {
            name: name.into(),
            directory,
            target,
            program,
        })
    }

    /// Writes one twin of `recipe`, as `parent/name-hand` or `parent/name-injected`.
    pub fn twin(parent: &Path, name: &str, recipe: &Recipe, wiring: Wiring) -> Result<Self> {
        Self::create(
            parent,
            &format!("{name}-{}", wiring.name()),
            recipe.program(wiring)?,
        )
    }

    fn cargo(&self, subcommand: &str, build: Build) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args([subcommand, build.profile(), "--quiet", "--target-dir"])
            .arg(&self.target);
        cargo.current_dir(&self.directory);
        cargo
    }

    /// Builds the dependencies and not the program, and returns cargo's messages about them.
    fn build_dependencies(&self, build: Build) -> Result<String> {
        let source = self.directory.join("src");
        Program::empty(Vec::new()).write(&source)?;
        let built = output(
            self.cargo(build.subcommand(), build)
                .arg("--message-format=json-render-diagnostics"),
        );
        self.program.write(&source)?;
        Ok(built?.0)
    }

    /// Compiles whatever has changed.
    pub fn compile(&self, build: Build, caps: Caps) -> Result<Usage> {
        caps.measure(&self.cargo(build.subcommand(), build))
    }

    /// Compiles the program from nothing, with its dependencies already built.
    pub fn compile_afresh(&self, build: Build, caps: Caps) -> Result<Usage> {
        self.build_dependencies(build)?;
        output(self.cargo("clean", build).args(["--package", &self.name]))?;
        self.compile(build, caps)
    }

    /// Builds one dependency from nothing, as cargo does one from a registry: not incrementally.
    pub fn compile_dependency(&self, package: &str, caps: Caps) -> Result<Usage> {
        let cargo = |subcommand| {
            let mut cargo = self.cargo(subcommand, Build::Debug);
            cargo.args(["--config", "build.incremental=false"]);
            cargo
        };
        output(&mut cargo("build"))?;
        output(cargo("clean").args(["--package", package]))?;
        caps.measure(cargo("build").args(["--package", package]))
    }

    /// Parses, expands macros and resolves names: rustc stops there when asked only for `dep-info`.
    pub fn expand(&self, caps: Caps) -> Result<Usage> {
        let mut rustc = Command::new(Path::new(env!("CARGO")).with_file_name("rustc"));
        rustc.args(["src/main.rs", "--edition=2024", "--emit=dep-info", "-L"]);
        rustc
            .arg(self.target.join("debug/deps"))
            .current_dir(&self.directory);
        for line in self.build_dependencies(Build::Check)?.lines() {
            let message: serde_json::Value = serde_json::from_str(line)?;
            if message["target"]["name"] == "di_core" {
                let library = message["filenames"][0]
                    .as_str()
                    .context("cargo named no file for di-core")?;
                rustc.arg(format!("--extern=di_core={library}"));
            }
        }
        caps.measure(&rustc)
    }

    /// Builds the program, and returns the path of its executable.
    pub fn executable(&self, release: bool, caps: Caps) -> Result<PathBuf> {
        self.compile(
            if release {
                Build::Release
            } else {
                Build::Debug
            },
            caps,
        )?;
        Ok(self
            .target
            .join(if release { "release" } else { "debug" })
            .join(&self.name))
    }
}

/// Runs two executables, and returns their checksum if they print the same one.
pub fn common_checksum(first: &Path, second: &Path) -> Result<String> {
    let run = |path| output(&mut Command::new(path)).map(|(printed, _)| printed.trim().to_owned());
    let (expected, found) = (run(first)?, run(second)?);
    anyhow::ensure!(
        !expected.is_empty() && expected == found,
        "{} printed `{expected}`, and {} printed `{found}`",
        first.display(),
        second.display()
    );
    Ok(found)
}
