//! Entries that are written in place: closures, `value`, `bind`, `alias`, and `fields` with a list.

use super::attributes::Cfg;
use super::expression::{parse_expression, parse_pattern};
use super::function::{Parameter, params};
use super::stream::{
    for_each_in, next_span, skip, spelled, spot_between, spot_of, stream_of, take_group,
    take_member, trees_between, unexpected,
};
use super::ty::Typed;
use crate::errors::{Expected, Fallible, Syntax, Usage};
use crate::model::{CfgId, Filling, Fingerprint, Kind, Param, Provider, Sharing, Spot, Ty};
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::ToTokens;
use syn::buffer::Cursor;
use syn::parse::ParseStream;
use syn::{Attribute, Token};

pub enum Inline {
    Closure(Closure),
    /// A pin's literal or block, which takes its type from the parameter.
    Pinned(Filling, TokenStream),
    Value {
        typed: Typed,
        expression: TokenStream,
    },
    Bind {
        bound: Typed,
        target: Typed,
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
    pub target: Typed,
}

/// Takes the `=` of the entry that began at `start`. Something must follow it.
fn equals(input: ParseStream, start: Cursor, usage: Usage) -> Fallible<()> {
    let written = stream_of(&trees_between(start, input.cursor()));
    let has_equals = !input.peek(Token![=>]) && skip::<Token![=]>(input);
    if has_equals && !input.is_empty() && !input.peek(Token![,]) {
        return Ok(());
    }
    Err(Syntax::Unfinished(spelled(&written), usage).at(spot_between(start, input.cursor())))
}

/// Each of these follows its keyword, which is at `start`.
impl Inline {
    pub(super) fn parse_value(input: ParseStream, start: Cursor) -> Fallible<Self> {
        if input.peek(syn::Ident) && input.peek2(Token![:]) && !input.peek2(Token![::]) {
            return Err(Syntax::NamedValue.at(input.span()));
        }
        let typed = Typed::parse_without_call(input, Usage::Value(None))?;
        equals(input, start, Usage::Value(Some(typed.ty.clone())))?;
        let expression = parse_expression(input)?;
        Ok(Self::Value { typed, expression })
    }

    pub(super) fn parse_alias(input: ParseStream, start: Cursor) -> Fallible<Self> {
        let name = Typed::parse(input, Usage::Alias(None))?;
        equals(input, start, Usage::Alias(Some(name.ty.clone())))?;
        let target = Typed::parse(input, None)?;
        Ok(Self::Alias { name, target })
    }

