//! What comes before an item, a field or an entry: attributes and visibility.

use super::{
    expression::mentioned_names,
    stream::{enclosed, is_punct, spelled, spot_of},
};
use crate::model::{CfgId, Fingerprint, Reach, Spot};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};
use syn::{Attribute, Meta, Path, Visibility};

#[derive(Clone, Default)]
pub struct Attributes(pub Vec<Attribute>);

/// The `#[cfg]` conditions of one item, as a single predicate.
#[derive(Clone)]
pub struct Cfg {
    pub id: CfgId,
    pub predicate: TokenStream,
}

/// A `#[provider]` inside an item that is itself marked.
#[derive(Clone)]
pub struct Marker {
    pub path: Path,
    pub options: Group,
    /// The predicate of a `#[cfg_attr]` around it.
    pub condition: Option<TokenStream>,
}

/// The predicate of a `cfg_attr`, and the attributes under it.
fn conditional(meta: &Meta) -> Option<(TokenStream, Vec<Meta>)> {
    let list = meta
        .require_list()
        .ok()
        .filter(|list| list.path.is_ident("cfg_attr"))?;
    let trees: Vec<TokenTree> = list.tokens.clone().into_iter().collect();
    let mut parts = trees
        .split(|tree| is_punct(tree, ','))
        .map(|part| part.iter().cloned().collect::<TokenStream>());
    Some((
        parts.next()?,
        parts.filter_map(|part| syn::parse2(part).ok()).collect(),
    ))
}

