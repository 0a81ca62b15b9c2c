//! The facts for a need that nothing serves, with hints about near misses.

use super::server::{Ask, Server};
use crate::errors::{Diagnostic, Hint, Imports, Matching, Slot, Taker, closest};
use crate::graph::Listed;
use crate::model::{CleanupKind, Kind, Ty, TypeParam};
use crate::resolve::offers::{Candidate, CandidateId, Offers};
use std::collections::HashSet;

pub fn missing(server: &Server, ask: Ask) -> Diagnostic {
    let (offers, ty, chain) = (server.offers, ask.core, server.chain());
    if let Some(reversed) = reversed_binding(offers, ty) {
        return reversed;
    }
    if let Some(param) = projected_param(server, ty) {
        return Matching::Missing(ty.clone(), chain, vec![Hint::NameTheTrait(param)]).at(ask.spot);
    }
    let mut hints = near_misses(server, ty);
    let had_none = hints.is_empty();
    let are_vague = matches!(hints[..], [] | [Hint::SimilarName(..)]);
    hints.extend(match (ty.is_trait(), ty.element()) {
        _ if CleanupKind::of(ty).is_some() => None,
        (true, _) => are_vague.then(|| Hint::ListBinding(imports(server, &[ty]))),
        (_, Some(_)) => Some(Hint::MarkCollect),
        _ => Some(Hint::ListProvider),
    });
    let taker = chain.takers.get(server.via.len());
    if are_vague && !ty.is_trait() && ty.element().is_none() {
        hints.extend(guesses(server, ty, taker, !had_none));
    } else if had_none && ty.element().is_some() && taker.is_some_and(is_field) {
        hints.push(Hint::MarkDefault);
    }
    Matching::Missing(ty.clone(), chain, hints).at(ask.spot)
}

/// The taker's `T`, if it needs a `T::Name`.
fn projected_param(server: &Server, core: &Ty) -> Option<TypeParam> {
    let [owner] = &core.path()?.qualifier[..] else {
        return None;
    };
    let params = &server.offers.provider(server.asker.provider?).generics;
    params.iter().find(|param| param.name == *owner).cloned()
}

fn is_field(taker: &Taker) -> bool {
    matches!(taker.slot, Slot::Field(_))
}

fn reversed_binding(offers: &Offers, core: &Ty) -> Option<Diagnostic> {
    let bound = core.main_trait()?;
    let is_reversed = |it: &&Listed| {
        it.provider.kind == Kind::Bind && it.provider.target().core().name() == bound.name()
    };
    let listed = offers.listed.values().iter().find(is_reversed)?;
    let mistake = Matching::ReversedBinding {
        label: listed.label.clone(),
        bound: bound.clone(),
        implementation: listed.provider.output.main_trait()?.clone(),
    };
    Some(mistake.at(listed.entry))
}

fn near_misses(server: &Server, asked: &Ty) -> Vec<Hint> {
    const MOST_HINTS: usize = 3;
    let offers = server.offers;
    let core = &asked.as_provided();
    if CleanupKind::of(core).is_some() {
        return vec![Hint::CleanupIsReturned];
    }
    let mut hints = Vec::new();
    for id in offers.candidates.ids() {
        if hints.len() < MOST_HINTS {
            hints.extend(near_miss(server, id, core));
        }
    }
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
    let (mut ids, mut names) = (Vec::new(), Vec::new());
    for id in offers.candidates.ids() {
        let other = offers.ty(id).type_or_trait_name();
        if other != name {
            ids.push(id);
            names.push(other);
        }
    }
    let near = closest(name, &names)?;
    let id = ids[names.iter().position(|&it| it == near)?];
    Some(Hint::SimilarName(
        offers.listed_of(id).giver(),
        offers.ty(id).clone(),
    ))
}

