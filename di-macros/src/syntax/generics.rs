//! Generic parameters and `where` clauses.

use super::{Cursor, Tokens, ty};
use crate::{
    diagnostics::Fallible,
    lean::{LeanCollect, LeanExtend},
    model::{Ty, TypeParam},
};
use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

#[derive(Clone, Default)]
pub struct Generics {
    pub params: Vec<GenericParam>,
    pub where_clause: Option<Tokens>,
}

#[derive(Clone)]
pub struct GenericParam {
    pub name: String,
    pub is_lifetime: bool,
    /// With its bounds, without its default.
    pub declaration: Tokens,
    /// `T`, `N` or `'a`.
    pub argument: Tokens,
    pub bounds: Vec<Ty>,
}

impl Generics {
    pub fn parse(cursor: &mut Cursor) -> Fallible<Self> {
        let mut params = Vec::new();
        if cursor.eat('<') {
            while !cursor.eat('>') {
                params.push(GenericParam::parse(cursor)?);
                cursor.take_until(&|cursor| matches!(cursor.punct(0), ',' | '>'));
                if cursor.punct(0) != '>' {
                    cursor.expect(',', "`,` or `>`")?;
                }
            }
        }
        Ok(Self {
            params,
            where_clause: None,
        })
    }

    pub fn parse_where_clause(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        if cursor.word(0) != "where" {
            return Ok(());
        }
        let clause = cursor.take_until(&|cursor| {
            cursor.punct(0) == ';' || cursor.group(0, Delimiter::Brace).is_some()
        });
        let mut predicates = clause.clone();
        while !predicates.is_empty() {
            predicates.skip(1);
            let mut predicate = predicates.take_until_comma();
            let name = predicate.eat_ident().map(|(_, name)| name);
            let param = self
                .params
                .iter_mut()
                .find(|param| Some(&param.name) == name.as_ref());
            if let Some(param) = param
                && !predicate.is_pair(0, ':', ':')
                && predicate.eat(':')
            {
                param.bounds.lean_extend(ty::bounds(&mut predicate)?);
            }
        }
        self.where_clause = Some(clause);
        Ok(())
    }

    pub fn typed(&self) -> impl Iterator<Item = &GenericParam> {
        self.params.iter().filter(|param| !param.is_lifetime)
    }

    pub fn type_params(&self) -> Vec<TypeParam> {
        self.typed()
            .map(|param| TypeParam {
                name: param.name.clone(),
                bounds: param.bounds.clone(),
            })
            .lean_collect()
    }

    /// `<'a, T: Bound>`, or nothing.
    pub fn declarations(&self) -> TokenStream {
        angled(
            self.params
                .iter()
                .map(|param| &param.declaration)
                .lean_collect(),
        )
    }

    /// `<'a, T>`, or nothing.
    pub fn arguments(&self) -> TokenStream {
        angled(
            self.params
                .iter()
                .map(|param| &param.argument)
                .lean_collect(),
        )
    }

    /// `::<T>`, or nothing. Lifetimes are left to inference, as late-bound ones must be.
    pub fn turbofish(&self) -> TokenStream {
        let arguments = angled(self.typed().map(|param| &param.argument).lean_collect());
        if arguments.is_empty() {
            arguments
        } else {
            quote!(::#arguments)
        }
    }

    /// The parameters as a type alias declares them: its bounds would not be enforced.
    pub fn alias_declarations(&self) -> TokenStream {
        let unbounded = self.params.iter().map(|param| {
            if param.declaration.word(0) == "const" {
                &param.declaration
            } else {
                &param.argument
            }
        });
        angled(unbounded.lean_collect())
    }
}

fn angled(params: Vec<&Tokens>) -> TokenStream {
    if params.is_empty() {
        TokenStream::new()
    } else {
        quote!(<#(#params),*>)
    }
}

impl GenericParam {
    fn parse(cursor: &mut Cursor) -> Fallible<Self> {
        super::Attributes::parse(cursor);
        let start = cursor.clone();
        let is_const = cursor.eat_word("const");
        let name_start = cursor.clone();
        let is_lifetime = cursor.eat('\'');
        let (_, name) = cursor.ident("a generic parameter")?;
        let argument = cursor.since(&name_start);
        let mut bounds = Vec::new();
        if cursor.eat(':') {
            bounds = ty::bounds(cursor)?;
        }
        if is_const {
            bounds.clear();
        }
        Ok(Self {
            name,
            is_lifetime,
            declaration: cursor.since(&start),
            argument,
            bounds,
        })
    }
}
