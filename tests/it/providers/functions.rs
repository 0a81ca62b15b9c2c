//! Functions as providers.

use di_core::{inject, provider, provider_set};
use futures::executor::block_on;

use crate::events::{events_of, noted};

#[derive(Debug, PartialEq)]
struct Width(u32);
#[derive(Debug, PartialEq)]
struct Height(u32);
#[derive(Debug, PartialEq)]
struct Area(u32);

#[provider]
fn width() -> Width {
    noted("width", Width(6))
}

#[provider]
fn height() -> Height {
    noted("height", Height(7))
}

#[provider]
fn area(width: Width, height: Height) -> Area {
    noted("area", Area(width.0 * height.0))
}

// Wire: NiladicIdentity
#[test]
fn a_lone_provider_gives_the_result() {
    inject! { fn init() -> Width { width } }
    assert_eq!(init(), Width(6));
}

// Wire: Chain
#[test]
fn a_need_is_built_before_its_taker() {
    inject! { fn init() -> Area { squares } }
    let (area, events) = events_of(init);
    assert_eq!(area, Area(36));
    assert_eq!(events, ["width", "square"]);
}

#[provider]
fn square(side: Width) -> Area {
    noted("square", Area(side.0 * side.0))
}

provider_set! { squares { square, width } }
provider_set! { rectangles { width, height, area } }

// Wire: TwoDeps
#[test]
fn a_provider_takes_several_needs() {
    inject! { fn init() -> Area { rectangles } }
    assert_eq!(init(), Area(42));
}

#[test]
fn a_provider_is_still_a_plain_function() {
    let by_pointer: fn(Width, Height) -> Area = area;
    assert_eq!(by_pointer(Width(2), Height(3)), Area(6));
}

#[test]
fn parameters_may_be_patterns() {
    #[provider]
    fn padded(Width(width): Width, mut height: Height, _: &u8) -> Area {
        height.0 += 1;
        Area(width * height.0)
    }
    inject! { fn init(unread: u8) -> Area { width, height, padded } }
    assert_eq!(init(0), Area(48));
}

#[test]
fn a_const_provider_stays_const() {
    #[provider]
    const fn unit_height() -> Height {
        Height(1)
    }
    const BY_HAND: Height = unit_height();
    inject! { fn init() -> Height { unit_height } }
    assert_eq!(init(), BY_HAND);
}

#[test]
fn async_providers_are_awaited_one_after_another() {
    #[provider]
    async fn measure(width: &Width) -> Height {
        noted("measure", Height(width.0 + 2))
    }
    inject! { async fn init() -> Area { area, measure, width } }
    let (area, events) = events_of(|| block_on(init()));
    assert_eq!(area, Area(48));
    assert_eq!(events, ["width", "measure", "area"]);
}

#[test]
fn attributes_may_stand_on_either_side_of_the_mark() {
    /// Documented above.
    #[inline]
    #[provider]
    /// Documented below.
    #[must_use]
    fn tall() -> Height {
        Height(90)
    }
    inject! { fn init() -> Height { tall } }
    assert_eq!(init(), Height(90));
}

#[test]
fn the_attribute_may_be_written_by_path() {
    #[di_core::provider]
    fn wide() -> Width {
        Width(80)
    }
    di_core::inject! { fn init() -> Width { wide } }
    assert_eq!(init(), Width(80));
}

#[test]
fn a_parameter_removed_by_cfg_is_no_need() {
    #[provider]
    fn strip(#[cfg(not(test))] height: Height, #[cfg(test)] width: Width) -> Area {
        Area(width.0)
    }
    inject! { fn init() -> Area { strip, width } }
    assert_eq!(init(), Area(6));
}

#[test]
fn needs_may_be_arrays_tuples_and_function_pointers() {
    #[provider]
    fn sides() -> [u32; 2] {
        [3, 4]
    }
    #[provider]
    fn corners() -> [u32; 4] {
        [1; 4]
    }
    #[provider]
    fn multiply() -> fn(u32, u32) -> u32 {
        |a, b| a * b
    }
    #[provider]
    fn total(
        sides: [u32; 2],
        corners: [u32; 4],
        combine: fn(u32, u32) -> u32,
        margin: (u8, u8),
    ) -> Area {
        let extra = corners.iter().sum::<u32>() + u32::from(margin.0 + margin.1);
        Area(combine(sides[0], sides[1]) + extra)
    }
    inject! { fn init(margin: (u8, u8)) -> Area { sides, corners, multiply, total } }
    assert_eq!(init((10, 20)), Area(46));
}
