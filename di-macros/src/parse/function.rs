//! A function's signature.

use super::{
    attributes::{Attributes, Cfg},
    generics::{self, type_params},
    nesting::check_nesting,
    stream::{comma_or_end, name_of, parenthesized, spelled, spot_of, unexpected},
    ty::{Typed, read_type, spot_of_type},
};
use crate::{
    errors::{Expected, Fallible, Marking, Syntax},
    model::{Fingerprint, Kind, Param, Provider, Shape, Spot, Ty},
};
use proc_macro2::{Ident, Spacing};
use quote::{ToTokens, quote, quote_spanned};
use syn::{
    Attribute, FnArg, Generics, Pat, PatIdent, Receiver, ReceiverKind, ReturnType, Safety,
    Signature, Token, ext::IdentExt, parse::ParseStream, token::Paren,
};

pub struct Function {
    /// Its inputs have moved to `parameters`.
    pub signature: Signature,
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub output: Ty,
    /// The name's, if there is no return type.
    pub output_spot: Spot,
}

/// A receiver is read as if it were written out, as in `self: &Self`.
#[derive(Clone)]
pub struct Parameter {
    pub attributes: Attributes,
    pub cfg: Option<Cfg>,
    pub pattern: Pat,
    /// The name that the pattern binds, if that is all that it does.
    pub binding: Option<Ident>,
    /// Its name, also in `ref name` or `name @ …`; else empty.
    pub name: String,
    pub typed: Typed,
}

impl Function {
    /// Reads from the keywords up to the body.
    pub(super) fn parse(input: ParseStream) -> Fallible<Self> {
        let (signature, parameters) = parse_signature(input)?;
        let (output, output_spot) = match &signature.output {
            ReturnType::Type(_, ty) => (read_type(ty)?, spot_of_type(ty)),
            ReturnType::Default => (Ty::unit(), signature.ident.span().into()),
        };
        Ok(Self {
            name: name_of(&signature.ident),
            signature,
            parameters,
            output,
            output_spot,
        })
    }

    pub fn ident(&self) -> &Ident {
        &self.signature.ident
    }

    pub fn is_async(&self) -> bool {
        self.signature.asyncness.is_some()
    }

    pub fn is_const(&self) -> bool {
        self.signature.constness.is_some()
    }

    /// The first type that says `Self`, or the receiver.
    pub fn mention_of_self(&self) -> Option<Spot> {
        let is_self = |ty: &Ty| {
            ty.path()
                .is_some_and(|path| path.qualifier.first().unwrap_or(&path.name) == "Self")
        };
        let inputs = self
            .parameters
            .iter()
            .map(|parameter| (&parameter.typed.ty, parameter.typed.spot));
        let mut types = inputs.chain([(&self.output, self.output_spot)]);
        types.find(|(ty, _)| ty.any(&is_self)).map(|(_, spot)| spot)
    }

    pub(super) fn check_cleanup_is_last(&self) -> Fallible<()> {
        let misplaced =
            (!self.output.args.is_empty()).then(|| Shape::of(&self.output).with_cleanup_last());
        match misplaced.flatten() {
            Some(fixed) => Err(Marking::CleanupNotLast {
                function: self.name.clone(),
                fixed,
            }
            .at(self.output_spot)),
            None => Ok(()),
        }
    }

    /// The conditions on its parts.
    pub fn cfgs(&self) -> Vec<Cfg> {
        let mut cfgs = generics::cfgs(&self.signature.generics);
        cfgs.extend(
            self.parameters
                .iter()
                .filter_map(|parameter| parameter.cfg.clone()),
        );
        cfgs
    }

    /// A method has the generics of its `impl` block too.
    pub fn provider(&self, id: Fingerprint, block: Option<&Generics>) -> Fallible<Provider> {
        if let Safety::Unsafe(keyword) = &self.signature.safety {
            return Err(
                Marking::Unsafe.at(Spot::between(keyword.span, self.signature.fn_token.span))
            );
        }
        self.check_cleanup_is_last()?;
        let (kind, generics) = match block {
            Some(block) => (
                Kind::Method,
                type_params(&[block, &self.signature.generics])?,
            ),
            None => (Kind::Function, type_params(&[&self.signature.generics])?),
        };
        Ok(Provider {
            generics,
            params: self.parameters.iter().map(Parameter::param).collect(),
            is_async: self.is_async(),
            is_const: self.is_const(),
            ..Provider::new(
                id,
                self.name.clone(),
                kind,
                self.output.clone(),
                self.ident().span().into(),
            )
        })
    }
}

