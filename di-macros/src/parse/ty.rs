//! A type's spelling, from syn's tree.

use super::attributes::Cfg;
use super::nesting::check_nesting;
use super::stream::{name_of, next_punct, next_word, spelled, spot_between, spot_of, unexpected};
use crate::errors::{Expected, Fallible, Syntax, Usage};
use crate::model::{Head, Name, Param, Spot, Ty};
use proc_macro2::{Delimiter, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{
    CapturedParam, Expr, GenericArgument, Lifetime, Lit, NamedArg, Path, PathArguments,
    PointerMutability, ReturnType, Stmt, Token, Type, TypeFnPtr, TypeParamBound, TypePath,
    TypeTraitObject,
};

/// A type as the model has it, and as it was written.
#[derive(Clone)]
pub struct Typed {
    pub ty: Ty,
    pub syntax: Type,
    pub spot: Spot,
}

impl Typed {
    /// A type from another signature, as if it were written at `span`.
    pub fn respelled(ty: &Ty, span: Span) -> Option<Self> {
        let in_full = ty.map_names(&mut |name| match (&*name.name, name.qualifier.is_empty()) {
            ("Duration", true) => name.qualifier = vec!["::core::time".into()],
            ("PathBuf", true) => name.qualifier = vec!["::std::path".into()],
            _ => {}
        });
        Self::new(syn::LitStr::new(&in_full.to_string(), span).parse().ok()?).ok()
    }

    pub fn new(syntax: Type) -> Fallible<Self> {
        Ok(Self {
            ty: read_type(&syntax)?,
            spot: spot_of_type(&syntax),
            syntax,
        })
    }

    /// A need of this type.
    pub(super) fn param(&self, name: &str, cfg: &Option<Cfg>) -> Param {
        Param {
            cfg: Cfg::id_of(cfg),
            ..Param::new(name, self.ty.clone(), self.spot)
        }
    }

    /// `usage` is the help for what does not even start like a type.
    pub(super) fn parse(input: ParseStream, usage: impl Into<Option<Usage>>) -> Fallible<Self> {
        let cursor = input.cursor();
        let starts_type = cursor.ident().is_some()
            || cursor.group(Delimiter::Parenthesis).is_some()
            || cursor.group(Delimiter::Bracket).is_some()
            || matches!(next_punct(cursor), Some('&' | '*' | '<' | ':' | '!'));
        if !starts_type {
            return Err(unexpected(input, Expected::Type, usage));
        }
        check_nesting(cursor, &[',', '=', '|'])?;
        Self::new(input.parse()?)
    }

    /// The same, where a newcomer might write `Memory::new()`.
    pub(super) fn parse_without_call(input: ParseStream, usage: Usage) -> Fallible<Self> {
        let ahead = input.fork();
        if Path::parse_mod_style(&ahead).is_ok()
            && let Some((.., end)) = ahead.cursor().group(Delimiter::Parenthesis)
        {
            return Err(Syntax::CallForType(usage).at(spot_between(input.cursor(), end)));
        }
        Self::parse(input, usage)
    }

    /// A trait's path, with or without `dyn` before it. `syntax` is without, as a bound is.
    pub(super) fn parse_trait(input: ParseStream) -> Fallible<Self> {
        if matches!(&*next_word(input.cursor()), "dyn" | "impl") {
            input.call(<syn::Ident as syn::ext::IdentExt>::parse_any)?;
        }
        if input.cursor().ident().is_none() && !input.peek(Token![::]) {
            return Err(unexpected(input, Expected::Trait, Usage::TraitPath));
        }
        check_nesting(input.cursor(), &[',', '='])?;
        let bounds = Punctuated::<TypeParamBound, Token![+]>::parse_separated_nonempty(input)?;
        let all = Self::new(Type::TraitObject(TypeTraitObject {
            attrs: Vec::new(),
            dyn_token: None,
            bounds,
        }))?;
        match all.ty.type_args()[..] {
            [pointer] if pointer.core() != pointer => {
                Err(Syntax::PointerForTrait(pointer.clone()).at(all.spot))
            }
            [bound] => Ok(Self {
                ty: bound.clone(),
                ..all.clone()
            }),
            _ => Err(Syntax::SeveralTraits.at(all.spot)),
        }
    }

    /// What it refers to, and for which lifetime, if it is a reference; else itself.
    pub fn referent(&self) -> (&Type, Option<&Lifetime>) {
        match ungrouped(&self.syntax) {
            Type::Reference(reference) => (&reference.elem, reference.lifetime.as_ref()),
            other => (other, None),
        }
    }

    /// The written type that `inner`, a part of `self.ty`, was read from. It looks only through
    /// references and types of one argument.
    pub fn syntax_of(&self, inner: &Ty) -> Option<&Type> {
        let (mut ty, mut syntax) = (&self.ty, ungrouped(&self.syntax));
        while ty.size() > inner.size() {
            let next = match syntax {
                Type::Reference(reference) => &*reference.elem,
                Type::Path(path) => match &path.path.segments.last()?.arguments {
                    PathArguments::AngleBracketed(arguments) => match arguments.args.first()? {
                        GenericArgument::Type(argument) => argument,
                        _ => return None,
                    },
                    _ => return None,
                },
                _ => return None,
            };
            (ty, syntax) = (ty.args.last()?, ungrouped(next));
        }
        Some(syntax)
    }
}

impl ToTokens for Typed {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.syntax.to_tokens(tokens);
    }
}

