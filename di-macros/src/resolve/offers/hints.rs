//! Facts about candidates that only messages need.

use super::candidate::CandidateId;
use super::index::Offers;
use crate::errors::{Imports, Overlooked};
use crate::model::{ListedId, Ty};

impl Offers {
    /// The option that would make one of these rivals none.
    pub fn overlooked(&self, rivals: &[CandidateId]) -> Option<Overlooked> {
        let ty = self.ty(*rivals.first()?);
        let is_it = |other: &Ty| self.types.has_name(other.core(), ty);
        for &id in rivals {
            let provider = self.provider_of(id);
            if provider.is_callable() && provider.params.iter().any(|param| is_it(&param.ty)) {
                return Some(Overlooked::Decorate(self.label(self.owner(id)), ty.clone()));
            }
        }
        self.contributors.first()?;
        for need in self.needed_types() {
            if need.core().element().is_some_and(is_it) {
                return Some(Overlooked::Collect(need.core().clone()));
            }
        }
        None
    }

    /// What the injector's module must import before an entry there can spell these types.
    pub fn imports(&self, types: &[&Ty], injector: ListedId) -> Imports {
        let (here, mut names) = (&self.listed[injector].site, Vec::new());
        for ty in types {
            ty.visit(&mut |ty| {
                let Some(path) = ty.path() else { return };
                let first = Imports::needed_for(path);
                let is_in_scope = self.listed[path.spelled_by].site.is_same_module(here)
                    || ty.is_primitive()
                    || matches!(&**first, "crate" | "std" | "core")
                    || matches!(&**first, "Box" | "Option" | "Vec" | "Send" | "Sync");
                if !is_in_scope && !names.contains(first) {
                    names.push(first.clone());
                }
            });
        }
        Imports(names)
    }

    /// The spelling of a need that would narrow to this candidate.
    pub fn spelling(&self, id: CandidateId) -> String {
        let qualified = self.ty(id).map_names(&mut |path| {
            if path.qualifier.is_empty() && !Ty::bare(&path.name).is_primitive() {
                path.qualifier = match (
                    path.modules(),
                    &self.listed[path.spelled_by].site.module[..],
                ) {
                    ([], [.., own]) => vec![own.clone()],
                    (modules, _) => modules.to_vec(),
                };
            }
        });
        qualified.to_string()
    }
}
