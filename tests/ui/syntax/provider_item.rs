// Wire: StructNotAStruct
use di_core::provider;

struct Pool;

// Mistake: an enum.
#[provider]
enum Backend {
    Disk,
}

// An alias can be marked.
#[provider]
type PoolRef = &'static Pool;

// Mistake: a trait.
#[provider]
trait Store {}

// Mistake: a constant.
#[provider]
const PORT: u16 = 8080;

// Mistake: a union.
#[provider]
union Bits {
    byte: u8,
}

// Mistake: `fields` of an enum.
#[provider(fields)]
enum Mode {
    Fast,
}

fn main() {
    // The items outlive their errors.
    let _: (Backend, PoolRef, u16, Mode) = (Backend::Disk, &Pool, PORT, Mode::Fast);
}
