//! Plans and hidden items to tokens. It decides nothing.

mod access;
mod body;
mod call;
mod checks;
mod closure;
mod concurrent;
mod dead_code;
pub mod hidden;
mod injector;
mod locals;
pub mod mentions;
mod picture;
mod probes;
mod set_module;
mod shape;
mod sieve;
mod step;
mod tidy;

pub use injector::{
    body, closure_function, empty_graph, failed_body, graph, graph_constant, signature,
};
pub use set_module::SetModule;
pub use sieve::option_aliases;

use crate::{
    code::{Code, append, code, native_span, word},
    graph::{Access, NodeId, Plan},
    lean::{HashMap, HashSet},
    syntax::{EntryList, InjectorSyntax, Parameter, Tokens},
};
use proc_macro2::Span;

/// The injector's own tokens, which a plan refers to by number.
pub struct Source<'a> {
    /// The path to `di-core`.
    pub krate: &'a Tokens,
    pub syntax: &'a InjectorSyntax,
    /// Those that `#[cfg]` keeps, with their positions as written.
    pub parameters: &'a [(usize, &'a Parameter)],
    pub list: &'a EntryList,
    /// The predicates that are false.
    pub off: &'a [crate::model::Id],
    pub is_traced: bool,
    /// The entries, by number, that are a `#[provider] mod`.
    pub modules: &'a [usize],
    /// The module that the injector's file would be.
    pub file: &'a str,
}

struct Emitter<'a> {
    plan: &'a Plan,
    source: &'a Source<'a>,
    krate: Code,
    locals: locals::Locals,
    /// For `Graph::code`: short names, and nothing that exists only for rustc to check.
    is_for_reading: bool,
    /// The values that are borrowed mutably.
    mutated: HashSet<(NodeId, usize)>,
    /// How many takers claim each value.
    claims: HashMap<(NodeId, usize), usize>,
    /// The generic providers that a check calls too.
    instances: Vec<NodeId>,
}

impl<'a> Emitter<'a> {
    fn new(plan: &'a Plan, source: &'a Source<'a>, is_for_reading: bool) -> Self {
        let (mut mutated, mut claims) = (HashSet::default(), HashMap::default());
        for taker in plan.in_order() {
            plan.each_use(taker, &mut |used| {
                let value = (used.leaf.source, used.leaf.output);
                if used.is_mut() {
                    mutated.insert(value);
                } else if matches!(used.leaf.access, Access::Claim(_)) {
                    *claims.or_default(value) += 1;
                }
            });
        }
        Self {
            plan,
            source,
            krate: Code::of(source.krate),
            locals: locals::Locals::new(plan, source, is_for_reading),
            is_for_reading,
            mutated,
            claims,
            instances: checks::instances(plan),
        }
    }

    /// A call of something in `di_core::__private`, whose errors point at `span`. rustc joins the two
    /// ends of an expression only if they have the same hygiene, so all of it takes that of `$crate`.
    fn call_private(&self, path: &[&str], arguments: Code, span: Span) -> Code {
        let (span, mut call) = (self.source.krate.span().located_at(span), Code::new());
        if !self.is_for_reading {
            let krate = self.krate.clone().respanned(span);
            append!(call, span=> #krate::__private::);
        }
        for (at, name) in path.iter().enumerate() {
            if at > 0 {
                append!(call, span=> ::);
            }
            call.word(name, native_span(span));
        }
        code!(span=> #call(#arguments))
    }

    /// An item of `di_core::__private`, which no name in the user's scope can shadow.
    fn private(&self, name: &str) -> Code {
        let (krate, name) = (&self.krate, word(name, Span::call_site()));
        if self.is_for_reading {
            code!(#name)
        } else {
            code!(#krate::__private::#name)
        }
    }
}

/// A span that points at the user's token, for code that lints should know is not theirs.
fn at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}