/// Without parentheses, or the invisible ones around a `macro_rules!` fragment.
pub(super) fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => ungrouped(&group.elem),
        Type::Paren(paren) => ungrouped(&paren.elem),
        other => other,
    }
}

/// Printing a type only to find its ends would be slow, so the usual ones are looked into.
pub(super) fn spot_of_type(ty: &Type) -> Spot {
    match ty {
        Type::Group(group) => spot_of_type(&group.elem),
        Type::Reference(reference) => {
            Spot::between(reference.and_token.span, spot_of_type(&reference.elem).last)
        }
        Type::Path(TypePath {
            qself: None, path, ..
        }) if path.leading_colon.is_none() => {
            let (first, last) = (&path.segments[0], &path.segments[path.segments.len() - 1]);
            match &last.arguments {
                PathArguments::None if path.segments.len() == 1 => first.ident.span().into(),
                PathArguments::None => Spot::between(first.ident.span(), last.ident.span()),
                PathArguments::AngleBracketed(arguments) => {
                    Spot::between(first.ident.span(), arguments.gt_token.span)
                }
                PathArguments::Parenthesized(_) => spot_of(ty),
            }
        }
        other => spot_of(other),
    }
}

pub(super) fn read_type(ty: &Type) -> Fallible<Ty> {
    Reader::OUTER.ty(ty)
}

pub(super) fn read_path(path: &Path) -> Fallible<Ty> {
    Reader::OUTER.path(path, 0..path.segments.len())
}

/// `binds_lifetimes` says that a `for<…>` stands before them.
pub(super) fn read_bounds(
    bounds: &Punctuated<TypeParamBound, Token![+]>,
    binds_lifetimes: bool,
) -> Fallible<Vec<Ty>> {
    Reader { binds_lifetimes }.bounds(bounds)
}

fn verbatim(tokens: &dyn ToTokens) -> Ty {
    Ty::verbatim(&spelled(tokens))
}

#[derive(Clone, Copy)]
struct Reader {
    /// Inside `fn(…)`, `Fn(…)` or `for<…>`, whose lifetimes borrow nothing from outside.
    binds_lifetimes: bool,
}

impl Reader {
    const OUTER: Self = Self {
        binds_lifetimes: false,
    };
    const BINDING: Self = Self {
        binds_lifetimes: true,
    };

