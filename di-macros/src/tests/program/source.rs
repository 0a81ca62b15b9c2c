//! A program as Rust, to be compiled beside `runtime.rs`.

use super::{
    Entry, Form, Need, OfferId, Program, Provider, ProviderId, Reach, Style, Subject, Supply,
};
use std::{collections::BTreeMap, ops::Range};

fn commas(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<_>>().join(", ")
}

fn tuple(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<_> = parts.into_iter().collect();
    if parts.len() == 1 {
        commas(parts)
    } else {
        format!("({})", commas(parts))
    }
}

fn arrow(ty: &str) -> String {
    if ty == "()" {
        String::new()
    } else {
        format!(" -> {ty}")
    }
}

fn receiver(ty: &str) -> String {
    match ty {
        "Self" | "&Self" | "&mut Self" => ty.replace("Self", "self"),
        _ => format!("self: {ty}"),
    }
}

impl Provider {
    /// Its type, built from parameters that are named like the fields.
    pub(super) fn literal(&self) -> String {
        let names = (0..self.needs.len()).map(|at| format!("a{at}"));
        format!("{} {{ {} }}", self.types[0], commas(names))
    }
}

impl Program {
    pub fn source(&self) -> String {
        let mut lines = vec!["use crate::runtime::*;".to_owned()];
        lines.extend(self.types());
        lines.extend(self.items.iter().cloned());
        let fillers = self
            .providers
            .iter()
            .filter(|provider| provider.fills_a_struct);
        lines.extend(fillers.map(|provider| self.record(provider)));
        if self
            .providers
            .iter()
            .any(|provider| provider.style == Style::Instance)
        {
            lines.push(r#"#[provider] pub fn wrap<T: Traced>(a0: &T) -> Wrap<T> { Wrap::new(call("wrap", &[a0.term()])) }"#.into());
        }
        let mut items: BTreeMap<_, _> = self
            .providers
            .iter()
            .map(|provider| self.item(provider))
            .enumerate()
            .collect();
        let listed = self.listing(None, &mut items, &mut lines);
        // Backwards, so that the order of definition cannot pass for the order of listing.
        lines.extend(items.into_values().rev().filter(|item| !item.is_empty()));
        lines.push(self.injector(&listed));
        lines.join("\n")
    }

    pub fn pointer(&self, form: Form) -> &'static str {
        match form {
            Form::Boxed => "Box",
            _ if self.shares_by_rc => "Rc",
            _ => "Arc",
        }
    }

    pub fn spell(&self, ty: &str, form: Form) -> String {
        match form {
            Form::Owned => ty.into(),
            Form::Borrowed => format!("&{ty}"),
            Form::Mutable => format!("&mut {ty}"),
            Form::Boxed | Form::Shared => format!("{}<{ty}>", self.pointer(form)),
            Form::Impl => ty.replace("dyn ", "impl "),
            Form::BorrowedImpl => ty.replace("dyn ", "&impl "),
            Form::BorrowedShared => format!("&{}", self.spell(ty, Form::Shared)),
            Form::BorrowedBoxed => format!("&Box<{ty}>"),
            Form::MutableBoxed => format!("&mut Box<{ty}>"),
        }
    }

    fn need(&self, need: &Need) -> String {
        let ty = self.spell(&self.offers[need.offer].ty, need.form);
        if need.is_optional {
            format!("Option<{ty}>")
        } else {
            ty
        }
    }

    /// A type is `Clone` only where the model cannot rule a clone out, so rustc refuses any other.
    fn types(&self) -> impl Iterator<Item = String> {
        let mut types = BTreeMap::new();
        for (id, provider) in self
            .providers
            .iter()
            .enumerate()
            .filter(|(_, provider)| !provider.is_record())
        {
            let is_clone = provider.has_fields() || self.may_be_cloned(id);
            for ty in provider.types.iter().filter(|ty| ty.starts_with('T')) {
                *types.entry(ty).or_default() |= is_clone;
            }
        }
        types.into_iter().map(|(ty, is_clone): (_, bool)| {
            format!("value!({ty}{});", if is_clone { ", Clone" } else { "" })
        })
    }

    fn may_be_cloned(&self, id: ProviderId) -> bool {
        let (giver, takers) = (&self.providers[id], self.claims(id));
        let is_field = |taker: &Provider| {
            taker.is_record()
                && taker
                    .needs
                    .iter()
                    .flat_map(|need| self.sources(need.offer, need.form))
                    .any(|(source, _)| source == id)
        };
        let is_moved = match takers[..] {
            _ if giver.is_transient => true,
            [(taker, _)] => !self.defers && !taker.is_some_and(|taker| taker.is_transient),
            _ => false,
        };
        let is_owned = giver.held.is_owning();
        let is_moved = is_moved || giver.is_never_cloned;
        self.providers.iter().any(is_field)
            || (takers.iter().any(|(_, form)| form.is_owning()) && !(is_owned && is_moved))
    }

