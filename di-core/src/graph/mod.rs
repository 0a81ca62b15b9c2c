mod page;

use core::fmt::Display;

/// An injector's plan, as pictures, as a page to explore, and as code.
///
/// `#[graph(NAME)]` on an injector defines `const NAME: Graph` beside it.
///
/// ```
/// use di_core::{inject, provider};
///
/// #[provider]
/// struct Clock;
///
/// inject! {
///     #[graph(CLOCK)]
///     fn clock() -> Clock { Clock }
/// }
///
/// assert!(CLOCK.dot().to_string().starts_with("digraph"));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Graph {
    pub(crate) dot: &'static str,
    pub(crate) mermaid: &'static str,
    pub(crate) page: &'static str,
    pub(crate) code: &'static str,
}

impl Graph {
    /// The graph in Graphviz's DOT language.
    #[must_use]
    pub const fn dot(&self) -> impl Display + use<> {
        self.dot
    }

    /// The graph as a Mermaid flowchart.
    #[must_use]
    pub const fn mermaid(&self) -> impl Display + use<> {
        self.mermaid
    }

    /// One HTML page for exploring a graph of any size: search, each provider's needs and takers,
    /// why it is built, the order of start and stop, and a map of the modules.
    ///
    /// Save it to a file and open that in a browser. It loads nothing from elsewhere.
    #[must_use]
    pub const fn html(&self) -> impl Display + use<> {
        page::Page { data: self.page }
    }

    /// The code that the injector compiles to, laid out as Rust. It lacks only the checks that never
    /// run, the paths to this crate's items, and the spans of the `tracing` feature.
    #[must_use]
    pub const fn code(&self) -> impl Display + use<> {
        self.code
    }
}
