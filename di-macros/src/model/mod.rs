//! Providers, sets, injectors and types, as users wrote them. Of their tokens, only spans remain.

mod entry;
mod fingerprint;
mod form;
mod injector;
mod provider;
mod shape;
mod spot;
mod table;
mod ty;
mod ty_display;

pub use entry::{Entry, Handle, Modifiers, Pin, PinSource, Set, SetKind, Target, WrittenId};
pub use fingerprint::{CfgId, Fingerprint};
pub use form::{Borrow, Form, Holder, Peeled};
pub use injector::{Heap, Injector};
pub use provider::{
    AliasGenerics, Filling, Home, Key, Kind, Options, Param, Provider, Reach, Role, Sharing,
    TypeParam,
};
pub use shape::{CleanupKind, Layout, Shape};
pub use spot::Spot;
pub(crate) use table::id;
pub use table::{Id, Table, filtered, sorted, sorted_by};
pub use ty::{Bindings, Head, ListedId, Name, Ty};
pub use ty_display::joined;
