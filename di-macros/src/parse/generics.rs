//! Generic parameters, with their bounds from wherever those are written.

use super::attributes::Cfg;
use super::stream::name_of;
use super::ty::{read_bounds, ungrouped};
use crate::errors::Fallible;
use crate::model::{Ty, TypeParam};
use syn::{GenericParam, Generics, Type, WherePredicate};

/// The type and const parameters of an item, after those of any `impl` block around it.
pub fn type_params(nested: &[&Generics]) -> Fallible<Vec<TypeParam>> {
    let mut params = Vec::new();
    for generics in nested {
        for at in 0..generics.params.len() {
            let (attrs, ident, bounds) = match &generics.params[at] {
                GenericParam::Type(it) => (&it.attrs, &it.ident, read_bounds(&it.bounds, false)?),
                GenericParam::Const(it) => (&it.attrs, &it.ident, Vec::new()),
                GenericParam::Lifetime(_) => continue,
            };
            let (name, cfg) = (name_of(ident), Cfg::id_of(&Cfg::of(attrs)));
            params.push(TypeParam { name, bounds, cfg });
        }
    }
    for generics in nested {
        let Some(clause) = &generics.where_clause else {
            continue;
        };
        for predicate in &clause.predicates {
            if let WherePredicate::Type(predicate) = predicate
                && let Type::Path(bounded) = ungrouped(&predicate.bounded_ty)
                && let (None, Some(ident)) = (&bounded.qself, bounded.path.get_ident())
                && let Some(at) = params.iter().position(|param| param.name == name_of(ident))
            {
                let mut bounds = read_bounds(&predicate.bounds, predicate.lifetimes.is_some())?;
                params[at].bounds.append(&mut bounds);
            }
        }
    }
    Ok(params)
}

/// The parameter as an argument of its own item.
pub fn as_argument(param: &GenericParam) -> Ty {
    match param {
        GenericParam::Lifetime(param) => Ty::lifetime(&name_of(&param.lifetime.ident)),
        GenericParam::Type(param) => Ty::bare(&name_of(&param.ident)),
        GenericParam::Const(param) => Ty::bare(&name_of(&param.ident)),
    }
}

/// The conditions on single parameters.
pub fn cfgs(generics: &Generics) -> Vec<Cfg> {
    let mut cfgs = Vec::new();
    for at in 0..generics.params.len() {
        cfgs.extend(match &generics.params[at] {
            GenericParam::Type(param) => Cfg::of(&param.attrs),
            GenericParam::Const(param) => Cfg::of(&param.attrs),
            GenericParam::Lifetime(_) => None,
        });
    }
    cfgs
}
