//! Keys and types that would be markup, or would break the page's data, if they were not escaped.

use di_core::{inject, provider};
use std::collections::BTreeMap;

pub struct Entry;
pub struct script;
pub struct img<T>(T);
pub struct Quoted<const MARK: char>;

macro_rules! keyed {
    ($($name:ident $key:tt)*) => {
        $(#[provider(collect, key = $key)] fn $name() -> Entry { Entry })*
    };
}

keyed! {
    closing "</script><script>document.title = 'broken'</script>"
    comment "<!--<script>"
    image "<img src=x onerror=\"document.title = 'broken'\">"
    escapes "\\u003c \\ &lt; {data} ${1} %41"
    controls "a\nb\t\0\u{2028}🦀"
    __proto__ "constructor"
}

#[provider]
fn 引用(entries: BTreeMap<&'static str, Entry>) -> img<script> {
    img(script)
}

inject! {
    #[graph(GRAPH)]
    pub fn hostile() -> (img<script>, Quoted<'%'>, Quoted<'#'>) {
        closing, comment, image, escapes, controls, __proto__, 引用,
        value Quoted<'%'> = Quoted, value Quoted<'#'> = Quoted,
    }
}