    fn ty(self, ty: &Type) -> Fallible<Ty> {
        let (head, args) = match ungrouped(ty) {
            Type::Path(path) => return self.type_path(path),
            Type::Reference(reference) => {
                let lifetime = self.lifetime(reference.lifetime.as_ref());
                let args = vec![lifetime, self.ty(&reference.elem)?];
                match reference.mutability {
                    Some(_) => (Head::RefMut, args),
                    None => (Head::Ref, args),
                }
            }
            Type::Ptr(pointer) => match pointer.mutability {
                PointerMutability::Const(_) => (Head::ConstPointer, vec![self.ty(&pointer.elem)?]),
                PointerMutability::Mut(_) => (Head::MutPointer, vec![self.ty(&pointer.elem)?]),
            },
            Type::Tuple(tuple) => {
                let mut elements = Vec::new();
                for element in &tuple.elems {
                    elements.push(self.ty(element)?);
                }
                (Head::Tuple, elements)
            }
            Type::Slice(slice) => (Head::Slice, vec![self.ty(&slice.elem)?]),
            Type::Array(array) => (
                Head::Array,
                vec![self.ty(&array.elem)?, self.constant(&array.len)?],
            ),
            Type::TraitObject(object) => (Head::Dyn, self.bounds(&object.bounds)?),
            Type::ImplTrait(opaque) => (Head::Impl, self.bounds(&opaque.bounds)?),
            Type::FnPtr(function) => return Self::function(function),
            Type::Infer(_) => return Err(Syntax::InferredType.at(spot_of_type(ty))),
            other => return Ok(verbatim(other)),
        };
        Ok(Ty::new(head, args))
    }

    fn lifetime(self, lifetime: Option<&Lifetime>) -> Ty {
        let name = match lifetime {
            Some(lifetime) => name_of(&lifetime.ident),
            None => "_".into(),
        };
        let is_bound = self.binds_lifetimes && name != "static";
        Ty::leaf(Head::Lifetime(if is_bound { String::new() } else { name }))
    }

    fn type_path(self, TypePath { qself, path, .. }: &TypePath) -> Fallible<Ty> {
        let Some(qself) = qself else {
            return self.path(path, 0..path.segments.len());
        };
        let mut projected = self.ty(&qself.ty)?;
        for at in qself.position..path.segments.len() {
            let mut args = vec![projected, self.path(path, at..at + 1)?];
            if at > 0 && at == qself.position {
                args.push(self.path(path, 0..at)?);
            }
            projected = Ty::new(Head::Projection, args);
        }
        Ok(projected)
    }

    fn path(self, path: &Path, segments: std::ops::Range<usize>) -> Fallible<Ty> {
        let mut name = Name::default();
        for at in segments.start..segments.end - 1 {
            let module = name_of(&path.segments[at].ident);
            name.qualifier.push(match module.as_bytes() {
                b"$crate" => "crate".into(),
                _ => module,
            });
        }
        let last = &path.segments[segments.end - 1];
        name.name = name_of(&last.ident);
        let mut args = Vec::new();
        match &last.arguments {
            PathArguments::None => {}
            PathArguments::AngleBracketed(list) => {
                for argument in &list.args {
                    args.push(self.argument(argument)?);
                }
            }
            PathArguments::Parenthesized(call) => {
                args = Self::call(&call.inputs, None, &call.output)?
            }
        }
        Ok(Ty::new(Head::Named(name), args))
    }

    fn argument(self, argument: &GenericArgument) -> Fallible<Ty> {
        let (name, value) = match argument {
            GenericArgument::Type(ty) => return self.ty(ty),
            GenericArgument::Lifetime(lifetime) => return Ok(self.lifetime(Some(lifetime))),
            GenericArgument::Const(value) => return self.constant(value),
            GenericArgument::AssocType(item) => (&item.ident, self.ty(&item.ty)?),
            GenericArgument::AssocConst(item) => (&item.ident, self.constant(&item.value)?),
            GenericArgument::Constraint(item) => {
                (&item.ident, Ty::new(Head::Impl, self.bounds(&item.bounds)?))
            }
            other => return Ok(verbatim(other)),
        };
        Ok(Ty::new(Head::Assoc(name_of(name)), vec![value]))
    }

