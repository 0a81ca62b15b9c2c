//! Starts one graph twice, one provider after another and then with `#[concurrent]`, and prints
//! when each provider started and ended.
//!
//! ```text
//! cargo run --example startup
//! ```

mod timeline;

use di_core::{inject, provider};

use crate::timeline::Timeline;

/// Each sleep stands for a round trip to another service.
#[provider]
mod services {
    use super::*;

    pub struct Secrets;
    pub struct Database;
    pub struct Cache;
    pub struct Templates;
    pub struct SearchIndex;
    pub struct Server;

    #[provider]
    pub async fn secrets(timeline: &Timeline) -> Secrets {
        timeline.spend("secrets", 50).await;
        Secrets
    }

    #[provider]
    pub async fn database(timeline: &Timeline, _secrets: &Secrets) -> Database {
        timeline.spend("database", 150).await;
        Database
    }

    #[provider]
    pub async fn cache(timeline: &Timeline, _secrets: &Secrets) -> Cache {
        timeline.spend("cache", 100).await;
        Cache
    }

    #[provider]
    pub async fn templates(timeline: &Timeline) -> Templates {
        timeline.spend("templates", 250).await;
        Templates
    }

    #[provider]
    pub async fn search_index(timeline: &Timeline, _database: &Database) -> SearchIndex {
        timeline.spend("search_index", 100).await;
        SearchIndex
    }

    #[provider]
    pub async fn server(
        timeline: &Timeline,
        _index: SearchIndex,
        _cache: Cache,
        _templates: Templates,
    ) -> Server {
        timeline.spend("server", 50).await;
        Server
    }
}

inject! {
    async fn start_sequentially(timeline: &Timeline) -> services::Server { services }

    #[concurrent]
    async fn start_concurrently(timeline: &Timeline) -> services::Server { services }
}

/// The timelines of a sequential start and of a concurrent one.
async fn start_both_ways() -> (Timeline, Timeline) {
    let sequential = Timeline::starting_now();
    start_sequentially(&sequential).await;

    let concurrent = Timeline::starting_now();
    start_concurrently(&concurrent).await;

    (sequential, concurrent)
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let (sequential, concurrent) = start_both_ways().await;
    timeline::print_side_by_side(&sequential, &concurrent);
}

// Tokio's paused clock advances only by what is slept, so these figures are exact.
#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test(start_paused = true)]
    async fn sequential_takes_the_sum_and_concurrent_the_longest_chain() {
        let (sequential, concurrent) = start_both_ways().await;
        assert_eq!(sequential.total(), 50 + 150 + 100 + 250 + 100 + 50);
        assert_eq!(concurrent.total(), 50 + 150 + 100 + 50);
    }

    #[tokio::test(start_paused = true)]
    async fn a_provider_waits_for_its_own_needs_only() {
        let (_, concurrent) = start_both_ways().await;
        assert_eq!(concurrent.span_of("templates"), 0..250);
        assert_eq!(concurrent.span_of("database"), 50..200);
        assert_eq!(concurrent.span_of("search_index"), 200..300);
    }
}