    fn cleanup_type(&self, is_async: bool) -> &'static str {
        if is_async && !self.defers {
            "AsyncCleanup"
        } else {
            "Cleanup"
        }
    }

    /// What stands for the term of lazy values that their takers leave alone.
    fn unforced_term(&self, offer: OfferId) -> Option<String> {
        match &self.offers[offer].supply {
            Supply::Lazy { is_forced, .. } => (!is_forced).then(|| "unforced".into()),
            Supply::Collection(members) => {
                let terms = members.iter().map(|&member| self.unforced_term(member));
                Some(terms.collect::<Option<Vec<_>>>()?.join("&"))
            }
            _ => None,
        }
    }

    /// The parameters, the return type and the body.
    fn callable(&self, provider: &Provider) -> (String, String, String) {
        let (name, needs) = (&provider.name, || provider.needs.iter().enumerate());
        let parameters = needs().map(|(at, need)| match self.need(need) {
            ty if at == 0 && provider.keeps_borrow => format!("a0: &'a {}", &ty[1..]),
            ty if at == 0 && provider.has_receiver => {
                receiver(&ty.replace(&provider.owner, "Self"))
            }
            ty => format!("a{at}: {ty}"),
        });
        let terms = needs().map(|(at, need)| match self.unforced_term(need.offer) {
            Some(term) => format!("{term:?}.into()"),
            None => format!("a{at}.term()"),
        });
        let mut body = String::new();
        if provider.has_receiver {
            body += "let a0 = self; ";
        }
        if provider.is_async {
            body += &format!(r#"pause("{name}").await; "#);
        }
        if provider.is_fallible {
            body += &format!(r#"attempt("{name}")?; "#);
        }
        if !provider.fills_a_struct {
            body += &format!(r#"let term = call("{name}", &[{}]); "#, commas(terms));
        }
        if provider
            .needs
            .first()
            .is_some_and(|need| need.form.is_mutable())
        {
            body += &format!(r#"a0.token.0 += "+{name}"; "#);
        }
        let mut parts = Vec::from_iter(provider.output.clone());
        if provider.has_cleanup {
            let ty = self.cleanup_type(provider.is_async);
            parts.push((ty.into(), format!(r#"{ty}::logging("{name}")"#)));
        }
        let (types, values): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let (mut ty, mut value) = (tuple(types), tuple(values));
        if provider.is_fallible {
            (ty, value) = (format!("Result<{ty}, Fault>"), format!("Ok({value})"));
        }
        (commas(parameters), ty, format!("{{ {body}{value} }}"))
    }

    /// The struct that has a field for each of the provider's needs.
    fn record(&self, provider: &Provider) -> String {
        let (name, needs) = (&provider.types[0], provider.needs.iter().enumerate());
        let fields = needs.map(|(at, need)| format!("a{at}: {}", self.need(need)));
        format!(
            "#[derive(Clone)] pub struct {name} {{ {} }} record!({});",
            commas(fields),
            provider.literal()
        )
    }

    fn is_first_call(&self, call: &Provider) -> bool {
        let first = self.providers.iter().find(|other| other.name == call.name);
        first.is_some_and(|first| std::ptr::eq(first, call))
    }

    fn item(&self, provider: &Provider) -> String {
        let name = &provider.name;
        let function = || {
            let (parameters, ty, body) = self.callable(provider);
            let options = if provider.options.is_empty() {
                String::new()
            } else {
                format!("({})", provider.options.join(", "))
            };
            let asyncness = if provider.is_async { "async " } else { "" };
            let lifetime = if provider.keeps_borrow { "<'a>" } else { "" };
            format!(
                "#[provider{options}] pub {asyncness}fn {name}{lifetime}({parameters}){} {body}",
                arrow(&ty)
            )
        };
        match provider.style {
            Style::Function => function(),
            Style::PinnedCall if self.is_first_call(provider) => function(),
            // The type's own name has room for only one provider.
            Style::Method if provider.has_receiver => format!(
                "#[provider(set = {name}_set)] impl {} {{ {} }}",
                provider.owner,
                function()
            ),
            Style::Method => format!("#[provider] impl {} {{ {} }}", provider.owner, function()),
            Style::Struct => format!("#[provider] {}", self.record(provider)),
            _ => String::new(),
        }
    }

    fn entry(&self, entry: &Entry) -> String {
        let provider = match &entry.subject {
            Subject::Provider(id) => &self.providers[*id],
            Subject::Text(text, _) => return text.clone(),
        };
        let (parameters, ty, body) = self.callable(provider);
        let subject = match provider.style {
            Style::Closure => format!(
                "{}|{parameters}|{} {body}",
                if provider.is_async { "async " } else { "" },
                arrow(&ty)
            ),
            Style::Value => format!("value {ty} = {body}"),
            Style::Method if provider.has_receiver => format!("{}_set", provider.name),
            Style::Method if entry.prefix.is_empty() && entry.pins.is_empty() => {
                provider.owner.clone()
            }
            _ => provider.path(),
        };
        format!("{}{subject}{}", entry.prefix, entry.pins)
    }

    /// The sets and the lone entries that stand directly in the set `outer`, or else in the injector.
    fn members(&self, outer: Option<usize>) -> Vec<(Option<usize>, Range<usize>)> {
        let mut left = outer.map_or(0..self.entries.len(), |set| self.sets[set].entries.clone());
        let mut members = Vec::new();
        while !left.is_empty() {
            let set = (outer.map_or(0, |set| set + 1)..self.sets.len())
                .find(|&set| self.sets[set].entries.start == left.start);
            let entries = set.map_or(left.start..left.start + 1, |set| {
                self.sets[set].entries.clone()
            });
            left.start = entries.end;
            members.push((set, entries));
        }
        members
    }

    fn module(&self, set: usize, items: &mut BTreeMap<ProviderId, String>) -> String {
        let mut body = String::new();
        for (inner, entries) in self.members(Some(set)) {
            let item = match (inner, &self.entries[entries.start].subject) {
                (Some(inner), _) => Some(self.module(inner, items)),
                (None, Subject::Provider(id)) => items
                    .remove(id)
                    .map(|item| item.replacen("pub ", "", self.sets[set].entries.start % 2)),
                (None, Subject::Text(..)) => None,
            };
            body.extend(item.map(|item| format!("    {item}\n")));
        }
        format!("#[provider] mod set{set} {{\n    use super::*;\n{body}}}")
    }

    /// The entries of the set `outer`, or else of the injector. Sets go to `lines`, and a module takes
    /// its functions out of `items`.
    fn listing(
        &self,
        outer: Option<usize>,
        items: &mut BTreeMap<ProviderId, String>,
        lines: &mut Vec<String>,
    ) -> Vec<String> {
        let Reach { offers, providers } = self.needed();
        let is_used = |entry: &Entry| match &entry.subject {
            Subject::Provider(id) => providers.contains(id),
            Subject::Text(_, served) => served.iter().any(|offer| offers.contains(offer)),
        };
        let (mut listed, mut repeated) = (Vec::new(), Vec::new());
        for (set, entries) in self.members(outer) {
            let members = &self.entries[entries];
            let name = set.map_or_else(|| self.entry(&members[0]), |set| format!("set{set}"));
            match set {
                Some(set) if self.sets[set].is_module => lines.push(self.module(set, items)),
                Some(_) => {
                    let inner = commas(self.listing(set, items, lines));
                    lines.push(format!("provider_set! {{ {name} {{ {inner} }} }}"));
                }
                None => {}
            }
            let text = if outer.is_some() || members.iter().any(is_used) {
                name
            } else {
                format!("#[allow(unused)] {name}")
            };
            repeated.extend(
                set.filter(|&set| self.sets[set].is_listed_twice)
                    .map(|_| text.clone()),
            );
            listed.push(text);
        }
        [listed, repeated].concat()
    }

    fn injector(&self, listed: &[String]) -> String {
        let arguments = || {
            self.providers
                .iter()
                .filter(|provider| provider.style == Style::Argument)
        };
        let outputs =
            || arguments().filter_map(|argument| Some((&argument.name, argument.output.as_ref()?)));
        let parameters = commas(outputs().map(|(name, (ty, _))| format!("{name}: {ty}")));
        let values = commas(outputs().map(|(name, (_, value))| {
            format!(r#"{{ let term = digest("{name}", &[]); {value} }}"#)
        }));
        let mut parts: Vec<_> = self.result.iter().map(|need| self.need(need)).collect();
        if self.providers.iter().any(|provider| provider.has_cleanup) {
            parts.push(self.cleanup_type(self.is_async).into());
        }
        let mut ty = tuple(parts);
        if self.providers.iter().any(|provider| provider.is_fallible) {
            ty = format!("Result<{ty}, Fault>");
        }
        let concurrent = if self.is_concurrent {
            "#[concurrent] "
        } else {
            ""
        };
        let (asyncness, driver) = if self.is_async {
            ("async ", "block_on")
        } else {
            ("", "")
        };
        format!(
            "inject! {{\n    {concurrent}{asyncness}fn init({parameters}) -> {ty} {{\n        {}\n    }}\n}}\n\
             pub fn run() -> String {{ {driver}(init({values})).finish() }}\n",
            listed.join(",\n        ")
        )
    }
}
