//! Where a provider lives, as far as its listing shows.

use crate::model::{Fingerprint, Home};

#[derive(Clone, Default)]
pub struct Site {
    /// The modules through which it was listed, from the injector's.
    pub module: Vec<String>,
    /// Other names for its place: the sets that it came through, its file, its `#[provider] mod`.
    pub aliases: Vec<String>,
    /// Those sets, outermost first.
    pub sets: Vec<Fingerprint>,
    pub file: String,
    pub globs: Vec<Vec<String>>,
}

/// The segments that name modules, without `crate`, `self` or `super` before them.
pub fn named_part(mut path: &[String]) -> &[String] {
    while let [first, rest @ ..] = path
        && matches!(first.as_bytes(), b"crate" | b"self" | b"super")
    {
        path = rest;
    }
    path
}

/// Follows `path` from `module`. The injector's own module is taken for the crate's root.
pub fn follow(module: &[String], path: &[String]) -> Vec<String> {
    let mut reached = module.to_vec();
    for segment in path {
        match segment.as_bytes() {
            b"self" => {}
            b"crate" => reached.clear(),
            b"super" => drop(reached.pop()),
            _ => reached.push(segment.clone()),
        }
    }
    reached
}

impl Site {
    /// The site of an item that this one lists below `parent`.
    pub fn of_item(&self, parent: &[String], home: &Home) -> Self {
        let mut site = Self {
            module: follow(&self.module, parent),
            file: home.file.clone(),
            globs: home.globs.clone(),
            aliases: self.aliases.clone(),
            sets: self.sets.clone(),
        };
        let is_elsewhere = home.file != self.file || !home.module.is_empty();
        let own = match &*home.module {
            "" => &home.file,
            _ => &home.module,
        };
        if is_elsewhere && site.module.last() != Some(own) {
            let was_imported = parent.is_empty();
            if was_imported && !site.aliases.contains(own) {
                site.module = vec![own.clone()];
            } else {
                site.aliases.push(own.clone());
            }
        }
        site
    }

    pub fn last_module(&self) -> &str {
        self.module.last().map_or("", String::as_str)
    }

    pub fn goes_by(&self, name: &String) -> bool {
        self.module.contains(name) || self.aliases.contains(name)
    }

    pub fn is_same_module(&self, other: &Self) -> bool {
        self.module == other.module && self.file == other.file
    }

    /// How many of the outermost sets the two came through together.
    pub fn sets_in_common(&self, other: &Self) -> usize {
        let mut count = 0;
        while count < self.sets.len() && self.sets.get(count) == other.sets.get(count) {
            count += 1;
        }
        count
    }
}
