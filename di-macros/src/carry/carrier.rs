//! Defines a carrier.

use super::{Gathering, Payload, names};
use crate::{
    code::{Code, code},
    model::Id,
    syntax::Cfg,
};
use proc_macro2::Span;

pub struct Carrier {
    /// Unique, because an exported macro lands at the root of its crate.
    pub id: Id,
    /// The name under which it is listed.
    pub name: proc_macro2::Ident,
    pub visibility: Visibility,
    /// The predicates that the payload's parts depend on.
    pub cfgs: Vec<Cfg>,
    pub payload: Payload,
    /// Where the macro seems to be defined. rustc fingerprints an expansion by the place of every
    /// macro that led to it, so when this place moves, the injector is type-checked again.
    pub anchor: Span,
}

pub enum Visibility {
    Exported,
    Restricted(proc_macro2::TokenStream),
}

impl From<&crate::syntax::Visibility> for Visibility {
    fn from(written: &crate::syntax::Visibility) -> Self {
        match written.reach {
            crate::model::Reach::Everywhere => Self::Exported,
            _ => Self::Restricted(quote::ToTokens::to_token_stream(written)),
        }
    }
}

pub(super) fn dollar(span: Span) -> Code {
    let mut dollar = Code::new();
    dollar.operator("$", crate::code::native_span(span));
    dollar
}

/// `$name`, in a macro that we define.
pub(super) fn variable(name: &str) -> Code {
    let mut variable = dollar(Span::call_site());
    variable.word(name, crate::code::native::Span::call_site());
    variable
}

/// A macro with the one rule of every carrier: `(next) rest` becomes `next! { rest payload }`.
/// `dollar` stands for `$`, which a macro that defines a macro can only be given.
pub(super) fn definition(name: Code, dollar: &Code, payload: Code, span: Span) -> Code {
    let pattern = code!(span=> (#dollar(#dollar next:tt)*) #dollar(#dollar rest:tt)*);
    code!(span=> macro_rules! #name {
        (#pattern) => { #dollar(#dollar next)*! { #dollar(#dollar rest)* #payload } }
    })
}

impl Carrier {
    pub fn define(self, cfg: Option<&Cfg>) -> proc_macro2::TokenStream {
        self.into_code(cfg).into_stream()
    }

    pub fn into_code(mut self, cfg: Option<&Cfg>) -> Code {
        let payload = std::mem::replace(&mut self.payload, Payload::broken());
        if self.cfgs.is_empty() {
            return self.with_rule(cfg, &dollar(self.anchor), code!(#payload));
        }
        // An attribute sees parameters and fields before `#[cfg]` removes any, so rustc is asked.
        let (finish, sign) = (
            &names::hidden_word("finish", self.id),
            &dollar(Span::call_site()),
        );
        let payload = code!([if #payload #sign(#sign flags)*]);
        let definition = self.with_rule(cfg, &variable("dollar"), payload);
        let mut gathering = Gathering::new(self.id);
        gathering.flags(self.cfgs);
        let calls = gathering.finish(code!(#finish), code!({ #sign }));
        code! {
            macro_rules! #finish { ({ #sign dollar:tt } #sign(#sign flags:tt)*) => { #definition } }
            #calls
        }
    }

    fn with_rule(&self, cfg: Option<&Cfg>, dollar: &Code, payload: Code) -> Code {
        let (hidden, name) = (
            &names::hidden_word("carrier", self.id),
            Code::ident(&self.name),
        );
        let definition = definition(code!(#hidden), dollar, payload, self.anchor);
        let cfg = cfg.map(|cfg| Code::of(cfg));
        let cfg = cfg.as_ref();
        match &self.visibility {
            // A re-export of a hidden macro is hidden too.
            Visibility::Exported => code! {
                #cfg #[doc(hidden)] #[macro_export] #[allow(non_local_definitions)] #definition
                #cfg pub use #hidden as #name;
            },
            Visibility::Restricted(visibility) => {
                let visibility = visibility.clone();
                code!(#cfg #definition #cfg #visibility use #hidden as #name;)
            }
        }
    }
}
