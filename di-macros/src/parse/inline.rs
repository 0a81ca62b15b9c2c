//! Entries that are written in place: closures, `value`, `bind`, `alias`, and `fields` with a list.

use super::{
    attributes::Cfg,
    expression::{parse_expression, parse_pattern},
    function::Parameter,
    stream::{
        comma_or_end, next_span, spelled, spot_between, spot_of, take_group, take_member,
        trees_between, unexpected, within,
    },
    ty::Typed,
};
use crate::{
    errors::{Expected, Fallible, Syntax, Usage},
    model::{CfgId, Filling, Fingerprint, Kind, Param, Provider, Sharing, Spot, Ty},
};
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::ToTokens;
use syn::{Attribute, Token, buffer::Cursor, parse::ParseStream};

pub enum Inline {
    Closure(Closure),
    /// A pin's literal or block, which takes its type from the parameter.
    Pinned {
        filling: Filling,
        expression: TokenStream,
    },
    Value {
        typed: Typed,
        expression: TokenStream,
    },
    Bind {
        bound: Typed,
        implementation: Typed,
    },
    Choice {
        bound: Typed,
        matched: Typed,
        arms: Vec<Arm>,
    },
    Alias {
        name: Typed,
        target: Typed,
    },
    Fields {
        owner: Typed,
        fields: Vec<ListedField>,
    },
}

pub struct Closure {
    pub is_async: bool,
    pub parameters: Vec<Parameter>,
    pub output: Option<Typed>,
    pub body: Group,
}

pub struct ListedField {
    pub cfg: Option<Cfg>,
    pub name: String,
    pub typed: Typed,
}

pub struct Arm {
    pub cfg: Option<Cfg>,
    pub pattern: TokenStream,
    pub implementation: Typed,
}

/// Takes the `=` of the entry that began at `start`. Something must follow it.
fn equals(input: ParseStream, start: Cursor, usage: Usage) -> Fallible<()> {
    let written = trees_between(start, input.cursor());
    if !input.peek(Token![=>])
        && input.parse::<Token![=]>().is_ok()
        && !input.is_empty()
        && !input.peek(Token![,])
    {
        return Ok(());
    }
    Err(Syntax::Unfinished {
        written: spelled(written.into_iter().collect()),
        usage,
    }
    .at(spot_between(start, input.cursor())))
}

/// Each of these follows its keyword, which is at `start`.
impl Inline {
    pub(super) fn parse_value(input: ParseStream, start: Cursor) -> Fallible<Self> {
        if input.peek(syn::Ident) && input.peek2(Token![:]) && !input.peek2(Token![::]) {
            return Err(Syntax::NamedValue.at(input.span()));
        }
        let typed = Typed::parse_without_call(input, Usage::Value(None))?;
        equals(input, start, Usage::Value(Some(typed.ty.clone())))?;
        Ok(Self::Value {
            typed,
            expression: parse_expression(input)?,
        })
    }

    pub(super) fn parse_alias(input: ParseStream, start: Cursor) -> Fallible<Self> {
        let name = Typed::parse(input, Usage::Alias(None))?;
        equals(input, start, Usage::Alias(Some(name.ty.clone())))?;
        Ok(Self::Alias {
            name,
            target: Typed::parse(input, None)?,
        })
    }

    pub(super) fn parse_bind(input: ParseStream, start: Cursor) -> Fallible<Self> {
        if input.peek(Token![=]) {
            return Err(unexpected(input, Expected::Trait, Usage::Bind(None)));
        }
        let bound = Typed::parse_trait(input)?;
        equals(input, start, Usage::Bind(Some(bound.ty.clone())))?;
        if input.parse::<Option<Token![match]>>()?.is_none() {
            return Ok(Self::Bind {
                bound,
                implementation: Typed::parse_without_call(input, Usage::BindToProvidedType)?,
            });
        }
        let matched = Typed::parse(input, Usage::Choice)?;
        let body = take_group(input, Delimiter::Brace)
            .ok_or_else(|| unexpected(input, Expected::Arms, Usage::Choice))?;
        let arms = parse_list(&body, Arm::parse)?;
        if arms.is_empty() {
            return Err(Syntax::NoArms.at(body.span()));
        }
        Ok(Self::Choice {
            bound,
            matched,
            arms,
        })
    }

