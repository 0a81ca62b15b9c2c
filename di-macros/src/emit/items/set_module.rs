//! The hidden module through which an injector calls a set's members.
//!
//! A member's path is valid only where the set was written, so the set passes each one on. Functions
//! go by glob imports, which re-export each name as far as it may go, where a `pub use` of a less
//! public name would be an error. Types go by aliases, which have no such limit.

use super::{
    inline::{choose_arm, closure_function},
    lints::quiet_copy,
    mentions,
    trait_markers::trait_marker,
};
use crate::{
    carry::{
        Member,
        names::{self, plain},
    },
    emit::pieces::at,
    model::{AliasGenerics, Fingerprint, Head, Kind, Provider, Reach, SetKind, Target},
    parse::{EntryPath, Inline, ModulePath, SetSyntax, Start, Typed},
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Default)]
pub struct SetModule {
    id: Fingerprint,
    /// Its name, if that is the set's own.
    own_name: Option<Ident>,
    is_in_module: bool,
    inside: TokenStream,
    beside: TokenStream,
    mentions: Vec<TokenStream>,
    /// The functions to mention, each with a comma after it.
    functions: TokenStream,
    /// Some function is listed by its bare name, or some struct with hidden items beside it.
    exports_own_module: bool,
    taken: HashSet<String>,
    parents: Vec<Parent>,
    parent_numbers: HashMap<(bool, Vec<String>), usize>,
}

/// A module from which members are listed.
struct Parent {
    written: ModulePath,
    /// Its path from the hidden module.
    path: ModulePath,
    /// The submodule that re-exports its functions.
    mirror: Option<String>,
    /// The functions in it that are not `pub`, by their names in the set.
    wrapped: BTreeMap<String, Fingerprint>,
}

impl SetModule {
    pub fn new(id: Fingerprint, kind: SetKind, set: &Ident) -> Self {
        Self {
            id,
            own_name: (kind == SetKind::Listed).then(|| set.clone()),
            is_in_module: kind == SetKind::Module,
            ..Self::default()
        }
    }

    fn name(&self) -> Ident {
        self.own_name
            .clone()
            .unwrap_or_else(|| names::set_module(self.id))
    }

    fn unique(&mut self, name: &str) -> String {
        let (mut unique, mut number) = (name.to_owned(), self.taken.len());
        while !self.taken.insert(unique.clone()) {
            number += 1;
            unique = format!("{name}_{number}");
        }
        unique
    }

    fn route(&self, mut members: Vec<String>) -> Vec<String> {
        if self.is_in_module {
            members.insert(0, self.name().to_string());
        }
        members
    }

