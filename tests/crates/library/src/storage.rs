//! Two pools, generic tables, and the ends of a channel.

use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use di_core::{provider, provider_set};

/// The storage's settings. It shares its name with the mailer's.
pub struct Config {
    /// The primary pool's name.
    pub name: &'static str,
}

/// A pool of connections, by name.
pub struct Pool(pub String);

/// The pool that tables use.
pub type Database = Pool;

/// The rows of type `T`.
#[provider]
pub struct Table<T> {
    /// Where the rows are kept.
    pub database: Arc<Database>,
    #[provider(default)]
    rows: PhantomData<T>,
}

/// Reads from the replica.
#[provider]
pub struct Reports {
    /// Pinned by [`providers`].
    pub pool: Pool,
}

/// A unit of work. No two takers share one.
#[provider(transient)]
pub struct Transaction(pub Arc<Pool>);

#[provider]
fn primary(config: &Config) -> Pool {
    Pool(config.name.into())
}

#[provider]
fn replica(config: &Config) -> Pool {
    Pool(format!("{} replica", config.name))
}

/// Marks a pool as migrated.
#[provider]
pub fn migrate(pool: &mut Pool) {
    pool.0.push_str(" v2");
}

/// Names a clock's type, to show that it is dispatched statically.
#[provider]
pub fn clock_type<C: Clock>(_: &C) -> &'static str {
    std::any::type_name::<C>()
}

/// Left for the user of this crate to implement.
pub trait Clock {}

provider_set! {
    /// Pools and tables, given a [`Config`].
    pub providers {
        primary,
        alias Database = Pool,
        Table,
        Transaction,
        Reports(pool = replica),
        || -> (Sender<String>, Receiver<String>) { mpsc::channel() },
    }
}

provider_set! {
    /// As [`providers`], migrated, and announced on the channel.
    pub migrated {
        providers,
        migrate,
        invoke |pool: &Pool, changes: &Sender<String>| -> Result<(), mpsc::SendError<String>> {
            changes.send(pool.0.clone())
        },
    }
}

provider_set! {
    /// As [`providers`], with the primary pool in memory.
    pub in_memory { providers, override value Pool = Pool("memory".into()) }
}