    pub(super) fn parse_bind(input: ParseStream, start: Cursor) -> Fallible<Self> {
        if input.peek(Token![=]) {
            return Err(unexpected(input, Expected::Trait, Usage::Bind(None)));
        }
        let bound = Typed::parse_trait(input)?;
        equals(input, start, Usage::Bind(Some(bound.ty.clone())))?;
        if !skip::<Token![match]>(input) {
            let target = Typed::parse_without_call(input, Usage::BindToProvidedType)?;
            return Ok(Self::Bind { bound, target });
        }
        let matched = Typed::parse(input, Usage::Choice)?;
        let Some(body) = take_group(input, Delimiter::Brace) else {
            return Err(unexpected(input, Expected::Arms, Usage::Choice));
        };
        let mut arms = Vec::new();
        for_each_in(&body, None, &mut |input| {
            arms.push(Arm::parse(input)?);
            Ok(())
        })?;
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
        let mut fields: Vec<ListedField> = Vec::new();
        for_each_in(list, None, &mut |input| {
            let cfg = Cfg::of(&Attribute::parse_outer(input)?);
            let (span, owner) = (next_span(input.cursor()), owner.ty.clone());
            let Some(name) = take_member(input) else {
                return Err(unexpected(input, Expected::FieldName, Usage::Fields(owner)));
            };
            if !skip::<Token![:]>(input) {
                return Err(Syntax::UntypedField(name, owner).at(span));
            }
            if cfg.is_none() && fields.iter().any(|it| it.cfg.is_none() && it.name == name) {
                return Err(Syntax::RepeatedField(name).at(span));
            }
            let typed = Typed::parse(input, None)?;
            fields.push(ListedField { cfg, name, typed });
            Ok(())
        })?;
        if fields.is_empty() {
            return Err(Syntax::NoFields(owner.ty).at(list.span()));
        }
        Ok(Self::Fields { owner, fields })
    }
}

impl Closure {
    pub(super) fn parse(input: ParseStream, is_invoked: bool) -> Fallible<Self> {
        let start = input.cursor();
        let is_async = skip::<Token![async]>(input);
        skip::<Token![move]>(input);
        input.parse::<Token![|]>()?;
        let mut parameters = Vec::new();
        while !skip::<Token![|]>(input) {
            parameters.push(Parameter::parse(input)?);
            if !input.peek(Token![|]) && !skip::<Token![,]>(input) {
                return Err(unexpected(input, Expected::ClosingBar, None));
            }
        }
        let mut output = None;
        if skip::<Token![->]>(input) {
            output = Some(Typed::parse(input, None)?);
        } else if !is_invoked {
            return Err(Syntax::ClosureWithoutType.at(spot_between(start, input.cursor())));
        }
        let body = match take_group(input, Delimiter::Brace) {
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

    fn signature(&self) -> (String, Ty) {
        let mut patterns = Vec::new();
        for parameter in &self.parameters {
            patterns.push(spelled(&parameter.pattern));
        }
        let patterns = patterns.join(", ");
        match &self.output {
            Some(Typed { ty, .. }) => (format!("|{patterns}| -> {ty}"), ty.clone()),
            None => (format!("|{patterns}|"), Ty::unit()),
        }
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
        if !skip::<Token![=>]>(input) {
            return Err(unexpected(input, Expected::FatArrow, None));
        }
        let target = Typed::parse_without_call(input, Usage::Arm)?;
        Ok(Self {
            cfg,
            pattern,
            target,
        })
    }
}

impl Inline {
    /// The code of a `value`, or of a pin.
    pub fn expression(&self) -> Option<&TokenStream> {
        match self {
            Self::Value { expression, .. } | Self::Pinned(_, expression) => Some(expression),
            _ => None,
        }
    }

    /// All of the user's code in it, which may mention the injector's arguments.
    pub fn code(&self) -> TokenStream {
        let mut code = TokenStream::new();
        match self {
            Self::Closure(closure) => closure.body.to_tokens(&mut code),
            Self::Choice { arms, .. } => {
                arms.iter().for_each(|arm| arm.pattern.to_tokens(&mut code))
            }
            _ => self.expression().to_tokens(&mut code),
        }
        code
    }

    /// The trait of a `bind`, and the types that must have it.
    pub fn binding(&self) -> Option<(&Typed, Vec<&Typed>)> {
        match self {
            Self::Bind { bound, target } => Some((bound, vec![target])),
            Self::Choice { bound, arms, .. } => {
                Some((bound, arms.iter().map(|arm| &arm.target).collect()))
            }
            _ => None,
        }
    }

    /// The conditions on its parts.
    pub fn cfgs(&self) -> Vec<Cfg> {
        let mut cfgs = Vec::new();
        let mut add = |cfg: &Option<Cfg>| cfgs.extend(cfg.clone());
        match self {
            Self::Closure(closure) => closure.parameters.iter().for_each(|it| add(&it.cfg)),
            Self::Choice { arms, .. } => arms.iter().for_each(|arm| add(&arm.cfg)),
            Self::Fields { fields, .. } => fields.iter().for_each(|field| add(&field.cfg)),
            _ => {}
        }
        cfgs
    }

    /// Drops the parts whose `#[cfg]` does not hold.
    pub fn configure(&mut self, holds: &dyn Fn(Option<CfgId>) -> bool) {
        let holds = |cfg: &Option<Cfg>| holds(Cfg::id_of(cfg));
        match self {
            Self::Closure(closure) => closure.parameters.retain(|it| holds(&it.cfg)),
            Self::Choice { arms, .. } => arms.retain(|arm| holds(&arm.cfg)),
            Self::Fields { fields, .. } => fields.retain(|field| holds(&field.cfg)),
            _ => {}
        }
    }

    pub fn provider(&self, id: Fingerprint, spot: Spot) -> Provider {
        let new = |kind, name, output, params| Provider {
            params,
            ..Provider::new(id, name, kind, output, spot)
        };
        let need = |typed: &Typed| typed.param("", &None);
        match self {
            Self::Closure(closure) => {
                let (name, output) = closure.signature();
                Provider {
                    is_async: closure.is_async,
                    ..new(Kind::Closure, name, output, params(&closure.parameters))
                }
            }
            Self::Value { typed, .. } => {
                let name = format!("value {}", typed.ty);
                new(Kind::Value, name, typed.ty.clone(), Vec::new())
            }
            Self::Pinned(filling, expression) => {
                let mut provider = new(Kind::Value, "{ … }".into(), Ty::unit(), Vec::new());
                provider.options.fills = Some(*filling);
                if provider.is_literal() {
                    provider.name = spelled(expression);
                    provider.options.sharing = Sharing::Transient;
                }
                provider
            }
            Self::Bind { bound, target } => {
                let name = format!("bind {} = {}", bound.ty, target.ty);
                new(
                    Kind::Bind,
                    name,
                    Ty::of_trait(&bound.ty),
                    vec![need(target)],
                )
            }
            Self::Choice {
                bound,
                matched,
                arms,
            } => {
                let borrowed = Ty::reference(matched.ty.core().clone());
                let mut params = vec![Param::new("", borrowed, matched.spot)];
                for arm in arms {
                    params.push(need(&arm.target));
                }
                let name = format!("bind {} = match {}", bound.ty, matched.ty);
                new(Kind::Choice, name, Ty::of_trait(&bound.ty), params)
            }
            Self::Alias { name, target } => {
                let label = format!("alias {} = {}", name.ty, target.ty);
                new(Kind::Alias, label, name.ty.clone(), vec![need(target)])
            }
            Self::Fields { owner, fields } => {
                let mut params = Vec::new();
                for field in fields {
                    params.push(field.typed.param(&field.name, &None));
                }
                let name = format!("fields {}", owner.ty);
                new(Kind::FieldList, name, owner.ty.clone(), params)
            }
        }
    }
}
