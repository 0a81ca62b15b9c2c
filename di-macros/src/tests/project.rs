//! A crate that depends on `di-core`, written under `target/` and built by the real compiler.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub struct Project {
    pub folder: PathBuf,
    /// How its binary names its library.
    pub library: String,
    target: PathBuf,
}

impl Project {
    pub fn new(name: &str) -> Self {
        Self::in_checkout(&Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), name)
    }

    /// A crate that depends on the `di-core` of the workspace at `root`.
    pub fn in_checkout(root: &Path, name: &str) -> Self {
        let root = root.canonicalize().unwrap();
        let target = root.join("target/generated");
        let folder = target.join(name);
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        fs::create_dir_all(folder.join("src")).unwrap();
        fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n[dependencies]\ndi-core \
             = {{ path = {:?} }}\n[profile.dev]\ndebug = false\nincremental = false\n",
            root.join("di-core")
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        Self {
            folder,
            library: name.replace('-', "_"),
            target,
        }
    }

    pub fn path(&self, module: &str) -> PathBuf {
        self.folder.join(format!("src/{module}.rs"))
    }

    pub fn write(&self, module: &str, source: &str) {
        fs::write(self.path(module), source).unwrap();
    }

    /// What `cargo run` or `cargo check` prints: its output, or else its errors.
    pub fn cargo(&self, command: &str) -> Result<String, String> {
        let Output {
            status,
            stdout,
            stderr,
        } = Command::new(env!("CARGO"))
            .args([
                command,
                "--quiet",
                "--color=never",
                "--message-format=short",
                "--target-dir",
            ])
            .arg(&self.target)
            .current_dir(&self.folder)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        if status.success() {
            Ok(text(stdout))
        } else {
            Err(text(stderr))
        }
    }
}
