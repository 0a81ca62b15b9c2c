//! Puts each pin on its provider, or on a second call of it.

use crate::{
    errors::{Composition, Diagnostic},
    graph::{Listed, Pin, Pinned, Roles},
    model::{ListedId, Role, Spot, Table, Ty},
};
use std::collections::HashMap;

/// A pin as it was written, with the pins on its source.
pub struct Wish {
    pub pin: Pin,
    pub inner: Vec<Wish>,
}

struct Settler<'a> {
    listed: &'a mut Table<ListedId, Listed>,
    /// All that is wished of each provider, on entries and on sources.
    wished: HashMap<ListedId, Vec<&'a Wish>>,
    /// Each source that is a call of its own, and that call.
    second_calls: Vec<(&'a Wish, ListedId)>,
    errors: &'a mut Vec<Diagnostic>,
}

impl Wish {
    pub fn map_owners(&mut self, replace: &mut dyn FnMut(&Ty, Spot) -> Ty) {
        if let Pinned::Field { owner, .. } = &mut self.pin.source {
            *owner = replace(owner, self.pin.spot).core().clone();
        }
        self.inner
            .iter_mut()
            .for_each(|inner| inner.map_owners(replace));
    }

    fn has_source_of(&self, other: &Self) -> bool {
        let has = |wish: &Self| {
            other
                .inner
                .iter()
                .any(|theirs| theirs.pin.param == wish.pin.param && wish.has_source_of(theirs))
        };
        agree(&self.pin.source, &other.pin.source)
            && self.inner.len() == other.inner.len()
            && self.inner.iter().all(has)
    }
}

pub fn settle_pins(
    listed: &mut Table<ListedId, Listed>,
    wishes: &[(ListedId, Wish)],
    errors: &mut Vec<Diagnostic>,
) {
    let mut settler = Settler {
        listed,
        wished: HashMap::new(),
        second_calls: Vec::new(),
        errors,
    };
    wishes.iter().for_each(|(id, wish)| settler.note(*id, wish));
    wishes
        .iter()
        .for_each(|(id, wish)| settler.settle(*id, wish));
}

impl<'a> Settler<'a> {
    fn note(&mut self, id: ListedId, wish: &'a Wish) {
        self.wished.entry(id).or_default().push(wish);
        if let Pinned::Provider(source) = wish.pin.source {
            wish.inner.iter().for_each(|inner| self.note(source, inner));
        }
    }

    fn settle(&mut self, id: ListedId, wish: &'a Wish) {
        let mut pin = wish.pin.clone();
        if let Pinned::Provider(source) = &mut pin.source {
            let taker = &self.listed[id].provider;
            let param = taker
                .params
                .iter()
                .find(|param| param.name == pin.param)
                .map(|param| taker.with_bounds(&param.ty));
            if let Some((filling, param)) = self.listed[*source].provider.options.fills.zip(param) {
                self.listed[*source].provider.output = filling.ty(&param);
            }
            *source = self.call_for(*source, wish);
        }
        match mistake_in(&self.listed[id], &pin) {
            None => self.listed[id].pins.push(pin),
            Some(mistake) => {
                // It may have been meant for any parameter, so none gets an error for the lack of it.
                let Listed { provider, pins, .. } = &mut self.listed[id];
                pins.extend(provider.params.iter().map(|param| Pin {
                    param: param.name.clone(),
                    source: Pinned::Broken,
                    ..pin.clone()
                }));
                self.errors.push(mistake.at(pin.spot));
            }
        }
    }

    /// `source` itself, unless the pins that `wish` puts on it conflict with its others.
    fn call_for(&mut self, source: ListedId, wish: &'a Wish) -> ListedId {
        let others = if wish.inner.is_empty() {
            Vec::new()
        } else {
            self.wished[&source].clone()
        };
        let conflicts = |own: &Wish| {
            others
                .iter()
                .any(|other| other.pin.param == own.pin.param && !own.has_source_of(other))
        };
        if !wish.inner.iter().any(conflicts) {
            wish.inner
                .iter()
                .for_each(|inner| self.settle(source, inner));
            return source;
        }
        if let Some(&(_, known)) = self
            .second_calls
            .iter()
            .find(|(other, _)| wish.has_source_of(other))
        {
            return known;
        }
        let call = self.listed.push(Listed {
            roles: Roles::default(),
            pins: Vec::new(),
            repeats: Some(source),
            ..self.listed[source].clone()
        });
        self.second_calls.push((wish, call));
        let inherited = others.iter().copied().filter(|other| {
            !other.pin.is_nested
                && wish
                    .inner
                    .iter()
                    .all(|own| own.pin.param != other.pin.param)
        });
        wish.inner
            .iter()
            .chain(inherited)
            .for_each(|inner| self.settle(call, inner));
        call
    }
}

fn mistake_in(listed: &Listed, pin: &Pin) -> Option<Composition> {
    let (label, param, is_field) = (
        listed.label.clone(),
        pin.param.clone(),
        listed.provider.is_struct(),
    );
    let params = &listed.provider.params;
    match params.iter().find(|own| own.name == param) {
        _ if listed.provider.provides_fields() => Some(Composition::PinOnFields { label }),
        None => {
            let known = params
                .iter()
                .map(|own| own.name.clone())
                .filter(|name| !name.is_empty());
            Some(Composition::PinOfUnknown {
                label,
                param,
                is_field,
                known: known.collect(),
            })
        }
        Some(own) if own.role == Role::Decorated => {
            Some(Composition::PinOfDecorated { label, param })
        }
        Some(_)
            if listed
                .pins
                .iter()
                .any(|known| known.param == param && !agree(&known.source, &pin.source)) =>
        {
            Some(Composition::PinnedTwice {
                label,
                param,
                is_field,
            })
        }
        Some(_) => None,
    }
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
