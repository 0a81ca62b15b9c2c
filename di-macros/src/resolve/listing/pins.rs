//! Holds a pin against the provider that it is on.

use crate::{
    errors::Composition,
    graph::{Listed, Pin, Pinned},
    model::Role,
};

pub fn mistake_in(listed: &Listed, pin: &Pin) -> Option<Composition> {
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
                field,
            },
            Pinned::Field {
                owner: other_owner,
                argument: other_argument,
                field: other_field,
            },
        ) => owner.is_named_like(other_owner) && (argument, field) == (other_argument, other_field),
        _ => one == other,
    }
}
