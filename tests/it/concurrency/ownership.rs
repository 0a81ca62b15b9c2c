//! Borrows, moves and clones between providers that run at the same time.

use std::sync::Arc;

use di_core::{inject, provider};

use super::{on_the_clock, require_send, sleep};

/// Not `Clone`, so that a needless clone does not compile.
struct Words(Vec<&'static str>);
struct Count(usize);
struct Longest(usize);
struct Text(String);

#[provider]
async fn words() -> Words {
    sleep(1).await;
    Words(vec!["a", "bcd"])
}

#[provider]
async fn count(words: &Words) -> Count {
    sleep(10).await;
    Count(words.0.len())
}

#[provider]
async fn longest(words: &Words) -> Longest {
    sleep(20).await;
    Longest(words.0.iter().map(|word| word.len()).max().unwrap())
}

#[provider]
async fn text(words: Words) -> Text {
    sleep(100).await;
    Text(words.0.concat())
}

#[tokio::test(start_paused = true)]
async fn borrowers_run_together_and_the_mover_waits_for_them() {
    inject! {
        #[concurrent]
        async fn built() -> (Text, Count, Longest) { words, count, longest, text }
        #[concurrent]
        async fn passed(words: Words) -> (Text, Count, Longest) { count, longest, text }
    }
    let ((text, count, longest), seconds) = on_the_clock(require_send(built())).await;
    assert_eq!((&*text.0, count.0, longest.0, seconds), ("abcd", 2, 3, 121));
    let ((text, count, longest), seconds) = on_the_clock(passed(Words(vec!["xy"]))).await;
    assert_eq!((&*text.0, count.0, longest.0, seconds), ("xy", 1, 2, 120));
}

#[tokio::test(start_paused = true)]
async fn a_lent_value_is_returned() {
    inject! {
        #[concurrent]
        async fn start() -> (Box<Words>, Count) { words, count }
    }
    let ((words, count), seconds) = on_the_clock(require_send(start())).await;
    assert_eq!((words.0.len(), count.0, seconds), (2, 2, 11));
}

#[tokio::test(start_paused = true)]
async fn changes_come_one_at_a_time_before_borrows_and_the_move() {
    struct Receipt;
    #[provider]
    async fn append(words: &mut Words) {
        sleep(3).await;
        words.0.push("e");
    }
    #[provider]
    async fn sign(words: &mut Words) -> Receipt {
        sleep(2).await;
        words.0.push("f");
        Receipt
    }
    inject! {
        #[concurrent]
        async fn start() -> (Text, Count, Receipt) { words, append, sign, count, text }
        #[concurrent]
        async fn shared() -> (Arc<Words>, Count) { words, append, count }
        #[concurrent]
        async fn in_place(words: &mut Words) -> (Count, Receipt) { append, sign, count }
    }
    let ((text, count, Receipt), seconds) = on_the_clock(require_send(start())).await;
    assert_eq!((&*text.0, count.0, seconds), ("abcdef", 4, 116));
    let ((mut words, count), seconds) = on_the_clock(require_send(shared())).await;
    assert_eq!((words.0.len(), count.0, seconds), (3, 3, 14));
    let words = Arc::get_mut(&mut words).expect("no other owner is left");
    let ((count, Receipt), seconds) = on_the_clock(require_send(in_place(words))).await;
    assert_eq!(
        (words.0.concat(), count.0, seconds),
        ("abcdeef".into(), 5, 15)
    );
}

struct First<'a>(&'a str);
struct Quoted<'a>(&'a First<'a>);

#[provider]
async fn first(words: &Words) -> First<'_> {
    sleep(2).await;
    First(words.0[0])
}

#[provider]
async fn quoted<'a>(first: &'a First<'a>) -> Quoted<'a> {
    sleep(2).await;
    Quoted(first)
}

#[provider]
async fn render(quoted: Quoted<'_>) -> Text {
    Text(format!("'{}'", quoted.0.0))
}

#[tokio::test(start_paused = true)]
async fn results_keep_their_borrows_through_a_chain() {
    inject! {
        #[concurrent]
        async fn start() -> (Text, Count) { words, first, quoted, render, count }
    }
    let ((text, count), seconds) = on_the_clock(require_send(start())).await;
    assert_eq!((&*text.0, count.0, seconds), ("'a'", 2, 11));
}

#[tokio::test(start_paused = true)]
async fn a_changed_value_may_then_stay_borrowed() {
    inject! {
        #[concurrent]
        async fn start() -> Text {
            words, first, quoted, render, invoke |words: &mut Words| { words.0.reverse() },
        }
    }
    assert_eq!(on_the_clock(require_send(start())).await.0.0, "'bcd'");
}

#[tokio::test(start_paused = true)]
async fn a_result_may_keep_a_mutable_borrow() {
    struct Editor<'a>(&'a mut Words);
    #[provider]
    async fn editor(words: &mut Words) -> Editor<'_> {
        Editor(words)
    }
    #[provider]
    async fn last(editor: Editor<'_>) -> Text {
        Text(editor.0.0.pop().unwrap().into())
    }
    inject! {
        #[concurrent]
        async fn start() -> Text { words, editor, last }
    }
    assert_eq!(on_the_clock(require_send(start())).await.0.0, "bcd");
}

