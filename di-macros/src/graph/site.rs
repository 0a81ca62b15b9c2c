//! Where a provider lives, as far as its listing shows.

use crate::model::{Home, Id};

#[derive(Clone, Debug, Default)]
pub struct Site {
    /// The modules through which it was listed, from the injector's.
    pub module: Vec<String>,
    /// Other names for its place: the sets that it came through, its file, its `#[provider] mod`.
    pub aliases: Vec<String>,
    /// Those sets, outermost first.
    pub sets: Vec<Id>,
    pub file: String,
    pub globs: Vec<Vec<String>>,
}

pub fn is_relative(segment: &str) -> bool {
    matches!(segment, "crate" | "self" | "super")
}

/// The segments that name modules, without `crate`, `self` or `super` before them.
pub fn named_part(path: &[String]) -> &[String] {
    &path[path
        .iter()
        .take_while(|segment| is_relative(segment))
        .count()..]
}

/// Follows `path` from `module`. The injector's own module is taken for the crate's root.
pub fn follow(module: &[String], path: &[String]) -> Vec<String> {
    let mut reached = module.to_vec();
    for segment in path {
        match segment.as_str() {
            "self" => {}
            "crate" => reached.clear(),
            "super" => drop(reached.pop()),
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
        let was_imported = parent.is_empty() && (home.file != self.file || !home.module.is_empty());
        let own = if home.module.is_empty() {
            &home.file
        } else {
            &home.module
        };
        if site.module.last() != Some(own) {
            if was_imported && !site.aliases.contains(own) {
                site.module = vec![own.clone()];
            } else if home.file != self.file || !home.module.is_empty() {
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
}
