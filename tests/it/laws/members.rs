//! A member of a collection is held and lent as any other value is.
#![deny(deprecated)]

use std::{collections::HashMap, sync::Arc};

use di_core::{inject, provider};

trait Named {}

struct Cache;
impl Named for Cache {}

#[test]
fn collections_share_what_an_option_holds() {
    #[provider(collect, flatten, key = "local")]
    fn cache() -> Option<Cache> {
        Some(Cache)
    }
    inject! { fn init() -> (Vec<Arc<Cache>>, HashMap<String, Arc<Cache>>) { cache } }
    let (list, map) = init();
    assert!(Arc::ptr_eq(&list[0], &map["local"]));
}

#[test]
fn collections_share_what_a_vec_holds() {
    #[provider(collect, flatten, bind = Named)]
    fn caches() -> Vec<Cache> {
        vec![Cache, Cache]
    }
    inject! { fn init() -> (Vec<Arc<Cache>>, Vec<Arc<dyn Named>>) { caches } }
    let (concrete, erased) = init();
    assert_eq!((Arc::strong_count(&concrete[1]), erased.len()), (2, 2));
}

#[test]
fn a_value_moves_once_the_collection_of_its_borrowers_is_used_up() {
    struct Text(String);
    struct Word<'a>(&'a str);
    #[provider(collect)]
    fn word(text: &Text) -> Word<'_> {
        Word(&text.0)
    }
    #[provider]
    fn letters(words: Vec<Word<'_>>) -> usize {
        words.iter().map(|word| word.0.len()).sum()
    }
    inject! { fn init(text: Text) -> (Text, usize) { word, letters } }
    let (text, letters) = init(Text("abc".into()));
    assert_eq!((&*text.0, letters), ("abc", 3));
}

#[test]
fn a_binding_that_says_nothing_new_adds_no_member() {
    use std::fmt::Display;
    #[provider(collect, bind = Display)]
    fn opaque() -> impl Display {
        1
    }
    #[provider(collect, bind = Display)]
    fn concrete() -> u8 {
        2
    }
    inject! { fn init() -> Vec<Box<dyn Display>> { opaque, concrete } }
    let members: Vec<_> = init().iter().map(ToString::to_string).collect();
    assert_eq!(members, ["1", "2"]);
}
