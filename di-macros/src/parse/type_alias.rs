//! A `type` alias.

use super::generics::{as_argument, type_params};
use super::stream::name_of;
use super::ty::read_type;
use crate::errors::Fallible;
use crate::model::{Fingerprint, Kind, Param, Provider, Role, Ty};
use syn::{GenericParam, ItemType};

/// Its parameters are named as in its text, so that a lifetime has its tick.
pub fn type_alias(alias: &ItemType, id: Fingerprint) -> Fallible<Provider> {
    let (name, spot) = (name_of(&alias.ident), alias.ident.span().into());
    let mut provider = Provider::new(id, name, Kind::TypeAlias, read_type(&alias.ty)?, spot);
    provider.generics = type_params(&[&alias.generics])?;
    for written in &alias.generics.params {
        let mut param = Param::new(&as_argument(written).to_string(), Ty::unit(), spot);
        if let GenericParam::Type(written) = written
            && let Some((_, default)) = &written.default
        {
            (param.role, param.ty) = (Role::Default, read_type(default)?);
        }
        provider.params.push(param);
    }
    Ok(provider)
}
