//! Plays rustc's part: calls each macro, and hands the payloads of carriers to sets and injectors.
//!
//! A path is resolved by its last name alone, and every `#[cfg]` is taken to hold.

use crate::carry::names;
use crate::errors::Diagnostic;
use crate::expand::{self, CallSite, InjectorState, SetState, assemble, plan_injector};
use crate::model::Fingerprint;
use crate::parse::{EntryList, Item, Written};
use crate::plan::Plan;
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
    calls: usize,
}

/// The items in `tokens`, whether or not they are valid.
pub fn items_in(tokens: TokenStream) -> Vec<Item> {
    Item::all_in(&Group::new(Delimiter::Brace, tokens)).1
}

impl Call {
    pub fn all_in(source: &str) -> Vec<Self> {
        let call = |mut item: Item| {
            let (input, head) = (
                item.body.as_ref().map(Group::stream),
                Vec::from_iter(item.head()),
            );
            match (
                item.attributes.take_markers("provider").first(),
                &*word(&head, 0),
            ) {
                (Some(marker), _) => Some(Self::Provider {
                    options: marker.options.stream(),
                    item: item.to_token_stream(),
                }),
                (None, "provider_set") => input.map(Self::Set),
                (None, "inject") => input.map(Self::Inject),
                _ => None,
            }
        };
        let mut calls: Vec<Self> = items_in(source.parse().unwrap())
            .into_iter()
            .filter_map(call)
            .collect();
        // rustc expands a macro once the carriers that it names are defined.
        calls.sort_by_key(|call| !matches!(call, Self::Provider { .. }));
        calls
    }
}

fn word(trees: &[TokenTree], at: usize) -> String {
    match trees.get(at) {
        Some(TokenTree::Ident(ident)) => ident.to_string(),
        _ => String::new(),
    }
}

fn braces(trees: &[TokenTree], at: usize) -> Option<&Group> {
    match trees.get(at) {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => Some(group),
        _ => None,
    }
}

/// Calls `visit` at each token, at any depth, with the trees from there on.
pub fn each_token(tokens: &TokenStream, visit: &mut dyn FnMut(&[TokenTree])) {
    let trees = Vec::from_iter(tokens.clone());
    for (at, tree) in trees.iter().enumerate() {
        visit(&trees[at..]);
        if let TokenTree::Group(group) = tree {
            each_token(&group.stream(), visit);
        }
    }
}

/// The text and the span of each `compile_error!`.
pub fn errors_in(tokens: &TokenStream) -> Vec<(String, Span)> {
    let mut errors = Vec::new();
    each_token(tokens, &mut |trees| {
        if let Some(message) = braces(trees, 2).filter(|_| word(trees, 0) == "compile_error") {
            errors.push((message.stream().to_string(), trees[0].span()));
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
            id: Fingerprint::default().with_number(self.calls),
            ..CallSite::default()
        };
        let mut outputs = vec![match call {
            Call::Provider { options, item } => {
                expand::provider(options.clone(), item.clone(), &site)
            }
            Call::Set(input) => expand::provider_set(quote!(di { #input }), &site),
            Call::Inject(input) => expand::inject(quote!(di (std) { #input })),
        }];
        let mut done = 0;
        while let Some(output) = outputs.get(done).cloned() {
            self.define_carriers(&output);
            each_token(&output, &mut |trees| {
                outputs.extend(self.finish(trees, &site))
            });
            done += 1;
        }
        outputs
    }

    fn define_carriers(&mut self, output: &TokenStream) {
        each_token(output, &mut |trees| {
            let (first, name) = (word(trees, 0), word(trees, 2));
            let payload = match &*first {
                "macro_rules" if is_carrier(&name) => braces(trees, 3).and_then(payload_in),
                hidden if is_carrier(hidden) && word(trees, 1) == "as" => {
                    self.payloads.get(hidden).cloned()
                }
                _ => None,
            };
            self.payloads.extend(payload.map(|payload| (name, payload)));
        });
    }

    /// Makes the last call of a gathering, if `trees` start with its state.
    fn finish(&mut self, trees: &[TokenTree], site: &CallSite) -> Option<TokenStream> {
        let state = braces(trees, 0)?;
        let start = Vec::from_iter(state.stream().into_iter().take(3));
        if word(&start, 1) == "listed" {
            let set = SetState::read(state.stream())?;
            let gathered = if set.is_for_code {
                self.payloads.get(names::CODE_CARRIER)?.to_token_stream()
            } else {
                self.gather(&set.entries())?
            };
            let output = expand::finish_set(quote!(#state #gathered), site);
            self.define_carriers(&output);
            let carried = self.payloads.get(names::SET_CARRIER)?.clone();
            self.payloads.insert(set.syntax.name, carried);
            Some(output)
        } else if word(&start, 0) == "di" && matches!(&*word(&start, 2), "body" | "graph") {
            Some(expand::finish_injector(
                self.with_payloads(state.stream())?,
                site,
            ))
        } else {
            None
        }
    }

    fn with_payloads(&self, injector_state: TokenStream) -> Option<TokenStream> {
        let gathered = self.gather(
            &InjectorState::read(injector_state.clone())?
                .syntax
                .entries(),
        )?;
        Some(quote!({ #injector_state } #gathered))
    }

    /// Nothing if a path names no carrier, which rustc would report.
    fn gather(&self, list: &EntryList) -> Option<TokenStream> {
        let paths = list
            .written
            .values()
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
        let input = driver.with_payloads(quote!(di (std) body #input)).unwrap();
        plan_injector(&assemble(input, &CallSite::default()).unwrap().injector)
            .map(|planned| planned.plan)
    }
}

fn is_carrier(name: &str) -> bool {
    name.starts_with("__di_carrier") || name.starts_with("_the_private_")
}