    pub(super) fn parse_fields(owner: Typed, list: &Group) -> Fallible<Self> {
        let mut certain = Vec::new();
        let fields = parse_list(list, |input| {
            let cfg = Cfg::of(&Attribute::parse_outer(input)?);
            let span = next_span(input.cursor());
            let name = take_member(input).ok_or_else(|| {
                unexpected(input, Expected::FieldName, Usage::Fields(owner.ty.clone()))
            })?;
            if input.parse::<Token![:]>().is_err() {
                return Err(Syntax::UntypedField {
                    field: name,
                    owner: owner.ty.clone(),
                }
                .at(span));
            }
            if cfg.is_none() && certain.contains(&name) {
                return Err(Syntax::RepeatedField { field: name }.at(span));
            }
            certain.extend(cfg.is_none().then(|| name.clone()));
            Ok(ListedField {
                cfg,
                name,
                typed: Typed::parse(input, None)?,
            })
        })?;
        if fields.is_empty() {
            return Err(Syntax::NoFields { owner: owner.ty }.at(list.span()));
        }
        Ok(Self::Fields { owner, fields })
    }
}

fn parse_list<T>(
    list: &Group,
    mut parse: impl FnMut(ParseStream) -> Fallible<T>,
) -> Fallible<Vec<T>> {
    within(list, |input| {
        let mut elements = Vec::new();
        while !input.is_empty() {
            elements.push(parse(input)?);
            comma_or_end(input, None)?;
        }
        Ok(elements)
    })
}

impl Closure {
    pub(super) fn parse(input: ParseStream, is_invoked: bool) -> Fallible<Self> {
        let start = input.cursor();
        let is_async = input.parse::<Option<Token![async]>>()?.is_some();
        input.parse::<Option<Token![move]>>()?;
        input.parse::<Token![|]>()?;
        let mut parameters = Vec::new();
        while input.parse::<Token![|]>().is_err() {
            parameters.push(Parameter::parse(input)?);
            if !input.peek(Token![|]) && input.parse::<Token![,]>().is_err() {
                return Err(unexpected(input, Expected::ClosingBar, None));
            }
        }
        let header = spot_between(start, input.cursor());
        let output = input
            .parse::<Option<Token![->]>>()?
            .map(|_| Typed::parse(input, None))
            .transpose()?;
        let body = match take_group(input, Delimiter::Brace) {
            _ if output.is_none() && !is_invoked => {
                return Err(Syntax::ClosureWithoutType.at(header));
            }
            Some(body) => body,
            None if output.is_some() => return Err(unexpected(input, Expected::Body, None)),
            None => Group::new(Delimiter::Brace, parse_expression(input)?),
        };
        Ok(Self {
            is_async,
            parameters,
            output,
            body,
        })
    }

    fn label(&self) -> String {
        let patterns = self
            .parameters
            .iter()
            .map(|parameter| spelled(parameter.pattern.to_token_stream()));
        let returned = self
            .output
            .as_ref()
            .map_or(String::new(), |output| format!(" -> {}", output.ty));
        format!("|{}|{returned}", patterns.collect::<Vec<_>>().join(", "))
    }
}

impl Arm {
    fn parse(input: ParseStream) -> Fallible<Self> {
        let cfg = Cfg::of(&Attribute::parse_outer(input)?);
        if input.is_empty() || input.peek(Token![=>]) || input.peek(Token![,]) {
            return Err(Syntax::UnfinishedArm.at(next_span(input.cursor())));
        }
        let pattern = parse_pattern(input)?;
        if input.is_empty() || input.peek(Token![,]) {
            return Err(Syntax::UnfinishedArm.at(spot_of(&pattern)));
        }
        input
            .parse::<Token![=>]>()
            .map_err(|_| unexpected(input, Expected::FatArrow, None))?;
        Ok(Self {
            cfg,
            pattern,
            implementation: Typed::parse_without_call(input, Usage::Arm)?,
        })
    }
}

