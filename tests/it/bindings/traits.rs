//! The traits that may be bound, and the forms in which they are taken.

use std::rc::Rc;
use std::sync::Arc;

use di_core::{inject, provider};

use crate::events::{events_of, noted};

trait Load {
    fn load(&self) -> u8;
}
trait Save {
    fn save(&mut self, byte: u8);
}

struct Disk(u8);

impl Load for Disk {
    fn load(&self) -> u8 {
        self.0
    }
}
impl Save for Disk {
    fn save(&mut self, byte: u8) {
        self.0 = byte;
    }
}

#[provider(bind = Load, bind = Save)]
fn disk() -> Disk {
    noted("disk", Disk(1))
}

#[test]
fn one_value_bound_to_two_traits_is_built_once() {
    #[provider]
    fn overwrite(disk: &mut dyn Save) {
        disk.save(9);
    }
    inject! { fn init() -> Box<dyn Load> { disk, overwrite } }
    let (disk, events) = events_of(init);
    assert_eq!(disk.load(), 9);
    assert_eq!(events, ["disk"]);
}

#[test]
fn two_traits_share_one_allocation() {
    inject! { fn init() -> (Rc<dyn Load>, Rc<dyn Save>, Rc<Disk>) { disk } }
    let (load, save, disk) = init();
    assert!(std::ptr::addr_eq(&*load, &*disk) && std::ptr::addr_eq(&*save, &*disk));
    assert_eq!(Rc::strong_count(&disk), 3);
}

#[test]
fn auto_traits_and_lifetimes_are_no_part_of_the_name() {
    #[provider]
    fn sum(
        plain: Arc<dyn Load>,
        marked: Arc<dyn Send + Load + Sync + 'static>,
        lent: &(dyn Load + Sync),
    ) -> u8 {
        plain.load() + marked.load() + lent.load()
    }
    inject! { fn init() -> u8 { disk, sum } }
    assert_eq!(init(), 3);
}

#[test]
fn a_bound_value_is_lent_before_it_is_boxed() {
    #[provider]
    fn peek(disk: &Disk, load: &dyn Load) -> u8 {
        disk.0 + load.load()
    }
    inject! { fn init() -> (Box<dyn Load>, u8) { disk, peek } }
    let (load, peeked) = init();
    assert_eq!((load.load(), peeked), (1, 2));
}

#[test]
fn a_struct_provider_takes_the_option() {
    #[provider(bind = Load)]
    struct Rom(u8);
    impl Load for Rom {
        fn load(&self) -> u8 {
            self.0
        }
    }
    inject! { fn init(byte: u8) -> Arc<dyn Load> { Rom } }
    assert_eq!(init(4).load(), 4);
}

#[test]
fn the_option_binds_what_a_fallible_pointer_holds() {
    #[provider(bind = Load)]
    fn mount() -> Result<Arc<Disk>, String> {
        Ok(Arc::new(Disk(5)))
    }
    #[provider(bind = Load)]
    fn unpack() -> Box<Disk> {
        Box::new(Disk(6))
    }
    inject! {
        fn shared() -> Result<Arc<dyn Load>, String> { mount }
        fn reboxed() -> Rc<dyn Load> { unpack }
    }
    assert_eq!((shared().unwrap().load(), reboxed().load()), (5, 6));
}

#[test]
fn a_generic_trait_is_bound_per_argument() {
    trait Parse<T> {
        fn parse(&self) -> T;
    }
    #[provider(bind = Parse<u8>)]
    struct Number;
    #[provider]
    struct Flag;
    impl Parse<u8> for Number {
        fn parse(&self) -> u8 {
            7
        }
    }
    impl Parse<bool> for Flag {
        fn parse(&self) -> bool {
            true
        }
    }
    #[provider]
    fn both(flag: &dyn Parse<bool>, number: impl Parse<u8>) -> String {
        format!("{} {}", flag.parse(), number.parse())
    }
    inject! { fn init() -> String { Number, Flag, bind Parse<bool> = Flag, both } }
    assert_eq!(init(), "true 7");
}

#[test]
fn associated_types_are_part_of_the_name() {
    #[provider]
    fn digits() -> impl Iterator<Item = u8> {
        1..4
    }
    #[provider]
    fn letters() -> Box<dyn Iterator<Item = char>> {
        Box::new('a'..='c')
    }
    #[provider]
    fn zip(
        letters: Box<dyn Iterator<Item = char>>,
        digits: impl Iterator<Item = u8>,
    ) -> Vec<(char, u8)> {
        letters.zip(digits).collect()
    }
    inject! { fn init() -> Vec<(char, u8)> { digits, letters, zip } }
    assert_eq!(init(), [('a', 1), ('b', 2), ('c', 3)]);
}

#[test]
fn closure_traits_are_told_apart_by_their_signatures() {
    #[provider]
    fn double() -> impl Fn(u8) -> u8 {
        |number| number * 2
    }
    #[provider]
    fn show() -> Box<dyn Fn(u8) -> String> {
        Box::new(|number| format!("<{number}>"))
    }
    #[provider]
    fn apply(show: &dyn Fn(u8) -> String, double: impl Fn(u8) -> u8) -> String {
        show(double(4))
    }
    inject! { fn init() -> String { double, show, apply } }
    assert_eq!(init(), "<8>");
}

#[test]
fn a_trait_that_has_no_objects_may_be_bound() {
    trait Codec: Sized {
        const NAME: &str;
    }
    #[provider(bind = Codec)]
    struct Json;
    struct Toml;
    impl Codec for Json {
        const NAME: &str = "json";
    }
    impl Codec for Toml {
        const NAME: &str = "toml";
    }
    #[provider]
    fn name<C: Codec>(_: C) -> &'static str {
        C::NAME
    }
    inject! {
        fn by_option() -> &'static str { Json, name }
        fn by_entry(toml: Toml) -> &'static str { bind Codec = Toml, name }
    }
    assert_eq!((by_option(), by_entry(Toml)), ("json", "toml"));
}

#[test]
fn a_bound_type_may_borrow() {
    struct Window<'a>(&'a [u8]);
    impl Load for Window<'_> {
        fn load(&self) -> u8 {
            self.0[0]
        }
    }
    #[provider]
    fn window(bytes: &[u8]) -> Window<'_> {
        Window(&bytes[1..])
    }
    inject! { fn init(bytes: &[u8]) -> Box<dyn Load + '_> { window, bind Load = Window<'_> } }
    assert_eq!(init(&[1, 2]).load(), 2);
}
