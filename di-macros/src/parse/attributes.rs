//! What comes before an item, a field or an entry: attributes and visibility.

use super::expression::mentioned_names;
use super::stream::{enclosed, is_punct, name_of, spelled, spot_of};
use crate::model::{CfgId, Fingerprint, Reach, Spot};
use proc_macro2::{Group, TokenStream};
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
    let Meta::List(list) = meta else { return None };
    if !list.path.is_ident("cfg_attr") {
        return None;
    }
    let (parts, mut inner) = (comma_separated(&list.tokens), Vec::new());
    for part in &parts[1..] {
        if let Ok(meta) = syn::parse2(part.clone()) {
            inner.push(meta);
        }
    }
    Some((parts[0].clone(), inner))
}

/// Never empty.
fn comma_separated(tokens: &TokenStream) -> Vec<TokenStream> {
    let (mut parts, mut part) = (Vec::new(), TokenStream::new());
    for tree in tokens.clone() {
        if is_punct(&tree, ',') {
            parts.push(std::mem::take(&mut part));
        } else {
            part.append(tree);
        }
    }
    parts.push(part);
    parts
}

/// The condition that `#[cfg(…)]`, or `#[cfg_attr(…, cfg(…))]`, puts on the item.
fn predicate(meta: &Meta) -> Option<TokenStream> {
    if let Meta::List(list) = meta
        && list.path.is_ident("cfg")
    {
        return Some(comma_separated(&list.tokens).remove(0));
    }
    let (condition, inner) = conditional(meta)?;
    let mut predicates = Vec::new();
    for meta in &inner {
        predicates.extend(predicate(meta));
    }
    (!predicates.is_empty()).then(|| quote!(any(not(#condition), all(#(#predicates),*))))
}

pub fn last_name(path: &Path) -> String {
    path.segments
        .last()
        .map_or(String::new(), |last| name_of(&last.ident))
}

impl Marker {
    fn of(meta: &Meta, own_name: &str) -> Option<Self> {
        if let Some((condition, inner)) = conditional(meta) {
            // Other attributes in the same `cfg_attr` must stay, so it is left to rustc.
            let [only] = inner.as_slice() else {
                return None;
            };
            let mut marker = Self::of(only, own_name)?;
            let is_nested = marker.condition.replace(condition).is_some();
            return (!is_nested).then_some(marker);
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
        for attribute in std::mem::take(&mut self.0) {
            match Marker::of(&attribute.meta, own_name) {
                Some(marker) => markers.push(marker),
                None => self.0.push(attribute),
            }
        }
        markers
    }

    pub fn take(&mut self, name: &str) -> Vec<Attribute> {
        let mut taken = Vec::new();
        while let Some(at) = self.0.iter().position(|it| it.path().is_ident(name)) {
            taken.push(self.0.remove(at));
        }
        taken
    }

    /// By the last name of its path, as another crate's attribute may be written.
    pub fn has_named(&self, name: &str) -> bool {
        self.0.iter().any(|it| last_name(it.path()) == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|it| it.path().is_ident(name))
    }

    /// Whether a `#[cfg_attr]` may hold one of these attributes.
    pub fn may_have(&self, names: &[&str]) -> bool {
        self.mention(&["cfg_attr"], names)
    }

    pub fn cfg(&self) -> Option<Cfg> {
        Cfg::of(&self.0)
    }

    /// Silences, for a copy of some tokens, the lints whose level these attributes lower for the
    /// original. `None` if a `#[cfg_attr]` hides which.
    pub fn allowed_again(&self) -> Option<TokenStream> {
        const LOWERING: [&str; 3] = ["allow", "expect", "warn"];
        let lints = self.lists(&LOWERING);
        (!self.may_have(&LOWERING)).then(|| quote!(#(#[allow(#lints)])*))
    }

    /// The same for the hidden items beside this one, which may also name it although it is deprecated.
    pub fn quiet_copy(&self) -> Option<TokenStream> {
        self.0.first()?;
        let deprecated = self.has("deprecated").then(|| quote!(#[allow(deprecated)]));
        let lints = self.allowed_again().unwrap_or(quote!(#[allow(warnings)]));
        Some(quote!(#deprecated #lints))
    }

    pub fn allows_unused(&self) -> bool {
        self.mention(&["allow", "expect"], &["unused"])
    }

    pub fn expects_unused(&self) -> bool {
        self.mention(&["expect"], &["unused"])
    }

    /// Whether one of the attributes that have these `names` holds one of the `words`.
    fn mention(&self, names: &[&str], words: &[&str]) -> bool {
        self.lists(names).iter().any(|list| {
            let inside = mentioned_names(list);
            words.iter().any(|&word| inside.contains(word))
        })
    }

    /// What is in the brackets of each attribute that has one of these names.
    fn lists(&self, names: &[&str]) -> Vec<TokenStream> {
        let mut lists = Vec::new();
        for attribute in &self.0 {
            if let Meta::List(list) = &attribute.meta
                && names.iter().any(|name| list.path.is_ident(name))
            {
                lists.push(list.tokens.clone());
            }
        }
        lists
    }
}

impl ToTokens for Attributes {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append_all(&self.0);
    }
}

impl Cfg {
    pub fn of(attributes: &[Attribute]) -> Option<Self> {
        let mut predicates = Vec::new();
        for attribute in attributes {
            predicates.extend(predicate(&attribute.meta));
        }
        Self::all(&predicates)
    }

    pub fn all(predicates: &[TokenStream]) -> Option<Self> {
        predicates.first()?;
        let predicate = quote!(all(#(#predicates),*));
        let id = CfgId(Fingerprint::of(&spelled(&predicate)));
        Some(Self { id, predicate })
    }

    /// The condition that all of these hold.
    pub fn both(cfg: Option<&Self>, other: Option<TokenStream>) -> Option<Self> {
        match (cfg, other) {
            (_, None) => cfg.cloned(),
            (None, Some(other)) => Self::all(&[other]),
            (Some(cfg), Some(other)) => Self::all(&[cfg.predicate.clone(), other]),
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
    match (reach(visibility), reach(other)) {
        (Reach::Module, Reach::Module) => {
            matches!(other, Visibility::Inherited) || spelled(visibility) == spelled(other)
        }
        (ours, theirs) => ours >= theirs,
    }
}
