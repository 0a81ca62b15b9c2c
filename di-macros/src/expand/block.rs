//! `#[provider]` on an `impl` block.

use super::{context::Context, members::Members, other_attributes::check_not_hidden_by_bon};
use crate::{
    carry::{Carrier, Payload, names},
    emit::items::{
        self,
        bindings::{self, Built},
        mentions,
    },
    errors::{Diagnostic, Fallible, Marking, Placement, report},
    model::{Entry, Handle, Head, Reach, SetKind, Shape},
    parse::{
        Cfg, Function, ImplBlock, Item, ItemKind, Marker, Parameter, Scope, WrittenOptions, reach,
    },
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
    let Some(block) = &expanded.block else {
        return expanded.tokens;
    };
    let rest = match (expanded.set.clone(), block.type_name()) {
        (Some(name), _) => expanded
            .name_set(&name, None, cx)
            .map(|carrier| carrier.define(None)),
        (None, Some(name)) => {
            let home = cx.home_with(items::alias_of_arity(block));
            Some(
                expanded
                    .members
                    .into_carrier(cx, name, SetKind::Methods, home)
                    .define(None),
            )
        }
        (None, None) => Some(report(&[Marking::BlockAwayFromType {
            owner: block.self_ty.ty.clone(),
        }
        .at(block.self_ty.spot)])),
    };
    expanded.tokens.extend(rest);
    expanded.tokens
}

