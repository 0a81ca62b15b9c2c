//! Other spellings of a program, which by laws 1 and 6 must do what it does.
//!
//! Providers keep their ids and entries their order, and no value has two overrides for sets to rank.

mod aliases;
mod forms;
mod options;
mod parts;
mod renaming;
mod sets;
mod styles;

use super::Program;
use crate::tests::dice::Dice;
pub use renaming::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Respelling {
    /// With `#[concurrent]` added or removed.
    Concurrency,
    /// The option `decorate` as a word before the entry.
    Decorators,
    /// Keys as constants or variants.
    Keys,
    /// Structs with a `PhantomData` field.
    Phantoms,
    /// Functions, methods, structs and closures as one another.
    Styles,
    /// Functions and methods as the `new` of a marked `impl` block.
    Constructors,
    /// `&T`, `&Arc<T>` and `&Box<T>` as one another, for types and for traits.
    Forms,
    /// `T` as `impl Into<T>`, and `&T` as `impl AsRef<T>`.
    Conversions,
    /// An `async fn` as a function that returns a future.
    Futures,
    /// Types, or parts of them, through a listed `#[provider] type`.
    Aliases,
    /// The list flattened, or as nested sets and modules.
    Sets,
    /// The providers and sets in another crate than the injector.
    Library,
}

impl Respelling {
    /// In the order in which they apply: an alias is cut from a signature once that is settled.
    pub const ALL: [Self; 12] = [
        Self::Concurrency,
        Self::Decorators,
        Self::Keys,
        Self::Phantoms,
        Self::Styles,
        Self::Constructors,
        Self::Forms,
        Self::Conversions,
        Self::Futures,
        Self::Aliases,
        Self::Sets,
        Self::Library,
    ];
}

/// Dice that neither the generator nor another `purpose` rolls.
fn own_dice(seed: u64, purpose: usize) -> Dice {
    Dice::seeded((purpose as u64 + 1) << 40 | seed)
}

impl Program {
    /// Each respelling has dice of its own, so that it can be tried without the others.
    pub fn respelled(&self, seed: u64, respellings: &[Respelling]) -> Self {
        let mut program = self.clone();
        for &respelling in respellings {
            let dice = &mut own_dice(seed, respelling as usize);
            match respelling {
                Respelling::Decorators => program.decorate_by_entry(dice),
                Respelling::Keys => program.name_keys(dice),
                Respelling::Phantoms => program.add_phantoms(dice),
                Respelling::Styles => program.restyle(dice),
                Respelling::Constructors => program.write_constructors(dice),
                Respelling::Forms => program.reform(dice),
                Respelling::Conversions => program.take_by_conversion(dice),
                Respelling::Futures => program.return_futures(dice),
                Respelling::Aliases => program.mark_aliases(dice),
                Respelling::Sets => program.regroup(dice),
                Respelling::Library => program.move_to_a_library(dice),
                Respelling::Concurrency => {
                    program.is_concurrent ^= program.is_async && dice.one_in(2)
                }
            }
            program.dissolve_unfit_modules();
        }
        program
    }
}
