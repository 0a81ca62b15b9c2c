//! The hidden module through which an injector calls a set's members.
//!
//! A member's path is valid only where the set was written, so the set passes each one on. Functions
//! go by glob imports, which re-export each name as far as it may go, where a `pub use` of a less
//! public name would be an error. Types go by aliases, which have no such limit.

use super::hidden;
use crate::{
    carry::{Member, names},
    code::{Code, append, code},
    emit::mentions,
    lean::{HashMap, HashSet, LeanCollect, LeanExtend, insert_sorted},
    model::{Head, Home, Id, Reach, SetKind, Target},
    syntax::{EntryPath, Inline, SetSyntax, Tokens, Typed},
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub struct SetModule {
    id: Id,
    kind: SetKind,
    name: Ident,
    inside: TokenStream,
    beside: TokenStream,
    mentions: Vec<TokenStream>,
    /// The functions to mention, each with a comma after it.
    functions: Code,
    /// Some function is listed by its bare name, or some struct with hidden items beside it.
    exports_own_module: bool,
    taken: HashSet<String>,
    parents: Vec<Parent>,
    parent_numbers: HashMap<String, usize>,
}

/// A module from which members are listed.
struct Parent {
    written: Tokens,
    /// Its path from the hidden module, with a trailing `::`.
    path: TokenStream,
    /// The submodule that re-exports its functions.
    mirror: Option<String>,
    /// The functions in it that are not `pub`, each with its name in the set.
    wrapped: Vec<(Id, String)>,
}

fn plain(name: &str) -> Ident {
    names::ident(name, Span::call_site())
}

impl SetModule {
    pub fn new(id: Id, kind: SetKind, set: &Ident) -> Self {
        let name = if kind == SetKind::Listed {
            set.clone()
        } else {
            names::set_module(id)
        };
        let (inside, beside) = Default::default();
        Self {
            id,
            kind,
            name,
            inside,
            beside,
            mentions: Vec::new(),
            taken: HashSet::default(),
            functions: Code::new(),
            exports_own_module: false,
            parents: Vec::new(),
            parent_numbers: HashMap::default(),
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

    fn route(&self, mut members: Vec<String>) -> Vec<String> {
        if self.kind == SetKind::Module {
            members.insert(0, names::set_module(self.id).to_string());
        }
        members
    }

    fn parent(&mut self, written: &Tokens) -> &mut Parent {
        let (id, number, beside) = (self.id, self.parents.len(), &mut self.beside);
        let at = *self.parent_numbers.or_insert(written.text(), number);
        if at == number {
            let mut rest = written.clone();
            let path = match written.word(0) {
                "" if written.is_empty() => quote!(super::),
                "" | "crate" | "$crate" => quote!(#written),
                "super" => quote!(super::#written),
                "self" => {
                    rest.skip(3);
                    quote!(super::#rest)
                }
                // Only at the set's own place is it clear whether this starts at a module or at a crate.
                _ => {
                    let alias = names::hidden(&format!("parent{number}"), id);
                    // `self` takes the module alone: its carrier may be named like a built-in attribute.
                    beside.extend(quote!(use #written {self as #alias};));
                    quote!(super::#alias::)
                }
            };
            self.parents.push(Parent {
                written: written.clone(),
                path,
                mirror: None,
                wrapped: Vec::new(),
            });
        }
        &mut self.parents[at]
    }

    /// Re-exports all of `module`, a path from the hidden module, as the submodule `name`.
    fn mirror(&mut self, name: &str, module: &TokenStream) -> String {
        let name = self.unique(name);
        let (ident, is_relative) = (
            plain(&name),
            module
                .clone()
                .into_iter()
                .next()
                .is_some_and(|first| first.to_string() == "super"),
        );
        let up = is_relative.then(|| quote!(super::));
        self.inside
            .extend(quote!(pub mod #ident { pub use #up #module*; }));
        name
    }

    /// Returns the member's path below the set's.
    pub fn add_path(&mut self, path: &EntryPath, member: &Member) -> Vec<String> {
        let members = match *member {
            Member::Function {
                id,
                reach,
                is_generic,
            } => {
                if !is_generic {
                    let (functions, ident) = (&mut self.functions, Code::ident(&path.ident));
                    let parent = &path.parent;
                    append!(functions, #parent #ident,);
                }
                self.add_function(path, (reach != Reach::Everywhere).then_some(id))
            }
            Member::Other(ref target) => self.add_other(path, target),
        };
        self.route(members)
    }

    fn add_other(&mut self, path: &EntryPath, target: &Target) -> Vec<String> {
        let (written, ident) = (&path.parent, &path.ident);
        let from = self.parent(written).path.clone();
        if let Target::Provider(provider) = target {
            self.mentions
                .lean_extend(mentions::mention(provider, &quote!(#written #ident)));
            let has_alias = |param| provider.aliased_option(param).is_some();
            self.exports_own_module |= written.is_empty() && provider.params.iter().any(has_alias);
        }
        if matches!(target, Target::Set(set) if set.kind == SetKind::Module) {
            self.mentions.push(mentions::mention_members(path));
        }
        match target {
            Target::Provider(provider) => vec![self.add_type(path, &from, &provider.home)],
            Target::Set(set) => vec![match set.kind {
                SetKind::Methods => self.add_type(path, &from, &set.home),
                SetKind::BesideModule => {
                    let module = names::set_module(set.id);
                    self.mirror(&path.name, &quote!(#from #module::))
                }
                // By way of the glob import, for the reason that `Gathering` uses a mirror.
                _ if written.is_empty() => {
                    let (name, home) = (self.unique(&path.name), self.home());
                    let mirror = plain(&name);
                    self.inside.extend(
                        quote!(pub mod #mirror { pub use super::super::#home::#ident::*; }),
                    );
                    name
                }
                _ => self.mirror(&path.name, &quote!(#from #ident::)),
            }],
            _ => Vec::new(),
        }
    }

    /// The mirror that `Gathering` made of the set's own module.
    fn home(&self) -> Code {
        let (outer, inner) = (names::home(self.id), names::mirrored());
        code!(#outer::#inner)
    }

    fn add_function(&mut self, path: &EntryPath, wrapped: Option<Id>) -> Vec<String> {
        let written = &path.parent;
        self.exports_own_module |= written.is_empty();
        if written.is_empty() && wrapped.is_none() {
            return vec![path.name.clone()];
        }
        let from = &self.parent(written).path.clone();
        if self.parent(written).mirror.is_none() && !written.is_empty() {
            let last = written
                .word(written.len().saturating_sub(3))
                .trim_start_matches("r#");
            let name = self.mirror(
                if matches!(last, "" | "self" | "super" | "crate" | "$crate") {
                    "outer"
                } else {
                    last
                },
                from,
            );
            self.parent(written).mirror = Some(name);
        }
        let parent = self.parent(written);
        let wrapped = wrapped
            .map(|id| (id, path.name.clone()))
            .filter(|wrapped| !parent.wrapped.contains(wrapped));
        parent.wrapped.lean_extend(wrapped);
        parent
            .mirror
            .iter()
            .cloned()
            .chain([path.name.clone()])
            .lean_collect()
    }

    fn add_type(&mut self, path: &EntryPath, from: &TokenStream, home: &Home) -> String {
        let name = self.unique(&path.name);
        let (declarations, arguments) = home.alias.clone().unwrap_or_default();
        let [declarations, arguments] =
            [declarations, arguments].map(|text| text.parse::<TokenStream>().unwrap_or_default());
        let (alias, ident) = (plain(&name), &path.ident);
        self.inside
            .extend(quote!(pub type #alias #declarations = #from #ident #arguments;));
        name
    }

    /// Code in a set becomes a function where it was written, so its tokens are never carried.
    pub fn add_inline(&mut self, inline: &Inline) -> Vec<String> {
        self.mentions
            .lean_extend(mentions::check_inline(inline, &|_| true, &|_| false));
        let member = self.unique("__entry");
        let name = names::hidden(&member[2..], self.id);
        let (kind, function) = match inline {
            Inline::Closure { .. } => (
                "closure",
                super::closure_function(inline, &name, &TokenStream::new(), &[], None),
            ),
            Inline::Value { typed, expression } => {
                // Gives an elided lifetime something to be elided from.
                let elided = typed
                    .ty
                    .any(&|ty| ty.head == Head::Lifetime("_".into()))
                    .then(|| quote!(_: &'static ()));
                let ty = &typed.tokens;
                ("value", quote!(fn #name(#elided) -> #ty { #expression }))
            }
            Inline::Choice { matched, arms, .. } => {
                let (mut ty, value) = (
                    matched.tokens.clone(),
                    Ident::new(
                        "value",
                        Span::mixed_site().located_at(matched.tokens.span()),
                    ),
                );
                ty.eat('&');
                let choice = hidden::choose_arm(arms, &quote!(#value));
                (
                    "choose",
                    quote!(fn #name(#value: &#ty) -> ::core::primitive::usize { #choice }),
                )
            }
            _ => return Vec::new(),
        };
        let member = self.unique(&format!("__{kind}"));
        let (quiet, alias) = (hidden::quiet(), plain(&member));
        self.beside.extend(quote!(#quiet #[inline] pub #function));
        self.inside.extend(quote!(pub use super::#name as #alias;));
        self.route(vec![member])
    }

    pub fn mention_type(&mut self, typed: &Typed) {
        self.mentions.lean_extend(mentions::mention_type(typed));
    }

    /// Exports the wrappers of one parent's functions. A wrapper stands beside its function, where a
    /// `use` of the function does not bring it; that must fail only if an injector needs it. So it is
    /// looked up in a block, where a stand-in can lie in an outer scope.
    fn export_wrappers(&mut self, parent: &Parent, number: usize) {
        let (module, reach) = (&self.name, plain(&format!("__Reach{number}")));
        let modules: Vec<Ident> = parent
            .wrapped
            .iter()
            .map(|&(id, _)| names::wrapper_module(id))
            .lean_collect();
        let types: Vec<Ident> = (0..modules.len())
            .map(|at| plain(&format!("Wrapper{at}")))
            .lean_collect();
        let aliases = parent.wrapped.iter().map(|(_, name)| {
            plain(&names::wrapper(
                &parent
                    .mirror
                    .iter()
                    .chain([name])
                    .cloned()
                    .lean_collect::<Vec<_>>()
                    .join("__"),
            ))
        });
        self.inside.extend(quote! {
            pub trait #reach { #(type #types;)* }
            #(pub type #aliases = <() as #reach>::#types;)*
        });
        let (written, mut unique) = (&parent.written, Vec::new());
        for module in &modules {
            insert_sorted(&mut unique, module.to_string());
        }
        let from = if written.is_empty() {
            quote!(self::)
        } else {
            quote!(#written)
        };
        let unique = unique.iter().map(|name| plain(name));
        self.beside.extend(quote! {
            #[allow(warnings)]
            const _: () = {
                #(mod #unique { pub use super::#module::ListThisPrivateProviderByThePathOfItsOwnModule as Wrapper; })*
                {
                    use #from*;
                    impl #module::#reach for () { #(type #types = #modules::Wrapper;)* }
                }
            };
        });
    }

    pub fn finish(mut self, syntax: &SetSyntax) -> Code {
        let mut with_wrappers = 0;
        for parent in &std::mem::take(&mut self.parents) {
            if !parent.wrapped.is_empty() {
                self.export_wrappers(parent, with_wrappers);
                with_wrappers += 1;
            }
        }
        if with_wrappers > 0 {
            self.inside.extend(quote!(
                pub enum ListThisPrivateProviderByThePathOfItsOwnModule {}
            ));
        }
        let name = Code::ident(&self.name);
        let visibility =
            if self.kind == SetKind::Module || syntax.visibility.reach == Reach::Everywhere {
                code!(pub)
            } else {
                Code::of(&syntax.visibility)
            };
        let mut items = if self.exports_own_module
            && self.inside.is_empty()
            && syntax.attributes.0.is_empty()
        {
            // rustc's time for a glob import grows with all the names in its module, so one serves twice.
            // At the user's place, it keeps rustc from offering to edit `di-core` if the name is taken.
            let span = Span::call_site().located_at(self.name.span());
            let (home, mirror) = (names::home(self.id), names::mirrored());
            let mirror = code!(#mirror).respanned(span);
            code!(#visibility use #home::#mirror as #name;)
        } else {
            let (attributes, inside) = (Code::of(&syntax.attributes), self.inside);
            let own_module = self.exports_own_module.then(|| {
                code!(
                    pub use super::*;
                )
            });
            code! {
                #attributes
                #[doc(hidden)]
                #[allow(unused_imports, private_interfaces, non_camel_case_types, ambiguous_glob_reexports, clippy::all, clippy::pedantic, clippy::nursery)]
                #visibility mod #name { #own_module #inside }
            }
        };
        if !self.beside.is_empty() {
            items.add(self.beside);
        }
        if !self.functions.is_empty() {
            let functions = self.functions;
            // Unreachable, the mention is never evaluated.
            append!(items, #[allow(deprecated, unreachable_code)] const _: () = 'mention: { break 'mention; let _ = (#functions); };);
        }
        items.add(mentions::in_constant(&self.mentions));
        items
    }
}
