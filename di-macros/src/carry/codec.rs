//! The model as one identifier, with its spans beside it.
//!
//! One token crosses the compiler's macro bridge faster than many, and an identifier, unlike a
//! string literal, needs no escaping on the way.

use crate::{
    diagnostics::Spot,
    model::{
        Entry, Handle, Head, Home, Id, Kind, Modifiers, Name, Options, Param, Pin, PinSource,
        Provider, Reach, Set, SetKind, Sharing, Target, Ty, TypeParam,
    },
};
use proc_macro2::Span;

/// A word's length is one letter, from `a` to `z` and on from `A`.
const LONGEST_WORD: usize = 51;

/// It indexes slices, which unoptimised code does without a call.
pub struct Writer {
    bytes: Box<[u8]>,
    len: usize,
    pub spans: Vec<Span>,
}

/// It reads on after a fault, with made-up values, and is asked once at the end.
pub struct Reader {
    bytes: Box<[u8]>,
    text: String,
    at: usize,
    spans: Box<[Span]>,
    next_span: usize,
    is_sound: bool,
}

impl Writer {
    pub fn new(prefix: &str) -> Self {
        let mut writer = Self {
            bytes: Box::new([0; 256]),
            len: 0,
            spans: Vec::with_capacity(16),
        };
        writer.plain(prefix);
        writer
    }

    pub fn text(&self) -> &str {
        str::from_utf8(&self.bytes[..self.len]).unwrap_or_default()
    }

    fn byte(&mut self, byte: u8) {
        if self.len == self.bytes.len() {
            self.bytes = self.bytes.repeat(2).into();
        }
        self.bytes[self.len] = byte;
        self.len += 1;
    }

    /// Fails, part-way, at what cannot stand in an identifier.
    fn plain(&mut self, text: &str) -> bool {
        let mut rest = text.as_bytes();
        while let [
            byte @ (b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z'),
            after @ ..,
        ] = rest
        {
            self.byte(*byte);
            rest = after;
        }
        rest.is_empty()
    }

    fn number(&mut self, mut number: u64, mut digits: usize) {
        while digits > 0 {
            self.byte(b'a' + (number & 0xf) as u8);
            (number, digits) = (number >> 4, digits - 1);
        }
    }
}

impl Reader {
    pub fn new(text: String, prefix: &str, spans: Vec<Span>) -> Option<Self> {
        text.starts_with(prefix).then(|| Self {
            bytes: text.clone().into_bytes().into(),
            text,
            at: prefix.len(),
            spans: spans.into(),
            next_span: 0,
            is_sound: true,
        })
    }

    pub fn is_sound(&self) -> bool {
        self.is_sound
    }

    fn fail<T>(&mut self, made_up: T) -> T {
        (self.is_sound, self.at) = (false, self.bytes.len());
        made_up
    }

    fn byte(&mut self) -> u8 {
        if self.at >= self.bytes.len() {
            return self.fail(b'0');
        }
        self.at += 1;
        self.bytes[self.at - 1]
    }

    fn number(&mut self, digits: usize) -> u64 {
        let (mut number, mut read) = (0, 0);
        while read < digits {
            number |= ((self.byte() as u64 + 0xf) & 0xf) << (4 * read);
            read += 1;
        }
        number
    }

    fn span(&mut self) -> Span {
        if self.next_span == self.spans.len() {
            return Span::call_site();
        }
        self.next_span += 1;
        self.spans[self.next_span - 1]
    }
}

pub trait Codec: Sized {
    fn write(&self, writer: &mut Writer);
    fn read(reader: &mut Reader) -> Self;
}

/// A length and the word, or else `_`, each byte as two letters after a `1`, and a `0`.
impl Codec for String {
    fn write(&self, writer: &mut Writer) {
        let (start, length) = (writer.len, self.len());
        if length <= LONGEST_WORD {
            writer.byte(if length < 26 { b'a' } else { b'A' - 26 } + length as u8);
            if writer.plain(self) {
                return;
            }
        }
        writer.len = start;
        writer.byte(b'_');
        for &byte in self.as_bytes() {
            true.write(writer);
            writer.number(byte.into(), 2);
        }
        false.write(writer);
    }

    fn read(reader: &mut Reader) -> Self {
        let length = match reader.byte() {
            b'a' => return Self::new(),
            letter @ b'b'..=b'z' => letter - b'a',
            letter @ b'A'..=b'Z' => letter - b'A' + 26,
            _ => {
                let mut bytes = Vec::new();
                while bool::read(reader) {
                    bytes.push(reader.number(2) as u8);
                }
                return Self::from_utf8(bytes).unwrap_or_else(|_| reader.fail(Self::new()));
            }
        };
        let start = reader.at;
        reader.at += length as usize;
        match reader.text.get(start..reader.at) {
            Some(word) => word.to_owned(),
            None => reader.fail(Self::new()),
        }
    }
}

impl Codec for bool {
    fn write(&self, writer: &mut Writer) {
        writer.byte(if *self { b'1' } else { b'0' });
    }

    fn read(reader: &mut Reader) -> Self {
        match reader.byte() {
            b'1' => true,
            b'0' => false,
            _ => reader.fail(false),
        }
    }
}

impl Codec for Id {
    fn write(&self, writer: &mut Writer) {
        writer.number(self.0, 16);
    }

