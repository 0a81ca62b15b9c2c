//! An `impl` block's header.

use super::{
    item::{Item, ItemKind},
    nesting::check_nesting,
    stream::{enclosed, within},
    ty::{Typed, read_path, read_type, ungrouped},
};
use crate::{
    errors::Fallible,
    model::{Spot, Ty},
};
use proc_macro2::{Ident, TokenStream};
use syn::{Generics, ItemImpl, Path, Type};

pub struct ImplBlock {
    pub generics: Generics,
    pub implemented: Option<(Path, Ty)>,
    pub self_ty: Typed,
    pub associated: Vec<(String, Ty)>,
    pub spot: Spot,
    /// As its attributes give it.
    pub quiet_copy: Option<TokenStream>,
}

impl ImplBlock {
    /// `items` are those in its body.
    pub fn parse(item: &Item, items: &[Item]) -> Fallible<Self> {
        let header = within(
            &enclosed(item.with_body(Default::default()), item.keyword),
            |input| {
                check_nesting(input.cursor(), &[])?;
                Ok(input.parse::<ItemImpl>()?)
            },
        )?;
        let associated = items.iter().filter_map(|item| match &item.kind {
            ItemKind::Alias(alias) => Some((item.name()?, read_type(&alias.ty).ok()?)),
            _ => None,
        });
        let implemented = header
            .trait_
            .map(|(path, _)| read_path(&path).map(|ty| (path, ty)));
        let self_ty = Typed::new(*header.self_ty)?;
        Ok(Self {
            generics: header.generics,
            implemented: implemented.transpose()?,
            spot: Spot::between(item.keyword, self_ty.spot.last),
            self_ty,
            associated: associated.collect(),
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
