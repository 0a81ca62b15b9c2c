//! Reads a type's spelling.

use super::{Cursor, Tokens};
use crate::{
    diagnostics::{Diagnostic, Fallible, Spot},
    model::{Head, Name, Ty},
};
use proc_macro2::{Delimiter, TokenTree};

/// Keeps every recursive walk over a type far from the end of the stack.
const MOST_NESTING: usize = 100;

/// A type, with the tokens that spell it.
#[derive(Clone)]
pub struct Typed {
    pub ty: Ty,
    pub tokens: Tokens,
}

impl Typed {
    pub fn parse(cursor: &mut Cursor) -> Fallible<Self> {
        let start = cursor.clone();
        let ty = Reader::default().ty(cursor, true)?;
        Ok(Self {
            ty,
            tokens: cursor.since(&start),
        })
    }

    /// A trait's path, with or without `dyn` before it.
    pub fn parse_trait(cursor: &mut Cursor) -> Fallible<Self> {
        if !cursor.eat_word("dyn") {
            cursor.eat_word("impl");
        }
        let start = cursor.clone();
        if cursor.word(0).is_empty() && cursor.punct(0) != ':' {
            return Err(cursor
                .expected("a trait")
                .help("write the trait's path, without quotes"));
        }
        let bounds = Ty::new(Head::Dyn, bounds(cursor)?);
        let tokens = cursor.since(&start);
        let mut traits = bounds.type_args();
        match (traits.next(), traits.next()) {
            (Some(ty), None) if matches!(ty.name(), "Box" | "Rc" | "Arc") => {
                let help = format!(
                    "name the trait alone, as in `{}`; that serves it in every form",
                    {
                        ty.core()
                            .type_args()
                            .next()
                            .map_or("Trait".into(), Ty::to_string)
                    }
                );
                Err(
                    Diagnostic::new(tokens.spot(), format!("expected a trait, found `{ty}`"))
                        .help(help),
                )
            }
            (Some(ty), None) => Ok(Self {
                ty: ty.clone(),
                tokens,
            }),
            _ => Err(Diagnostic::new(tokens.spot(), "expected one trait")
                .help("write a `bind` for each trait")),
        }
    }

    pub fn spot(&self) -> Spot {
        self.tokens.spot()
    }
}

/// `A + B + 'a`.
pub fn bounds(cursor: &mut Cursor) -> Fallible<Vec<Ty>> {
    Reader::default().bounds(cursor, true)
}

/// Skips `<…>`, if it is next.
pub fn skip_angles(cursor: &mut Cursor) -> Fallible<()> {
    if cursor.eat('<') {
        cursor.take_until(&|cursor| cursor.punct(0) == '>');
        cursor.expect('>', "`>`")?;
    }
    Ok(())
}

fn verbatim(tokens: &Tokens) -> Ty {
    Ty::leaf(Head::Verbatim(tokens.text()))
}

#[derive(Clone, Copy, Default)]
struct Reader {
    depth: usize,
    /// Inside `fn(…)`, `Fn(…)` or `for<…>`, whose lifetimes borrow nothing from outside.
    binds_lifetimes: bool,
}

impl Reader {
    fn deeper(mut self, cursor: &Cursor) -> Fallible<Self> {
        self.depth += 1;
        if self.depth > MOST_NESTING {
            let headline = format!("this type is nested more than {MOST_NESTING} levels deep");
            return Err(Diagnostic::new(cursor.span(), headline)
                .help("name a part of it with a type alias"));
        }
        Ok(self)
    }

