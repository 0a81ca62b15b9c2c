//! `#[provider]` on an inline module.
//!
//! The attribute sees the module's items, so it expands the marked ones itself and needs no gathering.
//! A module with `include(…)` or a nested `#[provider] mod` does: it becomes a set that lists its members.

use super::{
    CallSite,
    implementation::{self, Members},
    provider::{Context, expand_item},
    set,
};
use crate::{
    carry::{Carrier, Payload, names},
    diagnostics::{Diagnostic, report},
    emit::{hidden, mentions},
    lean::{LeanCollect, LeanExtend, SortedMap},
    model::{Entry, Handle, Home, Kind, Reach, SetKind, Target},
    syntax::{
        Cfg, Cursor, Item, ItemKind, Marker, ModuleScope, Placement, Scope, Tokens, WrittenOptions,
    },
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

/// The providers of a type that is declared in the module, to be listed by its name.
struct OfType {
    name: (Ident, String),
    /// The struct's own carrier, if it is marked.
    own: Option<(Carrier, Option<Cfg>)>,
    members: Members,
    alias: Option<(String, String)>,
    has_methods: bool,
}

struct Module<'a> {
    context: Context<'a>,
    scope: &'a ModuleScope,
    content: TokenStream,
    members: Members,
    /// The same members as entries of a set.
    listed: Vec<TokenStream>,
    mentions: Vec<TokenStream>,
    types: SortedMap<String, OfType>,
    /// Each way in which the attribute is spelled inside.
    marker_paths: SortedMap<String, (Tokens, Option<Cfg>)>,
    has_nested_module: bool,
}

