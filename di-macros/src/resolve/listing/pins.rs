//! Puts each pin on its provider, or on a second call of it.

use crate::errors::{Composition, Diagnostic};
use crate::graph::{Listed, Pin, Pinned, Roles};
use crate::model::{ListedId, Role, Spot, Table, Ty};

/// A pin as it was written, with the pins on its source.
pub struct Wish {
    pub pin: Pin,
    pub inner: Vec<Wish>,
}

struct Settler<'a> {
    listed: &'a mut Table<ListedId, Listed>,
    /// All that is wished of each provider, on entries and on sources.
    wished: Table<ListedId, Vec<&'a Wish>>,
    /// Each source that is a call of its own, and that call.
    second_calls: Vec<(&'a Wish, ListedId)>,
    errors: &'a mut Vec<Diagnostic>,
}

impl Wish {
    pub fn map_owners(&mut self, replace: &mut dyn FnMut(&Ty, Spot) -> Ty) {
        if let Pinned::Field { owner, .. } = &mut self.pin.source {
            *owner = replace(owner, self.pin.spot).core().clone();
        }
        for inner in &mut self.inner {
            inner.map_owners(replace);
        }
    }

    fn has_source_of(&self, other: &Self) -> bool {
        let is_among_theirs = |ours: &Self| {
            let is_like = |it: &Self| it.pin.param == ours.pin.param && ours.has_source_of(it);
            other.inner.iter().any(is_like)
        };
        agree(&self.pin.source, &other.pin.source)
            && self.inner.len() == other.inner.len()
            && self.inner.iter().all(is_among_theirs)
    }
}

pub fn settle_pins(
    listed: &mut Table<ListedId, Listed>,
    wishes: &[(ListedId, Wish)],
    errors: &mut Vec<Diagnostic>,
) {
    let mut settler = Settler {
        wished: listed.with_each(Vec::new()),
        listed,
        second_calls: Vec::new(),
        errors,
    };
    for (id, wish) in wishes {
        settler.note(*id, wish);
    }
    for (id, wish) in wishes {
        settler.settle(*id, wish);
    }
}

impl<'a> Settler<'a> {
    fn note(&mut self, id: ListedId, wish: &'a Wish) {
        self.wished[id].push(wish);
        if let Pinned::Provider(source) = wish.pin.source {
            for inner in &wish.inner {
                self.note(source, inner);
            }
        }
    }

    fn settle(&mut self, id: ListedId, wish: &'a Wish) {
        let mut pin = wish.pin.clone();
        if let Pinned::Provider(source) = &mut pin.source {
            let taker = &self.listed[id].provider;
            if let Some(filling) = self.listed[*source].provider.options.fills
                && let Some(param) = taker.param(&pin.param)
            {
                self.listed[*source].provider.output = filling.ty(&taker.with_bounds(&param.ty));
            }
            *source = self.call_for(*source, wish);
        }
        let listed = &mut self.listed[id];
        let Some(mistake) = mistake_in(listed, &pin) else {
            return listed.pins.push(pin);
        };
        self.errors.push(mistake.at(pin.spot));
        // It may have been meant for any parameter, so none gets an error for the lack of it.
        for param in &listed.provider.params {
            let (param, source) = (param.name.clone(), Pinned::Broken);
            listed.pins.push(Pin {
                param,
                source,
                ..pin
            });
        }
    }

    /// `source` itself, unless the pins that `wish` puts on it conflict with its others.
    fn call_for(&mut self, source: ListedId, wish: &'a Wish) -> ListedId {
        let others = self.wished[source].clone();
        let conflicts = |own: &Wish| {
            others
                .iter()
                .any(|it| it.pin.param == own.pin.param && !own.has_source_of(it))
        };
        if !wish.inner.iter().any(conflicts) {
            for inner in &wish.inner {
                self.settle(source, inner);
            }
            return source;
        }
        for &(other, known) in &self.second_calls {
            if wish.has_source_of(other) {
                return known;
            }
        }
        let call = self.listed.push(Listed {
            roles: Roles::default(),
            pins: Vec::new(),
            repeats: Some(source),
            ..self.listed[source].clone()
        });
        self.second_calls.push((wish, call));
        for inner in &wish.inner {
            self.settle(call, inner);
        }
        for &other in &others {
            let is_replaced = wish.inner.iter().any(|it| it.pin.param == other.pin.param);
            if !other.pin.is_nested && !is_replaced {
                self.settle(call, other);
            }
        }
        call
    }
}

fn mistake_in(listed: &Listed, pin: &Pin) -> Option<Composition> {
    let (label, param) = (listed.label.clone(), pin.param.clone());
    let (provider, is_field) = (&listed.provider, listed.provider.is_struct());
    let disagrees = |known: &Pin| known.param == pin.param && !agree(&known.source, &pin.source);
    Some(match provider.param(&param) {
        _ if provider.provides_fields() => Composition::PinOnFields(label),
        None => Composition::PinOfUnknown {
            label,
            param,
            is_field,
            known: provider.param_names(),
        },
        Some(own) if own.role == Role::Decorated => Composition::PinOfDecorated { label, param },
        Some(_) if listed.pins.iter().any(disagrees) => Composition::PinnedTwice {
            label,
            param,
            is_field,
        },
        Some(_) => return None,
    })
}

fn agree(one: &Pinned, other: &Pinned) -> bool {
    match (one, other) {
        (Pinned::Broken, _) | (_, Pinned::Broken) => true,
        (
            Pinned::Field {
                owner,
                argument,
                path,
            },
            Pinned::Field {
                owner: other_owner,
                argument: other_argument,
                path: other_path,
            },
        ) => owner.is_named_like(other_owner) && (argument, path) == (other_argument, other_path),
        _ => one == other,
    }
}
