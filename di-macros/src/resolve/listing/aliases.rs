//! Replaces each listed `#[provider] type` by its right-hand side, before anything is matched.

use super::pins::Wish;
use crate::{
    errors::{Composition, Diagnostic, Fallible, Limit},
    graph::{Listed, named_part},
    model::{Head, Kind, ListedId, Name, Role, Spot, Table, Ty},
};
use std::collections::HashMap;

struct Expander<'a> {
    listed: &'a Table<ListedId, Listed>,
    /// The aliases of each name, and any marked structs that share it.
    by_name: HashMap<&'a str, Vec<ListedId>>,
    /// `type Result<T> = Result<T, Error>` does not mean itself.
    open: Vec<ListedId>,
    spot: Spot,
}

pub fn expand_aliases(
    listed: &mut Table<ListedId, Listed>,
    output: &mut Ty,
    wishes: &mut [(ListedId, Wish)],
    output_spot: Spot,
    errors: &mut Vec<Diagnostic>,
) {
    let is_alias = |listed: &Listed| listed.provider.kind == Kind::TypeAlias;
    if !listed.values().iter().any(is_alias) {
        return;
    }
    let (written, mut failure) = (listed.clone(), None);
    let mut expander = Expander {
        listed: &written,
        by_name: HashMap::new(),
        open: Vec::new(),
        spot: output_spot,
    };
    for (id, declared) in written
        .iter()
        .filter(|(_, listed)| is_alias(listed) || listed.provider.is_struct())
    {
        expander
            .by_name
            .entry(&declared.provider.name)
            .or_default()
            .push(id);
    }
    let mut expand = |ty: &Ty, spot| {
        expander.spot = spot;
        let expanded = if failure.is_some() {
            Ok(ty.clone())
        } else {
            expander.expand(ty)
        };
        expanded
            .map_err(|error| failure = Some(error))
            .unwrap_or_else(|()| ty.clone())
    };
    *output = expand(output, output_spot);
    for id in written.ids() {
        let provider = &mut listed[id].provider;
        if is_alias(&written[id]) {
            provider.params.clear();
            continue;
        }
        provider.map_types(&mut |ty| expand(ty, written[id].provider.spot));
        for (param, before) in provider.params.iter_mut().zip(&written[id].provider.params) {
            param.is_aliased = param.ty != before.ty;
        }
    }
    wishes
        .iter_mut()
        .for_each(|(_, wish)| wish.map_owners(&mut expand));
    errors.extend(failure);
}

impl Expander<'_> {
    fn expand(&mut self, ty: &Ty) -> Fallible<Ty> {
        let args = ty
            .args
            .iter()
            .map(|arg| self.expand(arg))
            .collect::<Fallible<Vec<Ty>>>()?;
        let Some(id) = ty
            .path()
            .map(|name| self.meant_by(name, &args))
            .transpose()?
            .flatten()
        else {
            return Ok(Ty::new(ty.head.clone(), args));
        };
        let alias = &self.listed[id].provider;
        let too_large = Limit::AliasSize {
            name: alias.name.clone(),
        }
        .at(self.spot);
        if self.open.len() > Limit::TYPE_NESTING {
            return Err(too_large);
        }
        self.open.push(id);
        let (mut lifetimes, mut types): (Vec<Ty>, Vec<Ty>) = args
            .into_iter()
            .rev()
            .partition(|arg| matches!(arg.head, Head::Lifetime(_)));
        let mut bindings = HashMap::new();
        for param in &alias.params {
            let (head, value) = match param.name.strip_prefix('\'') {
                Some(name) => (
                    Head::Lifetime(name.into()),
                    lifetimes
                        .pop()
                        .unwrap_or_else(|| Ty::leaf(Head::Lifetime("_".into()))),
                ),
                None => (
                    Head::Param(param.name.clone()),
                    types.pop().map_or_else(|| self.expand(&param.ty), Ok)?,
                ),
            };
            bindings.insert(head, value);
        }
        let expanded = self.expand(&alias.output)?.map(&mut |head, args| {
            bindings
                .get(&head)
                .cloned()
                .unwrap_or_else(|| Ty::new(head, args))
        });
        self.open.pop();
        if expanded.size() > Limit::INSTANCE_SIZE || expanded.depth() > Limit::TYPE_NESTING {
            Err(too_large)
        } else {
            Ok(expanded)
        }
    }

    /// The alias that a name means, if any. Among several, the nearest.
    fn meant_by(&self, name: &Name, args: &[Ty]) -> Fallible<Option<ListedId>> {
        let declared = name.imported.last().unwrap_or(&name.name);
        let Some(namesakes) = self
            .by_name
            .get(declared.as_str())
            .filter(|_| name.origin.is_none())
        else {
            return Ok(None);
        };
        let (here, given) = (
            &self.listed[name.spelled_by].site,
            args.iter()
                .filter(|arg| !matches!(arg.head, Head::Lifetime(_)))
                .count(),
        );
        let fits = |&id: &ListedId| {
            let Listed { provider, site, .. } = &self.listed[id];
            let types = || {
                provider
                    .params
                    .iter()
                    .filter(|param| !param.name.starts_with('\''))
            };
            let has_arity = provider.is_struct()
                || (types().filter(|param| param.role != Role::Default).count()..=types().count())
                    .contains(&given);
            has_arity
                && !self.open.contains(&id)
                && named_part(name.modules())
                    .last()
                    .is_none_or(|module| site.goes_by(module))
        };
        let nearness = |id: ListedId| {
            let site = &self.listed[id].site;
            (
                here.is_same_module(site),
                here.sets
                    .iter()
                    .zip(&site.sets)
                    .take_while(|(ours, theirs)| ours == theirs)
                    .count(),
            )
        };
        let mut nearest: Vec<ListedId> = namesakes.iter().copied().filter(fits).collect();
        let best = nearest.iter().map(|&id| nearness(id)).max();
        nearest.retain(|&id| Some(nearness(id)) == best);
        let Some(&alias) = nearest
            .iter()
            .find(|&&id| !self.listed[id].provider.is_struct())
        else {
            return Ok(None);
        };
        match nearest.iter().find(|&&other| {
            !self.listed[other]
                .provider
                .output
                .is_named_like(&self.listed[alias].provider.output)
        }) {
            Some(&other) => Err(Composition::AmbiguousAlias {
                name: name.name.clone(),
                givers: [alias, other].map(|id| self.listed[id].giver()),
            }
            .at(self.spot)),
            None => Ok(Some(alias)),
        }
    }
}
