//! The expression that gives a taker its value.

use super::{
    Emitter, at,
    shape::{derefs, member},
};
use crate::{
    carry::names,
    code::{Code, append, code, word},
    graph::{
        Access, Adapter, BodyKind, Dispatch, Guard, Leaf, NodeKind, Projection, Storage, Supply,
    },
    model::{Borrow, Form, Holder, Kind, Param},
};
use proc_macro2::Span;

/// Writes a leaf that stands under a guard, or under none.
pub type LeafWriter<'a> = &'a mut dyn FnMut(&Leaf, Option<Guard>) -> Code;

impl Emitter<'_> {
    pub(super) fn supply(&self, supply: &Supply, span: Span) -> Code {
        self.supply_with(supply, None, &mut |leaf, _| self.leaf(leaf, None, span))
    }

    /// For a place with no expected type: the cast waits for a later taker to tell which `dyn`.
    pub(super) fn supply_to_infer(&self, supply: &Supply, span: Span) -> Code {
        self.supply_with(supply, None, &mut |leaf, _| {
            let value = self.leaf(leaf, None, span);
            let is_view = leaf.wanted.borrow.is_some()
                && matches!(self.plan.held(leaf).1.name(), "String" | "Vec" | "PathBuf");
            if leaf.dispatch == Dispatch::Dyn || is_view {
                code!(#value as _)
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
    ) -> Code {
        match supply {
            Supply::Leaf(leaf) => write(leaf, guard),
            Supply::None | Supply::Broken => self.private("None"),
            Supply::Some(inner) => self.apply("Some", self.supply_with(inner, guard, write)),
            Supply::Adapted(adapter, inner) => {
                let option = self.supply_with(inner, guard, write);
                match adapter {
                    Adapter::AsRef => code!((#option).as_ref()),
                    Adapter::AsDeref => code!((#option).as_deref()),
                    Adapter::Wrap(holder) => {
                        let holder = self.holder(*holder);
                        code!((#option).map(#holder::new))
                    }
                }
            }
            Supply::Choice { selector, arms } => {
                let number = self.locals.value(*selector, 0);
                let mut written = Code::new();
                for (arm, inner) in arms.iter().enumerate() {
                    let pattern = if arm + 1 == arms.len() {
                        code!(_)
                    } else {
                        code!(#arm)
                    };
                    let selector = *selector;
                    let value = self.supply_with(inner, Some(Guard { selector, arm }), write);
                    append!(written, #pattern => #value,);
                }
                code!(match #number { #written })
            }
            Supply::IfBuilt(guards, inner) => {
                self.if_built(guards, self.supply_with(inner, guard, write))
            }
        }
    }

    pub(super) fn if_built(&self, guards: &[Guard], value: Code) -> Code {
        let (condition, some, none) = (
            self.condition(guards),
            self.apply("Some", value),
            self.private("None"),
        );
        code!(if #condition { #some } else { #none })
    }

    pub(super) fn condition(&self, guards: &[Guard]) -> Code {
        let mut condition = Code::new();
        for &Guard { selector, arm } in guards {
            let or = (!condition.is_empty()).then(|| code!(||));
            let selector = self.locals.value(selector, 0);
            append!(condition, #or #selector == #arm);
        }
        condition
    }

    pub(super) fn apply(&self, function: &str, argument: Code) -> Code {
        let function = self.private(function);
        code!(#function(#argument))
    }

    pub(super) fn holder(&self, holder: Holder) -> Code {
        self.private(&format!("{holder:?}"))
    }

    pub(super) fn storage(&self, leaf: &Leaf) -> Storage {
        self.plan.nodes[leaf.source].outputs[leaf.output].storage
    }

    /// The local that holds the leaf's value, as it is stored.
    pub(super) fn local(&self, leaf: &Leaf, span: Span) -> Code {
        let source = &self.plan.nodes[leaf.source];
        let body = &self.plan.bodies[source.body];
        if matches!(
            (&source.kind, body.kind),
            (NodeKind::Capture, BodyKind::AsyncFactory)
        ) {
            let position = body
                .captures
                .iter()
                .position(|&capture| capture == leaf.source)
                .unwrap_or_default();
            let captured = &self.locals.single("captured");
            return code!(#captured.#position);
        }
        let local = self.locals.value(leaf.source, leaf.output);
        code!(#local).respanned(local.span().located_at(span))
    }

    /// The whole value that the leaf's place is in.
    fn root(&self, leaf: &Leaf, span: Span) -> Code {
        let (local, storage) = (self.local(leaf, span), self.storage(leaf));
        if matches!(storage, Storage::Plain) {
            return local;
        }
        let (is_moved, is_mut) = (
            leaf.access == Access::Move,
            leaf.wanted.borrow == Some(Borrow::Mut),
        );
        let read = |method: Code| code!(#local.#method().unwrap());
        let value = match storage {
            Storage::Lent if is_moved => {
                let (arc, lent) = (self.private("Arc"), read(code!(take)));
                return code!(#arc::into_inner(#lent).unwrap());
            }
            _ if is_moved => return read(code!(take)),
            Storage::Cell => read(if is_mut { code!(get_mut) } else { code!(get) }),
            _ => read(if is_mut { code!(as_mut) } else { code!(as_ref) }),
        };
        let derefs = derefs(1 + usize::from(storage == Storage::Lent));
        code!((#derefs #value))
    }

    pub(super) fn project(root: Code, path: &[Projection], span: Span) -> Code {
        let mut place = root;
        for field in path {
            place = if field.is_private {
                let accessor = word(&names::field_accessor(&field.name), Span::call_site());
                code!((*#place.#accessor()))
            } else {
                let field = member(&field.name, span);
                code!(span=> #place.#field)
            };
        }
        place
    }

    /// The type in the injector's own `bind`, `alias` or `fields` that the leaf relies on. If that
    /// entry is wrong, rustc finds out here.
    pub(super) fn declared_at(&self, leaf: &Leaf) -> Option<Span> {
        if leaf.via.is_empty() {
            return None;
        }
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
    pub(super) fn leaf(&self, leaf: &Leaf, root: Option<Code>, span: Span) -> Code {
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
                    (wanted.borrow == Some(Borrow::Mut)).then(|| code!(mut)),
                    inner(),
                );
                return code!(here=> &#mutable #inner #place);
            }
            Access::Count => return code!(here=> #place.clone()),
            Access::Claim(check) => {
                let (slot, left, clone) = (
                    self.local(leaf, span),
                    &self.locals.helper("takers", leaf.source, leaf.output),
                    self.clone_function(check, here),
                );
                return self.apply("claim", code!(&mut #slot, &mut #left, #clone));
            }
            Access::Move if keeps_holder || held.holder == Holder::Plain => place,
            Access::Move => code!(here=> *#place),
            Access::Clone(_)
                if self.is_for_reading
                    && !self.plan.is_const
                    && (keeps_holder || held.holder == Holder::Plain) =>
            {
                code!(#place.clone())
            }
            Access::Clone(check) => {
                let (clone, inner) = (self.clone_function(check, here), inner());
                code!(here=> #clone(&#inner #place))
            }
        };
        if wanted.holder != Holder::Box || keeps_holder {
            return owned;
        }
        self.call_private(&["Box", "new"], owned, span)
    }

    /// A clone goes through a function of its own, so that a type that is not `Clone` gets our error.
    pub(super) fn clone_function(&self, check: Option<usize>, span: Span) -> Code {
        match check.filter(|_| !self.is_for_reading) {
            Some(check) if self.plan.is_const => {
                let name = word(&format!("copy_value_{check}"), span);
                code!(#name)
            }
            Some(check) => {
                let name = super::checks::clone_trait(check, span);
                code!(span=> <_ as #name>::clone)
            }
            None => {
                let clone = self.private("Clone");
                code!(#clone::clone)
            }
        }
    }
}
