//! Borrows of values that are not `Clone`.

use std::path::{Path, PathBuf};

use di_core::{inject, provider};

use crate::events::{Cloned, Dropped, events_of, noted};

struct Ledger(Vec<u8>);
struct Total(u8);
struct Archive(Ledger);

#[provider]
fn ledger() -> Ledger {
    Ledger(vec![1, 2])
}

#[provider]
fn total(ledger: &Ledger) -> Total {
    noted("total", Total(ledger.0.iter().sum()))
}

#[provider]
fn archive(ledger: Ledger) -> Archive {
    noted("archive", Archive(ledger))
}

#[test]
fn a_graph_needs_neither_clone_nor_arc() {
    struct Receipt;
    #[provider]
    fn deposit(ledger: &mut Ledger) -> Receipt {
        ledger.0.push(4);
        noted("deposit", Receipt)
    }
    inject! { fn init() -> (Archive, Total, Receipt) { ledger, archive, total, deposit } }
    let ((archive, total, _), events) = events_of(init);
    assert_eq!((archive.0.0, total.0), (vec![1, 2, 4], 7));
    assert_eq!(events, ["deposit", "total", "archive"]);
}

#[test]
fn a_borrower_deep_in_another_branch_still_goes_first() {
    #[provider]
    struct Summary(Total);
    #[provider]
    struct Report(Summary);
    #[provider]
    struct Vault(Archive);
    inject! { fn init() -> (Vault, Report) { ledger, archive, total, Summary, Report, Vault } }
    let (vault, report) = init();
    assert_eq!((vault.0.0.0.len(), report.0.0.0), (2, 3));
}

#[test]
fn moving_a_borrower_forward_moves_the_borrowers_of_what_it_owns() {
    struct Stamp(u8);
    #[provider]
    fn stamped(ledger: &Ledger, stamp: Stamp) -> Total {
        noted("stamped", Total(ledger.0[0] + stamp.0))
    }
    #[provider]
    fn inspect(stamp: &Stamp) -> u8 {
        noted("inspect", stamp.0)
    }
    inject! { fn init(stamp: Stamp) -> (Archive, Total, u8) { ledger, archive, stamped, inspect } }
    assert_eq!(
        events_of(|| init(Stamp(1))).1,
        ["inspect", "stamped", "archive"]
    );
}

#[test]
fn an_owned_argument_may_be_lent_mutably() {
    #[provider]
    fn empty(ledger: &mut Ledger) -> usize {
        std::mem::take(&mut ledger.0).len()
    }
    inject! {
        fn plain(ledger: Ledger) -> (Total, usize) { total, empty }
        fn boxed(ledger: Box<Ledger>) -> (Total, usize) { total, empty }
    }
    for (total, removed) in [plain(ledger()), boxed(ledger().into())] {
        assert_eq!((total.0, removed), (0, 2));
    }
}

#[test]
fn a_kept_borrow_may_serve_a_provider_that_lets_go_of_it() {
    #[provider]
    struct View<'a>(&'a Ledger);
    #[provider]
    fn length(view: View<'_>) -> usize {
        view.0.0.len()
    }
    inject! { fn init() -> usize { ledger, View, length } }
    assert_eq!(init(), 2);
}

struct Holder;

#[provider]
fn holder(_: Cloned) -> Holder {
    noted("holder", Holder)
}

#[test]
fn a_value_is_not_moved_while_a_result_keeps_its_borrow() {
    struct View<'a>(&'a Cloned);
    #[provider]
    fn view(token: &Cloned) -> View<'_> {
        View(token)
    }
    #[provider]
    fn name(view: View<'_>, _: Holder) -> &'static str {
        view.0.0
    }
    inject! { fn init(token: Cloned) -> &'static str { view, holder, name } }
    assert_eq!(
        events_of(|| init(Cloned("token"))).1,
        ["clone token", "holder"]
    );
}

#[test]
fn a_borrow_is_kept_through_a_chain_of_results() {
    #[provider]
    struct View<'a>(&'a Cloned);
    #[provider]
    struct Frame<'a>(View<'a>);
    #[provider]
    fn name(frame: &Frame<'_>, _: Holder) -> String {
        frame.0.0.0.into()
    }
    inject! { fn init(token: Cloned) -> String { View, Frame, holder, name } }
    assert_eq!(init(Cloned("token")), "token");
}

