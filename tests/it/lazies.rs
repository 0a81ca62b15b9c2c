//! `Lazy`: built on first use, once.

use std::num::ParseIntError;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Barrier};

use di_core::{Cleanup, Lazy, inject, provider};

use crate::journal::{Journal, quiet_panic};

struct Fonts(u8);
struct Renderer(u8);
struct Printer(u8);

#[provider]
fn fonts(journal: &Journal) -> Fonts {
    journal.note("fonts");
    Fonts(3)
}

#[provider]
fn renderer(journal: &Journal, fonts: &Fonts) -> Renderer {
    journal.note("renderer");
    Renderer(fonts.0)
}

#[provider]
fn printer(journal: &Journal, fonts: &Fonts) -> Printer {
    journal.note("printer");
    Printer(fonts.0)
}

inject! {
    fn lazy_renderer(journal: Journal) -> Lazy<Renderer> { fonts, renderer }
}

#[test]
fn first_use_builds_the_value_and_what_only_it_needs() {
    let journal = Journal::default();
    let renderer = lazy_renderer(journal.clone());
    let clone = renderer.clone();
    assert!(journal.take().is_empty());
    assert_eq!(renderer.get().0, 3);
    assert!(std::ptr::eq(renderer.get(), clone.get()));
    assert_eq!(journal.take(), ["fonts", "renderer"]);
}

#[test]
fn many_threads_build_it_once() {
    for _ in 0..20 {
        let (journal, barrier) = (Journal::default(), Arc::new(Barrier::new(8)));
        let renderer = lazy_renderer(journal.clone());
        let threads = [(); 8].map(|()| {
            let (renderer, barrier) = (renderer.clone(), barrier.clone());
            std::thread::spawn(move || {
                barrier.wait();
                renderer.get().0
            })
        });
        assert_eq!(threads.map(|thread| thread.join().unwrap()), [3; 8]);
        assert_eq!(journal.take(), ["fonts", "renderer"]);
    }
}

#[test]
fn every_taker_shares_one_lazy() {
    #[provider]
    struct Editor {
        owned: Lazy<Renderer>,
        shared: Arc<Lazy<Renderer>>,
        optional: Option<Lazy<Renderer>>,
    }
    inject! {
        fn editor(journal: Journal) -> Editor { fonts, renderer, Editor }
    }
    let editor = editor(Journal::default());
    assert!(std::ptr::eq(editor.owned.get(), editor.shared.get()));
    assert!(std::ptr::eq(
        editor.owned.get(),
        editor.optional.unwrap().get()
    ));
}

#[test]
fn an_eager_taker_shares_the_value() {
    inject! {
        fn borrowed(journal: Journal) -> (Lazy<Fonts>, Printer) { fonts, printer }
        fn shared(journal: Journal) -> (Lazy<Fonts>, Arc<Fonts>) { fonts }
    }
    let journal = Journal::default();
    let (fonts, printer) = borrowed(journal.clone());
    assert_eq!(fonts.get().0, printer.0);
    assert_eq!(journal.take(), ["fonts", "printer"]);
    let (lazy, eager) = shared(journal.clone());
    assert!(std::ptr::eq(lazy.get(), &*eager));
    assert_eq!(journal.take(), ["fonts"]);
}

#[test]
fn what_two_lazies_share_is_built_eagerly() {
    inject! {
        fn both(journal: Journal) -> (Lazy<Renderer>, Lazy<Printer>) { fonts, renderer, printer }
    }
    let journal = Journal::default();
    let (renderer, printer) = both(journal.clone());
    assert_eq!(journal.take(), ["fonts"]);
    assert_eq!(printer.get().0, renderer.get().0);
    assert_eq!(journal.take(), ["printer", "renderer"]);
}

#[test]
fn a_lazy_inside_a_lazy_waits_for_its_own_first_use() {
    #[provider]
    struct Preview(Lazy<Renderer>);
    inject! {
        fn preview(journal: Journal) -> Lazy<Preview> { fonts, renderer, Preview }
    }
    let journal = Journal::default();
    let preview = preview(journal.clone());
    let renderer = &preview.get().0;
    assert!(journal.take().is_empty());
    assert_eq!(renderer.get().0, 3);
    assert_eq!(journal.take(), ["fonts", "renderer"]);
}

#[test]
fn a_lazy_of_what_another_lazy_needs_shares_its_value() {
    inject! {
        fn both(journal: Journal) -> (Lazy<Renderer>, Lazy<Fonts>) { fonts, renderer }
    }
    let journal = Journal::default();
    let (renderer, fonts) = both(journal.clone());
    assert_eq!(renderer.get().0, fonts.get().0);
    assert_eq!(journal.take(), ["fonts", "renderer"]);
}

