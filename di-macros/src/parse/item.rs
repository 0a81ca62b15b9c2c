//! An item's head. Its body is cut off unread, and whatever does not parse is kept as it came.

use super::{
    attributes::Attributes,
    function::Function,
    nesting::check_nesting,
    stream::{is_braced, is_punct, name_of, next_word, parse_all},
};
use crate::{
    errors::{Fallible, ItemSort},
    model::Spot,
};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};
use syn::{Attribute, ItemType, Token, UseTree, Visibility, ext::IdentExt, parse::ParseStream};

pub struct Item {
    pub attributes: Attributes,
    pub visibility: Visibility,
    pub kind: ItemKind,
    /// The name that follows the keyword.
    pub ident: Option<Ident>,
    pub keyword: Span,
    /// All between the attributes and the body.
    head: Vec<TokenTree>,
    pub body: Option<Group>,
}

pub enum ItemKind {
    Function(Fallible<Box<Function>>),
    Struct,
    Impl,
    Module,
    Use(UseTree),
    Alias(Box<ItemType>),
    Other(ItemSort),
}

fn is_at(tree: Option<&TokenTree>, wanted: char) -> bool {
    tree.is_some_and(|tree| is_punct(tree, wanted))
}

/// The outermost trees, with `$item` and `$block` fragments opened.
fn trees_of(tokens: TokenStream) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    for tree in tokens {
        if let TokenTree::Group(fragment) = &tree
            && fragment.delimiter() == Delimiter::None
            && let inside = trees_of(fragment.stream())
            && inside
                .last()
                .is_some_and(|last| is_braced(last) || is_punct(last, ';'))
        {
            trees.extend(inside);
        } else {
            trees.push(tree);
        }
    }
    trees
}

/// Whether an item ends at `tree`. Braces may also be a const argument, or part of an expression.
fn ends_item(tree: &TokenTree, next: Option<&TokenTree>) -> bool {
    match next {
        _ if !is_braced(tree) => is_punct(tree, ';'),
        Some(TokenTree::Ident(word)) => !matches!(&*word.to_string(), "as" | "else" | "where"),
        Some(TokenTree::Group(group)) => group.delimiter() == Delimiter::None,
        Some(_) => is_at(next, '#') || is_at(next, ':'),
        None => true,
    }
}

impl Item {
    /// The one item that an attribute is given.
    pub fn new(tokens: TokenStream) -> Self {
        Self::of_trees(trees_of(tokens))
    }

    /// The inner attributes and the items of a module or an `impl` block.
    pub fn all_in(body: &Group) -> (TokenStream, Vec<Self>) {
        let mut trees = trees_of(body.stream());
        let inner = trees
            .chunks_exact(3)
            .take_while(|trees| is_at(trees.first(), '#') && is_at(trees.get(1), '!'));
        let inner_attributes = trees.drain(..3 * inner.count()).collect();
        let items = trees.chunk_by(|tree, next| !ends_item(tree, Some(next)));
        (
            inner_attributes,
            items.map(|trees| Self::of_trees(trees.to_vec())).collect(),
        )
    }

    fn of_trees(mut head: Vec<TokenTree>) -> Self {
        let body = match head.pop_if(|last| is_braced(last)) {
            Some(TokenTree::Group(body)) => Some(body),
            _ => None,
        };
        let mut item = Self {
            attributes: Attributes::default(),
            visibility: Visibility::Inherited,
            kind: ItemKind::Other(ItemSort::Other),
            ident: None,
            keyword: head
                .first()
                .map(TokenTree::span)
                .or(body.as_ref().map(Group::span))
                .unwrap_or_else(Span::call_site),
            head: Vec::new(),
            body,
        };
        // What is not understood stays `Other`, and rustc says what is wrong with it.
        let _ = parse_all(head.iter().cloned().collect(), |input| {
            item.read_head(input)
        });
        head.drain(..head.len().min(2 * item.attributes.0.len()));
        Self { head, ..item }
    }

    fn read_head(&mut self, input: ParseStream) -> Fallible<()> {
        self.attributes = Attributes(Attribute::parse_outer(input)?);
        self.visibility = input.parse()?;
        self.keyword = input
            .cursor()
            .token_tree()
            .map_or(self.keyword, |(tree, _)| tree.span());
        let ahead = input.fork();
        let keyword = skip_qualifiers(&ahead);
        Ident::parse_any(&ahead)?;
        let _: Option<Token![mut]> = if keyword == "static" {
            ahead.parse()?
        } else {
            None
        };
        self.kind = match &*keyword {
            "fn" => {
                ItemKind::Function(Function::parse(input).map(Box::new).map_err(|mut error| {
                    // syn has no place for an early end but the attribute.
                    if input.is_empty() {
                        error.spot = input.cursor().prev_span().into();
                    }
                    error
                }))
            }
            "struct" => ItemKind::Struct,
            "mod" => ItemKind::Module,
            "enum" | "union" => ItemKind::Other(ItemSort::EnumOrUnion),
            "trait" => ItemKind::Other(ItemSort::Trait),
            "const" | "static" => ItemKind::Other(ItemSort::Value),
            "type" => check_nesting(input.cursor(), &[])
                .and_then(|()| Ok(input.parse()?))
                .map_or(ItemKind::Other(ItemSort::Other), ItemKind::Alias),
            "impl" => {
                self.kind = ItemKind::Impl;
                return Ok(());
            }
            "use" => {
                self.kind = ItemKind::Use(input.parse::<syn::ItemUse>()?.tree);
                return Ok(());
            }
            _ => return Ok(()),
        };
        self.ident = ahead.cursor().ident().map(|(ident, _)| ident);
        Ok(())
    }

    pub fn name(&self) -> Option<String> {
        self.ident.as_ref().map(name_of)
    }

    pub fn spot(&self) -> Spot {
        self.ident.as_ref().map_or(self.keyword, Ident::span).into()
    }

    /// All between the attributes and the body.
    pub fn head(&self) -> TokenStream {
        self.head.iter().cloned().collect()
    }

    /// The item with `content` in place of what its body holds.
    pub fn with_body(&self, content: TokenStream) -> TokenStream {
        let mut body = Group::new(Delimiter::Brace, content);
        body.set_span(self.body.as_ref().map_or(self.keyword, Group::span));
        let mut tokens = self.attributes.to_token_stream();
        tokens.append_all(&self.head);
        tokens.append(body);
        tokens
    }
}

/// Moves on to the word that says what kind of item this is, and returns that word.
fn skip_qualifiers(input: ParseStream) -> String {
    loop {
        let word = next_word(input.cursor());
        let is_qualifier = match &*word {
            "async" | "unsafe" | "extern" => true,
            "const" => {
                input.peek2(Token![fn])
                    || input.peek2(Token![async])
                    || input.peek2(Token![unsafe])
                    || input.peek2(Token![extern])
            }
            _ => false,
        };
        if !is_qualifier
            || Ident::parse_any(input).is_err()
            || input.parse::<Option<syn::LitStr>>().is_err()
        {
            return word;
        }
    }
}

impl ToTokens for Item {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.attributes.to_tokens(tokens);
        tokens.append_all(&self.head);
        self.body.to_tokens(tokens);
    }
}
