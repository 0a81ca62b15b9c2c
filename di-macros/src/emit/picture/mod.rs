//! A plan to look at. `drawing` says what is shown; `dot`, `mermaid` and `page` each print that.

mod dot;
mod drawing;
mod mermaid;
mod page;

pub use drawing::Picture;
pub use page::page_data;
