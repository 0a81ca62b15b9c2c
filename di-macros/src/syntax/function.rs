//! A function's signature.

use super::{Attributes, Cfg, Cursor, Generics, Tokens, Typed};
use crate::{
    diagnostics::{Diagnostic, Fallible},
    lean::LeanCollect,
    model::{Head, Id, Kind, Param, Provider, Shape, Ty},
};
use proc_macro2::{Delimiter, Ident, Span};

#[derive(Clone)]
pub struct Function {
    /// `const`, `async` and the like, and `fn`.
    pub keywords: Tokens,
    pub ident: Ident,
    pub name: String,
    pub generics: Generics,
    pub parameters: Vec<Parameter>,
    pub parameters_span: Span,
    pub arrow: Tokens,
    pub output: Option<Typed>,
}

#[derive(Clone)]
pub struct Parameter {
    pub attributes: Attributes,
    pub cfg: Option<Cfg>,
    pub pattern: Tokens,
    /// The name that the pattern binds, if that is all that it does.
    pub binding: Option<(Ident, String)>,
    /// For `self`, `&self` and `&mut self`, the tokens are the receiver's.
    pub typed: Typed,
}

impl Function {
    /// Reads from the keywords up to the body.
    pub fn parse(cursor: &mut Cursor) -> Fallible<Self> {
        let start = cursor.clone();
        loop {
            match cursor.word(0) {
                "const" | "async" | "unsafe" => cursor.skip(1),
                "extern" => cursor.skip(if cursor.word(1).is_empty() { 2 } else { 1 }),
                _ => break,
            }
        }
        if !cursor.eat_word("fn") {
            return Err(cursor.expected("`fn`"));
        }
        let keywords = cursor.since(&start);
        let (ident, name) = cursor.ident("the function's name")?;
        let mut generics = Generics::parse(cursor)?;
        let list = cursor
            .eat_group(Delimiter::Parenthesis)
            .ok_or_else(|| cursor.expected("parameters in `(…)`"))?;
        let parameters = Parameter::parse_list(&mut Cursor::inside(&list))?;
        let arrow = cursor.take(if cursor.is_pair(0, '-', '>') { 2 } else { 0 });
        let output = if arrow.is_empty() {
            None
        } else {
            Some(Typed::parse(cursor)?)
        };
        generics.parse_where_clause(cursor)?;
        Ok(Self {
            keywords,
            ident,
            name,
            generics,
            parameters,
            parameters_span: list.span(),
            arrow,
            output,
        })
    }

    pub fn has_keyword(&self, keyword: &str) -> bool {
        self.keywords.len() > 1
            && (0..self.keywords.len()).any(|at| self.keywords.word(at) == keyword)
    }

    pub fn output_ty(&self) -> Ty {
        self.output
            .as_ref()
            .map_or_else(Ty::unit, |output| output.ty.clone())
    }

    /// The first type that says `Self`, or the receiver.
    pub fn mention_of_self(&self) -> Option<&Typed> {
        let is_self = |ty: &Ty| {
            ty.path()
                .is_some_and(|path| path.qualifier.first().unwrap_or(&path.name) == "Self")
        };
        let types = self.parameters.iter().map(|parameter| &parameter.typed);
        types
            .chain(&self.output)
            .find(|typed| typed.ty.any(&is_self))
    }

    pub fn check_cleanup_is_last(&self) -> Fallible<()> {
        let Some(output) = self
            .output
            .as_ref()
            .filter(|output| !output.ty.args.is_empty())
        else {
            return Ok(());
        };
        Shape::of(&output.ty)
            .with_cleanup_last()
            .map_or(Ok(()), |fixed| {
                Err(Diagnostic::new(
                    output.spot(),
                    format!("`{}` can return one cleanup, and it comes last", self.name),
                )
                .help(format!("write `{fixed}`")))
            })
    }

    pub fn cfgs(&self) -> Vec<Cfg> {
        self.parameters
            .iter()
            .filter_map(|parameter| parameter.cfg.clone())
            .lean_collect()
    }

    pub fn provider(&self, id: Id, kind: Kind) -> Fallible<Provider> {
        if self.has_keyword("unsafe") {
            return Err(Diagnostic::new(
                self.keywords.spot(),
                "a provider cannot be `unsafe`: an injector could not keep its promises",
            )
            .help("call it from a safe function, and mark that one"));
        }
        self.check_cleanup_is_last()?;
        let mut provider = Provider::new(
            id,
            self.name.clone(),
            kind,
            self.output_ty(),
            self.ident.span().into(),
        );
        provider.generics = self.generics.type_params();
        provider.params = self.parameters.iter().map(Parameter::param).lean_collect();
        provider.is_async = self.has_keyword("async");
        provider.is_const = self.has_keyword("const");
        Ok(provider)
    }
}

impl Parameter {
    pub fn parse_list(cursor: &mut Cursor) -> Fallible<Vec<Self>> {
        let mut parameters = Vec::new();
        while !cursor.is_empty() {
            parameters.push(Self::parse(cursor)?);
            cursor.expect_comma_or_end()?;
        }
        Ok(parameters)
    }

    fn parse(cursor: &mut Cursor) -> Fallible<Self> {
        let attributes = Attributes::parse(cursor);
        let start = cursor.clone();
        while !cursor.is_empty()
            && cursor.punct(0) != ','
            && (cursor.eat_pair(':', ':') || cursor.punct(0) != ':')
        {
            cursor.skip(1);
        }
        let pattern = cursor.since(&start);
        let mut last = pattern.clone();
        last.skip(pattern.len().saturating_sub(1));
        let is_receiver = last.word(0) == "self";
        let is_name =
            pattern.len() == 1 + usize::from(pattern.word(0) == "mut") && last.word(0) != "_";
        let binding = if is_name || is_receiver {
            last.eat_ident()
        } else {
            None
        };
        let typed = if pattern.is_empty() {
            return Err(cursor.expected("a parameter"));
        } else if cursor.eat(':') {
            Typed::parse(cursor)?
        } else if is_receiver {
            Typed {
                ty: receiver_type(&pattern),
                tokens: pattern.clone(),
            }
        } else {
            return Err(Diagnostic::new(
                pattern.spot(),
                format!(
                    "`{}` has no type, and needs are matched by type",
                    pattern.text()
                ),
            )
            .help("write each parameter as `name: Type`"));
        };
        Ok(Self {
            cfg: attributes.cfg(),
            attributes,
            pattern,
            binding,
            typed,
        })
    }

    pub fn name(&self) -> &str {
        self.binding.as_ref().map_or("", |(_, name)| name)
    }

    pub fn param(&self) -> Param {
        let cfg = self.cfg.as_ref().map(|cfg| cfg.id);
        Param {
            cfg,
            ..Param::new(self.name(), self.typed.ty.clone(), self.typed.spot())
        }
    }
}

fn receiver_type(receiver: &Tokens) -> Ty {
    let this = Ty::named("Self", Vec::new());
    if receiver.punct(0) != '&' {
        return this;
    }
    let lifetime = if receiver.punct(1) == '\'' {
        receiver.word(2)
    } else {
        "_"
    };
    let head = if receiver.word(receiver.len() - 2) == "mut" {
        Head::RefMut
    } else {
        Head::Ref
    };
    Ty::new(head, vec![Ty::leaf(Head::Lifetime(lifetime.into())), this])
}
