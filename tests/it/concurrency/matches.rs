//! `bind … = match` in a concurrent injector, where some providers may never run.

use std::sync::Arc;

use di_core::{inject, provider, provider_set};

use super::{on_the_clock, require_send, sleep};

trait Sink: Send + Sync {
    fn size(&self) -> u32;
    fn grow(&mut self) {}
}

trait Codec: Send + Sync {
    fn ratio(&self) -> u32;
}

enum Mode {
    Null,
    File,
    Packed,
}

struct Buffer(u32);
struct Size(u32);

#[provider]
struct Null;
struct File(u32);
#[provider]
struct Packed(Box<dyn Codec>);
#[provider]
struct Fast;
#[provider]
struct Tight(Buffer);

impl Sink for Null {
    fn size(&self) -> u32 {
        0
    }
}

impl Sink for File {
    fn size(&self) -> u32 {
        self.0
    }

    fn grow(&mut self) {
        self.0 += 1;
    }
}

impl Sink for Packed {
    fn size(&self) -> u32 {
        self.0.ratio()
    }
}

impl Codec for Fast {
    fn ratio(&self) -> u32 {
        1
    }
}

impl Codec for Tight {
    fn ratio(&self) -> u32 {
        self.0.0 / 2
    }
}

#[provider]
async fn buffer() -> Buffer {
    sleep(3).await;
    Buffer(8)
}

#[provider]
async fn open(buffer: &Buffer) -> File {
    sleep(1).await;
    File(buffer.0)
}

#[provider]
async fn size(sink: &dyn Sink) -> Size {
    Size(sink.size())
}

provider_set! {
    sinks {
        buffer, Null, open, Packed, Fast, Tight,
        bind Sink = match Mode { Mode::Null => Null, Mode::File => File, Mode::Packed => Packed },
        bind Codec = match bool { false => Fast, true => Tight },
    }
}

#[tokio::test(start_paused = true)]
async fn nested_matches_build_a_common_need_only_for_the_arms_that_take_it() {
    inject! {
        #[concurrent]
        async fn start(mode: Mode, tight: bool) -> Size { sinks, size }
    }
    for (mode, tight, expected) in [
        (Mode::Null, true, (0, 0)),
        (Mode::File, false, (8, 4)),
        (Mode::Packed, false, (1, 0)),
        (Mode::Packed, true, (4, 3)),
    ] {
        let (size, seconds) = on_the_clock(require_send(start(mode, tight))).await;
        assert_eq!((size.0, seconds), expected);
    }
}

#[tokio::test(start_paused = true)]
async fn an_arm_moves_a_value_that_is_lent_outside_the_match() {
    inject! {
        #[concurrent]
        async fn start(mode: Mode, tight: bool) -> (Arc<dyn Sink>, Size) {
            sinks, async |buffer: &Buffer| -> Size { sleep(2).await; Size(buffer.0) },
        }
    }
    for (mode, expected) in [(Mode::Null, 0), (Mode::File, 8), (Mode::Packed, 4)] {
        let ((sink, size), seconds) = on_the_clock(require_send(start(mode, true))).await;
        assert_eq!((sink.size(), size.0, seconds), (expected, 8, 5));
    }
}

#[tokio::test(start_paused = true)]
async fn the_chosen_value_is_changed_lent_and_moved_after_a_late_choice() {
    inject! {
        #[concurrent]
        async fn start(tight: bool) -> (Box<dyn Sink>, Size) {
            sinks,
            size,
            async || -> Mode { sleep(10).await; Mode::File },
            invoke async |sink: &mut dyn Sink| { sink.grow() },
        }
    }
    let ((sink, size), seconds) = on_the_clock(require_send(start(false))).await;
    assert_eq!((sink.size(), size.0, seconds), (9, 9, 14));
}

#[tokio::test(start_paused = true)]
async fn an_arm_keeps_a_borrow() {
    struct Window<'a>(&'a Buffer);
    impl Sink for Window<'_> {
        fn size(&self) -> u32 {
            self.0.0
        }
    }
    #[provider]
    async fn window(buffer: &Buffer) -> Window<'_> {
        Window(buffer)
    }
    inject! {
        #[concurrent]
        async fn start(shown: bool) -> Size {
            buffer, window, Null, size, bind Sink = match bool { true => Window, false => Null },
        }
    }
    for (shown, expected) in [(true, (8, 3)), (false, (0, 0))] {
        let (size, seconds) = on_the_clock(require_send(start(shown))).await;
        assert_eq!((size.0, seconds), expected);
    }
}

#[tokio::test(start_paused = true)]
async fn a_listed_value_that_only_one_arm_needs_can_await() {
    async fn mode() -> Mode {
        sleep(2).await;
        Mode::File
    }
    async fn length() -> u32 {
        sleep(4).await;
        5
    }
    inject! {
        #[concurrent]
        async fn start() -> (Box<dyn Sink>, Buffer) {
            buffer,
            Null,
            async || -> Mode { mode().await },
            value u32 = length().await,
            |length: u32| -> File { File(length) },
            bind Sink = match Mode { Mode::File => File, _ => Null },
        }
    }
    let ((sink, _), seconds) = on_the_clock(require_send(start())).await;
    assert_eq!((sink.size(), seconds), (5, 6));
}
