//! The stage as a whole.

use super::findings::Findings;
use super::listing::{Listing, list};
use super::offers::{Offers, ResultReading, apply_overrides, file_offers};
use super::placement::place;
use super::types::Types;
use super::walk::walk;
use crate::errors::Diagnostic;
use crate::graph::Flow;
use crate::model::{Injector, Shape, Target};
use std::collections::HashSet;

/// What is built from what, among the user's providers alone. Nothing is ordered, wrapped or cloned yet.
pub struct Graph<'a> {
    pub injector: &'a Injector,
    pub listing: Listing<'a>,
    pub offers: Offers,
    pub flow: Flow,
    pub findings: Findings,
}

/// `None` if a limit was passed. After any other mistake there is a graph, in which later stages
/// can find more.
pub fn resolve<'a>(
    injector: &'a Injector,
    reading: ResultReading,
    errors: &mut Vec<Diagnostic>,
) -> Option<Graph<'a>> {
    let listing = list(injector, errors)?;
    let mut offers = file_offers(&listing, reading);
    apply_overrides(&mut offers, &listing, errors);
    let (draft, findings) = walk(injector, &listing, &offers, errors)?;
    Some(Graph {
        injector,
        listing,
        offers,
        flow: place(draft),
        findings,
    })
}

/// Whether to try [`ResultReading::Whole`] first.
///
/// `Page<Hit>` is a value, and `AppResult<App>` a `Result`; but `SearchResult<Hit>` may be either. If
/// just one provider returns the very type that the injector does, it is first passed on as it is.
pub fn may_return_whole_result(injector: &Injector) -> bool {
    let output = &injector.output;
    let has_cleanup = Shape::of(output).cleanup.is_some() || injector.cleanup_argument.is_some();
    let success = match output.success() {
        Some(success) if output.name() != "Result" && !has_cleanup => success.core(),
        _ => return false,
    };
    let (types, mut whole) = (Types::default(), HashSet::new());
    let mut pending = Vec::from_iter(&injector.entries);
    while let Some(entry) = pending.pop() {
        if let Target::Set(set) = &entry.target {
            pending.extend(&set.entries);
        }
        let Some(provider) = entry.provider() else {
            continue;
        };
        let is_plain = provider.options.success.is_none() && !provider.is_decorator();
        if is_plain && types.fits(&provider.output, output) {
            whole.insert(provider.id);
        } else if provider.output.any(&|ty| types.are_same(ty, success)) {
            return false;
        }
    }
    whole.len() == 1
}
