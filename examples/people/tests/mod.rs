//! The service in this process, over a real socket. `examples/tests/programs/people` runs the
//! executable.

mod api;
mod overrides;

use std::net::{Ipv4Addr, SocketAddr};

use di_core::AsyncCleanup;
use tempfile::TempDir;

use crate::config::{Config, StorageKind};

/// A free port on loopback, and a database file in the given folder.
fn config(storage: StorageKind, folder: &TempDir) -> Config {
    Config {
        address: (Ipv4Addr::LOCALHOST, 0).into(),
        storage,
        database: folder.path().join("people.db"),
    }
}

/// Runs the test against the production injector, then stops the service.
async fn with_service(config: Config, test: impl AsyncFnOnce(SocketAddr)) {
    let mut cleanup = AsyncCleanup::default();
    let server = crate::start(config, &mut cleanup).await.unwrap();
    test(server.address).await;
    cleanup.run().await.unwrap();
}
