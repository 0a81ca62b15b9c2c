//! A plan as a picture: DOT and Mermaid.

mod dot;
mod drawing;
mod mermaid;

pub use drawing::Picture;
