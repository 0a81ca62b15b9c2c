//! Code that exists for rustc to check, and never runs.

use super::{Emitter, at};
use crate::carry::snippet;
use crate::emit::mentions;
use crate::{
    diagnostics::Diagnostic,
    graph::{Among, BodyKind, NodeId, NodeKind, Plan, Subject, Taker, Witness},
    model::Kind,
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use std::collections::BTreeSet;

/// The width of `di-core`'s `Rows`.
const ROW: usize = 8;
const FEW_PROBES: usize = 32;

/// The generic providers that checks call.
pub fn instances(plan: &Plan) -> BTreeSet<NodeId> {
    let of_witness = |witness: &Witness| {
        if let Taker::Node(node) = witness.taker {
            Some(node)
        } else {
            None
        }
    };
    let of_subject = |subject: &Subject| match subject {
        Subject::Value(value) => value.instance,
        Subject::Need(witness) => of_witness(witness),
    };
    let nodes = plan.probes.subjects.iter().filter_map(of_subject).chain(
        plan.probes
            .typed_early
            .iter()
            .filter_map(|(_, witness)| of_witness(witness)),
    );
    nodes
        .filter(|&node| {
            plan.called(node)
                .is_some_and(|provider| provider.is_generic())
        })
        .collect()
}

pub fn clone_trait(check: usize, span: Span) -> Ident {
    Ident::new(
        &format!(
            "CanBeTakenTwice{}",
            if check == 0 {
                String::new()
            } else {
                check.to_string()
            }
        ),
        span,
    )
}

/// Makes rustc print `error` when the trait that follows is not implemented.
fn on_unimplemented(error: &Diagnostic) -> String {
    let escape = |text: &str| text.replace('{', "{{").replace('}', "}}");
    let (helps, lines): (Vec<&String>, Vec<&String>) = error
        .lines
        .iter()
        .partition(|line| line.starts_with("help: "));
    let message = escape(
        &lines
            .iter()
            .fold(error.headline.clone(), |text, line| text + "\n" + line),
    );
    let label = escape(
        &helps
            .iter()
            .map(|help| help.as_str())
            .collect::<Vec<_>>()
            .join("\n"),
    );
    format!("#[diagnostic::on_unimplemented(message = {message:?}, label = {label:?})]")
}

impl Emitter<'_> {
    /// A trait for each value that is cloned, which carries our error.
    pub(super) fn clone_functions(&self) -> TokenStream {
        let each = self.plan.clones.iter().enumerate().map(|(check, error)| {
            let (message, name) = (snippet(&on_unimplemented(error)), clone_trait(check, Span::call_site()));
            if !self.plan.is_const {
                let clone = self.private("Clone");
                return quote! {
                    #message trait #name { fn clone(__value: &Self) -> Self; }
                    #[diagnostic::do_not_recommend] impl<T: #clone> #name for T { #[inline(always)] fn clone(__value: &T) -> T { #clone::clone(__value) } }
                };
            }
            let (copy, function) = (self.private("Copy"), self.clone_function(Some(check), Span::call_site()));
            quote! {
                #message trait #name: #copy {}
                #[diagnostic::do_not_recommend] impl<T: #copy> #name for T {}
                const fn #function<T: #name>(__value: &T) -> T { *__value }
            }
        });
        each.collect()
    }

    /// Tells rustc the types of closures before it meets their bodies.
    pub(super) fn before_body(&self) -> TokenStream {
        let mut tokens = TokenStream::new();
        for &node in &self.instances {
            if let NodeKind::Call(listed) = self.plan.nodes[node].kind {
                let (local, function) = (
                    self.locals.helper("provider", node, 0),
                    self.function(listed),
                );
                tokens.extend(quote!(let #local = #function;));
            }
        }
        let mut ties = TokenStream::new();
        for body in &self.plan.bodies[1..] {
            let kind = match body.kind {
                BodyKind::Lazy => quote!(lazy),
                BodyKind::Factory => quote!(factory),
                _ => quote!(async_factory),
            };
            let (signature, marker) = (
                body.closure
                    .map(|closure| self.locals.helper("type", closure, 0)),
                self.private("TypeOf"),
            );
            tokens.extend(quote!(let #signature = #marker::#kind();));
        }
        for (node, witness) in &self.plan.probes.typed_early {
            if matches!(self.plan.nodes[*node].kind, NodeKind::Collection(_)) {
                let (local, marker) =
                    (self.locals.helper("type", *node, 0), self.private("TypeOf"));
                tokens.extend(quote!(let #local = #marker::new();));
            }
            ties.extend(self.witness(witness, &self.locals.helper("type", *node, 0)));
        }
        if !ties.is_empty() {
            tokens.extend(quote!(if false { loop { continue; #ties } }));
        }
        tokens
    }

    /// Stands after the body's `return`, when inference has seen every real call.
    pub(super) fn after_body(&self) -> TokenStream {
        let (probes, marker, mut tokens) = (
            &self.plan.probes,
            self.private("TypeOf"),
            TokenStream::new(),
        );
        let name = |subject: usize| Ident::new(&format!("__type{subject}"), Span::mixed_site());
        for (id, subject) in probes.subjects.iter().enumerate() {
            let name = name(id);
            tokens.extend(match subject {
                Subject::Value(value) => {
                    let value = self.type_of(value);
                    quote!(let #name = #value;)
                }
                Subject::Need(witness) => {
                    let tie = self.witness(witness, &name);
                    quote!(let #name = #marker::new(); #tie)
                }
            });
        }
        // Level 0 of a list is its subjects; each level above holds the full rows of the one below.
        let mut lists: Vec<Vec<Vec<Ident>>> = Vec::new();
        for (id, list) in probes.lists.iter().enumerate() {
            let mut levels = vec![
                list.iter()
                    .map(|&subject| name(subject))
                    .collect::<Vec<_>>(),
            ];
            while let Some(below) = levels.last().filter(|below| below.len() >= ROW) {
                let rows = below.chunks_exact(ROW).enumerate().map(|(row, members)| {
                    let name = Ident::new(
                        &format!("__list{id}_{}_{row}", levels.len()),
                        Span::mixed_site(),
                    );
                    let row = self.row(
                        levels.len() - 1,
                        members.iter().map(|member| quote!(#member)).collect(),
                    );
                    tokens.extend(quote!(let #name = #row;));
                    name
                });
                levels.push(rows.collect());
            }
            lists.push(levels);
        }
        let located = |subject: usize, error: &Diagnostic| {
            Ident::new(&name(subject).to_string(), at(error.spot.first))
        };
        for (subject, among, error) in &probes.distinct {
            let (subject, span) = (located(*subject, error), at(error.spot.last));
            let question = match *among {
                Among::One(other) => {
                    let (pair, other) = (Ident::new("__Pair", subject.span()), name(other));
                    quote_spanned!(span=> #pair(#subject, #other).verdict())
                }
                Among::Prefix(list, length) => {
                    let list = self.prefix(&lists[list], length);
                    quote_spanned!(span=> #subject.among(#list).verdict())
                }
            };
            tokens.extend(self.verdict("DistinctTypes", error, &question));
        }
        for (subject, error) in &probes.dropped {
            let subject = located(*subject, error);
            tokens.extend(self.verdict(
                "SafeToDrop",
                error,
                &quote_spanned!(at(error.spot.last)=> #subject.must_be_handled()),
            ));
        }
        let unbuilt = probes
            .unbuilt
            .iter()
            .filter(|&&id| self.inline(id).is_none() && id != self.source.parameters.len());
        tokens.extend(unbuilt.filter_map(|&id| {
            let (provider, path) = (&self.plan.listed[id].provider, self.path(id));
            if provider.kind == Kind::Method && !provider.is_generic() {
                Some(quote!(let _ = #path;))
            } else {
                mentions::mention(provider, &path)
            }
        }));
        if tokens.is_empty() {
            tokens
        } else {
            quote!(loop { #tokens })
        }
    }

    fn verdict(&self, name: &str, error: &Diagnostic, question: &TokenStream) -> TokenStream {
        // Spares the error a note about a trait with no implementations, while that costs little.
        let is_tidy = self.plan.probes.distinct.len() <= FEW_PROBES;
        let tidy = if is_tidy {
            format!("#[diagnostic::do_not_recommend] impl {name} for () {{}}")
        } else {
            String::new()
        };
        let head = snippet(&format!(
            "{} trait {name} {{}} {tidy} let _: &dyn {name} =",
            on_unimplemented(error)
        ));
        quote!({ #head #question; })
    }

    fn row(&self, level: usize, mut members: Vec<TokenStream>) -> TokenStream {
        members.resize(ROW, quote!(()));
        let rows = (level > 0).then(|| self.private("Rows"));
        quote!(#rows(#(#members),*))
    }

    /// The first `length` subjects: at each level, those that do not fill a row.
    fn prefix(&self, levels: &[Vec<Ident>], mut length: usize) -> TokenStream {
        let mut rest: Option<TokenStream> = None;
        for (level, members) in levels.iter().enumerate() {
            let row: Vec<TokenStream> = members[length - length % ROW..length]
                .iter()
                .map(|member| quote!(#member))
                .chain(rest.clone())
                .collect();
            if !length.is_multiple_of(ROW) {
                rest = Some(self.row(level, row));
            }
            length /= ROW;
        }
        rest.unwrap_or_default()
    }
}
