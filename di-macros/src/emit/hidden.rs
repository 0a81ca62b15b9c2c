//! Hidden items beside a provider. They cannot refer to `di-core`: an attribute knows no path to it.

use crate::{
    carry::names,
    lean::LeanCollect,
    model::{Head, Id},
    syntax::{Function, Generics, ImplBlock, Parameter, Struct, Typed},
};
use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

/// Lints that would repeat, for a copy of a signature, what they said of the original.
pub fn quiet() -> TokenStream {
    quote! { #[doc(hidden)] #[allow(private_interfaces, private_bounds, deprecated, unused_parens, clippy::all, clippy::pedantic, clippy::nursery)] }
}

/// For an unknown type, rustc offers to add a type parameter to the item around it. With these as
/// its generics, a copy of a signature gets the very same error, which rustc then prints once.
pub fn no_generics_after(name: Span) -> Option<TokenStream> {
    let end = proc_macro::is_available().then(|| Span::from(name.unwrap().end()))?;
    Some(quote_spanned!(end=> <>))
}

/// A public function that passes its arguments on to `target`.
fn forward(function: &Function, name: &str, target: &TokenStream) -> TokenStream {
    let name = names::ident(name, Span::call_site());
    let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
    for (
        at,
        Parameter {
            cfg,
            typed,
            pattern,
            binding,
            ..
        },
    ) in function.parameters.iter().enumerate()
    {
        let (ty, argument) = (&typed.tokens, format_ident!("__argument{at}"));
        let receiver = binding
            .as_ref()
            .filter(|(_, name)| name == "self")
            .map(|(ident, _)| ident);
        parameters.push(match receiver {
            Some(_) if pattern.punct(0) == '&' => quote!(#pattern),
            Some(this) if ty.text() == pattern.text() => quote!(#this),
            Some(this) => quote!(#this: #ty),
            None => quote!(#cfg #argument: #ty),
        });
        let argument = receiver.unwrap_or(&argument);
        arguments.push(quote!(#cfg #argument));
    }
    let constness = function.has_keyword("const").then(|| quote!(const));
    let (asyncness, wait) = if function.has_keyword("async") {
        (quote!(async), quote!(.await))
    } else {
        Default::default()
    };
    let (generics, turbofish, where_clause) = (
        function.generics.declarations(),
        function.generics.turbofish(),
        &function.generics.where_clause,
    );
    let output = function.output.iter().map(|output| &output.tokens);
    quote! {
        #[inline]
        pub #constness #asyncness fn #name #generics(#(#parameters),*) #(-> #output)* #where_clause {
            #target #turbofish(#(#arguments),*) #wait
        }
    }
}

/// Lets a set offer a function that is not `pub`. The wrapper hangs on a type that nothing can reach
/// until a set exports it, so a provider that nothing lists is still dead code.
pub fn function_wrapper(id: Id, function: &Function) -> [TokenStream; 2] {
    let (module, quiet) = (names::wrapper_module(id), quiet());
    let call = forward(
        function,
        names::WRAPPER_CALL,
        &function.ident.to_token_stream(),
    );
    let generics = no_generics_after(function.ident.span());
    [
        quote!(#[doc(hidden)] pub(crate) mod #module { pub enum Wrapper {} }),
        quote!(#quiet impl #generics #module::Wrapper { #call }),
    ]
}

pub fn method_path(block: &ImplBlock, function: &Function) -> TokenStream {
    let (ty, name) = (&block.self_ty.tokens, &function.ident);
    let implemented = block
        .implemented
        .iter()
        .map(|implemented| &implemented.tokens);
    quote!(<#ty #(as #implemented)*>::#name)
}

/// Lets an injector call a method that is private, or whose trait it has not imported.
pub fn method_wrapper(block: &ImplBlock, function: &Function, name: &str) -> TokenStream {
    let mut call = forward(function, name, &method_path(block, function));
    if let Some(implemented) = &block.implemented {
        call = qualify_associated_types(call, implemented);
    }
    inherent_impl(&block.generics, &block.self_ty.tokens, &call)
}

/// `Self::Error` means nothing in an inherent `impl`.
fn qualify_associated_types(tokens: TokenStream, implemented: &Typed) -> TokenStream {
    let (mut tokens, mut output) = (tokens.into_iter().peekable(), TokenStream::new());
    while let Some(tree) = tokens.next() {
        let starts_path = matches!(tokens.peek(), Some(TokenTree::Punct(colon)) if colon.as_char() == ':' && colon.spacing() == proc_macro2::Spacing::Joint);
        match &tree {
            TokenTree::Group(group) => Group::new(
                group.delimiter(),
                qualify_associated_types(group.stream(), implemented),
            )
            .to_tokens(&mut output),
            TokenTree::Ident(ident) if starts_path && ident == "Self" => {
                let implemented = &implemented.tokens;
                output.extend(quote!(<Self as #implemented>));
            }
            _ => tree.to_tokens(&mut output),
        }
    }
    output
}

fn inherent_impl(generics: &Generics, ty: &impl ToTokens, items: &TokenStream) -> TokenStream {
    let (quiet, declarations, where_clause) =
        (quiet(), generics.declarations(), &generics.where_clause);
    quote!(#quiet impl #declarations #ty #where_clause { #items })
}

fn struct_impl(syntax: &Struct, items: &TokenStream) -> TokenStream {
    let (ident, arguments) = (&syntax.ident, syntax.generics.arguments());
    inherent_impl(&syntax.generics, &quote!(#ident #arguments), items)
}

pub fn constructor(syntax: &Struct) -> TokenStream {
    let (mut parameters, mut fields) = (Vec::new(), Vec::new());
    for (at, field) in syntax.fields.iter().enumerate() {
        let (cfg, member, ty, argument) = (
            &field.cfg,
            &field.member,
            &field.typed.tokens,
            format_ident!("__field{at}"),
        );
        let value = match &field.default {
            None => {
                parameters.push(quote!(#cfg #argument: #ty));
                quote!(#argument)
            }
            Some(default) => (default.expression.clone()).unwrap_or_else(
                || quote_spanned!(default.keyword.span()=> ::core::default::Default::default()),
            ),
        };
        fields.push(quote!(#cfg #member: #value));
    }
    let constness = syntax.is_const().then(|| quote!(const));
    let name = format_ident!("{}", names::CONSTRUCTOR);
    struct_impl(
        syntax,
        &quote!(#[inline] pub #constness fn #name(#(#parameters),*) -> Self { Self { #(#fields),* } }),
    )
}

/// Lets an injector borrow each private field, or take the struct apart.
pub fn field_accessors(syntax: &Struct) -> Option<TokenStream> {
    let private = syntax.fields.iter().filter(|field| !field.is_visible);
    let mut methods: TokenStream = private
        .map(|field| {
            let (cfg, member, ty) = (&field.cfg, &field.member, &field.typed.tokens);
            let name = format_ident!("{}", names::field_accessor(&field.name));
            quote!(#cfg #[inline] pub const fn #name(&self) -> &#ty { &self.#member })
        })
        .lean_collect();
    if methods.is_empty() {
        return None;
    }
    let fixed = syntax.fields.iter().filter(|field| field.cfg.is_none());
    let (members, types): (Vec<_>, Vec<_>) = fixed
        .map(|field| (&field.member, &field.typed.tokens))
        .unzip();
    let name = format_ident!("{}", names::INTO_FIELDS);
    methods.extend(quote!(#[inline] pub fn #name(self) -> (#(#types,)*) { (#(self.#members,)*) }));
    Some(struct_impl(syntax, &methods))
}

/// `type name = Type;` for an `impl` block, and the alias's parameters and arguments.
pub fn type_alias(name: &Ident, block: &ImplBlock) -> (TokenStream, (String, String)) {
    let ty = &block.self_ty;
    let is_used = |name: &String| {
        ty.ty
            .any(&|ty| ty.name() == name || ty.head == Head::Lifetime(name.clone()))
    };
    let generics = Generics {
        params: block
            .generics
            .params
            .iter()
            .filter(|param| is_used(&param.name))
            .cloned()
            .lean_collect(),
        where_clause: None,
    };
    let (declarations, quiet) = (generics.alias_declarations(), quiet());
    let tokens = with_static_for_elided(ty.tokens.to_token_stream());
    let alias =
        quote!(#quiet #[allow(non_camel_case_types)] pub type #name #declarations = #tokens;);
    (
        alias,
        (declarations.to_string(), generics.arguments().to_string()),
    )
}

/// An alias cannot elide a lifetime. In a path to a method it only selects the `impl`.
fn with_static_for_elided(tokens: TokenStream) -> TokenStream {
    let mut follows_tick = false;
    let replace = |tree: TokenTree| {
        let is_elided = follows_tick && tree.to_string() == "_";
        follows_tick = matches!(&tree, TokenTree::Punct(punct) if punct.as_char() == '\'');
        if is_elided {
            Ident::new("static", tree.span()).into()
        } else {
            tree
        }
    };
    tokens.into_iter().map(replace).lean_collect()
}

/// The parameters and arguments of an alias that passes on all the arguments of the block's type.
pub fn alias_of_arity(block: &ImplBlock) -> (String, String) {
    let each = block.self_ty.ty.args.iter().enumerate().map(|(at, arg)| {
        let declared = block
            .generics
            .params
            .iter()
            .find(|param| param.name == arg.name() && param.declaration.word(0) == "const");
        match (&arg.head, declared) {
            (Head::Lifetime(_), _) => (format!("'l{at}"), format!("'l{at}")),
            (_, Some(constant)) => (
                constant.declaration.to_token_stream().to_string(),
                constant.argument.text(),
            ),
            (Head::Verbatim(text), _) if text.starts_with(|first: char| first.is_ascii_digit()) => {
                (String::new(), text.clone())
            }
            _ => (format!("T{at}"), format!("T{at}")),
        }
    });
    let (mut declarations, arguments): (Vec<_>, Vec<_>) = each.unzip();
    declarations.retain(|declaration| !declaration.is_empty());
    (
        format!("<{}>", declarations.join(", ")),
        format!("<{}>", arguments.join(", ")),
    )
}

/// The body of a `bind … = match`: the number of the arm that matches `value`.
pub fn choose_arm(arms: &[crate::syntax::Arm], value: &TokenStream) -> TokenStream {
    // Each number stands where its type was written, so that rustc suggests a missing arm there.
    let arms = arms.iter().enumerate().map(|(at, arm)| {
        let (pattern, mut number) = (&arm.pattern, Literal::usize_unsuffixed(at));
        let span = arm.implementation.spot().last;
        number.set_span(span);
        quote_spanned!(span=> #pattern => #number,)
    });
    quote!(match #value { #(#arms)* })
}
