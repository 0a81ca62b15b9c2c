//! The facts for a need that nothing serves, with hints about near misses.

use super::server::{Ask, Server};
use crate::{
    errors::{Diagnostic, Hint, Matching, Slot, Taker, closest},
    model::{CleanupKind, Kind, Ty},
    resolve::offers::{Candidate, CandidateId, Offers},
};

pub fn missing(server: &Server, ask: Ask) -> Diagnostic {
    let (offers, ty, chain) = (server.offers, ask.core, server.chain());
    if let Some(reversed) = reversed_binding(offers, ty) {
        return reversed;
    }
    let mut hints = near_misses(server, ty);
    let had_none = hints.is_empty();
    hints.extend(match (ty.is_trait(), ty.element()) {
        _ if CleanupKind::of(ty).is_some() => None,
        (true, _) => had_none.then_some(Hint::ListBinding),
        (_, Some(_)) => Some(Hint::MarkCollect),
        _ => Some(Hint::ListProvider),
    });
    if had_none && !ty.is_trait() {
        hints.extend(guesses(offers, ask, chain.takers.get(server.via.len())));
    }
    Matching::Missing {
        ty: ty.clone(),
        chain,
        hints,
    }
    .at(ask.spot)
}

fn reversed_binding(offers: &Offers, core: &Ty) -> Option<Diagnostic> {
    let bound = core.main_trait()?;
    let mut bindings = offers
        .listed
        .values()
        .iter()
        .filter(|listed| listed.provider.kind == Kind::Bind);
    let listed =
        bindings.find(|listed| listed.provider.params[0].ty.core().name() == bound.name())?;
    let implementation = listed.provider.output.main_trait()?.clone();
    Some(
        Matching::ReversedBinding {
            label: listed.label.clone(),
            bound: bound.clone(),
            implementation,
        }
        .at(listed.entry),
    )
}

fn own_name(ty: &Ty) -> &str {
    ty.main_trait().unwrap_or(ty).name()
}

fn near_misses(server: &Server, asked: &Ty) -> Vec<Hint> {
    const MOST_HINTS: usize = 3;
    let offers = server.offers;
    let core = &asked
        .owner()
        .or_else(|| asked.names().pop())
        .unwrap_or_else(|| asked.clone());
    if CleanupKind::of(core).is_some() {
        return vec![Hint::CleanupIsReturned];
    }
    let mut hints: Vec<Hint> = offers
        .candidates
        .ids()
        .filter_map(|id| near_miss(server, id, core))
        .take(MOST_HINTS)
        .collect();
    if core.name() == "Result" {
        hints.push(Hint::ResultIsUnwrapped);
    } else if server.state.scopes.is_argument(offers, core) {
        hints.push(Hint::FactoryArgument);
    } else if hints.is_empty() && !core.is_primitive() {
        hints.extend(similar(offers, own_name(core)));
    }
    hints
}

fn similar(offers: &Offers, name: &str) -> Option<Hint> {
    let names = offers
        .candidates
        .values()
        .iter()
        .map(|candidate| own_name(&candidate.ty));
    let near = closest(name, names.filter(|other| *other != name))?;
    let (id, candidate) = offers
        .candidates
        .iter()
        .find(|(_, candidate)| own_name(&candidate.ty) == near)?;
    Some(Hint::AliasSimilar {
        giver: offers.listed_of(id).giver(),
        provided: candidate.ty.clone(),
    })
}

