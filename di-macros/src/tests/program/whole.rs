//! A struct whose two fields are provided out of it.

use super::{Form, OfferId, ProviderId, Style, Subject, builder::Builder};

pub const FIELDS: [&str; 2] = ["first", "second"];

pub struct Whole {
    pub provider: ProviderId,
    pub offer: OfferId,
    pub parts: [OfferId; 2],
    is_marked: bool,
}

impl Whole {
    /// Declares the struct, and provides it by a function or an argument. Nothing is open yet.
    pub fn new(b: &mut Builder, types: [String; 2], held: Form, style: Style) -> Self {
        let (name, is_marked) = (b.name("Whole"), b.dice.one_in(2));
        let (marker, visibility) = if is_marked {
            ("#[provider(fields)]", ["pub", ""][b.dice.below(2)])
        } else {
            ("", "pub")
        };
        let [first, second] = &types;
        b.program.items.push(format!(
            "{marker} #[derive(Clone)] pub struct {name} {{ {visibility} first: {first}, pub second: {second} }}\n\
             whole!({name}, {first}, {second});"
        ));
        let mut provider = b.function_of(&name, held);
        if style == Style::Argument {
            provider = provider.bare(style);
        }
        provider.types.extend(types);
        let offer = b.provide(provider);
        let provider = b.program.providers.len() - 1;
        let parts = [b.output(provider, 1, ".0"), b.output(provider, 2, ".1")];
        Self {
            provider,
            offer,
            parts,
            is_marked,
        }
    }

    pub fn list_fields(&self, b: &mut Builder) {
        let mut text = format!("fields {}", b.ty(self.offer));
        if !self.is_marked {
            let [first, second] = self.parts.map(|part| b.ty(part));
            text += &format!(" {{ first: {first}, second: {second} }}");
        }
        b.entry(Subject::Text(text, self.parts.to_vec()));
    }
}