/// Piece by piece, so that parameters get the same messages as a closure's, and the same short cut.
fn parse_signature(input: ParseStream) -> Fallible<(Signature, Vec<Parameter>)> {
    let (constness, asyncness, safety) = (
        input.parse()?,
        input.parse()?,
        Safety::parse_unsafe_only(input)?,
    );
    let (abi, fn_token, ident) = (input.parse()?, input.parse()?, input.parse()?);
    if input.peek(Token![<]) {
        check_nesting(input.cursor(), &[';'])?;
    }
    let mut generics: Generics = input.parse()?;
    if !input.peek(Paren) {
        return Err(unexpected(input, Expected::Parameters, None));
    }
    let (paren_token, list) = parenthesized(input)?;
    let mut parameters = Vec::new();
    while !list.is_empty() {
        let is_receiver = parameters.is_empty()
            && !starts_with_binding(&list)
            && list
                .fork()
                .parse::<FnArg>()
                .is_ok_and(|first| matches!(first, FnArg::Receiver(_)));
        parameters.push(match is_receiver.then(|| list.parse()).transpose()? {
            Some(FnArg::Receiver(receiver)) => Parameter::of_receiver(receiver)?,
            _ => Parameter::parse(&list)?,
        });
        comma_or_end(&list, None)?;
    }
    check_nesting(input.cursor(), &[';'])?;
    let output = input.parse()?;
    generics.where_clause = input.parse()?;
    let (inputs, variadic) = (Default::default(), None);
    Ok((
        Signature {
            constness,
            asyncness,
            safety,
            abi,
            fn_token,
            ident,
            generics,
            paren_token,
            inputs,
            variadic,
            output,
        },
        parameters,
    ))
}

/// Whether `name:` comes next. syn would take longer to rule out every other pattern than to read the type.
fn starts_with_binding(input: ParseStream) -> bool {
    let colon = input.cursor().ident().and_then(|(_, next)| next.punct());
    colon.is_some_and(|(colon, _)| colon.as_char() == ':' && colon.spacing() == Spacing::Alone)
        && input.peek(syn::Ident)
}

impl Parameter {
    fn new(attributes: Vec<Attribute>, pattern: Pat, typed: Typed) -> Self {
        let binding = match &pattern {
            Pat::Ident(bound) if bound.by_ref.is_none() && bound.subpat.is_none() => {
                Some(bound.ident.clone())
            }
            _ => None,
        };
        let name = if let Pat::Ident(bound) = &pattern {
            name_of(&bound.ident)
        } else {
            String::new()
        };
        Self {
            cfg: Cfg::of(&attributes),
            attributes: Attributes(attributes),
            pattern,
            binding,
            name,
            typed,
        }
    }

    fn of_receiver(receiver: Receiver) -> Fallible<Self> {
        let (this, spot) = (receiver.self_token, spot_of(&receiver));
        let own_type = quote_spanned!(this.span=> Self);
        let typed = match receiver.kind {
            ReceiverKind::Typed(_, ty) => Typed::new(*ty)?,
            ReceiverKind::Reference(and, lifetime, mutability) => Typed {
                spot,
                ..Typed::new(syn::parse2(quote!(#and #lifetime #mutability #own_type))?)?
            },
            _ => Typed {
                spot,
                ..Typed::new(syn::parse2(own_type)?)?
            },
        };
        Ok(Self {
            binding: Some(this.into()),
            name: "self".into(),
            ..Self::new(receiver.attrs, Pat::Verbatim(quote!(#this)), typed)
        })
    }

    /// `pattern: Type`, as in a closure.
    pub(super) fn parse(input: ParseStream) -> Fallible<Self> {
        let (attributes, pattern) = if starts_with_binding(input) {
            let (ident, attrs) = (Ident::parse_any(input)?, Vec::new());
            (
                Vec::new(),
                Pat::Ident(PatIdent {
                    attrs,
                    by_ref: None,
                    mutability: None,
                    ident,
                    subpat: None,
                }),
            )
        } else {
            (Attribute::parse_outer(input)?, Pat::parse_single(input)?)
        };
        if input.parse::<Token![:]>().is_err() {
            return Err(Syntax::UntypedParameter {
                pattern: spelled(pattern.to_token_stream()),
            }
            .at(spot_of(&pattern)));
        }
        Ok(Self::new(attributes, pattern, Typed::parse(input, None)?))
    }

    pub fn is_receiver(&self) -> bool {
        self.name == "self"
    }

    pub fn param(&self) -> Param {
        Param {
            cfg: Cfg::id_of(&self.cfg),
            ..Param::new(&self.name, self.typed.ty.clone(), self.typed.spot)
        }
    }
}
