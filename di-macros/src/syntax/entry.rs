//! A list of entries: an injector's body, a set's, or an `include(…)`.

use super::{Attributes, Cfg, Cursor, Inline, Tokens, Typed};
use crate::{
    diagnostics::{Diagnostic, Fallible, Spot, closest},
    lean::LeanCollect,
    model::{Entry, Handle, Modifiers, Target},
};
use proc_macro2::{Delimiter, Ident};

const KEYWORDS: [&str; 7] = [
    "value", "bind", "alias", "fields", "invoke", "collect", "override",
];

/// Entries whose targets are still to be filled in, from carriers and from `written`.
#[derive(Default)]
pub struct EntryList {
    pub entries: Vec<Entry>,
    /// The tokens of each entry, pin sources included, by [`Handle::Written`].
    pub written: Vec<(Written, Option<Cfg>)>,
    pub errors: Vec<Diagnostic>,
    /// The set that these are the entries of.
    pub set_name: Option<String>,
}

#[derive(Clone)]
pub enum Written {
    Path(EntryPath),
    Inline(Box<Inline>),
    /// `override argument`.
    Argument,
    /// The struct in a pin's `Config.url`.
    Type(Typed),
}

/// The path of an item that has a carrier.
#[derive(Clone)]
pub struct EntryPath {
    /// All before the last segment, with its `::`.
    pub parent: Tokens,
    pub ident: Ident,
    pub name: String,
}

impl EntryList {
    /// Reads on past a bad entry, so that one run reports them all.
    pub fn parse(&mut self, mut cursor: Cursor, arguments: &[&str]) {
        while !cursor.is_empty() {
            let (start, written) = (cursor.clone(), self.written.len());
            match self.entry(&mut cursor, arguments) {
                Ok(entry) => self.entries.push(entry),
                Err(error) => {
                    self.errors.push(error);
                    self.written.truncate(written);
                    skip_rest_of_entry(&mut cursor, &start);
                }
            }
        }
    }

    pub fn cfgs(&self) -> Vec<Cfg> {
        let inner = |written: &Written| {
            if let Written::Inline(inline) = written {
                inline.cfgs()
            } else {
                Vec::new()
            }
        };
        self.written
            .iter()
            .flat_map(|(written, cfg)| inner(written).into_iter().chain(cfg.clone()))
            .lean_collect()
    }

    pub fn push(&mut self, written: Written, cfg: Option<Cfg>, spot: Spot) -> Entry {
        let mut entry = Entry::new(Handle::Written(self.written.len()), spot, Target::Broken);
        entry.cfg = cfg.as_ref().map(|cfg| cfg.id);
        self.written.push((written, cfg));
        entry
    }

    fn entry(&mut self, cursor: &mut Cursor, arguments: &[&str]) -> Fallible<Entry> {
        let attributes = Attributes::parse(cursor);
        if let Some(other) = attributes
            .0
            .iter()
            .find(|attribute| !matches!(attribute.name(), "cfg" | "allow" | "doc"))
        {
            return Err(Diagnostic::new(
                other.tokens.spot(),
                "an entry takes only `#[cfg(…)]` and `#[allow(unused)]`",
            )
            .help("remove this attribute"));
        }
        let cfg = attributes.cfg();
        let start = cursor.clone();
        let mut modifiers = parse_modifiers(cursor)?;
        modifiers.allows_unused = attributes.allows_unused();
        let inline = parse_inline(cursor, &mut modifiers)?;
        let argument = arguments
            .iter()
            .find(|name| cursor.word(0).trim_start_matches("r#") == **name);
        let mut entry = match (inline, argument) {
            (Some(inline), _) => self.push(Written::Inline(Box::new(inline)), cfg, start.spot()),
            (None, Some(name))
                if modifiers.overrides && (cursor.len() == 1 || cursor.punct(1) == ',') =>
            {
                cursor.skip(1);
                Entry {
                    target: Target::Argument((*name).into()),
                    ..self.push(Written::Argument, cfg, start.spot())
                }
            }
            _ => self.path_entry(cursor, cfg.as_ref(), arguments, 0)?,
        };
        if modifiers.takes_fields {
            super::ty::skip_angles(cursor)?;
        }
        entry.modifiers = modifiers;
        entry.spot = cursor.since(&start).spot();
        if cursor.is_empty() || cursor.eat(',') {
            Ok(entry)
        } else {
            Err(after_entry(cursor, &entry))
        }
    }
}

