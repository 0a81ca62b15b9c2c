//! Denied here, so that each is recorded.
#![deny(deprecated, unused_variables)]

use di_core::{inject, provider, provider_set};
use std::sync::Arc;

pub trait Clock {}
use Clock as Timer;
type AnyClock = Arc<dyn Clock + Send>;
type MaybeZone = Option<Zone>;

pub struct Zone;
pub struct Quartz;
impl Clock for Quartz {}

#[provider(bind = Timer)]
fn quartz() -> Quartz {
    Quartz
}

#[provider]
impl Quartz {
    #[provider(collect, bind = Clock)]
    fn spare() -> Self {
        Self
    }
}

#[provider(collect)]
fn wall() -> AnyClock {
    Arc::new(Quartz)
}

#[provider]
fn zone() -> MaybeZone {
    Some(Zone)
}

#[provider(decorate)]
fn skewed(clock: AnyClock) -> AnyClock {
    clock
}

provider_set! {
    renamed { quartz }
    bound { quartz, bind Clock = Quartz }
    // Mistake: `Quartz::spare` is left out.
    clocks { wall, Quartz }
    zones { zone }
    // Mistake: `skewed` misses takers of the trait.
    one_way { alias AnyClock = Arc<dyn Clock + Send>, skewed }
}

inject! {
    // Mistake: `Timer` is `Clock`.
    fn by_import() -> Option<Box<dyn Clock>> { #[allow(unused)] renamed }

    // Mistake: `AnyClock` points to a `Clock`.
    fn by_alias(_quartz: Quartz) -> Option<AnyClock> { #[allow(unused)] bind Clock = Quartz }

    fn member() -> Vec<AnyClock> { clocks }

    // Mistake: `MaybeZone` is this very type.
    fn whole() -> Option<Zone> { #[allow(unused)] zones }

    fn decorator() -> Arc<dyn Clock + Send> { bound, #[allow(unused)] one_way }
}

fn main() {}
