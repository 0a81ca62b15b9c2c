//! A function's signature.

use super::{
    attributes::{Attributes, Cfg},
    generics::{self, type_params},
    nesting::check_nesting,
    stream::{comma_or_end, name_of, spelled, spot_of, take_group, unexpected, within},
    ty::{Typed, read_type, spot_of_type},
};
use crate::{
    errors::{Diagnostic, Expected, Fallible, Marking, Syntax},
    model::{Fingerprint, Kind, Param, Provider, Shape, Spot, Ty},
};
use proc_macro2::{Delimiter, Ident, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{
    Attribute, FnArg, Generics, Pat, Receiver, ReceiverKind, ReturnType, Safety, Signature, Token,
    parse::ParseStream,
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
    /// The same as text, or else empty.
    pub name: String,
    pub typed: Typed,
}

impl Function {
    /// Reads from the keywords up to the body.
    pub(super) fn parse(input: ParseStream) -> Fallible<Self> {
        check_nesting(input.cursor(), &[';'])?;
        let start = input.fork();
        let mut signature: Signature = input.parse().map_err(|error| {
            explain(&start)
                .err()
                .unwrap_or_else(|| Diagnostic::from(error))
        })?;
        let mut parameters = Vec::with_capacity(signature.inputs.len());
        for input in std::mem::take(&mut signature.inputs) {
            parameters.push(match input {
                FnArg::Typed(input) => {
                    Parameter::new(input.attrs, *input.pat, Typed::new(*input.ty)?)
                }
                FnArg::Receiver(receiver) => Parameter::of_receiver(receiver)?,
            });
        }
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

/// Finds the slips in a signature for which we have better words than syn.
fn explain(input: ParseStream) -> Fallible<()> {
    while !input.is_empty() && input.parse::<Token![fn]>().is_err() {
        input.parse::<TokenTree>()?;
    }
    if input.parse::<Ident>().is_err() || input.parse::<Generics>().is_err() {
        return Ok(());
    }
    let list = take_group(input, Delimiter::Parenthesis)
        .ok_or_else(|| unexpected(input, Expected::Parameters, None))?;
    within(&list, |input| {
        while !input.is_empty() {
            if input.fork().parse::<Receiver>().is_ok() {
                input.parse::<Receiver>()?;
            } else {
                Parameter::parse(input)?;
            }
            comma_or_end(input, None)?;
        }
        Ok(())
    })
}

impl Parameter {
    fn new(attributes: Vec<Attribute>, pattern: Pat, typed: Typed) -> Self {
        let binding = match &pattern {
            Pat::Ident(bound) if bound.by_ref.is_none() && bound.subpat.is_none() => {
                Some(bound.ident.clone())
            }
            _ => None,
        };
        let name = binding.as_ref().map_or(String::new(), name_of);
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
        let attributes = Attribute::parse_outer(input)?;
        let pattern = Pat::parse_single(input)?;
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
