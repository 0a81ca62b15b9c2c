//! Plans and hidden items to tokens. It decides nothing.
//!
//! | part | prints |
//! |---|---|
//! | `pieces` | syntax that the others share |
//! | `items` | the hidden items beside a provider or a set |
//! | `body` | a plan, as the statements that run |
//! | `checks` | code that never runs, for rustc to check |
//! | `picture`, `tidy` | a plan as DOT and Mermaid; tokens as text |
//! | `injector` | the function around all that |

mod body;
mod checks;
mod injector;
pub mod items;
mod picture;
mod pieces;
mod tidy;

pub use body::Source;
pub use injector::{body, empty_graph, failed_body, graph, graph_constant, signature};
