//! How the outcomes of one program on two checkouts differ.

use super::terms::{CLEANUP, CLONE, DROP};
use super::trace::{Outcome, Trace};

/// The gravest first: a difference of one kind tends to bring those below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    CompilesOnlyOnTheReference,
    CompilesOnlyHere,
    Result,
    Calls,
    CallOrder,
    Cleanups,
    /// Of any one value, which might then have to be `Clone` only here.
    MoreClones,
    FewerClones,
    Drops,
    DropOrder,
    /// Only when a clone, a drop or a cleanup happens among the other events.
    Timing,
}

pub struct Difference {
    pub kind: Kind,
    /// Both sides, for the reader.
    pub evidence: String,
}

impl Difference {
    /// The gravest one, in the first run that shows it.
    pub fn between(here: &Outcome, reference: &Outcome) -> Option<Self> {
        let (kind, ours, theirs) = match (here, reference) {
            (Outcome::Refused(_), Outcome::Refused(_)) => return None,
            (Outcome::Refused(error), Outcome::Ran(theirs)) => (
                Kind::CompilesOnlyOnTheReference,
                error.clone(),
                show(&theirs[0]),
            ),
            (Outcome::Ran(ours), Outcome::Refused(error)) => {
                (Kind::CompilesOnlyHere, show(&ours[0]), error.clone())
            }
            (Outcome::Ran(ours), Outcome::Ran(theirs)) => {
                let (kind, ours, theirs) = ours
                    .iter()
                    .zip(theirs)
                    .filter_map(|(ours, theirs)| Some((Kind::between(ours, theirs)?, ours, theirs)))
                    .min_by_key(|(kind, ..)| *kind)?;
                (kind, show(ours), show(theirs))
            }
        };
        let evidence = format!("  here:      {ours}\n  reference: {theirs}");
        Some(Self { kind, evidence })
    }
}

impl Kind {
    fn between(here: &Trace, reference: &Trace) -> Option<Self> {
        let differ = |view: fn(&Trace) -> Vec<&str>| view(here) != view(reference);
        let clones_more = |ours: &Trace, theirs: &Trace| {
            let (ours, theirs) = (ours.subjects(CLONE), theirs.subjects(CLONE));
            let count = |all: &[&str], value: &str| all.iter().filter(|&&it| it == value).count();
            ours.iter()
                .any(|value| count(&ours, value) > count(&theirs, value))
        };
        let tests = [
            (Self::Result, here.result != reference.result),
            (Self::Calls, differ(|trace| sorted(trace.calls()))),
            (Self::CallOrder, differ(Trace::calls)),
            (Self::Cleanups, differ(|trace| trace.subjects(CLEANUP))),
            (Self::MoreClones, clones_more(here, reference)),
            (Self::FewerClones, clones_more(reference, here)),
            (Self::Drops, differ(|trace| sorted(trace.subjects(DROP)))),
            (Self::DropOrder, differ(|trace| trace.subjects(DROP))),
            (Self::Timing, here.events != reference.events),
        ];
        tests
            .into_iter()
            .find_map(|(kind, holds)| holds.then_some(kind))
    }
}

fn sorted(mut events: Vec<&str>) -> Vec<&str> {
    events.sort_unstable();
    events
}

fn show(trace: &Trace) -> String {
    format!(
        "{}: {} => {}",
        trace.conditions(),
        trace.events.join(" "),
        trace.result
    )
}

#[test]
fn each_difference_is_known_by_its_gravest_kind() {
    let usual = "0;;r;a() b() clone:a drop:a drop:b cleanup:a";
    let kind = |here: &str, reference: &str| {
        Difference::between(&Outcome::parse(here), &Outcome::parse(reference))
            .map(|found| found.kind)
    };
    for (from, to, expected) in [
        (";r;", ";s;", Kind::Result),
        ("b()", "b() b()", Kind::Calls),
        ("a() b()", "b() a()", Kind::CallOrder),
        ("cleanup:a", "", Kind::Cleanups),
        ("clone:a", "clone:a clone:a drop:a", Kind::MoreClones),
        ("clone:a", "", Kind::FewerClones),
        ("clone:a", "clone:b", Kind::MoreClones),
        ("drop:b", "", Kind::Drops),
        ("drop:a drop:b", "drop:b drop:a", Kind::DropOrder),
        ("drop:b cleanup:a", "cleanup:a drop:b", Kind::Timing),
        (usual, "refused: no", Kind::CompilesOnlyOnTheReference),
    ] {
        assert_eq!(kind(&usual.replace(from, to), usual), Some(expected));
    }
    assert_eq!(kind(usual, "refused: no"), Some(Kind::CompilesOnlyHere));
    assert_eq!(kind(usual, usual), None);
}
