//! The hidden module through which an injector calls a set's members.
//!
//! A member's path is valid only where the set was written, so the set passes each one on. Functions
//! go by glob imports, which re-export each name as far as it may go, where a `pub use` of a less
//! public name would be an error. Types go by aliases, which have no such limit.

use super::mentions;
use crate::carry::names::{self, plain};
use crate::carry::{Member, from_holder, refuses_shadowed_macros};
use crate::model::{
    AliasGenerics, Entry, Fingerprint, Kind, Param, Reach, SetKind, Target, WrittenId,
};
use crate::parse::{EntryPath, ModulePath, SetSyntax, spelled};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct SetModule {
    /// The name that it has in the user's `#[provider] mod`, if it is in one.
    name_in_module: Option<String>,
    inside: TokenStream,
    /// In the holder.
    beside: TokenStream,
    mentions: TokenStream,
    /// The functions to mention, each with a comma after it.
    functions: TokenStream,
    /// Some function is listed by its bare name, or some struct with hidden items beside it.
    exports_own_module: bool,
    has_code: bool,
    taken: HashSet<String>,
    parents: Vec<Parent>,
    /// The position of each of those, by its path as written.
    parent_positions: HashMap<String, usize>,
}

/// A module from which members are listed.
struct Parent {
    /// Its path from the holder.
    path: ModulePath,
    /// The submodule that re-exports its functions.
    mirror: Option<String>,
    /// The functions in it that are not `pub`, with their names in the set.
    wrapped: Vec<(String, Fingerprint)>,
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
        [self.name_in_module.as_slice(), &members].concat()
    }

    /// The position of the parent that has this path.
    fn parent(&mut self, written: &ModulePath) -> usize {
        let next = self.parents.len();
        let at = *self
            .parent_positions
            .entry(spelled(written))
            .or_insert(next);
        if at == next {
            let path = from_holder(written);
            let last = written.names().pop().filter(|last| names::is_name(last));
            let name = last.as_deref().unwrap_or("outer");
            let mirror = (!written.is_empty()).then(|| self.mirror(name, &path));
            self.parents.push(Parent {
                path,
                mirror,
                wrapped: Vec::new(),
            });
        }
        at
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
        let members = match *member {
            Member::Function {
                id,
                reach,
                can_be_mentioned,
            } => {
                if can_be_mentioned {
                    from_holder(&path.parent).to_tokens(&mut self.functions);
                    path.ident.to_tokens(&mut self.functions);
                    <syn::Token![,]>::default().to_tokens(&mut self.functions);
                }
                self.add_function(path, (reach != Reach::Everywhere).then_some(id))
            }
            Member::Other(ref target) => self.add_other(path, target).as_slice().to_vec(),
        };
        self.route(members)
    }

    fn add_function(&mut self, path: &EntryPath, wrapped: Option<Fingerprint>) -> Vec<String> {
        self.exports_own_module |= path.parent.is_empty();
        let name = path.name.clone();
        if path.parent.is_empty() && wrapped.is_none() {
            return vec![name];
        }
        let at = self.parent(&path.parent);
        let parent = &mut self.parents[at];
        if let Some(id) = wrapped
            && parent.wrapped.iter().all(|(known, _)| *known != name)
        {
            parent.wrapped.push((name.clone(), id));
        }
        [parent.mirror.as_slice(), &[name]].concat()
    }

    fn add_other(&mut self, path: &EntryPath, target: &Target) -> Option<String> {
        let (from, ident) = (from_holder(&path.parent), &path.ident);
        let item = quote!(#from #ident);
        let set = match target {
            Target::Set(set) => set,
            Target::Provider(provider) if provider.kind == Kind::TypeAlias => return None,
            Target::Provider(provider) => {
                self.mentions.extend(mentions::mention(provider, &item));
                let has_alias = |param: &Param| provider.aliased_option(param).is_some();
                let has_neighbours =
                    provider.options.key.is_some() || provider.params.iter().any(has_alias);
                self.exports_own_module |= path.parent.is_empty() && has_neighbours;
                return Some(self.add_type(path, &from, &provider.home.alias));
            }
            _ => return None,
        };
        if set.kind == SetKind::Module {
            self.mentions.extend(mentions::mention_members(&item));
        }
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
        let parameters = generics.parameters.parse::<TokenStream>().ok();
        let arguments = generics.arguments.parse::<TokenStream>().ok();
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
    fn export_wrappers(&mut self, parent: &Parent, number: usize) {
        let (module, reach) = (plain(names::SET), plain(&format!("__Reach{number}")));
        let [mut types, mut aliases, mut stand_ins, mut values] =
            [(); 4].map(|()| TokenStream::new());
        let mut seen = HashSet::new();
        for (at, (name, id)) in parent.wrapped.iter().enumerate() {
            let (ty, wrapper) = (plain(&format!("Wrapper{at}")), names::wrapper_module(*id));
            let alias = plain(&match &parent.mirror {
                Some(mirror) => names::wrapper(&format!("{mirror}__{name}")),
                None => names::wrapper(name),
            });
            types.extend(quote!(type #ty;));
            aliases.extend(quote!(pub type #alias = <() as #reach>::#ty;));
            values.extend(quote!(type #ty = #wrapper::Wrapper;));
            if seen.insert(*id) {
                stand_ins.extend(quote!(mod #wrapper {
                    pub use super::#module::ListThisPrivateProviderByThePathOfItsOwnModule as Wrapper;
                }));
            }
        }
        let path = &parent.path;
        self.inside
            .extend(quote!(pub trait #reach { #types } #aliases));
        self.beside.extend(quote! {
            const _: () = { #stand_ins { use #path*; impl #module::#reach for () { #values } } };
        });
    }

    /// `is_public` is the set's carrier.
    pub fn finish(mut self, syntax: &SetSyntax, is_public: bool) -> TokenStream {
        let mut parents = std::mem::take(&mut self.parents);
        parents.retain(|parent| !parent.wrapped.is_empty());
        for (number, parent) in parents.iter().enumerate() {
            self.export_wrappers(parent, number);
        }
        let (mut inside, beside, mut mentions) = (self.inside, self.beside, self.mentions);
        if !parents.is_empty() {
            inside.extend(quote! { pub enum ListThisPrivateProviderByThePathOfItsOwnModule {} });
        }
        if self.has_code {
            let code = plain(names::CODE);
            inside.extend(quote!(pub enum #code {}));
        }
        if refuses_shadowed_macros() {
            let [carried, carrier] = [names::CARRIED, names::SET_CARRIER].map(plain);
            let (inner, scope) = (
                plain(names::INNER_CARRIER),
                (!is_public).then(|| quote!((crate))),
            );
            inside.extend(quote!(pub #scope use super::#carried::#carrier as #inner;));
        }
        let (name, attributes) = (plain(names::SET), &syntax.attributes);
        let module = if self.exports_own_module && inside.is_empty() && attributes.0.is_empty() {
            // rustc's time for a glob import grows with all the names in its module, so one serves twice.
            let mirror = names::mirrored();
            quote!(pub use __home::#mirror as #name;)
        } else {
            let own = self
                .exports_own_module
                .then(|| quote! { pub use super::super::*; });
            quote!(#attributes #[doc(hidden)] pub mod #name { #own #inside })
        };
        let functions = &self.functions;
        if !functions.is_empty() {
            mentions = quote!(let _ = (#functions); #mentions);
        }
        let mentions = mentions::in_constant(&mentions);
        quote!(#module #beside #mentions)
    }
}
