//! The forms in which a parameter can ask for one value.

use crate::tests::dice::Dice;
use crate::tests::program::{Form, Need, Program, Style, Supply};

impl Program {
    /// With no alias of a pointer in any need, and each borrow a plain `&T` or `&mut T`.
    pub fn plainly_spelled(&self) -> Self {
        let mut plain = self.clone();
        let of_providers = plain.providers.iter_mut().flat_map(|it| &mut it.needs);
        for need in of_providers.chain(&mut plain.result) {
            if let Supply::Pointer(target, pointer) = self.offers[need.offer].supply {
                need.offer = target;
                if !need.form.is_reference() {
                    need.form = pointer;
                }
            }
            need.form = match need.form {
                Form::BorrowedShared | Form::BorrowedBoxed => Form::Borrowed,
                Form::MutableBoxed => Form::Mutable,
                other => other,
            };
        }
        plain
    }

    pub(super) fn take_by_conversion(&mut self, dice: &mut Dice) {
        for id in 0..self.providers.len() {
            let provider = &self.providers[id];
            if !matches!(provider.style, Style::Function | Style::Method) || provider.is_record() {
                continue;
            }
            // A receiver, a borrow that is kept and what a type's decorator takes must show their type.
            let is_first_fixed =
                provider.has_receiver || provider.keeps_borrow || self.decorates_a_type(id);
            for at in usize::from(is_first_fixed)..provider.needs.len() {
                let need = self.providers[id].needs[at];
                let form = match need.form {
                    Form::Owned => Form::Into,
                    Form::Borrowed => Form::AsRef,
                    _ => continue,
                };
                let is_concrete = self.offers[need.offer].ty.starts_with('T');
                if is_concrete && !need.is_optional && dice.one_in(3) {
                    self.providers[id].needs[at].form = form;
                }
            }
        }
    }

    pub(super) fn reform(&mut self, dice: &mut Dice) {
        for id in 0..self.providers.len() {
            if !self.providers[id].has_own_signature() {
                continue;
            }
            for at in 0..self.providers[id].needs.len() {
                let others = self.other_forms(self.providers[id].needs[at]);
                if let Some(form) = dice.pick(&others).filter(|_| dice.one_in(2)) {
                    self.providers[id].needs[at].form = form;
                }
            }
        }
    }

    /// The other borrows that the need's offer can serve, if the need is a borrow.
    fn other_forms(&self, need: Need) -> Vec<Form> {
        let served = &self.offers[need.offer].forms;
        let mut forms = vec![Form::Borrowed, Form::BorrowedShared, Form::BorrowedBoxed];
        if !forms.contains(&need.form) {
            return Vec::new();
        }
        forms.retain(|&form| {
            form != need.form
                && served
                    .iter()
                    .any(|&own| own == form || own.borrowed() == form)
        });
        forms
    }
}
