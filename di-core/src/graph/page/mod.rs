//! Puts the page together from the files beside this one.

use core::fmt::{self, Display, Formatter};

/// One scope, in which each part uses only those before it.
const SCRIPT: &str = concat!(
    include_str!("model.js"),
    include_str!("search.js"),
    include_str!("layout.js"),
    include_str!("elements.js"),
    include_str!("diagram.js"),
    include_str!("modules.js"),
    include_str!("provider.js"),
    include_str!("order.js"),
    include_str!("sidebar.js"),
    include_str!("keyboard.js"),
    include_str!("main.js"),
);

pub(super) struct Page {
    /// JSON with no `<` in it, so it can stand in a `<script>` element as it is.
    pub data: &'static str,
}

impl Display for Page {
    // Inlined, it is compiled only into the programs that print a page.
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(
            f,
            include_str!("page.html"),
            style = include_str!("style.css"),
            data = self.data,
            script = SCRIPT,
        )
    }
}
