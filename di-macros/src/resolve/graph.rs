//! The stage as a whole.

use super::{
    findings::Findings,
    listing::{Listing, list},
    offers::{Offers, ResultReading, file_offers},
    placement::place,
    walk::walk,
};
use crate::{
    errors::Diagnostic,
    graph::Flow,
    model::{Injector, Shape, Target},
};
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
    let offers = file_offers(&listing, reading, errors);
    let (draft, findings) = walk(injector, &listing, &offers, errors)?;
    Some(Graph {
        injector,
        listing,
        offers,
        flow: place(draft),
        findings,
    })
}

/// The ways to read the return type, in the order in which to try them.
///
/// `Page<Hit>` is a value, and `AppResult<App>` a `Result`; but `SearchResult<Hit>` may be either. If
/// just one provider returns the very type that the injector does, it is first passed on as it is.
pub fn readings(injector: &Injector) -> &'static [ResultReading] {
    let output = &injector.output;
    let has_cleanup = Shape::of(output).cleanup.is_some() || injector.cleanup_argument.is_some();
    let Some(success) = output
        .success()
        .filter(|_| output.name() != "Result" && !has_cleanup)
    else {
        return &[ResultReading::Unwrapped];
    };
    let types = super::types::Types::default();
    let (mut whole, mut is_provided_otherwise) = (HashSet::new(), false);
    let mut pending: Vec<_> = injector.entries.iter().collect();
    while let Some(entry) = pending.pop() {
        match &entry.target {
            Target::Set(set) => pending.extend(&set.entries),
            Target::Provider(provider)
                if types.fits(&provider.output, output)
                    && provider.options.success.is_none()
                    && !provider.is_decorator() =>
            {
                whole.insert(provider.id);
            }
            Target::Provider(provider) => {
                is_provided_otherwise |= provider
                    .output
                    .any(&|ty| types.are_same(ty, success.core()))
            }
            _ => {}
        }
    }
    if whole.len() == 1 && !is_provided_otherwise {
        &[ResultReading::Whole, ResultReading::Unwrapped]
    } else {
        &[ResultReading::Unwrapped]
    }
}
