//! What comes before an item, a field or an entry: attributes and visibility.

use super::{Cursor, Tokens, mentioned_names};
use crate::{
    lean::{LeanCollect, LeanExtend},
    model::{Id, Reach},
};
use proc_macro2::{Delimiter, TokenStream};
use quote::{ToTokens, quote};

#[derive(Clone)]
pub struct Attribute {
    pub tokens: Tokens,
    /// What is between the brackets.
    pub content: Cursor,
}

#[derive(Clone, Default)]
pub struct Attributes(pub Vec<Attribute>);

/// The `#[cfg]` conditions of one item, as a single predicate.
#[derive(Clone)]
pub struct Cfg {
    pub id: Id,
    pub predicate: TokenStream,
}

/// A `#[provider]` inside an item that is itself marked.
#[derive(Clone)]
pub struct Marker {
    pub path: Tokens,
    pub options: Cursor,
    /// The predicate of a `#[cfg_attr]` around it.
    pub condition: Option<TokenStream>,
}

impl Attribute {
    pub fn name(&self) -> &str {
        if self.content.punct(1) == ':' {
            ""
        } else {
            self.content.word(0)
        }
    }

    pub fn arguments(&self) -> Option<Cursor> {
        self.content
            .group(1, Delimiter::Parenthesis)
            .map(Cursor::inside)
    }

    /// Whether it is one of these attributes, or a `#[cfg_attr]` that may hold one.
    pub fn mentions(&self, names: &[&str]) -> bool {
        if self.name() != "cfg_attr" {
            return names.contains(&self.name());
        }
        let inside = mentioned_names(self.content.to_token_stream());
        names.iter().any(|&name| inside.contains(name))
    }

