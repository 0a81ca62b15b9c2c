//! Records when each provider ran, and draws it.

use std::cell::RefCell;
use std::ops::Range;
use std::time::Duration;

use tokio::time::{Instant, sleep};

/// The width, in characters, of the longer of the two charts.
const CHART_WIDTH: u128 = 28;

/// Milliseconds since the timeline began.
type Span = Range<u128>;

/// When each provider ran. A `RefCell` is enough, because `#[concurrent]` spawns nothing.
pub struct Timeline {
    origin: Instant,
    spans: RefCell<Vec<(&'static str, Span)>>,
}

impl Timeline {
    /// An empty timeline.
    pub fn starting_now() -> Self {
        Self {
            origin: Instant::now(),
            spans: RefCell::default(),
        }
    }

    /// Sleeps on behalf of a provider, and records when.
    pub async fn spend(&self, provider: &'static str, millis: u64) {
        let start = self.origin.elapsed().as_millis();
        sleep(Duration::from_millis(millis)).await;
        let end = self.origin.elapsed().as_millis();
        self.spans.borrow_mut().push((provider, start..end));
    }

    /// When the provider ran.
    pub fn span_of(&self, provider: &str) -> Span {
        let spans = self.spans.borrow();
        let found = spans.iter().find(|(name, _)| *name == provider);
        found.expect("the provider ran").1.clone()
    }

    /// When the last provider ended.
    pub fn total(&self) -> u128 {
        self.spans.borrow().last().map_or(0, |(_, span)| span.end)
    }
}

/// Prints a row for each provider, with both charts drawn to one scale.
pub fn print_side_by_side(sequential: &Timeline, concurrent: &Timeline) {
    let longest = sequential.total().max(concurrent.total()).max(1);
    let column = |millis: u128| ((millis * CHART_WIDTH + longest / 2) / longest) as usize;
    let cell = |Range { start, end }: Span| {
        let bar = " ".repeat(column(start)) + &"█".repeat(column(end) - column(start));
        format!("{start:>3} → {end:>3} ms {bar}")
    };
    let row = |name: &str, left: &str, right: &str| println!("{name:<14}{left:<44}{right}");

    row("provider", "sequential", "concurrent");
    for (name, span) in sequential.spans.borrow().iter() {
        row(name, &cell(span.clone()), &cell(concurrent.span_of(name)));
    }
    let total = |timeline: &Timeline| format!("{:>9} ms", timeline.total());
    row("total", &total(sequential), &total(concurrent));
}
