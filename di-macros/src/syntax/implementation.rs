//! An `impl` block's header.

use super::{Cursor, Generics, Item, ItemKind, Tokens, Typed};
use crate::{diagnostics::Fallible, lean::LeanCollect, model::Ty};

pub struct ImplBlock {
    pub generics: Generics,
    pub implemented: Option<Typed>,
    pub self_ty: Typed,
    pub associated: Vec<(String, Ty)>,
}

impl ImplBlock {
    pub fn parse(header: &Tokens, items: &[Item]) -> Fallible<Self> {
        let mut cursor = header.clone();
        cursor.eat_word("unsafe");
        cursor.skip(1);
        let mut generics = Generics::parse(&mut cursor)?;
        let mut self_ty = Typed::parse(&mut cursor)?;
        let mut implemented = None;
        if cursor.eat_word("for") {
            implemented = Some(std::mem::replace(&mut self_ty, Typed::parse(&mut cursor)?));
        }
        generics.parse_where_clause(&mut cursor)?;
        let associated = items
            .iter()
            .filter(|item| item.kind == ItemKind::Alias)
            .filter_map(associated_type);
        Ok(Self {
            generics,
            implemented,
            self_ty,
            associated: associated.lean_collect(),
        })
    }
}

fn associated_type(item: &Item) -> Option<(String, Ty)> {
    let mut cursor: Cursor = item.tokens.clone();
    cursor.take_until(&|cursor| cursor.punct(0) == '=');
    cursor.skip(1);
    Some((item.name()?.1, Typed::parse(&mut cursor).ok()?.ty))
}
