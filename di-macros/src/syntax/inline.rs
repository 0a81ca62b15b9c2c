//! Entries that are written in place: closures, `value`, `bind`, `alias`, and `fields` with a list.

use super::{Attributes, Cfg, Cursor, Parameter, Tokens, Typed, expression};
use crate::{
    diagnostics::{Diagnostic, Fallible},
    lean::LeanCollect,
    model::{Head, Id, Kind, Param, Provider, Ty},
};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::ToTokens;

#[derive(Clone)]
pub enum Inline {
    Closure {
        is_async: bool,
        parameters: Vec<Parameter>,
        output: Option<Typed>,
        body: TokenStream,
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

#[derive(Clone)]
pub struct ListedField {
    pub cfg: Option<Cfg>,
    pub name: String,
    pub typed: Typed,
}

#[derive(Clone)]
pub struct Arm {
    pub cfg: Option<Cfg>,
    pub pattern: Tokens,
    pub implementation: Typed,
}

fn expect_equals(cursor: &mut Cursor, start: &Cursor, lacking: &str, form: &str) -> Fallible<()> {
    if !cursor.is_pair(0, '=', '>')
        && cursor.eat('=')
        && !cursor.is_empty()
        && cursor.punct(0) != ','
    {
        return Ok(());
    }
    let written = cursor.since(start);
    let text = written.text();
    Err(Diagnostic::new(
        written.spot(),
        format!("`{}` lacks {lacking}", text.trim_end_matches('=')),
    )
    .help(format!("write `{form}`")))
}

/// `Memory::new()` would otherwise read as a type in the style of `Fn()`.
fn refuse_call(cursor: &Cursor, help: &str) -> Fallible<()> {
    let mut ahead = cursor.clone();
    let path = ahead.take_until(&|cursor| {
        matches!(cursor.word(0), "" | "fn" | "dyn" | "impl") && cursor.punct(0) != ':'
    });
    if path.is_empty() || ahead.group(0, Delimiter::Parenthesis).is_none() {
        return Ok(());
    }
    ahead.skip(1);
    Err(Diagnostic::new(
        ahead.since(cursor).spot(),
        "expected a type, found an expression",
    )
    .help(help))
}

impl Inline {
    pub fn parse_value(cursor: &mut Cursor) -> Fallible<Self> {
        let start = cursor.clone();
        cursor.skip(1);
        if cursor.punct(1) == ':' && !cursor.is_pair(1, ':', ':') {
            return Err(
                Diagnostic::new(cursor.span(), "a `value` has a type, and no name")
                    .help("write `value Type = expression`"),
            );
        }
        refuse_call(cursor, "write `value Type = expression`")?;
        let typed =
            Typed::parse(cursor).map_err(|error| error.help("write `value Type = expression`"))?;
        expect_equals(
            cursor,
            &start,
            "`= expression`",
            &format!("value {} = expression", typed.ty),
        )?;
        Ok(Self::Value {
            typed,
            expression: expression::take_expression(cursor)?,
        })
    }

    pub fn parse_alias(cursor: &mut Cursor) -> Fallible<Self> {
        let start = cursor.clone();
        cursor.skip(1);
        let name =
            Typed::parse(cursor).map_err(|error| error.help("write `alias Needed = Provided`"))?;
        expect_equals(
            cursor,
            &start,
            "`= Type`",
            &format!("alias {} = Provided", name.ty),
        )?;
        Ok(Self::Alias {
            name,
            target: Typed::parse(cursor)?,
        })
    }

    pub fn parse_bind(cursor: &mut Cursor) -> Fallible<Self> {
        let start = cursor.clone();
        cursor.skip(1);
        if cursor.punct(0) == '=' {
            return Err(cursor
                .expected("a trait")
                .help("as an entry, write `bind Trait = Type`"));
        }
        let bound = Typed::parse_trait(cursor)?;
        expect_equals(
            cursor,
            &start,
            "`= Type`",
            &format!("bind {} = Type", bound.ty),
        )?;
        if !cursor.eat_word("match") {
            refuse_call(
                cursor,
                "name the type, and list a provider of it: `bind Trait = Type`",
            )?;
            return Ok(Self::Bind {
                bound,
                implementation: Typed::parse(cursor)?,
            });
        }
        let form = "write `bind Trait = match Type { pattern => Implementation, … }`, where `Type` is provided";
        let matched = Typed::parse(cursor).map_err(|error| error.help(form))?;
        let body = cursor
            .eat_group(Delimiter::Brace)
            .ok_or_else(|| cursor.expected("arms in `{ … }`").help(form))?;
        let arms = Arm::parse_list(&mut Cursor::inside(&body))?;
        if arms.is_empty() {
            return Err(Diagnostic::new(body.span(), "this `match` has no arms").help(form));
        }
        Ok(Self::Choice {
            bound,
            matched,
            arms,
        })
    }

    pub fn parse_fields(owner: Typed, list: &Group) -> Fallible<Self> {
        let form = format!("write `fields {} {{ name: Type, … }}`", owner.ty);
        let mut cursor = Cursor::inside(list);
        let mut fields: Vec<ListedField> = Vec::new();
        while !cursor.is_empty() {
            let cfg = Attributes::parse(&mut cursor).cfg();
            let name_spot = cursor.span();
            let name = match cursor.tree(0) {
                Some(TokenTree::Literal(position))
                    if position.to_string().parse::<u32>().is_ok() =>
                {
                    cursor.take(1).text()
                }
                _ => {
                    cursor
                        .ident("a field's name")
                        .map_err(|error| error.help(&form))?
                        .1
                }
            };
            if !cursor.eat(':') {
                return Err(Diagnostic::new(
                    name_spot,
                    format!("the field `{name}` lacks its type"),
                )
                .help(form));
            }
            if cfg.is_none()
                && fields
                    .iter()
                    .any(|earlier| earlier.name == name && earlier.cfg.is_none())
            {
                return Err(Diagnostic::new(
                    name_spot,
                    format!("the field `{name}` is listed twice"),
                )
                .help("remove one"));
            }
            fields.push(ListedField {
                cfg,
                name,
                typed: Typed::parse(&mut cursor)?,
            });
            cursor.expect_comma_or_end()?;
        }
        if fields.is_empty() {
            return Err(Diagnostic::new(list.span(), "this list has no fields").help(form));
        }
        Ok(Self::Fields { owner, fields })
    }

    pub fn parse_closure(cursor: &mut Cursor, is_invoked: bool) -> Fallible<Self> {
        let start = cursor.clone();
        let is_async = cursor.eat_word("async");
        cursor.eat_word("move");
        cursor.expect('|', "a closure's `|`")?;
        let parameters =
            Parameter::parse_list(&mut cursor.take_until(&|cursor| cursor.punct(0) == '|'))?;
        cursor.expect('|', "the closing `|`")?;
        let header = cursor.since(&start);
        let output = if cursor.eat_pair('-', '>') {
            Some(Typed::parse(cursor)?)
        } else {
            None
        };
        let body = match cursor.eat_group(Delimiter::Brace) {
            _ if output.is_none() && !is_invoked => {
                return Err(Diagnostic::new(
                    header.spot(),
                    "this closure does not say what it provides",
                )
                .help(
                    "write `|…| -> Type { … }`; to run it for its effect, write `invoke |…| { … }`",
                ));
            }
            Some(block) => block.into_token_stream(),
            None if output.is_some() => return Err(cursor.expected("a body in `{ … }`")),
            None => Group::new(Delimiter::Brace, expression::take_expression(cursor)?)
                .into_token_stream(),
        };
        Ok(Self::Closure {
            is_async,
            parameters,
            output,
            body,
        })
    }

    pub fn cfgs(&self) -> Vec<Cfg> {
        match self {
            Self::Closure { parameters, .. } => parameters
                .iter()
                .filter_map(|parameter| parameter.cfg.clone())
                .lean_collect(),
            Self::Choice { arms, .. } => {
                arms.iter().filter_map(|arm| arm.cfg.clone()).lean_collect()
            }
            Self::Fields { fields, .. } => fields
                .iter()
                .filter_map(|field| field.cfg.clone())
                .lean_collect(),
            _ => Vec::new(),
        }
    }

    /// Drops the parts whose `#[cfg]` does not hold.
    pub fn retain(&mut self, is_on: &dyn Fn(Option<Id>) -> bool) {
        let holds = |cfg: &Option<Cfg>| is_on(cfg.as_ref().map(|cfg| cfg.id));
        match self {
            Self::Closure { parameters, .. } => {
                parameters.retain(|parameter| holds(&parameter.cfg))
            }
            Self::Choice { arms, .. } => arms.retain(|arm| holds(&arm.cfg)),
            Self::Fields { fields, .. } => fields.retain(|field| holds(&field.cfg)),
            _ => {}
        }
    }

    pub fn provider(&self, id: Id, spot: crate::diagnostics::Spot) -> Provider {
        let need = |typed: &Typed| Param::new("", typed.ty.clone(), typed.spot());
        let as_trait = |bound: &Typed| Ty::new(Head::Dyn, vec![bound.ty.clone()]);
        let (kind, name, output, params) = match self {
            Self::Closure {
                parameters, output, ..
            } => {
                let names: Vec<String> = parameters
                    .iter()
                    .map(|parameter| parameter.pattern.text())
                    .lean_collect();
                let returned = output
                    .as_ref()
                    .map_or(String::new(), |output| format!(" -> {}", output.ty));
                let output = output
                    .as_ref()
                    .map_or_else(Ty::unit, |output| output.ty.clone());
                (
                    Kind::Closure,
                    format!("|{}|{returned}", names.join(", ")),
                    output,
                    parameters.iter().map(Parameter::param).lean_collect(),
                )
            }
            Self::Value { typed, .. } => (
                Kind::Value,
                format!("value {}", typed.ty),
                typed.ty.clone(),
                Vec::new(),
            ),
            Self::Bind {
                bound,
                implementation,
            } => (
                Kind::Bind,
                format!("bind {} = {}", bound.ty, implementation.ty),
                as_trait(bound),
                vec![need(implementation)],
            ),
            Self::Choice {
                bound,
                matched,
                arms,
            } => {
                let matched_need = Param {
                    ty: Ty::reference(matched.ty.core().clone()),
                    ..need(matched)
                };
                let params = [matched_need]
                    .into_iter()
                    .chain(arms.iter().map(|arm| need(&arm.implementation)));
                (
                    Kind::Choice,
                    format!("bind {} = match {}", bound.ty, matched.ty),
                    as_trait(bound),
                    params.lean_collect(),
                )
            }
            Self::Alias { name, target } => (
                Kind::Alias,
                format!("alias {} = {}", name.ty, target.ty),
                name.ty.clone(),
                vec![need(target)],
            ),
            Self::Fields { owner, fields } => (
                Kind::Fields,
                format!("fields {}", owner.ty),
                owner.ty.clone(),
                fields
                    .iter()
                    .map(|field| {
                        Param::new(&field.name, field.typed.ty.clone(), field.typed.spot())
                    })
                    .lean_collect(),
            ),
        };
        let mut provider = Provider::new(id, name, kind, output, spot);
        provider.params = params;
        provider.is_async = matches!(self, Self::Closure { is_async: true, .. });
        provider
    }
}

impl Arm {
    fn parse_list(cursor: &mut Cursor) -> Fallible<Vec<Self>> {
        let mut arms = Vec::new();
        while !cursor.is_empty() {
            let cfg = Attributes::parse(cursor).cfg();
            let start = cursor.clone();
            while !cursor.is_empty() && !cursor.is_pair(0, '=', '>') {
                cursor.skip(1);
            }
            let pattern = cursor.since(&start);
            if pattern.is_empty() || !cursor.eat_pair('=', '>') {
                return Err(Diagnostic::new(pattern.spot(), "this arm is incomplete")
                    .help("write `pattern => Implementation`"));
            }
            expression::check_pattern(&pattern)?;
            refuse_call(
                cursor,
                "an arm names a provided type: `pattern => Implementation`",
            )?;
            let implementation = Typed::parse(cursor).map_err(|error| {
                error.help("an arm names a provided type: `pattern => Implementation`")
            })?;
            arms.push(Self {
                cfg,
                pattern,
                implementation,
            });
            cursor.expect_comma_or_end()?;
        }
        Ok(arms)
    }
}
