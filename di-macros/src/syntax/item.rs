//! Finds where items begin and end, without looking inside them.

use super::{Attributes, Cursor, Tokens, Visibility};
use crate::diagnostics::Spot;
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::ToTokens;

#[derive(Clone)]
pub struct Item {
    pub attributes: Attributes,
    pub visibility: Visibility,
    pub kind: ItemKind,
    /// From the keyword to the end.
    pub tokens: Tokens,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Function,
    Struct,
    Impl,
    Module,
    Use,
    /// An enum, a union or a trait.
    OtherType,
    Alias,
    /// A `const` or a `static`.
    Value,
    Other,
}

impl Item {
    pub fn parse(cursor: &mut Cursor) -> Self {
        let attributes = Attributes::parse(cursor);
        let visibility = Visibility::parse(cursor);
        let kind = kind_of(cursor);
        let start = cursor.clone();
        if matches!(kind, ItemKind::Use | ItemKind::Alias | ItemKind::Value) {
            while !cursor.is_empty() && cursor.punct(0) != ';' {
                cursor.skip(1);
            }
        } else {
            cursor.take_until(&|cursor| {
                cursor.punct(0) == ';' || cursor.group(0, Delimiter::Brace).is_some()
            });
        }
        cursor.skip(1);
        Self {
            attributes,
            visibility,
            kind,
            tokens: cursor.since(&start),
        }
    }

    /// The inner attributes and the items of a module or an `impl` block.
    pub fn parse_body(body: &Group) -> (Tokens, Vec<Self>) {
        let mut cursor = Cursor::inside(body);
        let start = cursor.clone();
        while cursor.punct(0) == '#' && cursor.punct(1) == '!' {
            cursor.skip(3);
        }
        let inner_attributes = cursor.since(&start);
        let mut items = Vec::new();
        while !cursor.is_empty() {
            items.push(Self::parse(&mut cursor));
        }
        (inner_attributes, items)
    }

    /// The name that follows the keyword.
    pub fn name(&self) -> Option<(proc_macro2::Ident, String)> {
        let mut cursor = self.tokens.clone();
        if self.kind == ItemKind::Function {
            cursor.take_until(&|cursor| cursor.word(0) == "fn");
        }
        cursor.eat_word("unsafe");
        cursor.skip(1);
        cursor.eat_word("mut");
        cursor.eat_ident()
    }

    pub fn keyword_spot(&self) -> Spot {
        self.tokens.span().into()
    }

    /// Everything before the braces at the end, and the braces.
    pub fn split_body(&self) -> Option<(Tokens, Group)> {
        let mut cursor = self.tokens.clone();
        let header = cursor.take(cursor.len().checked_sub(1)?);
        Some((header, cursor.eat_group(Delimiter::Brace)?))
    }

    /// The item with `content` in place of what its `body` holds.
    pub fn with_body(&self, header: &Tokens, body: &Group, content: TokenStream) -> TokenStream {
        let mut group = Group::new(body.delimiter(), content);
        group.set_span(body.span());
        let Self {
            attributes,
            visibility,
            ..
        } = self;
        quote::quote!(#attributes #visibility #header #group)
    }
}

fn kind_of(cursor: &Cursor) -> ItemKind {
    let mut at = 0;
    loop {
        return match (cursor.word(at), cursor.word(at + 1)) {
            ("fn", _) => ItemKind::Function,
            ("const", "fn" | "async" | "unsafe" | "extern") | ("async" | "unsafe", _) => {
                at += 1;
                continue;
            }
            ("extern", next) if next == "fn" || cursor.word(at + 2) == "fn" => ItemKind::Function,
            ("struct", _) => ItemKind::Struct,
            ("impl", _) => ItemKind::Impl,
            ("mod", _) => ItemKind::Module,
            ("use", _) => ItemKind::Use,
            ("enum" | "union" | "trait", _) => ItemKind::OtherType,
            ("type", _) => ItemKind::Alias,
            ("const" | "static", _) => ItemKind::Value,
            _ => ItemKind::Other,
        };
    }
}

impl ToTokens for Item {
    fn to_tokens(&self, stream: &mut TokenStream) {
        self.attributes.to_tokens(stream);
        self.visibility.to_tokens(stream);
        self.tokens.to_tokens(stream);
    }
}
