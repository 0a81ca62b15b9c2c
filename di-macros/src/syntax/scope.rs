//! What names mean, as far as a macro can see: `Self`, generic parameters, and a module's own items.

use super::{Cursor, Item, ItemKind};
use crate::{
    lean::{HashMap, HashSet, LeanCollect},
    model::{Head, Id, Name, Provider, Ty},
};
use proc_macro2::Delimiter;

/// The names that a `#[provider] mod` declares and imports.
pub struct ModuleScope {
    pub id: Id,
    pub name: String,
    /// Each declared type or trait, and whether it is private.
    types: HashMap<String, bool>,
    items: HashSet<String>,
    imports: HashMap<String, Vec<String>>,
    pub globs: Vec<Vec<String>>,
}

impl ModuleScope {
    pub fn new(id: Id, name: String, items: &[Item]) -> Self {
        let mut scope = Self {
            id,
            name,
            types: HashMap::default(),
            items: HashSet::default(),
            imports: HashMap::default(),
            globs: Vec::new(),
        };
        for item in items {
            // What a name means under `#[cfg]` is unknown, and a guess could hide a duplicate.
            let is_certain = item.attributes.cfg().is_none();
            if item.kind == ItemKind::Use {
                let mut tree = item.tokens.clone();
                tree.skip(1);
                scope.import(&mut tree, Vec::new(), is_certain);
            } else if let Some((_, name)) = item.name().filter(|_| item.kind != ItemKind::Impl) {
                if is_certain && matches!(item.kind, ItemKind::Struct | ItemKind::OtherType) {
                    scope
                        .types
                        .insert(name.clone(), item.visibility.tokens.is_empty());
                }
                scope.items.insert(name);
            }
        }
        scope
    }

    fn import(&mut self, tree: &mut Cursor, mut path: Vec<String>, is_certain: bool) {
        tree.eat_pair(':', ':');
        while let Some((_, segment)) = tree.eat_ident() {
            if segment != "self" || path.is_empty() {
                path.push(segment);
            }
            if !tree.eat_pair(':', ':') {
                let renamed = if tree.eat_word("as") {
                    tree.eat_ident().map(|(_, name)| name)
                } else {
                    None
                };
                let name = renamed.or_else(|| path.last().cloned()).unwrap_or_default();
                self.items.insert(name.clone());
                if is_certain {
                    self.imports.insert(name, path);
                }
                return;
            }
        }
        if tree.eat('*') {
            self.globs.push(path);
        } else if let Some(group) = tree.eat_group(Delimiter::Brace) {
            let mut branches = Cursor::inside(&group);
            while !branches.is_empty() {
                self.import(&mut branches.take_until_comma(), path.clone(), is_certain);
                branches.skip(1);
            }
        }
    }

    pub fn declares_type(&self, name: &str) -> bool {
        self.types.contains_key(name)
    }

    pub fn has_item(&self, name: &str) -> bool {
        self.items.contains(name)
    }

    /// Returns whether the type is private to the module.
    fn resolve(&self, path: &mut Name) -> bool {
        let is_local = path.qualifier.is_empty() || path.qualifier == ["self"];
        if let Some(&is_private) = self.types.get(&path.name).filter(|_| is_local) {
            path.origin = Some(self.id);
            return is_private;
        }
        if let Some(imported) = self
            .imports
            .get(path.qualifier.first().unwrap_or(&path.name))
        {
            let rest = path.qualifier.iter().chain([&path.name]).skip(1);
            path.imported = imported.iter().chain(rest).cloned().lean_collect();
        }
        false
    }
}

#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    pub module: Option<&'a ModuleScope>,
    pub self_ty: Option<&'a Ty>,
    /// The associated types of the `impl` block.
    pub associated: &'a [(String, Ty)],
}

impl Scope<'_> {
    /// Replaces `Self`, marks generic parameters, and notes where each name comes from.
    pub fn resolve(self, provider: &mut Provider) {
        if self.module.is_none() && self.self_ty.is_none() && provider.generics.is_empty() {
            return;
        }
        let params: Vec<String> = provider
            .generics
            .iter()
            .map(|param| param.name.clone())
            .lean_collect();
        let mut has_private_type = false;
        for ty in provider.types_mut() {
            if let Some(self_ty) = self.self_ty {
                ty.visit_mut(&mut |ty| self.replace_associated(ty));
                ty.visit_mut(&mut |ty| {
                    if ty.name() == "Self" {
                        *ty = self_ty.clone();
                    }
                });
            }
            ty.visit_mut(&mut |ty| {
                let Head::Named(path) = &mut ty.head else {
                    return;
                };
                if path.qualifier.is_empty() && params.contains(&path.name) {
                    ty.head = Head::Param(path.name.clone());
                } else if let Some(module) = self.module {
                    has_private_type |= module.resolve(path);
                }
            });
        }
        if let Some(module) = self.module {
            provider.home.module.clone_from(&module.name);
            provider.home.globs.clone_from(&module.globs);
            provider.home.has_private_type = has_private_type;
        }
    }

    fn replace_associated(self, ty: &mut Ty) {
        if ty.path().is_some_and(|path| path.qualifier == ["Self"])
            && let Some((_, value)) = self.associated.iter().find(|(name, _)| name == ty.name())
        {
            *ty = value.clone();
        }
    }
}