impl Inline {
    /// The code of a `value`, or of a pin.
    pub fn expression(&self) -> Option<&TokenStream> {
        match self {
            Self::Value { expression, .. } | Self::Pinned { expression, .. } => Some(expression),
            _ => None,
        }
    }

    /// The conditions on its parts.
    pub fn cfgs(&self) -> Vec<Cfg> {
        match self {
            Self::Closure(closure) => closure
                .parameters
                .iter()
                .filter_map(|parameter| parameter.cfg.clone())
                .collect(),
            Self::Choice { arms, .. } => arms.iter().filter_map(|arm| arm.cfg.clone()).collect(),
            Self::Fields { fields, .. } => fields
                .iter()
                .filter_map(|field| field.cfg.clone())
                .collect(),
            _ => Vec::new(),
        }
    }

    /// Drops the parts whose `#[cfg]` does not hold.
    pub fn configure(&mut self, holds: &dyn Fn(Option<CfgId>) -> bool) {
        match self {
            Self::Closure(closure) => closure
                .parameters
                .retain(|parameter| holds(Cfg::id_of(&parameter.cfg))),
            Self::Choice { arms, .. } => arms.retain(|arm| holds(Cfg::id_of(&arm.cfg))),
            Self::Fields { fields, .. } => fields.retain(|field| holds(Cfg::id_of(&field.cfg))),
            _ => {}
        }
    }

    pub fn provider(&self, id: Fingerprint, spot: Spot) -> Provider {
        let need = |typed: &Typed| Param::new("", typed.ty.clone(), typed.spot);
        let (kind, name, output, params) = match self {
            Self::Closure(closure) => {
                let output = closure
                    .output
                    .as_ref()
                    .map_or_else(Ty::unit, |output| output.ty.clone());
                (
                    Kind::Closure,
                    closure.label(),
                    output,
                    closure.parameters.iter().map(Parameter::param).collect(),
                )
            }
            Self::Value { typed, .. } => (
                Kind::Value,
                format!("value {}", typed.ty),
                typed.ty.clone(),
                Vec::new(),
            ),
            Self::Pinned {
                filling,
                expression,
            } => {
                let name = if *filling == Filling::Block {
                    "{ … }".into()
                } else {
                    spelled(expression.clone())
                };
                let mut provider = Provider::new(id, name, Kind::Value, Ty::unit(), spot);
                provider.options.fills = Some(*filling);
                if provider.is_literal() {
                    provider.options.sharing = Sharing::Transient;
                }
                return provider;
            }
            Self::Bind {
                bound,
                implementation,
            } => {
                let name = format!("bind {} = {}", bound.ty, implementation.ty);
                (
                    Kind::Bind,
                    name,
                    Ty::of_trait(&bound.ty),
                    vec![need(implementation)],
                )
            }
            Self::Choice {
                bound,
                matched,
                arms,
            } => {
                let mut params = vec![Param {
                    ty: Ty::reference(matched.ty.core().clone()),
                    ..need(matched)
                }];
                params.extend(arms.iter().map(|arm| need(&arm.implementation)));
                let name = format!("bind {} = match {}", bound.ty, matched.ty);
                (Kind::Choice, name, Ty::of_trait(&bound.ty), params)
            }
            Self::Alias { name, target } => {
                let label = format!("alias {} = {}", name.ty, target.ty);
                (Kind::Alias, label, name.ty.clone(), vec![need(target)])
            }
            Self::Fields { owner, fields } => {
                let params = fields.iter().map(|field| Param {
                    name: field.name.clone(),
                    ..need(&field.typed)
                });
                (
                    Kind::FieldList,
                    format!("fields {}", owner.ty),
                    owner.ty.clone(),
                    params.collect(),
                )
            }
        };
        let is_async = matches!(self, Self::Closure(closure) if closure.is_async);
        Provider {
            params,
            is_async,
            ..Provider::new(id, name, kind, output, spot)
        }
    }
}
