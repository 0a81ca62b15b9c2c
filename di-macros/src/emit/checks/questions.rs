//! The probes' questions about real types.
//!
//! A question's errors point into providers' files, so it changes whenever lines move there. Where
//! they can, questions therefore stand in small functions of their own, which rustc checks again
//! without the injector's body.

use super::{
    dead_code::{type_of, witness},
    messages::on_unimplemented,
    sieve::{alias_of, sifted},
    suspicions::warn_if,
};
use crate::{
    emit::{body::Context, pieces::at},
    errors::Diagnostic,
    model::{Id, Table},
    probes::{Among, Distinct, ListId, Subject, SubjectId},
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use std::collections::BTreeMap;

/// The longest tuple that `di-core` takes for a list.
const ROW: usize = 8;
const FEW_QUESTIONS: usize = 160;
/// Sifting pays for this many provided types, and for this many needs.
const FEWEST_SIFTED: usize = 32;
const FEWEST_SIFTING: usize = 4;
/// A function takes further groups until it has this many.
const SUBJECTS_PER_FUNCTION: usize = 16;
/// Beyond this many locals, the time that rustc takes for each `continue` past them begins to show.
const FEW_SUBJECTS: usize = 32;

/// A list's subjects, then the full rows of those, then the pairs of rows, the pairs of pairs, and so on.
type Levels = Vec<Vec<Ident>>;

/// The statements of one function, and what they have declared.
struct Asker<'a> {
    cx: &'a Context<'a>,
    statements: Vec<TokenStream>,
    declared: Vec<SubjectId>,
    markers: Table<SubjectId, Option<Ident>>,
    lists: BTreeMap<ListId, Levels>,
    /// Values stand for their own types. Code that is never reached may move them any number of times.
    has_values: bool,
    has_few_questions: bool,
}

