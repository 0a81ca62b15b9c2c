//! Names for locals, after their types.

use super::source::Source;
use crate::carry::names;
use crate::graph::{Flow, NodeId, NodeKind, ValueId};
use crate::model::{Holder, Kind, Peeled, Table, Ty};
use crate::parse::{mentioned_names, name_of};
use proc_macro2::{Ident, Span};
use std::cell::RefCell;
use std::collections::HashMap;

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
    let mut name = name.trim_matches('_').to_owned();
    if !name.is_ascii() {
        name.retain(|letter| letter.is_alphanumeric() || letter == '_');
    }
    let (mut snake, mut letters, mut previous) = (String::new(), name.chars(), None);
    while let Some(letter) = letters.next() {
        if letter.is_uppercase() {
            let is_before_lowercase = letters.as_str().starts_with(char::is_lowercase);
            let starts_word =
                previous.is_some_and(|it: char| !it.is_uppercase() || is_before_lowercase);
            if starts_word && !snake.ends_with('_') {
                snake.push('_');
            }
            snake.extend(letter.to_lowercase());
        } else {
            snake.push(letter);
        }
        previous = Some(letter);
    }
    let is_plain = snake.is_ascii() && snake.starts_with(|first: char| first.is_ascii_lowercase());
    if is_plain || names::is_name(&snake) {
        return snake;
    }
    "value".into()
}

pub fn name_for(ty: &Ty) -> String {
    if ty.args.is_empty() {
        return snake_case(ty.name());
    }
    match (ty.name(), ty.type_args().into_iter().last()) {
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
        let mut taken = HashMap::new();
        for parameter in &source.syntax.function.parameters {
            taken.insert(parameter.name.clone(), 1);
        }
        for inline in source.list.inlines() {
            for name in &mentioned_names(&inline.code()) {
                taken.insert(name.clone(), 1);
            }
        }
        let names = Names {
            taken,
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
        let (node, mut locals) = (&flow.nodes[id], Vec::new());
        match (&node.kind, flow.passed_on(id).map(|used| &used.place)) {
            (NodeKind::Argument(listed), _) => locals.push(source.argument_ident(*listed)),
            (NodeKind::Selector(listed), _) => {
                locals.push(self.fresh(name_for(&flow.listed[*listed].provider.output) + "_arm"))
            }
            (NodeKind::Split(fields), _) => {
                for field in fields {
                    locals.push(self.fresh(snake_case(&field.name)));
                }
            }
            (NodeKind::Capture(_), Some(place)) => locals.push(self.value(place.value()).clone()),
            (NodeKind::Rehouse(holder), Some(place)) => {
                let name = match place.path[..] {
                    [] => snake_case(&name_of(self.value(place.value()))),
                    _ => name_for(&node.outputs[0].core),
                };
                locals.push(self.fresh(match holder {
                    Holder::Box => format!("boxed_{name}"),
                    _ => format!("shared_{name}"),
                }));
            }
            _ => {
                for Peeled { core, .. } in &node.outputs {
                    let is_unclear = node.outputs.len() == 1 && core.is_primitive();
                    locals.push(self.fresh(match flow.called(id) {
                        Some(it) if is_unclear && it.kind == Kind::Function => snake_case(&it.name),
                        _ => name_for(core),
                    }));
                }
            }
        }
        locals
    }

    fn fresh(&self, base: String) -> Ident {
        let names = &mut *self.names.borrow_mut();
        let mut name = base.clone();
        if names::is_keyword(&base) || matches!(base.as_bytes(), b"self" | b"super" | b"crate") {
            name.push('_');
        }
        while names.taken.contains_key(&name) {
            let number = names.taken.entry(base.clone()).or_insert(1);
            *number += 1;
            name = format!("{base}_{number}");
        }
        let local = match &mut names.guarded {
            Some(guarded) => {
                guarded.push(Ident::new(&name, names.span));
                Ident::new(&name, names.span)
            }
            None => Ident::new(&format!("_{name}_"), names.span),
        };
        names.taken.insert(name, 1);
        local
    }

    pub fn value(&self, (node, output): ValueId) -> &Ident {
        &self.values[node][output]
    }

    fn helper(&self, purpose: &'static str, node: Option<NodeId>, number: usize) -> Ident {
        let fresh = || match node.and_then(|node| self.values[node].get(number)) {
            Some(owner) => self.fresh(format!("{}_{purpose}", snake_case(&name_of(owner)))),
            None => self.fresh(purpose.into()),
        };
        let mut helpers = self.helpers.borrow_mut();
        let helper = helpers.entry((purpose, node, number)).or_insert_with(fresh);
        helper.clone()
    }

    /// The one local that serves `purpose` for this value.
    pub fn for_value(&self, purpose: &'static str, (node, output): ValueId) -> Ident {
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
        let mut locals = self.names.borrow().guarded.clone().unwrap_or_default();
        for (path, _) in source.list.paths() {
            if path.parent.is_empty() {
                locals.retain(|local| *local != path.name);
            }
        }
        locals
    }
}
