//! `#[provider]` on an inline module.
//!
//! The attribute sees the module's items, so it expands the marked ones itself and needs no gathering.
//! A module with `include(…)` or a nested `#[provider] mod` does: it becomes a set that lists its members.

use super::call_site::attribute_path;
use super::context::Context;
use super::include::included;
use super::members::Members;
use super::unseen::{Unseen, unseen, warn_of_unseen};
use super::{block, item, set};
use crate::carry::{Payload, allow_shadowing, names};
use crate::emit::items::{alias_of_arity, mentions};
use crate::errors::{Marking, OptionName, Placement, report};
use crate::model::{AliasGenerics, Entry, Handle, Kind, Reach, SetKind};
use crate::parse::{Cfg, Item, ItemKind, ModuleScope, WrittenOptions, last_name, name_of, spelled};
use proc_macro2::{Group, Ident, TokenStream};
use quote::{ToTokens, quote};
use std::collections::HashMap;
use syn::Path;

struct Module<'a> {
    cx: Context<'a>,
    scope: &'a ModuleScope,
    content: TokenStream,
    members: Members,
    /// The same members as entries of a set.
    listed: Vec<TokenStream>,
    mentions: Vec<TokenStream>,
    types: Vec<OfType>,
    /// The position of each of those, by its name.
    type_positions: HashMap<String, usize>,
    /// Each way in which the attribute is spelled inside, under each condition.
    markers: Vec<(Path, Option<Cfg>)>,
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
        let error = Marking::FileModule.at(ident.span());
        return quote!(#item #error);
    };
    let (content, items) = Item::all_in(body);
    let scope = &ModuleScope::new(cx.id, name_of(ident), &items);
    let mut cx = cx;
    cx.scope.module = Some(scope);
    let mut module = Module {
        cx,
        scope,
        content,
        members: Members::default(),
        listed: Vec::new(),
        mentions: Vec::new(),
        types: Vec::new(),
        type_positions: HashMap::new(),
        markers: Vec::new(),
        has_nested_module: false,
    };
    let unseen = unseen(&items, scope, cx.own_name);
    let (options, mut error) = match WrittenOptions::parse(options, Placement::Module) {
        Ok(options) => (options, None),
        Err(error) => (WrittenOptions::default(), Some(error)),
    };
    let includes = &options.includes;
    let warnings = warn_of_unseen(item, &unseen, includes).filter(|_| error.is_none());
    let marks_types = options.spot_of(OptionName::Types).is_some();
    for (position, item) in items.into_iter().enumerate() {
        module.add(item, cx.at(position), marks_types);
    }
    module.define_types();
    if module.markers.is_empty() && module.listed.is_empty() && includes.is_empty() {
        error.get_or_insert(Marking::EmptyModule(name_of(ident)).at(ident.span()));
    }
    let outside = if error.is_none() && (module.has_nested_module || !includes.is_empty()) {
        module.gather(item, ident, includes, &unseen)
    } else {
        let mut carrier = module.members.carrier(cx, ident, SetKind::Module);
        carrier.visibility = item.visibility.clone();
        if error.is_some() {
            carrier.payload = Payload::broken();
        }
        module.write(mentions::members_function(&module.mentions));
        carrier.define(None)
    };
    // The markers are gone, and would leave their import unused.
    let mut content = module.content;
    for (path, cfg) in &module.markers {
        if can_resolve(scope, path) {
            content.extend(quote!(#cfg #[#path(@)] const _: () = ();));
        }
    }
    let item = item.with_body(content);
    quote!(#item #error #outside #warnings)
}

impl Module<'_> {
    fn write(&mut self, items: TokenStream) {
        self.content.extend(items);
    }

    fn add(&mut self, mut item: Item, cx: Context, marks_types: bool) {
        let written = item.attributes.clone();
        let markers = item.attributes.take_markers(cx.own_name);
        let Some(marker) = markers.first() else {
            if marks_types && matches!(item.kind, ItemKind::Alias(_)) {
                return self.add_item(item, TokenStream::new(), written.cfg().as_ref(), cx);
            }
            return item.to_tokens(&mut self.content);
        };
        if let Some(second) = markers.get(1) {
            self.write(report(&[Marking::MarkedTwice.at(second.spot())]));
        }
        let (cfg, options) = (marker.cfg(&item.attributes), marker.options.stream());
        match (&item.kind, &item.ident) {
            (ItemKind::Module, ident) => {
                self.has_nested_module = true;
                self.listed
                    .extend(ident.as_ref().map(|it| quote!(#cfg #it)));
                item.attributes = written;
                item.to_tokens(&mut self.content);
            }
            (ItemKind::Impl, _) => self.add_block(&item, options, cfg.as_ref(), cx),
            _ => self.add_item(item, options, cfg.as_ref(), cx),
        }
        let is_alike = |(path, other): &(Path, _)| {
            Cfg::id_of(other) == Cfg::id_of(&cfg) && spelled(path) == spelled(&marker.path)
        };
        if !self.markers.iter().any(is_alike) {
            self.markers.push((marker.path.clone(), cfg));
        }
    }

    fn add_item(&mut self, item: Item, options: TokenStream, cfg: Option<&Cfg>, cx: Context) {
        let ident = item.ident.clone();
        let expanded = item::expand(item, None, options, cfg, cx);
        let provider = expanded.provider.as_ref();
        // The set lists it, but no mention can name it.
        if provider.is_some_and(|provider| !provider.can_be_mentioned() && provider.is_function()) {
            self.write(quote!(#[allow(dead_code)]));
        }
        self.write(expanded.tokens);
        self.write(expanded.helpers);
        let (Some(carrier), Some(ident)) = (expanded.carrier, ident) else {
            return;
        };
        let mut entry = Entry::new(Handle::Member(Vec::new()), ident.span().into());
        entry.modifiers.takes_fields = provider.is_some_and(|it| it.kind == Kind::Fields);
        let fields = entry.modifiers.takes_fields.then(|| quote!(fields));
        self.listed.push(quote!(#cfg #fields #ident));
        let (name, mut by_name) = (name_of(&ident), entry.clone());
        by_name.path = vec![name.clone()];
        by_name.handle = Handle::Member(vec![name.clone()]);
        self.members.push_carried(by_name, &carrier, cfg);
        let definition = carrier.define(cfg);
        let Some(provider) = provider else {
            return self.write(definition);
        };
        if let Some(mention) = mentions::mention(provider, &ident) {
            self.mentions.push(quote!(#cfg #mention));
        }
        if provider.kind == Kind::Function && provider.reach != Reach::Everywhere {
            let alias = names::plain(&names::wrapper(&name));
            let wrapper = names::wrapper_module(provider.id);
            self.write(quote!(#cfg #[doc(hidden)] pub use self::#wrapper::Wrapper as #alias;));
        }
        if provider.kind == Kind::Function || !self.scope.declares_type(&name) {
            return self.write(definition);
        }
        let of_type = self.of_type(&ident);
        of_type.members.push_carried(entry, &carrier, cfg);
        of_type.alias = Some(provider.home.alias.clone());
        of_type.own = Some(definition);
    }

    fn add_block(&mut self, item: &Item, options: TokenStream, cfg: Option<&Cfg>, cx: Context) {
        let mut expanded = block::expand(item, options, cfg, cx);
        let Some(block) = expanded.block.take() else {
            return self.write(expanded.tokens);
        };
        let set = expanded.set.clone().unwrap_or(names::block(cx.id));
        let carrier = expanded.name_set(&block, &set, cfg, cx);
        self.write(expanded.tokens);
        self.write(carrier.define(cfg));
        self.mentions.append(&mut expanded.mentions);
        let is_declared = |name: &&Ident| self.scope.declares_type(&name_of(name));
        let own_type = block.type_name().filter(is_declared);
        let called_by = match own_type {
            Some(name) if block.self_ty.ty.args.is_empty() => name,
            _ => &set,
        };
        let route = vec![name_of(called_by)];
        let mut entry = Entry::new(Handle::Member(route), item.keyword.into());
        entry.path = vec![name_of(&set)];
        self.listed.push(quote!(#cfg #set));
        self.members.push_carried(entry, &carrier, cfg);
        if let (Some(own_type), None) = (own_type, expanded.set) {
            let of_type = self.of_type(own_type);
            of_type.members.append(expanded.members);
            of_type.alias.get_or_insert(alias_of_arity(&block));
            of_type.has_methods = true;
        }
    }

    fn of_type(&mut self, ident: &Ident) -> &mut OfType {
        let next = self.types.len();
        let at = *self.type_positions.entry(name_of(ident)).or_insert(next);
        if at == next {
            self.types.push(OfType {
                ident: ident.clone(),
                own: None,
                members: Members::default(),
                alias: None,
                has_methods: false,
            });
        }
        &mut self.types[at]
    }

    /// A name has room for one carrier, so a type's struct and blocks share it.
    fn define_types(&mut self) {
        for OfType {
            ident,
            own,
            members,
            alias,
            has_methods,
        } in &self.types
        {
            let id = self.cx.id.with(&name_of(ident));
            let (cx, alias) = (Context { id, ..self.cx }, alias.clone().unwrap_or_default());
            self.content.extend(match own {
                Some(own) if !has_methods => own.clone(),
                _ => members.of_type(cx, ident, alias).define(None),
            });
        }
    }

    /// Gathers the module's set inside it. Returns what passes that on under the module's name.
    fn gather(
        &mut self,
        item: &Item,
        ident: &Ident,
        lists: &[Group],
        unseen: &[Unseen],
    ) -> TokenStream {
        let (cx, scope, visibility) = (self.cx, self.scope, &item.visibility);
        let attribute = match self.markers.first() {
            Some((path, _)) => path.to_token_stream(),
            None => outer_attribute_path(),
        };
        // Gathering, and a nested module, do call the attribute from inside.
        if let Some((name, _)) = self.markers.iter().find(|(it, _)| !can_resolve(scope, it)) {
            let outer = outer_attribute_path();
            self.write(quote!(use #outer as #name;));
        }
        let is_inside =
            |name: &str| scope.may_have(name) || unseen.iter().any(|it| it.names.contains(name));
        let (listed, (included, imports)) = (&self.listed, included(lists, &is_inside, cx.id));
        let set = quote!(#visibility #ident { #(#listed,)* #included });
        self.write(mentions::members_function(&[]));
        self.write(set::gather_in_module(set, &attribute, cx));
        let (inner, outer) = (names::module_carrier(cx.id), names::carrier(ident));
        let shadowing = allow_shadowing();
        quote!(#imports #[doc(hidden)] #shadowing #visibility use #ident::#inner as #outer;)
    }
}

/// Inner marks need no import, as the module's attribute reads them itself.
fn can_resolve(scope: &ModuleScope, marker: &Path) -> bool {
    marker.get_ident().is_none() || scope.may_have(&last_name(marker))
}

/// The attribute on the module itself, as seen from inside it.
fn outer_attribute_path() -> TokenStream {
    match attribute_path() {
        Some(path) if path.get_ident().is_some() => quote!(super::#path),
        Some(path) => quote!(#path),
        None => quote!(::di_core::provider),
    }
}