fn near_miss(server: &Server, id: CandidateId, core: &Ty) -> Option<Hint> {
    let (offers, name) = (server.offers, core.type_or_trait_name());
    let (candidate, listed) = (&offers.candidates[id], offers.listed_of(id));
    let (giver, provided, roles) = (listed.giver(), candidate.ty.clone(), listed.roles);
    let is_needed = |ty: &Ty| offers.types.are_same(ty, core);
    if is_needed(&provided) {
        return Some(match &candidate.name {
            Some(field) if offers.is_reserved(id) => Hint::FieldServesOwnName {
                owner: listed.provider.name.clone(),
                field: field.clone(),
            },
            _ if listed.provider.is_decorator() => Hint::OnlyDecorates(giver),
            _ if roles.is_collected => Hint::OnlyContributes(giver),
            _ if !roles.is_offered => Hint::OnlyPinned(giver),
            _ => Hint::OnlyAsBorrow(giver),
        });
    }
    let is_element = core
        .element()
        .is_some_and(|it| offers.types.has_name(it.core(), &provided));
    let is_view = provided.owner().is_some_and(|owner| is_needed(&owner));
    let is_wrapper = matches!(name, "Mutex" | "RwLock" | "RefCell" | "Cell" | "Weak");
    let is_wrapped = is_wrapper
        && core
            .inside(name)
            .is_some_and(|held| offers.types.fits(&provided, held));
    let is_value = candidate.is_part() && !provided.is_trait();
    // `SqlStore` and `StoreImpl` are named for the trait `Store`. `StoreConfig` is not.
    let is_named_for_it = provided.name().trim_end_matches("Impl").ends_with(name);
    let holds_it = is_value && provided.first_arg().is_some_and(|it| is_needed(it.core()));
    Some(match provided.name() {
        _ if is_element && roles.is_collected => Hint::LacksKey(giver, provided),
        _ if is_element => Hint::LacksCollect(giver, provided),
        _ if name.is_empty() => return is_view.then_some(Hint::ProvidesView(giver, provided)),
        _ if is_wrapped && roles.is_offered && !provided.is_trait() => {
            Hint::Wrap(giver, core.args[0].clone(), imports(server, &[core]))
        }
        _ if core.is_trait() && is_value && is_named_for_it => {
            Hint::MayImplement(provided.clone(), imports(server, &[core, &provided]))
        }
        own if own == name && provided.has_param() => Hint::LacksArguments(giver, provided),
        _ if provided.is_trait() && provided.type_or_trait_name() == name && !core.is_trait() => {
            Hint::ServesTrait(giver, provided)
        }
        _ if is_view => Hint::ProvidesView(giver, provided),
        _ if !holds_it => return None,
        "Option" | "Vec" | "Mutex" | "RwLock" | "RefCell" | "Cell" | "" => {
            Hint::ProvidesWrapper(giver, provided)
        }
        _ if provided.success().is_some() => Hint::ProvidesWholeResult(giver, provided),
        _ => Hint::MayBeResult(giver, provided),
    })
}

/// Less likely causes, which come after the usual fix.
fn guesses(server: &Server, core: &Ty, taker: Option<&Taker>, has_similar: bool) -> Option<Hint> {
    let (offers, name) = (server.offers, core.name());
    if core.is_plain() {
        return is_field(taker?).then_some(Hint::MarkDefault);
    }
    let path = core.path()?;
    if taker.is_none() {
        return core.args.is_empty().then_some(Hint::ListStruct);
    }
    let mut needed = HashSet::<String>::new();
    for need in offers.needed_types() {
        needed.insert(need.core().type_or_trait_name().into());
        for arg in &need.core().args {
            needed.insert(arg.core().type_or_trait_name().into());
        }
    }
    // An alias is often named for its type, as `DynStore` is. Else that type has no taker by its own name.
    let may_be_meant = |candidate: &Candidate| {
        let Listed {
            provider, roles, ..
        } = &offers.listed[candidate.listed];
        let other = candidate.ty.type_or_trait_name();
        let is_akin = !other.is_empty() && (name.contains(other) || other.contains(name));
        let is_idle =
            !needed.contains(other) && provider.is_callable() && provider.options.binds.is_empty();
        roles.is_offered && (is_akin || is_idle)
    };
    let is_std = matches!(path.modules(), [first, ..] if first == "std" || first == "core");
    let is_likely = has_similar
        || is_named_like_a_pointer(name)
        || offers.candidates.values().iter().any(may_be_meant);
    (path.origin.is_none() && !is_std && is_likely).then_some(Hint::MayBeAlias)
}

fn is_named_like_a_pointer(name: &str) -> bool {
    let prefixes = ["Arc", "Boxed", "Dyn", "Shared"];
    prefixes.iter().any(|word| name.starts_with(word)) || name.ends_with("Ref")
}
