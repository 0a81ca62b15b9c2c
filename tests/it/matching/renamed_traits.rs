//! A trait that a `#[provider] mod` imports under another name.

use di_core::{inject, provider};

pub trait Store {
    fn name(&self) -> String;
}

#[provider]
mod stores {
    use super::{Store, Store as Repository};

    #[provider(bind = Store)]
    pub struct Memory;

    #[provider(collect, bind = Repository)]
    pub struct Spare;

    pub struct Logged(pub Box<dyn Store>);

    #[provider(decorate = Repository)]
    pub fn logged(inner: Box<dyn Repository>) -> Logged {
        Logged(inner)
    }
}

impl Store for stores::Memory {
    fn name(&self) -> String {
        "memory".into()
    }
}

impl Store for stores::Spare {
    fn name(&self) -> String {
        "spare".into()
    }
}

impl Store for stores::Logged {
    fn name(&self) -> String {
        format!("logged {}", self.0.name())
    }
}

inject! {
    fn store() -> Box<dyn Store> { stores }
    fn spares() -> Vec<Box<dyn Store>> { stores }
}

#[test]
fn its_decorator_applies() {
    assert_eq!(store().name(), "logged memory");
}

#[test]
fn its_contribution_is_collected() {
    let names: Vec<String> = spares().iter().map(|spare| spare.name()).collect();
    assert_eq!(names, ["spare"]);
}
