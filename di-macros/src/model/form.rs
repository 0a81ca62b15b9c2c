//! The outer `&`, `&mut`, `Box`, `Rc` or `Arc` of a type, which is no part of its name.

use super::ty::{Head, Ty};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Form {
    pub borrow: Option<Borrow>,
    pub holder: Holder,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Borrow {
    Shared,
    Static,
    Mut,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Holder {
    #[default]
    Plain,
    Box,
    Rc,
    Arc,
}

/// A type, as its form and what is inside that.
#[derive(Clone)]
pub struct Peeled {
    pub form: Form,
    pub core: Ty,
}

impl Peeled {
    pub fn new(form: Form, core: &Ty) -> Self {
        let core = core.clone();
        Self { form, core }
    }

    pub fn of(ty: &Ty) -> Self {
        let (form, core) = ty.peel();
        Self::new(form, core)
    }

    pub fn ty(&self) -> Ty {
        self.form.around(&self.core)
    }
}

impl Holder {
    pub fn is_counted(self) -> bool {
        matches!(self, Self::Rc | Self::Arc)
    }

    /// The pointer type's name; empty for none.
    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::Box => "Box",
            Self::Rc => "Rc",
            Self::Arc => "Arc",
        }
    }
}

impl Form {
    pub const PLAIN: Self = Self::owned(Holder::Plain);
    pub const BORROWED: Self = Self::borrowed(Borrow::Shared);

    pub const fn borrowed(borrow: Borrow) -> Self {
        Self {
            borrow: Some(borrow),
            holder: Holder::Plain,
        }
    }

    pub const fn owned(holder: Holder) -> Self {
        Self {
            borrow: None,
            holder,
        }
    }

    pub fn is_owned(self) -> bool {
        self.borrow.is_none()
    }

    pub fn is_mut(self) -> bool {
        matches!(self.borrow, Some(Borrow::Mut))
    }

    /// Whether whoever holds this owns the value alone, and so can move or mutate it.
    pub fn is_unique(self) -> bool {
        self.is_owned() && !self.holder.is_counted()
    }

    /// How many `*` lead from this form to the value.
    pub fn derefs(self) -> usize {
        usize::from(self.borrow.is_some()) + usize::from(self.holder != Holder::Plain)
    }

    /// The reverse of [`Ty::peel`].
    pub fn around(self, core: &Ty) -> Ty {
        let held = match self.holder {
            Holder::Plain => core.clone(),
            holder => Ty::named(holder.name(), vec![core.clone()]),
        };
        let (head, lifetime) = match self.borrow {
            None => return held,
            Some(Borrow::Shared) => (Head::Ref, "_"),
            Some(Borrow::Static) => (Head::Ref, "static"),
            Some(Borrow::Mut) => (Head::RefMut, "_"),
        };
        Ty::new(head, vec![Ty::lifetime(lifetime), held])
    }
}

impl Ty {
    /// Splits the form from the type that is matched by name.
    pub fn peel(&self) -> (Form, &Self) {
        let (borrow, held) = match (&self.head, self.args.as_slice()) {
            (_, []) => return (Form::PLAIN, self),
            (Head::RefMut, [_, referent]) => (Some(Borrow::Mut), referent),
            (Head::Ref, [lifetime, referent]) if lifetime.is_static() => {
                (Some(Borrow::Static), referent)
            }
            (Head::Ref, [_, referent]) => (Some(Borrow::Shared), referent),
            _ => (None, self),
        };
        let (holder, core) = match (held.args.as_slice(), held.name()) {
            ([core], "Box") => (Holder::Box, core),
            ([core], "Rc") => (Holder::Rc, core),
            ([core], "Arc") => (Holder::Arc, core),
            _ => (Holder::Plain, held),
        };
        (Form { borrow, holder }, core)
    }

    pub fn core(&self) -> &Self {
        self.peel().1
    }

    pub fn form(&self) -> Form {
        self.peel().0
    }
}
