//! Thin wrappers that pass `$crate` to the procedural macros, so a renamed dependency works.

/// Defines injectors: function signatures, each with a list of entries for a body.
#[macro_export]
macro_rules! inject {
    ($($injectors:tt)*) => {
        $crate::__di_with_heap! { { $($injectors)* } }
    };
}

/// Defines sets: named lists of entries.
#[macro_export]
macro_rules! provider_set {
    ($($sets:tt)*) => {
        $crate::__private::provider_set! { $crate { $($sets)* } }
    };
}

// The expansion depends on this crate's features. Cargo builds a procedural macro once for host and
// target alike, so features forwarded to it could disagree with these; they travel as tokens.

#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __di_with_heap {
    ($injectors:tt) => {
        $crate::__di_with_tracing! { std $injectors }
    };
}

#[cfg(all(feature = "alloc", not(feature = "std")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __di_with_heap {
    ($injectors:tt) => {
        $crate::__di_with_tracing! { alloc $injectors }
    };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __di_with_heap {
    ($injectors:tt) => {
        $crate::__di_with_tracing! { core $injectors }
    };
}

#[cfg(feature = "tracing")]
#[doc(hidden)]
#[macro_export]
macro_rules! __di_with_tracing {
    ($heap:tt $injectors:tt) => {
        $crate::__private::inject! { $crate ($heap tracing) $injectors }
    };
}

#[cfg(not(feature = "tracing"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __di_with_tracing {
    ($heap:tt $injectors:tt) => {
        $crate::__private::inject! { $crate ($heap) $injectors }
    };
}
