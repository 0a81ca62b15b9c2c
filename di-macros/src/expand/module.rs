//! `#[provider]` on an inline module.
//!
//! The attribute sees the module's items, so it expands the marked ones itself and needs no gathering.
//! A module with `include(…)` or a nested `#[provider] mod` does: it becomes a set that lists its members.

use super::{
    block,
    call_site::attribute_path,
    context::Context,
    include::included,
    item,
    members::Members,
    set,
    unseen::{unseen, warn_of_unseen},
};
use crate::{
    carry::{Carrier, Payload, allow_shadowing, names},
    emit::items::{alias_of_arity, mentions},
    errors::{Marking, OptionName, Placement, report},
    model::{AliasGenerics, CfgId, Entry, Handle, Kind, Reach, SetKind},
    parse::{Cfg, Item, ItemKind, ModuleScope, Scope, WrittenOptions, name_of, spelled},
};
use proc_macro2::{Group, Ident, TokenStream};
use quote::{ToTokens, quote};
use std::collections::{BTreeMap, HashSet};
use syn::Path;

struct Module<'a> {
    cx: Context<'a>,
    scope: &'a ModuleScope,
    content: TokenStream,
    members: Members,
    /// The same members as entries of a set.
    listed: Vec<TokenStream>,
    mentions: Vec<TokenStream>,
    types: BTreeMap<String, OfType>,
    /// Each way in which the attribute is spelled inside, under each condition.
    markers: BTreeMap<(Option<CfgId>, String), (Path, Option<Cfg>)>,
    has_nested_module: bool,
}

/// The providers of a type that is declared in the module, to be listed by its name.
struct OfType {
    ident: Ident,
    /// The struct's own carrier, defined, if it is marked.
    own: Option<TokenStream>,
    members: Members,
    alias: Option<AliasGenerics>,
    has_methods: bool,
}

