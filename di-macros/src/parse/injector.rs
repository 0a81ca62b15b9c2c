//! One function of an `inject!`.

use super::{
    attributes::Attributes,
    entry::parse_entries,
    function::{Function, Parameter},
    generics::type_params,
    list::{EntryList, Written},
    stream::{advance_to, next_punct, next_word, spot_of, take_group, trees_between, unexpected},
};
use crate::{
    errors::{Diagnostic, Expected, Fallible, Signature, Syntax, Usage},
    model::{CleanupKind, Fingerprint, Handle, Head, Kind, Provider, Ty, TypeParam},
};
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use syn::{
    Attribute, Meta, Pat, ReturnType, Visibility,
    buffer::Cursor,
    parse::{ParseStream, discouraged::Speculative},
};

pub struct InjectorSyntax {
    /// Without `#[concurrent]` and `#[graph]`.
    pub attributes: Attributes,
    pub visibility: Visibility,
    pub function: Function,
    pub type_params: Vec<TypeParam>,
    pub body: Option<Group>,
    pub is_concurrent: bool,
    pub graph: Option<Ident>,
    /// Mistakes that leave the signature usable.
    pub errors: Vec<Diagnostic>,
    /// All of it, as written.
    pub tokens: TokenStream,
}

/// The place after the next braces, or after the next `;` if that counts.
fn after_body(mut cursor: Cursor, ends_at_semicolon: bool) -> Cursor {
    while let Some((_, next)) = cursor.token_tree() {
        if cursor.group(Delimiter::Brace).is_some()
            || (ends_at_semicolon && next_punct(cursor) == Some(';'))
        {
            return next;
        }
        cursor = next;
    }
    cursor
}

impl InjectorSyntax {
    /// After a mistake, it moves on to the next function.
    pub fn parse(input: ParseStream) -> Fallible<Self> {
        let attempt = input.fork();
        let parsed = Self::parse_one(&attempt);
        match (&parsed, input.cursor().punct()) {
            (Ok(_), _) => input.advance_to(&attempt),
            (Err(_), Some((stray, next))) if stray.as_char() != '#' => advance_to(input, next),
            (Err(_), _) => advance_to(input, after_body(input.cursor(), false)),
        }
        parsed
    }

    fn parse_one(input: ParseStream) -> Fallible<Self> {
        let start = input.cursor();
        let attributes = Attributes(Attribute::parse_outer(input)?);
        let visibility = input.parse()?;
        if !matches!(
            &*next_word(input.cursor()),
            "fn" | "async" | "const" | "unsafe" | "extern"
        ) {
            return Err(unexpected(input, Expected::Function, Usage::Injector));
        }
        let function = Function::parse(input)?;
        let mut syntax = Self {
            attributes,
            visibility,
            type_params: type_params(&[&function.signature.generics])?,
            errors: signature_errors(&function),
            function,
            body: take_group(input, Delimiter::Brace),
            is_concurrent: false,
            graph: None,
            tokens: TokenStream::new(),
        };
        if syntax.body.is_none() {
            let lacks_arrow = matches!(syntax.function.signature.output, ReturnType::Default)
                && input.cursor().ident().is_some();
            syntax.errors.push(unexpected(
                input,
                if lacks_arrow {
                    Expected::Arrow
                } else {
                    Expected::Entries
                },
                Usage::Injector,
            ));
            advance_to(input, after_body(input.cursor(), true));
        }
        while let Some(surplus) = take_group(input, Delimiter::Brace) {
            syntax.errors.push(
                Syntax::SecondList {
                    injector: syntax.function.name.clone(),
                }
                .at(surplus.span()),
            );
        }
        syntax.read_attributes();
        Ok(Self {
            tokens: trees_between(start, input.cursor()).into_iter().collect(),
            ..syntax
        })
    }

    fn take_attribute(&mut self, name: &str) -> Option<Attribute> {
        let mut all = self.attributes.take(name).into_iter();
        let first = all.next();
        self.errors.extend(all.map(|second| {
            Syntax::Twice {
                what: format!("#[{name}]"),
            }
            .at(spot_of(&second))
        }));
        first
    }

