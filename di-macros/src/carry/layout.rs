//! Which fields of the model are carried, and in what order.

use super::codec::{Codec, Reader, Writer};
use crate::model::{
    AliasGenerics, CfgId, Entry, Filling, Fingerprint, Handle, Head, Home, Key, Kind, ListedId,
    Modifiers, Name, Options, Param, Pin, PinSource, Provider, Reach, Role, Set, SetKind, Sharing,
    Target, Ty, TypeParam,
};

/// Change it in any release that changes this file or `payload`, so that two releases in one build refuse each other.
pub const FORMAT: &str = "di3_";

/// Fields after the `;` are not carried, and start as given.
macro_rules! structs {
    ($($name:ident { $($field:ident)* $(; $skipped:ident = $start:expr)? })*) => {$(
        impl Codec for $name {
            fn write(&self, writer: &mut Writer) {
                $(self.$field.write(writer);)*
            }

            fn read(reader: &mut Reader) -> Option<Self> {
                Some(Self { $($field: Codec::read(reader)?,)* $($skipped: $start)? })
            }
        }
    )*};
}

macro_rules! enums {
    ($($name:ident { $($tag:literal $variant:ident $(($($part:ident)*))?)* })*) => {$(
        impl Codec for $name {
            fn write(&self, writer: &mut Writer) {
                match self {$(
                    Self::$variant $(($($part),*))? => {
                        writer.tag($tag);
                        $($($part.write(writer);)*)?
                    }
                )*}
            }

            fn read(reader: &mut Reader) -> Option<Self> {
                match reader.tag()? {
                    $($tag => {
                        $($(let $part = Codec::read(reader)?;)*)?
                        Some(Self::$variant $(($($part),*))?)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

structs! {
    Name { qualifier name imported origin; spelled_by = ListedId::default() }
    TypeParam { name bounds cfg }
    Param { name ty role is_private cfg spot; is_aliased = false }
    Options { binds sharing collects key flattens decorates aliases decorated_trait success fills }
    AliasGenerics { parameters arguments }
    Home { krate file module globs has_private_type alias; key_modules = Vec::new() }
    Provider { id reach name kind generics params output options is_async is_const is_deprecated home spot }
    Modifiers { overrides invokes collects decorates takes_fields allows_unused }
    Pin { param source spot }
    Entry { path method modifiers pins handle cfg spot; target = Target::Broken }
    Set { id name kind reach home entries }
}

enums! {
    Head {
        b'N' Named(name) b'P' Param(name) b'L' Lifetime(name) b'R' Ref b'M' RefMut
        b'K' ConstPointer b'U' MutPointer b'F' Function(qualifiers) b'D' Dyn b'I' Impl
        b'Z' MaybeSized b'C' Captures b'T' Tuple b'S' Slice b'A' Array b'O' Assoc(name)
        b'J' Projection b'V' Verbatim(text)
    }
    Kind {
        b'F' Function b'M' Method b'L' Literal b'C' Constructor b'S' Fields b'T' FieldList
        b'K' Closure b'V' Value b'B' Bind b'H' Choice b'A' Alias b'Y' TypeAlias b'G' Argument
    }
    Role { b'N' Need b'D' Decorated b'M' Mentioned b'F' Default }
    Sharing { b'I' PerInjector b'S' Scoped b'T' Transient }
    Filling { b'T' Text b'L' Literal b'B' Block }
    Key { b'T' Text(text) b'P' Path(path) }
    Reach { b'M' Module b'C' Crate b'E' Everywhere }
    SetKind { b'L' Listed b'B' BesideModule b'M' Module b'T' Methods }
    PinSource {
        b'A' Argument(name) b'G' ArgumentField(name field) b'F' Field(owner field)
        b'P' Provider(entry)
    }
}

impl Codec for Ty {
    fn write(&self, writer: &mut Writer) {
        self.head.write(writer);
        self.args.write(writer);
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        Some(Self::new(Head::read(reader)?, Vec::read(reader)?))
    }
}

impl Codec for CfgId {
    fn write(&self, writer: &mut Writer) {
        self.0.write(writer);
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        Fingerprint::read(reader).map(Self)
    }
}

/// Only a set's entries are carried, and those are all members.
impl Codec for Handle {
    fn write(&self, writer: &mut Writer) {
        match self {
            Self::Member(route) => route.write(writer),
            Self::Written(_) => Vec::<String>::new().write(writer),
        }
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        Vec::read(reader).map(Self::Member)
    }
}
