//! `#[cfg]`, which macros meet before it has removed anything.
//!
//! `test` is on here, so each `not(test)` item names things that do not exist.

use di_core::{inject, provider, provider_set};

#[provider]
mod platform {
    use di_core::provider;

    #[cfg(test)]
    #[provider]
    fn level() -> u8 {
        1
    }

    #[provider]
    #[cfg(not(test))]
    fn level(absent: Absent) -> u8 {
        2
    }

    #[provider]
    #[cfg_attr(test, cfg(not(test)))]
    fn hidden_twice(absent: Absent) -> u8 {
        3
    }

    #[cfg_attr(test, provider)]
    fn marked_conditionally() -> bool {
        true
    }

    #[cfg(not(test))]
    #[provider]
    mod absent {
        #[provider]
        fn level() -> u8 {}
    }

    #[provider]
    pub fn widen(#[cfg(not(test))] absent: Absent, #[cfg(test)] level: u8) -> u16 {
        level.into()
    }

    #[provider]
    pub struct Named {
        #[cfg(not(test))]
        absent: Absent,
        pub wide: u16,
    }

    #[provider]
    pub struct Tuple(pub u16, #[cfg(not(test))] Absent);

    pub struct Built(pub u8);

    #[provider]
    impl Built {
        #[provider]
        #[cfg(test)]
        fn new(level: u8) -> Self {
            Self(level)
        }

        #[provider]
        #[cfg(not(test))]
        fn new(absent: Absent) -> Self {}
    }
}

#[test]
fn a_modules_set_holds_only_what_is_configured_in() {
    use platform::{Built, Named, Tuple};
    inject! {
        fn all() -> (Named, Tuple, Built) { platform }
    }
    let (named, tuple, built) = all();
    assert_eq!((named.wide, tuple.0, built.0), (1, 1, 1));
}

#[test]
fn a_modules_set_holds_a_provider_marked_through_cfg_attr() {
    inject! {
        fn flag() -> bool { platform }
    }
    assert!(flag());
}

provider_set! {
    numbers {
        #[cfg(not(test))] absent::provider,
        #[cfg(not(test))] value u8 = absent(),
        #[cfg(test)] value u8 = 2,
        #[cfg(all(test, not(test)))] |absent: Absent| -> u16 { absent },
        #[cfg(any(test, not(test)))] platform::widen,
    }
}

#[test]
fn entries_and_arguments_are_configured_out() {
    inject! {
        fn get(#[cfg(not(test))] absent: Absent, #[cfg(test)] extra: u32) -> u64 {
            numbers,
            #[cfg(not(test))] absent,
            #[cfg(not(test))] bind Absent = Missing,
            |wide: u16, #[cfg(not(test))] absent: Absent, extra: u32| -> u64 { u64::from(wide) + u64::from(extra) },
        }

        #[cfg(not(test))]
        fn get() -> Absent { absent }
    }
    assert_eq!(get(10), 12);
}

#[test]
fn fields_are_configured_out_of_a_struct_that_provides_them() {
    struct Url(&'static str);
    #[provider(fields)]
    struct Config {
        #[cfg(not(test))]
        old_url: Url,
        #[cfg(test)]
        url: Url,
    }
    inject! {
        fn url(config: Config) -> Url { fields Config }
    }
    assert_eq!(url(Config { url: Url("/") }).0, "/");
}