    fn parent(&mut self, written: &ModulePath) -> &mut Parent {
        let number = self.parents.len();
        let known = *self
            .parent_numbers
            .entry((written.root.is_some(), written.names()))
            .or_insert(number);
        if known == number {
            let path = match written.start() {
                Start::Root => written.clone(),
                Start::Nowhere | Start::Above => written.seen_from_child(),
                Start::Here => written.without_first().seen_from_child(),
                // Only at the set's own place is it clear whether this starts at a module or at a crate.
                Start::Name => {
                    let alias = names::hidden(&format!("parent{number}"), self.id);
                    // `self` takes the module alone: its carrier may be named like a built-in attribute.
                    self.beside.extend(quote!(use #written {self as #alias};));
                    ModulePath::default().join(alias).seen_from_child()
                }
            };
            self.parents.push(Parent {
                written: written.clone(),
                path,
                mirror: None,
                wrapped: BTreeMap::new(),
            });
        }
        &mut self.parents[known]
    }

    /// Re-exports all of `module`, a path from the hidden module, as a submodule like `name`.
    fn mirror(&mut self, name: &str, module: &ModulePath) -> String {
        let name = self.unique(name);
        let (ident, module) = (
            plain(&name),
            if module.start() == Start::Root {
                module.clone()
            } else {
                module.seen_from_child()
            },
        );
        self.inside
            .extend(quote!(pub mod #ident { pub use #module*; }));
        name
    }

    /// Returns the member's path below the set's.
    pub fn add_path(&mut self, path: &EntryPath, member: &Member) -> Vec<String> {
        let members = match member {
            &Member::Function {
                id,
                reach,
                is_generic,
            } => {
                if !is_generic {
                    path.to_tokens(&mut self.functions);
                    <syn::Token![,]>::default().to_tokens(&mut self.functions);
                }
                self.add_function(path, (reach != Reach::Everywhere).then_some(id))
            }
            Member::Other(target) => Vec::from_iter(self.add_other(path, target)),
        };
        self.route(members)
    }

    fn add_function(&mut self, path: &EntryPath, wrapped: Option<Fingerprint>) -> Vec<String> {
        let written = &path.parent;
        self.exports_own_module |= written.is_empty();
        if written.is_empty() && wrapped.is_none() {
            return vec![path.name.clone()];
        }
        if !written.is_empty() && self.parent(written).mirror.is_none() {
            let (last, from) = (
                written.names().pop().filter(|last| names::is_name(last)),
                self.parent(written).path.clone(),
            );
            self.parent(written).mirror =
                Some(self.mirror(last.as_deref().unwrap_or("outer"), &from));
        }
        let parent = self.parent(written);
        parent
            .wrapped
            .extend(wrapped.map(|id| (path.name.clone(), id)));
        parent.mirror.iter().chain([&path.name]).cloned().collect()
    }

    fn add_other(&mut self, path: &EntryPath, target: &Target) -> Option<String> {
        let from = self.parent(&path.parent).path.clone();
        let set = match target {
            Target::Set(set) => set,
            Target::Provider(provider) if provider.kind == Kind::TypeAlias => return None,
            Target::Provider(provider) => {
                self.mentions.extend(mentions::mention(provider, path));
                self.exports_own_module |= path.parent.is_empty()
                    && (provider.options.key.is_some()
                        || provider
                            .params
                            .iter()
                            .any(|param| provider.aliased_option(param).is_some()));
                return Some(self.add_type(path, &from, &provider.home.alias));
            }
            _ => return None,
        };
        self.mentions
            .extend((set.kind == SetKind::Module).then(|| mentions::mention_members(path)));
        let module = match set.kind {
            SetKind::Methods => return Some(self.add_type(path, &from, &set.home.alias)),
            SetKind::BesideModule => from.join(names::set_module(set.id)),
            // By way of the glob import, for the reason that `Gathering` uses a mirror.
            _ if path.parent.is_empty() => from
                .join(names::home(self.id))
                .join(names::mirrored())
                .join(path.ident.clone()),
            _ => from.join(path.ident.clone()),
        };
        Some(self.mirror(&path.name, &module))
    }

    fn add_type(
        &mut self,
        path: &EntryPath,
        from: &ModulePath,
        generics: &AliasGenerics,
    ) -> String {
        let name = self.unique(&path.name);
        let [parameters, arguments] = [&generics.parameters, &generics.arguments]
            .map(|text| text.parse::<TokenStream>().unwrap_or_default());
        let (alias, ident) = (plain(&name), &path.ident);
        self.inside
            .extend(quote!(pub type #alias #parameters = #from #ident #arguments;));
        name
    }

    /// Code in a set becomes a function where it was written, so its tokens are never carried.
    pub fn add_inline(&mut self, inline: &Inline, provider: &Provider) -> Vec<String> {
        let marker = names::trait_marker(provider.id, 0);
        if let Inline::Bind { bound, .. } | Inline::Choice { bound, .. } = inline
            && provider.marked_traits().next().is_some()
        {
            self.beside.extend(trait_marker(&marker, bound));
            self.inside.extend(quote!(pub use super::#marker;));
        }
        self.mentions
            .extend(mentions::check_inline(inline, &|_| true, &|_| false));
        let name = names::hidden(&self.unique("_entry")[1..], self.id);
        let (member, function) = match inline {
            Inline::Closure(closure) => (
                "_closure",
                closure_function(closure, &name, &Default::default(), &[]),
            ),
            Inline::Value { typed, expression } => {
                // Gives an elided lifetime something to be elided from.
                let elided = typed
                    .ty
                    .any(&|ty| ty.head == Head::Lifetime("_".into()))
                    .then(|| quote!(_: &'static ()));
                (
                    "_value",
                    quote!(fn #name(#elided) -> #typed { #expression }),
                )
            }
            Inline::Choice { matched, arms, .. } => {
                let (value, (ty, _)) = (
                    Ident::new("value", at(matched.spot.first)),
                    matched.referent(),
                );
                let choice = choose_arm(arms, &quote!(#value));
                (
                    "_choose",
                    quote!(fn #name(#value: &#ty) -> ::core::primitive::usize { #choice }),
                )
            }
            Inline::Bind { .. } => return self.route(vec![marker.to_string()]),
            _ => return Vec::new(),
        };
        let member = self.unique(member);
        let (quiet, alias) = (quiet_copy(), plain(&member));
        self.beside.extend(quote!(#quiet #[inline] pub #function));
        self.inside.extend(quote!(pub use super::#name as #alias;));
        self.route(vec![member])
    }

    pub fn mention_type(&mut self, typed: &Typed) {
        self.mentions.extend(mentions::mention_type(typed));
    }

    /// Exports the wrappers of one parent's functions. A wrapper stands beside its function, where a
    /// `use` of the function does not bring it; that must fail only if an injector needs it. So it is
    /// looked up in a block, where a stand-in can lie in an outer scope.
    fn export_wrappers(
        &mut self,
        Parent {
            written,
            mirror,
            wrapped,
            ..
        }: &Parent,
        number: usize,
    ) {
        let (module, reach) = (self.name(), plain(&format!("__Reach{number}")));
        let types: Vec<Ident> = (0..wrapped.len())
            .map(|at| plain(&format!("Wrapper{at}")))
            .collect();
        let aliases = wrapped.keys().map(|name| {
            plain(&names::wrapper(
                &mirror.iter().chain([name]).cloned().collect::<Vec<_>>(),
            ))
        });
        self.inside.extend(quote! {
            pub trait #reach { #(type #types;)* }
            #(pub type #aliases = <() as #reach>::#types;)*
        });
        let modules = wrapped.values().map(|&id| names::wrapper_module(id));
        let stand_ins = wrapped
            .values()
            .copied()
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .map(names::wrapper_module);
        let from = if written.is_empty() {
            quote!(self::)
        } else {
            quote!(#written)
        };
        self.beside.extend(quote! {
            #[allow(warnings)]
            const _: () = {
                #(mod #stand_ins { pub use super::#module::ListThisPrivateProviderByThePathOfItsOwnModule as Wrapper; })*
                {
                    use #from*;
                    impl #module::#reach for () { #(type #types = #modules::Wrapper;)* }
                }
            };
        });
    }

    pub fn finish(mut self, syntax: &SetSyntax) -> TokenStream {
        let parents = std::mem::take(&mut self.parents);
        for (number, parent) in parents
            .iter()
            .filter(|parent| !parent.wrapped.is_empty())
            .enumerate()
        {
            self.export_wrappers(parent, number);
            self.inside.extend((number == 0).then(|| {
                quote!(
                    pub enum ListThisPrivateProviderByThePathOfItsOwnModule {}
                )
            }));
        }
        let visibility = if self.is_in_module {
            quote!(pub)
        } else {
            syntax.visibility.to_token_stream()
        };
        let (
            name,
            attributes,
            Self {
                inside,
                beside,
                functions,
                ..
            },
        ) = (self.name(), &syntax.attributes, &self);
        let module = if self.exports_own_module && inside.is_empty() && attributes.0.is_empty() {
            // rustc's time for a glob import grows with all the names in its module, so one serves twice.
            // At the user's place, it keeps rustc from offering to edit `di-core` if the name is taken.
            let (home, mut mirror) = (names::home(self.id), names::mirrored());
            mirror.set_span(Span::call_site().located_at(name.span()));
            quote!(#visibility use #home::#mirror as #name;)
        } else {
            let own_module = self.exports_own_module.then(|| {
                quote!(
                    pub use super::*;
                )
            });
            quote! {
                #attributes
                #[doc(hidden)]
                #[allow(unused_imports, private_interfaces, non_camel_case_types, ambiguous_glob_reexports, clippy::all, clippy::pedantic, clippy::nursery)]
                #visibility mod #name { #own_module #inside }
            }
        };
        // Unreachable, the mention is never evaluated.
        let functions = (!functions.is_empty()).then(|| {
            quote! {
                #[allow(deprecated, unreachable_code)]
                const _: () = 'mention: { break 'mention; let _ = (#functions); };
            }
        });
        let mentions = mentions::in_constant(&self.mentions);
        quote!(#module #beside #functions #mentions)
    }
}
