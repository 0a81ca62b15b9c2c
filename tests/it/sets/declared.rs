//! Sets declared with `provider_set!`.

use di_core::{inject, provider, provider_set};

use crate::events::{events_of, noted};

pub struct Seed(u32);
pub struct Plant(u32);

#[provider]
pub fn seed() -> Seed {
    noted("seed", Seed(3))
}

#[provider]
pub fn plant(seed: Seed) -> Plant {
    noted("plant", Plant(seed.0 * 10))
}

provider_set! { seeds { seed } }
provider_set! { plants { seeds, plant } }
provider_set! { nursery { seeds } }
provider_set! {
    /// A set may be documented, and its entries may end in a comma.
    pub(crate) garden { plants, nursery, }
}
provider_set! { nothing {} }
provider_set! { padded { nothing, garden } }

// Wire: MultipleBindings (the accepted half)
#[test]
fn a_provider_reached_twice_counts_once() {
    inject! {
        fn directly_and_through_a_set() -> Plant { seed, seeds, plant }
        fn directly_and_through_a_nested_set() -> Plant { seed, plants }
        fn one_set_by_two_routes() -> Plant { plants, nursery }
    }
    for init in [
        directly_and_through_a_set,
        directly_and_through_a_nested_set,
        one_set_by_two_routes,
    ] {
        let (plant, events) = events_of(init);
        assert_eq!(plant.0, 30);
        assert_eq!(events, ["seed", "plant"]);
    }
}

#[test]
fn sets_nest_and_may_be_empty() {
    inject! { fn init() -> Plant { padded } }
    assert_eq!(init().0, 30);
}

#[test]
fn only_the_needed_members_run() {
    inject! { fn init() -> Seed { garden } }
    assert_eq!(events_of(init).1, ["seed"]);
}

provider_set! { inline { value Seed = noted("value", Seed(1)), |seed: Seed| -> Plant { Plant(seed.0) } } }
provider_set! { left { inline } }
provider_set! { right { inline } }

#[test]
fn values_and_closures_reached_twice_count_once() {
    inject! { fn init() -> Plant { left, right, inline } }
    let (plant, events) = events_of(init);
    assert_eq!(plant.0, 1);
    assert_eq!(events, ["value"]);
}

mod greenhouse {
    use di_core::{provider, provider_set};

    use super::{Plant, Seed};

    provider_set! { pub providers { forced, super::seed } }

    #[provider]
    fn forced(seed: Seed) -> Plant {
        Plant(seed.0 * 100)
    }
}

#[test]
fn a_set_may_hold_private_providers_defined_after_it() {
    inject! { fn init() -> Plant { greenhouse::providers } }
    assert_eq!(init().0, 300);
}

provider_set! { estate { greenhouse::providers } }

#[test]
fn private_providers_survive_nesting() {
    inject! { fn init() -> Plant { estate, seed } }
    assert_eq!(init().0, 300);
}

mod variants {
    use di_core::{provider, provider_set};

    use super::Seed;

    #[cfg(test)]
    #[provider]
    pub fn seed() -> Seed {
        Seed(1)
    }

    #[cfg(test)]
    provider_set! { pub providers { seed } }

    #[cfg(not(test))]
    #[provider]
    pub fn seed() -> Seed {
        Seed(2)
    }

    provider_set! {
        #[cfg(not(test))]
        pub providers { seed }
    }
}

// Wire: BuildTagsAllPackages
#[test]
fn a_variant_removed_by_cfg_causes_no_conflict() {
    inject! { fn init() -> Seed { variants::providers } }
    assert_eq!(init().0, 1);
}

provider_set! {
    conditional {
        #[cfg(not(test))] does::not::exist,
        #[cfg(not(test))] value Seed = undefined(),
        #[cfg(test)] seed,
    }
}

#[test]
fn entries_removed_by_cfg_need_not_resolve() {
    inject! {
        fn init() -> Plant {
            conditional,
            #[cfg(test)] plant,
            #[cfg(not(test))] also::missing,
            #[cfg(all(test, not(test)))] value Plant = Plant(0),
        }
    }
    assert_eq!(init().0, 30);
}
