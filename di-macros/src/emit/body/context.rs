//! What all that prints one injector reads.

use super::{
    locals::{Locals, name_for},
    source::Source,
};
use crate::{
    emit::pieces::number,
    graph::{Flow, NodeId},
    model::{Holder, Table},
    plan::{Access, Bound, Demand, DemandId, Plan, Storage},
    probes::Probes,
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use std::collections::{BTreeSet, HashMap, HashSet};

pub struct Context<'a> {
    pub plan: &'a Plan,
    pub flow: &'a Flow,
    pub probes: &'a Probes,
    pub source: &'a Source<'a>,
    pub locals: Locals,
    pub is_const: bool,
    /// The values that are borrowed mutably.
    mutated: HashSet<(NodeId, usize)>,
    /// How many takers claim each value.
    pub claims: HashMap<(NodeId, usize), usize>,
    /// The number of each shelved value's shelf, and its position there.
    shelved: HashMap<(NodeId, usize), (usize, usize)>,
    /// The generic providers that a check calls too. One local names each, so that both mean the same instance.
    pub instances: BTreeSet<NodeId>,
    /// A word for the type of each demand, which no other has.
    pub demanded: Table<DemandId, String>,
}

impl<'a> Context<'a> {
    pub fn new(plan: &'a Plan, probes: &'a Probes, source: &'a Source<'a>) -> Self {
        let (flow, mut mutated, mut claims) = (&plan.flow, HashSet::new(), HashMap::new());
        for id in flow.built_uses() {
            if flow.uses[id].is_mut() {
                mutated.insert(flow.uses[id].place.value());
            } else if let Access::Claim(_) = plan.ownership.access[id] {
                *claims.entry(flow.uses[id].place.value()).or_default() += 1;
            }
        }
        let checked = probes
            .subjects
            .values()
            .iter()
            .map(|subject| subject.provider())
            .chain(
                probes
                    .typed_early
                    .iter()
                    .map(|(_, witness)| witness.provider()),
            );
        let instances = checked.flatten().filter_map(|(listed, node)| {
            node.filter(|_| flow.listed[listed].provider.is_generic())
        });
        Self {
            plan,
            flow,
            probes,
            source,
            locals: Locals::new(flow, source),
            is_const: source.syntax.function.is_const(),
            mutated,
            claims,
            shelved: shelved(plan),
            instances: instances.collect(),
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
    pub fn place_of(&self, value: (NodeId, usize), span: Span) -> TokenStream {
        match self.shelved.get(&value) {
            None => {
                let mut local = self.locals.value(value).clone();
                local.set_span(local.span().located_at(span));
                local.into_token_stream()
            }
            Some(&(shelf, position)) => {
                let (shelf, position) = (self.locals.numbered("values", shelf), number(position));
                quote!(#shelf.#position)
            }
        }
    }

    pub fn is_shelved(&self, value: (NodeId, usize)) -> bool {
        self.shelved.contains_key(&value)
    }

    pub fn storage(&self, value: (NodeId, usize)) -> Storage {
        self.plan.ownership.storage(value)
    }

    /// `mut`, if the value's local needs it.
    pub fn mutability(&self, value: (NodeId, usize)) -> Option<syn::Token![mut]> {
        (self.storage(value) != Storage::Plain
            || (!self.mutated.is_empty() && self.mutated.contains(&value)))
        .then(Default::default)
    }

    /// Errors in a call point at the injector's entry, which does not move when a provider is edited.
    pub fn span(&self, node: NodeId) -> Span {
        self.flow
            .listed_of(node)
            .map_or(self.flow.nodes[node].spot.first, |listed| listed.root.last)
    }

    /// An item of `di_core::macro_support`, which no name in the user's scope can shadow.
    pub fn private(&self, name: &str) -> TokenStream {
        let (krate, name) = (self.source.krate, Ident::new(name, Span::call_site()));
        quote!(#krate::macro_support::#name)
    }

    pub fn apply(&self, function: &str, argument: impl ToTokens) -> TokenStream {
        let function = self.private(function);
        quote!(#function(#argument))
    }

    pub fn new_pointer(&self, holder: Holder, value: impl ToTokens) -> TokenStream {
        let pointer = self.private(holder.name());
        quote!(#pointer::new(#value))
    }

    /// A call of something in `di_core::macro_support`, whose errors point at `span`. rustc joins the two
    /// ends of an expression only if they have the same hygiene, so all of it takes that of `$crate`.
    pub fn apply_at(&self, path: &[&str], argument: impl ToTokens, span: Span) -> TokenStream {
        let mut krate = self.source.krate.clone();
        let span = krate.span().located_at(span);
        krate.set_span(span);
        let path = path.iter().map(|name| Ident::new(name, span));
        quote_spanned!(span=> #krate::macro_support #(::#path)*(#argument))
    }
}

fn demanded(plan: &Plan) -> Table<DemandId, String> {
    let mut counts = HashMap::new();
    let word = |Demand { ty, .. }: &Demand| {
        let words = name_for(ty);
        let capitalised = words.split('_').flat_map(|word| {
            word.chars()
                .take(1)
                .flat_map(char::to_uppercase)
                .chain(word.chars().skip(1))
        });
        let word: String = capitalised.collect();
        match *counts
            .entry(word.clone())
            .and_modify(|count| *count += 1)
            .or_insert(1)
        {
            1 => word,
            count => format!("{word}Number{count}"),
        }
    };
    plan.demands.all.values().iter().map(word).collect()
}

/// Locals are dropped last to first, and a tuple's fields first to last.
fn shelved(plan: &Plan) -> HashMap<(NodeId, usize), (usize, usize)> {
    let shelves = plan
        .schedule
        .iter()
        .flat_map(|schedule| &schedule.shelves)
        .enumerate();
    shelves
        .flat_map(|(shelf, values)| {
            values
                .iter()
                .rev()
                .enumerate()
                .map(move |(position, &value)| (value, (shelf, position)))
        })
        .collect()
}
