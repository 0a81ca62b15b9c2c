//! Replaces each listed `#[provider] type` by its right-hand side, before anything is matched.

use super::pins::Wish;
use crate::errors::{Composition, Diagnostic, Fallible, Limit};
use crate::graph::{Listed, named_part};
use crate::model::{Head, Kind, ListedId, Name, Provider, Role, Spot, Table, Ty};
use std::collections::HashMap;

struct Expander<'a> {
    listed: &'a Table<ListedId, Listed>,
    /// The aliases of each name, and any marked structs that share it.
    by_name: HashMap<String, Vec<ListedId>>,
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
    let (written, mut by_name) = (listed.clone(), HashMap::<_, Vec<_>>::new());
    for id in written.ids() {
        let provider = &written[id].provider;
        if is_alias(&written[id]) || provider.is_struct() {
            by_name.entry(provider.name.clone()).or_default().push(id);
        }
    }
    let mut expander = Expander {
        listed: &written,
        by_name,
        open: Vec::new(),
        spot: output_spot,
    };
    let mut failure = None;
    let mut expand = |ty: &Ty, spot| {
        expander.spot = spot;
        if failure.is_none() {
            match expander.expand(ty) {
                Ok(expanded) => return expanded,
                Err(error) => failure = Some(error),
            }
        }
        ty.clone()
    };
    *output = expand(output, output_spot);
    for id in written.ids() {
        let (provider, before) = (&mut listed[id].provider, &written[id].provider);
        if is_alias(&written[id]) {
            provider.params.clear();
            continue;
        }
        provider.map_types(&mut |ty| expand(ty, before.spot));
        for (at, param) in before.params.iter().enumerate() {
            provider.params[at].is_aliased = provider.params[at].ty != param.ty;
        }
    }
    for (_, wish) in wishes {
        wish.map_owners(&mut expand);
    }
    errors.extend(failure);
}

impl Expander<'_> {
    fn expand(&mut self, ty: &Ty) -> Fallible<Ty> {
        let mut args = Vec::new();
        for arg in &ty.args {
            args.push(self.expand(arg)?);
        }
        let meant = match ty.path() {
            Some(name) => self.meant_by(name, &args)?,
            None => None,
        };
        let Some(id) = meant else {
            return Ok(Ty::new(ty.head.clone(), args));
        };
        let alias = &self.listed[id].provider;
        let too_large = Limit::AliasSize(alias.name.clone()).at(self.spot);
        if self.open.len() > Limit::TYPE_NESTING {
            return Err(too_large);
        }
        self.open.push(id);
        let mut bindings = Vec::new();
        for param in &alias.params {
            let lifetime = param.name.strip_prefix('\'');
            let given = args
                .iter()
                .position(|arg| is_lifetime(arg) == lifetime.is_some());
            let value = match given {
                Some(at) => args.remove(at),
                None if lifetime.is_some() => Ty::lifetime("_"),
                None => self.expand(&param.ty)?,
            };
            bindings.push(match lifetime {
                Some(name) => (Head::Lifetime(name.into()), value),
                None => (Head::Param(param.name.clone()), value),
            });
        }
        let expanded = self
            .expand(&alias.output)?
            .map(
                &mut |head, args| match bindings.iter().find(|(param, _)| *param == head) {
                    Some((_, value)) => value.clone(),
                    None => Ty::new(head, args),
                },
            );
        self.open.pop();
        if expanded.size() > Limit::INSTANCE_SIZE || expanded.depth() > Limit::TYPE_NESTING {
            return Err(too_large);
        }
        Ok(expanded)
    }

    /// The alias that a name means, if any. Among several, the nearest.
    fn meant_by(&self, name: &Name, args: &[Ty]) -> Fallible<Option<ListedId>> {
        let declared = name.imported.last().unwrap_or(&name.name);
        let (Some(namesakes), None) = (self.by_name.get(declared), name.origin) else {
            return Ok(None);
        };
        let (here, module) = (
            &self.listed[name.spelled_by].site,
            named_part(name.modules()).last(),
        );
        let (mut nearest, mut best) = (Vec::new(), (false, 0));
        for &id in namesakes {
            let Listed { provider, site, .. } = &self.listed[id];
            let nearness = (here.is_same_module(site), here.sets_in_common(site));
            let fits = (provider.is_struct() || takes(provider, args))
                && !self.open.contains(&id)
                && module.is_none_or(|module| site.goes_by(module));
            if fits && nearness > best {
                (nearest, best) = (vec![id], nearness);
            } else if fits && nearness == best {
                nearest.push(id);
            }
        }
        let provider = |id: &ListedId| &self.listed[*id].provider;
        let Some(alias) = nearest.iter().find(|id| !provider(id).is_struct()) else {
            return Ok(None);
        };
        let differs = |other: &&ListedId| {
            !provider(other)
                .output
                .is_named_like(&provider(alias).output)
        };
        let Some(other) = nearest.iter().find(differs) else {
            return Ok(Some(*alias));
        };
        let givers = [self.listed[*alias].giver(), self.listed[*other].giver()];
        Err(Composition::AmbiguousAlias(name.name.clone(), givers).at(self.spot))
    }
}

fn is_lifetime(ty: &Ty) -> bool {
    matches!(ty.head, Head::Lifetime(_))
}

/// Whether the alias can have these arguments.
fn takes(alias: &Provider, args: &[Ty]) -> bool {
    let (mut fewest, mut most, mut given) = (0, 0, 0);
    for param in &alias.params {
        if !param.name.starts_with('\'') {
            fewest += usize::from(param.role != Role::Default);
            most += 1;
        }
    }
    for arg in args {
        given += usize::from(!is_lifetime(arg));
    }
    fewest <= given && given <= most
}
