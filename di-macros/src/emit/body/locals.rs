//! Names for locals, after their types.

use super::source::Source;
use crate::{
    carry::names,
    graph::{Flow, NodeId, NodeKind},
    model::{Kind, Table, Ty},
    parse::{Inline, Written, mentioned_names, name_of},
};
use proc_macro2::{Ident, Span};
use quote::ToTokens;
use std::{cell::RefCell, collections::HashMap};

/// A guard costs rustc about as much as the `let` that it protects.
const MOST_GUARDED: usize = 100;

/// Hygiene keeps our locals apart from the user's, but not from a constant or a unit struct. So each
/// is guarded by an import of its name or, in a long plan, is wrapped in underscores.
pub struct Locals {
    values: Table<NodeId, Vec<Ident>>,
    names: RefCell<Names>,
    helpers: RefCell<HashMap<Helper, Ident>>,
}

/// A local's purpose, the node that it belongs to, and its number among its like.
type Helper = (&'static str, Option<NodeId>, usize);

struct Names {
    /// Each name in use, and the last number that was tried after it.
    taken: HashMap<String, usize>,
    /// `None` in a long plan.
    guarded: Option<Vec<Ident>>,
    span: Span,
}

pub fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name
        .trim_matches('_')
        .chars()
        .filter(|letter| letter.is_alphanumeric() || *letter == '_')
        .collect();
    let mut snake = String::with_capacity(letters.len() + 4);
    for (at, letter) in letters.iter().enumerate() {
        if !letter.is_uppercase() {
            snake.push(*letter);
            continue;
        }
        let starts_word = at > 0
            && (!letters[at - 1].is_uppercase()
                || letters.get(at + 1).is_some_and(|next| next.is_lowercase()));
        if starts_word && !snake.ends_with('_') {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    let is_plain = snake.is_ascii() && snake.starts_with(|first: char| first.is_ascii_lowercase());
    if is_plain || names::is_name(&snake) {
        snake
    } else {
        "value".into()
    }
}

pub fn name_for(ty: &Ty) -> String {
    if ty.args.is_empty() {
        return snake_case(ty.name());
    }
    match (ty.name(), ty.type_args().last()) {
        ("Vec" | "HashMap" | "BTreeMap", Some(element)) => name_for(element.core()) + "s",
        ("" | "Option" | "Mutex" | "RwLock" | "RefCell", Some(inner))
            if ty.args.len() == 1 || ty.is_trait() =>
        {
            name_for(inner.core())
        }
        ("Lazy", Some(inner)) => {
            format!("lazy_{}", name_for(inner.success().unwrap_or(inner).core()))
        }
        (name, _) => snake_case(name),
    }
}

impl Locals {
    pub fn new(flow: &Flow, source: &Source) -> Self {
        let mut taken: Vec<String> = source
            .syntax
            .function
            .parameters
            .iter()
            .map(|parameter| parameter.name.clone())
            .collect();
        for (written, _) in source.list.written.values() {
            let Written::Inline(inline) = written else {
                continue;
            };
            match &**inline {
                Inline::Value { expression, .. } | Inline::Pinned { expression, .. } => {
                    taken.extend(mentioned_names(expression.clone()))
                }
                Inline::Closure(closure) => {
                    taken.extend(mentioned_names(closure.body.to_token_stream()))
                }
                Inline::Choice { arms, .. } => taken.extend(
                    arms.iter()
                        .flat_map(|arm| mentioned_names(arm.pattern.clone())),
                ),
                _ => {}
            }
        }
        let names = Names {
            taken: taken.into_iter().map(|name| (name, 1)).collect(),
            guarded: (flow.nodes.len() <= MOST_GUARDED).then(Vec::new),
            span: Span::mixed_site(),
        };
        let mut locals = Self {
            values: flow.nodes.with_each(Vec::new()),
            names: RefCell::new(names),
            helpers: RefCell::default(),
        };
        for node in flow.built() {
            locals.values[node] = locals.name(flow, source, node);
        }
        locals
    }

    fn name(&self, flow: &Flow, source: &Source, id: NodeId) -> Vec<Ident> {
        let (node, passed_on) = (&flow.nodes[id], flow.passed_on(id).map(|used| &used.place));
        match (&node.kind, passed_on) {
            (NodeKind::Argument(listed), _) => vec![source.argument_ident(*listed)],
            (NodeKind::Selector(listed), _) => vec![self.fresh(format!(
                "{}_arm",
                name_for(&flow.listed[*listed].provider.output)
            ))],
            (NodeKind::Split(fields), _) => fields
                .iter()
                .map(|field| self.fresh(snake_case(&field.name)))
                .collect(),
            (NodeKind::Capture(_), Some(place)) => vec![self.value(place.value()).clone()],
            (NodeKind::Rehouse(holder), Some(place)) => {
                let name = if place.path.is_empty() {
                    snake_case(&name_of(self.value(place.value())))
                } else {
                    name_for(&node.outputs[0].core)
                };
                vec![self.fresh(format!(
                    "{}_{name}",
                    if *holder == crate::model::Holder::Box {
                        "boxed"
                    } else {
                        "shared"
                    }
                ))]
            }
            _ => {
                let function = flow
                    .called(id)
                    .filter(|provider| provider.kind == Kind::Function && node.outputs.len() == 1);
                let name = |ty: &Ty| {
                    function
                        .filter(|_| ty.is_primitive())
                        .map_or_else(|| name_for(ty), |function| snake_case(&function.name))
                };
                node.outputs
                    .iter()
                    .map(|output| self.fresh(name(&output.core)))
                    .collect()
            }
        }
    }

    fn fresh(&self, base: String) -> Ident {
        let Names {
            taken,
            guarded,
            span,
        } = &mut *self.names.borrow_mut();
        let is_reserved =
            names::is_keyword(&base) || matches!(base.as_bytes(), b"self" | b"super" | b"crate");
        let mut name = if is_reserved {
            format!("{base}_")
        } else {
            base.clone()
        };
        while let Some(known) = taken.insert(name.clone(), 1) {
            taken.insert(name, known);
            let number = taken.entry(base.clone()).or_insert(1);
            *number += 1;
            name = format!("{base}_{number}");
        }
        let Some(guarded) = guarded else {
            return Ident::new(&format!("_{name}_"), *span);
        };
        guarded.push(Ident::new(&name, *span));
        guarded[guarded.len() - 1].clone()
    }

    pub fn value(&self, (node, output): (NodeId, usize)) -> &Ident {
        &self.values[node][output]
    }

    fn helper(&self, purpose: &'static str, node: Option<NodeId>, number: usize) -> Ident {
        let fresh = || {
            let owner = node.and_then(|node| self.values[node].get(number));
            self.fresh(
                owner.map_or(String::new(), |value| snake_case(&name_of(value)) + "_") + purpose,
            )
        };
        self.helpers
            .borrow_mut()
            .entry((purpose, node, number))
            .or_insert_with(fresh)
            .clone()
    }

    /// The one local that serves `purpose` for this value.
    pub fn for_value(&self, purpose: &'static str, (node, output): (NodeId, usize)) -> Ident {
        self.helper(purpose, Some(node), output)
    }

    pub fn for_node(&self, purpose: &'static str, node: NodeId) -> Ident {
        self.helper(purpose, Some(node), 0)
    }

    /// One of several locals that belong to no node.
    pub fn numbered(&self, purpose: &'static str, number: usize) -> Ident {
        self.helper(purpose, None, number)
    }

    pub fn single(&self, purpose: &'static str) -> Ident {
        self.numbered(purpose, 0)
    }

    /// The names that a constant in the user's scope might have. A function that the injector lists is none.
    pub fn to_guard(&self, source: &Source) -> Vec<Ident> {
        let is_listed = |name: String| {
            source
                .list
                .paths()
                .any(|path| path.parent.is_empty() && path.name == name)
        };
        self.names
            .borrow()
            .guarded
            .iter()
            .flatten()
            .filter(|local| !is_listed(local.to_string()))
            .cloned()
            .collect()
    }
}
