//! The model as one string of words, with its spans beside it.
//!
//! A string crosses the compiler's macro bridge as a single token, and is read faster than tokens.

use crate::{
    diagnostics::Spot,
    model::{
        Entry, Handle, Head, Home, Id, Kind, Modifiers, Name, Options, Param, Pin, PinSource,
        Provider, Reach, Set, SetKind, Sharing, Target, Ty, TypeParam,
    },
};
use proc_macro2::Span;
use std::fmt::Write;

#[derive(Default)]
pub struct Writer {
    pub text: String,
    pub spans: Vec<Span>,
}

pub struct Reader<'a> {
    text: &'a str,
    at: usize,
    spans: std::vec::IntoIter<Span>,
}

impl Writer {
    fn word(&mut self, word: &str) {
        self.text.push_str(word);
        self.text.push(' ');
    }
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, spans: Vec<Span>) -> Self {
        Self {
            text,
            at: 0,
            spans: spans.into_iter(),
        }
    }

    fn word(&mut self) -> Option<&'a str> {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        while self.at < bytes.len() {
            self.at += 1;
            if bytes[self.at - 1] == b' ' {
                return Some(if self.at - 1 == start {
                    ""
                } else {
                    &self.text[start..self.at - 1]
                });
            }
        }
        None
    }
}

pub trait Codec: Sized {
    fn write(&self, writer: &mut Writer);
    fn read(reader: &mut Reader) -> Option<Self>;
}

/// Whether the text can stand in a string literal, and between spaces, as it is.
fn is_plain(text: &str) -> bool {
    let (bytes, mut at) = (text.as_bytes(), 0);
    while at < bytes.len() && matches!(bytes[at], b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z') {
        at += 1;
    }
    at == bytes.len()
}

impl Codec for String {
    fn write(&self, writer: &mut Writer) {
        if is_plain(self) {
            return writer.word(self);
        }
        writer.text.push('%');
        for byte in self.bytes() {
            let _ = write!(writer.text, "{byte:02x}");
        }
        writer.text.push(' ');
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        let word = reader.word()?;
        if !matches!(word.as_bytes(), [b'%', ..]) {
            return Some(word.to_owned());
        }
        let bytes = (1..word.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(word.get(at..at + 2)?, 16).ok());
        Self::from_utf8(bytes.collect::<Option<_>>()?).ok()
    }
}

impl Codec for bool {
    fn write(&self, writer: &mut Writer) {
        writer.text.push(if *self { '+' } else { '-' });
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        let bytes = reader.text.as_bytes();
        reader.at += 1;
        match if reader.at <= bytes.len() {
            bytes[reader.at - 1]
        } else {
            0
        } {
            b'+' => Some(true),
            b'-' => Some(false),
            _ => None,
        }
    }
}

impl Codec for Id {
    fn write(&self, writer: &mut Writer) {
        writer.word(&self.to_string());
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        u64::from_str_radix(reader.word()?, 16).ok().map(Self)
    }
}

impl Codec for Spot {
    fn write(&self, writer: &mut Writer) {
        writer.spans.push(self.first);
        writer.spans.push(self.last);
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        let mut next = || reader.spans.next().unwrap_or_else(Span::call_site);
        Some(Self {
            first: next(),
            last: next(),
        })
    }
}

impl<T: Codec> Codec for Option<T> {
    fn write(&self, writer: &mut Writer) {
        self.is_some().write(writer);
        if let Some(value) = self {
            value.write(writer);
        }
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        Some(if bool::read(reader)? {
            Some(T::read(reader)?)
        } else {
            None
        })
    }
}

impl<T: Codec> Codec for Vec<T> {
    fn write(&self, writer: &mut Writer) {
        if !self.is_empty() {
            for value in self {
                true.write(writer);
                value.write(writer);
            }
        }
        false.write(writer);
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        let mut values = Self::new();
        while bool::read(reader)? {
            values.push(T::read(reader)?);
        }
        Some(values)
    }
}

impl<T: Codec> Codec for Box<T> {
    fn write(&self, writer: &mut Writer) {
        T::write(self, writer);
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        T::read(reader).map(Self::new)
    }
}

impl<A: Codec, B: Codec> Codec for (A, B) {
    fn write(&self, writer: &mut Writer) {
        self.0.write(writer);
        self.1.write(writer);
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        Some((A::read(reader)?, B::read(reader)?))
    }
}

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
                        writer.text.push($tag as char);
                        $($($part.write(writer);)*)?
                    }
                )*}
            }

            fn read(reader: &mut Reader) -> Option<Self> {
                reader.at += 1;
                Some(match *reader.text.as_bytes().get(reader.at - 1)? {
                    $($tag => Self::$variant $(($({ let $part = Codec::read(reader)?; $part }),*))?,)*
                    _ => return None,
                })
            }
        }
    )*};
}

structs! {
    Ty { head args }
    Name { qualifier name imported origin; site = 0 }
    TypeParam { name bounds }
    Param { name ty is_private cfg spot; is_argument = false }
    Options { binds sharing collects key decorates decorated_trait success }
    Home { krate file module globs has_private_type alias }
    Provider { id name kind generics params output options is_async is_const reach home spot }
    Modifiers { overrides invokes collects takes_fields allows_unused }
    Pin { param source spot }
    Entry { path method modifiers pins handle cfg spot; target = Target::Broken }
    Set { id name kind reach home entries }
}

enums! {
    Head {
        b'N' Named(name) b'P' Param(name) b'L' Lifetime(name) b'R' Ref b'M' RefMut b'D' Dyn b'I' Impl b'C' Captures
        b'T' Tuple b'S' Slice b'A' Array b'O' Assoc(name) b'V' Verbatim(text)
    }
    Kind {
        b'F' Function b'M' Method b'L' Literal b'C' Constructor b'S' Fields b'K' Closure b'V' Value b'B' Bind
        b'H' Choice b'A' Alias b'G' Argument
    }
    Sharing { b'I' PerInjector b'S' Scoped b'T' Transient }
    Reach { b'M' Module b'C' Crate b'E' Everywhere }
    SetKind { b'L' Listed b'B' BesideModule b'M' Module b'T' Methods }
    PinSource { b'A' Argument(name) b'G' ArgumentField(name field) b'F' Field(owner field) b'P' Provider(entry) }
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
