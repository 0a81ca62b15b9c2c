//! A `type` alias.

use super::{generics::type_params, stream::name_of, ty::read_type};
use crate::{
    errors::Fallible,
    model::{Fingerprint, Kind, Param, Provider, Role, Ty},
};
use syn::{GenericParam, ItemType};

/// Its parameters are named as in its text, so that a lifetime has its tick.
pub fn type_alias(alias: &ItemType, id: Fingerprint) -> Fallible<Provider> {
    let (spot, mut params) = (alias.ident.span().into(), Vec::new());
    for param in &alias.generics.params {
        let (name, default) = match param {
            GenericParam::Lifetime(param) => (param.lifetime.to_string(), None),
            GenericParam::Type(param) => (
                name_of(&param.ident),
                param
                    .default
                    .as_ref()
                    .map(|(_, ty)| read_type(ty))
                    .transpose()?,
            ),
            GenericParam::Const(param) => (name_of(&param.ident), None),
        };
        let role = if default.is_some() {
            Role::Default
        } else {
            Role::Need
        };
        params.push(Param {
            role,
            ..Param::new(&name, default.unwrap_or_else(Ty::unit), spot)
        });
    }
    Ok(Provider {
        generics: type_params(&[&alias.generics])?,
        params,
        ..Provider::new(
            id,
            name_of(&alias.ident),
            Kind::TypeAlias,
            read_type(&alias.ty)?,
            spot,
        )
    })
}