pub fn expand(item: Item, options: Cursor, context: Context) -> TokenStream {
    let Some(name) = item.name() else {
        return item.into_token_stream();
    };
    let carrier_name = names::carrier(&name.0, &name.1);
    let visibility = item.visibility.to_token_stream();
    let mut errors = Vec::new();
    let includes = WrittenOptions::parse(options, Placement::Module)
        .map_err(|error| errors.push(error))
        .map_or(Vec::new(), |options| options.includes);
    let Some((header, body)) = item.split_body() else {
        let error = Diagnostic::new(
            name.0.span(),
            "a module in its own file cannot take `#[provider]` on stable Rust",
        )
        .help("end that file with `provider_set! { pub providers { entries… } }`, and list that");
        return item
            .into_token_stream()
            .into_iter()
            .chain(report(&[error]))
            .lean_collect();
    };
    let (inner_attributes, items) = Item::parse_body(&body);
    let scope = ModuleScope::new(context.id, name.1.clone(), &items);
    let mut module = Module::new(
        Context {
            scope: Scope {
                module: Some(&scope),
                ..context.scope
            },
            ..context
        },
        &scope,
        &inner_attributes,
    );
    items
        .into_iter()
        .enumerate()
        .for_each(|(position, item)| module.add(position, item));
    if errors.is_empty()
        && module.listed.is_empty()
        && module.marker_paths.is_empty()
        && includes.is_empty()
    {
        errors.push(
            Diagnostic::new(
                name.0.span(),
                format!("nothing in `{}` is marked, so its set is empty", name.1),
            )
            .help("write `#[provider]` above each constructor in it as well"),
        );
    }
    module.finish_types();
    let mut outside = report(&errors);
    if errors.is_empty() && (module.has_nested_module || !includes.is_empty()) {
        let includes: Vec<TokenStream> = includes
            .iter()
            .map(|list| module.include(Cursor::inside(list), &mut outside))
            .lean_collect();
        module.import_attribute();
        module.content.extend(mentions::members_function(&[]));
        let (ident, listed) = (&name.0, &module.listed);
        let set = quote!(#visibility #ident { #(#listed,)* #(#includes)* });
        module.content.extend(set::gather_in_module(
            set,
            &module.attribute_path(),
            context.id,
        ));
        let inner = set::module_carrier(context.id);
        outside.extend(quote!(#[doc(hidden)] #visibility use #ident::#inner as #carrier_name;));
    } else {
        module
            .content
            .extend(mentions::members_function(&module.mentions));
        let mut carrier = std::mem::take(&mut module.members).carrier(
            context.id,
            &name,
            SetKind::Module,
            context.site.home.clone(),
        );
        if !errors.is_empty() {
            carrier.payload = Payload::broken();
        }
        outside.extend(
            Carrier {
                visibility: (&item.visibility).into(),
                ..carrier
            }
            .define(None),
        );
    }
    // The markers are gone, and would leave their import unused.
    let marker_paths = std::mem::take(&mut module.marker_paths);
    for (path, cfg) in marker_paths
        .values()
        .iter()
        .filter(|(path, _)| can_resolve(&scope, path))
    {
        module
            .content
            .extend(quote!(#cfg #[#path(@)] const _: () = ();));
    }
    item.with_body(&header, &body, module.content)
        .into_iter()
        .chain(outside)
        .lean_collect()
}

impl<'a> Module<'a> {
    fn new(context: Context<'a>, scope: &'a ModuleScope, inner_attributes: &Tokens) -> Self {
        Self {
            context,
            scope,
            content: inner_attributes.to_token_stream(),
            members: Members::default(),
            listed: Vec::new(),
            mentions: Vec::new(),
            types: SortedMap::default(),
            marker_paths: SortedMap::default(),
            has_nested_module: false,
        }
    }

    fn add(&mut self, position: usize, item: Item) {
        let mut unmarked = item.clone();
        let mut markers = unmarked.attributes.take_markers(self.context.own_name);
        if markers.is_empty() {
            return item.to_tokens(&mut self.content);
        }
        let Marker {
            path,
            options,
            condition,
        } = markers.remove(0);
        let cfg = item.attributes.cfg_and(condition);
        self.marker_paths.or_insert(
            format!("{:?}{}", cfg.as_ref().map(|cfg| cfg.id), path.text()),
            (path, cfg.clone()),
        );
        if let Some(second) = markers.first() {
            let error = Diagnostic::new(second.path.spot(), "this item is marked twice")
                .help("put all the options in one `#[provider(…)]`");
            self.content.extend(report(&[error]));
        }
        let context = Context {
            id: self.context.id.with(&position.to_string()),
            ..self.context
        };
        match item.kind {
            ItemKind::Module => {
                self.has_nested_module = true;
                self.listed
                    .lean_extend(item.name().map(|(ident, _)| quote!(#cfg #ident)));
                item.to_tokens(&mut self.content);
            }
            ItemKind::Impl => self.add_impl(unmarked, options, cfg, context),
            _ => self.add_item(unmarked, options, cfg, context),
        }
    }

    fn add_item(&mut self, item: Item, options: Cursor, cfg: Option<Cfg>, context: Context) {
        let name = item.name();
        let expanded = expand_item(item, None, options, cfg.clone(), context);
        // The set lists it, but no mention can name an instance of it.
        if expanded
            .provider
            .as_ref()
            .is_some_and(|provider| provider.is_generic() && provider.is_function())
        {
            self.content.extend(quote!(#[allow(dead_code)]));
        }
        self.content.extend(expanded.tokens);
        let (Some(carrier), Some((ident, name))) = (expanded.carrier, name) else {
            return;
        };
        let mut entry = Entry::new(
            Handle::Member(vec![name.clone()]),
            ident.span().into(),
            Target::Broken,
        );
        entry.modifiers.takes_fields = expanded
            .provider
            .as_ref()
            .is_some_and(|provider| provider.kind == Kind::Fields);
        let fields = entry.modifiers.takes_fields.then(|| quote!(fields));
        self.listed.push(quote!(#cfg #fields #ident));
        self.members.cfgs.lean_extend(carrier.cfgs.iter().cloned());
        self.members.push(
            Entry {
                path: vec![name.clone()],
                ..entry.clone()
            },
            carrier.payload.clone(),
            cfg.as_ref(),
        );
        let Some(provider) = expanded.provider else {
            return self.content.extend(carrier.define(cfg.as_ref()));
        };
        self.mentions.lean_extend(
            mentions::mention(&provider, &ident.to_token_stream())
                .map(|mention| quote!(#cfg #mention)),
        );
        if provider.kind == Kind::Function && provider.reach != Reach::Everywhere {
            let (alias, wrapper) = (
                names::ident(&names::wrapper(&name), Span::call_site()),
                names::wrapper_module(provider.id),
            );
            self.content
                .extend(quote!(#cfg #[doc(hidden)] pub use self::#wrapper::Wrapper as #alias;));
        }
        if provider.kind == Kind::Function || !self.scope.declares_type(&name) {
            return self.content.extend(carrier.define(cfg.as_ref()));
        }
        let of_type = self.of_type((ident, name));
        of_type
            .members
            .cfgs
            .lean_extend(carrier.cfgs.iter().cloned());
        of_type.members.push(
            Entry {
                handle: Handle::Member(Vec::new()),
                ..entry
            },
            carrier.payload.clone(),
            cfg.as_ref(),
        );
        of_type.alias = provider.home.alias;
        of_type.own = Some((carrier, cfg));
    }

    fn add_impl(&mut self, item: Item, options: Cursor, cfg: Option<Cfg>, context: Context) {
        let spot = item.keyword_spot();
        let mut expanded = implementation::expand(item, options, cfg.as_ref(), context);
        let hidden = names::hidden("impl", context.id);
        let name = expanded
            .set
            .clone()
            .unwrap_or_else(|| (hidden.clone(), hidden.to_string()));
        let carrier = expanded.named_set(&name, cfg.as_ref(), context);
        self.content.extend(expanded.tokens);
        self.mentions.lean_extend(expanded.mentions);
        let (Some(carrier), Some(block)) = (carrier, expanded.block) else {
            return;
        };
        let own_type =
            implementation::type_name(&block).filter(|(_, name)| self.scope.declares_type(name));
        let by_type = own_type
            .as_ref()
            .filter(|_| block.self_ty.ty.args.is_empty());
        let ident = &name.0;
        self.listed.push(quote!(#cfg #ident));
        self.members.cfgs.lean_extend(carrier.cfgs.iter().cloned());
        let entry = Entry::new(
            Handle::Member(vec![by_type.unwrap_or(&name).1.clone()]),
            spot,
            Target::Broken,
        );
        self.members.push(
            Entry {
                path: vec![name.1.clone()],
                ..entry
            },
            carrier.payload.clone(),
            cfg.as_ref(),
        );
        self.content.extend(carrier.define(cfg.as_ref()));
        if let Some(own_type) = own_type.filter(|_| expanded.set.is_none()) {
            let of_type = self.of_type(own_type);
            of_type.members.extend(expanded.members);
            of_type
                .alias
                .get_or_insert_with(|| hidden::alias_of_arity(&block));
            of_type.has_methods = true;
        }
    }

    fn of_type(&mut self, name: (Ident, String)) -> &mut OfType {
        let new = OfType {
            name,
            own: None,
            members: Members::default(),
            alias: None,
            has_methods: false,
        };
        self.types.or_insert(new.name.1.clone(), new)
    }

    /// A name has room for one carrier, so a type's struct and blocks share it.
    fn finish_types(&mut self) {
        for of_type in std::mem::take(&mut self.types).into_values() {
            self.content.extend(match of_type.own {
                Some((carrier, cfg)) if !of_type.has_methods => carrier.define(cfg.as_ref()),
                _ => {
                    let home = Home {
                        alias: of_type.alias,
                        ..self.context.site.home.clone()
                    };
                    of_type
                        .members
                        .carrier(
                            self.context.id.with(&of_type.name.1),
                            &of_type.name,
                            SetKind::Methods,
                            home,
                        )
                        .define(None)
                }
            });
        }
    }

    /// Included entries are read inside the module. As the attribute stands outside, a path whose
    /// first name cannot be found inside is imported from there.
    fn include(&self, mut entries: Cursor, outside: &mut TokenStream) -> TokenStream {
        let mut tokens = TokenStream::new();
        while !entries.is_empty() {
            let mut entry = entries.take_until_comma();
            entries.skip(1);
            let prefix = entry.take_until(&|cursor| {
                !matches!(cursor.word(0), "override" | "invoke" | "collect") || cursor.len() == 1
            });
            let head = entry.word(0);
            let is_path = entry.len() == 1
                || entry.is_pair(1, ':', ':')
                || entry
                    .group(1, proc_macro2::Delimiter::Parenthesis)
                    .is_some();
            let is_inside = !self.scope.globs.is_empty()
                || self.scope.has_item(head)
                || matches!(head, "" | "self" | "super" | "crate" | "$crate" | "value");
            tokens.extend(if is_inside || !is_path {
                quote!(#prefix #entry,)
            } else if entry.is_pair(1, ':', ':') && !head.starts_with(char::is_uppercase) {
                let alias = names::hidden(
                    "outer",
                    self.context
                        .id
                        .with(&format!("{}{}", entries.len(), entry.text())),
                );
                let head = entry.take(1);
                outside.extend(quote!(use #head as #alias;));
                quote!(#prefix super::#alias #entry,)
            } else {
                quote!(#prefix super::#entry,)
            });
        }
        tokens
    }

    /// Gathering, and a nested module, do call the attribute from inside.
    fn import_attribute(&mut self) {
        let unresolved = self
            .marker_paths
            .values()
            .iter()
            .map(|(path, _)| path)
            .find(|path| !can_resolve(self.scope, path));
        let (outer, name) = (outer_attribute_path(), unresolved.into_iter());
        self.content.extend(quote!(#(use #outer as #name;)*));
    }

    /// A path to `#[provider]` that resolves inside the module, whatever the dependency is called.
    fn attribute_path(&self) -> TokenStream {
        self.marker_paths
            .values()
            .first()
            .map_or_else(outer_attribute_path, |(path, _)| path.to_token_stream())
    }
}

/// Inner marks need no import, as the module's attribute reads them itself.
fn can_resolve(scope: &ModuleScope, marker: &Tokens) -> bool {
    marker.len() > 1 || scope.has_item(marker.word(0)) || !scope.globs.is_empty()
}

/// The attribute on the module itself, as seen from inside it.
fn outer_attribute_path() -> TokenStream {
    let path = CallSite::attribute_path().map(|path| {
        if path.contains("::") {
            path
        } else {
            format!("super::{path}")
        }
    });
    path.and_then(|path| path.parse().ok())
        .unwrap_or_else(|| quote!(::di_core::provider))
}
