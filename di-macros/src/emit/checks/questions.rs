//! The probes' questions about real types.
//!
//! A question's errors point into providers' files, so it changes whenever lines move there. Where
//! they can, questions therefore stand in small functions of their own, which rustc checks again
//! without the injector's body.

use super::dead_code::{type_of, witness};
use super::messages::on_unimplemented;
use super::sieve::{alias_of, sifted};
use super::suspicions::warn_if;
use crate::emit::body::Context;
use crate::emit::pieces::at;
use crate::errors::Diagnostic;
use crate::model::{Id, Table};
use crate::probes::{Among, Distinct, ListId, Subject, SubjectId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use std::mem::take;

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
    /// Empty for one that is not declared.
    lists: Table<ListId, Levels>,
    /// Values stand for their own types. Code that is never reached may move them any number of times.
    has_values: bool,
    has_few_questions: bool,
}

/// Functions, and the statements that must stand in a loop after the body's `return`, when inference
/// has seen every real call.
pub fn questions(cx: &Context) -> (TokenStream, TokenStream) {
    let (probes, attributes) = (cx.probes, &cx.source.syntax.attributes);
    // A nested function would lack the right to call providers that have the same attribute.
    let can_nest = !attributes.has("target_feature") && !attributes.may_have(&["target_feature"]);
    let (mut of_values, mut of_markers, mut tied, mut count) =
        (Vec::new(), Vec::new(), Vec::new(), 0);
    for group in &probes.distinct {
        count += group.len();
        if !can_nest || !all_subjects(cx, group, &|subject| stands_alone(cx, subject)) {
            tied.push(group);
        } else if all_subjects(
            cx,
            group,
            &|it| matches!(it, Subject::Value(it) if it.is_bare()),
        ) {
            of_values.push(group);
        } else {
            of_markers.push(group);
        }
    }
    let mut asker = Asker {
        cx,
        statements: Vec::new(),
        declared: Vec::new(),
        markers: probes.subjects.with_each(None),
        lists: probes.lists.with_each(Vec::new()),
        has_values: true,
        has_few_questions: count <= FEW_QUESTIONS,
    };
    let mut functions = asker.functions(&of_values);
    asker.has_values = false;
    functions.extend(asker.functions(&of_markers));
    for group in &tied {
        asker.ask(group);
    }
    for (subject, error) in &probes.dropped {
        let (subject, span) = (asker.located(*subject, error), at(error.spot.last));
        asker.verdict(
            "SafeToDrop",
            error,
            quote_spanned!(span=> #subject.must_be_handled()),
        );
    }
    for (subject, error) in &probes.dropped_futures {
        let (subject, span) = (asker.located(*subject, error), at(error.spot.last));
        asker.verdict(
            "NotAFuture",
            error,
            quote_spanned!(span=> #subject.must_be_awaited()),
        );
    }
    for (suspicion, warning) in &probes.suspicions {
        let statement = warn_if(cx, *suspicion, warning, &mut |it| asker.marker(it));
        asker.statements.extend(statement);
    }
    (
        with_imports(cx, functions),
        with_imports(cx, asker.finish()),
    )
}

/// In a block of their own, the methods that ask cannot compete with the user's.
fn with_imports(cx: &Context, questions: TokenStream) -> TokenStream {
    if questions.is_empty() {
        return questions;
    }
    let krate = cx.source.krate;
    quote!({
        use #krate::macro_support::{
            Both as __Both, Fallback as _, MarkerMatch as _, Match as _, NoMatch as _, type_of as __type_of,
        };
        #questions
    })
}

/// Whether it can be had without a local, an argument or a type parameter of the injector.
fn stands_alone(cx: &Context, subject: &Subject) -> bool {
    let Some((id, _)) = subject.provider() else {
        return false;
    };
    let listed = &cx.flow.listed[id];
    cx.source.entry_path(listed).is_some() && !listed.provider.is_generic()
}

fn all_subjects(cx: &Context, group: &[Distinct], test: &dyn Fn(&Subject) -> bool) -> bool {
    let passes = |&subject: &SubjectId| test(&cx.probes.subjects[subject]);
    let mut last_list = None;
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
        while let Some(subject) = self.declared.pop() {
            self.markers[subject] = None;
        }
        for list in self.lists.ids() {
            self.lists[list].clear();
        }
        take(&mut self.statements).into_iter().collect()
    }

    fn functions(&mut self, groups: &[&Vec<Distinct>]) -> TokenStream {
        let mut functions = TokenStream::new();
        for (at, group) in groups.iter().enumerate() {
            self.ask(group);
            if self.declared.len() >= SUBJECTS_PER_FUNCTION || at + 1 == groups.len() {
                let statements = self.finish();
                // Each has a block of its own, so that its name, which rustc prints, needs no number.
                functions.extend(quote!({ fn checks() { loop { continue; #statements } } }));
            }
        }
        functions
    }

    fn ask(&mut self, group: &[Distinct]) {
        let sifted = self.sift(group);
        for (position, question) in group.iter().enumerate() {
            let list = match (&sifted[position], question.among) {
                (Some(list), _) => quote!(#list),
                (_, Among::One(other)) => row(&[self.marker(other)]),
                (_, Among::Prefix(list, length)) => self.prefix(list, length),
            };
            let (error, spot) = (&question.error, question.error.spot);
            let subject = self.marker(question.subject);
            let pair = quote_spanned!(at(spot.first)=> (#subject, #list));
            let answer = match self.has_values {
                true => quote_spanned!(at(spot.last)=> #pair.verdict()),
                false => quote_spanned!(at(spot.last)=> #pair.marker_verdict()),
            };
            self.verdict("HasOneProviderAndOneName", error, answer);
        }
    }

    /// For each question, a local to use for its list, where many needs share a long one.
    fn sift(&mut self, group: &[Distinct]) -> Vec<Option<Ident>> {
        let (cx, mut locals) = (self.cx, vec![None; group.len()]);
        let mut by_list: Vec<(ListId, Vec<_>)> = Vec::new();
        for (at, question) in group.iter().enumerate() {
            if let Among::Prefix(list, length @ FEWEST_SIFTED..) = question.among
                && length == cx.probes.lists[list].len()
                && let Some(alias) = alias_of(cx, &cx.probes.subjects[question.subject])
            {
                match by_list.iter().position(|(known, _)| *known == list) {
                    Some(known) => by_list[known].1.push((at, alias)),
                    None => by_list.push((list, vec![(at, alias)])),
                }
            }
        }
        for (list, questions) in &by_list {
            if questions.len() < FEWEST_SIFTING {
                continue;
            }
            let (name, mut needs) = (local(format!("__sifted{}", list.index())), Vec::new());
            for (at, alias) in questions {
                locals[*at] = Some(name.clone());
                needs.push((self.marker(group[*at].subject), alias));
            }
            let list = sifted(cx, &needs, self.in_full_rows(*list));
            self.statements.push(quote!(let #name = #list;));
        }
        locals
    }

    /// A whole list, with `()` to fill its last row.
    fn in_full_rows(&mut self, list: ListId) -> TokenStream {
        let length = self.cx.probes.lists[list].len();
        let rows = self.prefix(list, length - length % ROW);
        let loose = &self.lists[list][0][length - length % ROW..];
        let filling = vec![quote!(()); ROW - loose.len()];
        quote!(__Both(#rows, (#(#loose,)* #(#filling,)*)))
    }

    /// The local that has the subject's type, declared on first use.
    fn marker(&mut self, subject: SubjectId) -> Ident {
        if let Some(known) = &self.markers[subject] {
            return known.clone();
        }
        let (cx, name) = (self.cx, local(format!("__type{}", subject.index())));
        let is_crowded = self.declared.len() > FEW_SUBJECTS;
        self.statements.push(match &cx.probes.subjects[subject] {
            Subject::Value(value) => {
                let mut value = type_of(cx, value, self.has_values);
                if is_crowded {
                    value = quote!(loop { break #value });
                }
                quote!(let #name = #value;)
            }
            Subject::Need(taken) => {
                let (marker, mut tie) = (cx.private("TypeOf"), witness(cx, taken, &name));
                if is_crowded {
                    tie = quote!(loop { #tie });
                }
                quote!(let #name = #marker::new(); #tie)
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
        let tidy = self.has_few_questions.then(|| {
            let marker = self.cx.private("TypeOf");
            quote!(#[diagnostic::do_not_recommend] impl #name for #marker<()> {})
        });
        let block = quote!({ #message trait #name {} #tidy let _: &dyn #name = #question; });
        self.statements.push(block);
    }

    fn declare_list(&mut self, list: ListId) {
        let (mut below, mut width, mut both) = (Vec::new(), ROW, None);
        for &subject in &self.cx.probes.lists[list] {
            below.push(self.marker(subject));
        }
        while !below.is_empty() {
            let (level, mut above) = (self.lists[list].len(), Vec::new());
            for at in 0..below.len() / width {
                let name = local(format!("__list{}_{level}_{at}", list.index()));
                let members = row(&below[at * width..(at + 1) * width]);
                self.statements.push(quote!(let #name = #both #members;));
                above.push(name);
            }
            self.lists[list].push(below);
            (below, width, both) = (above, 2, Some(quote!(__Both)));
        }
    }

    /// The first `length` subjects: at each level, those that nothing on the next level holds.
    fn prefix(&mut self, list: ListId, length: usize) -> TokenStream {
        if self.lists[list].is_empty() {
            self.declare_list(list);
        }
        let levels = &self.lists[list];
        let loose = &levels[0][length - length % ROW..length];
        let (mut prefix, mut count) = ((!loose.is_empty()).then(|| row(loose)), length / ROW);
        for level in &levels[1..] {
            if count % 2 == 1 {
                let part = &level[count - 1];
                prefix = Some(match prefix {
                    Some(rest) => quote!(__Both(#part, #rest)),
                    None => quote!(#part),
                });
            }
            count /= 2;
        }
        prefix.unwrap_or_else(|| quote!(()))
    }
}