#[tokio::test(start_paused = true)]
async fn the_result_may_borrow_from_an_argument() {
    inject! {
        #[concurrent]
        async fn start<'a>(words: &'a Words) -> (First<'a>, Count) { first, count }
    }
    let words = Words(vec!["kept"]);
    let ((first, count), seconds) = on_the_clock(require_send(start(&words))).await;
    assert_eq!((first.0, count.0, seconds), ("kept", 1, 10));
}

#[tokio::test(start_paused = true)]
async fn a_borrowing_value_with_a_destructor_is_dropped_before_its_lender() {
    use crate::journal::Journal;

    struct Lender(Journal);
    struct Guard<'a>(&'a Lender);
    impl Drop for Lender {
        fn drop(&mut self) {
            self.0.note("lender");
        }
    }
    impl Drop for Guard<'_> {
        fn drop(&mut self) {
            self.0.0.note("guard");
        }
    }
    #[provider]
    async fn guard(lender: &Lender) -> Guard<'_> {
        Guard(lender)
    }
    inject! {
        #[concurrent]
        async fn start(journal: Journal) -> Count {
            guard,
            async |journal: Journal| -> Lender { Lender(journal) },
            async |_guard: &Guard<'_>| -> Count { Count(0) },
        }
    }
    let journal = Journal::default();
    require_send(start(journal.clone())).await;
    assert_eq!(journal.take(), ["guard", "lender"]);
}

#[tokio::test(start_paused = true)]
async fn takers_of_an_arc_share_one_allocation_and_do_not_wait_for_borrowers() {
    struct Holder(Arc<Words>);
    inject! {
        #[concurrent]
        async fn start() -> (Holder, Count, Arc<Words>) {
            words, count, async |words: Arc<Words>| -> Holder { sleep(10).await; Holder(words) },
        }
    }
    let ((holder, _, words), seconds) = on_the_clock(require_send(start())).await;
    assert!(Arc::ptr_eq(&holder.0, &words));
    assert_eq!((Arc::strong_count(&words), seconds), (2, 11));
}

#[tokio::test(start_paused = true)]
async fn slices_borrow_from_their_owners() {
    inject! {
        #[concurrent]
        async fn start(name: String) -> (Count, String, Vec<u8>) {
            async || -> Vec<u8> { vec![1, 2] },
            async |name: &str, bytes: &[u8]| -> Count { sleep(1).await; Count(name.len() + bytes.len()) },
        }
    }
    let ((count, name, bytes), _) = on_the_clock(require_send(start("abc".into()))).await;
    assert_eq!((count.0, &*name, bytes), (5, "abc", vec![1, 2]));
}

struct Tick;

#[derive(Clone)]
struct Greeting(&'static str);

/// More than 32 steps run at once, so that values share locals.
macro_rules! set_of_ticks {
    ($($seconds:literal)*) => {
        di_core::provider_set! { ticks { $(collect async || -> Tick { sleep($seconds).await; Tick },)* } }
    };
}

set_of_ticks!(1 1 1 1 1 1 1 1 1 1 1 1 2 2 2 2 2 2 2 2 2 2 2 2 3 3 3 3 3 3 3 3 3 3 3 3);

#[tokio::test(start_paused = true)]
async fn a_long_schedule_lends_changes_and_moves_as_a_short_one_does() {
    #[provider]
    async fn append(words: &mut Words) {
        sleep(3).await;
        words.0.push("e");
    }
    inject! {
        #[concurrent]
        async fn moved() -> (Vec<Tick>, Text, Count, Longest) { ticks, words, append, count, longest, text }
        #[concurrent]
        async fn kept() -> (Vec<Tick>, Count, usize) {
            ticks, words, count, first, quoted,
            async |quoted: &Quoted<'_>| -> usize { quoted.0.0.len() },
        }
        #[concurrent]
        async fn claimed() -> (Vec<Tick>, u8, u16) {
            ticks,
            async || -> Greeting { sleep(5).await; Greeting("hi") },
            async |greeting: Greeting| -> u8 { greeting.0.as_bytes()[0] },
            async |greeting: Greeting| -> u16 { greeting.0.as_bytes()[1].into() },
        }
    }
    let ((ticks, text, count, longest), seconds) = on_the_clock(require_send(moved())).await;
    assert_eq!((ticks.len(), &*text.0, count.0), (36, "abcde", 3));
    assert_eq!((longest.0, seconds), (3, 124));
    let ((ticks, count, length), seconds) = on_the_clock(require_send(kept())).await;
    assert_eq!((ticks.len(), count.0, length, seconds), (36, 2, 1, 11));
    let ((ticks, first, second), seconds) = on_the_clock(require_send(claimed())).await;
    assert_eq!((ticks.len(), first, second, seconds), (36, b'h', 105, 5));
}