#[test]
fn a_fallible_lazy_keeps_its_first_result() {
    inject! {
        fn parse(journal: Journal, text: String) -> Lazy<Result<Renderer, ParseIntError>> {
            renderer,
            |journal: &Journal, text: &str| -> Result<Fonts, ParseIntError> {
                journal.note("parse");
                text.parse().map(Fonts)
            },
        }
    }
    let journal = Journal::default();
    let bad = parse(journal.clone(), "x".into());
    assert!(bad.get().is_err() && bad.get().is_err());
    assert_eq!(journal.take(), ["parse"]);
    assert_eq!(parse(journal, "5".into()).get().as_ref().unwrap().0, 5);
}

#[tokio::test]
async fn what_an_eager_taker_also_needs_may_be_async_and_have_a_cleanup() {
    inject! {
        async fn both(journal: Journal) -> (Lazy<Renderer>, Printer, Cleanup) {
            renderer, printer,
            async |journal: &Journal| -> (Fonts, Cleanup) { (Fonts(1), journal.cleanup("unload")) },
        }
    }
    let journal = Journal::default();
    let (renderer, printer, cleanup) = both(journal.clone()).await;
    assert_eq!(renderer.get().0, printer.0);
    cleanup.run().unwrap();
    assert_eq!(journal.take(), ["printer", "renderer", "unload"]);
}

#[test]
fn a_lazy_owns_an_argument_that_only_it_takes() {
    inject! {
        fn moved(fonts: Fonts) -> Lazy<Renderer> { |fonts: Fonts| -> Renderer { Renderer(fonts.0) } }
        fn itself(fonts: Fonts) -> Lazy<Fonts> {}
    }
    assert_eq!((moved(Fonts(1)).get().0, itself(Fonts(2)).get().0), (1, 2));
}

#[test]
fn changes_decorators_and_kept_borrows_happen_on_first_use() {
    struct Tuned;
    struct Face<'a>(&'a Fonts);
    #[provider(decorate)]
    fn doubled(renderer: Renderer) -> Renderer {
        Renderer(renderer.0 * 2)
    }
    #[provider]
    fn face(fonts: &Fonts, _tuned: Tuned) -> Face<'_> {
        Face(fonts)
    }
    inject! {
        fn tuned(journal: Journal) -> Lazy<Renderer> {
            fonts, face, doubled,
            |fonts: &mut Fonts| -> Tuned { fonts.0 += 1; Tuned },
            |face: Face<'_>| -> Renderer { Renderer(face.0.0) },
        }
    }
    let journal = Journal::default();
    let renderer = tuned(journal.clone());
    assert!(journal.take().is_empty());
    assert_eq!(renderer.get().0, 8);
}

#[test]
fn a_lazy_holds_a_binding_a_match_or_a_collection() {
    trait Device: Send + Sync {
        fn kind(&self) -> &'static str;
    }
    impl Device for Renderer {
        fn kind(&self) -> &'static str {
            "renderer"
        }
    }
    impl Device for Printer {
        fn kind(&self) -> &'static str {
            "printer"
        }
    }
    inject! {
        fn bound(journal: Journal) -> Lazy<Arc<dyn Device>> { fonts, printer, bind Device = Printer }
        fn chosen(journal: Journal, paper: bool) -> Lazy<Box<dyn Device>> {
            fonts, renderer, printer, bind Device = match bool { true => Printer, false => Renderer },
        }
        fn all(journal: Journal) -> Lazy<Vec<Fonts>> { collect fonts, collect || -> Fonts { Fonts(0) } }
    }
    let journal = Journal::default();
    let (bound, chosen) = (bound(journal.clone()), chosen(journal.clone(), false));
    let all = all(journal.clone());
    assert!(journal.take().is_empty());
    assert_eq!(
        (bound.get().kind(), chosen.get().kind(), all.get().len()),
        ("printer", "renderer", 2)
    );
    assert_eq!(
        journal.take(),
        ["fonts", "printer", "fonts", "renderer", "fonts"]
    );
}

#[test]
fn a_lazy_takes_fields_and_generic_instances() {
    #[provider(fields)]
    struct Config {
        fonts: Fonts,
        title: String,
    }
    struct Cache<T>(T, u8);
    #[provider]
    fn cache<T: Default>(fonts: &Fonts) -> Cache<T> {
        Cache(T::default(), fonts.0)
    }
    inject! {
        fn lazy_cache(config: Config) -> (Lazy<Cache<bool>>, usize) {
            fields Config, cache, |title: &str| -> usize { title.len() },
        }
    }
    let (cache, length) = lazy_cache(Config {
        fonts: Fonts(6),
        title: "ab".into(),
    });
    assert_eq!((cache.get().0, cache.get().1, length), (false, 6, 2));
}

#[test]
fn after_a_panic_every_use_panics_and_none_hangs() {
    let lazy: Lazy<u8> = Lazy::new(|| quiet_panic("no fonts"));
    for _ in 0..2 {
        assert!(catch_unwind(AssertUnwindSafe(|| *lazy.get())).is_err());
    }
}
