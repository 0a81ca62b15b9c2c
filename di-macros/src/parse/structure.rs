//! A struct's fields.

use super::{
    attributes::{Attributes, Cfg, Marker, covers},
    expression::{is_constant, parse_expression},
    generics::type_params,
    item::Item,
    nesting::check_nesting,
    stream::{enclosed, name_of, next_span, unexpected, within},
    ty::Typed,
};
use crate::{
    errors::{Expected, Fallible, Marking, Usage},
    model::{Fingerprint, Head, Kind, Param, Provider, Role, Ty},
};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, ItemStruct, Member, Token};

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
                cursor
                    .group(Delimiter::Brace)
                    .map_or(Ok(()), |(fields, ..)| check_nesting(fields, &[]))?;
                cursor = next;
            }
            Ok(input.parse::<ItemStruct>()?)
        });
        let mut syntax = match parsed {
            Ok(syntax) => syntax,
            Err(error) => return (item.to_token_stream(), Err(error)),
        };
        let take_markers = |field: &mut syn::Field| {
            let mut attributes = Attributes(std::mem::take(&mut field.attrs));
            let markers = attributes.take_markers(own_name);
            field.attrs = attributes.0;
            markers
        };
        let markers: Vec<Vec<Marker>> = syntax.fields.iter_mut().map(take_markers).collect();
        let attributes = &item.attributes;
        let tokens = if markers.iter().all(Vec::is_empty) {
            item.to_token_stream()
        } else {
            quote!(#attributes #syntax)
        };
        (tokens, Self::new(syntax, markers))
    }

    fn new(syntax: ItemStruct, markers: Vec<Vec<Marker>>) -> Fallible<Self> {
        let mut fields = Vec::new();
        for (position, (field, markers)) in syntax.fields.into_iter().zip(markers).enumerate() {
            let mut defaults = markers.iter().map(FieldDefault::parse);
            let default = defaults.next().transpose()?;
            if let Some(second) = defaults.next() {
                return Err(Marking::TwoDefaults.at(second?.keyword));
            }
            fields.push(Field {
                name: field
                    .ident
                    .as_ref()
                    .map_or_else(|| position.to_string(), name_of),
                member: field.ident.map_or_else(|| position.into(), Member::Named),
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
        self.fields
            .first()
            .is_some_and(|field| matches!(field.member, Member::Unnamed(_)))
    }

    /// The conditions on which the positions of a tuple struct's fields depend, each once.
    pub fn position_cfgs(&self) -> Vec<&Cfg> {
        let mut cfgs: Vec<&Cfg> = Vec::new();
        let before_last = self.fields.iter().rev().skip(1).filter(|_| self.is_tuple());
        for cfg in before_last.filter_map(|field| field.cfg.as_ref()) {
            if cfgs.iter().all(|known| known.id != cfg.id) {
                cfgs.push(cfg);
            }
        }
        cfgs
    }

    /// Whether every default is sure to be a constant.
    pub fn is_const(&self) -> bool {
        let mut defaults = self
            .fields
            .iter()
            .filter_map(|field| field.default.as_ref());
        defaults.all(|default| default.expression.as_ref().is_some_and(is_constant))
    }

    pub fn cfgs(&self) -> Vec<Cfg> {
        self.fields
            .iter()
            .filter_map(|field| field.cfg.clone())
            .collect()
    }

    pub fn ty(&self) -> Ty {
        let args = self.generics.params.iter().map(|param| match param {
            GenericParam::Lifetime(param) => {
                Ty::leaf(Head::Lifetime(name_of(&param.lifetime.ident)))
            }
            GenericParam::Type(param) => Ty::named(&name_of(&param.ident), Vec::new()),
            GenericParam::Const(param) => Ty::named(&name_of(&param.ident), Vec::new()),
        });
        Ty::named(&self.name, args.collect())
    }

    pub fn provider(&self, id: Fingerprint, kind: Kind) -> Fallible<Provider> {
        let keeps_defaults = self.is_tuple() && !self.cfgs().is_empty();
        let params = self
            .fields
            .iter()
            .filter(|field| keeps_defaults || field.default.is_none())
            .map(|field| Param {
                role: if field.default.is_some() {
                    Role::Default
                } else {
                    Role::Need
                },
                is_private: !field.is_visible,
                cfg: Cfg::id_of(&field.cfg),
                ..Param::new(&field.name, field.typed.ty.clone(), field.typed.spot)
            });
        Ok(Provider {
            generics: type_params(&[&self.generics])?,
            params: params.collect(),
            is_const: self.is_const(),
            ..Provider::new(
                id,
                self.name.clone(),
                kind,
                self.ty(),
                self.ident.span().into(),
            )
        })
    }
}

impl FieldDefault {
    fn parse(marker: &Marker) -> Fallible<Self> {
        if marker.condition.is_some() {
            return Err(Marking::ConditionalDefault.at(marker.spot()));
        }
        within(&marker.options, |input| {
            let spot = if input.is_empty() {
                marker.spot()
            } else {
                next_span(input.cursor()).into()
            };
            let keyword = input
                .parse::<Token![default]>()
                .map_err(|_| Marking::FieldOption.at(spot))?
                .span;
            let expression = input
                .parse::<Option<Token![=]>>()?
                .map(|_| parse_expression(input))
                .transpose()?;
            input.parse::<Option<Token![,]>>()?;
            if input.is_empty() {
                Ok(Self {
                    keyword,
                    expression,
                })
            } else {
                Err(unexpected(input, Expected::Nothing, Usage::Default))
            }
        })
    }
}
