//! Files what each listed provider offers under the name by which needs find it.

use super::{
    ListedId,
    catalog::{Catalog, Listed, stamp},
    overrides,
};
use crate::{
    diagnostics::Diagnostic,
    lean::{HashMap, HashSet, LeanCollect, LeanExtend},
    model::{Head, Injector, Kind, Shape, Ty},
};
use std::{cell::OnceCell, rc::Rc};

pub type CandidateId = usize;

/// One way to serve needs of one name.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub listed: ListedId,
    pub offer: Offer,
    /// Without its form. A trait is `dyn` with one bound.
    pub ty: Ty,
    /// An argument's or a field's name.
    pub name: Option<String>,
    pub replaced_by: Option<CandidateId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offer {
    /// A value that the provider returns, or an element of that tuple.
    Part {
        part: usize,
        element: Option<usize>,
    },
    Field(usize),
    /// Whatever serves the provider's parameter: a `bind` or an `alias`.
    Redirect,
    Choice,
    /// The option `bind`, on the provider of this candidate.
    Bound(CandidateId),
}

/// The candidates of one name.
#[derive(Clone, Default)]
pub struct Group {
    pub members: Vec<CandidateId>,
    /// Built for a large group, so that narrowing does not scan it for every need.
    pub by_clue: OnceCell<HashMap<String, Vec<CandidateId>>>,
}

pub struct Index {
    pub listed: Rc<Vec<Listed>>,
    pub shapes: Vec<Shape>,
    pub result: Shape,
    pub candidates: Vec<Candidate>,
    /// Each provider's own candidates.
    pub offers: Vec<std::ops::Range<CandidateId>>,
    pub groups: HashMap<String, Group>,
    /// Serve a need only if nothing in `groups` does.
    pub spare: HashMap<String, Group>,
    /// By [`head`].
    pub generic: HashMap<String, Vec<CandidateId>>,
    pub contributors: Vec<CandidateId>,
    pub decorators: HashMap<String, Vec<(ListedId, Ty)>>,
    /// Overridden providers, and overrides, which are not reported as unused.
    pub overridden: HashSet<ListedId>,
    /// Overrides of whole collections.
    pub collection_overrides: HashSet<CandidateId>,
}

/// The part of a type's name that does not depend on generic parameters.
pub fn head(ty: &Ty) -> String {
    match &ty.head {
        Head::Named(path) => path.name.clone(),
        Head::Dyn => format!("dyn {}", ty.args.first().map_or("", Ty::name)),
        Head::Param(_) => "_".into(),
        other => format!("{other:?}"),
    }
}

pub fn as_trait(bound: &Ty) -> Ty {
    Ty::new(Head::Dyn, vec![bound.clone()])
}

/// The types under which a value of this type is offered: itself, or each trait that it stands for.
pub fn names_of(core: &Ty) -> Vec<Ty> {
    if core.is_trait() {
        core.type_args().map(as_trait).lean_collect()
    } else {
        vec![core.clone()]
    }
}

pub fn named_key(key: &str, name: &str) -> String {
    format!("{key} {}", name.trim_start_matches('_'))
}

/// The element type of a `Vec` or a map, and whether it is a map.
pub fn collected(core: &Ty) -> Option<(&Ty, bool)> {
    match (core.name(), core.args.as_slice()) {
        ("Vec", [element]) => Some((element, false)),
        ("HashMap" | "BTreeMap", [_, element, ..]) => Some((element, true)),
        _ => None,
    }
}

impl Index {
    pub fn new(
        injector: &Injector,
        catalog: &Catalog,
        passes_result_through: bool,
        errors: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut output = injector.output.clone();
        stamp(&mut output, Catalog::injector_site(injector));
        let result = if passes_result_through {
            Shape::whole(output)
        } else {
            Shape::new(&output, output.success(), &|tuple| {
                is_only_provided_whole(tuple, &catalog.listed)
            })
        };
        let asked = asked_for(&catalog.listed, &result);
        let is_asked_for = |ty: &Ty| asked.iter().any(|need| ty.unify(need, &mut Vec::new()));
        let mut index = Self {
            listed: Rc::clone(&catalog.listed),
            shapes: catalog
                .listed
                .iter()
                .map(|listed| listed.provider.shape(&is_asked_for))
                .lean_collect(),
            result,
            candidates: Vec::new(),
            offers: Vec::new(),
            groups: HashMap::default(),
            spare: HashMap::default(),
            generic: HashMap::default(),
            contributors: Vec::new(),
            decorators: HashMap::default(),
            overridden: HashSet::default(),
            collection_overrides: HashSet::default(),
        };
        (0..catalog.listed.len()).for_each(|id| index.add_candidates(id));
        let overriding = overrides::overriding(catalog);
        for (id, listed) in catalog
            .listed
            .iter()
            .enumerate()
            .filter(|(id, _)| !overriding.contains(id))
        {
            if !listed.is_offered {
                index.file_as_spare(id);
            }
        }
        catalog
            .offered
            .iter()
            .filter(|id| !overriding.contains(id))
            .for_each(|&id| index.file(id));
        for &id in catalog
            .contributors
            .iter()
            .filter(|id| !overriding.contains(id))
        {
            index.contributors.lean_extend(index.offers[id].clone());
        }
        overrides::apply(&mut index, catalog, errors);
        index
    }

