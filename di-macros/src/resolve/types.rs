//! Gives each type's name an id. Needs and offers are matched by those.

use crate::model::{Bindings, Head, Id, Name, Ty, id};
use std::cell::RefCell;
use std::collections::HashMap;

id! {
    /// A type's name: its last path segment and its arguments' names, without modules, lifetimes or auto traits.
    pub struct TypeId;
}

#[derive(Default)]
pub struct Types(RefCell<Interned>);

#[derive(Default)]
struct Interned {
    /// Nearly every type is a bare name, which is looked up without being copied.
    named: HashMap<String, usize>,
    others: HashMap<Key, usize>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    BuiltIn(Head),
    /// A head, and then its arguments.
    Applied(Vec<TypeId>),
    Labelled(TypeId, String),
}

impl Interned {
    fn len(&self) -> usize {
        self.named.len() + self.others.len()
    }
}

impl Types {
    pub fn id(&self, ty: &Ty) -> TypeId {
        self.qualified_id(ty, &|_| None)
    }

    fn intern(&self, key: Key) -> TypeId {
        let mut interned = self.0.borrow_mut();
        let next = interned.len();
        TypeId::new(*interned.others.entry(key).or_insert(next))
    }

    /// A name that `label` tells from the others with this id.
    pub fn labelled(&self, id: TypeId, label: &str) -> TypeId {
        self.intern(Key::Labelled(id, label.into()))
    }

    /// The same, where each name also has the module that `module_of` gives for it.
    pub fn qualified_id<'a>(
        &self,
        ty: &'a Ty,
        module_of: &dyn Fn(&'a Name) -> Option<&'a str>,
    ) -> TypeId {
        let mut head = self.head_id(&ty.head);
        if let Some(module) = ty.path().and_then(module_of) {
            head = self.labelled(head, module);
        }
        if ty.args.is_empty() {
            return head;
        }
        let mut parts = vec![head];
        for arg in ty.type_args() {
            parts.push(self.qualified_id(arg, module_of));
        }
        match parts[..] {
            [head] => head,
            _ => self.intern(Key::Applied(parts)),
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
        let path = match head {
            Head::Named(path) => path,
            Head::Param(_) => return self.intern(Key::BuiltIn(Head::Param(String::new()))),
            other => return self.intern(Key::BuiltIn(other.made_safe())),
        };
        let mut interned = self.0.borrow_mut();
        if let Some(&known) = interned.named.get(&path.name) {
            return TypeId::new(known);
        }
        let next = interned.len();
        interned.named.insert(path.name.clone(), next);
        TypeId::new(next)
    }

    pub fn are_same(&self, one: &Ty, other: &Ty) -> bool {
        self.id(one) == self.id(other)
    }

    /// Whether `name` is one of those under which a `ty` is offered.
    pub fn has_name(&self, ty: &Ty, name: &Ty) -> bool {
        ty.names().iter().any(|own| self.are_same(own, name))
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
            let binds = |&(ours, theirs): &(&Ty, &Ty)| self.bind(ours, theirs, bindings);
            return pattern.has_head_of(need) && pattern.paired_args(need).iter().all(binds);
        };
        if let Some(bound) = Ty::bound_to(param, bindings) {
            return self.are_same(bound, need);
        }
        bindings.push((param.clone(), need.clone()));
        true
    }
}