    /// The condition that `#[cfg(…)]`, or `#[cfg_attr(…, cfg(…))]`, puts on the item.
    fn predicate(&self) -> Option<TokenStream> {
        if !matches!(self.name(), "cfg" | "cfg_attr") {
            return None;
        }
        let mut arguments = self.arguments()?;
        let predicate = arguments.take_until_comma();
        if self.name() == "cfg" {
            return Some(predicate.into_token_stream());
        }
        let mut inner = Vec::new();
        while arguments.eat(',') {
            let content = arguments.take_until_comma();
            inner.lean_extend(
                Self {
                    tokens: content.clone(),
                    content,
                }
                .predicate(),
            );
        }
        (!inner.is_empty()).then(|| quote!(any(not(#predicate), all(#(#inner),*))))
    }

    fn marker(&self, own_name: &str) -> Option<Marker> {
        let mut content = self.content.clone();
        let mut condition = None;
        if self.name() == "cfg_attr" {
            content = self.arguments()?;
            condition = Some(content.take_until_comma().into_token_stream());
            content.eat(',');
        }
        let path =
            content.take_until(&|cursor| cursor.word(0).is_empty() && cursor.punct(0) != ':');
        let name = path.word(path.len().checked_sub(1)?);
        if name != "provider" && name != own_name {
            return None;
        }
        let options = content
            .eat_group(Delimiter::Parenthesis)
            .map(|group| Cursor::inside(&group));
        content.eat(',');
        // Other attributes in the same `cfg_attr` must stay, so it is left to rustc.
        (condition.is_none() || content.is_empty()).then(|| Marker {
            path,
            options: options.unwrap_or(content),
            condition,
        })
    }
}

impl Attributes {
    pub fn parse(cursor: &mut Cursor) -> Self {
        let mut attributes = Vec::new();
        while cursor.punct(0) == '#'
            && let Some(content) = cursor.group(1, Delimiter::Bracket).map(Cursor::inside)
        {
            attributes.push(Attribute {
                tokens: cursor.take(2),
                content,
            });
        }
        Self(attributes)
    }

    /// Removes the `#[provider]` attributes, which may also go by `own_name`.
    pub fn take_markers(&mut self, own_name: &str) -> Vec<Marker> {
        let mut markers = Vec::new();
        self.0.retain(|attribute| {
            attribute
                .marker(own_name)
                .map(|marker| markers.push(marker))
                .is_none()
        });
        markers
    }

    pub fn take(&mut self, name: &str) -> Vec<Attribute> {
        self.0
            .extract_if(.., |attribute| attribute.name() == name)
            .lean_collect()
    }

    pub fn cfg(&self) -> Option<Cfg> {
        self.cfg_and(None)
    }

    pub fn cfg_and(&self, condition: Option<TokenStream>) -> Option<Cfg> {
        if self.0.is_empty() && condition.is_none() {
            return None;
        }
        let own = self.0.iter().filter_map(Attribute::predicate);
        Cfg::all(own.chain(condition).lean_collect())
    }

    /// Silences, for a copy of some tokens, the lints whose level these attributes lower for the
    /// original. `None` if a `#[cfg_attr]` hides which.
    pub fn allowed_again(&self) -> Option<TokenStream> {
        let mut allowed = TokenStream::new();
        for attribute in &self.0 {
            if attribute.mentions(&["allow", "expect", "warn"]) {
                let lints = attribute
                    .arguments()
                    .filter(|_| attribute.name() != "cfg_attr")?;
                allowed.extend(quote!(#[allow(#lints)]));
            }
        }
        Some(allowed)
    }

    pub fn allows_unused(&self) -> bool {
        let lists = self
            .0
            .iter()
            .filter(|attribute| attribute.name() == "allow");
        lists
            .filter_map(Attribute::arguments)
            .any(|lints| (0..lints.len()).any(|at| lints.word(at) == "unused"))
    }
}

impl ToTokens for Attributes {
    fn to_tokens(&self, stream: &mut TokenStream) {
        self.0
            .iter()
            .for_each(|attribute| attribute.tokens.to_tokens(stream));
    }
}

impl Cfg {
    pub fn all(predicates: Vec<TokenStream>) -> Option<Self> {
        if predicates.is_empty() {
            return None;
        }
        let predicate = quote!(all(#(#predicates),*));
        Some(Self {
            id: Id::of(&predicate.to_string()),
            predicate,
        })
    }
}

impl ToTokens for Cfg {
    fn to_tokens(&self, stream: &mut TokenStream) {
        let predicate = &self.predicate;
        stream.extend(quote!(#[cfg(#predicate)]));
    }
}

#[derive(Clone)]
pub struct Visibility {
    pub reach: Reach,
    pub tokens: Tokens,
}

impl Visibility {
    pub fn parse(cursor: &mut Cursor) -> Self {
        if cursor.word(0) != "pub" {
            return Self {
                reach: Reach::Module,
                tokens: cursor.take(0),
            };
        }
        // In a tuple struct, the parentheses after `pub` may be the field's type.
        let restriction = cursor.group(1, Delimiter::Parenthesis).map(Cursor::inside);
        let (reach, length) = match restriction
            .as_ref()
            .map(|inner| (inner.word(0), inner.len()))
        {
            Some(("crate", 1)) => (Reach::Crate, 2),
            Some(("self" | "super", 1) | ("in", _)) => (Reach::Module, 2),
            _ => (Reach::Everywhere, 1),
        };
        Self {
            reach,
            tokens: cursor.take(length),
        }
    }

    /// Whether this is surely visible wherever `other` is.
    pub fn covers(&self, other: &Self) -> bool {
        match (self.reach, other.reach) {
            (Reach::Module, Reach::Module) => {
                other.tokens.is_empty() || self.tokens.text() == other.tokens.text()
            }
            (ours, theirs) => ours >= theirs,
        }
    }
}

impl ToTokens for Visibility {
    fn to_tokens(&self, stream: &mut TokenStream) {
        self.tokens.to_tokens(stream);
    }
}
