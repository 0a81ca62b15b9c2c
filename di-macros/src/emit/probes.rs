//! The plan's questions about real types, as code that never runs.
//!
//! A question's errors point into providers' files, so it changes whenever lines move there. Where
//! they can, questions therefore stand in small functions of their own, which rustc checks again
//! without the injector's body.

use super::{Emitter, at, checks::on_unimplemented, mentions, shape::tuple};
use crate::{
    code::{Code, append, code, native::Ident, word},
    diagnostics::Diagnostic,
    graph::{Among, Distinct, ListedId, NodeKind, Subject, SubjectId, Taker},
    lean::SortedMap,
    model::Kind,
};
use proc_macro2::Span;

/// The longest tuple that `di-core` takes for a list.
const ROW: usize = 8;
const FEW_PROBES: usize = 32;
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
struct Questions<'a> {
    emitter: &'a Emitter<'a>,
    statements: Code,
    subjects: Vec<SubjectId>,
    /// The marker of each subject that is declared here.
    markers: &'a mut [Option<Ident>],
    lists: Vec<(usize, Levels)>,
    /// Values stand for their own types. Code that is never reached may move them any number of times.
    has_values: bool,
}

impl Emitter<'_> {
    /// Stands after the body's `return`, when inference has seen every real call.
    pub(super) fn after_body(&self) -> Code {
        let probes = &self.plan.probes;
        let (mut tied, mut of_markers, mut of_values) = (Vec::new(), Vec::new(), Vec::new());
        let is_plain =
            |subject: &Subject| matches!(subject, Subject::Value(value) if value.is_plain());
        // A nested function would lack the right to call providers that have the same attribute.
        let has_target_feature = (self.source.syntax.attributes.0.iter())
            .any(|attribute| attribute.mentions(&["target_feature"]));
        for group in &probes.distinct {
            if has_target_feature
                || !self.all_subjects(group, &|subject| self.stands_alone(subject))
            {
                tied.push(group);
            } else if self.all_subjects(group, &is_plain) {
                of_values.push(group);
            } else {
                of_markers.push(group);
            }
        }
        let (mut functions, mut count) = (Code::new(), 0);
        let mut markers = vec![None; probes.subjects.len()];
        for (groups, has_values) in [(of_values, true), (of_markers, false)] {
            let mut rest = groups.as_slice();
            while !rest.is_empty() {
                let mut questions = Questions::new(self, &mut markers);
                questions.has_values = has_values;
                while let [group, later @ ..] = rest
                    && questions.subjects.len() < SUBJECTS_PER_FUNCTION
                {
                    questions.ask(group);
                    rest = later;
                }
                let (name, statements) = (
                    word(&format!("__compare_types{count}"), Span::call_site()),
                    questions.finish(),
                );
                append!(functions, fn #name() { loop { continue; #statements } });
                count += 1;
            }
        }
        let mut questions = Questions::new(self, &mut markers);
        for group in tied {
            questions.ask(group);
        }
        for (subject, error) in &probes.dropped {
            let subject = questions.located(*subject, error);
            let span = at(error.spot.last);
            let question = code!(span=> #subject.must_be_handled());
            questions.verdict("SafeToDrop", error, question);
        }
        let mut statements = questions.finish();
        for &id in &probes.unbuilt {
            if self.inline(id).is_none() && id != self.source.parameters.len() {
                statements.add(self.mention(id));
            }
        }
        if statements.is_empty() {
            functions
        } else {
            code!(#functions loop { #statements })
        }
    }

    fn mention(&self, id: ListedId) -> Option<Code> {
        let (provider, path) = (&self.plan.listed[id].provider, self.path(id));
        if provider.kind == Kind::Method && !provider.is_generic() {
            Some(code!(let _ = #path;))
        } else {
            mentions::mention(provider, &path.into_stream()).map(Code::from)
        }
    }

    /// Whether it can be had without a local, an argument or a type parameter of the injector.
    fn stands_alone(&self, subject: &Subject) -> bool {
        let listed = match subject {
            Subject::Value(value) => value.listed,
            Subject::Need(witness) => match witness.taker {
                Taker::Unbuilt(listed) => listed,
                Taker::Node(node) => match self.plan.nodes[node].kind {
                    NodeKind::Call(listed) => listed,
                    _ => return false,
                },
            },
        };
        let provider = &self.plan.listed[listed].provider;
        provider.kind != Kind::Argument && self.inline(listed).is_none() && !provider.is_generic()
    }

    fn all_subjects(&self, group: &[Distinct], test: &dyn Fn(&Subject) -> bool) -> bool {
        let (probes, mut tested_list) = (&self.plan.probes, None);
        let passes = |&subject: &SubjectId| test(&probes.subjects[subject]);
        group.iter().all(|question| {
            passes(&question.subject)
                && match question.among {
                    Among::One(other) => passes(&other),
                    Among::Prefix(list, _) => {
                        tested_list.replace(list) == Some(list)
                            || probes.lists[list].iter().all(passes)
                    }
                }
        })
    }
}

impl<'a> Questions<'a> {
    fn new(emitter: &'a Emitter<'a>, markers: &'a mut [Option<Ident>]) -> Self {
        Self {
            emitter,
            statements: Code::new(),
            subjects: Vec::new(),
            markers,
            lists: Vec::new(),
            has_values: false,
        }
    }

    fn finish(self) -> Code {
        for subject in self.subjects {
            self.markers[subject] = None;
        }
        self.statements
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
                (Some(list), _) => code!(#list),
                (_, Among::One(other)) => row(&[self.marker(other)]),
                (_, Among::Prefix(list, length)) => self.prefix(list, length),
            };
            let among = if self.has_values {
                "__among_values"
            } else {
                "__among"
            };
            let (among, span) = (word(among, at(error.spot.first)), at(error.spot.last));
            let subject = self.located(*subject, error);
            let question = code!(span=> #among(#subject, #list).verdict());
            self.verdict("DistinctTypes", error, question);
        }
    }

    /// For each question, a local to use for its list, where many needs share a long one.
    fn sift(&mut self, group: &[Distinct]) -> Vec<Option<Ident>> {
        let (emitter, mut sifted) = (self.emitter, vec![None; group.len()]);
        let (probes, mut by_list) = (&emitter.plan.probes, SortedMap::default());
        for (at, question) in group.iter().enumerate() {
            if let Among::Prefix(list, length) = question.among
                && length >= FEWEST_SIFTED
                && length == probes.lists[list].len()
                && let Some(alias) = emitter.alias_of(&probes.subjects[question.subject])
            {
                by_list.or_insert(list, Vec::new()).push((at, alias));
            }
        }
        let lists = by_list.keys().to_vec();
        for (list, questions) in lists.into_iter().zip(by_list.into_values()) {
            if questions.len() < FEWEST_SIFTING {
                continue;
            }
            let (name, mut needs) = (
                &word(&format!("__sifted{list}"), Span::mixed_site()),
                Vec::new(),
            );
            for (at, alias) in questions {
                needs.push((self.marker(group[at].subject), alias));
                sifted[at] = Some(name.clone());
            }
            let list = emitter.sifted(&needs, self.in_full_rows(list));
            self.statements.add(code!(let #name = #list;));
        }
        sifted
    }

    /// A whole list, with `()` to fill its last row.
    fn in_full_rows(&mut self, id: usize) -> Code {
        let length = self.emitter.plan.probes.lists[id].len();
        let (rows, list) = (self.prefix(id, length - length % ROW), self.list(id));
        let mut last = vec![code!(()); ROW];
        for (place, member) in last
            .iter_mut()
            .zip(&self.lists[list].1[0][length - length % ROW..])
        {
            *place = code!(#member);
        }
        let last = tuple(last);
        code!(__Both(#rows, #last))
    }

    /// The local that has the subject's type, declared on first use.
    fn marker(&mut self, subject: SubjectId) -> Ident {
        if let Some(known) = &self.markers[subject] {
            return known.clone();
        }
        let (emitter, name) = (
            self.emitter,
            &word(&format!("__type{subject}"), Span::mixed_site()),
        );
        let (statements, is_crowded) = (&mut self.statements, self.subjects.len() > FEW_SUBJECTS);
        match &emitter.plan.probes.subjects[subject] {
            Subject::Value(value) => {
                let value = emitter.type_of(value, self.has_values);
                let value = if is_crowded {
                    code!(loop { break #value })
                } else {
                    value
                };
                append!(statements, let #name = #value;);
            }
            Subject::Need(witness) => {
                let (marker, tie) = (
                    emitter.private("TypeOf"),
                    emitter.witness(witness, &code!(#name)),
                );
                let tie = if is_crowded {
                    code!(loop { #tie })
                } else {
                    tie
                };
                append!(statements, let #name = #marker::new(); #tie);
            }
        }
        self.subjects.push(subject);
        self.markers[subject].insert(name.clone()).clone()
    }

    fn located(&mut self, subject: SubjectId, error: &Diagnostic) -> Code {
        let marker = self.marker(subject);
        code!(#marker).respanned(at(error.spot.first))
    }

    fn verdict(&mut self, name: &str, error: &Diagnostic, question: Code) {
        let (name, message) = (&word(name, Span::call_site()), on_unimplemented(error));
        // Spares the error a note about a trait with no implementations, while that costs little.
        let tidy = (self.emitter.plan.probes.questions <= FEW_PROBES)
            .then(|| code!(#[diagnostic::do_not_recommend] impl #name for () {}));
        let statements = &mut self.statements;
        append!(statements, { #message trait #name {} #tidy let _: &dyn #name = #question; });
    }

    /// The list's place in `self.lists`, declared on first use.
    fn list(&mut self, id: usize) -> usize {
        if let Some(known) = self.lists.iter().rposition(|(known, _)| *known == id) {
            return known;
        }
        let (mut levels, mut below) = (Levels::new(), Vec::new());
        for &subject in &self.emitter.plan.probes.lists[id] {
            below.push(self.marker(subject));
        }
        while !below.is_empty() {
            let (is_first, mut above) = (levels.is_empty(), Vec::new());
            for members in below.chunks_exact(if is_first { ROW } else { 2 }) {
                let name = format!("__list{id}_{}_{}", levels.len(), above.len());
                let (name, members) = (word(&name, Span::mixed_site()), row(members));
                let both = (!is_first).then(|| code!(__Both));
                above.push(name.clone());
                self.statements.add(code!(let #name = #both #members;));
            }
            levels.push(std::mem::replace(&mut below, above));
        }
        self.lists.push((id, levels));
        self.lists.len() - 1
    }

    /// The first `length` subjects: at each level, those that nothing on the next level holds.
    fn prefix(&mut self, list: usize, length: usize) -> Code {
        let list = self.list(list);
        let levels = &self.lists[list].1;
        let loose = &levels[0][length - length % ROW..length];
        let (mut prefix, mut count) = ((!loose.is_empty()).then(|| row(loose)), length / ROW);
        for level in &levels[1..] {
            if count % 2 == 1 {
                let part = &level[count - 1];
                prefix = Some(match prefix {
                    Some(rest) => code!(__Both(#part, #rest)),
                    None => code!(#part),
                });
            }
            count /= 2;
        }
        prefix.unwrap_or_else(|| code!(()))
    }
}

fn row(members: &[Ident]) -> Code {
    let mut row = Code::new();
    for member in members {
        append!(row, #member,);
    }
    code!((#row))
}