/// The words of entries are not reserved: a provider or a module may be called `value`.
fn is_keyword(cursor: &Cursor, keyword: &str) -> bool {
    if cursor.word(0) != keyword {
        return false;
    }
    if cursor.is_pair(1, ':', ':') || cursor.group(1, Delimiter::Parenthesis).is_some() {
        let mut ahead = cursor.clone();
        ahead.take_until(&|cursor| matches!(cursor.punct(0), ',' | '='));
        return ahead.punct(0) == '=' || keyword == "override";
    }
    keyword == "override" || (cursor.len() > 1 && cursor.punct(1) != ',')
}

fn parse_modifiers(cursor: &mut Cursor) -> Fallible<Modifiers> {
    let mut modifiers = Modifiers::default();
    while let Some(keyword) = ["override", "invoke", "collect"]
        .into_iter()
        .find(|keyword| is_keyword(cursor, keyword))
    {
        let flag = match keyword {
            "override" => &mut modifiers.overrides,
            "invoke" => &mut modifiers.invokes,
            _ => &mut modifiers.collects,
        };
        if std::mem::replace(flag, true) {
            return Err(
                Diagnostic::new(cursor.span(), format!("`{keyword}` is given twice"))
                    .help("remove one"),
            );
        }
        if modifiers.invokes && (modifiers.overrides || modifiers.collects) {
            return Err(Diagnostic::new(cursor.span(), "`invoke` runs a provider for its effect, so it cannot go with `override` or `collect`")
                .help("list the provider twice, once with each"));
        }
        cursor.skip(1);
    }
    Ok(modifiers)
}

fn parse_inline(cursor: &mut Cursor, modifiers: &mut Modifiers) -> Fallible<Option<Inline>> {
    if cursor.punct(0) == '|' || matches!(cursor.word(0), "async" | "move") {
        return Inline::parse_closure(cursor, modifiers.invokes).map(Some);
    }
    let Some(keyword) = KEYWORDS[..4]
        .iter()
        .find(|keyword| is_keyword(cursor, keyword))
    else {
        return Ok(None);
    };
    if modifiers.invokes {
        return Err(Diagnostic::new(
            cursor.span(),
            format!("`invoke` takes a provider or a closure, not `{keyword}`"),
        )
        .help("remove `invoke`"));
    }
    match *keyword {
        "value" => Inline::parse_value(cursor).map(Some),
        "bind" => Inline::parse_bind(cursor).map(Some),
        "alias" => Inline::parse_alias(cursor).map(Some),
        _ => {
            cursor.skip(1);
            let mut ahead = cursor.clone();
            let owner = Typed::parse(&mut ahead)?;
            let Some(list) = ahead.eat_group(Delimiter::Brace) else {
                modifiers.takes_fields = true;
                return Ok(None);
            };
            *cursor = ahead;
            Inline::parse_fields(owner, &list).map(Some)
        }
    }
}

pub(super) fn generic_arguments(cursor: &Cursor) -> Diagnostic {
    Diagnostic::new(cursor.span(), "an entry takes no generic arguments")
        .help("list the provider by its name: it is called once for each instance that is needed")
}

/// Explains what stands where the comma after `entry` belongs.
fn after_entry(cursor: &Cursor, entry: &Entry) -> Diagnostic {
    let word = if entry.path.len() == 1 {
        entry.path[0].as_str()
    } else {
        ""
    };
    match (cursor.punct(0), closest(word, KEYWORDS)) {
        ('<', _) => generic_arguments(cursor),
        (';', _) => Diagnostic::new(cursor.span(), "entries are separated by `,`, not `;`")
            .help("write `,`"),
        (' ' | '|', Some(keyword)) => {
            Diagnostic::new(entry.spot, format!("unknown kind of entry `{word}`"))
                .help(format!("did you mean `{keyword}`?"))
        }
        ('=', _) => cursor.expected("`,`").help(format!(
            "write `value {0} = expression` for a value, or `bind {0} = Type` for a trait",
            entry.label()
        )),
        _ if cursor.group(0, Delimiter::Brace).is_some() => cursor.expected("`,`").help(format!(
            "write `{}` alone: this is a list of providers, and the injector builds them",
            entry.label()
        )),
        _ => cursor.expected("`,`").help("separate entries with commas"),
    }
}

/// Moves to the next entry. Commas inside the bad one must not each start an error of their own.
fn skip_rest_of_entry(cursor: &mut Cursor, start: &Cursor) {
    let failed_at = cursor.len();
    *cursor = start.clone();
    loop {
        let mut bars = 0;
        while !cursor.is_empty() && (cursor.punct(0) != ',' || bars % 2 == 1) {
            bars += usize::from(cursor.eat('|'));
            cursor.take_until(&|cursor| matches!(cursor.punct(0), ',' | '|'));
            if bars % 2 == 1 {
                cursor.eat(',');
            }
        }
        if !cursor.eat(',') || cursor.len() < failed_at {
            return;
        }
    }
}
