//! A provider with an `Option` gets no diagnostic that its own signature does not.
#![forbid(deprecated)]
#![deny(
    elided_lifetimes_in_paths,
    unused_parens,
    unused_qualifications,
    unfulfilled_lint_expectations
)]

use di_core::{inject, provider};

pub struct View<'a>(pub &'a str);
pub trait Tracer {}

#[provider]
#[allow(elided_lifetimes_in_paths)]
pub fn on_the_item(view: Option<View>, tracer: Option<&(dyn Tracer + Send)>) -> u8 {
    view.map_or(1, |view| view.0.as_bytes()[0]) + u8::from(tracer.is_some())
}

#[provider]
pub fn on_a_parameter(#[expect(unused_qualifications)] size: Option<std::primitive::usize>) -> u16 {
    size.map_or(2, |_| 0)
}

#[provider]
pub fn under_a_condition(
    #[cfg_attr(test, allow(elided_lifetimes_in_paths))] view: Option<View>,
) -> u32 {
    view.map_or(3, |_| 0)
}

pub mod geometry {
    pub struct Arc<'a>(pub &'a str);

    #[di_core::provider]
    pub fn label(arc: Option<Arc<'static>>) -> &'static str {
        arc.map_or("straight", |arc| arc.0)
    }

    #[test]
    fn a_type_named_like_a_pointer_may_take_a_lifetime() {
        assert_eq!(label(Some(Arc("bent"))), "bent");
    }

    pub struct Box<const SIDES: usize>;
    pub const CUBE: usize = 6;

    #[di_core::provider]
    pub fn sides(shape: Option<Box<CUBE>>) -> usize {
        shape.map_or(0, |_| CUBE)
    }

    #[test]
    fn a_type_named_like_a_pointer_may_take_a_constant() {
        di_core::inject! { fn count(shape: Option<Box<CUBE>>) -> usize { sides } }
        assert_eq!(count(Some(Box)), 6);
    }
}

#[test]
fn lint_levels_are_the_providers_own() {
    inject! { fn all() -> (u8, u16, u32) { on_the_item, on_a_parameter, under_a_condition } }
    assert_eq!(all(), (1, 2, 3));
}
