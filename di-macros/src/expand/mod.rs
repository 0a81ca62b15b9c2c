//! Each macro, as a run through the stages.
//!
//! | macro | first call | once the carriers are gathered |
//! |---|---|---|
//! | `#[provider]` | `attribute`, then `item`, `block` or `module` | |
//! | `provider_set!` | `set` | `gathered_set` |
//! | `inject!` | `injector` | `gathered_injector`, then `stages` |

mod attribute;
mod block;
mod call_site;
mod context;
mod gathered_injector;
mod gathered_set;
mod guard;
mod identity;
mod include;
mod injector;
mod item;
mod members;
mod module;
mod other_attributes;
mod pinned;
mod set;
mod stages;
mod unseen;

pub use attribute::provider;
pub use call_site::CallSite;
pub use gathered_injector::finish_injector;
pub use gathered_set::finish_set;
pub use guard::guarded;
pub use injector::inject;
pub use set::provider_set;
#[cfg(test)]
pub use {
    gathered_injector::assemble, injector::State as InjectorState, set::State as SetState,
    stages::plan_injector,
};
