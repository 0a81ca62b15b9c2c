//! Values as one identifier, with their spans beside it.
//!
//! One token crosses the compiler's macro bridge faster than many, and an identifier, unlike a
//! string literal, needs no escaping on the way.

use crate::model::{Fingerprint, Spot};
use proc_macro2::Span;

pub struct Writer {
    pub text: String,
    pub spans: Vec<Span>,
}

pub struct Reader<'a> {
    pub text: &'a [u8],
    pub spans: &'a [Span],
}

/// `read` gives `None` for what `write` did not write.
pub trait Codec: Sized {
    fn write(&self, writer: &mut Writer);
    fn read(reader: &mut Reader) -> Option<Self>;
}

impl Writer {
    pub fn tag(&mut self, tag: u8) {
        self.text.push(tag as char);
    }
}

impl Reader<'_> {
    pub fn tag(&mut self) -> Option<u8> {
        let [tag, rest @ ..] = self.text else {
            return None;
        };
        self.text = rest;
        Some(*tag)
    }

    fn bytes(&mut self, count: usize) -> Option<&str> {
        let bytes;
        (bytes, self.text) = self.text.split_at_checked(count)?;
        str::from_utf8(bytes).ok()
    }

    fn span(&mut self) -> Option<Span> {
        let [span, rest @ ..] = self.spans else {
            return None;
        };
        self.spans = rest;
        Some(*span)
    }
}

fn fits_in_identifier(text: &str) -> bool {
    let mut rest = text.as_bytes();
    while let [b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z', after @ ..] = rest {
        rest = after;
    }
    rest.is_empty()
}

/// A short word is a letter for its length, and itself. Anything else is `_`, and a list of its
/// bytes in hexadecimal.
impl Codec for String {
    fn write(&self, writer: &mut Writer) {
        match self.len() as u8 {
            length @ 0..26 if self.len() < 26 && fits_in_identifier(self) => {
                writer.tag(b'a' + length)
            }
            length @ 26..52 if self.len() < 52 && fits_in_identifier(self) => {
                writer.tag(b'A' + length - 26)
            }
            _ => {
                writer.tag(b'_');
                for byte in self.as_bytes() {
                    writer.text += &format!("1{byte:02x}");
                }
                return false.write(writer);
            }
        }
        writer.text.push_str(self);
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        let length = match reader.tag()? {
            b'a' => return Some(Self::new()),
            letter @ b'b'..=b'z' => letter - b'a',
            letter @ b'A'..=b'Z' => letter - b'A' + 26,
            _ => {
                let mut bytes = Vec::new();
                while bool::read(reader)? {
                    bytes.push(u8::from_str_radix(reader.bytes(2)?, 16).ok()?);
                }
                return Self::from_utf8(bytes).ok();
            }
        };
        Some(reader.bytes(length.into())?.to_owned())
    }
}

impl Codec for bool {
    fn write(&self, writer: &mut Writer) {
        writer.tag(if *self { b'1' } else { b'0' });
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        match reader.tag() {
            Some(b'1') => Some(true),
            Some(b'0') => Some(false),
            _ => None,
        }
    }
}

impl Codec for Fingerprint {
    fn write(&self, writer: &mut Writer) {
        writer.text.push_str(&format!("{:016x}", self.0));
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        u64::from_str_radix(reader.bytes(16)?, 16).ok().map(Self)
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

    fn read(reader: &mut Reader) -> Option<Self> {
        let (is_one_token, first) = (bool::read(reader)?, reader.span()?);
        if is_one_token {
            return Some(first.into());
        }
        Some(Self::between(first, reader.span()?))
    }
}

impl<T: Codec> Codec for (T, T) {
    fn write(&self, writer: &mut Writer) {
        self.0.write(writer);
        self.1.write(writer);
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        Some((T::read(reader)?, T::read(reader)?))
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
        if bool::read(reader)? {
            Some(Some(T::read(reader)?))
        } else {
            Some(None)
        }
    }
}

impl<T: Codec> Codec for Vec<T> {
    fn write(&self, writer: &mut Writer) {
        let mut rest = self.as_slice();
        while let [value, after @ ..] = rest {
            true.write(writer);
            value.write(writer);
            rest = after;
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

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn any_words_and_ids_come_back_from_one_identifier(
            words in prop::collection::vec("[a-z_0-9]{0,60}|[a-z]{250,290}|.{0,8}", 0..12),
            id: u64,
        ) {
            let mut writer = Writer { text: "x".into(), spans: Vec::new() };
            words.write(&mut writer);
            Fingerprint(id).write(&mut writer);
            let text = proc_macro2::Ident::new(&writer.text, Span::call_site()).to_string();
            let read = |text: &str| {
                let mut reader = Reader { text: text.as_bytes(), spans: &[] };
                Vec::read(&mut reader).zip(Fingerprint::read(&mut reader))
            };
            prop_assert_eq!(read(&text[1..]), Some((words, Fingerprint(id))));
            prop_assert_eq!(read(&text[1..text.len() - 1]), None);
        }
    }
}
