//! Gives each type's name an id. Needs and offers are matched by those.

use crate::model::{Bindings, Head, Id, Name, Ty, id};
use std::{cell::RefCell, collections::HashMap};

id! {
    /// A type's name: its last path segment and its arguments' names, without modules, lifetimes or auto traits.
    pub struct TypeId;
}

#[derive(Default)]
pub struct Types(RefCell<Interned>);

#[derive(Default)]
struct Interned {
    count: usize,
    named: HashMap<String, TypeId>,
    built_in: HashMap<Head, TypeId>,
    /// A head, and then its arguments.
    applied: HashMap<Vec<TypeId>, TypeId>,
    qualified: HashMap<(TypeId, String), TypeId>,
}

fn intern<K: Eq + std::hash::Hash>(
    known: &mut HashMap<K, TypeId>,
    count: &mut usize,
    key: K,
) -> TypeId {
    *known.entry(key).or_insert_with(|| {
        *count += 1;
        TypeId::new(*count - 1)
    })
}

impl Types {
    pub fn id(&self, ty: &Ty) -> TypeId {
        self.qualified_id(ty, &|_| None)
    }

    /// The same, where each name also has the module that `module_of` gives for it.
    pub fn qualified_id<'a>(
        &self,
        ty: &'a Ty,
        module_of: &dyn Fn(&'a Name) -> Option<&'a str>,
    ) -> TypeId {
        let mut head = self.head_id(&ty.head);
        if let Some(module) = ty.path().and_then(module_of) {
            let Interned {
                qualified, count, ..
            } = &mut *self.0.borrow_mut();
            head = intern(qualified, count, (head, module.to_owned()));
        }
        if ty.args.is_empty() {
            return head;
        }
        let mut parts = vec![head];
        parts.extend(ty.type_args().map(|arg| self.qualified_id(arg, module_of)));
        let Interned { applied, count, .. } = &mut *self.0.borrow_mut();
        if parts.len() == 1 {
            head
        } else {
            intern(applied, count, parts)
        }
    }

    /// The part of a type's name that does not depend on generic parameters.
    pub fn family(&self, ty: &Ty) -> TypeId {
        match ty.main_trait().filter(|_| ty.is_dyn()) {
            Some(bound) => self.id(&Ty::of_trait(&Ty::leaf(bound.head.clone()))),
            None => self.head_id(&ty.head),
        }
    }

    /// The family of a bare type parameter, which every type fits.
    pub fn any_family(&self) -> TypeId {
        self.head_id(&Head::Param(String::new()))
    }

    fn head_id(&self, head: &Head) -> TypeId {
        let Interned {
            named,
            built_in,
            count,
            ..
        } = &mut *self.0.borrow_mut();
        match head {
            Head::Named(path) => match named.get(&path.name) {
                Some(&known) => known,
                None => intern(named, count, path.name.clone()),
            },
            Head::Param(_) => intern(built_in, count, Head::Param(String::new())),
            Head::Function(_) => intern(built_in, count, Head::Function(String::new())),
            other => intern(built_in, count, other.clone()),
        }
    }

    pub fn are_same(&self, one: &Ty, other: &Ty) -> bool {
        self.id(one) == self.id(other)
    }

    /// What the parameters in `pattern` must stand for, if it is to have the name of `need`.
    pub fn unify(&self, pattern: &Ty, need: &Ty) -> Option<Bindings> {
        let mut bindings = Vec::new();
        self.bind(pattern, need, &mut bindings).then_some(bindings)
    }

    pub fn fits(&self, pattern: &Ty, need: &Ty) -> bool {
        self.unify(pattern, need).is_some()
    }

    fn bind(&self, pattern: &Ty, need: &Ty, bindings: &mut Bindings) -> bool {
        let Head::Param(param) = &pattern.head else {
            return pattern.head.is_named_like(&need.head)
                && pattern.type_args().count() == need.type_args().count()
                && pattern
                    .type_args()
                    .zip(need.type_args())
                    .all(|(ours, theirs)| self.bind(ours, theirs, bindings));
        };
        match bindings.iter().find(|(name, _)| name == param) {
            Some((_, bound)) => self.are_same(bound, need),
            None => {
                bindings.push((param.clone(), need.clone()));
                true
            }
        }
    }
}
