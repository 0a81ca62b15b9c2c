//! The source files of one generated program.

use std::{fs, io, path::Path};

/// A binary crate, without its manifest.
///
/// It prints a checksum of what it built. Given a number, it first calls its function `measured`
/// that many times, which is what the run-time benchmarks count.
#[derive(Debug, PartialEq)]
pub struct Program {
    /// Each file's name inside `src/`, and its text.
    pub files: Vec<(String, String)>,
    /// Lines of the manifest's `[dependencies]` table.
    pub dependencies: Vec<String>,
}

impl Program {
    /// The function `main`, which calls the program's `prepare`, `measured` and `checksum`.
    pub const MAIN: &str = include_str!("../templates/main.rs");

    /// A program that does nothing, for building `dependencies` alone.
    pub fn empty(dependencies: Vec<String>) -> Self {
        let files = vec![("main.rs".into(), "fn main() {}\n".into())];
        Self {
            files,
            dependencies,
        }
    }

    /// The dependency line for the di-core of this checkout.
    pub fn di_core_dependency() -> String {
        format!(
            "di-core = {{ path = {:?} }}",
            Self::checkout().join("di-core")
        )
    }

    /// The root of the checkout that the generator was built from.
    pub fn checkout() -> &'static Path {
        let generator = Path::new(env!("CARGO_MANIFEST_DIR"));
        generator
            .ancestors()
            .nth(2)
            .expect("the generator is in benches/generator")
    }

    /// Writes the files that differ into `directory`, so that cargo sees only real edits.
    pub fn write(&self, directory: &Path) -> io::Result<()> {
        fs::create_dir_all(directory)?;
        for (name, text) in &self.files {
            let path = directory.join(name);
            if !fs::read_to_string(&path).is_ok_and(|old| old == *text) {
                fs::write(path, text)?;
            }
        }
        Ok(())
    }
}