    fn add_candidates(&mut self, id: ListedId) {
        let (provider, first) = (&self.listed[id].provider, self.candidates.len());
        let mut add = |offer, core: &Ty, name: Option<&String>| {
            // `fn pass<S: Store>(store: S) -> S` is known only to return some `Store`.
            let taken_param = provider.generics.iter().find(|param| {
                matches!(&core.head, Head::Param(name) if *name == param.name)
                    && provider
                        .params
                        .iter()
                        .any(|taken| taken.ty.core().head == core.head)
            });
            let bounds = taken_param
                .map(|param| Ty::new(Head::Impl, param.bounds.clone()))
                .filter(|bounds| bounds.type_args().next().is_some());
            for ty in names_of(bounds.as_ref().unwrap_or(core)) {
                self.candidates.push(Candidate {
                    listed: id,
                    offer,
                    ty,
                    name: name.cloned(),
                    replaced_by: None,
                });
            }
        };
        match provider.kind {
            Kind::Fields => {
                provider.params.iter().enumerate().for_each(|(at, field)| {
                    add(Offer::Field(at), field.ty.core(), Some(&field.name))
                })
            }
            Kind::Bind | Kind::Alias => add(Offer::Redirect, provider.output.core(), None),
            Kind::Choice => add(Offer::Choice, &provider.output, None),
            _ => {
                let name = (provider.kind == Kind::Argument).then_some(&provider.name);
                for (part, ty) in self.shapes[id].parts.iter().enumerate() {
                    add(
                        Offer::Part {
                            part,
                            element: None,
                        },
                        ty.core(),
                        name,
                    );
                    if ty.head == Head::Tuple
                        && provider.is_function()
                        && self.shapes[id].parts.len() == 1
                    {
                        ty.args.iter().enumerate().for_each(|(at, element)| {
                            add(
                                Offer::Part {
                                    part,
                                    element: Some(at),
                                },
                                element.core(),
                                None,
                            )
                        });
                    }
                }
                provider
                    .options
                    .binds
                    .iter()
                    .for_each(|bound| add(Offer::Bound(first), &as_trait(bound), name));
            }
        }
        self.offers.push(first..self.candidates.len());
    }

    /// A `String` or primitive field of a `#[provider(fields)]` struct serves only its own name.
    pub fn is_reserved(&self, candidate: CandidateId) -> bool {
        let Candidate {
            listed, ty, offer, ..
        } = &self.candidates[candidate];
        matches!(offer, Offer::Field(_))
            && ty.is_primitive()
            && self.listed[*listed].provider.home.alias.is_some()
    }

    pub fn file(&mut self, id: ListedId) {
        let options = &self.listed[id].provider.options;
        if options.decorates.is_none() {
            return self.offers[id]
                .clone()
                .for_each(|candidate| self.file_candidate(candidate));
        }
        let own = self.offers[id]
            .clone()
            .map(|candidate| self.candidates[candidate].ty.clone());
        for target in options
            .decorated_trait
            .as_ref()
            .map_or_else(|| own.take(1).lean_collect(), |bound| vec![as_trait(bound)])
        {
            let target = target.unrenamed().unwrap_or(target);
            self.decorators.or_default(head(&target)).push((id, target));
        }
    }

    pub fn file_candidate(&mut self, id: CandidateId) {
        let Candidate { ty, name, .. } = &self.candidates[id];
        if !self.listed[self.candidates[id].listed]
            .provider
            .generics
            .is_empty()
            && ty.has_param()
        {
            return self.generic.or_default(head(ty)).push(id);
        }
        // An argument's bounds yield to a `bind`, which may well name that very argument.
        if matches!(self.candidates[id].offer, Offer::Bound(_)) && name.is_some() {
            return self.spare.or_default(ty.key()).members.push(id);
        }
        let key = match name {
            Some(name) if self.is_reserved(id) => named_key(&ty.key(), name),
            _ => ty.key(),
        };
        self.groups.or_default(key).members.push(id);
        if let Some(declared) = ty.unrenamed() {
            self.spare.or_default(declared.key()).members.push(id);
        }
    }

    /// What is invoked, or contributes through a binding, can still be asked for as itself.
    fn file_as_spare(&mut self, id: ListedId) {
        let listed = &self.listed[id];
        let is_bound_contributor = listed.is_collected && !listed.provider.options.binds.is_empty();
        for candidate in self.offers[id].clone() {
            let Candidate { ty, offer, .. } = &self.candidates[candidate];
            if (listed.is_invoked && !listed.is_collected)
                || (is_bound_contributor && !matches!(offer, Offer::Bound(_)))
            {
                self.spare.or_default(ty.key()).members.push(candidate);
            }
        }
    }

    /// The candidate that serves in this one's place, after overrides.
    pub fn effective(&self, candidate: CandidateId) -> CandidateId {
        self.candidates[candidate].replaced_by.unwrap_or(candidate)
    }
}

/// A result is a tuple of needs, but the halves of a provider's `(u8, u8)` have no names to go by.
fn is_only_provided_whole(tuple: &Ty, listed: &[Listed]) -> bool {
    let has_twins = tuple
        .args
        .iter()
        .map(|part| part.core().key())
        .lean_collect::<HashSet<_>>()
        .len()
        < tuple.args.len();
    has_twins
        && listed.iter().any(|listed| {
            listed
                .provider
                .shape(&|_| true)
                .parts
                .iter()
                .any(|part| part.key() == tuple.key())
        })
}

/// The tuples and `SomeResult<X>`s that something takes whole.
fn asked_for<'a>(listed: &'a [Listed], result: &'a Shape) -> Vec<&'a Ty> {
    let takers = listed
        .iter()
        .filter(|listed| listed.provider.kind != Kind::Fields);
    let mut asked = Vec::new();
    for ty in takers
        .flat_map(|listed| &listed.provider.params)
        .map(|param| &param.ty)
        .chain(&result.parts)
    {
        let mut core = ty.core();
        while let Some(inner) = core
            .inside("Option")
            .or_else(|| collected(core).map(|(element, _)| element))
        {
            core = inner.core();
        }
        if core.head == Head::Tuple || core.success().is_some() {
            asked.push(core);
        }
    }
    asked
}
