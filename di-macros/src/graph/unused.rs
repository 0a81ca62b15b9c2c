//! Entries of the injector that contribute nothing.

use super::{
    catalog::{Catalog, Listed, Pinned},
    index::{Index, Offer, names_of},
    search::{Contest, Found, described},
};
use crate::{
    diagnostics::Diagnostic,
    lean::{HashMap, LeanCollect, LeanExtend},
    model::{Entry, Injector, Kind, Target, Ty},
};

pub fn check(
    injector: &Injector,
    catalog: &Catalog,
    index: &Index,
    found: &Found,
    has_unprovable_trait: bool,
    errors: &mut Vec<Diagnostic>,
) {
    // Whatever is missing could have needed any of them.
    if injector.allows_unused || found.has_missing || catalog.has_broken_entry {
        return;
    }
    let builds_nothing = index.result.parts.is_empty() && catalog.effects.is_empty();
    if builds_nothing
        && injector
            .entries
            .iter()
            .any(|entry| !entry.modifiers.allows_unused)
    {
        let headline = format!(
            "`{}` returns no value and lists no effect, so it builds nothing",
            injector.name
        );
        return errors.push(
            Diagnostic::new(injector.name_spot, headline)
                .help("return what it should build, as in `-> App`"),
        );
    }
    let used = with_contenders(index, found);
    for entry in injector
        .entries
        .iter()
        .filter(|entry| !entry.modifiers.allows_unused)
    {
        let members = catalog.members(entry);
        let is_contested_trait = |contest: &Contest| {
            contest
                .members
                .iter()
                .map(|&id| &index.candidates[id])
                .any(|loser| loser.ty.is_trait() && members.contains(&loser.listed))
        };
        if has_unprovable_trait && found.contests.values().iter().any(is_contested_trait) {
            continue;
        }
        if !members
            .iter()
            .any(|&member| used[member] || index.overridden.contains(&member))
        {
            errors.push(
                lost(injector, index, found, entry, &members)
                    .unwrap_or_else(|| unused(injector, index, entry, &members)),
            );
        }
    }
}

/// Counts as used what an error left unchosen, and all that it could need.
fn with_contenders(index: &Index, found: &Found) -> Vec<bool> {
    let mut used = found.used.clone();
    if found.contenders.is_empty() {
        return used;
    }
    let offers = index
        .candidates
        .iter()
        .map(|candidate| (candidate.listed, &candidate.ty));
    let decorators = index
        .decorators
        .values()
        .flatten()
        .map(|(decorator, target)| (*decorator, target));
    let mut by_name: HashMap<&str, Vec<usize>> = HashMap::default();
    for (listed, ty) in offers.chain(decorators) {
        let named = if ty.is_trait() { &ty.args[0] } else { ty };
        by_name.or_default(named.name()).push(listed);
    }
    let mut pending: Vec<usize> = found
        .contenders
        .iter()
        .map(|&candidate| index.candidates[index.effective(candidate)].listed)
        .lean_collect();
    let mut seen = vec![false; used.len()];
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut seen[id], true) {
            continue;
        }
        used[id] = true;
        let Listed { provider, pins, .. } = &index.listed[id];
        pending.lean_extend(pins.iter().filter_map(|(_, source, _)| {
            if let Pinned::Provider(source) = source {
                Some(*source)
            } else {
                None
            }
        }));
        let needs = provider
            .params
            .iter()
            .map(|param| &param.ty)
            .chain(provider.generics.iter().flat_map(|param| &param.bounds));
        let mut types: Vec<&Ty> = needs
            .chain([&provider.output])
            .chain(&provider.options.binds)
            .lean_collect();
        while let Some(ty) = types.pop() {
            types.lean_extend(&ty.args);
            let names = [ty.name()]
                .into_iter()
                .chain((ty.name() == "str").then_some("String"));
            for name in names {
                if let Some(named) = by_name.get_mut(name) {
                    pending.append(named);
                }
            }
        }
    }
    used
}

/// An entry that lost to another provider of the same name is more likely a duplicate than unneeded.
fn lost(
    injector: &Injector,
    index: &Index,
    found: &Found,
    entry: &Entry,
    members: &[usize],
) -> Option<Diagnostic> {
    let (loser, winner) = found.contests.values().iter().find_map(|contest| {
        let winner = &index.candidates[*contest.winners.keys().first()?];
        let mut losers = contest.members.iter().map(|&id| &index.candidates[id]);
        Some((
            losers.find(|loser| {
                members.contains(&loser.listed) && !index.contradict(&loser.ty, &winner.ty)
            })?,
            winner,
        ))
    })?;
    Some(
        Diagnostic::new(
            entry.spot,
            format!(
                "`{}` is unused in `{}`: `{}` has two providers",
                entry.label(),
                injector.name,
                loser.ty
            ),
        )
        .line(format!(
            "provided by {}, which its takers get",
            described(index, winner)
        ))
        .line(format!("provided by {}", described(index, loser)))
        .help("remove one, or write `override` before the one that should win"),
    )
}

fn unused(injector: &Injector, index: &Index, entry: &Entry, members: &[usize]) -> Diagnostic {
    let error = Diagnostic::new(
        entry.spot,
        format!("`{}` is unused in `{}`", entry.label(), injector.name),
    );
    let remove = "remove it, or write `#[allow(unused)]` before it";
    let ([member], Target::Provider(_) | Target::Argument(_)) = (members, &entry.target) else {
        return error
            .line("nothing that is built needs any of its providers")
            .help(remove);
    };
    let listed = &index.listed[*member];
    let offered = index.offers[*member]
        .clone()
        .map(|id| &index.candidates[id])
        .rfind(|candidate| !matches!(candidate.offer, Offer::Field(_)));
    let Some(ty) = offered.and_then(|candidate| names_of(&candidate.ty).pop()) else {
        return error
            .line("nothing that is built needs any of its fields")
            .help(remove);
    };
    let error = error.line(match listed.provider.options.decorated_trait.as_ref() {
        _ if listed.is_collected => format!("nothing that is built takes a collection of `{ty}`"),
        Some(bound) => format!("nothing that is built needs `dyn {bound}`"),
        None => format!("nothing that is built needs `{ty}`"),
    });
    match listed.provider.kind {
        _ if listed.is_collected => error.help(format!("take `Vec<{ty}>` somewhere, or {remove}")),
        Kind::Function | Kind::Method | Kind::Closure
            if listed.provider.options.decorates.is_none() =>
        {
            error.help(format!(
                "{remove}; to run it for its effect, write `invoke` before it"
            ))
        }
        _ => error.help(remove),
    }
}
