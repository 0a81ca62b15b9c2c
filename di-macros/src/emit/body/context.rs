//! What all that prints one injector reads.

use super::locals::{Locals, name_for};
use super::source::Source;
use crate::emit::pieces::number;
use crate::errors::words;
use crate::graph::{Flow, NodeId, ValueId};
use crate::model::{Holder, ListedId, Table};
use crate::plan::{Access, Bound, DemandId, Plan, Shelf, Storage};
use crate::probes::Probes;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use std::collections::HashMap;

pub struct Context<'a> {
    pub plan: &'a Plan,
    pub flow: &'a Flow,
    pub probes: &'a Probes,
    pub source: &'a Source<'a>,
    pub locals: Locals,
    pub is_const: bool,
    /// For each of each node's values.
    handling: Table<NodeId, Vec<Handling>>,
    /// The generic providers that a check calls too. One local names each, so that both mean the same instance.
    pub is_instance: Table<NodeId, bool>,
    /// A word for the type of each demand, which no other has.
    pub demanded: Table<DemandId, String>,
}

/// What is done to the local of one value.
#[derive(Clone, Copy, Default)]
pub struct Handling {
    is_mutated: bool,
    /// How many takers claim it.
    pub claims: usize,
    /// The number of its shelf, and its position there.
    pub shelf: Option<(usize, usize)>,
}

/// A local, or one element of a local tuple.
#[derive(Clone)]
pub struct Local(pub Ident, pub Option<usize>);

impl ToTokens for Local {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
        if let Some(position) = self.1 {
            <syn::Token![.]>::default().to_tokens(tokens);
            number(position).to_tokens(tokens);
        }
    }
}

impl<'a> Context<'a> {
    pub fn new(plan: &'a Plan, probes: &'a Probes, source: &'a Source<'a>) -> Self {
        let (flow, mut is_instance) = (&plan.flow, plan.flow.nodes.with_each(false));
        let mut note = |called: Option<(ListedId, Option<NodeId>)>| {
            if let Some((listed, Some(node))) = called {
                is_instance[node] = flow.listed[listed].provider.is_generic();
            }
        };
        for subject in probes.subjects.values() {
            note(subject.provider());
        }
        for (_, witness) in &probes.typed_early {
            note(witness.provider());
        }
        Self {
            plan,
            flow,
            probes,
            source,
            locals: Locals::new(flow, source),
            is_const: source.syntax.function.is_const(),
            handling: handling_in(plan),
            is_instance,
            demanded: demanded(plan),
        }
    }

    /// The trait that checks a demand. rustc prints its name.
    pub fn demand(&self, id: DemandId, span: Span) -> Ident {
        let ability = match self.plan.demands.all[id].bound {
            Bound::Clone | Bound::Copy => "CanBeTakenTwice",
            Bound::Send | Bound::SendAndSync => "CanCrossThreads",
            Bound::Into => "CanBeReturned",
        };
        Ident::new(&format!("{}{ability}", self.demanded[id]), span)
    }

    /// The local that holds the value, or its place on a shelf.
    pub fn place_of(&self, value: ValueId, span: Span) -> Local {
        if let Some((shelf, position)) = self.handling(value).shelf {
            return Local(self.locals.numbered("values", shelf), Some(position));
        }
        let mut local = self.locals.value(value).clone();
        local.set_span(local.span().located_at(span));
        Local(local, None)
    }

    pub fn handling(&self, (node, output): ValueId) -> Handling {
        self.handling[node][output]
    }

    pub fn storage(&self, value: ValueId) -> Storage {
        self.plan.ownership.storage(value)
    }

    /// `mut`, if the value's local needs it.
    pub fn mutability(&self, value: ValueId) -> Option<syn::Token![mut]> {
        let is_changed = self.handling(value).is_mutated || self.storage(value) != Storage::Plain;
        is_changed.then(Default::default)
    }

    /// Errors in a call point at the injector's entry, which does not move when a provider is edited.
    pub fn span(&self, node: NodeId) -> Span {
        match self.flow.listed_of(node) {
            Some(listed) => listed.root.last,
            None => self.flow.nodes[node].spot.first,
        }
    }

    /// An item of `di_core::macro_support`, which no name in the user's scope can shadow.
    pub fn private(&self, name: &str) -> TokenStream {
        let (krate, name) = (self.source.krate, Ident::new(name, Span::call_site()));
        quote!(#krate::macro_support::#name)
    }

    pub fn apply(&self, function: &str, argument: &dyn ToTokens) -> TokenStream {
        let function = self.private(function);
        quote!(#function(#argument))
    }

    pub fn new_pointer(&self, holder: Holder, value: &dyn ToTokens) -> TokenStream {
        let pointer = self.private(holder.name());
        quote!(#pointer::new(#value))
    }

    /// A call of something in `di_core::macro_support`, whose errors point at `span`. rustc joins the two
    /// ends of an expression only if they have the same hygiene, so all of it takes that of `$crate`.
    pub fn apply_at(&self, path: &[&str], argument: &dyn ToTokens, span: Span) -> TokenStream {
        let mut krate = self.source.krate.clone();
        let span = krate.span().located_at(span);
        krate.set_span(span);
        let mut function = quote_spanned!(span=> #krate::macro_support);
        for name in path {
            let name = Ident::new(name, span);
            function.extend(quote_spanned!(span=> ::#name));
        }
        quote_spanned!(span=> #function(#argument))
    }
}

fn demanded(plan: &Plan) -> Table<DemandId, String> {
    let (mut counts, mut demanded) = (HashMap::new(), Table::default());
    for demand in plan.demands.all.values() {
        let mut word = String::new();
        for part in words(&name_for(&demand.ty)) {
            let (first, rest) = part.split_at(part.chars().next().map_or(0, char::len_utf8));
            word += &(first.to_uppercase() + rest);
        }
        let count: &mut usize = counts.entry(word.clone()).or_insert(0);
        *count += 1;
        demanded.push(match count {
            1 => word,
            _ => format!("{word}Number{count}"),
        });
    }
    demanded
}

fn handling_in(plan: &Plan) -> Table<NodeId, Vec<Handling>> {
    let (flow, mut all) = (&plan.flow, Table::<NodeId, Vec<Handling>>::default());
    for node in flow.nodes.values() {
        all.push(vec![Handling::default(); node.outputs.len()]);
    }
    for id in flow.built_uses() {
        let (node, output) = flow.uses[id].place.value();
        match plan.ownership.access[id] {
            Access::Borrow if flow.uses[id].is_mut() => all[node][output].is_mutated = true,
            Access::Claim(_) => all[node][output].claims += 1,
            _ => {}
        }
    }
    let shelves = plan.schedule.as_ref().map_or(&[][..], |it| &it.shelves);
    for (shelf, Shelf { values, .. }) in shelves.iter().enumerate() {
        // Locals are dropped last to first, and a tuple's fields first to last.
        for (at, &(node, output)) in values.iter().enumerate() {
            all[node][output].shelf = Some((shelf, values.len() - 1 - at));
        }
    }
    all
}
