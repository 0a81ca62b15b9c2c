//! The plan's questions about real types, as code that never runs.
//!
//! A question's errors point into providers' files, so it changes whenever lines move there. Each
//! group of questions is therefore a function of its own where it can be, which rustc checks again
//! without the injector's body.

use super::{Emitter, at, checks::on_unimplemented, mentions};
use crate::{
    code::{Code, append, code, native::Ident, word},
    diagnostics::Diagnostic,
    graph::{Among, Distinct, ListedId, NodeKind, Subject, SubjectId, Taker},
    lean::LeanExtend,
    model::Kind,
};
use proc_macro2::Span;

/// The width of `di-core`'s `Rows`.
const ROW: usize = 8;
const FEW_PROBES: usize = 32;
/// Beyond this many locals, the time that rustc takes for each `continue` past them begins to show.
const FEW_SUBJECTS: usize = 32;

/// Level 0 of a list is its subjects; each level above holds the full rows of the one below.
type Levels = Vec<Vec<Ident>>;

/// The statements of one function, and what they have declared.
struct Questions<'a> {
    emitter: &'a Emitter<'a>,
    statements: Code,
    subjects: Vec<SubjectId>,
    /// The marker of each subject that is declared here.
    markers: &'a mut [Option<Ident>],
    lists: Vec<(usize, Levels)>,
}

impl Emitter<'_> {
    /// Stands after the body's `return`, when inference has seen every real call.
    pub(super) fn after_body(&self) -> Code {
        let probes = &self.plan.probes;
        let (mut functions, mut tied) = (Code::new(), Vec::new());
        let mut markers = vec![None; probes.subjects.len()];
        for (number, group) in probes.distinct.iter().enumerate() {
            if !self.stands_alone(group) {
                tied.push(group);
                continue;
            }
            let mut questions = Questions::new(self, &mut markers);
            questions.ask(group);
            let (name, statements) = (
                word(&format!("__compare_types{number}"), Span::call_site()),
                questions.finish(),
            );
            append!(functions, fn #name() { loop { #statements } });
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

    /// Whether the questions name no local, argument or type parameter of the injector.
    fn stands_alone(&self, group: &[Distinct]) -> bool {
        let (probes, mut last_list) = (&self.plan.probes, None);
        let is_item = |&subject: &SubjectId| {
            let listed = match &probes.subjects[subject] {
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
            provider.kind != Kind::Argument
                && self.inline(listed).is_none()
                && !provider.is_generic()
        };
        group.iter().all(|question| {
            is_item(&question.subject)
                && match question.among {
                    Among::One(other) => is_item(&other),
                    Among::Prefix(list, _) => {
                        last_list.replace(list) == Some(list)
                            || probes.lists[list].iter().all(is_item)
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
        }
    }

    fn finish(self) -> Code {
        for subject in self.subjects {
            self.markers[subject] = None;
        }
        self.statements
    }

    fn ask(&mut self, group: &[Distinct]) {
        for Distinct {
            subject,
            among,
            error,
        } in group
        {
            let span = at(error.spot.last);
            let question = match *among {
                Among::One(other) => {
                    let (other, subject) = (self.marker(other), self.located(*subject, error));
                    let pair = word("__Pair", at(error.spot.first));
                    code!(span=> #pair(#subject, #other).verdict())
                }
                Among::Prefix(list, length) => {
                    let (list, subject) =
                        (self.prefix(list, length), self.located(*subject, error));
                    let among = word("__among", at(error.spot.first));
                    code!(span=> #among(#subject, #list).verdict())
                }
            };
            self.verdict("DistinctTypes", error, question);
        }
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
                let value = emitter.type_of(value);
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
            let mut rows = Vec::new();
            for members in below.chunks_exact(ROW) {
                let name = format!("__list{id}_{}_{}", levels.len(), rows.len());
                let (name, row) = (
                    word(&name, Span::mixed_site()),
                    self.row(levels.len(), members, None),
                );
                rows.push(name.clone());
                self.statements.add(code!(let #name = #row;));
            }
            levels.push(std::mem::replace(&mut below, rows));
        }
        self.lists.push((id, levels));
        self.lists.len() - 1
    }

    /// `members`, then `rest`, as one list.
    fn row(&self, level: usize, members: &[Ident], rest: Option<Code>) -> Code {
        let mut row = Vec::new();
        for member in members {
            row.push(code!(#member));
        }
        row.lean_extend(rest);
        if row.len() == 1 {
            return row.remove(0);
        }
        if level > 0 {
            row.resize(ROW, code!(()));
        }
        let (rows, row) = (
            (level > 0).then(|| self.emitter.private("Rows")),
            Code::list(row, Span::call_site()),
        );
        code!(#rows(#row))
    }

    /// The first `length` subjects: at each level, those that do not fill a row.
    fn prefix(&mut self, list: usize, mut length: usize) -> Code {
        let (list, mut rest) = (self.list(list), None);
        for (level, members) in self.lists[list].1.iter().enumerate() {
            if !length.is_multiple_of(ROW) {
                rest = Some(self.row(level, &members[length - length % ROW..length], rest));
            }
            length /= ROW;
        }
        rest.unwrap_or_default()
    }
}
