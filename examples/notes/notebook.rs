//! The file of notes, and what can be built from it.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{self, PathBuf};

use di_core::{provider, provider_set};

use crate::Options;

provider_set! {
    pub providers { Progress(verbose = Options.verbose), Location, Writer, Notes, Index }
}

/// Tells the user what is being built, if they asked.
#[provider]
pub struct Progress {
    verbose: bool,
}

impl Progress {
    fn report(&self, step: &str) {
        if self.verbose {
            eprintln!("{step}");
        }
    }
}

/// The absolute path of the file.
pub struct Location(PathBuf);

#[provider]
impl Location {
    fn resolve(options: &Options, progress: &Progress) -> io::Result<Self> {
        progress.report("resolving the path");
        path::absolute(&options.file).map(Self)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.display().fmt(f)
    }
}

/// The file, created if need be and open for appending.
pub struct Writer(File);

#[provider]
impl Writer {
    fn open(location: &Location, progress: &Progress) -> io::Result<Self> {
        progress.report("opening the file for writing");
        let file = File::options().create(true).append(true).open(&location.0);
        file.map(Self)
    }

    /// Appends a note. Line breaks become spaces, because the file holds one note per line.
    pub fn add(&mut self, note: &str) -> io::Result<()> {
        let line = note.replace(['\r', '\n'], " ") + "\n";
        self.0.write_all(line.as_bytes())
    }
}

/// Every note, oldest first.
pub struct Notes(Vec<String>);

#[provider]
impl Notes {
    fn read(location: &Location, progress: &Progress) -> io::Result<Self> {
        progress.report("reading the notes");
        match fs::read_to_string(&location.0) {
            Ok(text) => Ok(Self(text.lines().map(str::to_owned).collect())),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Self(Vec::new())),
            Err(error) => Err(error),
        }
    }

    /// The notes' texts.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }
}

/// The notes, by the words in them.
pub struct Index {
    notes: Notes,
    positions: HashMap<String, BTreeSet<usize>>,
}

#[provider]
impl Index {
    fn build(notes: Notes, progress: &Progress) -> Self {
        progress.report("indexing the notes");
        let mut positions = HashMap::<_, BTreeSet<_>>::new();
        for (position, note) in notes.iter().enumerate() {
            let words = note.split(|c: char| !c.is_alphanumeric());
            for word in words.filter(|word| !word.is_empty()) {
                let found_at = positions.entry(word.to_lowercase()).or_default();
                found_at.insert(position);
            }
        }
        Self { notes, positions }
    }

    /// The notes that hold the word, in any case, oldest first.
    pub fn search(&self, word: &str) -> impl Iterator<Item = &str> {
        let found_at = self.positions.get(&word.to_lowercase());
        let positions = found_at.into_iter().flatten();
        positions.map(|&position| self.notes.0[position].as_str())
    }
}
