//! The expression that gives a taker its value.

use super::{
    Emitter, at,
    shape::{derefs, member},
};
use crate::{
    carry::names,
    graph::{
        Access, Adapter, BodyKind, Dispatch, Guard, Leaf, NodeKind, Projection, Storage, Supply,
    },
    model::{Borrow, Form, Holder, Kind, Param},
};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

/// Writes a leaf that stands under a guard, or under none.
pub type LeafWriter<'a> = &'a mut dyn FnMut(&Leaf, Option<Guard>) -> TokenStream;

impl Emitter<'_> {
    pub(super) fn supply(&self, supply: &Supply, span: Span) -> TokenStream {
        self.supply_with(supply, None, &mut |leaf, _| self.leaf(leaf, None, span))
    }

    /// For a place with no expected type: the cast waits for a later taker to tell which `dyn`.
    pub(super) fn supply_to_infer(&self, supply: &Supply, span: Span) -> TokenStream {
        self.supply_with(supply, None, &mut |leaf, _| {
            let value = self.leaf(leaf, None, span);
            let is_view = leaf.wanted.borrow.is_some()
                && matches!(self.plan.held(leaf).1.name(), "String" | "Vec" | "PathBuf");
            if leaf.dispatch == Dispatch::Dyn || is_view {
                quote!(#value as _)
            } else {
                value
            }
        })
    }

    pub(super) fn supply_with(
        &self,
        supply: &Supply,
        guard: Option<Guard>,
        write: LeafWriter,
    ) -> TokenStream {
        match supply {
            Supply::Leaf(leaf) => write(leaf, guard),
            Supply::None | Supply::Broken => self.private("None"),
            Supply::Some(inner) => self.apply("Some", &self.supply_with(inner, guard, write)),
            Supply::Adapted(adapter, inner) => {
                let option = self.supply_with(inner, guard, write);
                match adapter {
                    Adapter::AsRef => quote!((#option).as_ref()),
                    Adapter::AsDeref => quote!((#option).as_deref()),
                    Adapter::Wrap(holder) => {
                        let holder = self.holder(*holder);
                        quote!((#option).map(#holder::new))
                    }
                }
            }
            Supply::Choice { selector, arms } => {
                let number = self.locals.value(*selector, 0);
                let arms = arms.iter().enumerate().map(|(arm, inner)| {
                    let pattern = if arm + 1 == arms.len() {
                        quote!(_)
                    } else {
                        Literal::usize_unsuffixed(arm).into_token_stream()
                    };
                    let value = self.supply_with(
                        inner,
                        Some(Guard {
                            selector: *selector,
                            arm,
                        }),
                        write,
                    );
                    quote!(#pattern => #value,)
                });
                let arms: TokenStream = arms.collect();
                quote!(match #number { #arms })
            }
            Supply::IfBuilt(guards, inner) => {
                self.if_built(guards, &self.supply_with(inner, guard, write))
            }
        }
    }

    pub(super) fn if_built(&self, guards: &[Guard], value: &TokenStream) -> TokenStream {
        let (condition, some, none) = (
            self.condition(guards),
            self.apply("Some", value),
            self.private("None"),
        );
        quote!(if #condition { #some } else { #none })
    }

    pub(super) fn condition(&self, guards: &[Guard]) -> TokenStream {
        let selectors = guards
            .iter()
            .map(|guard| self.locals.value(guard.selector, 0));
        let arms = guards
            .iter()
            .map(|guard| Literal::usize_unsuffixed(guard.arm));
        quote!(#(#selectors == #arms)||*)
    }

    pub(super) fn apply(&self, function: &str, argument: &TokenStream) -> TokenStream {
        let function = self.private(function);
        quote!(#function(#argument))
    }

    pub(super) fn holder(&self, holder: Holder) -> TokenStream {
        self.private(&format!("{holder:?}"))
    }

    pub(super) fn storage(&self, leaf: &Leaf) -> Storage {
        self.plan.nodes[leaf.source].outputs[leaf.output].storage
    }

    /// The local that holds the leaf's value, as it is stored.
    pub(super) fn local(&self, leaf: &Leaf, span: Span) -> TokenStream {
        let (source, mut local) = (
            &self.plan.nodes[leaf.source],
            self.locals.value(leaf.source, leaf.output).clone(),
        );
        let body = &self.plan.bodies[source.body];
        if source.kind == NodeKind::Capture && body.kind == BodyKind::AsyncFactory {
            let position = Literal::usize_unsuffixed(
                body.captures
                    .iter()
                    .position(|&capture| capture == leaf.source)
                    .unwrap_or_default(),
            );
            let captured = self.locals.single("captured");
            return quote!(#captured.#position);
        }
        local.set_span(local.span().located_at(span));
        local.into_token_stream()
    }

    /// The whole value that the leaf's place is in.
    fn root(&self, leaf: &Leaf, span: Span) -> TokenStream {
        let (local, is_moved) = (self.local(leaf, span), leaf.access == Access::Move);
        let (storage, is_mut) = (self.storage(leaf), leaf.wanted.borrow == Some(Borrow::Mut));
        let read = |method: TokenStream| quote!(#local.#method().unwrap());
        let value = match storage {
            Storage::Plain => return local,
            Storage::Lent if is_moved => {
                let (arc, lent) = (self.private("Arc"), read(quote!(take)));
                return quote!(#arc::into_inner(#lent).unwrap());
            }
            _ if is_moved => return read(quote!(take)),
            Storage::Cell => read(if is_mut { quote!(get_mut) } else { quote!(get) }),
            _ => read(if is_mut {
                quote!(as_mut)
            } else {
                quote!(as_ref)
            }),
        };
        let derefs = derefs(1 + usize::from(storage == Storage::Lent));
        quote!((#derefs #value))
    }

    pub(super) fn project(root: TokenStream, path: &[Projection], span: Span) -> TokenStream {
        path.iter().fold(root, |place, field| {
            if field.is_private {
                let accessor = format_ident!("{}", names::field_accessor(&field.name));
                return quote!((*#place.#accessor()));
            }
            let field = member(&field.name, span);
            quote_spanned!(span=> #place.#field)
        })
    }

    /// The type in the injector's own `bind`, `alias` or `fields` that the leaf relies on. If that
    /// entry is wrong, rustc finds out here.
    pub(super) fn declared_at(&self, leaf: &Leaf) -> Option<Span> {
        let through = leaf
            .via
            .iter()
            .copied()
            .find(|&listed| self.inline(listed).is_some())?;
        let provider = &self.plan.listed[through].provider;
        let is_meant = |param: &&Param| match provider.kind {
            Kind::Fields => leaf.path.iter().any(|field| field.name == param.name),
            Kind::Choice => param.ty.core().name() == self.plan.held(leaf).1.name(),
            _ => true,
        };
        provider
            .params
            .iter()
            .find(is_meant)
            .map(|param| param.spot.first)
    }

    /// `root` stands for the whole value, if that is not in its usual local.
    pub(super) fn leaf(&self, leaf: &Leaf, root: Option<TokenStream>, span: Span) -> TokenStream {
        let span = match leaf.access {
            Access::Clone(Some(check)) => self.plan.clones[check].spot.first,
            _ => self.declared_at(leaf).unwrap_or(span),
        };
        let (held, wanted, here) = (self.plan.held(leaf).0, leaf.wanted, at(span));
        let place = Self::project(
            root.unwrap_or_else(|| self.root(leaf, span)),
            &leaf.path,
            here,
        );
        // A cloned `Box` would take the expected `dyn` for its own type, so its content is cloned and boxed.
        let is_reboxed = matches!(leaf.access, Access::Clone(_))
            && leaf.dispatch == Dispatch::Dyn
            && !self.plan.is_dyn(leaf);
        let keeps_holder = wanted.holder == held.holder && !is_reboxed;
        let inner = || {
            derefs(
                if keeps_holder {
                    Form {
                        holder: Holder::Plain,
                        ..held
                    }
                } else {
                    held
                }
                .derefs(),
            )
        };
        let owned = match leaf.access {
            Access::Borrow if held == wanted && held.borrow != Some(Borrow::Mut) => return place,
            Access::Borrow => {
                let (mutable, inner) = (
                    (wanted.borrow == Some(Borrow::Mut)).then(|| quote!(mut)),
                    inner(),
                );
                return quote_spanned!(here=> &#mutable #inner #place);
            }
            Access::Count => return quote_spanned!(here=> #place.clone()),
            Access::Claim(check) => {
                let (slot, left, clone) = (
                    self.local(leaf, span),
                    self.locals.helper("takers", leaf.source, leaf.output),
                    self.clone_function(check, here),
                );
                return self.apply("claim", &quote!(&mut #slot, &mut #left, #clone));
            }
            Access::Move if keeps_holder || held.holder == Holder::Plain => place,
            Access::Move => quote_spanned!(here=> *#place),
            Access::Clone(_)
                if self.is_for_reading
                    && !self.plan.is_const
                    && (keeps_holder || held.holder == Holder::Plain) =>
            {
                quote!(#place.clone())
            }
            Access::Clone(check) => {
                let (clone, inner) = (self.clone_function(check, here), inner());
                quote_spanned!(here=> #clone(&#inner #place))
            }
        };
        if wanted.holder != Holder::Box || keeps_holder {
            return owned;
        }
        self.call_private(&["Box", "new"], &owned, span)
    }

    /// A clone goes through a function of its own, so that a type that is not `Clone` gets our error.
    pub(super) fn clone_function(&self, check: Option<usize>, span: Span) -> TokenStream {
        match check.filter(|_| !self.is_for_reading) {
            Some(check) if self.plan.is_const => {
                Ident::new(&format!("copy_value_{check}"), span).into_token_stream()
            }
            Some(check) => {
                let name = super::checks::clone_trait(check, span);
                quote_spanned!(span=> <_ as #name>::clone)
            }
            None => {
                let clone = self.private("Clone");
                quote!(#clone::clone)
            }
        }
    }
}
