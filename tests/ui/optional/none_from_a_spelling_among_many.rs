// With this many provided types and needs, an injector first sifts the types. That must hide nothing.

use di_core::{inject, provider, provider_set};

macro_rules! declare {
    ($($part:ident)*) => {
        $(#[provider] pub struct $part;)*
        #[provider] fn wake(_: A0) {}
        provider_set! { parts { $($part,)* wake } }
    };
}

declare!(A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 B2 B3 B4 B5 B6 B7 C0 C1 C2 C3 C4 C5 C6 C7 D0 D1 D2 D3 D4 D5 D6 D7);

pub struct Metrics;
pub struct Cache;
pub struct Queue;
pub struct View<'a>(pub &'a str);

type Telemetry = Metrics;
type Buffer = Queue;
type Window = View<'static>;

#[provider]
fn base(_a: Option<i8>, _b: Option<i16>, _c: Option<i32>, _d: Option<i64>) -> u8 {
    0
}

#[provider]
fn measured(_base: u8, _metrics: Option<&Metrics>) -> u16 {
    0
}

#[provider]
fn cached(_base: u8, _cache: Option<Cache>) -> u16 {
    0
}

#[provider]
fn viewer(_base: u8, _view: Option<View>) -> u16 {
    0
}

mod front {
    mod back {
        #[di_core::provider]
        pub fn queued(_base: u8, _queue: Option<crate::Queue>) -> u16 {
            0
        }
    }

    pub use back::queued;
}

#[provider]
mod whole {
    #[provider]
    fn counted(_base: u8, _metrics: Option<super::Metrics>) -> u16 {
        0
    }
}

#[provider]
fn telemetry() -> Telemetry {
    Metrics
}

#[provider]
fn buffer() -> Buffer {
    Queue
}

#[provider]
fn window() -> Window {
    View("")
}

provider_set! { renamed { telemetry, buffer, window, wake } }

type Store = Cache;

inject! {
    // Mistake: the type is provided under another name, early in the list.
    fn first() -> u16 { renamed, parts, base, measured }

    // Mistake: the same, by an argument.
    fn argument(store: Store) -> u16 { parts, base, cached }

    // Mistake: the same, late in the list, for a provider that is exported without its module.
    fn exported_alone() -> u16 { parts, base, front::queued, renamed }

    // Mistake: the same, for a type whose lifetime is left out.
    fn hidden_lifetime() -> u16 { parts, base, viewer, renamed }

    // Mistake: the same, for a member of a module.
    fn in_a_module() -> u16 { parts, base, whole, renamed }
}

fn main() {}
