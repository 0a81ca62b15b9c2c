//! An `impl` block's header.

use super::item::{Item, ItemKind};
use super::nesting::check_nesting;
use super::stream::{enclosed, name_of, within};
use super::ty::{Typed, read_path, read_type, ungrouped};
use crate::errors::Fallible;
use crate::model::{Spot, Ty};
use proc_macro2::{Ident, TokenStream};
use syn::{Generics, ItemImpl, Path, Type};

pub struct ImplBlock {
    pub generics: Generics,
    pub implemented: Option<(Ty, Path)>,
    pub self_ty: Typed,
    pub associated: Vec<(String, Ty)>,
    pub spot: Spot,
    /// As its attributes give it.
    pub quiet_copy: Option<TokenStream>,
}

impl ImplBlock {
    /// `items` are those in its body.
    pub fn parse(item: &Item, items: &[Item]) -> Fallible<Self> {
        let header = enclosed(item.with_body(TokenStream::new()), item.keyword);
        let header: ItemImpl = within(&header, |input| {
            check_nesting(input.cursor(), &[])?;
            Ok(input.parse()?)
        })?;
        let mut associated = Vec::new();
        for item in items {
            if let ItemKind::Alias(alias) = &item.kind
                && let Ok(ty) = read_type(&alias.ty)
            {
                associated.push((name_of(&alias.ident), ty));
            }
        }
        let self_ty = Typed::new(*header.self_ty)?;
        let implemented = match header.trait_ {
            Some((path, _)) => Some((read_path(&path)?, path)),
            None => None,
        };
        Ok(Self {
            generics: header.generics,
            implemented,
            spot: Spot::between(item.keyword, self_ty.spot.last),
            self_ty,
            associated,
            quiet_copy: item.attributes.quiet_copy(),
        })
    }

    /// The type's name, if it is spelled without a path.
    pub fn type_name(&self) -> Option<&Ident> {
        match ungrouped(&self.self_ty.syntax) {
            Type::Path(ty) if ty.qself.is_none() && ty.path.segments.len() == 1 => {
                Some(&ty.path.segments[0].ident).filter(|name| *name != "Self")
            }
            _ => None,
        }
    }
}
