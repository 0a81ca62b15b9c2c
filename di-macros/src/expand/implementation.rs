//! `#[provider]` on an `impl` block.

use super::provider::{Context, complete};
use crate::{
    carry::{Carrier, Payload, names},
    diagnostics::{Diagnostic, Fallible, report},
    emit::{hidden, mentions},
    lean::{LeanCollect, LeanExtend},
    model::{Entry, Handle, Head, Home, Id, Kind, Provider, Reach, Set, SetKind, Target},
    syntax::{
        Cfg, Cursor, Function, ImplBlock, Item, ItemKind, Marker, Placement, Scope, Tokens,
        WrittenOptions,
    },
};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

/// The providers of one type, on their way into a set.
#[derive(Clone, Default)]
pub struct Members {
    pub entries: Vec<Entry>,
    pub payloads: Vec<Payload>,
    pub cfgs: Vec<Cfg>,
}

impl Members {
    pub fn push(&mut self, mut entry: Entry, payload: Payload, cfg: Option<&Cfg>) {
        entry.cfg = cfg.map(|cfg| cfg.id);
        self.cfgs.lean_extend(cfg.cloned());
        self.entries.push(entry);
        self.payloads.push(payload);
    }

    pub fn extend(&mut self, other: Self) {
        self.entries.lean_extend(other.entries);
        self.payloads.lean_extend(other.payloads);
        self.cfgs.lean_extend(other.cfgs);
    }

    /// A public carrier for these members as a set.
    pub fn carrier(
        self,
        id: Id,
        (ident, name): &(Ident, String),
        kind: SetKind,
        home: Home,
    ) -> Carrier {
        let set = Set {
            id,
            name: name.clone(),
            kind,
            reach: Reach::Everywhere,
            home,
            entries: self.entries,
        };
        let payload = Payload::set(&set, self.payloads);
        Carrier {
            id,
            name: names::carrier(ident, name),
            visibility: crate::carry::Visibility::Exported,
            anchor: proc_macro2::Span::call_site(),
            cfgs: self.cfgs,
            payload,
        }
    }
}

pub struct ExpandedImpl {
    /// The block, its hidden helpers and its errors.
    pub tokens: TokenStream,
    pub block: Option<ImplBlock>,
    /// From `set = name`.
    pub set: Option<(Ident, String)>,
    pub members: Members,
    /// Mentions of the methods, for a set that lists them.
    pub mentions: Vec<TokenStream>,
}

pub fn expand_alone(item: Item, options: Cursor, context: Context) -> TokenStream {
    let mut expanded = expand(item, options, None, context);
    let Some(block) = &expanded.block else {
        return expanded.tokens;
    };
    let carrier = match (expanded.set.clone(), type_name(block)) {
        (Some(name), _) => expanded.named_set(&name, None, context),
        (None, Some(name)) => {
            let home = Home {
                alias: Some(hidden::alias_of_arity(block)),
                ..context.site.home.clone()
            };
            Some(
                expanded
                    .members
                    .carrier(context.id, &name, SetKind::Methods, home),
            )
        }
        (None, None) => {
            let error = Diagnostic::new(
                block.self_ty.spot(),
                format!(
                    "this block is away from `{}`, so it cannot be listed by that name",
                    block.self_ty.ty
                ),
            )
            .help("write `#[provider(set = name)]`, and list it as `name`");
            expanded.tokens.extend(report(&[error]));
            None
        }
    };
    expanded
        .tokens
        .extend(carrier.map(|carrier| carrier.define(None)));
    expanded.tokens
}

/// The type's name, if it is spelled without a path.
pub fn type_name(block: &ImplBlock) -> Option<(Ident, String)> {
    let is_bare = block
        .self_ty
        .ty
        .path()
        .is_some_and(|path| path.qualifier.is_empty() && path.name != "Self");
    block.self_ty.tokens.clone().eat_ident().filter(|_| is_bare)
}

