use di_core::inject;

struct Mode(u8);
trait Store {}
struct Memory;
impl Store for Memory {}

inject! {
    // Mistake: no comma after the expression.
    fn comma() -> (u8, u16) { value u8 = 1 value u16 = 2 }

    // Mistake: a statement.
    fn statement() -> u8 { value u8 = 1; }

    // Mistake: an operator without its right side.
    fn unfinished() -> (u8, u16) { value u8 = 1 +, value u16 = 2 }

    // Mistake: an operator without its left side.
    fn unstarted() -> u8 { value u8 = / 2 }

    // Mistake: generic arguments without `::`.
    fn turbofish() -> Vec<u8> { value Vec<u8> = Vec<u8>::new() }

    // Mistake: a comparison straight after a cast.
    fn cast() -> (bool, u16) { value bool = 1 as u8 < 2, value u16 = 2 }

    // Mistake: generic arguments that never end.
    fn unclosed() -> (usize, u16) { value usize = size_of::<u8(), value u16 = 2 }

    // Mistake: a `let` for a value.
    fn binding() -> u8 { value u8 = let x = 1 }

    // Mistake: an `if` without a block.
    fn blockless() -> u8 { value u8 = if true }

    // Mistake: inside brackets.
    fn nested() -> u8 { value u8 = u8::max(1 2) }

    // Mistake: two patterns without `|`.
    fn patterns(mode: Mode, memory: Memory) -> Box<dyn Store> {
        bind Store = match Mode { Mode(0) Mode(1) => Memory, _ => Memory }
    }

    // Mistake: a guard without its condition.
    fn guard(mode: Mode, memory: Memory) -> Box<dyn Store> {
        bind Store = match Mode { Mode(0) if => Memory, _ => Memory }
    }
}

fn main() {}
