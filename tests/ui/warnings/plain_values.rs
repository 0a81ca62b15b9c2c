//! Denied here, so that each is recorded.
#![deny(deprecated, unused_variables)]

use di_core::{Factory, inject, provider};
use std::time::Duration;

#[provider(fields)]
struct Settings {
    idle_timeout: Duration,
    region: String,
}

#[provider]
struct Poller {
    // Mistake: the only `Duration` means something else.
    interval: Duration,
}

#[provider]
struct Bucket {
    bucket: String,
}

#[provider]
struct Signer {
    // Mistake: this is not the bucket.
    secret: String,
}

#[provider]
struct Audit {
    // Mistake: the request's text is not meant to get this far.
    origin: String,
}

#[provider]
struct Upload {
    file_name: String,
    audit: Audit,
}

#[provider]
struct Ping;

inject! {
    fn field(settings: Settings) -> Poller { fields Settings, Poller }

    fn argument(bucket: String) -> (Bucket, Signer) { Bucket, Signer }

    fn request(settings: Settings) -> (Poller, Factory<Upload, String>) {
        fields Settings, Upload, Audit, Poller(interval = Settings.idle_timeout)
    }

    // Mistake: nothing takes the `u8`.
    fn untaken() -> Factory<Ping, u8> { Ping }

    // Mistake: nothing takes `spare`.
    fn unused(spare: u8, _marked: u16, #[allow(unused)] allowed: u32) -> Ping { Ping }
}

fn main() {}
