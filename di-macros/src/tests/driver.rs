//! Plays rustc's part: calls each macro, and hands the payloads of carriers to sets and injectors.
//!
//! A path is resolved by its last name alone, and every `#[cfg]` is taken to hold.

use crate::{
    carry::Gathered,
    diagnostics::Diagnostic,
    expand::{self, CallSite},
    graph::{self, Plan},
    model::{Handle, Heap, Id, Injector, Target},
    syntax::{Cursor, EntryList, InjectorSyntax, Item, SetSyntax, Written},
};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::HashMap;

/// One use of one of the three macros.
#[derive(Clone)]
pub enum Call {
    Provider {
        options: TokenStream,
        item: TokenStream,
    },
    Set(TokenStream),
    Inject(TokenStream),
}

#[derive(Clone, Default)]
pub struct Driver {
    payloads: HashMap<String, TokenTree>,
    calls: u64,
}

fn cursor(tokens: &TokenStream) -> Cursor {
    Cursor::new(tokens.clone(), Span::call_site())
}

impl Call {
    pub fn all_in(source: &str) -> Vec<Self> {
        let (mut cursor, mut calls) = (cursor(&source.parse().unwrap()), Vec::new());
        while !cursor.is_empty() {
            let mut item = Item::parse(&mut cursor);
            let input = item.split_body().map(|(_, body)| body.stream());
            calls.extend(
                match (
                    item.attributes.take_markers("provider").first(),
                    item.tokens.word(0),
                ) {
                    (Some(marker), _) => Some(Self::Provider {
                        options: marker.options.to_token_stream(),
                        item: item.to_token_stream(),
                    }),
                    (None, "provider_set") => input.map(Self::Set),
                    (None, "inject") => input.map(Self::Inject),
                    _ => None,
                },
            );
        }
        // rustc expands a macro once the carriers that it names are defined.
        calls.sort_by_key(|call| !matches!(call, Self::Provider { .. }));
        calls
    }
}

/// Calls `visit` at each token, at any depth, with a cursor that starts there.
pub fn each_token(tokens: &TokenStream, visit: &mut dyn FnMut(&Cursor)) {
    let mut cursor = cursor(tokens);
    while let Some(tree) = cursor.tree(0) {
        visit(&cursor);
        if let TokenTree::Group(group) = tree {
            each_token(&group.stream(), visit);
        }
        cursor.skip(1);
    }
}

/// The text and the span of each `compile_error!`.
pub fn errors_in(tokens: &TokenStream) -> Vec<(String, Span)> {
    let mut errors = Vec::new();
    each_token(tokens, &mut |cursor| {
        if let ("compile_error", Some(message)) =
            (cursor.word(0), cursor.group(2, Delimiter::Brace))
        {
            errors.push((message.stream().to_string(), cursor.span()));
        }
    });
    errors
}

/// The last thing in the innermost last group of `{ rule => { next! { rest payload } } }`.
fn payload_in(rules: &Group) -> Option<TokenTree> {
    (0..3).try_fold(TokenTree::Group(rules.clone()), |tree, _| match tree {
        TokenTree::Group(group) => group.stream().into_iter().last(),
        _ => None,
    })
}

