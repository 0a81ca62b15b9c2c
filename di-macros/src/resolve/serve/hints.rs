//! The facts for a need that nothing serves, with hints about near misses.

use super::server::{Ask, Server};
use crate::{
    errors::{Diagnostic, Hint, Imports, Matching, Slot, Taker, closest},
    model::{CleanupKind, Kind, Ty},
    resolve::offers::{Candidate, CandidateId, Offers},
};
use std::collections::HashSet;

pub fn missing(server: &Server, ask: Ask) -> Diagnostic {
    let (offers, ty, chain) = (server.offers, ask.core, server.chain());
    if let Some(reversed) = reversed_binding(offers, ty) {
        return reversed;
    }
    let mut hints = near_misses(server, ty);
    let had_none = hints.is_empty();
    hints.extend(match (ty.is_trait(), ty.element()) {
        _ if CleanupKind::of(ty).is_some() => None,
        (true, _) => (had_none || matches!(hints[..], [Hint::SimilarName { .. }]))
            .then(|| Hint::ListBinding(imports(server, &[ty]))),
        (_, Some(_)) => Some(Hint::MarkCollect),
        _ => Some(Hint::ListProvider),
    });
    let taker = chain.takers.get(server.via.len());
    if had_none
        && ty.element().is_some()
        && taker.is_some_and(|taker| matches!(taker.slot, Slot::Field(_)))
    {
        hints.push(Hint::MarkDefault);
    } else if !ty.is_trait()
        && hints
            .iter()
            .all(|hint| matches!(hint, Hint::ListProvider | Hint::SimilarName { .. }))
    {
        hints.extend(guesses(server, ty, taker, !had_none));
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
        hints.extend(similar(offers, core.type_or_trait_name()));
    }
    hints
}

fn imports(server: &Server, types: &[&Ty]) -> Imports {
    server.offers.imports(types, server.state.listing.itself)
}

fn similar(offers: &Offers, name: &str) -> Option<Hint> {
    let names = offers
        .candidates
        .values()
        .iter()
        .map(|candidate| candidate.ty.type_or_trait_name());
    let near = closest(name, names.filter(|other| *other != name))?;
    let (id, candidate) = offers
        .candidates
        .iter()
        .find(|(_, candidate)| candidate.ty.type_or_trait_name() == near)?;
    Some(Hint::SimilarName {
        giver: offers.listed_of(id).giver(),
        provided: candidate.ty.clone(),
    })
}

fn near_miss(server: &Server, id: CandidateId, core: &Ty) -> Option<Hint> {
    let offers = server.offers;
    let (candidate, listed, name) = (
        &offers.candidates[id],
        offers.listed_of(id),
        core.type_or_trait_name(),
    );
    let (giver, provided) = (listed.giver(), candidate.ty.clone());
    let is_needed = |ty: &Ty| offers.types.are_same(ty, core);
    let is_element = |element: &Ty| {
        element
            .core()
            .names()
            .iter()
            .any(|name| offers.types.id(name) == candidate.type_id)
    };
    // `SqlStore` and `StoreImpl` are named for the trait `Store`. `StoreConfig` is not.
    let may_implement = || {
        core.is_trait()
            && candidate.is_part()
            && !provided.is_trait()
            && provided.name().trim_end_matches("Impl").ends_with(name)
    };
    let is_wrapper = matches!(name, "Mutex" | "RwLock" | "RefCell" | "Cell" | "Weak");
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
    } else if is_wrapper
        && listed.roles.is_offered
        && !provided.is_trait()
        && core
            .inside(name)
            .is_some_and(|held| offers.types.fits(&provided, held))
    {
        Hint::Wrap {
            giver,
            provided: core.args[0].clone(),
            imports: imports(server, &[core]),
        }
    } else if may_implement() {
        Hint::MayImplement {
            imports: imports(server, &[core, &provided]),
            provided,
        }
    } else if provided.has_param() && provided.name() == name {
        Hint::LacksArguments { giver, provided }
    } else if provided.is_trait() && provided.type_or_trait_name() == name && !core.is_trait() {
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

/// Less likely causes, which come after the usual fix.
fn guesses(server: &Server, core: &Ty, taker: Option<&Taker>, has_similar: bool) -> Option<Hint> {
    let (offers, name) = (server.offers, core.name());
    if core.is_plain() {
        return matches!(taker?.slot, Slot::Field(_)).then_some(Hint::MarkDefault);
    }
    // An alias is often named for its type, as `DynStore` is. Else that type has no taker by its own name.
    let is_akin = |other: &str| !other.is_empty() && (name.contains(other) || other.contains(name));
    let needed: HashSet<&str> = offers
        .needed_types()
        .flat_map(|ty| [ty.core()].into_iter().chain(&ty.core().args))
        .map(|ty| ty.core().type_or_trait_name())
        .collect();
    let may_be_meant = |candidate: &Candidate| {
        let (listed, other) = (
            &offers.listed[candidate.listed],
            candidate.ty.type_or_trait_name(),
        );
        let is_idle = !needed.contains(other)
            && listed.provider.is_callable()
            && listed.provider.options.binds.is_empty();
        listed.roles.is_offered && (is_akin(other) || is_idle)
    };
    let may_be_alias = core.path().is_some_and(|path| {
        path.origin.is_none()
            && !matches!(
                path.modules().first().map(String::as_str),
                Some("std" | "core")
            )
    });
    if may_be_alias
        && (has_similar
            || is_named_like_a_pointer(name)
            || offers.candidates.values().iter().any(may_be_meant))
        && taker.is_some()
    {
        Some(Hint::MayBeAlias)
    } else {
        (taker.is_none() && core.path().is_some() && core.args.is_empty())
            .then_some(Hint::ListStruct)
    }
}

fn is_named_like_a_pointer(name: &str) -> bool {
    ["Arc", "Boxed", "Dyn", "Shared"]
        .iter()
        .any(|word| name.starts_with(word))
        || name.ends_with("Ref")
}
