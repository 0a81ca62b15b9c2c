//! What the spellings of a need and of a candidate have in common.

use super::index::Offers;
use crate::graph::{follow, named_part};
use crate::model::{Name, Ty};

/// A reason to think that a candidate is of the needed type. Each path in a type is held against
/// its counterpart, and may show several.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    /// Both are declared in one `#[provider] mod`, or by one struct.
    SameDeclaration,
    /// They are not known to be declared in different places.
    NoOtherDeclaration,
    /// The need's qualifier ends in a module that the candidate's path does. Once for each module.
    ModuleInCommon,
    /// The two paths lead to the same module, as `user::S` and `admin::user::S` do not.
    WholePath,
    /// The need's qualifier has every module of the candidate's.
    NoModuleLeftOver,
    /// The need's qualifier names a module or a set through which the candidate was listed.
    ListedThroughModule,
    /// And the candidate does not put its type elsewhere.
    AndDeclaredThere,
    /// Both names are bare, and in one module.
    SameSpellingInSameModule,
    /// The need is bare, and its module has a glob import of the candidate's.
    GlobInSight,
    /// The need is bare, and the candidate's qualifier names its module.
    NamesTheTakersModule,
}

/// How often each sign shows.
#[derive(Clone, Default)]
pub struct Signs([usize; Sign::NamesTheTakersModule as usize + 1]);

impl Signs {
    pub fn of(offers: &Offers, need: &Ty, offered: &Ty) -> Self {
        let mut signs = Self::default();
        signs.compare(offers, need, offered);
        signs
    }

    pub fn count(&self, sign: Sign) -> usize {
        self.0[sign as usize]
    }

    fn note(&mut self, sign: Sign, shows: bool) {
        self.0[sign as usize] += usize::from(shows);
    }

    fn compare(&mut self, offers: &Offers, need: &Ty, offered: &Ty) {
        match need.path().zip(offered.path()) {
            Some((need, offered)) => self.compare_paths(offers, need, offered),
            None => self.note(Sign::NoOtherDeclaration, true),
        }
        for (need, offered) in need.paired_args(offered) {
            self.compare(offers, need, offered);
        }
    }

    fn compare_paths(&mut self, offers: &Offers, need: &Name, offered: &Name) {
        if let (Some(ours), Some(theirs)) = (need.origin, offered.origin) {
            self.note(Sign::NoOtherDeclaration, ours == theirs);
            return self.note(Sign::SameDeclaration, ours == theirs);
        }
        self.note(Sign::NoOtherDeclaration, true);
        let taker = &offers.listed[need.spelled_by].site;
        let provider = &offers.listed[offered.spelled_by].site;
        let spelled = named_part(offered.modules());
        let reached = follow(&provider.module, offered.modules());
        let home = match spelled {
            [] => &reached,
            _ => spelled,
        };
        let in_common = |modules: &[String]| match named_part(modules) {
            [] => usize::from(spelled.is_empty() && follow(&taker.module, modules) == home),
            named => common_ending(named, home),
        };
        if need.modules().is_empty() {
            let is_alike = offered.modules().is_empty() && taker.is_same_module(provider);
            self.note(Sign::SameSpellingInSameModule, is_alike);
            let has_glob = taker.globs.iter().any(|glob| in_common(glob) > 0);
            self.note(Sign::GlobInSight, need.origin.is_none() && has_glob);
            let names_taker = spelled.last().is_some_and(|it| it == taker.last_module());
            return self.note(Sign::NamesTheTakersModule, names_taker);
        }
        let qualifier = named_part(need.modules());
        match in_common(need.modules()) {
            0 => {
                let is_passed =
                    |module: &String| spelled.contains(module) || provider.goes_by(module);
                let is_on_the_way = qualifier.last().is_some_and(is_passed);
                self.note(Sign::ListedThroughModule, is_on_the_way);
                self.note(Sign::AndDeclaredThere, is_on_the_way && spelled.is_empty());
            }
            count => {
                self.0[Sign::ModuleInCommon as usize] += count;
                let needed = follow(&taker.module, need.modules());
                self.note(Sign::WholePath, needed == reached);
                self.note(Sign::NoModuleLeftOver, qualifier.ends_with(home));
            }
        }
    }
}

/// How many of their last segments two paths share.
fn common_ending(one: &[String], other: &[String]) -> usize {
    match (one, other) {
        ([one @ .., ours], [other @ .., theirs]) if ours == theirs => 1 + common_ending(one, other),
        _ => 0,
    }
}