/// Functions, and the statements that must stand in a loop after the body's `return`, when inference
/// has seen every real call.
pub fn questions(cx: &Context) -> (TokenStream, TokenStream) {
    let probes = cx.probes;
    let has_few_questions = probes.distinct.iter().map(Vec::len).sum::<usize>() <= FEW_QUESTIONS;
    let mut asker = Asker {
        cx,
        statements: Vec::new(),
        declared: Vec::new(),
        markers: probes.subjects.with_each(None),
        lists: BTreeMap::new(),
        has_values: false,
        has_few_questions,
    };
    // A nested function would lack the right to call providers that have the same attribute.
    let attributes = &cx.source.syntax.attributes;
    let can_nest = !attributes.has("target_feature") && !attributes.may_have(&["target_feature"]);
    let (apart, tied): (Vec<_>, Vec<_>) = probes.distinct.iter().partition(|group| {
        can_nest && all_subjects(cx, group, &|subject| stands_alone(cx, subject))
    });
    let (of_values, of_markers): (Vec<_>, Vec<_>) = apart.into_iter().partition(|group| {
        all_subjects(
            cx,
            group,
            &|subject| matches!(subject, Subject::Value(value) if value.is_bare()),
        )
    });

    let mut functions = Vec::new();
    for (groups, has_values) in [(of_values, true), (of_markers, false)] {
        asker.has_values = has_values;
        for (at, group) in groups.iter().enumerate() {
            asker.ask(group);
            if asker.declared.len() >= SUBJECTS_PER_FUNCTION || at + 1 == groups.len() {
                let statements = asker.finish();
                // Each has a block of its own, so that its name, which rustc prints, needs no number.
                functions.push(quote!({ fn checks() { loop { continue; #statements } } }));
            }
        }
    }
    tied.into_iter().for_each(|group| asker.ask(group));
    for (subject, error) in &probes.dropped {
        let subject = asker.located(*subject, error);
        asker.verdict(
            "SafeToDrop",
            error,
            quote_spanned!(at(error.spot.last)=> #subject.must_be_handled()),
        );
    }
    for (subject, error) in &probes.dropped_futures {
        let subject = asker.located(*subject, error);
        asker.verdict(
            "NotAFuture",
            error,
            quote_spanned!(at(error.spot.last)=> #subject.must_be_awaited()),
        );
    }
    for (suspicion, warning) in &probes.suspicions {
        let statement = warn_if(cx, *suspicion, warning, &mut |subject| {
            asker.marker(subject)
        });
        asker.statements.extend(statement);
    }
    (functions.into_iter().collect(), asker.finish())
}

/// Whether it can be had without a local, an argument or a type parameter of the injector.
fn stands_alone(cx: &Context, subject: &Subject) -> bool {
    let listed = subject
        .provider()
        .map(|(listed, _)| &cx.flow.listed[listed]);
    listed.is_some_and(|listed| {
        cx.source.entry_path(listed).is_some() && !listed.provider.is_generic()
    })
}

fn all_subjects(cx: &Context, group: &[Distinct], test: &dyn Fn(&Subject) -> bool) -> bool {
    let (passes, mut last_list) = (
        |&subject: &SubjectId| test(&cx.probes.subjects[subject]),
        None,
    );
    group.iter().all(|question| {
        passes(&question.subject)
            && match question.among {
                Among::One(other) => passes(&other),
                Among::Prefix(list, _) => {
                    last_list.replace(list) == Some(list)
                        || cx.probes.lists[list].iter().all(passes)
                }
            }
    })
}

fn local(name: String) -> Ident {
    Ident::new(&name, Span::mixed_site())
}

fn row(members: &[Ident]) -> TokenStream {
    quote!((#(#members,)*))
}

impl Asker<'_> {
    fn finish(&mut self) -> TokenStream {
        self.declared
            .drain(..)
            .for_each(|subject| self.markers[subject] = None);
        self.lists.clear();
        self.statements.drain(..).collect()
    }

    fn ask(&mut self, group: &[Distinct]) {
        let sifted = self.sift(group);
        for (
            Distinct {
                subject,
                among,
                error,
            },
            sifted,
        ) in group.iter().zip(sifted)
        {
            let list = match (sifted, *among) {
                (Some(list), _) => quote!(#list),
                (_, Among::One(other)) => row(&[self.marker(other)]),
                (_, Among::Prefix(list, length)) => self.prefix(list, length),
            };
            let among = Ident::new(
                if self.has_values {
                    "__among_values"
                } else {
                    "__among"
                },
                at(error.spot.first),
            );
            let subject = self.located(*subject, error);
            self.verdict(
                "HasOneProviderAndOneName",
                error,
                quote_spanned!(at(error.spot.last)=> #among(#subject, #list).verdict()),
            );
        }
    }

    /// For each question, a local to use for its list, where many needs share a long one.
    fn sift(&mut self, group: &[Distinct]) -> Vec<Option<Ident>> {
        let (cx, mut locals, mut by_list) = (
            self.cx,
            vec![None; group.len()],
            BTreeMap::<_, Vec<_>>::new(),
        );
        for (at, question) in group.iter().enumerate() {
            if let Among::Prefix(list, length @ FEWEST_SIFTED..) = question.among
                && length == cx.probes.lists[list].len()
                && let Some(alias) = alias_of(cx, &cx.probes.subjects[question.subject])
            {
                by_list.entry(list).or_default().push((at, alias));
            }
        }
        for (list, questions) in by_list
            .into_iter()
            .filter(|(_, questions)| questions.len() >= FEWEST_SIFTING)
        {
            let name = local(format!("__sifted{}", list.index()));
            questions
                .iter()
                .for_each(|&(at, _)| locals[at] = Some(name.clone()));
            let needs: Vec<_> = questions
                .into_iter()
                .map(|(at, alias)| (self.marker(group[at].subject), alias))
                .collect();
            let list = sifted(cx, &needs, self.in_full_rows(list));
            self.statements.push(quote!(let #name = #list;));
        }
        locals
    }

    /// A whole list, with `()` to fill its last row.
    fn in_full_rows(&mut self, list: ListId) -> TokenStream {
        let length = self.cx.probes.lists[list].len();
        let rows = self.prefix(list, length - length % ROW);
        let (loose, filling) = (
            &self.lists[&list][0][length - length % ROW..],
            (length % ROW..ROW).map(|_| quote!(())),
        );
        quote!(__Both(#rows, (#(#loose,)* #(#filling,)*)))
    }

    /// The local that has the subject's type, declared on first use.
    fn marker(&mut self, subject: SubjectId) -> Ident {
        if let Some(known) = &self.markers[subject] {
            return known.clone();
        }
        let (cx, name, is_crowded) = (
            self.cx,
            local(format!("__type{}", subject.index())),
            self.declared.len() > FEW_SUBJECTS,
        );
        self.statements.push(match &cx.probes.subjects[subject] {
            Subject::Value(value) => {
                let value = type_of(cx, value, self.has_values);
                if is_crowded {
                    quote!(let #name = loop { break #value };)
                } else {
                    quote!(let #name = #value;)
                }
            }
            Subject::Need(taken) => {
                let (marker, tie) = (cx.private("TypeOf"), witness(cx, taken, &name));
                if is_crowded {
                    quote!(let #name = #marker::new(); loop { #tie })
                } else {
                    quote!(let #name = #marker::new(); #tie)
                }
            }
        });
        self.declared.push(subject);
        self.markers[subject].insert(name).clone()
    }

    fn located(&mut self, subject: SubjectId, error: &Diagnostic) -> Ident {
        let mut marker = self.marker(subject);
        marker.set_span(at(error.spot.first));
        marker
    }

    fn verdict(&mut self, name: &str, error: &Diagnostic, question: TokenStream) {
        let (name, message) = (Ident::new(name, Span::call_site()), on_unimplemented(error));
        // Spares the error a note about a trait with no implementations, while that costs little.
        let marker = self.cx.private("TypeOf");
        let tidy = self
            .has_few_questions
            .then(|| quote!(#[diagnostic::do_not_recommend] impl #name for #marker<()> {}));
        self.statements
            .push(quote!({ #message trait #name {} #tidy let _: &dyn #name = #question; }));
    }

    fn declare_list(&mut self, list: ListId) {
        let mut levels = Levels::new();
        let mut below: Vec<Ident> = self.cx.probes.lists[list]
            .iter()
            .map(|&subject| self.marker(subject))
            .collect();
        while !below.is_empty() {
            let (width, both) = if levels.is_empty() {
                (ROW, None)
            } else {
                (2, Some(quote!(__Both)))
            };
            let declare = |(at, members): (usize, &[Ident])| {
                let (name, members) = (
                    local(format!("__list{}_{}_{at}", list.index(), levels.len())),
                    row(members),
                );
                self.statements.push(quote!(let #name = #both #members;));
                name
            };
            let above = below.chunks_exact(width).enumerate().map(declare).collect();
            levels.push(std::mem::replace(&mut below, above));
        }
        self.lists.insert(list, levels);
    }

    /// The first `length` subjects: at each level, those that nothing on the next level holds.
    fn prefix(&mut self, list: ListId, length: usize) -> TokenStream {
        if !self.lists.contains_key(&list) {
            self.declare_list(list);
        }
        let levels = &self.lists[&list];
        let loose = &levels[0][length - length % ROW..length];
        let (mut prefix, mut count) = ((!loose.is_empty()).then(|| row(loose)), length / ROW);
        for level in &levels[1..] {
            if count % 2 == 1 {
                let part = &level[count - 1];
                prefix =
                    Some(prefix.map_or_else(|| quote!(#part), |rest| quote!(__Both(#part, #rest))));
            }
            count /= 2;
        }
        prefix.unwrap_or_else(|| quote!(()))
    }
}
