//! `#[provider]` on a function or a struct.

use super::{context::Context, other_attributes::check_not_hidden_by_bon};
use crate::{
    carry::{Carrier, Payload},
    emit::items::{
        self,
        bindings::{self, Built},
        mentions,
    },
    errors::{
        Diagnostic, Fallible, ItemSort, Limit, Marking, Mistake, OptionName, Placement, report,
    },
    model::{Head, Kind, Provider, Reach, Ty},
    parse::{Cfg, Function, Item, ItemKind, Scope, Struct, WrittenOptions, type_alias},
};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};

pub struct Expanded {
    /// The item and its errors.
    pub tokens: TokenStream,
    pub helpers: TokenStream,
    pub carrier: Option<Carrier>,
    pub provider: Option<Provider>,
}

struct Declared {
    provider: Provider,
    /// The predicates that its parts depend on.
    cfgs: Vec<Cfg>,
    helpers: Vec<TokenStream>,
}

/// `unchanged` is the item as it came in, which saves writing it out again.
pub fn expand(
    mut item: Item,
    unchanged: Option<TokenStream>,
    options: TokenStream,
    cfg: Option<&Cfg>,
    cx: Context,
) -> Expanded {
    let second_marker = item.attributes.take_markers(cx.own_name).into_iter().next();
    let cx = Context {
        id: cx.id.with(&item.name().unwrap_or_default()),
        ..cx
    };
    let as_written = || {
        unchanged
            .filter(|_| second_marker.is_none())
            .unwrap_or_else(|| item.to_token_stream())
    };
    let (mut tokens, declared) = match &item.kind {
        ItemKind::Struct => {
            let (tokens, syntax) = Struct::parse(&item, cx.own_name);
            (
                tokens,
                syntax.and_then(|syntax| declare_struct(&item, &syntax, options, cx)),
            )
        }
        ItemKind::Function(Ok(function)) => {
            (as_written(), declare_function(&item, function, options, cx))
        }
        ItemKind::Alias(alias) => (as_written(), declare_alias(&item, alias, options, cx)),
        ItemKind::Function(Err(error)) => (as_written(), Err(error.clone())),
        _ => (as_written(), Err(unsupported(&item))),
    };
    let carrier = |payload| {
        let ident = item.ident.as_ref().filter(|ident| *ident != "_")?;
        Some(Carrier {
            may_be_local: cx.may_be_local,
            ..Carrier::new(cx.id, ident, item.visibility.clone(), payload)
        })
    };
    match second_marker.as_ref().map_or(declared, |marker| {
        Err(Marking::MarkedTwice.at(marker.spot()))
    }) {
        Ok(Declared {
            provider,
            cfgs,
            helpers,
        }) => {
            let quiet = if helpers.is_empty() {
                None
            } else {
                item.attributes.quiet_copy()
            };
            let helpers = helpers
                .iter()
                .map(|helper| quote!(#cfg #quiet #helper))
                .collect();
            let carrier =
                carrier(Payload::provider(&provider)).map(|carrier| Carrier { cfgs, ..carrier });
            Expanded {
                tokens,
                helpers,
                carrier,
                provider: Some(provider),
            }
        }
        Err(error) => {
            // Inside an `impl` block, a carrier would be another error.
            let is_method = match &error.mistake {
                Mistake::Marking(mistake) => matches!(**mistake, Marking::MethodAlone { .. }),
                _ => false,
            };
            tokens.extend(report(&[error]));
            Expanded {
                tokens,
                helpers: TokenStream::new(),
                carrier: carrier(Payload::broken()).filter(|_| !is_method),
                provider: None,
            }
        }
    }
}

fn unsupported(item: &Item) -> Diagnostic {
    let sort = match item.kind {
        ItemKind::Other(sort) => sort,

        _ => ItemSort::Other,
    };
    Marking::Unsupported {
        name: item.name(),
        sort,
    }
    .at(item.spot())
}

/// `fn new() -> Db { Self { … } }` shows what it is only in its body, which is too slow to read for all.
fn is_method(item: &Item, function: &Function, cx: Context) -> bool {
    let is_self = |tree: TokenTree| matches!(tree, TokenTree::Ident(word) if word == "Self");
    let builds_self = || item.body.iter().flat_map(|body| body.stream()).any(is_self);
    function.mention_of_self().is_some()
        || (function.name == "new" && cx.scope.module.is_none() && builds_self())
}

fn declare_function(
    item: &Item,
    function: &Function,
    options: TokenStream,
    cx: Context,
) -> Fallible<Declared> {
    if is_method(item, function, cx) {
        return Err(Marking::MethodAlone {
            method: function.name.clone(),
        }
        .at(function.ident().span()));
    }
    check_not_hidden_by_bon(item, None)?;
    let options = WrittenOptions::parse(options, Placement::Function)?;
    let provider = cx.complete(function.provider(cx.id, None)?, &options, item)?;
    let parameters = function
        .parameters
        .iter()
        .map(|parameter| (&parameter.attributes, &parameter.typed));
    let mut helpers = items::option_aliases(&provider, &item.attributes, parameters);
    let check = bindings::check_options(
        &provider,
        &options,
        Built::Call(function.ident(), &function.parameters),
    );
    helpers.extend(
        check
            .into_iter()
            .flat_map(|check| check.beside(provider.id)),
    );
    helpers.extend(bindings::mention_options(&provider, &options));
    helpers.extend(mentions::mention_aliases(&provider, &options));
    helpers.extend(items::markers_beside(&provider, &options));
    if provider.reach != Reach::Everywhere {
        helpers.extend(items::function_wrapper(provider.id, function));
    }
    Ok(Declared {
        provider,
        cfgs: function.cfgs(),
        helpers,
    })
}

fn declare_alias(
    item: &Item,
    alias: &syn::ItemType,
    options: TokenStream,
    cx: Context,
) -> Fallible<Declared> {
    let options = WrittenOptions::parse(options, Placement::TypeAlias)?;
    let provider = cx.complete(type_alias(alias, cx.id)?, &options, item)?;
    Ok(Declared {
        provider,
        cfgs: Vec::new(),
        helpers: Vec::new(),
    })
}

fn kind_of_struct(item: &Item, syntax: &Struct, options: &WrittenOptions) -> Fallible<Kind> {
    let (owner, are_visible) = (
        syntax.name.clone(),
        syntax.fields.iter().all(|field| field.is_visible),
    );
    let default = syntax
        .fields
        .iter()
        .find_map(|field| field.default.as_ref());
    let is_generic = syntax.generics.params.len() > syntax.generics.lifetimes().count();
    match (options.spot_of(OptionName::Fields), default) {
        (Some(spot), _) if syntax.fields.is_empty() => {
            Err(Marking::NoFieldsToProvide { owner }.at(spot))
        }
        (Some(_), Some(default)) => Err(Marking::DefaultInFields { owner }.at(default.keyword)),
        (Some(spot), None)
            if !are_visible && syntax.position_cfgs().len() > Limit::FIELD_CONDITIONS =>
        {
            Err(Limit::FieldConditions.at(spot))
        }
        (Some(_), None) => Ok(Kind::Fields),
        (None, None) if are_visible && !is_generic && !item.attributes.has("non_exhaustive") => {
            Ok(Kind::Literal)
        }
        (None, _) => Ok(Kind::Constructor),
    }
}

fn declare_struct(
    item: &Item,
    syntax: &Struct,
    options: TokenStream,
    cx: Context,
) -> Fallible<Declared> {
    let options = WrittenOptions::parse(options, Placement::Struct)?;
    let (self_ty, kind) = (syntax.ty(), kind_of_struct(item, syntax, &options)?);
    let cx = Context {
        scope: Scope {
            self_ty: Some(&self_ty),
            ..cx.scope
        },
        ..cx
    };
    let mut provider = cx.complete(syntax.provider(cx.id, kind)?, &options, item)?;
    if let Head::Named(mut name) = provider.output.head.clone() {
        name.origin.get_or_insert(cx.id);
        provider.output = Ty::new(Head::Named(name), provider.output.args.clone());
    }
    provider.home.alias = items::alias_generics(&syntax.generics.params);
    let fields = syntax
        .fields
        .iter()
        .filter(|field| provider.params.iter().any(|param| param.name == field.name));
    let mut helpers = items::option_aliases(
        &provider,
        &item.attributes,
        fields.map(|field| (&field.attributes, &field.typed)),
    );
    match kind {
        Kind::Constructor => helpers.push(items::constructor(syntax)),
        Kind::Fields => helpers.extend(items::field_accessors(syntax)),
        _ => {}
    }
    let (ident, (_, arguments, _)) = (&syntax.ident, syntax.generics.split_for_impl());
    let check = bindings::check_options(&provider, &options, Built::Type(ident));
    helpers.extend(items::markers_on(
        &provider,
        &options,
        check,
        &syntax.generics,
        &quote!(#ident #arguments),
    ));
    helpers.extend(bindings::mention_options(&provider, &options));
    helpers.extend(mentions::mention_aliases(&provider, &options));
    Ok(Declared {
        provider,
        cfgs: syntax.cfgs(),
        helpers,
    })
}