pub fn expand(item: &Item, options: TokenStream, cfg: Option<&Cfg>, cx: Context) -> Expanded {
    let Some(body) = &item.body else {
        return Expanded {
            tokens: item.to_token_stream(),
            ..Expanded::default()
        };
    };
    let (inner_attributes, mut items) = Item::all_in(body);
    let markers: Vec<Vec<Marker>> = items
        .iter_mut()
        .map(|item| item.attributes.take_markers(cx.own_name))
        .collect();
    let has_marks = markers.iter().any(|markers| !markers.is_empty());
    let (options, outcome) = WrittenOptions::parse_partly(
        options,
        if has_marks {
            Placement::Impl
        } else {
            Placement::Constructor
        },
    );
    let mut expanded = Expanded {
        tokens: item.with_body(quote!(#inner_attributes #(#items)*)),
        set: options.set.clone(),
        ..Expanded::default()
    };
    let mut errors = Vec::from_iter(outcome.err());
    match ImplBlock::parse(item, &items) {
        Ok(block) => {
            let chosen = if has_marks || !errors.is_empty() {
                Ok(Vec::new())
            } else {
                constructors(&items, &block)
            };
            let chosen = chosen
                .map_err(|error| errors.push(error))
                .unwrap_or_default();
            for (at, (member, markers)) in items.iter().zip(&markers).enumerate() {
                let mut add = |options: &WrittenOptions, own_cfg| {
                    check_not_hidden_by_bon(member, Some(&item.attributes))?;
                    Method {
                        item: member,
                        options,
                        cfg: own_cfg,
                    }
                    .add_to(&mut expanded, &block, cfg, cx.at(at))
                };
                let outcome = match (&markers[..], chosen.contains(&at)) {
                    ([], false) => continue,
                    ([], true) => add(&options, member.attributes.cfg()),
                    ([marker], _) if !matches!(member.kind, ItemKind::Function(_)) => {
                        Err(Marking::NotAMethod.at(marker.spot()))
                    }
                    ([marker], _) => {
                        WrittenOptions::parse(marker.options.stream(), Placement::Function)
                            .and_then(|options| add(&options, marker.cfg(&member.attributes)))
                    }
                    ([_, second, ..], _) => Err(Marking::MarkedTwice.at(second.spot())),
                };
                errors.extend(outcome.err());
            }
            expanded.block = Some(block);
        }
        Err(error) => errors.push(error),
    }
    if let Some(Diagnostic { spot, .. }) = errors.first() {
        expanded
            .members
            .push(Entry::broken(*spot), Payload::broken(), None, &[]);
    }
    expanded.tokens.extend(report(&errors));
    expanded
}

impl Expanded {
    /// Gives the block a name of its own: an alias of its type, and a carrier.
    pub fn name_set(&mut self, name: &Ident, cfg: Option<&Cfg>, cx: Context) -> Option<Carrier> {
        let (alias, generics) = items::type_alias(name, self.block.as_ref()?);
        self.tokens.extend(quote!(#cfg #alias));
        Some(
            self.members
                .clone()
                .into_carrier(cx, name, SetKind::Methods, cx.home_with(generics)),
        )
    }
}

/// The positions of `new`, or else of the one function that provides the block's type. `#[cfg]` may give it several bodies.
fn constructors(items: &[Item], block: &ImplBlock) -> Fallible<Vec<usize>> {
    let owner = &block.self_ty.ty;
    let functions = items
        .iter()
        .enumerate()
        .filter_map(|(at, item)| match &item.kind {
            ItemKind::Function(Ok(function))
                if !function.parameters.iter().any(Parameter::is_receiver) =>
            {
                Some((at, &**function))
            }
            _ => None,
        });
    let provides_owner = |(_, function): &(usize, &Function)| {
        let returned = function.output.future_output().unwrap_or(&function.output);
        Shape::of(returned)
            .parts
            .iter()
            .any(|part| part.core().name() == "Self" || part.core().head.is_named_like(&owner.head))
    };
    let (named_new, others): (Vec<_>, Vec<_>) =
        functions.partition(|(_, function)| function.name == "new");
    let found = if named_new.is_empty() {
        others.into_iter().filter(provides_owner).collect()
    } else {
        named_new
    };
    let mut rivals: Vec<String> = found
        .iter()
        .map(|(_, function)| function.name.clone())
        .collect();
    rivals.dedup();
    if rivals.len() != 1 {
        return Err(Marking::NoConstructor {
            owner: owner.clone(),
            rivals,
        }
        .at(block.spot));
    }
    Ok(found.into_iter().map(|(at, _)| at).collect())
}

/// A function of the block that is a provider.
struct Method<'a> {
    item: &'a Item,
    options: &'a WrittenOptions,
    cfg: Option<Cfg>,
}

impl Method<'_> {
    fn add_to(
        self,
        expanded: &mut Expanded,
        block: &ImplBlock,
        block_cfg: Option<&Cfg>,
        cx: Context,
    ) -> Fallible<()> {
        let Self {
            item,
            options,
            cfg: own_cfg,
        } = self;
        let ItemKind::Function(function) = &item.kind else {
            return Ok(());
        };
        let function = function.as_ref().map_err(Clone::clone)?;
        let (owner, mut provider) = (
            &block.self_ty.ty,
            function.provider(cx.id, Some(&block.generics))?,
        );
        let owner_name = if matches!(owner.head, Head::Named(_)) {
            owner.name().into()
        } else {
            owner.to_string()
        };
        provider.name = format!("{owner_name}::{}", function.name);
        let scope = Scope {
            self_ty: Some(owner),
            block: Some(block),
            ..cx.scope
        };
        let provider = Context { scope, ..cx }.complete(provider, options, item)?;

        let cfg = Cfg::both(block_cfg, own_cfg.map(|own| own.predicate));
        let (path, mut helpers) = (items::method_path(block, function.ident()), Vec::new());
        let built = if block.generics.params.is_empty() {
            expanded
                .mentions
                .extend(mentions::mention(&provider, &path).map(|mention| quote!(#cfg #mention)));
            Built::Call(&path, &function.parameters)
        } else {
            Built::Unknown
        };
        let check = bindings::check_options(&provider, options, built);
        helpers.extend(items::markers_on(
            &provider,
            options,
            check,
            &block.generics,
            &block.self_ty,
        ));
        helpers.extend(bindings::mention_options(&provider, options));
        helpers.extend(mentions::mention_aliases(&provider, options));
        let wrapper = match block.implemented {
            // Two traits, or two instances of one, may have a method of the same name.
            Some(_) => Some(names::wrapper(&[format!("{}_{}", function.name, cx.id)])),
            None => (reach(&item.visibility) != Reach::Everywhere)
                .then(|| names::wrapper(std::slice::from_ref(&function.name))),
        };
        helpers.extend(
            wrapper
                .as_ref()
                .map(|name| items::method_wrapper(block, function, name)),
        );
        let (outer, inner) = (&block.quiet_copy, item.attributes.quiet_copy());
        expanded.tokens.extend(
            helpers
                .iter()
                .map(|helper| quote!(#cfg #outer #inner #helper)),
        );
        let mut entry = Entry::new(
            Handle::Member(vec![wrapper.unwrap_or_else(|| function.name.clone())]),
            provider.spot,
        );
        // A set that lists the block must pass the key on, and does not decode the provider.
        entry.modifiers.collects = provider.options.key.is_some();
        expanded.members.push(
            entry,
            Payload::provider(&provider),
            cfg.as_ref(),
            &function.cfgs(),
        );
        Ok(())
    }
}
