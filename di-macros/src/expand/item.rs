//! `#[provider]` on a function or a struct.

use super::context::Context;
use super::other_attributes::check_not_hidden_by_bon;
use crate::carry::{Carrier, Payload};
use crate::emit::items::bindings::Built;
use crate::emit::items::{self};
use crate::errors::{Fallible, ItemSort, Limit, Marking, Mistake, OptionName, Placement};
use crate::model::{Head, Kind, Provider, Reach, Ty};
use crate::parse::{Cfg, Function, Item, ItemKind, Struct, WrittenOptions, trees_in, type_alias};
use proc_macro2::{Group, TokenStream, TokenTree};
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
    let second_marker = item.attributes.take_markers(cx.own_name).first().cloned();
    let id = cx.id.with(&item.name().unwrap_or_default());
    let cx = Context { id, ..cx };
    let mut tokens = match unchanged {
        Some(tokens) if second_marker.is_none() => tokens,
        _ => item.to_token_stream(),
    };
    let mut declared = match &item.kind {
        ItemKind::Struct => {
            let syntax;
            (tokens, syntax) = Struct::parse(&item, cx.own_name);
            syntax.and_then(|syntax| declare_struct(&item, &syntax, options, cx))
        }
        ItemKind::Function(Ok(function)) => declare_function(&item, function, options, cx),
        ItemKind::Function(Err(error)) => Err(error.clone()),
        ItemKind::Alias(alias) => declare_alias(&item, alias, options, cx),
        ItemKind::Other(sort) => Err(Marking::Unsupported(item.name(), *sort).at(item.spot())),
        _ => Err(Marking::Unsupported(item.name(), ItemSort::Other).at(item.spot())),
    };
    if let Some(marker) = second_marker {
        declared = Err(Marking::MarkedTwice.at(marker.spot()));
    }
    let carrier = |payload, cfgs| {
        let ident = item.ident.as_ref().filter(|ident| *ident != "_")?;
        Some(Carrier {
            cfgs,
            may_be_local: cx.may_be_local,
            ..Carrier::new(cx.id, ident, item.visibility.clone(), payload)
        })
    };
    let mut helpers = TokenStream::new();
    let (carrier, provider) = match declared {
        Ok(declared) => {
            for helper in &declared.helpers {
                let quiet = item.attributes.quiet_copy();
                helpers.extend(quote!(#cfg #quiet #helper));
            }
            let payload = Payload::provider(&declared.provider);
            (carrier(payload, declared.cfgs), Some(declared.provider))
        }
        Err(error) => {
            error.to_tokens(&mut tokens);
            match *error.mistake {
                // Inside an `impl` block, a carrier would be another error.
                Mistake::Marking(Marking::MethodAlone(_)) => (None, None),
                _ => (carrier(Payload::broken(), Vec::new()), None),
            }
        }
    };
    Expanded {
        tokens,
        helpers,
        carrier,
        provider,
    }
}

/// `fn new() -> Db { Self { … } }` shows what it is only in its body, which is too slow to read for all.
fn is_method(item: &Item, function: &Function, cx: Context) -> bool {
    let is_self = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == "Self");
    let builds_self = |body: &Group| trees_in(&body.stream()).iter().any(is_self);
    let may_be_constructor = function.name == "new" && cx.scope.module.is_none();
    function.mention_of_self().is_some()
        || (may_be_constructor && item.body.as_ref().is_some_and(builds_self))
}

fn declare_function(
    item: &Item,
    function: &Function,
    options: TokenStream,
    cx: Context,
) -> Fallible<Declared> {
    if is_method(item, function, cx) {
        return Err(Marking::MethodAlone(function.name.clone()).at(function.ident().span()));
    }
    check_not_hidden_by_bon(item, None)?;
    let options = WrittenOptions::parse(options, Placement::Function)?;
    let provider = cx.complete(function.provider(cx.id, None)?, &options, item)?;
    let mut helpers = Vec::new();
    for (at, written) in function.parameters.iter().enumerate() {
        let (param, attributes) = (
            &provider.params[at],
            [&item.attributes, &written.attributes],
        );
        helpers.extend(items::option_alias(
            &provider,
            param,
            &written.typed,
            attributes,
        ));
    }
    helpers.append(&mut items::options_beside(&provider, &options, function));
    if provider.reach != Reach::Everywhere {
        helpers.append(&mut items::function_wrapper(provider.id, function));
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
    let (owner, is_open) = (syntax.name.clone(), !syntax.has_private_field());
    let default = syntax.fields.iter().find_map(|it| it.default.as_ref());
    let is_generic = syntax.generics.params.len() > syntax.generics.lifetimes().count();
    let is_literal = is_open && !is_generic && !item.attributes.has("non_exhaustive");
    let is_too_conditional = !is_open && syntax.position_cfgs().len() > Limit::FIELD_CONDITIONS;
    match (options.spot_of(OptionName::Fields), default) {
        (Some(spot), _) if syntax.fields.is_empty() => {
            Err(Marking::NoFieldsToProvide(owner).at(spot))
        }
        (Some(_), Some(default)) => Err(Marking::DefaultInFields(owner).at(default.keyword)),
        (Some(spot), None) if is_too_conditional => Err(Limit::FieldConditions.at(spot)),
        (Some(_), None) => Ok(Kind::Fields),
        (None, None) if is_literal => Ok(Kind::Literal),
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
    let mut cx = cx;
    cx.scope.self_ty = Some(&self_ty);
    let mut provider = cx.complete(syntax.provider(cx.id, kind)?, &options, item)?;
    if let Head::Named(mut name) = provider.output.head.clone() {
        name.origin.get_or_insert(cx.id);
        provider.output = Ty::new(Head::Named(name), provider.output.args.clone());
    }
    provider.home.alias = items::alias_generics(&Vec::from_iter(&syntax.generics.params));
    let (mut helpers, mut params) = (Vec::new(), provider.params.iter());
    for field in &syntax.fields {
        if provider.param(&field.name).is_some()
            && let Some(param) = params.next()
        {
            let attributes = [&item.attributes, &field.attributes];
            helpers.extend(items::option_alias(
                &provider,
                param,
                &field.typed,
                attributes,
            ));
        }
    }
    match kind {
        Kind::Constructor => helpers.push(items::constructor(syntax)),
        Kind::Fields => helpers.append(&mut items::field_accessors(syntax)),
        _ => {}
    }
    let (ident, generics) = (&syntax.ident, &syntax.generics);
    let (_, arguments, _) = generics.split_for_impl();
    let (built, ty) = (Built::Type(ident), quote!(#ident #arguments));
    helpers.extend(items::options_on(&provider, &options, built, generics, &ty));
    Ok(Declared {
        provider,
        cfgs: syntax.cfgs(),
        helpers,
    })
}