impl ExpandedImpl {
    /// Gives the block a name of its own: an alias of its type, and a carrier.
    pub fn named_set(
        &mut self,
        name: &(Ident, String),
        cfg: Option<&Cfg>,
        context: Context,
    ) -> Option<Carrier> {
        let (alias, generics) = hidden::type_alias(&name.0, self.block.as_ref()?);
        self.tokens.extend(quote!(#cfg #alias));
        let home = Home {
            alias: Some(generics),
            ..context.site.home.clone()
        };
        Some(
            self.members
                .clone()
                .carrier(context.id, name, SetKind::Methods, home),
        )
    }
}

pub fn expand(item: Item, options: Cursor, cfg: Option<&Cfg>, context: Context) -> ExpandedImpl {
    let mut expanded = ExpandedImpl {
        tokens: item.to_token_stream(),
        block: None,
        set: None,
        members: Members::default(),
        mentions: Vec::new(),
    };
    let Some((header, body)) = item.split_body() else {
        return expanded;
    };
    let (inner_attributes, mut items) = Item::parse_body(&body);
    let markers: Vec<Vec<Marker>> = items
        .iter_mut()
        .map(|item| item.attributes.take_markers(context.own_name))
        .lean_collect();
    expanded.tokens = item.with_body(&header, &body, quote!(#inner_attributes #(#items)*));
    let mut errors = Vec::new();
    let mut name_anyway = options.clone();
    name_anyway.take_until(&|cursor| cursor.word(0) == "set");
    name_anyway.skip(2);
    expanded.set = name_anyway.eat_ident();
    errors.lean_extend(WrittenOptions::parse(options, Placement::Impl).err());
    expanded.block = ImplBlock::parse(&header, &items)
        .map_err(|error| errors.push(error))
        .ok();
    if let Some(block) = &expanded.block {
        for (at, (item, markers)) in items.iter().zip(markers).enumerate() {
            let Some(marker) = markers.first() else {
                continue;
            };
            let own = item.attributes.cfg_and(marker.condition.clone());
            let cfg = Cfg::all(
                cfg.into_iter()
                    .chain(&own)
                    .map(|cfg| cfg.predicate.clone())
                    .lean_collect(),
            );
            match declare_method(
                item,
                &markers,
                block,
                Context {
                    id: context.id.with(&at.to_string()),
                    ..context
                },
            ) {
                Ok(method) => {
                    for helper in &method.helpers {
                        expanded.tokens.extend(quote!(#cfg #helper));
                    }
                    expanded
                        .mentions
                        .lean_extend(method.mention.map(|mention| quote!(#cfg #mention)));
                    expanded.members.cfgs.lean_extend(method.cfgs);
                    let entry = Entry::new(
                        Handle::Member(vec![method.call]),
                        method.provider.spot,
                        Target::Broken,
                    );
                    expanded
                        .members
                        .push(entry, Payload::provider(&method.provider), cfg.as_ref());
                }
                Err(error) => errors.push(error),
            }
        }
        if errors.is_empty() && expanded.members.entries.is_empty() {
            errors.push(no_methods(&header, block));
        }
    }
    if let Some(error) = errors.first() {
        expanded.members.push(
            Entry::new(Handle::Member(Vec::new()), error.spot, Target::Broken),
            Payload::broken(),
            None,
        );
    }
    expanded.tokens.extend(report(&errors));
    expanded
}

fn no_methods(header: &Tokens, block: &ImplBlock) -> Diagnostic {
    Diagnostic::new(
        header.spot(),
        format!(
            "no method of this `impl {}` is marked, so it provides nothing",
            block.self_ty.ty
        ),
    )
    .help("write `#[provider]` above each constructor as well")
}

struct Method {
    provider: Provider,
    /// The name by which an injector calls it.
    call: String,
    cfgs: Vec<Cfg>,
    helpers: Vec<TokenStream>,
    mention: Option<TokenStream>,
}

fn declare_method(
    item: &Item,
    markers: &[Marker],
    block: &ImplBlock,
    context: Context,
) -> Fallible<Method> {
    if let Some(second) = markers.get(1) {
        return Err(
            Diagnostic::new(second.path.spot(), "this method is marked twice")
                .help("put all the options in one `#[provider(…)]`"),
        );
    }
    if item.kind != ItemKind::Function {
        return Err(Diagnostic::new(
            markers[0].path.spot(),
            "in an `impl` block, only a method can be a provider",
        )
        .help("remove the attribute; for a constant, list `value Type = expression`"));
    }
    let options = WrittenOptions::parse(markers[0].options.clone(), Placement::Function)?;
    let function = Function::parse(&mut item.tokens.clone())?;
    let mut provider = function.provider(context.id, Kind::Method)?;
    let owner = &block.self_ty.ty;
    provider.name = format!(
        "{}::{}",
        if matches!(owner.head, Head::Named(_)) {
            owner.name().into()
        } else {
            owner.to_string()
        },
        function.name
    );
    provider.generics.splice(0..0, block.generics.type_params());
    let scope = Scope {
        self_ty: Some(owner),
        associated: &block.associated,
        ..context.scope
    };
    complete(
        &mut provider,
        &options,
        Reach::Everywhere,
        Context { scope, ..context },
    )?;
    let path = hidden::method_path(block, &function);
    let mut helpers = Vec::new();
    let mut mention = None;
    if block.generics.params.is_empty() {
        helpers.lean_extend(mentions::check_bindings(
            &provider,
            &options,
            &path,
            &function.parameters,
        ));
        mention = (!provider.is_generic()).then(|| quote!(let _ = #path;));
    }
    let mut call = function.name.clone();
    if block.implemented.is_some() || item.visibility.reach != Reach::Everywhere {
        // Two traits, or two instances of one, may have a method of the same name.
        call = names::wrapper(&if block.implemented.is_some() {
            format!("{call}_{}", context.id)
        } else {
            call
        });
        helpers.push(hidden::method_wrapper(block, &function, &call));
    }
    Ok(Method {
        provider,
        call,
        cfgs: function.cfgs(),
        helpers,
        mention,
    })
}