fn near_miss(server: &Server, id: CandidateId, core: &Ty) -> Option<Hint> {
    let offers = server.offers;
    let (candidate, listed, name) = (&offers.candidates[id], offers.listed_of(id), own_name(core));
    let (giver, provided) = (listed.giver(), candidate.ty.clone());
    let is_needed = |ty: &Ty| offers.types.are_same(ty, core);
    let is_element = |element: &Ty| {
        element
            .core()
            .names()
            .iter()
            .any(|name| offers.types.id(name) == candidate.type_id)
    };
    let may_implement = || {
        let is_idle =
            !server.state.findings.is_used[candidate.listed] && is_lone(offers, candidate);
        core.is_trait()
            && !provided.is_trait()
            && listed.provider.options.binds.is_empty()
            && (provided.name().contains(name) || is_idle)
    };
    Some(if is_needed(&provided) {
        match &candidate.name {
            Some(field) if offers.is_reserved(id) => Hint::FieldServesOwnName {
                owner: listed.provider.name.clone(),
                field: field.clone(),
            },
            _ if listed.provider.is_decorator() => Hint::OnlyDecorates(giver),
            _ if listed.roles.is_collected => Hint::OnlyContributes(giver),
            _ if !listed.roles.is_offered => Hint::OnlyPinned(giver),
            _ => Hint::OnlyAsBorrow { giver },
        }
    } else if core.element().is_some_and(is_element) {
        if listed.roles.is_collected {
            Hint::LacksKey { giver, provided }
        } else {
            Hint::LacksCollect { giver, provided }
        }
    } else if name.is_empty() {
        return provided
            .owner()
            .filter(is_needed)
            .map(|_| Hint::ProvidesView { giver, provided });
    } else if may_implement() {
        Hint::MayImplement { provided }
    } else if provided.has_param() && provided.name() == name {
        Hint::LacksArguments { giver, provided }
    } else if provided.is_trait() && own_name(&provided) == name && !core.is_trait() {
        Hint::ServesTrait { giver, provided }
    } else if provided.owner().is_some_and(|owner| is_needed(&owner)) {
        Hint::ProvidesView { giver, provided }
    } else if candidate.is_part()
        && !provided.is_trait()
        && provided
            .type_args()
            .next()
            .is_some_and(|inner| is_needed(inner.core()))
    {
        match provided.name() {
            "Option" | "Vec" | "Mutex" | "RwLock" | "RefCell" | "Cell" | "" => {
                Hint::ProvidesWrapper { giver, provided }
            }
            _ if provided.success().is_some() => Hint::ProvidesWholeResult { giver, provided },
            _ => Hint::MayBeResult { giver, provided },
        }
    } else {
        return None;
    })
}

/// For when no name is close: less likely causes, which come after the usual fix.
fn guesses(offers: &Offers, ask: Ask, taker: Option<&Taker>) -> Vec<Hint> {
    let core = ask.core;
    let Some(taker) = taker else {
        let may_be_struct = core.path().is_some() && !core.is_primitive() && core.args.is_empty();
        return Vec::from_iter(may_be_struct.then_some(Hint::ListStruct));
    };
    let is_idle = |candidate: &&Candidate| {
        candidate.is_part()
            && offers.listed[candidate.listed].roles.is_offered
            && !candidate.ty.is_trait()
            && is_lone(offers, candidate)
    };
    let mut guesses = Vec::new();
    if let [idle] = offers
        .candidates
        .values()
        .iter()
        .filter(is_idle)
        .collect::<Vec<_>>()[..]
    {
        let (listed, provided) = (&offers.listed[idle.listed], idle.ty.clone());
        guesses.extend(match core.type_args().next() {
            _ if listed.is_argument() => {
                let name = if ask.name.is_empty() {
                    "name"
                } else {
                    ask.name
                };
                Some(Hint::ListField {
                    argument: listed.giver(),
                    owner: provided,
                    name: name.into(),
                })
            }
            Some(inner) if offers.types.id(inner) == idle.type_id => Some(Hint::Wrap { provided }),
            _ => (!core.is_primitive()).then_some(Hint::AliasIdle { provided }),
        });
    }
    guesses.extend(
        (core.is_primitive() && matches!(taker.slot, Slot::Field(_))).then_some(Hint::MarkDefault),
    );
    guesses
}

/// Whether nothing takes what this candidate offers, in a list so short that it must be meant for something.
fn is_lone(offers: &Offers, candidate: &Candidate) -> bool {
    const SHORT_LIST: usize = 50;
    let mentions = |ty: &Ty| ty.any(&|ty| ty.name() == candidate.ty.name());
    offers.listed.len() < SHORT_LIST
        && !candidate.ty.is_primitive()
        && !offers.needed_types().any(mentions)
}
