//! One function of an `inject!`.

use super::attributes::Attributes;
use super::entry::parse_entries;
use super::function::{Function, Parameter};
use super::generics::type_params;
use super::list::{EntryList, Written};
use super::stream::{
    advance_to, next_punct, next_word, spot_of, stream_of, take_group, trees_between, unexpected,
};
use crate::errors::{Diagnostic, Expected, Fallible, Signature, Syntax, Usage};
use crate::model::{CleanupKind, Fingerprint, Head, Kind, Provider, Ty, TypeParam};
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use syn::buffer::Cursor;
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;
use syn::{Attribute, Meta, Pat, ReturnType, Visibility};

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
        let is_end = ends_at_semicolon && next_punct(cursor) == Some(';');
        if is_end || cursor.group(Delimiter::Brace).is_some() {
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
        let word = next_word(input.cursor());
        if !matches!(&*word, "fn" | "async" | "const" | "unsafe" | "extern") {
            return Err(unexpected(input, Expected::Function, Usage::Injector));
        }
        let function = Function::parse(input)?;
        let type_params = type_params(&[&function.signature.generics])?;
        let mut errors = signature_errors(&function);
        let body = take_group(input, Delimiter::Brace);
        if body.is_none() {
            let expected = match function.signature.output {
                ReturnType::Default if input.cursor().ident().is_some() => Expected::Arrow,
                _ => Expected::Entries,
            };
            errors.push(unexpected(input, expected, Usage::Injector));
            advance_to(input, after_body(input.cursor(), true));
        }
        while let Some(surplus) = take_group(input, Delimiter::Brace) {
            errors.push(Syntax::SecondList(function.name.clone()).at(surplus.span()));
        }
        let mut syntax = Self {
            attributes,
            visibility,
            function,
            type_params,
            body,
            is_concurrent: false,
            graph: None,
            errors,
            tokens: stream_of(&trees_between(start, input.cursor())),
        };
        syntax.read_attributes();
        Ok(syntax)
    }

    fn take_attribute(&mut self, name: &str) -> Option<Attribute> {
        let all = self.attributes.take(name);
        for second in all.get(1..)? {
            self.errors
                .push(Syntax::Twice(format!("#[{name}]")).at(spot_of(second)));
        }
        all.first().cloned()
    }

    fn read_attributes(&mut self) {
        if let Some(attribute) = self.take_attribute("concurrent") {
            self.is_concurrent = true;
            let (name, spot) = (self.function.name.clone(), spot_of(&attribute));
            self.errors.extend(match attribute.meta {
                Meta::Path(_) if self.function.is_async() => None,
                Meta::Path(_) => Some(Syntax::ConcurrentWithoutAsync(name).at(spot)),
                _ => Some(Syntax::ConcurrentWithOptions.at(spot)),
            });
        }
        if let Some(attribute) = self.take_attribute("graph") {
            self.graph = attribute.parse_args().ok();
            if self.graph.is_none() {
                self.errors
                    .push(Syntax::GraphWithoutName.at(spot_of(&attribute)));
            }
        }
    }

    pub fn entries(&self) -> EntryList {
        let Some(body) = &self.body else {
            return EntryList::default();
        };
        let mut arguments = Vec::new();
        for parameter in &self.function.parameters {
            arguments.push(parameter.name.as_str());
        }
        let mut list = parse_entries(body, &arguments, None);
        // An argument may share a provider's name, but one that can be called is surely meant itself.
        let is_callable = |ty: &Ty| {
            matches!(ty.head, Head::Function(_)) || matches!(ty.name(), "Fn" | "FnMut" | "FnOnce")
        };
        for Parameter { name, typed, .. } in &self.function.parameters {
            if !typed.ty.any(&is_callable) {
                continue;
            }
            for entry in &list.entries {
                if entry.path == [name.as_str()]
                    && let Some(id) = entry.written()
                {
                    list.written[id].0 = Written::Argument;
                    list.errors
                        .push(Syntax::CallableArgumentListed(name.clone()).at(entry.spot));
                }
            }
        }
        list
    }

    /// An argument as a provider. One whose type is a type parameter also serves that one's bounds.
    pub fn argument(&self, parameter: &Parameter, id: Fingerprint) -> Provider {
        let name = match &*parameter.name {
            "" => "_",
            name => name,
        };
        let (ty, spot) = (&parameter.typed.ty, spot_of(&parameter.pattern));
        let mut provider = Provider::new(id, name.into(), Kind::Argument, ty.clone(), spot);
        let is_its_type = |param: &&TypeParam| param.name == ty.core().name();
        if let Some(param) = self.type_params.iter().find(is_its_type) {
            for bound in param.as_impl().type_args() {
                provider.options.binds.push(bound.clone());
            }
        }
        provider
    }
}

impl Parameter {
    /// The kind of cleanup that it receives, as an injector's argument.
    pub fn cleanup_kind(&self) -> Option<CleanupKind> {
        match (&self.typed.ty.head, &self.typed.ty.args[..]) {
            (Head::RefMut, [_, referent]) => CleanupKind::of(referent),
            _ => None,
        }
    }
}

fn signature_errors(function: &Function) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    errors.extend(function.check_cleanup_is_last().err());
    if let Some(first) = function.parameters.first()
        && first.is_receiver()
    {
        errors.push(Syntax::ReceiverInInjector.at(first.typed.spot));
    } else if let Some(spot) = function.mention_of_self() {
        errors.push(Syntax::SelfInInjector.at(spot));
    }
    let mut cleanups = 0;
    for parameter in &function.parameters {
        if parameter.binding.is_none() && !matches!(parameter.pattern, Pat::Wild(_)) {
            errors.push(Syntax::PatternArgument.at(spot_of(&parameter.pattern)));
        }
        if parameter.cfg.is_none() && parameter.cleanup_kind().is_some() {
            cleanups += 1;
            if cleanups == 2 {
                errors.push(
                    Signature::TwoCleanupArguments(function.name.clone()).at(parameter.typed.spot),
                );
            }
        }
    }
    errors
}
