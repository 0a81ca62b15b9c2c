//! Another checkout of this repository, and a cache of what generated programs do there.

use super::batch::{self, Case, SUPPORT};
use super::program::Vocabulary;
use super::project::Project;
use super::terms::hash;
use super::trace::Outcome;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{env, fs, process};

pub struct Reference {
    root: PathBuf,
    /// Under its own `target/`, so that every checkout that is compared with it shares the cache.
    /// The reference is taken not to change: delete this folder if it does.
    cache: PathBuf,
}

impl Reference {
    pub fn from_environment() -> Self {
        let root = env::var_os("DI_REFERENCE").expect("DI_REFERENCE names no checkout");
        let root = fs::canonicalize(root).expect("DI_REFERENCE");
        let cache = root.join("target/traces");
        fs::create_dir_all(&cache).unwrap();
        Self { root, cache }
    }

    /// The outcome of each case, by its seed. Only those that the cache lacks are compiled.
    pub fn outcomes(&self, cases: &[Case]) -> BTreeMap<u64, Outcome> {
        let unknown: Vec<_> = cases
            .iter()
            .filter(|case| !self.file(case).exists())
            .collect();
        if !unknown.is_empty() {
            self.record(&unknown);
        }
        let read = |case| Outcome::parse(&fs::read_to_string(self.file(case)).unwrap());
        cases.iter().map(|case| (case.seed, read(case))).collect()
    }

    /// Other runs may be doing the same, so each has its own project, and a file appears whole.
    fn record(&self, cases: &[&Case]) {
        let project = Project::in_checkout(&self.root, &format!("reference-{}", process::id()));
        let outcomes = batch::run(&project, cases.iter().copied());
        let draft = project.folder.join("outcome");
        for case in cases {
            fs::write(&draft, outcomes[&case.seed].to_string()).unwrap();
            fs::rename(&draft, self.file(case)).unwrap();
        }
        fs::remove_dir_all(&project.folder).unwrap();
    }

    /// One for each program, so that any range of seeds finds what another has left.
    fn file(&self, case: &Case) -> PathBuf {
        let key = hash((&self.root, SUPPORT, &case.source));
        self.cache.join(format!("{}-{key:016x}", case.module()))
    }
}

#[test]
#[ignore = "runs cargo, to fill the cache of DI_REFERENCE ahead of a comparison"]
fn record_outcomes() {
    let reference = Reference::from_environment();
    for cases in batch::batches(Vocabulary::Reference) {
        let outcomes = reference.outcomes(&cases);
        println!(
            "recorded {} programs from seed {}",
            outcomes.len(),
            cases[0].seed
        );
    }
}
