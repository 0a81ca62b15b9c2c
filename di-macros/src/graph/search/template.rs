//! Things that could be built, and what each needs.

use super::{ScopeId, Search};
use crate::{
    diagnostics::Spot,
    graph::{
        BodyKind, ListedId, NodeId,
        catalog::Pinned,
        index::{CandidateId, Index, collected},
    },
    lean::{HashMap, HashSet, LeanCollect, LeanExtend},
    model::{Bindings, Head, Kind, Shape, Sharing, Ty},
};
use std::rc::Rc;

pub type TemplateId = usize;

pub enum Template {
    Call {
        listed: ListedId,
        bindings: Bindings,
        wraps: Option<Layer>,
    },
    Selector(ListedId),
    Collection {
        ty: Ty,
        members: Vec<CandidateId>,
        spot: Spot,
    },
    /// Holds an owned `ty` that is supplied as `source` says.
    Hold {
        ty: Ty,
        need: Box<Need>,
    },
    Closure {
        kind: BodyKind,
        ty: Ty,
        name: String,
        spot: Spot,
    },
    Result {
        shape: Shape,
        name: String,
        spot: Spot,
    },
    FactoryArguments {
        scope: ScopeId,
        spot: Spot,
    },
}

/// A value under some of its decorators.
#[derive(Clone)]
pub struct Layer {
    pub base: Base,
    pub ty: Ty,
    pub decorators: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Base {
    Candidate(CandidateId),
    Template(TemplateId),
}

#[derive(Clone)]
pub struct Need {
    pub name: String,
    pub ty: Ty,
    pub spot: Spot,
    pub source: Source,
}

#[derive(Clone)]
pub enum Source {
    ByType,
    /// A provided `Option` that serves one of another form.
    Adapted,
    Pinned(Pinned, Spot),
    Contribution(CandidateId),
    Layer(Layer),
    Template(TemplateId),
}

#[derive(Default)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    pub depth: usize,
    pub arguments: Vec<Ty>,
    pub is_tuple: bool,
    pub argument_template: TemplateId,
    /// The providers of what the factory creates.
    pub roots: HashSet<TemplateId>,
    /// With several roots, one may need another through nodes that are otherwise built once.
    pub shares_nothing_unseen: bool,
}

#[derive(Default)]
pub struct Templates {
    pub all: Vec<Rc<Template>>,
    /// Providers that are not generic and wrap nothing, which is nearly all, skip hashing.
    plain: Vec<Option<TemplateId>>,
    by_identity: HashMap<String, TemplateId>,
    pub is_on_stack: Vec<bool>,
    pub is_transient: Vec<bool>,
    pub outermost: Vec<Option<NodeId>>,
    pub scoped: HashMap<(TemplateId, ScopeId), NodeId>,
    /// For each node, a bit for the depth of each scope that it depends on.
    pub depths: Vec<u64>,
    /// For each node, whether a factory could build it otherwise.
    pub is_sensitive: Vec<bool>,
    /// The names of factories' arguments.
    pub shadowable: HashSet<String>,
    /// The modules by which each type name is qualified anywhere.
    pub qualifiers: std::cell::OnceCell<HashMap<String, HashSet<String>>>,
    /// A provider that each generic instance was chosen over.
    pub passed_over: HashMap<TemplateId, Vec<CandidateId>>,
    pub steps: usize,
}

impl Templates {
    pub fn new(index: &Index) -> Self {
        let mut shadowable = HashSet::default();
        let needs = index
            .listed
            .iter()
            .flat_map(|listed| &listed.provider.params)
            .map(|param| &param.ty);
        for ty in needs.chain(&index.result.parts) {
            note_factory_arguments(ty, &mut shadowable);
        }
        Self {
            plain: vec![None; index.listed.len()],
            shadowable,
            ..Self::default()
        }
    }

    pub fn add(&mut self, template: Template, is_transient: bool) -> TemplateId {
        self.all.push(Rc::new(template));
        self.is_on_stack.push(false);
        self.is_transient.push(is_transient);
        self.outermost.push(None);
        self.all.len() - 1
    }

    pub fn intern(
        &mut self,
        identity: String,
        is_transient: bool,
        make: impl FnOnce() -> Template,
    ) -> TemplateId {
        if let Some(&id) = self.by_identity.get(&identity) {
            return id;
        }
        let id = self.add(make(), is_transient);
        self.by_identity.insert(identity, id);
        id
    }
}

/// The arguments that `Factory<R, A>` takes, and whether they come as a tuple.
pub fn factory_arguments(factory: &Ty) -> (Vec<Ty>, bool) {
    match factory.args.get(1) {
        Some(tuple) if tuple.head == Head::Tuple => (tuple.args.clone(), true),
        Some(only) => (vec![only.clone()], false),
        None => (Vec::new(), true),
    }
}

