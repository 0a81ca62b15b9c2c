//! One function of an `inject!`.

use super::{Attributes, Cursor, EntryList, Function, Parameter, Visibility, Written};
use crate::{
    diagnostics::{Diagnostic, Fallible},
    lean::{LeanCollect, LeanExtend},
    model::{CleanupKind, Handle, Head, Id, Kind, Provider, Ty},
};
use proc_macro2::{Delimiter, Group, Ident, Span};

pub struct InjectorSyntax {
    /// Without `#[concurrent]` and `#[graph]`.
    pub attributes: Attributes,
    pub visibility: Visibility,
    pub function: Function,
    pub body: Option<Group>,
    pub is_concurrent: bool,
    pub graph: Option<Ident>,
    /// Mistakes that leave the signature usable.
    pub errors: Vec<Diagnostic>,
}

impl InjectorSyntax {
    pub fn parse(cursor: &mut Cursor) -> Fallible<Self> {
        let form = "write `fn name(arguments…) -> Type { entries… }`";
        let mut attributes = Attributes::parse(cursor);
        let visibility = Visibility::parse(cursor);
        if !matches!(
            cursor.word(0),
            "fn" | "async" | "const" | "unsafe" | "extern"
        ) {
            return Err(cursor.expected("a function").help(form));
        }
        let function = Function::parse(cursor)?;
        let mut errors = Vec::new();
        let body = cursor.eat_group(Delimiter::Brace);
        if body.is_none() {
            let lacks_arrow = function.output.is_none() && !cursor.word(0).is_empty();
            errors.push(
                cursor
                    .expected(if lacks_arrow {
                        "`->` before the return type"
                    } else {
                        "a list of entries in `{ … }`"
                    })
                    .help(form),
            );
            cursor.take_until(&|cursor| {
                cursor.punct(0) == ';' || cursor.group(0, Delimiter::Brace).is_some()
            });
            cursor.skip(1);
        }
        while let Some(surplus) = cursor.eat_group(Delimiter::Brace) {
            errors.push(
                Diagnostic::new(
                    surplus.span(),
                    format!("`{}` has a second list of entries", function.name),
                )
                .help("join the lists into one"),
            );
        }
        let (concurrent, graphs) = (attributes.take("concurrent"), attributes.take("graph"));
        for second in concurrent.iter().skip(1).chain(graphs.iter().skip(1)) {
            errors.push(
                Diagnostic::new(
                    second.tokens.spot(),
                    format!("`#[{}]` is given twice", second.name()),
                )
                .help("remove one"),
            );
        }
        if let Some(attribute) = concurrent.first() {
            if attribute.content.len() > 1 {
                errors.push(
                    Diagnostic::new(attribute.tokens.spot(), "`#[concurrent]` takes no options")
                        .help("write `#[concurrent]` alone"),
                );
            } else if !function.has_keyword("async") {
                errors.push(
                    Diagnostic::new(
                        attribute.tokens.spot(),
                        "`#[concurrent]` needs an async injector",
                    )
                    .help(format!("write `async fn {}`", function.name)),
                );
            }
        }
        let graph = graphs.first().and_then(|attribute| {
            let name = attribute
                .arguments()
                .filter(|name| name.len() == 1)
                .and_then(|mut name| name.eat_ident());
            if name.is_none() {
                errors.push(
                    Diagnostic::new(
                        attribute.tokens.spot(),
                        "`#[graph]` needs a name for its constant",
                    )
                    .help("write `#[graph(NAME)]`"),
                );
            }
            name.map(|(ident, _)| ident)
        });
        errors.lean_extend(signature_errors(&function));
        Ok(Self {
            attributes,
            visibility,
            function,
            body,
            is_concurrent: !concurrent.is_empty(),
            graph,
            errors,
        })
    }

