//! Denied here, so that each is recorded.
#![deny(deprecated, unused_variables)]

use di_core::{inject, provider, provider_set};
use std::collections::BTreeMap;

struct Job;

#[provider(collect, key = "nightly")]
fn nightly() -> Job {
    Job
}

#[provider(collect)]
fn hourly() -> Job {
    Job
}

#[provider(collect)]
fn seasonal() -> Vec<Job> {
    Vec::new()
}

#[provider(decorate)]
fn retried(job: Job) -> Job {
    job
}

#[provider(collect)]
fn idle() -> Job {
    Job
}

#[provider(transient)]
fn fresh() -> Job {
    Job
}

#[provider]
fn fixed() -> Job {
    Job
}

provider_set! {
    // Mistake: a decorator does not reach members.
    decorated { hourly, retried }
    // Mistake: `hourly` has no key.
    keyed { nightly, hourly }
    // Mistake: `seasonal` lacks `flatten`.
    nested { hourly, seasonal }
    // Mistake: nothing takes the collection.
    uncollected { hourly }
}

inject! {
    fn members() -> Vec<Job> { decorated }

    fn map() -> BTreeMap<&'static str, Job> { keyed }

    fn flat() -> Vec<Job> { nested }

    fn optional() -> Option<Job> { #[allow(unused)] uncollected }

    // Mistake: it replaces both.
    fn wiped() -> Vec<Job> { nightly, hourly, override idle }

    // Mistake: it is not `transient`.
    fn shared() -> Job { fresh, override fixed }
}

fn main() {}
