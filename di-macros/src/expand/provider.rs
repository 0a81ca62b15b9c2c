//! `#[provider]`, and what it does to one function or struct.

use super::{CallSite, implementation, module, set};
use crate::{
    carry::{Carrier, Payload, names},
    diagnostics::{Diagnostic, Fallible, report},
    emit::{hidden, mentions, option_aliases},
    lean::{LeanCollect, LeanExtend},
    model::{Head, Id, Kind, Provider, Reach},
    syntax::{Cfg, Cursor, Function, Item, ItemKind, Placement, Scope, Struct, WrittenOptions},
};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

pub fn provider(options: TokenStream, tokens: TokenStream, site: &CallSite) -> TokenStream {
    let mut options = Cursor::new(options, Span::call_site());
    // A module's expansion calls this attribute again, since it knows no other path into this crate.
    if options.eat('@') {
        return if options.is_empty() {
            TokenStream::new()
        } else {
            set::finish_set(options.into_token_stream(), site)
        };
    }
    let item = Item::parse(&mut Cursor::new(tokens.clone(), Span::call_site()));
    let own_name = if item.kind == ItemKind::Function {
        None
    } else {
        CallSite::attribute_path()
    };
    let own_name = own_name
        .as_deref()
        .and_then(|path| path.rsplit("::").next())
        .unwrap_or("provider");
    let context = Context {
        site,
        id: site.id,
        scope: Scope::default(),
        own_name,
    };
    match item.kind {
        ItemKind::Module => module::expand(item, options, context),
        ItemKind::Impl => implementation::expand_alone(item, options, context),
        _ => expand_item(item, Some(tokens), options, None, context).into_tokens(),
    }
}

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub site: &'a CallSite,
    pub id: Id,
    pub scope: Scope<'a>,
    /// The name under which the attribute was imported.
    pub own_name: &'a str,
}

/// One marked item.
pub struct Expanded {
    /// The item, its hidden helpers and its errors.
    pub tokens: TokenStream,
    pub carrier: Option<Carrier>,
    pub provider: Option<Provider>,
    pub cfg: Option<Cfg>,
}

impl Expanded {
    pub fn into_tokens(self) -> TokenStream {
        match self.carrier {
            Some(carrier) => carrier.into_code(self.cfg.as_ref()).after(self.tokens),
            None => self.tokens,
        }
    }
}

/// A provider, the predicates that its parts depend on, and its hidden helper items.
type Declaration = (Provider, Vec<Cfg>, Vec<TokenStream>);

