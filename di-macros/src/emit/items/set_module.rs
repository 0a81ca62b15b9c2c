//! The hidden module through which an injector calls a set's members.
//!
//! A member's path is valid only where the set was written, so the set passes each one on. Functions
//! go by glob imports, which re-export each name as far as it may go, where a `pub use` of a less
//! public name would be an error. Types go by aliases, which have no such limit.

use super::mentions;
use crate::{
    carry::{
        Member, from_holder,
        names::{self, plain},
        refuses_shadowed_macros,
    },
    model::{AliasGenerics, Entry, Fingerprint, Kind, Reach, SetKind, Target, WrittenId},
    parse::{EntryPath, ModulePath, SetSyntax},
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

#[derive(Default)]
pub struct SetModule {
    /// The name that it has in the user's `#[provider] mod`, if it is in one.
    name_in_module: Option<String>,
    inside: TokenStream,
    /// In the holder.
    beside: TokenStream,
    mentions: Vec<TokenStream>,
    /// The functions to mention, each with a comma after it.
    functions: TokenStream,
    /// Some function is listed by its bare name, or some struct with hidden items beside it.
    exports_own_module: bool,
    has_code: bool,
    taken: HashSet<String>,
    parents: Vec<Parent>,
    parent_numbers: HashMap<(bool, Vec<String>), usize>,
}

/// A module from which members are listed.
struct Parent {
    /// Its path from the holder.
    path: ModulePath,
    /// The submodule that re-exports its functions.
    mirror: Option<String>,
    /// The functions in it that are not `pub`, by their names in the set.
    wrapped: BTreeMap<String, Fingerprint>,
}

impl SetModule {
    pub fn new(id: Fingerprint, kind: SetKind) -> Self {
        Self {
            name_in_module: (kind == SetKind::Module).then(|| names::set_module(id).to_string()),
            ..Self::default()
        }
    }

    fn unique(&mut self, name: &str) -> String {
        let (mut unique, mut number) = (name.to_owned(), self.taken.len());
        while !self.taken.insert(unique.clone()) {
            number += 1;
            unique = format!("{name}_{number}");
        }
        unique
    }

    fn route(&self, members: Vec<String>) -> Vec<String> {
        self.name_in_module.iter().cloned().chain(members).collect()
    }

    fn parent(&mut self, written: &ModulePath) -> &mut Parent {
        let number = self.parents.len();
        let known = *self
            .parent_numbers
            .entry((written.root.is_some(), written.names()))
            .or_insert(number);
        if known == number {
            self.parents.push(Parent {
                path: from_holder(written),
                mirror: None,
                wrapped: BTreeMap::new(),
            });
        }
        &mut self.parents[known]
    }

    /// Re-exports all of `module`, a path from the holder, as a submodule like `name`.
    fn mirror(&mut self, name: &str, module: &ModulePath) -> String {
        let name = self.unique(name);
        let (ident, module) = (plain(&name), module.seen_from_child().seen_from_child());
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
                can_be_mentioned,
            } => {
                if can_be_mentioned {
                    let (from, ident) = (from_holder(&path.parent), &path.ident);
                    self.functions.extend(quote!(#from #ident,));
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
        let (from, ident) = (from_holder(&path.parent), &path.ident);
        let item = quote!(#from #ident);
        let set = match target {
            Target::Set(set) => set,
            Target::Provider(provider) if provider.kind == Kind::TypeAlias => return None,
            Target::Provider(provider) => {
                self.mentions.extend(mentions::mention(provider, &item));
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
            .extend((set.kind == SetKind::Module).then(|| mentions::mention_members(&item)));
        let module = match set.kind {
            SetKind::Methods => {
                let has_key = |method: &Entry| method.modifiers.collects;
                self.exports_own_module |=
                    path.parent.is_empty() && set.entries.iter().any(has_key);
                return Some(self.add_type(path, &from, &set.home.alias));
            }
            SetKind::BesideModule => from.join(names::set_beside_module(set.id)),
            // By way of the glob import, for the reason that `Gathering` uses a mirror.
            _ if path.parent.is_empty() => ModulePath::default()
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
        let (alias, from, ident) = (plain(&name), from.seen_from_child(), &path.ident);
        self.inside
            .extend(quote!(pub type #alias #parameters = #from #ident #arguments;));
        name
    }

    /// Returns the path of the function that `SetCode` makes of an entry.
    pub fn add_inline(&mut self, written: WrittenId) -> Vec<String> {
        self.has_code = true;
        self.route(vec![names::CODE.into(), names::written_entry(written)])
    }

    /// Exports the wrappers of one parent's functions. A wrapper stands beside its function, where a
    /// `use` of the function does not bring it; that must fail only if an injector needs it. So it is
    /// looked up in a block, where a stand-in can lie in an outer scope.
    fn export_wrappers(
        &mut self,
        Parent {
            path,
            mirror,
            wrapped,
        }: &Parent,
        number: usize,
    ) {
        let (module, reach) = (plain(names::SET), plain(&format!("__Reach{number}")));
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
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(names::wrapper_module);
        self.beside.extend(quote! {

            const _: () = {
                #(mod #stand_ins {
                    pub use super::#module::ListThisPrivateProviderByThePathOfItsOwnModule as Wrapper;
                })*
                {
                    use #path*;
                    impl #module::#reach for () { #(type #types = #modules::Wrapper;)* }
                }
            };
        });
    }

    /// `is_public` is the set's carrier.
    pub fn finish(mut self, syntax: &SetSyntax, is_public: bool) -> TokenStream {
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
        let [name, code, inner] = [names::SET, names::CODE, names::INNER_CARRIER].map(plain);
        self.inside
            .extend(self.has_code.then(|| quote!(pub enum #code {})));
        if refuses_shadowed_macros() {
            let ([carried, carrier], scope) = (
                [names::CARRIED, names::SET_CARRIER].map(plain),
                (!is_public).then(|| quote!((crate))),
            );
            self.inside
                .extend(quote!(pub #scope use super::#carried::#carrier as #inner;));
        }

        let (
            attributes,
            Self {
                inside,
                beside,
                functions,
                mentions,
                ..
            },
        ) = (&syntax.attributes, &self);
        let module = if self.exports_own_module && inside.is_empty() && attributes.0.is_empty() {
            // rustc's time for a glob import grows with all the names in its module, so one serves twice.
            let mirror = names::mirrored();
            quote!(pub use __home::#mirror as #name;)
        } else {
            let own_module = self.exports_own_module.then(|| {
                quote!(
                    pub use super::super::*;
                )
            });
            quote!(#attributes #[doc(hidden)] pub mod #name { #own_module #inside })
        };
        let functions = (!functions.is_empty()).then(|| quote!(let _ = (#functions);));
        let mentions = mentions::in_constant(&quote!(#functions #(#mentions)*));
        quote!(#module #beside #mentions)
    }
}
