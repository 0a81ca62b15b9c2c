//! A function's signature.

use super::attributes::{Attributes, Cfg};
use super::generics::{self, type_params};
use super::nesting::check_nesting;
use super::stream::{
    comma_or_end, name_of, next_punct, parenthesized, spelled, spot_of, unexpected,
};
use super::ty::{Typed, read_type, spot_of_type};
use crate::errors::{Expected, Fallible, Marking, Syntax};
use crate::model::{Fingerprint, Head, Kind, Param, Provider, Shape, Spot, Ty};
use proc_macro2::{Ident, Spacing, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{
    Attribute, FnArg, Generics, Pat, PatIdent, Receiver, ReceiverKind, ReturnType, Safety,
    Signature, Token, Type,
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
        let is_self = |ty: &Ty| match &ty.head {
            Head::Named(path) => path.qualifier.first().unwrap_or(&path.name) == "Self",
            _ => false,
        };
        for Parameter { typed, .. } in &self.parameters {
            if typed.ty.any(&is_self) {
                return Some(typed.spot);
            }
        }
        self.output.any(&is_self).then_some(self.output_spot)
    }

    pub(super) fn check_cleanup_is_last(&self) -> Fallible<()> {
        if !self.output.args.is_empty()
            && let Some(fixed) = Shape::of(&self.output).with_cleanup_last()
        {
            return Err(Marking::CleanupNotLast(self.name.clone(), fixed).at(self.output_spot));
        }
        Ok(())
    }

    /// The conditions on its parts.
    pub fn cfgs(&self) -> Vec<Cfg> {
        let mut cfgs = generics::cfgs(&self.signature.generics);
        for parameter in &self.parameters {
            cfgs.extend_from_slice(parameter.cfg.as_slice());
        }
        cfgs
    }

    /// A method has the generics of its `impl` block too.
    pub fn provider(&self, id: Fingerprint, block: Option<&Generics>) -> Fallible<Provider> {
        let Signature {
            safety,
            fn_token,
            ident,
            generics,
            ..
        } = &self.signature;
        if let Safety::Unsafe(keyword) = safety {
            return Err(Marking::Unsafe.at(Spot::between(keyword.span, fn_token.span)));
        }
        self.check_cleanup_is_last()?;
        let (kind, generics) = match block {
            Some(block) => (Kind::Method, type_params(&[block, generics])?),
            None => (Kind::Function, type_params(&[generics])?),
        };
        let (name, output) = (self.name.clone(), self.output.clone());
        Ok(Provider {
            generics,
            params: params(&self.parameters),
            is_async: self.is_async(),
            is_const: self.is_const(),
            ..Provider::new(id, name, kind, output, ident.span().into())
        })
    }
}

/// Piece by piece, so that parameters get the same messages as a closure's, and the same short cut.
fn parse_signature(input: ParseStream) -> Fallible<(Signature, Vec<Parameter>)> {
    let constness = input.parse()?;
    let asyncness = input.parse()?;
    let safety = Safety::parse_unsafe_only(input)?;
    let (abi, fn_token, ident) = (input.parse()?, input.parse()?, input.parse()?);
    let mut generics = Generics::default();
    if next_punct(input.cursor()) == Some('<') {
        check_nesting(input.cursor(), &[';'])?;
        generics = input.parse()?;
    }
    let Ok((paren_token, list)) = parenthesized(input) else {
        return Err(unexpected(input, Expected::Parameters, None));
    };
    let mut parameters = Vec::new();
    if !starts_with_binding(&list)
        && let Ok(FnArg::Receiver(receiver)) = list.fork().parse()
    {
        list.parse::<FnArg>()?;
        parameters.push(Parameter::of_receiver(receiver)?);
        comma_or_end(&list, None)?;
    }
    while !list.is_empty() {
        parameters.push(Parameter::parse(&list)?);
        comma_or_end(&list, None)?;
    }
    check_nesting(input.cursor(), &[';'])?;
    let output = input.parse()?;
    generics.where_clause = input.parse()?;
    let signature = Signature {
        constness,
        asyncness,
        safety,
        abi,
        fn_token,
        ident,
        generics,
        paren_token,
        inputs: Default::default(),
        variadic: None,
        output,
    };
    Ok((signature, parameters))
}

pub(super) fn params(parameters: &[Parameter]) -> Vec<Param> {
    let mut params = Vec::with_capacity(parameters.len());
    for Parameter {
        cfg, name, typed, ..
    } in parameters
    {
        params.push(typed.param(name, cfg));
    }
    params
}

/// Whether `name:` comes next. syn would take longer to rule out every other pattern than to read the type.
fn starts_with_binding(input: ParseStream) -> bool {
    let colon = input.cursor().ident().and_then(|(_, next)| next.punct());
    colon.is_some_and(|(colon, _)| colon.as_char() == ':' && colon.spacing() == Spacing::Alone)
        && input.peek(syn::Ident)
}

impl Parameter {
    fn new(attributes: Vec<Attribute>, pattern: Pat, typed: Typed) -> Self {
        let (name, binding) = match &pattern {
            Pat::Ident(bound) => {
                let is_plain = bound.by_ref.is_none() && bound.subpat.is_none();
                (name_of(&bound.ident), is_plain.then(|| bound.ident.clone()))
            }
            _ => (String::new(), None),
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
        let implied = |before: TokenStream| {
            let typed = Typed::new(syn::parse2(quote_spanned!(this.span=> #before Self))?)?;
            Fallible::Ok(Typed { spot, ..typed })
        };
        let typed = match &receiver.kind {
            ReceiverKind::Typed(_, ty) => Typed::new(Type::clone(ty))?,
            ReceiverKind::Reference(and, lifetime, mutability) => {
                implied(quote!(#and #lifetime #mutability))?
            }
            _ => implied(TokenStream::new())?,
        };
        Ok(Self {
            binding: Some(this.into()),
            name: "self".into(),
            ..Self::new(receiver.attrs, Pat::Verbatim(quote!(#this)), typed)
        })
    }

    /// `pattern: Type`, as in a closure.
    pub(super) fn parse(input: ParseStream) -> Fallible<Self> {
        let mut attributes = Vec::new();
        let pattern = if starts_with_binding(input) {
            Pat::Ident(PatIdent {
                attrs: Vec::new(),
                by_ref: None,
                mutability: None,
                ident: Ident::parse_any(input)?,
                subpat: None,
            })
        } else {
            attributes = Attribute::parse_outer(input)?;
            Pat::parse_single(input)?
        };
        if input.parse::<Token![:]>().is_err() {
            return Err(Syntax::UntypedParameter(spelled(&pattern)).at(spot_of(&pattern)));
        }
        Ok(Self::new(attributes, pattern, Typed::parse(input, None)?))
    }

    pub fn is_receiver(&self) -> bool {
        self.name == "self"
    }
}
