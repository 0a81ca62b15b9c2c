//! Providers and sets are named like any other item.

use di_core::{inject, provider, provider_set};

mod units {
    use di_core::{provider, provider_set};

    pub struct Metres(pub u32);

    #[provider]
    pub fn metres() -> Metres {
        Metres(5)
    }

    #[provider]
    pub struct Track {
        pub length: Metres,
    }

    provider_set! { pub providers { metres, Track } }

    #[provider]
    pub mod laps {
        use di_core::provider;

        #[provider]
        pub fn laps(track: super::Track) -> u32 {
            100 / track.length.0
        }
    }
}

mod facade {
    pub use super::units::{laps as lap_providers, metres as length, providers as all};
}

mod prelude {
    pub use super::units::*;
}

mod inner {
    use di_core::inject;

    use super::units::Metres;

    inject! {
        pub fn by_super() -> Metres { super::units::metres }
        pub fn by_crate() -> Metres { crate::sets::paths::units::metres }
    }
}

// Wire: RelativePkg
#[test]
fn self_super_and_crate_paths_resolve() {
    inject! { fn by_self() -> units::Metres { self::units::metres } }
    assert_eq!(
        [by_self().0, inner::by_super().0, inner::by_crate().0],
        [5, 5, 5]
    );
}

#[provider]
fn label(length: units::Metres) -> String {
    format!("{} m", length.0)
}

provider_set! { labels { label, units::metres } }

mod elsewhere {
    di_core::inject! { pub fn init() -> String { super::labels } }
}

// Wire: PkgImport
#[test]
fn an_injector_need_not_import_what_a_set_names() {
    assert_eq!(elsewhere::init(), "5 m");
}

#[test]
fn imports_and_renamings_resolve() {
    use units::{Track as Course, laps as counting, metres};
    inject! { fn init() -> u32 { metres, Course, counting } }
    assert_eq!(init(), 20);
}

#[test]
fn re_exports_resolve() {
    inject! { fn init() -> u32 { facade::all, facade::lap_providers } }
    assert_eq!(init(), 20);
}

#[test]
fn globs_resolve() {
    use prelude::*;
    inject! { fn init() -> u32 { providers, laps } }
    assert_eq!(init(), 20);
}

#[test]
fn one_provider_under_several_names_counts_once() {
    inject! { fn init() -> u32 { facade::length, prelude::metres, units::providers, facade::all, units::laps } }
    assert_eq!(init(), 20);
}

mod restricted {
    pub mod deep {
        #[di_core::provider]
        pub(super) fn small() -> u8 {
            1
        }

        #[di_core::provider]
        pub(in crate::sets) fn medium(small: u8) -> u16 {
            u16::from(small) + 10
        }

        #[di_core::provider]
        pub(crate) fn large(medium: u16) -> u32 {
            u32::from(medium) + 100
        }
    }

    di_core::provider_set! { pub(super) providers { deep::small } }
}

#[test]
fn restricted_visibilities_are_kept() {
    inject! {
        fn init() -> u32 { restricted::providers, restricted::deep::medium, restricted::deep::large }
    }
    assert_eq!(init(), 111);
}
