//! The options of `#[provider(…)]`, and whether they fit the item.

use super::{Cursor, Typed};
use crate::{
    diagnostics::{Diagnostic, Fallible, Spot, closest, join_or},
    lean::LeanCollect,
    model::{Head, Provider, Sharing, Ty},
};
use proc_macro2::{Delimiter, Group, Ident, TokenTree};

/// What kind of item the attribute is on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    Function,
    Struct,
    Impl,
    Module,
}

const PLACEMENTS: [(Placement, &str, &[&str]); 4] = [
    (
        Placement::Function,
        "a function",
        &[
            "bind",
            "transient",
            "scoped",
            "collect",
            "key",
            "decorate",
            "fallible",
        ],
    ),
    (
        Placement::Struct,
        "a struct",
        &[
            "bind",
            "transient",
            "scoped",
            "collect",
            "key",
            "decorate",
            "fields",
        ],
    ),
    (Placement::Impl, "an `impl` block", &["set"]),
    (Placement::Module, "a module", &["include"]),
];

const CONFLICTS: [(&str, &[&str], &str); 3] = [
    (
        "transient",
        &["scoped"],
        "a value is built for each taker, or for each factory call",
    ),
    (
        "decorate",
        &["bind", "collect", "transient", "scoped"],
        "a decorator is served just as what it wraps is",
    ),
    (
        "fields",
        &["bind", "collect", "decorate", "transient", "scoped"],
        "`fields` takes a struct apart, and builds nothing",
    ),
];

#[derive(Default)]
pub struct WrittenOptions {
    written: Vec<(String, Spot)>,
    pub binds: Vec<Typed>,
    pub decorated_trait: Option<Typed>,
    pub set: Option<(Ident, String)>,
    pub includes: Vec<Group>,
    success: Option<Ty>,
    key: Option<String>,
}

impl WrittenOptions {
    pub fn parse(mut cursor: Cursor, placement: Placement) -> Fallible<Self> {
        let mut options = Self::default();
        while !cursor.is_empty() {
            let (ident, name) = cursor.ident("an option")?;
            let spot = ident.span().into();
            check_placement(&name, spot, placement)?;
            if options.spot_of(&name).is_some() && name != "bind" && name != "include" {
                return Err(
                    Diagnostic::new(spot, format!("`{name}` is given twice")).help("remove one")
                );
            }
            options.parse_value(&name, spot, &mut cursor)?;
            options.written.push((name, spot));
            cursor.expect_comma_or_end()?;
        }
        for (name, others, reason) in CONFLICTS {
            if options.spot_of(name).is_some()
                && let Some((other, spot)) = others
                    .iter()
                    .find_map(|other| Some((other, options.spot_of(other)?)))
            {
                return Err(Diagnostic::new(
                    spot,
                    format!("`{other}` cannot go with `{name}`: {reason}"),
                )
                .help("remove one of them"));
            }
        }
        match options.spot_of("key") {
            Some(spot) if options.spot_of("collect").is_none() => Err(Diagnostic::new(
                spot,
                "`key` names a contribution to a collection",
            )
            .help("write `collect, key = \"name\"`")),
            _ => Ok(options),
        }
    }