#[test]
fn an_impl_trait_keeps_a_borrow_unless_it_says_otherwise() {
    use std::fmt::Display;
    #[provider]
    fn keeping(token: &Cloned) -> impl Display {
        token.0
    }
    #[provider]
    fn precise(token: &Cloned) -> impl Display + use<> {
        token.0
    }
    #[provider]
    fn forever(token: &Cloned) -> impl Display + 'static {
        token.0
    }
    #[provider]
    fn show(shown: impl Display, _: Holder) -> String {
        shown.to_string()
    }
    inject! {
        fn kept(token: Cloned) -> String { keeping, holder, show }
        fn uncaptured(token: Cloned) -> String { precise, holder, show }
        fn outliving(token: Cloned) -> String { forever, holder, show }
    }
    assert_eq!(
        events_of(|| kept(Cloned("token"))).1,
        ["clone token", "holder"]
    );
    assert_eq!(events_of(|| uncaptured(Cloned("token"))).1, ["holder"]);
    assert_eq!(events_of(|| outliving(Cloned("token"))).1, ["holder"]);
}

#[test]
fn a_static_result_keeps_no_borrow() {
    #[provider]
    fn state(ledger: &Ledger) -> &'static str {
        if ledger.0.is_empty() { "empty" } else { "used" }
    }
    inject! { fn init() -> (&'static str, Archive) { ledger, state, archive } }
    assert_eq!(init().0, "used");
}

#[test]
fn a_result_keeps_only_the_borrow_whose_lifetime_it_shows() {
    #[provider]
    fn prefix<'a>(text: &'a str, ledger: &Ledger) -> &'a [u8] {
        &text.as_bytes()[..ledger.0.len()]
    }
    inject! { fn init(text: &str) -> (&[u8], Archive) { ledger, prefix, archive } }
    assert_eq!(init("abc").0, b"ab");
}

#[test]
fn strings_vectors_and_paths_are_lent_as_slices() {
    #[provider]
    fn size(text: &str, bytes: &[u8], path: &Path) -> usize {
        text.len() + bytes.len() + path.iter().count()
    }
    inject! {
        fn owned(a: String, b: Vec<u8>, c: PathBuf) -> (String, Vec<u8>, PathBuf, usize) { size }
        fn behind_pointers(a: std::sync::Arc<String>, b: &Vec<u8>, c: Box<PathBuf>) -> usize { size }
    }
    assert_eq!(owned("abc".into(), vec![0; 10], "a/b".into()).3, 15);
    assert_eq!(
        behind_pointers(
            String::from("abc").into(),
            &vec![0; 10],
            Box::new("a/b".into())
        ),
        15
    );
}

#[test]
fn a_slice_that_is_provided_as_such_wins() {
    #[provider]
    fn length(text: &str) -> usize {
        text.len()
    }
    inject! { fn init(owned: String, borrowed: &str) -> (usize, String) { length } }
    assert_eq!(init("long text".into(), "ab").0, 2);
}

#[test]
fn a_value_outside_the_result_is_dropped_when_the_injector_returns() {
    #[provider]
    fn guard() -> Dropped {
        Dropped("guard")
    }
    #[provider]
    fn guarded(_: &Dropped) -> Ledger {
        ledger()
    }
    inject! {
        fn released() -> Total { guard, guarded, total }
        fn kept() -> (Total, Dropped) { guard, guarded, total }
    }
    assert_eq!(events_of(released).1, ["total", "drop guard"]);
    assert_eq!(events_of(kept).1, ["total"]);
}
