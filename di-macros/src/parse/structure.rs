//! A struct's fields.

use super::attributes::{Attributes, Cfg, Marker, covers};
use super::expression::{is_constant, parse_expression};
use super::generics::{as_argument, type_params};
use super::item::Item;
use super::nesting::check_nesting;
use super::stream::{enclosed, name_of, next_span, skip, unexpected, within};
use super::ty::Typed;
use crate::errors::{Expected, Fallible, Marking, Usage};
use crate::model::{Fingerprint, Kind, Provider, Role, Ty};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Generics, ItemStruct, Member, Token};

pub struct Struct {
    pub ident: Ident,
    pub name: String,
    pub generics: Generics,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub attributes: Attributes,
    /// Its name, or its position as written.
    pub member: Member,
    pub name: String,
    pub typed: Typed,
    pub cfg: Option<Cfg>,
    /// Visible wherever the struct is.
    pub is_visible: bool,
    pub default: Option<FieldDefault>,
}

pub struct FieldDefault {
    pub keyword: Span,
    pub expression: Option<TokenStream>,
}

impl Struct {
    /// Also gives the item as rustc must see it: without the markers on its fields.
    pub fn parse(item: &Item, own_name: &str) -> (TokenStream, Fallible<Self>) {
        let (head, body) = (item.head(), &item.body);
        let parsed = within(&enclosed(quote!(#head #body), item.keyword), |input| {
            let mut cursor = input.cursor();
            check_nesting(cursor, &[])?;
            while let Some((_, next)) = cursor.token_tree() {
                if let Some((fields, ..)) = cursor.group(Delimiter::Brace) {
                    check_nesting(fields, &[])?;
                }
                cursor = next;
            }
            Ok(input.parse::<ItemStruct>()?)
        });
        let mut syntax = match parsed {
            Ok(syntax) => syntax,
            Err(error) => return (item.to_token_stream(), Err(error)),
        };
        let mut markers = Vec::new();
        for field in &mut syntax.fields {
            let mut attributes = Attributes(std::mem::take(&mut field.attrs));
            markers.push(attributes.take_markers(own_name));
            field.attrs = attributes.0;
        }
        let attributes = &item.attributes;
        let tokens = if markers.iter().all(Vec::is_empty) {
            item.to_token_stream()
        } else {
            quote!(#attributes #syntax)
        };
        (tokens, Self::new(syntax, &markers))
    }

    fn new(syntax: ItemStruct, markers: &[Vec<Marker>]) -> Fallible<Self> {
        let mut fields = Vec::new();
        for field in syntax.fields {
            let position = fields.len();
            let mut default = None;
            for marker in &markers[position] {
                let next = FieldDefault::parse(marker)?;
                if default.is_some() {
                    return Err(Marking::TwoDefaults.at(next.keyword));
                }
                default = Some(next);
            }
            let (name, member) = match field.ident {
                Some(ident) => (name_of(&ident), Member::Named(ident)),
                None => (position.to_string(), position.into()),
            };
            fields.push(Field {
                name,
                member,
                typed: Typed::new(field.ty)?,
                cfg: Cfg::of(&field.attrs),
                attributes: Attributes(field.attrs),
                is_visible: covers(&field.vis, &syntax.vis),
                default,
            });
        }
        Ok(Self {
            name: name_of(&syntax.ident),
            ident: syntax.ident,
            generics: syntax.generics,
            fields,
        })
    }

    pub fn is_tuple(&self) -> bool {
        matches!(&self.fields[..], [first, ..] if matches!(first.member, Member::Unnamed(_)))
    }

    pub fn has_private_field(&self) -> bool {
        self.fields.iter().any(|field| !field.is_visible)
    }

    /// The conditions on which the positions of a tuple struct's fields depend, each once.
    pub fn position_cfgs(&self) -> Vec<&Cfg> {
        let mut cfgs: Vec<&Cfg> = Vec::new();
        if self.is_tuple()
            && let [before_last @ .., _] = &self.fields[..]
        {
            for field in before_last.iter().rev() {
                if let Some(cfg) = &field.cfg
                    && cfgs.iter().all(|known| known.id != cfg.id)
                {
                    cfgs.push(cfg);
                }
            }
        }
        cfgs
    }

    /// Whether every default is sure to be a constant.
    pub fn is_const(&self) -> bool {
        self.fields.iter().all(|field| match &field.default {
            Some(default) => default.expression.as_ref().is_some_and(is_constant),
            None => true,
        })
    }

    pub fn cfgs(&self) -> Vec<Cfg> {
        let mut cfgs = Vec::new();
        for field in &self.fields {
            cfgs.extend(field.cfg.clone());
        }
        cfgs
    }

    pub fn ty(&self) -> Ty {
        let mut args = Vec::new();
        for param in &self.generics.params {
            args.push(as_argument(param));
        }
        Ty::named(&self.name, args)
    }

    pub fn provider(&self, id: Fingerprint, kind: Kind) -> Fallible<Provider> {
        let spot = self.ident.span().into();
        let mut provider = Provider::new(id, self.name.clone(), kind, self.ty(), spot);
        provider.generics = type_params(&[&self.generics])?;
        provider.is_const = self.is_const();
        let keeps_defaults = self.is_tuple() && !self.cfgs().is_empty();
        for field in &self.fields {
            let mut param = field.typed.param(&field.name, &field.cfg);
            param.is_private = !field.is_visible;
            match field.default {
                Some(_) if !keeps_defaults => continue,
                Some(_) => param.role = Role::Default,
                None => {}
            }
            provider.params.push(param);
        }
        Ok(provider)
    }
}

impl FieldDefault {
    fn parse(marker: &Marker) -> Fallible<Self> {
        if marker.condition.is_some() {
            return Err(Marking::ConditionalDefault.at(marker.spot()));
        }
        within(&marker.options, |input| {
            if input.is_empty() {
                return Err(Marking::FieldOption.at(marker.spot()));
            }
            let keyword = next_span(input.cursor());
            if !skip::<Token![default]>(input) {
                return Err(Marking::FieldOption.at(keyword));
            }
            let mut expression = None;
            if skip::<Token![=]>(input) {
                expression = Some(parse_expression(input)?);
            }
            skip::<Token![,]>(input);
            if !input.is_empty() {
                return Err(unexpected(input, Expected::Nothing, Usage::Default));
            }
            Ok(Self {
                keyword,
                expression,
            })
        })
    }
}