    fn read(reader: &mut Reader) -> Self {
        Self(reader.number(16))
    }
}

/// Each span is a token that rustc copies and hashes several times, so one is not carried twice.
impl Codec for Spot {
    fn write(&self, writer: &mut Writer) {
        self.is_one_token.write(writer);
        writer.spans.push(self.first);
        if !self.is_one_token {
            writer.spans.push(self.last);
        }
    }

    fn read(reader: &mut Reader) -> Self {
        if bool::read(reader) {
            reader.span().into()
        } else {
            Self::between(reader.span(), reader.span())
        }
    }
}

impl<T: Codec> Codec for Option<T> {
    fn write(&self, writer: &mut Writer) {
        match self {
            None => false.write(writer),
            Some(value) => {
                true.write(writer);
                value.write(writer);
            }
        }
    }

    fn read(reader: &mut Reader) -> Self {
        if bool::read(reader) {
            Some(T::read(reader))
        } else {
            None
        }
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

    fn read(reader: &mut Reader) -> Self {
        let mut values = Self::new();
        while bool::read(reader) {
            values.push(T::read(reader));
        }
        values
    }
}

impl<T: Codec> Codec for Box<T> {
    fn write(&self, writer: &mut Writer) {
        T::write(self, writer);
    }

    fn read(reader: &mut Reader) -> Self {
        Self::new(T::read(reader))
    }
}

impl<A: Codec, B: Codec> Codec for (A, B) {
    fn write(&self, writer: &mut Writer) {
        self.0.write(writer);
        self.1.write(writer);
    }

    fn read(reader: &mut Reader) -> Self {
        (A::read(reader), B::read(reader))
    }
}

/// Fields after the `;` are not carried, and start as given.
macro_rules! structs {
    ($($name:ident { $($field:ident)* $(; $skipped:ident = $start:expr)? })*) => {$(
        impl Codec for $name {
            fn write(&self, writer: &mut Writer) {
                $(self.$field.write(writer);)*
            }

            fn read(reader: &mut Reader) -> Self {
                Self { $($field: Codec::read(reader),)* $($skipped: $start)? }
            }
        }
    )*};
}

/// After `else` stands the value for an unknown tag.
macro_rules! enums {
    ($($name:ident { $($tag:literal $variant:ident $(($($part:ident)*))?)* } else $made_up:expr;)*) => {$(
        impl Codec for $name {
            fn write(&self, writer: &mut Writer) {
                match self {$(
                    Self::$variant $(($($part),*))? => {
                        writer.byte($tag);
                        $($($part.write(writer);)*)?
                    }
                )*}
            }

            fn read(reader: &mut Reader) -> Self {
                match reader.byte() {
                    $($tag => Self::$variant $(($({ let $part = Codec::read(reader); $part }),*))?,)*
                    _ => reader.fail($made_up),
                }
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
    Provider { id reach name kind generics params output options is_async is_const home spot }
    Modifiers { overrides invokes collects takes_fields allows_unused }
    Pin { param source spot }
    Entry { path method modifiers pins handle cfg spot; target = Target::Broken }
    Set { id name kind reach home entries }
}

enums! {
    Head {
        b'N' Named(name) b'P' Param(name) b'L' Lifetime(name) b'R' Ref b'M' RefMut b'D' Dyn b'I' Impl b'C' Captures
        b'T' Tuple b'S' Slice b'A' Array b'O' Assoc(name) b'V' Verbatim(text)
    } else Self::Tuple;
    Kind {
        b'F' Function b'M' Method b'L' Literal b'C' Constructor b'S' Fields b'K' Closure b'V' Value b'B' Bind
        b'H' Choice b'A' Alias b'G' Argument
    } else Self::Function;
    Sharing { b'I' PerInjector b'S' Scoped b'T' Transient } else Self::PerInjector;
    Reach { b'M' Module b'C' Crate b'E' Everywhere } else Self::Module;
    SetKind { b'L' Listed b'B' BesideModule b'M' Module b'T' Methods } else Self::Listed;
    PinSource {
        b'A' Argument(name) b'G' ArgumentField(name field) b'F' Field(owner field) b'P' Provider(entry)
    } else Self::Argument(String::new());
}

/// Only a set's entries are carried, and those are all members.
impl Codec for Handle {
    fn write(&self, writer: &mut Writer) {
        match self {
            Self::Member(route) => route.write(writer),
            Self::Written(_) => Vec::<String>::new().write(writer),
        }
    }

    fn read(reader: &mut Reader) -> Self {
        Self::Member(Vec::read(reader))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn any_words_and_ids_come_back_from_one_identifier(
            words in prop::collection::vec("[a-z_0-9]{0,60}|.{0,8}", 0..12),
            id: u64,
        ) {
            let (sent, mut writer) = ((words, Id(id)), Writer::new("x"));
            sent.write(&mut writer);
            let text = proc_macro2::Ident::new(writer.text(), Span::call_site()).to_string();
            let mut reader = Reader::new(text.clone(), "x", Vec::new()).unwrap();
            prop_assert_eq!(<(Vec<String>, Id)>::read(&mut reader), sent);
            prop_assert!(reader.is_sound());

            let mut cut_short = Reader::new(text[..text.len() - 1].into(), "x", Vec::new()).unwrap();
            <(Vec<String>, Id)>::read(&mut cut_short);
            prop_assert!(!cut_short.is_sound());
        }
    }
}