impl Driver {
    /// Each stage's output for one call: the macro's own, then those of the macros that it ends in.
    pub fn expand(&mut self, call: &Call) -> Vec<TokenStream> {
        self.calls += 1;
        let site = CallSite {
            id: Id::of(&self.calls.to_string()),
            ..CallSite::default()
        };
        let mut outputs = vec![match call {
            Call::Provider { options, item } => {
                expand::provider(options.clone(), item.clone(), &site)
            }
            Call::Set(input) => expand::provider_set(quote!(di { #input }), &site),
            Call::Inject(input) => expand::inject(quote!(di (std) { #input }), &site),
        }];
        let mut done = 0;
        while let Some(output) = outputs.get(done).cloned() {
            self.define_carriers(&output);
            each_token(&output, &mut |cursor| {
                outputs.extend(self.finish(cursor, &site))
            });
            done += 1;
        }
        outputs
    }

    fn define_carriers(&mut self, output: &TokenStream) {
        each_token(output, &mut |cursor| {
            let (name, payload) = match (cursor.word(0), cursor.word(2)) {
                ("macro_rules", name) if name.starts_with("__di_carrier") => {
                    (name, cursor.group(3, Delimiter::Brace).and_then(payload_in))
                }
                (hidden, name) if cursor.word(1) == "as" && hidden.starts_with("__di_carrier") => {
                    (name, self.payloads.get(hidden).cloned())
                }
                _ => return,
            };
            self.payloads
                .extend(payload.map(|payload| (name.to_owned(), payload)));
        });
    }

    /// Makes the last call of a gathering, if `cursor` is at its state: `{ id listed set }` or
    /// `{ crate features wanted injector }`.
    fn finish(&self, cursor: &Cursor, site: &CallSite) -> Option<TokenStream> {
        let state = cursor.group(0, Delimiter::Brace)?;
        let mut inside = Cursor::inside(state);
        if inside.word(1) == "listed" && matches!(inside.tree(0), Some(TokenTree::Literal(_))) {
            inside.skip(2);
            let mut list = EntryList::default();
            list.parse(
                Cursor::inside(&SetSyntax::parse(&mut inside).ok()?.body),
                &[],
            );
            let gathered = self.gather(&list)?;
            Some(expand::finish_set(quote!(#state #gathered), site))
        } else if inside.word(0) == "di" && matches!(inside.word(2), "body" | "graph") {
            inside.skip(3);
            let gathered = self.gather(&InjectorSyntax::parse(&mut inside).ok()?.entries())?;
            Some(expand::finish_injector(quote!(#state #gathered), site))
        } else {
            None
        }
    }

    /// Nothing if a path names no carrier, which rustc would report.
    fn gather(&self, list: &EntryList) -> Option<TokenStream> {
        let paths = list
            .written
            .iter()
            .filter_map(|(written, _)| match written {
                Written::Path(path) => Some(&path.name),
                _ => None,
            });
        paths.map(|name| self.payloads.get(name).cloned()).collect()
    }

    /// Expands every call in `source`, and gives the text of the errors.
    pub fn errors(source: &str) -> Vec<String> {
        let mut driver = Self::default();
        let outputs: Vec<_> = Call::all_in(source)
            .iter()
            .map(|call| driver.expand(call))
            .collect();
        let errors: Vec<_> = outputs
            .iter()
            .flatten()
            .flat_map(errors_in)
            .map(|(text, _)| text)
            .collect();
        assert!(
            !errors.is_empty() || outputs.last().map(Vec::len) == Some(2),
            "the injector was not planned"
        );
        errors
    }

    /// The plan of the one injector, which ends `source`.
    pub fn plan(source: &str) -> Result<Plan, Vec<Diagnostic>> {
        let (mut driver, mut calls) = (Self::default(), Call::all_in(source));
        let Some(Call::Inject(input)) = calls.pop() else {
            panic!("no injector in {source}");
        };
        calls.iter().for_each(|call| _ = driver.expand(call));
        graph::plan(&driver.model(&InjectorSyntax::parse(&mut cursor(&input)).unwrap()))
    }

    fn model(&self, syntax: &InjectorSyntax) -> Injector {
        let (function, mut list) = (&syntax.function, syntax.entries());
        let mut payloads = Gathered::new(self.gather(&list).unwrap().into_iter()).payloads;
        for entry in &mut list.entries {
            entry.visit_mut(&mut |entry| {
                if let Handle::Written(at) = entry.handle {
                    entry.target = match &list.written[at].0 {
                        Written::Path(_) => payloads.next().unwrap().read().unwrap(),
                        Written::Inline(inline) => {
                            Target::Provider(Box::new(inline.provider(Id(at as u64), entry.spot)))
                        }
                        _ => return,
                    };
                }
            });
        }
        let spot = function.ident.span().into();
        Injector {
            name: function.name.clone(),
            arguments: function
                .parameters
                .iter()
                .map(|argument| syntax.argument(argument, Id::of(argument.name())))
                .collect(),
            cleanup_argument: None,
            output: function.output_ty(),
            entries: list.entries,
            is_async: function.has_keyword("async"),
            is_const: false,
            is_concurrent: syntax.is_concurrent,
            allows_unused: false,
            heap: Heap::Std,
            home: Default::default(),
            name_spot: spot,
            output_spot: spot,
        }
    }
}
