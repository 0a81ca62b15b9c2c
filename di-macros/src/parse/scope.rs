//! What names mean, as far as a macro can see: `Self`, generic parameters, and a module's own items.

use super::implementation::ImplBlock;
use super::item::{Item, ItemKind};
use super::stream::name_of;
use crate::errors::ItemSort;
use crate::model::{Fingerprint, Head, Key, Name, Provider, Ty};
use std::collections::{HashMap, HashSet};
use syn::{UseTree, Visibility};

/// The names that a `#[provider] mod` declares and imports.
#[derive(Default)]
pub struct ModuleScope {
    id: Fingerprint,
    name: String,
    /// The types and traits that it declares.
    types: HashSet<String>,
    private_types: HashSet<String>,
    items: HashSet<String>,
    imports: HashMap<String, Vec<String>>,
    /// The other names under which it imports something that is called `provider`.
    pub renamed_marks: Vec<String>,
    globs: Vec<Vec<String>>,
}

impl ModuleScope {
    pub fn new(id: Fingerprint, name: String, items: &[Item]) -> Self {
        let mut scope = Self {
            id,
            name,
            ..Self::default()
        };
        for item in items {
            // What a name means under `#[cfg]` is unknown, and a guess could hide a duplicate.
            let is_certain = item.attributes.cfg().is_none();
            if let ItemKind::Use(tree) = &item.kind {
                scope.import(tree, Vec::new(), is_certain);
            } else if let Some(name) = item.name() {
                let is_type = matches!(
                    item.kind,
                    ItemKind::Struct | ItemKind::Other(ItemSort::EnumOrUnion | ItemSort::Trait)
                );
                if is_certain && is_type {
                    scope.types.insert(name.clone());
                    if let Visibility::Inherited = item.visibility {
                        scope.private_types.insert(name.clone());
                    }
                }
                scope.items.insert(name);
            }
        }
        scope
    }

    fn import(&mut self, tree: &UseTree, mut path: Vec<String>, is_certain: bool) {
        let (last, renamed) = match tree {
            UseTree::Path(step) => {
                path.push(name_of(&step.ident));
                return self.import(&step.tree, path, is_certain);
            }
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.import(tree, path.clone(), is_certain);
                }
                return;
            }
            UseTree::Glob(_) => return self.globs.push(path),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(name_of(&rename.rename))),
        };
        if last != "self" || path.is_empty() {
            path.push(name_of(last));
        }
        let declared = &path[path.len() - 1];
        let name = renamed.unwrap_or(declared.clone());
        self.items.insert(name.clone());
        if is_certain {
            if declared == "provider" && name != "provider" {
                self.renamed_marks.push(name.clone());
            }
            self.imports.insert(name, path);
        }
    }

    pub fn declares_type(&self, name: &str) -> bool {
        self.types.contains(name)
    }

    /// Whether a path that starts with this name may resolve inside the module.
    pub fn may_have(&self, name: &str) -> bool {
        !self.globs.is_empty() || self.items.contains(name)
    }

    /// The modules that `name` may be imported from.
    fn sources_of(&self, name: &str) -> Vec<Vec<String>> {
        match self.imports.get(name).and_then(|path| path.split_last()) {
            Some((last, parent)) if last == name => vec![parent.to_vec()],
            _ if self.items.contains(name) => Vec::new(),
            _ => self.globs.clone(),
        }
    }

    /// Returns whether the type is private to the module.
    fn locate(&self, path: &mut Name) -> bool {
        let is_local = path.qualifier.is_empty() || path.qualifier == ["self"];
        if is_local && self.types.contains(&path.name) {
            path.origin = Some(self.id);
            return self.private_types.contains(&path.name);
        }
        if let Some(imported) = self
            .imports
            .get(path.qualifier.first().unwrap_or(&path.name))
        {
            path.imported.clone_from(imported);
            if let [_, modules @ ..] = &path.qualifier[..] {
                path.imported.extend_from_slice(modules);
                path.imported.push(path.name.clone());
            }
        }
        false
    }
}

/// `ty` with `owner` for `Self`.
pub(super) fn with_self(ty: &Ty, owner: &Ty) -> Ty {
    ty.map(&mut |head, args| match head {
        Head::Named(path) if path.name == "Self" => owner.clone(),
        head => Ty::new(head, args),
    })
}

/// What stands around a provider.
#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    pub module: Option<&'a ModuleScope>,
    pub self_ty: Option<&'a Ty>,
    pub block: Option<&'a ImplBlock>,
}

impl Scope<'_> {
    /// Replaces `Self`, marks generic parameters, and notes where each name comes from.
    pub fn apply(self, provider: &mut Provider) {
        if let Some(self_ty) = self.self_ty {
            provider.map_types(&mut |ty| {
                let ty = ty.map(&mut |head, args| self.with_associated(Ty::new(head, args)));
                with_self(&ty, self_ty)
            });
        }
        if self.module.is_none() && provider.generics.is_empty() {
            return;
        }
        let params = provider.generics.clone();
        let is_param = |name: &str| params.iter().any(|param| param.name == name);
        let mut has_private_type = false;
        provider.map_types(&mut |ty| {
            ty.map(&mut |head, args| match head {
                Head::Named(path) if path.qualifier.is_empty() && is_param(&path.name) => {
                    Ty::leaf(Head::Param(path.name))
                }
                Head::Named(mut path) => {
                    has_private_type |= self.module.is_some_and(|module| module.locate(&mut path));
                    Ty::new(Head::Named(path), args)
                }
                head => Ty::new(head, args),
            })
        });
        if let Some(module) = self.module {
            provider.home.module.clone_from(&module.name);
            provider.home.globs.clone_from(&module.globs);
            provider.home.has_private_type = has_private_type;
            if let Some(Key::Path(path)) = &provider.options.key
                && let [name] = &path[..]
            {
                provider.home.key_modules = module.sources_of(name);
            }
        }
    }

    /// The value of `Self::Name` or `<Self as Trait>::Name`, if the block around defines it.
    fn with_associated(self, ty: Ty) -> Ty {
        let Some(block) = self.block else { return ty };
        let Some((implemented, _)) = &block.implemented else {
            return ty;
        };
        let is_self = |owner: &Ty| owner.name() == "Self" || *owner == block.self_ty.ty;
        let is_own =
            |bound: &Ty| bound.name() == implemented.name() && bound.args == implemented.args;
        let name = match (&ty.head, ty.args.as_slice()) {
            (Head::Named(path), _) if path.qualifier == ["Self"] => &path.name,
            (Head::Projection, [owner, item]) if is_self(owner) => item.name(),
            (Head::Projection, [owner, item, bound]) if is_self(owner) && is_own(bound) => {
                item.name()
            }
            _ => return ty,
        };
        Ty::bound_to(name, &block.associated).unwrap_or(&ty).clone()
    }
}