    fn parse_value(&mut self, name: &str, spot: Spot, cursor: &mut Cursor) -> Fallible<()> {
        let lacks = |form: &str| {
            Diagnostic::new(
                spot,
                format!("`{name}` is incomplete, or not written like this"),
            )
            .help(format!("write `{form}`"))
        };
        match (name, cursor.eat('=')) {
            ("bind", true) => {
                let bound = Typed::parse_trait(cursor)?;
                if self.binds.iter().any(|earlier| earlier.ty == bound.ty) {
                    return Err(Diagnostic::new(
                        bound.spot(),
                        format!("`{}` is bound twice", bound.ty),
                    )
                    .help("remove one"));
                }
                self.binds.push(bound);
            }
            ("decorate", true) => self.decorated_trait = Some(Typed::parse_trait(cursor)?),
            ("fallible", true) => self.success = Some(Typed::parse(cursor)?.ty),
            ("set", true) => self.set = Some(cursor.ident("a name for the set")?),
            ("key", true) => {
                let literal = match cursor.tree(0) {
                    Some(TokenTree::Literal(literal)) => Some(syn::Lit::new(literal.clone())),
                    _ => None,
                };
                let Some(syn::Lit::Str(key)) = literal else {
                    return Err(cursor.expected("a string, as in `key = \"name\"`"));
                };
                self.key = Some(key.value());
                cursor.skip(1);
            }
            ("include", false) => self.includes.push(
                cursor
                    .eat_group(Delimiter::Parenthesis)
                    .ok_or_else(|| lacks("include(entries…)"))?,
            ),
            ("include", true) => return Err(lacks("include(entries…)")),
            ("bind", false) => return Err(lacks("bind = Trait")),
            ("set", false) => return Err(lacks("set = name")),
            ("key", false) => return Err(lacks("key = \"name\"")),
            (_, false) if cursor.group(0, Delimiter::Parenthesis).is_none() => {}
            _ => {
                let form = match name {
                    "collect" => "`collect`, or `collect, key = \"name\"`".into(),
                    "decorate" => "`decorate`, or `decorate = Trait`".into(),
                    "fallible" => "`fallible`, or `fallible = Type`".into(),
                    _ => format!("`{name}` alone"),
                };
                return Err(
                    Diagnostic::new(spot, format!("`{name}` is not written like this"))
                        .help(format!("write {form}")),
                );
            }
        }
        Ok(())
    }

    /// The traits that the provider's value must implement.
    pub fn traits(&self) -> Vec<&Typed> {
        self.binds
            .iter()
            .chain(&self.decorated_trait)
            .lean_collect()
    }

    pub fn spot_of(&self, option: &str) -> Option<Spot> {
        self.written
            .iter()
            .find(|(name, _)| name == option)
            .map(|&(_, spot)| spot)
    }

    /// Sets the options, before names are resolved.
    pub fn apply(&self, provider: &mut Provider) -> Fallible<()> {
        if self.written.is_empty() {
            return Ok(());
        }
        let options = &mut provider.options;
        options.binds = self
            .binds
            .iter()
            .map(|bound| bound.ty.clone())
            .lean_collect();
        options.decorated_trait = self.decorated_trait.as_ref().map(|bound| bound.ty.clone());
        options.collects = self.spot_of("collect").is_some();
        options.key.clone_from(&self.key);
        options.sharing = match (self.spot_of("transient"), self.spot_of("scoped")) {
            (Some(_), _) => Sharing::Transient,
            (_, Some(_)) => Sharing::Scoped,
            _ => Sharing::PerInjector,
        };
        if let Some(spot) = self.spot_of("fallible") {
            let first_argument = provider
                .output
                .path()
                .and(provider.output.type_args().next());
            let success = self
                .success
                .as_ref()
                .or(first_argument)
                .filter(|_| provider.output.path().is_some());
            options.success = Some(success.cloned().ok_or_else(|| {
                Diagnostic::new(spot, format!("`{}` returns `{}`, which does not show what it holds on success", provider.name, provider.output))
                    .help("if it is an alias of a `Result`, write `fallible = Type`, or `fallible = ()` for nothing")
            })?);
        }
        Ok(())
    }

    /// Holds the options against the signature, after names are resolved.
    pub fn check(&self, provider: &mut Provider) -> Fallible<()> {
        let Some(first) = self
            .written
            .iter()
            .find(|(name, _)| name != "fallible" && name != "fields")
        else {
            return Ok(());
        };
        let parts = provider.shape(&|_| false).parts;
        let name = provider.name.clone();
        if parts.is_empty() {
            return Err(Diagnostic::new(
                first.1,
                format!("`{}` needs a value, but `{name}` returns none", first.0),
            )
            .help("remove the option, or return the value"));
        }
        if let Some(spot) = self.spot_of("bind").filter(|_| parts.len() > 1) {
            return Err(Diagnostic::new(
                spot,
                format!("`{name}` returns several values, so it is unclear which one to bind"),
            )
            .help("list `bind Trait = Type` as an entry instead"));
        }
        if let Some(bound) = self
            .binds
            .first()
            .filter(|_| parts[0].core().head == Head::Dyn)
        {
            return Err(Diagnostic::new(
                bound.spot(),
                format!(
                    "`{name}` returns `{}`, which already serves its trait",
                    parts[0]
                ),
            )
            .help("remove `bind`, or return the concrete type"));
        }
        self.spot_of("decorate")
            .map_or(Ok(()), |spot| find_decorated(provider, &parts, spot))
    }
}