    /// Brackets, a suffix and a base do not change which constant it is.
    fn constant(self, value: &Expr) -> Fallible<Ty> {
        match value {
            Expr::Group(group) => self.constant(&group.expr),
            Expr::Paren(paren) => self.constant(&paren.expr),
            Expr::Block(block) => match block.block.stmts.as_slice() {
                [Stmt::Expr(only, None)] => self.constant(only),
                _ => Ok(verbatim(value)),
            },
            Expr::Path(path) => self.type_path(&TypePath {
                attrs: Vec::new(),
                qself: path.qself.clone(),
                path: path.path.clone(),
            }),
            Expr::Lit(syn::ExprLit {
                lit: Lit::Int(number),
                ..
            }) => Ok(Ty::verbatim(number.base10_digits())),
            Expr::Lit(_) | Expr::Unary(_) => Ok(verbatim(value)),
            Expr::Infer(_) => Err(Syntax::InferredType.at(spot_of(value))),
            _ => Ok(verbatim(&quote!({ #value }))),
        }
    }

    fn function(function: &TypeFnPtr) -> Fallible<Ty> {
        let mut qualifiers = String::from(function.unsafety.map_or("", |_| "unsafe "));
        if let Some(abi) = &function.abi {
            let name = abi.name.as_ref().map_or("C".into(), syn::LitStr::value);
            if name != "Rust" {
                qualifiers += &format!("extern {name:?} ");
            }
        }
        let dots = function.variadic.as_ref().map(|it| verbatim(&it.dots));
        let args = Self::call(&function.inputs, dots, &function.output)?;
        Ok(Ty::new(Head::Function(qualifiers), args))
    }

    fn call(
        inputs: &Punctuated<NamedArg, Token![,]>,
        dots: Option<Ty>,
        output: &ReturnType,
    ) -> Fallible<Vec<Ty>> {
        let mut types = Vec::new();
        for input in inputs {
            types.push(Self::BINDING.ty(&input.ty)?);
        }
        types.extend(dots);
        let mut args = vec![Ty::new(Head::Tuple, types)];
        if let ReturnType::Type(_, output) = output {
            let output = Self::BINDING.ty(output)?;
            if output != Ty::unit() {
                args.push(Ty::new(Head::Assoc("Output".into()), vec![output]));
            }
        }
        Ok(args)
    }

    fn bounds(self, bounds: &Punctuated<TypeParamBound, Token![+]>) -> Fallible<Vec<Ty>> {
        let mut read = Vec::new();
        for bound in bounds {
            read.push(self.bound(bound)?);
        }
        Ok(read)
    }

    fn bound(self, bound: &TypeParamBound) -> Fallible<Ty> {
        match bound {
            TypeParamBound::Trait(bound) if bound.maybe.is_some() => Ok(Ty::leaf(Head::MaybeSized)),
            TypeParamBound::Trait(bound) => {
                let binds_lifetimes = self.binds_lifetimes || bound.lifetimes.is_some();
                Self { binds_lifetimes }.path(&bound.path, 0..bound.path.segments.len())
            }
            TypeParamBound::Lifetime(lifetime) => Ok(self.lifetime(Some(lifetime))),
            TypeParamBound::PreciseCapture(capture) => {
                let mut captured = Vec::new();
                for param in &capture.params {
                    captured.push(match param {
                        CapturedParam::Lifetime(lifetime) => self.lifetime(Some(lifetime)),
                        other => Ty::bare(&spelled(other)),
                    });
                }
                Ok(Ty::new(Head::Captures, captured))
            }
            other => Ok(verbatim(other)),
        }
    }
}
