//! Instances of generic providers.

use super::{
    Search,
    template::{Template, TemplateId},
};
use crate::{
    diagnostics::{Diagnostic, join_and},
    graph::{
        ListedId, NodeId,
        index::{Offer, as_trait, head},
    },
    lean::{HashMap, HashSet, LeanCollect, LeanExtend},
    model::{Bindings, Head, Ty},
};

const MOST_NESTING: usize = 32;
/// `(T, T)` doubles a type at each level, long before it is too deep.
const LARGEST_TYPE: usize = 4096;

impl Search<'_> {
    /// Lets each parameter that the need does not fix stand for the one of its bounds that is served.
    pub(super) fn complete(&mut self, id: ListedId, mut bindings: Bindings) -> Option<Bindings> {
        let listed = &self.index.listed[id];
        if let Some((_, ty)) = bindings
            .iter()
            .find(|(_, ty)| ty.depth() > MOST_NESTING || ty.size() > LARGEST_TYPE)
        {
            let spot = self
                .stack
                .last()
                .and_then(|frame| frame.needs.get(frame.inputs.len()))
                .map_or(listed.entry, |need| need.spot);
            let grown = if ty.depth() > MOST_NESTING {
                format!("nested more than {MOST_NESTING} deep")
            } else {
                format!("of more than {LARGEST_TYPE} parts")
            };
            let error = Diagnostic::new(spot, format!("`{}` is needed for ever larger types: it has reached one {grown}, which is the limit", listed.label))
                .help("a generic provider cannot need a larger instance of itself; end the chain with a provider that is not generic");
            self.stop(error);
            return None;
        }
        bindings.retain(|(name, ty)| !matches!(&ty.head, Head::Param(own) if own == name));
        for param in &listed.provider.generics {
            if bindings.iter().any(|(name, _)| *name == param.name) {
                continue;
            }
            let bounds = Ty::new(
                Head::Impl,
                param
                    .bounds
                    .iter()
                    .map(|bound| bound.substituted(&bindings))
                    .lean_collect(),
            );
            let served: Vec<&Ty> = bounds
                .type_args()
                .filter(|bound| self.is_served(&as_trait(bound)))
                .lean_collect();
            let is_pinned = listed.pins.iter().any(|(pinned, ..)| {
                listed.provider.params.iter().any(|taken| {
                    taken.name == *pinned
                        && taken
                            .ty
                            .any(&|ty| ty.head == Head::Param(param.name.clone()))
                })
            });
            let is_taken_whole = listed
                .provider
                .params
                .iter()
                .any(|taken| taken.ty.core().head == Head::Param(param.name.clone()));
            // A need for the parameter itself is a need for its bounds, and is reported as one.
            if served.len() == 1
                || is_pinned
                || (is_taken_whole && bounds.type_args().next().is_some())
            {
                let keeps = |bound: &&Ty| {
                    served.is_empty() || served.contains(bound) || bound.name() == "?Sized"
                };
                let stand_in = Ty::new(
                    Head::Impl,
                    bounds.args.iter().filter(keeps).cloned().lean_collect(),
                );
                bindings.push((param.name.clone(), stand_in));
                continue;
            }
            self.found.has_missing = true;
            self.report(format!("parameter {id} {}", param.name), |search| {
                let spot = listed.provider.params.iter().find(|taken| taken.ty.any(&|ty| ty.head == Head::Param(param.name.clone()))).map_or(listed.provider.spot, |taken| taken.spot);
                let error = Diagnostic::new(spot, format!("nothing decides the type parameter `{}` of `{}`", param.name, listed.label));
                let (reason, help) = match (served.len(), bounds.type_args().next()) {
                    (0, None) => ("it is not in the type that is needed, and has no bounds".into(), "use it in the return type, or write a concrete type".into()),
                    (0, Some(bound)) => ("it is not in the type that is needed, and nothing serves any of its bounds".into(), format!("list `bind {bound} = Type`")),
                    _ => (format!("it is not in the type that is needed, and {} are all served", join_and(&served)), "give it one served bound, or write a concrete type".to_owned()),
                };
                error.line(reason).lines(search.chain()).help(help)
            });
            return None;
        }
        Some(bindings)
    }

    /// `ty` with each `impl Trait` among its arguments replaced by the type bound to the trait.
    pub(super) fn with_bound_types(&self, ty: &Ty) -> Option<Ty> {
        ty.args.iter().any(Ty::has_impl).then(|| {
            let mut ty = ty.clone();
            ty.args.iter_mut().for_each(|arg| {
                arg.visit_mut(&mut |ty| *ty = self.bound_type(ty).unwrap_or_else(|| ty.clone()))
            });
            ty
        })
    }

    fn bound_type(&self, ty: &Ty) -> Option<Ty> {
        let index = self.index;
        let bound = ty
            .type_args()
            .map(as_trait)
            .find(|bound| ty.head == Head::Impl && self.is_served(bound))?;
        let group = index
            .exact(&bound, "")
            .filter(|_| !index.decorators.contains_key(&head(&bound)))?;
        let [only] = index.narrow(&group, &bound, "", None).remaining[..] else {
            return None;
        };
        let candidate = &index.candidates[index.effective(only)];
        match candidate.offer {
            Offer::Bound(concrete) => Some(index.candidates[concrete].ty.clone()),
            Offer::Redirect => Some(
                index.listed[candidate.listed].provider.params[0]
                    .ty
                    .core()
                    .clone(),
            ),
            _ => None,
        }
        .filter(|concrete| !concrete.has_param() && !concrete.is_trait())
    }

    /// A type's key, with what tells `user::Id` from `order::Id`. A bare name goes with its own
    /// module if that is spelled anywhere, or else with the only module that is.
    pub(super) fn identity(&self, ty: &Ty) -> String {
        let qualifiers = self.templates.qualifiers.get_or_init(|| self.qualifiers());
        let concrete = self.bound_type(ty).or_else(|| self.with_bound_types(ty));
        let mut identity = String::new();
        concrete
            .as_ref()
            .unwrap_or(ty)
            .write_key(&mut identity, &mut |path, identity| {
                let Some(known) = qualifiers.get(&path.name).filter(|known| known.len() > 1) else {
                    return;
                };
                let own = self.index.listed[path.site]
                    .site
                    .module
                    .last()
                    .filter(|module| known.contains(*module));
                identity.extend(
                    self.index
                        .location(path)
                        .or(own)
                        .map(|module| format!("{module}::")),
                );
            });
        identity
    }

    fn qualifiers(&self) -> HashMap<String, HashSet<String>> {
        let mut qualifiers: HashMap<String, HashSet<String>> = HashMap::default();
        let needs = self
            .index
            .listed
            .iter()
            .flat_map(|listed| &listed.provider.params)
            .map(|param| &param.ty);
        let mut pending: Vec<&Ty> = needs
            .chain(&self.index.result.parts)
            .flat_map(|ty| &ty.core().args)
            .lean_collect();
        while let Some(ty) = pending.pop() {
            pending.lean_extend(&ty.args);
            if let Some(path) = ty.path().filter(|_| {
                !matches!(
                    ty.name(),
                    "Box" | "Rc" | "Arc" | "Vec" | "Option" | "Result" | "String"
                )
            }) && let Some(module) = self.index.location(path)
            {
                qualifiers
                    .or_default(path.name.clone())
                    .insert(module.clone());
            }
        }
        qualifiers
    }

    /// Notes what rustc must confirm about a new node: that it is not a second one of its type.
    pub(super) fn note_instance(&mut self, id: TemplateId, template: &Template, node: NodeId) {
        let Template::Call {
            listed,
            bindings,
            wraps: None,
        } = template
        else {
            return;
        };
        if bindings.is_empty() || self.templates.is_transient[id] {
            return;
        }
        let key = bindings
            .iter()
            .map(|(_, ty)| ty.key())
            .lean_collect::<Vec<_>>()
            .join(" ");
        let instances = self.found.instances.or_insert(
            (*listed, format!("{key} in {}", self.found.scopes[node])),
            Vec::new(),
        );
        instances.push(node);
        if let Some(candidates) = self.templates.passed_over.get_mut(&id) {
            for candidate in std::mem::take(candidates) {
                self.found.passed_over.push((node, candidate));
            }
        }
    }
}
