//! A struct whose two fields are provided out of it.

use super::builder::Builder;
use super::{Form, OfferId, ProviderId, Style, Subject};

pub const FIELDS: [&str; 2] = ["first", "second"];

pub struct Whole {
    pub provider: ProviderId,
    pub offer: OfferId,
    pub parts: [OfferId; 2],
    /// The `fields` entries that declare it and any struct inside it, and what each serves.
    declarations: Vec<(String, [OfferId; 2])>,
}

impl Whole {
    /// Declares the struct, and provides it by a function or an argument. Nothing is open yet.
    pub fn new(b: &mut Builder, types: [String; 2], held: Form, style: Style) -> Self {
        let (name, entry) = declare(b, &types);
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
            declarations: vec![(entry, parts)],
        }
    }

    /// One whose first field is a struct with two fields of type `ty`, and those two.
    pub fn nested(b: &mut Builder, ty: String, held: Form, style: Style) -> (Self, [OfferId; 2]) {
        let (inner, entry) = declare(b, &[ty.clone(), ty.clone()]);
        let mut outer = Self::new(b, [inner, ty], held, style);
        let parts = [".0.0", ".0.1"].map(|suffix| b.output(outer.provider, 2, suffix));
        outer.declarations.push((entry, parts));
        (outer, parts)
    }

    pub fn list_fields(&self, b: &mut Builder) {
        for (entry, parts) in &self.declarations {
            b.entry(Subject::Text(entry.clone(), parts.to_vec()));
        }
    }
}

/// Writes a new struct, and gives its name and its `fields` entry.
fn declare(b: &mut Builder, [first, second]: &[String; 2]) -> (String, String) {
    let (name, is_marked) = (b.name("Whole"), b.dice.one_in(2));
    let (marker, visibility) = if is_marked {
        ("#[provider(fields)]", ["pub", ""][b.dice.below(2)])
    } else {
        ("", "pub")
    };
    b.program.items.push(format!(
        "{marker} #[derive(Clone)] pub struct {name} {{ {visibility} first: {first}, pub second: {second} }}\n\
         whole!({name}, {first}, {second});"
    ));
    let mut entry = format!("fields {name}");
    if !is_marked {
        entry += &format!(" {{ first: {first}, second: {second} }}");
    }
    (name, entry)
}