/// Finds the parameter through which a decorator takes what it wraps.
fn find_decorated(provider: &mut Provider, parts: &[Ty], spot: Spot) -> Fallible<()> {
    let names_of = |ty: &Ty| -> Vec<String> {
        let as_traits = |bounds: &[Ty]| {
            bounds
                .iter()
                .map(|bound| format!("dyn {}", bound.key()))
                .lean_collect()
        };
        match &ty.head {
            Head::Dyn | Head::Impl => as_traits(&ty.type_args().cloned().lean_collect::<Vec<_>>()),
            Head::Param(name) => provider
                .generics
                .iter()
                .find(|param| param.name == *name)
                .map_or(Vec::new(), |param| as_traits(&param.bounds)),
            _ => vec![ty.key()],
        }
    };
    let as_trait = provider
        .options
        .decorated_trait
        .clone()
        .map(|bound| Ty::new(Head::Dyn, vec![bound]));
    let target = as_trait.as_ref().unwrap_or(parts[0].core());
    let wanted = names_of(target);
    let takers: Vec<usize> = (0..provider.params.len())
        .filter(|&at| {
            names_of(provider.params[at].ty.core())
                .iter()
                .any(|name| wanted.contains(name))
        })
        .lean_collect();
    let name = &provider.name;
    let exact = takers
        .iter()
        .find(|&&at| provider.params[at].ty.core() == target);
    match exact.or(takers.first()) {
        _ if parts.len() > 1 => Err(Diagnostic::new(spot, format!("a decorator returns one value, but `{name}` returns several"))
            .help("provide the others separately")),
        Some(&at) => {
            let param = &mut provider.params[at];
            if param.name.is_empty() {
                param.name = at.to_string();
            }
            provider.options.decorates = Some(param.name.clone());
            Ok(())
        }
        None if as_trait.is_some() => Err(Diagnostic::new(spot, format!("`{name}` decorates `{target}`, but does not take it"))
            .help(format!("add a parameter for what it wraps, such as `inner: Box<{target}>`"))),
        None => Err(Diagnostic::new(spot, format!("a decorator takes the type that it returns, but `{name}` takes no `{target}`"))
            .help(format!("add a parameter `inner: {target}`; to wrap a trait in another type, write `decorate = Trait`"))),
    }
}

fn check_placement(name: &str, spot: Spot, placement: Placement) -> Fallible<()> {
    let Some(&(_, here, allowed)) = PLACEMENTS
        .iter()
        .find(|(candidate, ..)| *candidate == placement)
    else {
        return Ok(());
    };
    if allowed.contains(&name) {
        return Ok(());
    }
    let belongs_on = PLACEMENTS
        .iter()
        .find(|(.., options)| options.contains(&name))
        .map(|&(_, there, _)| there);
    let takes = format!("{here} takes {}", join_or(allowed));
    if name == "singleton" {
        return Err(Diagnostic::new(spot, "unknown option `singleton`")
            .help("remove it: one value per injector call is the default"));
    }
    let takes = if placement == Placement::Impl && belongs_on.is_some() {
        format!("put it on the method; {takes}")
    } else {
        takes
    };
    Err(
        match belongs_on.or((name == "default").then_some("a struct's field")) {
            Some(there) => Diagnostic::new(
                spot,
                format!("`{name}` is an option for {there}, not for {here}"),
            )
            .help(takes),
            None => Diagnostic::new(spot, format!("unknown option `{name}`")).help(
                closest(name, allowed.iter().copied())
                    .map_or(takes, |near| format!("did you mean `{near}`?")),
            ),
        },
    )
}
