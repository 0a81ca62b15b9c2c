//! `#[provider]` on an `impl` block.

use super::context::Context;
use super::members::Members;
use super::other_attributes::check_not_hidden_by_bon;
use crate::carry::{Carrier, Payload, names};
use crate::emit::items::bindings::Built;
use crate::emit::items::{self, mentions};
use crate::errors::{Diagnostic, Fallible, Marking, Placement, report};
use crate::model::{Entry, Handle, Reach, Shape, Ty};
use crate::parse::{
    Cfg, ImplBlock, Item, ItemKind, Parameter, Scope, Typed, WrittenOptions, reach,
};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

#[derive(Default)]
pub struct Expanded {
    /// The block, its hidden helpers and its errors.
    pub tokens: TokenStream,
    pub block: Option<ImplBlock>,
    /// From `set = name`.
    pub set: Option<Ident>,
    pub members: Members,
    /// Mentions of the methods, for a set that lists them.
    pub mentions: Vec<TokenStream>,
}

/// For a block that is not in a `#[provider] mod`.
pub fn expand_alone(item: &Item, options: TokenStream, cx: Context) -> TokenStream {
    let mut expanded = expand(item, options, None, cx);
    let Some(block) = expanded.block.take() else {
        return expanded.tokens;
    };
    let carrier = match (expanded.set.clone(), block.type_name()) {
        (Some(name), _) => expanded.name_set(&block, &name, None, cx),
        (None, Some(name)) => expanded
            .members
            .of_type(cx, name, items::alias_of_arity(&block)),
        (None, None) => {
            let Typed { ty, spot, .. } = block.self_ty;
            let (tokens, error) = (expanded.tokens, Marking::BlockAwayFromType(ty).at(spot));
            return quote!(#tokens #error);
        }
    };
    expanded.tokens.extend(carrier.define(None));
    expanded.tokens
}

pub fn expand(item: &Item, options: TokenStream, cfg: Option<&Cfg>, cx: Context) -> Expanded {
    let mut expanded = Expanded::default();
    let Some(body) = &item.body else {
        item.to_tokens(&mut expanded.tokens);
        return expanded;
    };
    let (mut content, mut items) = Item::all_in(body);
    let (mut markers, mut here) = (Vec::new(), Placement::Constructor);
    for item in &mut items {
        let own = item.attributes.take_markers(cx.own_name);
        if !own.is_empty() {
            here = Placement::Impl;
        }
        markers.push(own);
        item.to_tokens(&mut content);
    }
    let (options, outcome) = WrittenOptions::parse_partly(options, here);
    (expanded.tokens, expanded.set) = (item.with_body(content), options.set.clone());
    let mut errors = Vec::new();
    errors.extend(outcome.err());
    match ImplBlock::parse(item, &items) {
        Ok(block) => {
            let mut chosen = Vec::new();
            if here == Placement::Constructor && errors.is_empty() {
                chosen = constructors(&items, &block, &mut errors);
            }
            for (at, method) in items.iter().enumerate() {
                let mut add = |options: &WrittenOptions, own_cfg: Option<Cfg>| {
                    check_not_hidden_by_bon(method, Some(&item.attributes))?;
                    let cfg = Cfg::both(cfg, own_cfg.map(|own| own.predicate));
                    expanded.add_method(&block, method, options, cfg.as_ref(), cx.at(at))
                };
                let is_function = matches!(method.kind, ItemKind::Function(_));
                let outcome = match &markers[at][..] {
                    [] if chosen.contains(&at) => add(&options, method.attributes.cfg()),
                    [] => continue,
                    [marker] if !is_function => Err(Marking::NotAMethod.at(marker.spot())),
                    [marker] => WrittenOptions::parse(marker.options.stream(), Placement::Function)
                        .and_then(|options| add(&options, marker.cfg(&method.attributes))),
                    [_, second, ..] => Err(Marking::MarkedTwice.at(second.spot())),
                };
                errors.extend(outcome.err());
            }
            expanded.block = Some(block);
        }
        Err(error) => errors.push(error),
    }
    if let Some(error) = errors.first() {
        let broken = Entry::broken(error.spot);
        expanded.members.push(broken, Payload::broken(), None, &[]);
        expanded.tokens.extend(report(&errors));
    }
    expanded
}

impl Expanded {
    /// Gives the block a name of its own: an alias of its type, and a carrier.
    pub fn name_set(
        &mut self,
        block: &ImplBlock,
        name: &Ident,
        cfg: Option<&Cfg>,
        cx: Context,
    ) -> Carrier {
        let (alias, generics) = items::type_alias(name, block);
        self.tokens.extend(quote!(#cfg #alias));
        self.members.of_type(cx, name, generics)
    }

    fn add_method(
        &mut self,
        block: &ImplBlock,
        item: &Item,
        options: &WrittenOptions,
        cfg: Option<&Cfg>,
        cx: Context,
    ) -> Fallible<()> {
        let function = match &item.kind {
            ItemKind::Function(function) => function.as_ref().map_err(Clone::clone)?,
            _ => return Ok(()),
        };
        let (owner, name) = (&block.self_ty, &function.name);
        let mut provider = function.provider(cx.id, Some(&block.generics))?;
        provider.name = match owner.ty.name() {
            "" => format!("{}::{name}", owner.ty),
            owner => format!("{owner}::{name}"),
        };
        let scope = Scope {
            self_ty: Some(&owner.ty),
            block: Some(block),
            ..cx.scope
        };
        let provider = Context { scope, ..cx }.complete(provider, options, item)?;
        let path = items::method_path(block, function.ident());
        let mut built = Built::Unknown;
        if block.generics.params.is_empty() {
            let mention = mentions::mention(&provider, &path);
            self.mentions.extend(mention.map(|it| quote!(#cfg #it)));
            built = Built::Call(&path, &function.parameters);
        }
        let mut helpers = items::options_on(&provider, options, built, &block.generics, owner);
        let wrapper = match block.implemented {
            // Two traits, or two instances of one, may have a method of the same name.
            Some(_) => Some(names::wrapper(&format!("{name}_{}", cx.id))),
            None if reach(&item.visibility) != Reach::Everywhere => Some(names::wrapper(name)),
            None => None,
        };
        if let Some(wrapper) = &wrapper {
            helpers.push(items::method_wrapper(block, function, wrapper));
        }
        let (outer, inner) = (&block.quiet_copy, item.attributes.quiet_copy());
        for helper in &helpers {
            self.tokens.extend(quote!(#cfg #outer #inner #helper));
        }
        let route = vec![wrapper.unwrap_or(name.clone())];
        let mut entry = Entry::new(Handle::Member(route), provider.spot);
        // A set that lists the block must pass the key on, and does not decode the provider.
        entry.modifiers.collects = provider.options.key.is_some();
        let payload = Payload::provider(&provider);
        self.members.push(entry, payload, cfg, &function.cfgs());
        Ok(())
    }
}

/// The positions of `new`, or else of the one function that provides the block's type. `#[cfg]` may give it several bodies.
fn constructors(items: &[Item], block: &ImplBlock, errors: &mut Vec<Diagnostic>) -> Vec<usize> {
    let owner = &block.self_ty.ty;
    let is_owner =
        |part: &Ty| part.core().name() == "Self" || part.core().head.is_named_like(&owner.head);
    let (mut named_new, mut others, mut rivals) = (Vec::new(), Vec::new(), Vec::new());
    for (at, item) in items.iter().enumerate() {
        let ItemKind::Function(Ok(function)) = &item.kind else {
            continue;
        };
        let returned = function.output.future_output().unwrap_or(&function.output);
        if function.parameters.iter().any(Parameter::is_receiver) {
            continue;
        } else if function.name == "new" {
            named_new.push(at);
        } else if Shape::of(returned).parts.iter().any(is_owner) {
            others.push(at);
            if rivals.last() != Some(&function.name) {
                rivals.push(function.name.clone());
            }
        }
    }
    if !named_new.is_empty() {
        return named_new;
    }
    if rivals.len() != 1 {
        errors.push(Marking::NoConstructor(owner.clone(), rivals).at(block.spot));
        others.clear();
    }
    others
}
