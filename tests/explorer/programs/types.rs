//! Every form of type, and the words and marks that mean something to Graphviz or to Mermaid.

use di_core::{Factory, inject, provider};
use std::{collections::HashMap, fmt::Debug, marker::PhantomData, pin::Pin, rc::Rc, sync::Arc};

pub struct Mark<const MARK: char>;
pub struct Number<const N: i32>;
pub struct Flag<const ON: bool>;
pub struct Holds<T: ?Sized>(PhantomData<T>);
pub struct Borrows<'a>(&'a u8);
pub struct Größe;
pub struct 型;
pub struct _Under_;
pub struct __Bold__;
pub struct br;
pub struct b;
pub struct amp;
pub struct TB;
pub struct end;
pub struct All;
const SIZE: usize = 2;

pub mod style {
    pub struct Theme;
}

pub mod classDef {
    pub struct Theme;
}

macro_rules! any {
    ($($ignored:tt)*) => {
        u8
    };
}

/// Each type is an argument of one injector, and must be shown as the text after it.
macro_rules! forms {
    ($($name:ident: $ty:ty => $spelling:literal,)*) => {
        pub const SPELLINGS: &[&str] = &[$(concat!(stringify!($name), ": ", $spelling)),*];

        inject! {
            #[graph(GRAPH)]
            pub fn types<'a, 'direction, T, const N: usize>($($name: $ty),*) -> ($($ty,)*) {}
        }
    };
}

forms! {
    plain: All => "All",
    path: std::time::Duration => "std::time::Duration",
    generic: HashMap<String, Vec<u8>> => "HashMap<String, Vec<u8>>",
    shared: &'a u16 => "&u16",
    forever: &'static str => "&'static str",
    changed: &'a mut u32 => "&mut u32",
    slice: &'a [i8] => "&[i8]",
    array: [u8; 4] => "[u8; 4]",
    named_length: [u8; SIZE] => "[u8; SIZE]",
    computed_length: [i8; { SIZE * 2 }] => "[i8; {SIZE*2}]",
    parameter: T => "T",
    const_parameter: [u16; N] => "[u16; N]",
    unit: Holds<()> => "Holds<()>",
    single: Holds<(u8,)> => "Holds<(u8,)>",
    pair: Holds<(u8, i8)> => "Holds<(u8, i8)>",
    const_pointer: *const u8 => "*const u8",
    mut_pointer: *mut [u8] => "*mut [u8]",
    pointers: *const *mut u8 => "*const *mut u8",
    function: fn(u8, &str) -> bool => "fn(u8, &str) -> bool",
    never: fn() -> ! => "fn() -> !",
    foreign: unsafe extern "C" fn(u8, ...) -> i32 => r#"unsafe extern "C" fn(u8, ...) -> i32"#,
    object: Box<dyn Debug + Send + 'static> => "Box<dyn Debug + Send + 'static>",
    bounds: &'a (dyn std::error::Error + Sync) => "&(dyn std::error::Error + Sync)",
    higher_ranked: Holds<dyn for<'x> Fn(&'x u8)> => "Holds<dyn Fn(&u8)>",
    callable: Arc<dyn Fn(u8) -> u8> => "Arc<dyn Fn(u8) -> u8>",
    mutator: Rc<dyn FnMut(&mut u8)> => "Rc<dyn FnMut(&mut u8)>",
    future: Pin<Box<dyn Future<Output = u8>>> => "Pin<Box<dyn Future<Output = u8>>>",
    projection: <Vec<u64> as IntoIterator>::Item => "<Vec<u64> as IntoIterator>::Item",
    lifetime: Borrows<'a> => "Borrows<'a>",
    negative: Number<-1> => "Number<-1>",
    flag: Flag<true> => "Flag<true>",
    unicode: Holds<(Größe, 型)> => "Holds<(Größe, 型)>",
    underscores: Holds<(_Under_, __Bold__)> => "Holds<(_Under_, __Bold__)>",
    _leading_: _Under_ => "_Under_",
    line_break: Holds<br> => "Holds<br>",
    bold: Holds<b> => "Holds<b>",
    entity: Holds<[&'a amp; 1]> => "Holds<[&'a amp; 1]>",
    keyword: end => "end",
    themes: Vec<style::Theme> => "Vec<style::Theme>",
    classes: Holds<classDef::Theme> => "Holds<classDef::Theme>",
    style: Holds<std::vec::Vec<i16>> => "Holds<std::vec::Vec<i16>>",
    lifestyle: Holds<Vec<style::Theme>> => "Holds<Vec<style::Theme>>",
    heading: Holds<&'direction TB> => "Holds<&'direction TB>",
    quote: Mark<'"'> => r#"Mark<'"'>"#,
    apostrophe: Mark<'\''> => r"Mark<'\''>",
    backslash: Mark<'\\'> => r"Mark<'\\'>",
    newline: Mark<'\n'> => r"Mark<'\n'>",
    code_point: Mark<'\u{41}'> => r"Mark<'\u{41}'>",
    hash: Mark<'#'> => "Mark<'#'>",
    backtick: Mark<'`'> => "Mark<'`'>",
    bar: Mark<'|'> => "Mark<'|'>",
    emoji: Mark<'🦀'> => "Mark<'🦀'>",
    entities: Holds<any!("&lt; #35; &#35; \\N \\l")> => r#"Holds<any!("&lt; #35; &#35; \\N \\l")>"#,
    markdown: Holds<any!("**a** _b_ ~~c~~ [d](e) www.example.com")> => r#"Holds<any!("**a** _b_ ~~c~~ [d](e) www.example.com")>"#,
    formula: Holds<any!("$$x$$")> => r#"Holds<any!("$$x$$")>"#,
    icon: Holds<any!("fa:fa-user")> => r#"Holds<any!("fa:fa-user")>"#,
    directive: Holds<any!("%%{init: {}}%%")> => r#"Holds<any!("%%{init: {}}%%")>"#,
}

// The same words where else a picture has text: a module, a field, a provider and the injector.
#[provider]
mod lifestyle {
    #[provider]
    pub mod _inner_ {
        #[provider]
        pub fn subgraph(_style_: &u8) -> impl Iterator<Item = u8> + use<> {
            0..1
        }
    }
}

#[provider(fields)]
pub struct Settings {
    pub _style_: u8,
}

#[provider]
fn r#type(_: impl Iterator<Item = u8>, _: Factory<All>) -> (Größe, 型) {
    (Größe, 型)
}

inject! {
    #[graph(WORDS)]
    pub fn digraph(settings: Settings) -> Größe {
        fields Settings, lifestyle, r#type, || -> All { All },
    }
}
