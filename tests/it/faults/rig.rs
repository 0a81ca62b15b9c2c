//! Plants faults in providers and cleanups, and audits what happened afterwards.

use std::sync::{Arc, Mutex};

use di_core::{AsyncCleanup, Cleanup};

use super::graph::PROVIDERS;
use crate::journal::{quiet_panic, yield_now};

/// What goes wrong, and at which provider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    None,
    Error(&'static str),
    Panic(&'static str),
}

impl Fault {
    fn strike(self, name: &'static str) -> Result<(), Injected> {
        match self {
            Self::Error(planted) if planted == name => Err(Injected(name)),
            Self::Panic(planted) if planted == name => quiet_panic(name),
            _ => Ok(()),
        }
    }
}

/// The planted error. Its text leaves the provider out, so only di-core can put the name there.
#[derive(Debug)]
pub struct Injected(pub &'static str);

impl std::fmt::Display for Injected {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("planted")
    }
}

impl std::error::Error for Injected {}

/// The kind of a provider's cleanup.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Sync,
    Async,
}

#[derive(Debug, Default)]
struct Record {
    finished: Vec<&'static str>,
    cleaned: Vec<&'static str>,
    live_values: usize,
    /// Cleanups that ran while a value was still alive.
    early: Vec<&'static str>,
}

/// One run's faults and record.
#[derive(Clone, Debug)]
pub struct Rig {
    pub in_provider: Fault,
    pub in_cleanup: Fault,
    record: Arc<Mutex<Record>>,
}

/// Stands in every value, and in every provider in flight, so that a leak shows.
pub struct Token(Rig);

impl Clone for Token {
    fn clone(&self) -> Self {
        self.0.token()
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        self.0.record.lock().unwrap().live_values -= 1;
    }
}

impl Rig {
    pub fn new(in_provider: Fault, in_cleanup: Fault) -> Self {
        Self {
            in_provider,
            in_cleanup,
            record: Arc::default(),
        }
    }

    fn token(&self) -> Token {
        self.record.lock().unwrap().live_values += 1;
        Token(self.clone())
    }

    /// The body of a sync provider.
    pub fn build(&self, name: &'static str) -> Result<Token, Injected> {
        self.in_provider.strike(name)?;
        self.record.lock().unwrap().finished.push(name);
        Ok(self.token())
    }

    /// The body of an async provider with `awaits` await points.
    pub async fn build_after(&self, awaits: usize, name: &'static str) -> Result<Token, Injected> {
        let _in_flight = self.token();
        for _ in 0..awaits {
            yield_now().await;
        }
        self.build(name)
    }

    fn clean(&self, name: &'static str) -> Result<(), Injected> {
        let mut record = self.record.lock().unwrap();
        record.cleaned.push(name);
        if record.live_values > 0 {
            record.early.push(name);
        }
        drop(record);
        self.in_cleanup.strike(name)
    }

    pub fn cleanup(&self, name: &'static str) -> Cleanup {
        let rig = self.clone();
        Cleanup::try_new(move || rig.clean(name))
    }

    pub fn async_cleanup(&self, name: &'static str) -> AsyncCleanup {
        let rig = self.clone();
        AsyncCleanup::try_new(async move {
            yield_now().await;
            rig.clean(name)
        })
    }

    pub fn has_finished(&self, name: &str) -> bool {
        self.record.lock().unwrap().finished.contains(&name)
    }

    /// The finished providers with a cleanup of one of `kinds`, last first.
    fn due(&self, kinds: &[Kind]) -> Vec<&'static str> {
        let mut due = self.record.lock().unwrap().finished.clone();
        due.retain(|name| {
            kinds
                .iter()
                .any(|kind| PROVIDERS.contains(&(name, Some(*kind))))
        });
        due.reverse();
        due
    }

    fn cleaned(&self) -> Vec<&'static str> {
        self.record.lock().unwrap().cleaned.clone()
    }

    /// Exactly the cleanups of `kinds` ran: once each, in reverse, after every value was dropped.
    pub fn assert_cleaned(&self, kinds: &[Kind]) {
        assert_eq!(self.cleaned(), self.due(kinds), "{self:?}");
        self.assert_values_went_first();
        if !kinds.is_empty() {
            assert_eq!(Arc::strong_count(&self.record), 1, "a leak: {self:?}");
        }
    }

    /// Every cleanup ran up to some point, and from there on the sync ones.
    pub fn assert_cleaned_until_dropped(&self) {
        let (all, sync) = (
            self.due(&[Kind::Sync, Kind::Async]),
            self.due(&[Kind::Sync]),
        );
        let cleaned = self.cleaned();
        let awaited = all
            .iter()
            .zip(&cleaned)
            .take_while(|(due, ran)| due == ran)
            .count();
        let mut rest = all[awaited..].to_vec();
        rest.retain(|name| sync.contains(name));
        assert_eq!(cleaned[awaited..], rest, "{self:?}");
        self.assert_values_went_first();
        assert_eq!(Arc::strong_count(&self.record), 1, "a leak: {self:?}");
    }

    fn assert_values_went_first(&self) {
        let record = self.record.lock().unwrap();
        let (live, early) = (record.live_values, record.early.len());
        drop(record);
        assert_eq!((live, early), (0, 0), "values outlived a cleanup: {self:?}");
    }
}
