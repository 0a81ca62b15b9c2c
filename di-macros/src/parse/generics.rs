//! Generic parameters, with their bounds from wherever those are written.

use super::{
    attributes::Cfg,
    stream::name_of,
    ty::{read_bounds, ungrouped},
};
use crate::{errors::Fallible, model::TypeParam};
use syn::{GenericParam, Generics, Type, WherePredicate};

/// The type and const parameters of an item, after those of any `impl` block around it.
pub fn type_params(nested: &[&Generics]) -> Fallible<Vec<TypeParam>> {
    let mut params = Vec::new();
    for generics in nested.iter().filter(|generics| !generics.params.is_empty()) {
        for param in &generics.params {
            let (attrs, ident, bounds) = match param {
                GenericParam::Type(param) => (
                    &param.attrs,
                    &param.ident,
                    read_bounds(&param.bounds, false)?,
                ),
                GenericParam::Const(param) => (&param.attrs, &param.ident, Vec::new()),
                GenericParam::Lifetime(_) => continue,
            };
            params.push(TypeParam {
                name: name_of(ident),
                bounds,
                cfg: Cfg::id_of(&Cfg::of(attrs)),
            });
        }
    }
    for clause in nested
        .iter()
        .filter_map(|generics| generics.where_clause.as_ref())
    {
        for predicate in &clause.predicates {
            if let WherePredicate::Type(predicate) = predicate
                && let Type::Path(bounded) = ungrouped(&predicate.bounded_ty)
                && let Some(name) = bounded
                    .path
                    .get_ident()
                    .filter(|_| bounded.qself.is_none())
                    .map(name_of)
                && let Some(param) = params.iter_mut().find(|param| param.name == name)
            {
                param.bounds.extend(read_bounds(
                    &predicate.bounds,
                    predicate.lifetimes.is_some(),
                )?);
            }
        }
    }
    Ok(params)
}

/// The conditions on single parameters.
pub fn cfgs(generics: &Generics) -> Vec<Cfg> {
    let each = generics.params.iter().filter_map(|param| match param {
        GenericParam::Type(param) => Cfg::of(&param.attrs),
        GenericParam::Const(param) => Cfg::of(&param.attrs),
        GenericParam::Lifetime(_) => None,
    });
    each.collect()
}