/// `unchanged` is the item as it came in, which saves writing it out again.
pub fn expand_item(
    mut item: Item,
    unchanged: Option<TokenStream>,
    options: Cursor,
    cfg: Option<Cfg>,
    context: Context,
) -> Expanded {
    let repeated = item
        .attributes
        .take_markers(context.own_name)
        .into_iter()
        .next();
    let mut tokens = match unchanged {
        _ if item.kind == ItemKind::Struct => Struct::without_markers(&item, context.own_name),
        Some(unchanged) if repeated.is_none() => unchanged,
        _ => item.to_token_stream(),
    };
    let mut name = item.name();
    let id = context.id.with(name.as_ref().map_or("", |(_, name)| name));
    let declared = match (repeated, item.kind) {
        (Some(marker), _) => Err(
            Diagnostic::new(marker.path.spot(), "this item is marked twice")
                .help("put all the options in one `#[provider(…)]`"),
        ),
        (_, ItemKind::Function) => parse_free_function(&item, context)
            // It may be inside an `impl` block, where a carrier would be another error.
            .inspect_err(|_| name = name.take().filter(|_| !looks_like_method(&item)))
            .and_then(|function| {
                declare_function(&item, &function, options, Context { id, ..context })
            }),
        (_, ItemKind::Struct) => declare_struct(&item, options, Context { id, ..context }),
        _ => Err(unsupported(&item)),
    };
    let (provider, cfgs) = match declared {
        Ok((provider, cfgs, helpers)) => {
            for helper in helpers {
                tokens.extend(quote!(#cfg #helper));
            }
            (Some(provider), cfgs)
        }
        Err(error) => {
            tokens.extend(report(&[error]));
            (None, Vec::new())
        }
    };
    let carrier = name
        .filter(|(_, name)| name != "_")
        .map(|(ident, name)| Carrier {
            id,
            name: names::carrier(&ident, &name),
            visibility: (&item.visibility).into(),
            anchor: Span::call_site(),
            cfgs,
            payload: provider
                .as_ref()
                .map_or_else(Payload::broken, Payload::provider),
        });
    Expanded {
        tokens,
        carrier,
        provider,
        cfg,
    }
}

fn looks_like_method(item: &Item) -> bool {
    Function::parse(&mut item.tokens.clone()).is_ok()
}

fn parse_free_function(item: &Item, context: Context) -> Fallible<Function> {
    let mut cursor = item.tokens.clone();
    let function = Function::parse(&mut cursor)?;
    // `fn new() -> Db { Self { … } }` shows what it is only in its body, which is too slow to read for all.
    let builds_self = || {
        let body = cursor
            .group(0, proc_macro2::Delimiter::Brace)
            .map(Cursor::inside);
        body.is_some_and(|body| (0..body.len()).any(|at| body.word(at) == "Self"))
    };
    let is_method = function.mention_of_self().is_some()
        || (function.name == "new" && context.scope.module.is_none() && builds_self());
    if is_method {
        return Err(Diagnostic::new(
            function.ident.span(),
            format!(
                "`{}` is a method, so its `impl` block must be marked too",
                function.name
            ),
        )
        .help("write `#[provider]` above `impl` as well, and list the type by its name"));
    }
    Ok(function)
}

/// Applies the options and resolves the names of a provider that has been read from its item.
pub fn complete(
    provider: &mut Provider,
    options: &WrittenOptions,
    reach: Reach,
    context: Context,
) -> Fallible<()> {
    provider.reach = reach;
    provider.home = context.site.home.clone();
    options.apply(provider)?;
    context.scope.resolve(provider);
    options.check(provider)
}

fn declare_function(
    item: &Item,
    function: &Function,
    options: Cursor,
    context: Context,
) -> Fallible<Declaration> {
    let options = WrittenOptions::parse(options, Placement::Function)?;
    let mut provider = function.provider(context.id, Kind::Function)?;
    complete(&mut provider, &options, item.visibility.reach, context)?;
    let mut helpers = Vec::from_iter(mentions::check_bindings(
        &provider,
        &options,
        &function.ident.to_token_stream(),
        &function.parameters,
    ));
    if provider.reach != Reach::Everywhere {
        helpers.lean_extend(hidden::function_wrapper(provider.id, function));
    }
    let written: Vec<_> = (function.parameters.iter())
        .map(|parameter| (&parameter.attributes, &parameter.typed))
        .lean_collect();
    helpers.append(&mut option_aliases(&provider, item, &written));
    Ok((provider, function.cfgs(), helpers))
}

fn declare_struct(item: &Item, options: Cursor, context: Context) -> Fallible<Declaration> {
    let options = WrittenOptions::parse(options, Placement::Struct)?;
    let syntax = Struct::parse(item, context.own_name)?;
    let is_literal = syntax
        .fields
        .iter()
        .all(|field| field.is_visible && field.default.is_none())
        && syntax.generics.typed().next().is_none()
        && !item
            .attributes
            .0
            .iter()
            .any(|attribute| attribute.name() == "non_exhaustive");
    let kind = match options.spot_of("fields") {
        Some(spot) if syntax.fields.is_empty() => {
            return Err(Diagnostic::new(
                spot,
                format!("`{}` has no fields to provide", syntax.name),
            )
            .help("remove `fields`"));
        }
        Some(_) => Kind::Fields,
        None if is_literal => Kind::Literal,
        None => Kind::Constructor,
    };
    if let Some(default) = syntax
        .fields
        .iter()
        .find_map(|field| field.default.as_ref())
        .filter(|_| kind == Kind::Fields)
    {
        return Err(Diagnostic::new(
            default.keyword.spot(),
            format!(
                "`fields` takes `{}` apart and never builds it, so a default has no use",
                syntax.name
            ),
        )
        .help("remove this `#[provider(default)]`"));
    }
    let mut provider = syntax.provider(context.id, kind);
    let self_ty = syntax.ty();
    let context = Context {
        scope: Scope {
            self_ty: Some(&self_ty),
            ..context.scope
        },
        ..context
    };
    complete(&mut provider, &options, item.visibility.reach, context)?;
    if let Head::Named(path) = &mut provider.output.head {
        path.origin.get_or_insert(context.id);
    }
    provider.home.alias = Some((
        syntax.generics.alias_declarations().to_string(),
        syntax.generics.arguments().to_string(),
    ));
    let helpers = match provider.kind {
        Kind::Constructor => Some(hidden::constructor(&syntax)),
        Kind::Fields => hidden::field_accessors(&syntax),
        _ => None,
    };
    let check = mentions::check_struct_bindings(&provider, &options, &syntax.ident);
    let written: Vec<_> = (syntax.injected())
        .map(|field| (&field.attributes, &field.typed))
        .lean_collect();
    let mut all = option_aliases(&provider, item, &written);
    all.lean_extend(helpers);
    all.lean_extend(check);
    Ok((provider, syntax.cfgs(), all))
}

fn unsupported(item: &Item) -> Diagnostic {
    let spot = item
        .name()
        .map_or(item.keyword_spot(), |(ident, _)| ident.span().into());
    let (what, help) = match item.tokens.word(0) {
        "enum" | "union" => (
            "is not a struct, so it cannot be built from its fields",
            "mark a function that returns it",
        ),
        "type" => (
            "is a type alias, and only a struct can be built from its fields",
            "mark the struct itself, or a function that returns it",
        ),
        "trait" => (
            "is a trait, so it cannot be built",
            "mark what implements it with `#[provider(bind = Trait)]`",
        ),
        "const" | "static" => (
            "is a value, not a provider",
            "list it as an entry: `value Type = NAME`",
        ),
        _ => ("cannot be a provider", "remove the attribute"),
    };
    let name = item
        .name()
        .map_or("this item".into(), |(_, name)| format!("`{name}`"));
    Diagnostic::new(spot, format!("{name} {what}"))
        .line("`#[provider]` goes on a function, a struct, an `impl` block or an inline module")
        .help(help)
}
