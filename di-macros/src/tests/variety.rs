//! The generator itself: each feature and each spelling occurs often enough to be tested.

use super::program::{Place, Program, Provider, Respelling, Style, Supply, Vocabulary};

const PROGRAMS: u64 = 200;

/// What shows that a program has a feature.
enum Sign {
    /// A line of what is built or used has each of these in it.
    Written(&'static [&'static str]),
    /// The same for the definition of a marked alias.
    Aliased(&'static [&'static str]),
    Holds(fn(&Program) -> bool),
}

use Sign::*;

/// Each with the least share of respelled programs that have it, in percent.
#[rustfmt::skip]
const FEATURES: [(&str, usize, Sign); 30] = [
    ("constructor",              50, Written(&["fn new("])),
    ("alias as an option",        5, Written(&["#[provider(", "alias Coerced", "<Self>"])),
    ("alias of a concrete type",  5, Written(&["alias Coerced", "<T"])),
    ("`Into` parameter",         20, Written(&["impl Into<"])),
    ("`AsRef` parameter",        10, Written(&["impl AsRef<"])),
    ("`PhantomData` field",       5, Written(&["#[provider]", "PhantomData<"])),
    ("move after a borrow",       5, Holds(|program| builds(program, |provider| provider.is_lent_then_moved))),
    ("optional implementor",      5, Holds(has_an_optional_implementor)),
    ("pin to a literal",          5, Holds(|program| program.uses(&|supply| matches!(supply, Supply::Literal(_))))),
    ("pin to a nested field",     5, Written(&[".first."])),
    ("pin to a block",            5, Holds(|program| builds(program, |provider| provider.style == Style::Block))),
    ("function called twice",     5, Holds(|program| builds(program, |provider| provider.style == Style::PinnedCall))),
    ("flattened `Option`",        5, Written(&["flatten", "Option<T"])),
    ("flattened `Vec`",           2, Written(&["flatten", "vec!["])),
    ("constant as a key",         3, Written(&["key = KEY"])),
    ("variant as a key",          3, Written(&["key = Key"])),
    ("lazy members",              5, Holds(has_lazy_members)),
    ("`decorate` entry",         10, Holds(|program| program.entries.iter().any(|entry| entry.prefix == "decorate "))),
    ("`decorate` closure",        3, Written(&["decorate ", "|a0"])),
    ("`impl Future`",            20, Written(&["-> impl Future<"])),
    ("boxed future",             10, Written(&["-> Pin<Box<dyn Future<"])),
    ("alias of a core type",     15, Aliased(&["= T"])),
    ("alias of a trait pointer",  2, Aliased(&["c<dyn "])),
    ("alias of an `Option`",      3, Aliased(&["= Option<"])),
    ("alias of a `Vec`",          1, Aliased(&["= Vec<"])),
    ("alias of a `Lazy`",         1, Aliased(&["= Lazy<"])),
    ("generic alias",            20, Aliased(&["<X>"])),
    ("alias in an `Option`",      3, Written(&["Option<Marked"])),
    ("alias as a return type",   10, Written(&["-> Marked"])),
    ("library",                  30, Holds(|program| program.has_library)),
];

fn builds(program: &Program, is_sought: fn(&Provider) -> bool) -> bool {
    let needed = program.needed().providers;
    needed.iter().any(|&id| is_sought(&program.providers[id]))
}

fn has_an_optional_implementor(program: &Program) -> bool {
    let needed = program.needed().offers;
    needed
        .iter()
        .map(|&offer| &program.offers[offer])
        .any(|offer| offer.ty.starts_with("dyn ") && matches!(offer.supply, Supply::Content { .. }))
}

fn has_lazy_members(program: &Program) -> bool {
    program.uses(&|supply| {
        matches!(supply, Supply::Collection(members) if program.offers[members[0]].supply.is_deferred())
    })
}

impl Sign {
    fn is_in(&self, program: &Program, source_in_use: &str) -> bool {
        let has_all = |line: &str, parts: &[&str]| parts.iter().all(|part| line.contains(part));
        match self {
            Written(parts) => source_in_use.lines().any(|line| has_all(line, parts)),
            Aliased(parts) => program
                .items
                .iter()
                .any(|item| item.starts_with("#[provider] pub type") && has_all(item, parts)),
            Holds(test) => test(program),
        }
    }
}

fn programs(vocabulary: Vocabulary) -> impl Iterator<Item = (u64, Program)> {
    (0..PROGRAMS).map(move |seed| (seed, Program::seeded(seed, vocabulary)))
}

/// Each share is a name, the least percentage of `total`, and a count.
fn assert_fair(total: usize, shares: impl IntoIterator<Item = (String, usize, usize)>) {
    let mut rare = Vec::new();
    for (name, least, count) in shares {
        println!("{count:4} of {total}: {name}");
        rare.extend((count * 100 < least * total).then_some(name));
    }
    assert!(rare.is_empty(), "too rare: {rare:?}");
}

#[test]
fn each_feature_is_in_a_fair_share_of_programs() {
    let respelled =
        programs(Vocabulary::Full).map(|(seed, program)| program.respelled(seed, &Respelling::ALL));
    let samples: Vec<_> = respelled
        .map(|program| (program.source_in_use(), program))
        .collect();
    assert_fair(
        samples.len(),
        FEATURES.map(|(name, least, sign)| {
            let having = samples
                .iter()
                .filter(|(source, program)| sign.is_in(program, source));
            (name.into(), least, having.count())
        }),
    );
}

#[test]
fn the_broad_respellings_change_most_programs() {
    let samples = programs(Vocabulary::Full).take(100);
    let samples: Vec<_> = samples
        .map(|(seed, program)| (seed, program.source(), program))
        .collect();
    let floors = [
        (Respelling::Styles, 80),
        (Respelling::Sets, 80),
        (Respelling::Forms, 50),
        // Only an async injector can be concurrent.
        (Respelling::Concurrency, 15),
    ];
    assert_fair(
        samples.len(),
        floors.map(|(respelling, least)| {
            let changed = samples.iter().filter(|(seed, source, program)| {
                program.respelled(*seed, &[respelling]).source() != *source
            });
            (format!("{respelling:?}"), least, changed.count())
        }),
    );
}

#[test]
fn second_names_stand_wherever_a_miss_could_be_silent() {
    let places: Vec<_> = programs(Vocabulary::Full)
        .map(|(seed, program)| program.renamed(seed).1)
        .collect();
    let sought = [
        Place::OptionalNeed,
        Place::Contribution,
        Place::Decorator,
        Place::Override,
        Place::Trait,
    ];
    assert_fair(
        places.len(),
        sought.map(|sought| {
            (
                format!("{sought:?}"),
                4,
                places.iter().filter(|&&place| place == sought).count(),
            )
        }),
    );
}

#[test]
fn the_programs_for_the_reference_stay_the_same() {
    let sources: String = programs(Vocabulary::Reference)
        .take(100)
        .map(|(_, program)| program.source())
        .collect();
    // The standard library's hash may change between releases.
    let checksum = sources.bytes().fold(0u64, |sum, byte| {
        sum.wrapping_mul(31).wrapping_add(byte.into())
    });
    assert_eq!(checksum, 0x9e5b_d485_c58f_a693);
}
