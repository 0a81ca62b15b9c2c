//! Users' names that the expansion's locals might have taken.

use di_core::{inject, provider};

mod foreign {
    pub struct Context(pub u8);
}

// Wire: NamingWorstCase
#[test]
fn arguments_may_be_named_like_generated_locals() {
    use foreign::Context as Outside;
    #[derive(Debug, PartialEq)]
    struct Context(u8);
    #[provider]
    fn adapt(outside: Outside) -> Result<Context, String> {
        Ok(Context(outside.0 + 1))
    }
    inject! { fn init(context: Outside, err: (), error: bool, cleanup: char) -> Result<Context, String> { adapt } }
    assert_eq!(init(Outside(1), (), true, 'c'), Ok(Context(2)));
}

mod all_in_one {
    use di_core::{inject, provider};

    use super::foreign::Context as Outside;

    #[derive(Debug, PartialEq)]
    struct Context(u8);

    impl Context {
        fn provide(&self) -> u8 {
            self.0 * 2
        }
    }

    #[provider]
    fn provide(context: Outside) -> Result<Context, String> {
        let (context2, context_2, err2) = (context.0, 10, 100);
        Ok(Context(context2 + context_2 + err2))
    }

    inject! { fn init(context: Outside, context2: i8, context_2: i16, err: ()) -> Result<Context, String> { provide } }

    // Wire: NamingWorstCaseAllInOne
    #[test]
    fn numbered_variants_and_methods_do_not_clash() {
        assert_eq!(
            init(Outside(1), 0, 0, ()).map(|context| context.provide()),
            Ok(222)
        );
    }
}

// Wire: ReservedKeywords
#[test]
fn types_and_providers_may_be_named_like_keywords() {
    struct Type(u8);
    struct Match(u8);
    struct Crate(u8);
    struct Total(u8);
    #[allow(non_upper_case_globals)]
    static total: u8 = 100;
    #[provider]
    fn r#type(r#in: u8) -> Type {
        Type(r#in + 1)
    }
    #[provider]
    fn r#match(r#type: Type) -> Match {
        Match(r#type.0 * 2)
    }
    #[provider]
    fn pack(r#match: Match) -> Crate {
        Crate(r#match.0)
    }
    #[provider]
    fn sum(packed: Crate) -> Total {
        Total(packed.0 + total)
    }
    #[provider]
    fn show(sum: &Total) -> String {
        sum.0.to_string()
    }
    inject! { fn init(r#in: u8) -> String { r#type, r#match, pack, sum, show } }
    assert_eq!(init(2), "106");
}

#[test]
fn providers_may_be_named_like_entry_keywords() {
    #[provider]
    fn value() -> u8 {
        1
    }
    #[provider]
    fn bind(value: u8) -> u16 {
        u16::from(value) + 1
    }
    #[provider]
    fn fields(bind: u16) -> u32 {
        u32::from(bind) + 1
    }
    #[provider]
    fn collect(fields: u32) -> u64 {
        u64::from(fields) + 1
    }
    mod alias {
        #[di_core::provider]
        pub fn invoke(collect: u64) -> String {
            collect.to_string()
        }
    }
    inject! { fn init() -> String { value, bind, fields, alias::invoke, collect } }
    assert_eq!(init(), "4");
}