    fn read_attributes(&mut self) {
        if let Some(attribute) = self.take_attribute("concurrent") {
            self.is_concurrent = true;
            let mistake = match attribute.meta {
                Meta::Path(_) if self.function.is_async() => None,
                Meta::Path(_) => Some(Syntax::ConcurrentWithoutAsync {
                    injector: self.function.name.clone(),
                }),
                _ => Some(Syntax::ConcurrentWithOptions),
            };
            self.errors
                .extend(mistake.map(|mistake| mistake.at(spot_of(&attribute))));
        }
        if let Some(attribute) = self.take_attribute("graph") {
            self.graph = attribute.parse_args().ok();
            self.errors.extend(
                self.graph
                    .is_none()
                    .then(|| Syntax::GraphWithoutName.at(spot_of(&attribute))),
            );
        }
    }

    pub fn entries(&self) -> EntryList {
        let parameters = &self.function.parameters;
        let arguments: Vec<&str> = parameters
            .iter()
            .map(|parameter| parameter.name.as_str())
            .collect();
        let mut list = self
            .body
            .as_ref()
            .map(|body| parse_entries(body, &arguments, None))
            .unwrap_or_default();
        // An argument may share a provider's name, but one that can be called is surely meant itself.
        let is_callable = |ty: &Ty| {
            matches!(ty.head, Head::Function(_)) || matches!(ty.name(), "Fn" | "FnMut" | "FnOnce")
        };
        for callable in parameters
            .iter()
            .filter(|parameter| parameter.typed.ty.any(&is_callable))
        {
            for entry in list
                .entries
                .iter()
                .filter(|entry| entry.path == [callable.name.as_str()])
            {
                if let Handle::Written(id) = entry.handle {
                    list.written[id].0 = Written::Argument;
                    list.errors.push(
                        Syntax::CallableArgumentListed {
                            name: callable.name.clone(),
                        }
                        .at(entry.spot),
                    );
                }
            }
        }
        list
    }

    /// An argument as a provider. One whose type is a type parameter also serves that one's bounds.
    pub fn argument(&self, parameter: &Parameter, id: Fingerprint) -> Provider {
        let (ty, name) = (
            &parameter.typed.ty,
            if parameter.name.is_empty() {
                "_"
            } else {
                &parameter.name
            },
        );
        let mut provider = Provider::new(
            id,
            name.into(),
            Kind::Argument,
            ty.clone(),
            spot_of(&parameter.pattern),
        );
        if let Some(param) = self
            .type_params
            .iter()
            .find(|param| param.name == ty.core().name())
        {
            provider.options.binds = Ty::new(Head::Impl, param.bounds.clone())
                .type_args()
                .cloned()
                .collect();
        }
        provider
    }
}

impl Parameter {
    /// The kind of cleanup that it receives, as an injector's argument.
    pub fn cleanup_kind(&self) -> Option<CleanupKind> {
        let ty = &self.typed.ty;
        ty.args
            .last()
            .filter(|_| ty.head == Head::RefMut)
            .and_then(CleanupKind::of)
    }
}

fn signature_errors(function: &Function) -> Vec<Diagnostic> {
    let mut errors = Vec::from_iter(function.check_cleanup_is_last().err());
    let parameters = || function.parameters.iter();
    errors.extend(
        match parameters().find(|parameter| parameter.is_receiver()) {
            Some(receiver) => Some(Syntax::ReceiverInInjector.at(receiver.typed.spot)),
            None => function
                .mention_of_self()
                .map(|spot| Syntax::SelfInInjector.at(spot)),
        },
    );
    let patterns = parameters().filter(|parameter| {
        parameter.binding.is_none() && !matches!(parameter.pattern, Pat::Wild(_))
    });
    errors
        .extend(patterns.map(|parameter| Syntax::PatternArgument.at(spot_of(&parameter.pattern))));
    let second_cleanup = parameters()
        .filter(|parameter| parameter.cfg.is_none() && parameter.cleanup_kind().is_some())
        .nth(1);
    errors.extend(second_cleanup.map(|second| {
        Signature::TwoCleanupArguments {
            injector: function.name.clone(),
        }
        .at(second.typed.spot)
    }));
    errors
}
