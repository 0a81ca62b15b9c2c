//! Names for locals, after their types.

use super::Source;
use crate::{
    carry::names,
    graph::{Leaf, NodeId, NodeKind, Plan},
    lean::{HashMap, HashSet, LeanCollect, LeanExtend},
    model::Ty,
    syntax::{InjectorSyntax, Inline, Written, mentioned_names},
};
use proc_macro2::{Ident, Span};
use std::cell::RefCell;

/// A guard costs rustc about as much as the `let` that it protects.
const MOST_GUARDED: usize = 100;

/// Hygiene keeps our locals apart from the user's, but not from a constant or a unit struct. So each
/// is guarded by an import of its name, or, in a plan too long for anyone to read, is wrapped in underscores.
pub struct Locals {
    values: Vec<Vec<Ident>>,
    state: RefCell<State>,
    /// The functions that the injector lists by a bare name, which are known not to be constants.
    listed: HashSet<String>,
    /// Names have a prefix in place of a guard.
    is_prefixed: bool,
    span: Span,
}

#[derive(Default)]
struct State {
    /// Each name in use, and the last number that was tried after it.
    taken: HashMap<String, usize>,
    declared: Vec<(String, Ident)>,
    helpers: HashMap<(&'static str, NodeId, usize), Ident>,
}

pub fn snake_case(name: &str) -> String {
    let name = name.trim_matches('_');
    let (mut snake, mut follows_lower) = (String::new(), false);
    let mut letters = name
        .chars()
        .filter(|letter| letter.is_alphanumeric() || *letter == '_')
        .peekable();
    while let Some(letter) = letters.next() {
        let starts_word = letter.is_uppercase()
            && (follows_lower
                || (letters.peek().is_some_and(|next| next.is_lowercase()) && !snake.is_empty()));
        if starts_word && !snake.ends_with('_') {
            snake.push('_');
        }
        follows_lower = !letter.is_uppercase();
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
    pub fn new(plan: &Plan, source: &Source, is_for_reading: bool) -> Self {
        let (mut state, mut listed) = (State::default(), HashSet::default());
        state.taken.lean_extend(
            source
                .syntax
                .function
                .parameters
                .iter()
                .map(|parameter| (parameter.name().to_owned(), 1)),
        );
        for (written, _) in &source.list.written {
            match written {
                Written::Path(path) if path.parent.is_empty() => {
                    listed.lean_extend([path.name.clone()])
                }
                Written::Inline(inline) => state
                    .taken
                    .lean_extend(names_in(inline).into_iter().map(|name| (name, 1))),
                _ => {}
            }
        }
        let mut locals = Self {
            values: vec![Vec::new(); plan.nodes.len()],
            state: RefCell::new(state),
            listed,
            is_prefixed: plan.nodes.len() > MOST_GUARDED && !is_for_reading,
            span: Span::mixed_site(),
        };
        for node in plan.in_order() {
            locals.values[node] = locals.name(plan, source, node);
        }
        locals
    }

    fn name(&self, plan: &Plan, source: &Source, id: NodeId) -> Vec<Ident> {
        let node = &plan.nodes[id];
        match &node.kind {
            NodeKind::Argument(at) => {
                let (position, parameter) = source.parameters[*at];
                vec![InjectorSyntax::argument_ident(
                    parameter,
                    position,
                    &source.syntax.function.ident,
                )]
            }
            NodeKind::Selector(listed) => vec![self.fresh(&format!(
                "{}_arm",
                name_for(&plan.listed[*listed].provider.output)
            ))],
            NodeKind::Split(fields) => fields
                .iter()
                .map(|field| self.fresh(&snake_case(&field.name)))
                .lean_collect(),
            NodeKind::Capture => passed_on(plan, id)
                .map(|leaf| self.values[leaf.source][leaf.output].clone())
                .into_iter()
                .lean_collect(),
            NodeKind::Share(_) => {
                let whole = passed_on(plan, id)
                    .filter(|leaf| leaf.path.is_empty())
                    .map(|leaf| self.values[leaf.source][leaf.output].to_string());
                vec![self.fresh(&format!(
                    "shared_{}",
                    whole.map_or_else(
                        || name_for(&node.outputs[0].ty),
                        |name| snake_case(name.trim_start_matches("r#"))
                    )
                ))]
            }
            _ => {
                let provider = plan.called(id).filter(|provider| {
                    provider.kind == crate::model::Kind::Function && node.outputs.len() == 1
                });
                let name = |ty: &Ty| {
                    provider
                        .filter(|_| ty.is_primitive())
                        .map_or_else(|| name_for(ty), |provider| snake_case(&provider.name))
                };
                node.outputs
                    .iter()
                    .map(|output| self.fresh(&name(&output.ty)))
                    .lean_collect()
            }
        }
    }

    pub fn fresh(&self, base: &str) -> Ident {
        let mut state = self.state.borrow_mut();
        let is_reserved = names::is_keyword(base) || matches!(base, "self" | "super" | "crate");
        let mut name = if is_reserved {
            format!("{base}_")
        } else {
            base.to_owned()
        };
        while state.taken.contains_key(&name) {
            let number = state.taken.or_insert(base.to_owned(), 1);
            *number += 1;
            name = format!("{base}_{number}");
        }
        state.taken.insert(name.clone(), 1);
        if self.is_prefixed {
            return Ident::new(&format!("__{name}_"), self.span);
        }
        let ident = Ident::new(&name, self.span);
        state.declared.push((name, ident.clone()));
        ident
    }

    pub fn value(&self, node: NodeId, output: usize) -> &Ident {
        &self.values[node][output]
    }

    /// The one local that serves `purpose` for this node and number.
    pub fn helper(&self, purpose: &'static str, node: NodeId, number: usize) -> Ident {
        if let Some(known) = self.state.borrow().helpers.get(&(purpose, node, number)) {
            return known.clone();
        }
        let owner = self
            .values
            .get(node)
            .and_then(|values| values.get(number))
            .map(|value| {
                format!(
                    "{}_",
                    snake_case(value.to_string().trim_start_matches("r#"))
                )
            });
        let ident = self.fresh(&(owner.unwrap_or_default() + purpose));
        self.state
            .borrow_mut()
            .helpers
            .insert((purpose, node, number), ident.clone());
        ident
    }

    /// A local that belongs to no node.
    pub fn single(&self, purpose: &'static str) -> Ident {
        self.helper(purpose, NodeId::MAX, 0)
    }

    /// The names that a constant in the user's scope might have.
    pub fn unprotected(&self) -> Vec<Ident> {
        self.state
            .borrow()
            .declared
            .iter()
            .filter(|(name, _)| !self.listed.contains(name))
            .map(|(_, ident)| ident.clone())
            .lean_collect()
    }
}

fn names_in(inline: &Inline) -> HashSet<String> {
    match inline {
        Inline::Value {
            expression: code, ..
        }
        | Inline::Closure { body: code, .. } => mentioned_names(code.clone()),
        Inline::Choice { arms, .. } => arms
            .iter()
            .flat_map(|arm| mentioned_names(quote::ToTokens::to_token_stream(&arm.pattern)))
            .lean_collect(),
        _ => HashSet::default(),
    }
}

/// The place that a step of the planner's own takes its one value from.
fn passed_on(plan: &Plan, node: NodeId) -> Option<&Leaf> {
    let mut found = None;
    plan.passed_on(node)?
        .supply
        .each(None, &mut |leaf, _| found = Some(leaf));
    found
}
