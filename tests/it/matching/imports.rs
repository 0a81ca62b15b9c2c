//! Narrowing a bare name by the `use` items of a marked module.

use di_core::{inject, provider};

#[provider]
mod red {
    use di_core::provider;

    pub struct Paint(pub &'static str);

    #[provider]
    pub fn paint() -> Paint {
        Paint("red")
    }
}

#[provider]
mod blue {
    use di_core::provider;

    pub struct Paint(pub &'static str);

    #[provider]
    pub fn paint() -> Paint {
        Paint("blue")
    }
}

#[provider]
mod plain {
    use di_core::provider;

    use super::blue::Paint;

    #[provider]
    fn colour(paint: Paint) -> &'static str {
        paint.0
    }
}

#[test]
fn a_use_item_settles_a_bare_name() {
    inject! { fn init() -> (&'static str, red::Paint) { red, blue, plain } }
    assert_eq!(init().0, "blue");
}

#[provider]
mod grouped {
    use di_core::provider;

    use crate::matching::imports::{
        blue,
        red::{self, Paint},
    };

    #[provider]
    fn colours(bare: &Paint, blue: &blue::Paint, red: &red::Paint) -> [&'static str; 3] {
        [bare.0, blue.0, red.0]
    }
}

#[test]
fn grouped_use_items_are_read() {
    inject! { fn init() -> [&'static str; 3] { red, blue, grouped } }
    assert_eq!(init(), ["red", "blue", "red"]);
}

#[provider]
mod renamed_module {
    use di_core::provider;

    use super::{blue as cold, red as warm};

    #[provider]
    fn colours(first: cold::Paint, second: warm::Paint) -> [&'static str; 2] {
        [first.0, second.0]
    }
}

#[test]
fn a_renamed_module_is_followed() {
    inject! { fn init() -> [&'static str; 2] { red, blue, renamed_module } }
    assert_eq!(init(), ["blue", "red"]);
}

#[provider]
mod globbed {
    use di_core::provider;

    use super::blue::*;

    #[provider]
    fn colour(tin: Paint) -> &'static str {
        tin.0
    }
}

#[test]
fn a_glob_settles_a_bare_name() {
    inject! { fn init() -> (&'static str, red::Paint) { red, blue, globbed } }
    assert_eq!(init().0, "blue");
}

#[provider]
mod shadowed {
    use di_core::provider;

    use super::blue::*;

    pub struct Paint(pub &'static str);

    #[provider]
    fn mixed() -> Paint {
        Paint(&paint().0[..2])
    }

    #[provider]
    fn colour(tin: Paint) -> &'static str {
        tin.0
    }
}

#[test]
fn a_modules_own_type_shadows_a_glob() {
    inject! { fn init() -> (&'static str, blue::Paint) { blue, shadowed } }
    assert_eq!(init().0, "bl");
}

mod types {
    pub mod oil {
        pub struct Paint(pub &'static str);
    }
    pub mod water {
        pub struct Paint(pub &'static str);
    }
}

#[provider]
mod first_shop {
    use di_core::provider;

    use super::types::oil::Paint;

    #[provider]
    fn stock() -> Paint {
        Paint("oil")
    }
}

#[provider]
mod second_shop {
    use di_core::provider;

    use super::types::water::Paint;

    #[provider]
    fn stock() -> Paint {
        Paint("water")
    }
}

#[test]
fn a_candidates_use_items_place_what_it_returns() {
    inject! { fn init() -> (types::water::Paint, types::oil::Paint) { first_shop, second_shop } }
    assert_eq!((init().0.0, init().1.0), ("water", "oil"));
}

#[provider]
mod mixer {
    use di_core::provider;

    use super::red::Paint;

    #[provider]
    fn thinned() -> super::types::water::Paint {
        super::types::water::Paint("water")
    }

    #[provider]
    fn colour(paint: Paint) -> &'static str {
        paint.0
    }
}

#[test]
fn a_use_item_outweighs_the_same_module() {
    inject! { fn init() -> &'static str { red, mixer } }
    assert_eq!(init(), "red");
}

#[provider]
mod nested_argument {
    use di_core::provider;

    use super::red::Paint;

    #[provider]
    fn colour(tins: Vec<Paint>) -> &'static str {
        tins[0].0
    }
}

#[test]
fn a_use_item_settles_a_generic_argument() {
    inject! { fn init(a: Vec<blue::Paint>, b: Vec<red::Paint>) -> &'static str { nested_argument } }
    assert_eq!(init(vec![blue::paint()], vec![red::paint()]), "red");
}