fn note_factory_arguments(ty: &Ty, names: &mut HashSet<String>) {
    if !ty.args.is_empty() {
        if matches!(ty.name(), "Factory" | "AsyncFactory") {
            let arguments = factory_arguments(ty).0;
            names.lean_extend(
                arguments
                    .iter()
                    .flat_map(|ty| crate::graph::index::names_of(ty.core()))
                    .map(|ty| crate::graph::index::head(&ty)),
            );
        }
        ty.args
            .iter()
            .for_each(|arg| note_factory_arguments(arg, names));
    }
}

impl Need {
    pub fn new(name: &str, ty: Ty, spot: Spot) -> Self {
        Self {
            name: name.into(),
            ty,
            spot,
            source: Source::ByType,
        }
    }
}

impl Search<'_> {
    /// The template that calls `listed`. `None` if it cannot be instantiated.
    pub(super) fn call(
        &mut self,
        listed: ListedId,
        bindings: Bindings,
        wraps: Option<(Layer, bool)>,
    ) -> Option<TemplateId> {
        self.found.used[listed] = true;
        let provider = &self.index.listed[listed].provider;
        let is_transient = provider.options.sharing == Sharing::Transient
            || wraps
                .as_ref()
                .is_some_and(|&(_, is_transient)| is_transient);
        let wraps = wraps.map(|(layer, _)| layer);
        if provider.generics.is_empty() && wraps.is_none() {
            let id = self.templates.plain[listed].unwrap_or_else(|| {
                self.templates.add(
                    Template::Call {
                        listed,
                        bindings,
                        wraps,
                    },
                    is_transient,
                )
            });
            self.templates.plain[listed] = Some(id);
            return Some(id);
        }
        let bindings = self.complete(listed, bindings)?;
        let mut identity = format!("call {listed}");
        for param in &provider.generics {
            identity.extend(
                bindings
                    .iter()
                    .filter(|(name, _)| *name == param.name)
                    .map(|(_, ty)| format!(" {}", self.identity(ty))),
            );
        }
        if let Some(layer) = &wraps {
            let instance = if matches!(layer.base, Base::Candidate(base) if self.index.candidates[base].ty.has_param())
            {
                self.identity(&layer.ty)
            } else {
                String::new()
            };
            identity += &format!(" over {:?} {instance}", layer.base);
        }
        Some(
            self.templates
                .intern(identity, is_transient, || Template::Call {
                    listed,
                    bindings,
                    wraps,
                }),
        )
    }

    pub(super) fn needs_of(&self, template: &Template) -> Vec<Need> {
        match template {
            Template::Call {
                listed,
                bindings,
                wraps,
            } => {
                let listed = &self.index.listed[*listed];
                let need = |param: &crate::model::Param| {
                    let pin = listed.pins.iter().find(|(name, ..)| *name == param.name);
                    let source = match (pin, wraps) {
                        _ if param.is_argument => {
                            let argument = self
                                .injector
                                .arguments
                                .iter()
                                .position(|argument| argument.name == param.name);
                            Source::Pinned(
                                argument.map_or(Pinned::Broken, Pinned::Provider),
                                param.spot,
                            )
                        }
                        (Some((_, pinned, spot)), _) => Source::Pinned(pinned.clone(), *spot),
                        (_, Some(layer))
                            if listed.provider.options.decorates.as_ref() == Some(&param.name) =>
                        {
                            Source::Layer(layer.clone())
                        }
                        _ => Source::ByType,
                    };
                    Need {
                        name: param.name.clone(),
                        ty: param.ty.substituted(bindings),
                        spot: param.spot,
                        source,
                    }
                };
                listed.provider.params.iter().map(need).lean_collect()
            }
            Template::Selector(listed) => self.index.listed[*listed]
                .provider
                .params
                .iter()
                .take(1)
                .map(|param| Need::new("", param.ty.clone(), param.spot))
                .lean_collect(),
            Template::Collection { ty, members, spot } => {
                let element = collected(ty).map_or(ty, |(element, _)| element);
                members
                    .iter()
                    .map(|&member| Need {
                        source: Source::Contribution(member),
                        ..Need::new("", element.clone(), *spot)
                    })
                    .lean_collect()
            }
            Template::Hold { need, .. } => vec![Need::clone(need)],
            Template::Result { shape, name, spot } => {
                let name = if shape.parts.len() == 1 {
                    name.as_str()
                } else {
                    ""
                };
                shape
                    .parts
                    .iter()
                    .map(|part| Need::new(name, part.clone(), *spot))
                    .lean_collect()
            }
            Template::Closure { .. } | Template::FactoryArguments { .. } => Vec::new(),
        }
    }

    pub(super) fn is_given(&self, template: TemplateId) -> bool {
        match &*self.templates.all[template] {
            Template::Call { listed, .. } => matches!(
                self.index.listed[*listed].provider.kind,
                Kind::Argument | Kind::Value
            ),
            other => matches!(other, Template::FactoryArguments { .. }),
        }
    }
}