/// The condition that `#[cfg(…)]`, or `#[cfg_attr(…, cfg(…))]`, puts on the item.
fn predicate(meta: &Meta) -> Option<TokenStream> {
    match meta {
        Meta::List(list) if list.path.is_ident("cfg") => {
            let is_comma = |tree: &TokenTree| is_punct(tree, ',');
            Some(
                list.tokens
                    .clone()
                    .into_iter()
                    .take_while(|tree| !is_comma(tree))
                    .collect(),
            )
        }
        Meta::List(_) => {
            let (condition, inner) = conditional(meta)?;
            let inner: Vec<TokenStream> = inner.iter().filter_map(predicate).collect();
            (!inner.is_empty()).then(|| quote!(any(not(#condition), all(#(#inner),*))))
        }
        _ => None,
    }
}

impl Marker {
    fn of(meta: &Meta, own_name: &str) -> Option<Self> {
        if let Some((condition, inner)) = conditional(meta) {
            // Other attributes in the same `cfg_attr` must stay, so it is left to rustc.
            let [only] = inner.as_slice() else {
                return None;
            };
            let marker = Self::of(only, own_name).filter(|marker| marker.condition.is_none())?;
            return Some(Self {
                condition: Some(condition),
                ..marker
            });
        }
        let name = &meta.path().segments.last()?.ident;
        let options = match meta {
            _ if name != "provider" && name != own_name => return None,
            Meta::Path(_) => TokenStream::new(),
            Meta::List(list) => list.tokens.clone(),
            Meta::NameValue(pair) => pair.eq_token.to_token_stream(),
        };
        Some(Self {
            path: meta.path().clone(),
            options: enclosed(options, name.span()),
            condition: None,
        })
    }

    /// The condition under which the item with these attributes is a provider.
    pub fn cfg(&self, item: &Attributes) -> Option<Cfg> {
        Cfg::both(item.cfg().as_ref(), self.condition.clone())
    }

    pub fn spot(&self) -> Spot {
        spot_of(&self.path)
    }
}

impl Attributes {
    /// Removes the `#[provider]` attributes, which may also go by `own_name`.
    pub fn take_markers(&mut self, own_name: &str) -> Vec<Marker> {
        let mut markers = Vec::new();
        self.0.retain(|attribute| {
            Marker::of(&attribute.meta, own_name)
                .map(|marker| markers.push(marker))
                .is_none()
        });
        markers
    }

    pub fn take(&mut self, name: &str) -> Vec<Attribute> {
        self.0
            .extract_if(.., |attribute| attribute.path().is_ident(name))
            .collect()
    }

    /// By the last name of its path, as another crate's attribute may be written.
    pub fn has_named(&self, name: &str) -> bool {
        self.0.iter().any(|attribute| {
            attribute
                .path()
                .segments
                .last()
                .is_some_and(|last| last.ident == name)
        })
    }

    pub fn has(&self, name: &str) -> bool {
        self.0
            .iter()
            .any(|attribute| attribute.path().is_ident(name))
    }

    /// Whether a `#[cfg_attr]` may hold one of these attributes.
    pub fn may_have(&self, names: &[&str]) -> bool {
        self.0
            .iter()
            .filter(|attribute| attribute.path().is_ident("cfg_attr"))
            .any(|attribute| {
                let inside = mentioned_names(attribute.meta.to_token_stream());
                names.iter().any(|&name| inside.contains(name))
            })
    }

    pub fn cfg(&self) -> Option<Cfg> {
        Cfg::of(&self.0)
    }

    /// Silences, for a copy of some tokens, the lints whose level these attributes lower for the
    /// original. `None` if a `#[cfg_attr]` hides which.
    pub fn allowed_again(&self) -> Option<TokenStream> {
        const LOWERING: [&str; 3] = ["allow", "expect", "warn"];
        let lints = self.lint_lists(&LOWERING);
        (!self.may_have(&LOWERING)).then(|| quote!(#(#[allow(#lints)])*))
    }

    /// The same for the hidden items beside this one, which may also name it although it is deprecated.
    pub fn quiet_copy(&self) -> Option<TokenStream> {
        let deprecated = self.has("deprecated").then(|| quote!(#[allow(deprecated)]));
        let lints = self
            .allowed_again()
            .unwrap_or_else(|| quote!(#[allow(warnings)]));
        (!self.0.is_empty()).then(|| quote!(#deprecated #lints))
    }

    pub fn allows_unused(&self) -> bool {
        self.names_unused(&["allow", "expect"])
    }

    pub fn expects_unused(&self) -> bool {
        self.names_unused(&["expect"])
    }

    fn names_unused(&self, levels: &[&str]) -> bool {
        self.lint_lists(levels)
            .any(|lints| mentioned_names(lints.clone()).contains("unused"))
    }

    fn lint_lists<'a>(&'a self, levels: &'a [&str]) -> impl Iterator<Item = &'a TokenStream> {
        self.0
            .iter()
            .filter_map(move |attribute| match &attribute.meta {
                Meta::List(list) if levels.iter().any(|level| list.path.is_ident(level)) => {
                    Some(&list.tokens)
                }
                _ => None,
            })
    }
}

impl ToTokens for Attributes {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append_all(&self.0);
    }
}

impl Cfg {
    pub fn of(attributes: &[Attribute]) -> Option<Self> {
        if attributes.is_empty() {
            return None;
        }
        Self::all(
            attributes
                .iter()
                .filter_map(|attribute| predicate(&attribute.meta))
                .collect(),
        )
    }

    pub fn all(predicates: Vec<TokenStream>) -> Option<Self> {
        let predicate = (!predicates.is_empty()).then(|| quote!(all(#(#predicates),*)))?;
        Some(Self {
            id: CfgId(Fingerprint::of(&spelled(predicate.clone()))),
            predicate,
        })
    }

    /// The condition that all of these hold.
    pub fn both(cfg: Option<&Self>, other: Option<TokenStream>) -> Option<Self> {
        match other {
            None => cfg.cloned(),
            other => Self::all(
                cfg.map(|cfg| cfg.predicate.clone())
                    .into_iter()
                    .chain(other)
                    .collect(),
            ),
        }
    }

    pub fn id_of(cfg: &Option<Self>) -> Option<CfgId> {
        cfg.as_ref().map(|cfg| cfg.id)
    }
}

impl ToTokens for Cfg {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let predicate = &self.predicate;
        tokens.extend(quote!(#[cfg(#predicate)]));
    }
}

pub fn reach(visibility: &Visibility) -> Reach {
    match visibility {
        Visibility::Public(_) => Reach::Everywhere,
        Visibility::Restricted(restricted) if restricted.path.is_ident("crate") => Reach::Crate,
        _ => Reach::Module,
    }
}

/// Whether what has `visibility` is surely visible wherever `other` is.
pub fn covers(visibility: &Visibility, other: &Visibility) -> bool {
    let text = |visibility: &Visibility| spelled(visibility.to_token_stream());
    match (reach(visibility), reach(other)) {
        (Reach::Module, Reach::Module) => {
            matches!(other, Visibility::Inherited) || text(visibility) == text(other)
        }
        (ours, theirs) => ours >= theirs,
    }
}
