//! A struct's fields.

use super::{
    Attributes, Cfg, Cursor, Generics, Item, Marker, Tokens, Typed, Visibility, expression,
};
use crate::{
    diagnostics::{Diagnostic, Fallible},
    lean::LeanCollect,
    model::{Head, Id, Kind, Param, Provider, Ty},
};
use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};

pub struct Struct {
    pub ident: Ident,
    pub name: String,
    pub generics: Generics,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub attributes: Attributes,
    /// Its name or its position, as a struct literal would give it.
    pub member: TokenTree,
    pub name: String,
    pub typed: Typed,
    pub cfg: Option<Cfg>,
    /// Visible wherever the struct is.
    pub is_visible: bool,
    pub default: Option<FieldDefault>,
}

pub struct FieldDefault {
    pub keyword: Tokens,
    pub expression: Option<TokenStream>,
}

/// The group that holds the fields, with the tokens before and after it.
fn split(item: &Item) -> Option<(Tokens, Group, Tokens)> {
    let mut cursor = item.tokens.clone();
    cursor.take_until(&|cursor| {
        cursor.word(0) == "where" || matches!(cursor.tree(0), Some(TokenTree::Group(_)))
    });
    if cursor.word(0) == "where" {
        cursor.take_until(&|cursor| cursor.group(0, Delimiter::Brace).is_some());
    }
    let header = cursor.since(&item.tokens);
    let fields = cursor
        .eat_group(Delimiter::Brace)
        .or_else(|| cursor.eat_group(Delimiter::Parenthesis))?;
    Some((header, fields, cursor))
}

impl Struct {
    /// The struct as rustc must see it, whether or not it parses.
    pub fn without_markers(item: &Item, own_name: &str) -> TokenStream {
        let Some((header, fields, trailer)) = split(item) else {
            return item.to_token_stream();
        };
        let (mut cursor, mut content, mut is_changed) =
            (Cursor::inside(&fields), Vec::new(), false);
        while !cursor.is_empty() {
            let mut attributes = Attributes::parse(&mut cursor);
            is_changed |= !attributes.take_markers(own_name).is_empty();
            content.push((attributes, cursor.take_until_comma(), cursor.take(1)));
        }
        if !is_changed {
            return item.to_token_stream();
        }
        let content = content
            .iter()
            .map(|(attributes, field, comma)| quote!(#attributes #field #comma));
        let item = item.with_body(&header, &fields, content.lean_collect());
        quote!(#item #trailer)
    }

    pub fn parse(item: &Item, own_name: &str) -> Fallible<Self> {
        let mut cursor = item.tokens.clone();
        cursor.skip(1);
        let (ident, name) = cursor.ident("the struct's name")?;
        let mut generics = Generics::parse(&mut cursor)?;
        let positional = cursor.eat_group(Delimiter::Parenthesis);
        generics.parse_where_clause(&mut cursor)?;
        let mut fields: Vec<Field> = Vec::new();
        if let Some(group) = positional
            .clone()
            .or_else(|| cursor.eat_group(Delimiter::Brace))
        {
            let mut list = Cursor::inside(&group);
            while !list.is_empty() {
                let position = positional.as_ref().map(|_| fields.len());
                fields.push(Field::parse(
                    &mut list,
                    position,
                    &item.visibility,
                    own_name,
                )?);
                list.expect_comma_or_end()?;
            }
        }
        if let Some(moved) = fields
            .iter()
            .skip_while(|field| field.cfg.is_none())
            .nth(1)
            .filter(|_| positional.is_some())
        {
            return Err(Diagnostic::new(
                moved.typed.spot(),
                "this field's position depends on the `#[cfg]` before it",
            )
            .help("give the fields names, or put the field with `#[cfg]` last"));
        }
        Ok(Self {
            ident,
            name,
            generics,
            fields,
        })
    }

    pub fn injected(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| field.default.is_none())
    }

    /// Whether every default is sure to be a constant: a literal, or `None`.
    pub fn is_const(&self) -> bool {
        let is_constant = |expression: &TokenStream| {
            expression::is_literal(expression) || expression.to_string() == "None"
        };
        self.fields
            .iter()
            .filter_map(|field| field.default.as_ref())
            .all(|default| default.expression.as_ref().is_some_and(is_constant))
    }

    pub fn cfgs(&self) -> Vec<Cfg> {
        self.fields
            .iter()
            .filter_map(|field| field.cfg.clone())
            .lean_collect()
    }

    pub fn ty(&self) -> Ty {
        let args = self.generics.params.iter().map(|param| {
            if param.is_lifetime {
                Ty::leaf(Head::Lifetime(param.name.clone()))
            } else {
                Ty::named(&param.name, Vec::new())
            }
        });
        Ty::named(&self.name, args.lean_collect())
    }

    pub fn provider(&self, id: Id, kind: Kind) -> Provider {
        let mut provider = Provider::new(
            id,
            self.name.clone(),
            kind,
            self.ty(),
            self.ident.span().into(),
        );
        provider.generics = self.generics.type_params();
        provider.is_const = self.is_const();
        provider.params = (self.injected())
            .map(|field| Param {
                is_private: !field.is_visible,
                cfg: field.cfg.as_ref().map(|cfg| cfg.id),
                ..Param::new(&field.name, field.typed.ty.clone(), field.typed.spot())
            })
            .lean_collect();
        provider
    }
}

impl Field {
    fn parse(
        cursor: &mut Cursor,
        position: Option<usize>,
        owner: &Visibility,
        own_name: &str,
    ) -> Fallible<Self> {
        let mut attributes = Attributes::parse(cursor);
        let default = attributes
            .take_markers(own_name)
            .into_iter()
            .map(FieldDefault::parse)
            .collect::<Fallible<Vec<_>>>()?;
        if let Some(second) = default.get(1) {
            return Err(
                Diagnostic::new(second.keyword.spot(), "this field has two defaults")
                    .help("remove one"),
            );
        }
        let is_visible = Visibility::parse(cursor).covers(owner);
        let (member, name) = if let Some(position) = position {
            (
                Literal::usize_unsuffixed(position).into(),
                position.to_string(),
            )
        } else {
            let (ident, name) = cursor.ident("a field's name")?;
            cursor.expect(':', "`:` and the field's type")?;
            (ident.into(), name)
        };
        let typed = Typed::parse(cursor)?;
        Ok(Self {
            member,
            name,
            typed,
            cfg: attributes.cfg(),
            attributes,
            is_visible,
            default: default.into_iter().next(),
        })
    }
}

impl FieldDefault {
    fn parse(
        Marker {
            path,
            mut options,
            condition,
        }: Marker,
    ) -> Fallible<Self> {
        let help = "write `#[provider(default)]` or `#[provider(default = expression)]`; a field without it is injected";
        if condition.is_some() {
            return Err(Diagnostic::new(
                path.spot(),
                "a field's default cannot be under `#[cfg_attr]`",
            )
            .help("write the field twice, each under its own `#[cfg]`"));
        }
        if options.word(0) != "default" {
            let spot = if options.is_empty() {
                path.spot()
            } else {
                options.span().into()
            };
            return Err(Diagnostic::new(spot, "a field's only option is `default`").help(help));
        }
        let keyword = options.take(1);
        let expression = if options.eat('=') {
            Some(expression::take_expression(&mut options)?)
        } else {
            None
        };
        options.eat(',');
        if !options.is_empty() {
            return Err(options.expected("nothing more").help(help));
        }
        Ok(Self {
            keyword,
            expression,
        })
    }
}
