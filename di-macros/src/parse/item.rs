//! An item's head. Its body is cut off unread, and whatever does not parse is kept as it came.

use super::attributes::Attributes;
use super::function::Function;
use super::nesting::check_nesting;
use super::stream::{is_braced, is_punct, name_of, next_word, parse_all, skip, stream_of};
use crate::errors::{Fallible, ItemSort};
use crate::model::Spot;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, ItemType, Token, UseTree, Visibility};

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

/// The outermost trees, with `$item` and `$block` fragments opened.
fn trees_of(tokens: TokenStream) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    for tree in tokens {
        if let TokenTree::Group(fragment) = &tree
            && fragment.delimiter() == Delimiter::None
            && let inside @ [.., last] = &trees_of(fragment.stream())[..]
            && (is_braced(last) || is_punct(last, ';'))
        {
            trees.extend_from_slice(inside);
        } else {
            trees.push(tree);
        }
    }
    trees
}

/// Whether an item ends at `tree`. Braces may also be a const argument, or part of an expression.
fn ends_item(tree: &TokenTree, next: &TokenTree) -> bool {
    match next {
        _ if !is_braced(tree) => is_punct(tree, ';'),
        TokenTree::Ident(word) => !matches!(&*word.to_string(), "as" | "else" | "where"),
        TokenTree::Group(group) => group.delimiter() == Delimiter::None,
        _ => is_punct(next, '#') || is_punct(next, ':'),
    }
}

fn read_function(input: ParseStream) -> Fallible<Box<Function>> {
    let mut function = Function::parse(input);
    // syn has no place for an early end but the attribute.
    if let Err(error) = &mut function
        && input.is_empty()
    {
        error.spot = input.cursor().prev_span().into();
    }
    function.map(Box::new)
}

fn read_alias(input: ParseStream) -> Fallible<ItemKind> {
    check_nesting(input.cursor(), &[])?;
    Ok(ItemKind::Alias(input.parse()?))
}

impl Item {
    /// The one item that an attribute is given.
    pub fn new(tokens: TokenStream) -> Self {
        Self::of_trees(trees_of(tokens))
    }

    /// The inner attributes and the items of a module or an `impl` block.
    pub fn all_in(body: &Group) -> (TokenStream, Vec<Self>) {
        let trees = trees_of(body.stream());
        let mut start = 0;
        while let [hash, bang, _, ..] = &trees[start..]
            && is_punct(hash, '#')
            && is_punct(bang, '!')
        {
            start += 3;
        }
        let (inner_attributes, mut items) = (stream_of(&trees[..start]), Vec::new());
        for end in start + 1..trees.len() + 1 {
            if trees
                .get(end)
                .is_none_or(|next| ends_item(&trees[end - 1], next))
            {
                items.push(Self::of_trees(trees[start..end].to_vec()));
                start = end;
            }
        }
        (inner_attributes, items)
    }

    fn of_trees(mut head: Vec<TokenTree>) -> Self {
        let keyword = head.first().map_or_else(Span::call_site, TokenTree::span);
        let body = match head.pop_if(|last| is_braced(last)) {
            Some(TokenTree::Group(body)) => Some(body),
            _ => None,
        };
        let mut item = Self {
            attributes: Attributes::default(),
            visibility: Visibility::Inherited,
            kind: ItemKind::Other(ItemSort::Other),
            ident: None,
            keyword,
            head: Vec::new(),
            body,
        };
        // What is not understood stays `Other`, and rustc says what is wrong with it.
        let _ = parse_all(stream_of(&head), |input| item.read_head(input));
        head.drain(..head.len().min(2 * item.attributes.0.len()));
        Self { head, ..item }
    }

    fn read_head(&mut self, input: ParseStream) -> Fallible<()> {
        self.attributes = Attributes(Attribute::parse_outer(input)?);
        self.visibility = input.parse()?;
        if !input.is_empty() {
            self.keyword = input.span();
        }
        let ahead = input.fork();
        let keyword = skip_qualifiers(&ahead);
        Ident::parse_any(&ahead)?;
        if keyword == "static" {
            skip::<Token![mut]>(&ahead);
        }
        self.kind = match &*keyword {
            "fn" => ItemKind::Function(read_function(input)),
            "struct" => ItemKind::Struct,
            "mod" => ItemKind::Module,
            "enum" | "union" => ItemKind::Other(ItemSort::EnumOrUnion),
            "trait" => ItemKind::Other(ItemSort::Trait),
            "const" | "static" => ItemKind::Other(ItemSort::Value),
            "type" => read_alias(input).unwrap_or(ItemKind::Other(ItemSort::Other)),
            "impl" => ItemKind::Impl,
            "use" => ItemKind::Use(input.parse::<syn::ItemUse>()?.tree),
            _ => return Ok(()),
        };
        if !matches!(self.kind, ItemKind::Impl | ItemKind::Use(_)) {
            self.ident = ahead.cursor().ident().map(|(ident, _)| ident);
        }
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
        stream_of(&self.head)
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
        let is_qualifier = match (&*word, input.cursor().ident()) {
            ("async" | "unsafe" | "extern", _) => true,
            ("const", Some((_, next))) => {
                matches!(&*next_word(next), "fn" | "async" | "unsafe" | "extern")
            }
            _ => false,
        };
        if !is_qualifier || Ident::parse_any(input).is_err() {
            return word;
        }
        skip::<syn::LitStr>(input);
    }
}

impl ToTokens for Item {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.attributes.to_tokens(tokens);
        tokens.append_all(&self.head);
        self.body.to_tokens(tokens);
    }
}