    fn ty(self, cursor: &mut Cursor, allows_plus: bool) -> Fallible<Ty> {
        let reader = self.deeper(cursor)?;
        match cursor.word(0) {
            "" => reader.unnamed(cursor),
            "dyn" | "impl" => {
                let head = if cursor.word(0) == "dyn" {
                    Head::Dyn
                } else {
                    Head::Impl
                };
                cursor.skip(1);
                let bounds = reader.bounds(cursor, allows_plus)?;
                if bounds.is_empty() {
                    Err(cursor.expected("a trait"))
                } else {
                    Ok(Ty::new(head, bounds))
                }
            }
            "for" | "unsafe" | "extern" | "fn" => {
                cursor.take_until(&|cursor| cursor.word(0) == "fn");
                reader.path(cursor)
            }
            "_" => Err(Diagnostic::new(
                cursor.span(),
                "needs are matched by name, so `_` cannot be inferred here",
            )
            .help("write the type in full")),
            _ => {
                let path = reader.path(cursor)?;
                if !(allows_plus && cursor.eat('+')) {
                    return Ok(path);
                }
                // Before edition 2021, `dyn` may be left out.
                Ok(Ty::new(
                    Head::Dyn,
                    [vec![path], reader.bounds(cursor, true)?].concat(),
                ))
            }
        }
    }