    pub fn entries(&self) -> EntryList {
        let arguments: Vec<&str> = self
            .function
            .parameters
            .iter()
            .map(Parameter::name)
            .filter(|name| !name.is_empty())
            .lean_collect();
        let mut list = EntryList::default();
        if let Some(body) = &self.body {
            list.parse(Cursor::inside(body), &arguments);
        }
        // An argument may share a provider's name, but one that can be called is surely meant itself.
        for entry in list.entries.iter().filter(|entry| entry.path.len() == 1) {
            let is_callable =
                |ty: &Ty| ty.any(&|ty| matches!(ty.name(), "fn" | "Fn" | "FnMut" | "FnOnce"));
            let name = &entry.path[0];
            if let Handle::Written(number) = entry.handle
                && self
                    .function
                    .parameters
                    .iter()
                    .any(|parameter| parameter.name() == name && is_callable(&parameter.typed.ty))
            {
                list.written[number].0 = Written::Argument;
                list.errors.push(
                    Diagnostic::new(
                        entry.spot,
                        format!("`{name}` is an argument, not a provider or a set"),
                    )
                    .help(format!("to call it, list `value Type = {name}(…)`")),
                );
            }
        }
        list
    }

    /// The name by which the body reads an argument. One written as `_` is given a name.
    pub fn argument_ident(parameter: &Parameter, position: usize, function: &Ident) -> Ident {
        match &parameter.binding {
            Some((ident, _)) => ident.clone(),
            None => Ident::new(
                &format!("_argument{position}"),
                Span::call_site().resolved_at(function.span()),
            ),
        }
    }

    /// An argument as a provider. One whose type is a type parameter also serves that one's bounds.
    pub fn argument(&self, parameter: &Parameter, id: Id) -> Provider {
        let name = if parameter.name().is_empty() {
            "_"
        } else {
            parameter.name()
        };
        let ty = &parameter.typed.ty;
        let mut provider = Provider::new(
            id,
            name.into(),
            Kind::Argument,
            ty.clone(),
            parameter.pattern.spot(),
        );
        if let Some(param) = self
            .function
            .generics
            .typed()
            .find(|param| param.name == ty.core().name())
        {
            provider.options.binds = Ty::new(Head::Impl, param.bounds.clone())
                .type_args()
                .cloned()
                .lean_collect();
        }
        provider
    }

    pub fn cleanup_kind(parameter: &Parameter) -> Option<CleanupKind> {
        let ty = &parameter.typed.ty;
        ty.args
            .last()
            .filter(|_| ty.head == Head::RefMut)
            .and_then(CleanupKind::of)
    }
}

fn signature_errors(function: &Function) -> Vec<Diagnostic> {
    let mut errors = Vec::from_iter(function.check_cleanup_is_last().err());
    if let Some(receiver) = function
        .parameters
        .iter()
        .find(|parameter| parameter.name() == "self")
    {
        errors.push(
            Diagnostic::new(
                receiver.pattern.spot(),
                "the macro cannot see what type `self` has",
            )
            .help("take it as an ordinary argument, with the type's name: `this: &Type`"),
        );
    } else if let Some(typed) = function.mention_of_self() {
        errors.push(
            Diagnostic::new(typed.spot(), "the macro cannot see what `Self` is")
                .help("write the type's name"),
        );
    }
    for parameter in function
        .parameters
        .iter()
        .filter(|parameter| parameter.binding.is_none() && parameter.pattern.word(0) != "_")
    {
        errors.push(
            Diagnostic::new(
                parameter.pattern.spot(),
                "an injector's argument is provided whole, so it cannot be a pattern",
            )
            .help("give it a name, and list `fields Type { … }` for its parts"),
        );
    }
    let mut cleanups = function.parameters.iter().filter(|parameter| {
        parameter.cfg.is_none() && InjectorSyntax::cleanup_kind(parameter).is_some()
    });
    if let Some(second) = cleanups.nth(1) {
        errors.push(
            Diagnostic::new(
                second.typed.spot(),
                format!(
                    "`{}` takes two cleanups, so their order would be lost",
                    function.name
                ),
            )
            .help("take one; an `AsyncCleanup` or a `LocalCleanup` holds plain cleanups too"),
        );
    }
    errors
}