pub fn expand(item: &Item, options: TokenStream, cx: Context) -> TokenStream {
    let Some(ident) = &item.ident else {
        return item.to_token_stream();
    };
    let Some(body) = &item.body else {
        let error = report(&[Marking::FileModule.at(ident.span())]);
        return quote!(#item #error);
    };
    let (inner_attributes, items) = Item::all_in(body);
    let scope = &ModuleScope::new(cx.id, name_of(ident), &items);
    let mut module = Module::new(
        Context {
            scope: Scope {
                module: Some(scope),
                ..cx.scope
            },
            ..cx
        },
        scope,
        inner_attributes,
    );
    let options = WrittenOptions::parse(options, Placement::Module);
    let unseen = unseen(&items, scope, cx.own_name);
    let warnings = options
        .as_ref()
        .ok()
        .and_then(|options| warn_of_unseen(item, &unseen, &options.includes));
    let stamped: HashSet<String> = unseen.into_iter().flat_map(|unseen| unseen.names).collect();
    let marks_types = options
        .as_ref()
        .is_ok_and(|options| options.spot_of(OptionName::Types).is_some());
    for (position, item) in items.into_iter().enumerate() {
        module.add(item, position, marks_types);
    }
    module.define_types();
    let includes = options.and_then(|options| {
        let is_empty =
            module.markers.is_empty() && module.listed.is_empty() && options.includes.is_empty();
        if is_empty {
            Err(Marking::EmptyModule {
                module: name_of(ident),
            }
            .at(ident.span()))
        } else {
            Ok(options.includes)
        }
    });
    let outside = match includes {
        Ok(includes) if module.has_nested_module || !includes.is_empty() => {
            module.gather(item, ident, &includes, &stamped)
        }
        Ok(_) => module.carrier(item, ident).define(None),
        Err(error) => {
            let (error, carrier) = (
                report(&[error]),
                Carrier {
                    payload: Payload::broken(),
                    ..module.carrier(item, ident)
                }
                .define(None),
            );
            quote!(#error #carrier)
        }
    };
    // The markers are gone, and would leave their import unused.
    for (path, cfg) in module
        .markers
        .values()
        .filter(|(path, _)| can_resolve(scope, path))
    {
        module
            .content
            .extend(quote!(#cfg #[#path(@)] const _: () = ();));
    }
    let item = item.with_body(module.content);
    quote!(#item #outside #warnings)
}

impl<'a> Module<'a> {
    fn new(cx: Context<'a>, scope: &'a ModuleScope, content: TokenStream) -> Self {
        Self {
            cx,
            scope,
            content,
            members: Members::default(),
            listed: Vec::new(),
            mentions: Vec::new(),
            types: BTreeMap::new(),
            markers: BTreeMap::new(),
            has_nested_module: false,
        }
    }

    fn add(&mut self, mut item: Item, position: usize, marks_types: bool) {
        let written = item.attributes.clone();
        let mut markers = item.attributes.take_markers(self.cx.own_name).into_iter();
        let Some(marker) = markers.next() else {
            if marks_types && matches!(item.kind, ItemKind::Alias(_)) {
                let cfg = item.attributes.cfg();
                return self.add_item(item, TokenStream::new(), cfg.as_ref(), self.cx.at(position));
            }
            return item.to_tokens(&mut self.content);
        };
        self.content.extend(
            markers
                .next()
                .map(|second| report(&[Marking::MarkedTwice.at(second.spot())])),
        );
        let (cfg, options, cx) = (
            marker.cfg(&item.attributes),
            marker.options.stream(),
            self.cx.at(position),
        );
        match item.kind {
            ItemKind::Module => {
                self.has_nested_module = true;
                self.listed
                    .extend(item.ident.as_ref().map(|ident| quote!(#cfg #ident)));
                item.attributes = written;
                item.to_tokens(&mut self.content);
            }
            ItemKind::Impl => self.add_block(&item, options, cfg.as_ref(), cx),
            _ => self.add_item(item, options, cfg.as_ref(), cx),
        }
        self.markers.insert(
            (Cfg::id_of(&cfg), spelled(marker.path.to_token_stream())),
            (marker.path, cfg),
        );
    }

    fn add_item(&mut self, item: Item, options: TokenStream, cfg: Option<&Cfg>, cx: Context) {
        let ident = item.ident.clone();
        let item::Expanded {
            tokens,
            helpers,
            carrier,
            provider,
        } = item::expand(item, None, options, cfg, cx);
        // The set lists it, but no mention can name it.
        if provider
            .as_ref()
            .is_some_and(|provider| !provider.can_be_mentioned() && provider.is_function())
        {
            self.content.extend(quote!(#[allow(dead_code)]));
        }
        self.content.extend([tokens, helpers]);
        let (Some(carrier), Some(ident)) = (carrier, ident) else {
            return;
        };
        let (name, mut entry) = (
            name_of(&ident),
            Entry::new(Handle::Member(Vec::new()), ident.span().into()),
        );
        entry.modifiers.takes_fields = provider
            .as_ref()
            .is_some_and(|provider| provider.kind == Kind::Fields);
        let fields = entry.modifiers.takes_fields.then(|| quote!(fields));
        self.listed.push(quote!(#cfg #fields #ident));
        self.members.push_carried(
            Entry {
                path: vec![name.clone()],
                handle: Handle::Member(vec![name.clone()]),
                ..entry.clone()
            },
            &carrier,
            cfg,
        );
        let definition = carrier.define(cfg);
        let Some(provider) = provider else {
            return self.content.extend(definition);
        };
        self.mentions
            .extend(mentions::mention(&provider, &ident).map(|mention| quote!(#cfg #mention)));
        if provider.kind == Kind::Function && provider.reach != Reach::Everywhere {
            let (alias, wrapper) = (
                names::plain(&names::wrapper(std::slice::from_ref(&name))),
                names::wrapper_module(provider.id),
            );
            self.content
                .extend(quote!(#cfg #[doc(hidden)] pub use self::#wrapper::Wrapper as #alias;));
        }
        if provider.kind == Kind::Function || !self.scope.declares_type(&name) {
            return self.content.extend(definition);
        }
        let of_type = self.of_type(&ident);
        of_type.members.push_carried(entry, &carrier, cfg);
        (of_type.alias, of_type.own) = (Some(provider.home.alias), Some(definition));
    }

    fn add_block(&mut self, item: &Item, options: TokenStream, cfg: Option<&Cfg>, cx: Context) {
        let mut expanded = block::expand(item, options, cfg, cx);
        let set = expanded.set.clone().unwrap_or_else(|| names::block(cx.id));
        let carrier = expanded.name_set(&set, cfg, cx);
        self.content.extend(expanded.tokens);
        self.mentions.extend(expanded.mentions);
        let (Some(carrier), Some(block)) = (carrier, expanded.block) else {
            return;
        };
        let own_type = block
            .type_name()
            .filter(|name| self.scope.declares_type(&name_of(name)));
        let called_by = own_type
            .filter(|_| block.self_ty.ty.args.is_empty())
            .unwrap_or(&set);
        let entry = Entry {
            path: vec![name_of(&set)],
            ..Entry::new(
                Handle::Member(vec![name_of(called_by)]),
                item.keyword.into(),
            )
        };
        self.listed.push(quote!(#cfg #set));
        self.members.push_carried(entry, &carrier, cfg);
        self.content.extend(carrier.define(cfg));
        if let Some(own_type) = own_type.filter(|_| expanded.set.is_none()) {
            let of_type = self.of_type(own_type);
            of_type.members.append(expanded.members);
            of_type.alias.get_or_insert_with(|| alias_of_arity(&block));
            of_type.has_methods = true;
        }
    }

    fn of_type(&mut self, ident: &Ident) -> &mut OfType {
        let new = || OfType {
            ident: ident.clone(),
            own: None,
            members: Members::default(),
            alias: None,
            has_methods: false,
        };
        self.types.entry(name_of(ident)).or_insert_with(new)
    }

    /// A name has room for one carrier, so a type's struct and blocks share it.
    fn define_types(&mut self) {
        for (
            name,
            OfType {
                ident,
                own,
                members,
                alias,
                has_methods,
            },
        ) in std::mem::take(&mut self.types)
        {
            let (id, home) = (
                self.cx.id.with(&name),
                self.cx.home_with(alias.unwrap_or_default()),
            );
            let shared = || {
                members
                    .into_carrier(Context { id, ..self.cx }, &ident, SetKind::Methods, home)
                    .define(None)
            };
            self.content
                .extend(own.filter(|_| !has_methods).unwrap_or_else(shared));
        }
    }

    fn carrier(&mut self, item: &Item, ident: &Ident) -> Carrier {
        self.content
            .extend(mentions::members_function(&self.mentions));
        let carrier = std::mem::take(&mut self.members).into_carrier(
            self.cx,
            ident,
            SetKind::Module,
            self.cx.home.clone(),
        );
        Carrier {
            visibility: item.visibility.clone(),
            ..carrier
        }
    }

    /// Gathers the module's set inside it. Returns what passes that on under the module's name.
    fn gather(
        &mut self,
        item: &Item,
        ident: &Ident,
        includes: &[Group],
        stamped: &HashSet<String>,
    ) -> TokenStream {
        let mut paths = self.markers.values().map(|(path, _)| path);
        let attribute = paths
            .clone()
            .next()
            .map_or_else(outer_attribute_path, ToTokens::to_token_stream);
        // Gathering, and a nested module, do call the attribute from inside.
        if let Some(name) = paths.find(|path| !can_resolve(self.scope, path)) {
            let outer = outer_attribute_path();
            self.content.extend(quote!(use #outer as #name;));
        }
        let (included, imports) = included(
            includes,
            &|name| self.scope.may_have(name) || stamped.contains(name),
            self.cx.id,
        );
        let (visibility, listed) = (&item.visibility, &self.listed);
        self.content.extend(mentions::members_function(&[]));
        self.content.extend(set::gather_in_module(
            quote!(#visibility #ident { #(#listed,)* #included }),
            &attribute,
            self.cx.id,
            self.cx.waits_for_macros,
        ));
        let (inner, outer) = (names::module_carrier(self.cx.id), names::carrier(ident));
        let shadowing = allow_shadowing();
        quote!(#imports #[doc(hidden)] #shadowing #visibility use #ident::#inner as #outer;)
    }
}

/// Inner marks need no import, as the module's attribute reads them itself.
fn can_resolve(scope: &ModuleScope, marker: &Path) -> bool {
    marker
        .get_ident()
        .is_none_or(|name| scope.may_have(&name_of(name)))
}

/// The attribute on the module itself, as seen from inside it.
fn outer_attribute_path() -> TokenStream {
    match attribute_path() {
        Some(path) if path.get_ident().is_some() => quote!(super::#path),
        Some(path) => quote!(#path),
        None => quote!(::di_core::provider),
    }
}