    fn unnamed(self, cursor: &mut Cursor) -> Fallible<Ty> {
        let start = cursor.clone();
        if cursor.eat('&') {
            let lifetime = self
                .lifetime(cursor)
                .unwrap_or_else(|| self.named_lifetime("_".into()));
            let head = if cursor.eat_word("mut") {
                Head::RefMut
            } else {
                Head::Ref
            };
            Ok(Ty::new(head, vec![lifetime, self.ty(cursor, false)?]))
        } else if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
            self.tuple(&mut Cursor::inside(&group))
        } else if let Some(group) = cursor.eat_group(Delimiter::Bracket) {
            let mut inner = Cursor::inside(&group);
            let element = self.ty(&mut inner, true)?;
            if inner.is_empty() {
                return Ok(Ty::new(Head::Slice, vec![element]));
            }
            inner.expect(';', "`;` or `]`")?;
            let length = if inner.len() == 1 {
                self.argument(&mut inner)?
            } else {
                verbatim(&inner)
            };
            Ok(Ty::new(Head::Array, vec![element, length]))
        } else if cursor.is_pair(0, ':', ':') {
            self.path(cursor)
        } else if cursor.eat('*') {
            let pointer = format!("*{}", cursor.ident("`const` or `mut`")?.1);
            Ok(Ty::named(&pointer, vec![self.ty(cursor, false)?]))
        } else if cursor.punct(0) == '<' {
            skip_angles(cursor)?;
            self.path(cursor)?;
            Ok(verbatim(&cursor.since(&start)))
        } else if cursor.eat('!') {
            Ok(verbatim(&cursor.since(&start)))
        } else {
            Err(cursor.expected("a type"))
        }
    }

    fn tuple(self, inner: &mut Cursor) -> Fallible<Ty> {
        let mut elements = Vec::new();
        while !inner.is_empty() {
            let element = self.ty(inner, true)?;
            if elements.is_empty() && inner.is_empty() {
                return Ok(element);
            }
            elements.push(element);
            inner.expect_comma_or_end()?;
        }
        Ok(Ty::new(Head::Tuple, elements))
    }

    fn lifetime(self, cursor: &mut Cursor) -> Option<Ty> {
        cursor
            .eat('\'')
            .then(|| self.named_lifetime(cursor.eat_ident().map_or("_".into(), |(_, name)| name)))
    }

    fn named_lifetime(self, name: String) -> Ty {
        Ty::leaf(Head::Lifetime(
            if self.binds_lifetimes && name != "static" {
                String::new()
            } else {
                name
            },
        ))
    }

    fn bounds(self, cursor: &mut Cursor, allows_plus: bool) -> Fallible<Vec<Ty>> {
        let mut bounds = Vec::new();
        while let Some(bound) = self.bound(cursor)? {
            bounds.push(bound);
            if !(allows_plus && cursor.eat('+')) {
                break;
            }
        }
        Ok(bounds)
    }

    fn bound(mut self, cursor: &mut Cursor) -> Fallible<Option<Ty>> {
        if let Some(lifetime) = self.lifetime(cursor) {
            return Ok(Some(lifetime));
        }
        if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
            return self.deeper(cursor)?.bound(&mut Cursor::inside(&group));
        }
        if cursor.eat_word("use") {
            return Ok(Some(Ty::new(Head::Captures, self.arguments(cursor)?)));
        }
        if cursor.eat('?') {
            return self
                .path(cursor)
                .map(|_| Some(Ty::named("?Sized", Vec::new())));
        }
        if cursor.eat_word("for") {
            skip_angles(cursor)?;
            self.binds_lifetimes = true;
        }
        let is_path = !matches!(cursor.word(0), "" | "where") || cursor.is_pair(0, ':', ':');
        if is_path {
            self.path(cursor).map(Some)
        } else {
            Ok(None)
        }
    }

    fn path(self, cursor: &mut Cursor) -> Fallible<Ty> {
        let start = cursor.clone();
        cursor.eat_pair(':', ':');
        let mut qualifier = Vec::new();
        loop {
            let (_, name) = cursor.ident("a type")?;
            if cursor.is_pair(0, ':', ':') && cursor.punct(2) == '<' {
                cursor.skip(2);
            }
            let args = match cursor.eat_group(Delimiter::Parenthesis) {
                Some(inputs) => self.call_arguments(&mut Cursor::inside(&inputs), cursor)?,
                None => self.arguments(cursor)?,
            };
            if cursor.eat_pair(':', ':') {
                qualifier.push(if name == "$crate" {
                    "crate".into()
                } else {
                    name
                });
            } else if cursor.punct(0) == '!' && matches!(cursor.tree(1), Some(TokenTree::Group(_)))
            {
                cursor.skip(2);
                return Ok(verbatim(&cursor.since(&start)));
            } else {
                let name = Name {
                    qualifier,
                    name,
                    imported: Vec::new(),
                    origin: None,
                    site: 0,
                };
                return Ok(Ty::new(Head::Named(name), args));
            }
        }
    }

    fn call_arguments(mut self, inputs: &mut Cursor, cursor: &mut Cursor) -> Fallible<Vec<Ty>> {
        self.binds_lifetimes = true;
        let mut types = Vec::new();
        while !inputs.is_empty() {
            if inputs.punct(1) == ':' && !inputs.is_pair(1, ':', ':') {
                inputs.skip(2);
            }
            types.push(self.ty(inputs, true)?);
            inputs.expect_comma_or_end()?;
        }
        let mut args = vec![Ty::new(Head::Tuple, types)];
        if cursor.eat_pair('-', '>') {
            args.push(Ty::new(
                Head::Assoc("Output".into()),
                vec![self.ty(cursor, false)?],
            ));
        }
        Ok(args)
    }

    fn arguments(self, cursor: &mut Cursor) -> Fallible<Vec<Ty>> {
        let mut args = Vec::new();
        if cursor.eat('<') {
            while !cursor.eat('>') {
                args.push(self.argument(cursor)?);
                if cursor.punct(0) != '>' {
                    cursor.expect(',', "`,` or `>`")?;
                }
            }
        }
        Ok(args)
    }

    fn argument(self, cursor: &mut Cursor) -> Fallible<Ty> {
        if let Some(lifetime) = self.lifetime(cursor) {
            return Ok(lifetime);
        }
        if cursor.word(0).is_empty() {
            if cursor.punct(0) == '-' {
                return Ok(verbatim(&cursor.take(2)));
            }
            if matches!(cursor.tree(0), Some(TokenTree::Literal(_)))
                || cursor.group(0, Delimiter::Brace).is_some()
            {
                return Ok(verbatim(&cursor.take(1)));
            }
        }
        let ty = self.ty(cursor, true)?;
        let value = if cursor.eat('=') {
            self.deeper(cursor)?.argument(cursor)?
        } else if cursor.eat(':') {
            Ty::new(Head::Impl, self.deeper(cursor)?.bounds(cursor, true)?)
        } else {
            return Ok(ty);
        };
        Ok(Ty::new(Head::Assoc(ty.name().into()), vec![value]))
    }
}
