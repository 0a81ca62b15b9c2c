//! A provider as a function, a method, a struct or a closure.

use super::{arrow, commas, tuple};
use crate::tests::program::{
    Asyncness, Form, OfferId, Program, Provider, ProviderId, Slot, Style, Supply,
};

fn receiver(ty: &str) -> String {
    match ty {
        "Self" | "&Self" | "&mut Self" => ty.replace("Self", "self"),
        _ => format!("self: {ty}"),
    }
}

impl Provider {
    /// Its type, built from parameters that are named like the fields.
    pub fn literal(&self) -> String {
        let phantom = self.phantom.iter().map(|_| "marker: PhantomData".into());
        format!(
            "{} {{ {} }}",
            self.types[0],
            commas(self.fields().chain(phantom))
        )
    }

    fn fields(&self) -> impl Iterator<Item = String> {
        (0..self.needs.len()).map(|at| format!("a{at}"))
    }

    fn mark(&self) -> String {
        if self.options.is_empty() {
            "#[provider]".into()
        } else {
            format!("#[provider({})]", self.options.join(", "))
        }
    }
}

impl Program {
    /// Nothing, for a provider that is written in a list or that shares another's item.
    pub(super) fn item(&self, id: ProviderId) -> String {
        let provider = &self.providers[id];
        let (name, owner, mark) = (&provider.name, &provider.owner, provider.mark());
        let function = || self.function(id);
        match provider.style {
            Style::Function => format!("{mark} {}", function()),
            Style::PinnedCall if self.is_first_call(id) => format!("{mark} {}", function()),
            Style::Method if provider.is_constructor => {
                format!("{mark} impl {owner} {{ {} }}", function())
            }
            // The type's own name has room for only one provider.
            Style::Method if provider.has_receiver => {
                format!(
                    "#[provider(set = {name}_set)] impl {owner} {{ {mark} {} }}",
                    function()
                )
            }
            Style::Method => format!("#[provider] impl {owner} {{ {mark} {} }}", function()),
            Style::Struct => format!("{mark} {}", self.record(id)),
            _ => String::new(),
        }
    }

    fn is_first_call(&self, id: ProviderId) -> bool {
        let name = &self.providers[id].name;
        self.providers[..id].iter().all(|other| other.name != *name)
    }

    /// The struct that has a field for each of the provider's needs.
    pub(super) fn record(&self, id: ProviderId) -> String {
        let provider = &self.providers[id];
        // The closure that fills it may stand in the injector.
        let visibility = if provider.fills_a_struct {
            self.visibility()
        } else {
            ""
        };
        let needs = (0..provider.needs.len())
            .map(|at| format!("a{at}: {}", self.written(Slot::Need(id, at))));
        let phantom = provider
            .phantom
            .iter()
            .map(|ty| format!("marker: PhantomData<{ty}>"));
        let fields = needs
            .chain(phantom)
            .map(|field| format!("{visibility}{field}"));
        format!(
            "#[derive(Clone)] pub struct {name} {{ {} }} record!({name} {{ {} }});",
            commas(fields),
            commas(provider.fields()),
            name = provider.types[0],
        )
    }

    pub(super) fn closure(&self, id: ProviderId) -> String {
        let keyword = if self.providers[id].is_async {
            "async "
        } else {
            ""
        };
        let ty = arrow(&self.written(Slot::Output(id)));
        format!("{keyword}|{}|{ty} {}", self.parameters(id), self.body(id))
    }

    fn function(&self, id: ProviderId) -> String {
        let provider = &self.providers[id];
        let (ty, body) = (self.written(Slot::Output(id)), self.body(id));
        let (keyword, ty, body) = match provider.asyncness {
            _ if !provider.is_async => ("", ty, body),
            Asyncness::Keyword => ("async ", ty, body),
            Asyncness::ImplFuture => (
                "",
                format!("impl Future<Output = {ty}>"),
                format!("{{ async move {body} }}"),
            ),
            Asyncness::BoxedFuture => {
                let send = if self.defers { " + Send" } else { "" };
                let borrows = provider.needs.iter().any(|need| need.form.is_reference());
                let lifetime = if borrows { " + '_" } else { "" };
                let ty = format!("Pin<Box<dyn Future<Output = {ty}>{send}{lifetime}>>");
                ("", ty, format!("{{ Box::pin(async move {body}) }}"))
            }
        };
        let lifetime = if provider.keeps_borrow { "<'a>" } else { "" };
        let (name, parameters) = (provider.written_name(), self.parameters(id));
        format!(
            "pub {keyword}fn {name}{lifetime}({parameters}){} {body}",
            arrow(&ty)
        )
    }

    fn parameters(&self, id: ProviderId) -> String {
        let provider = &self.providers[id];
        commas(
            (0..provider.needs.len()).map(|at| match self.written(Slot::Need(id, at)) {
                ty if at == 0 && provider.keeps_borrow => format!("a0: &'a {}", &ty[1..]),
                ty if at == 0 && provider.has_receiver => {
                    receiver(&ty.replace(&provider.owner, "Self"))
                }
                ty => format!("a{at}: {ty}"),
            }),
        )
    }

    pub(super) fn body(&self, id: ProviderId) -> String {
        let provider = &self.providers[id];
        let (name, needs) = (&provider.name, || provider.needs.iter().enumerate());
        let mut body = String::new();
        if provider.has_receiver {
            body += "let a0 = self; ";
        }
        for (at, need) in needs() {
            match need.form {
                Form::Into => body += &format!("let a{at} = a{at}.into(); "),
                Form::AsRef => body += &format!("let a{at} = a{at}.as_ref(); "),
                _ => {}
            }
        }
        if provider.is_async {
            body += &format!(r#"pause("{name}").await; "#);
        }
        if provider.is_fallible {
            body += &format!(r#"attempt("{name}")?; "#);
        }
        if !provider.fills_a_struct {
            let terms = needs().map(|(at, need)| match self.unforced_term(need.offer) {
                Some(term) => format!("{term:?}.into()"),
                None => format!("a{at}.term()"),
            });
            body += &format!(r#"let term = call("{name}", &[{}]); "#, commas(terms));
        }
        if provider
            .needs
            .first()
            .is_some_and(|need| need.form.is_mutable())
        {
            body += &format!(r#"a0.token.0 += "+{name}"; "#);
        }
        format!("{{ {body}{} }}", self.returned_value(provider))
    }

    fn returned_value(&self, provider: &Provider) -> String {
        let mut parts: Vec<_> = provider
            .output
            .iter()
            .map(|(_, value)| value.clone())
            .collect();
        if provider.has_cleanup {
            let ty = self.cleanup_type(provider.is_async);
            parts.push(format!(r#"{ty}::logging("{}")"#, provider.name));
        }
        if provider.is_fallible {
            format!("Ok({})", tuple(parts))
        } else {
            tuple(parts)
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
}
