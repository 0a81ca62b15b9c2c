//! Names that clash with built-in macros, with each other, or with the expansion's own.

use di_core::{Cleanup, inject, provider};

mod built_in {
    use di_core::{inject, provider};

    #[provider]
    pub fn format(width: u8) -> String {
        format!("{width}")
    }

    #[provider]
    pub fn env() -> &'static str {
        env!("CARGO_PKG_NAME")
    }

    #[provider]
    pub fn file() -> usize {
        file!().len()
    }

    #[provider]
    pub fn cfg() -> bool {
        cfg!(test)
    }

    #[provider]
    pub fn test() -> u8 {
        7
    }

    #[provider]
    pub fn vec(first: u8) -> Vec<u8> {
        vec![first, first + 1]
    }

    #[provider]
    pub fn derive() -> Marker {
        Marker
    }

    #[derive(Debug, PartialEq)]
    pub struct Marker;

    #[cfg(test)]
    #[test]
    fn the_macros_still_work_beside_their_namesakes() {
        inject! {
            fn all() -> (String, bool, Vec<u8>, Marker) { format, cfg, test, vec, derive }
        }
        assert_eq!(all(), (format!("{}", 7), true, vec![7, 8], Marker));
    }
}

#[test]
fn namesakes_of_built_in_macros_are_listed_by_path() {
    inject! {
        fn all() -> (String, &'static str, usize) {
            built_in::format(width = built_in::test), built_in::env, built_in::file,
        }
    }
    assert_eq!(all(), ("7".to_owned(), "di-core-tests", file!().len()));
}

#[provider]
mod built_in_set {
    use di_core::provider;

    #[provider]
    fn format(line: u32) -> String {
        format!("{}", line.min(1))
    }

    #[provider]
    fn line() -> u32 {
        line!()
    }
}

#[test]
fn a_set_holds_namesakes_of_built_in_macros() {
    inject! {
        fn text() -> String { built_in_set }
    }
    assert_eq!(text(), "1");
}

#[derive(Debug, PartialEq)]
struct Config(u8);
#[derive(Debug, PartialEq)]
struct Server(u8);

#[provider]
fn config(seed: u8) -> (Config, Cleanup) {
    (Config(seed), Cleanup::default())
}

#[provider]
fn server(config: &Config) -> Server {
    Server(config.0)
}

#[test]
fn an_argument_may_have_a_providers_name() {
    inject! {
        fn start(config: u8, server: bool, cleanup: char) -> (Server, bool, char, Cleanup) { config, server }
        fn with_value(server: u8) -> Server { server, value Config = Config(*server + 1) }
    }
    let (server, flag, letter, _cleanup) = start(1, true, 'c');
    assert_eq!((server, flag, letter), (Server(1), true, 'c'));
    assert_eq!(with_value(1), Server(2));
}

#[test]
fn arguments_may_be_patterns() {
    #[provider]
    fn sum(Config(first): &Config, (second, _): (u8, bool), mut third: u16, _: char) -> Server {
        third += 1;
        Server(first + second + u8::try_from(third).unwrap())
    }
    inject! {
        fn start(config: Config, pair: (u8, bool), _third: u16, _: char) -> Server { sum }
    }
    assert_eq!(start(Config(1), (2, true), 3, 'x'), Server(7));
}

#[tokio::test]
#[expect(non_upper_case_globals, non_camel_case_types, dead_code)]
async fn constants_and_unit_structs_may_have_the_names_of_locals() {
    const config: () = ();
    static server: () = ();
    struct cleanup;
    struct error;
    struct value;
    struct result;
    struct cx;
    struct context;
    inject! {
        fn sequential(seed: u8) -> Result<(Server, Cleanup), String> {
            self::config, self::server, invoke || -> Result<(), String> { Ok(()) },
        }
        #[concurrent]
        async fn concurrent(seed: u8) -> Result<(Server, Cleanup), String> {
            self::config, self::server, invoke async || -> Result<(), String> { Ok(()) },
        }
    }
    assert_eq!(sequential(1).unwrap().0, Server(1));
    assert_eq!(concurrent(2).await.unwrap().0, Server(2));
}

#[test]
fn types_may_be_named_like_keywords() {
    #[provider]
    struct Type;
    #[provider]
    struct Match(Type);
    #[provider]
    struct Crate(Match);
    #[provider]
    struct Super(Crate);
    #[provider]
    struct Gen(Super);
    inject! {
        fn build() -> Gen { Type, Match, Crate, Super, Gen }
    }
    assert!(matches!(build(), Gen(Super(Crate(Match(Type))))));
}

#[test]
fn providers_may_be_named_like_the_words_of_entries() {
    #[provider]
    fn value() -> u8 {
        1
    }
    #[provider]
    fn bind(first: u8) -> u16 {
        (first + 1).into()
    }
    #[provider]
    fn fields(second: u16) -> u32 {
        (second + 1).into()
    }
    mod collect {
        #[di_core::provider]
        pub fn alias(third: u32) -> u64 {
            (third + 1).into()
        }
    }
    inject! {
        fn count() -> u64 { value, bind(first = value), fields, collect::alias }
    }
    assert_eq!(count(), 4);
}

#[provider]
mod r#mod {
    use di_core::provider;

    #[provider(fields)]
    pub struct Größe {
        pub r#type: u8,
    }

    #[provider]
    pub struct 箱 {
        pub r#in: u16,
    }

    #[provider]
    pub fn r#match(r#type: u8) -> u16 {
        r#type.into()
    }

    #[provider]
    pub fn größe() -> Größe {
        Größe { r#type: 5 }
    }
}

#[test]
fn raw_and_non_ascii_identifiers_work_everywhere() {
    use r#mod::{Größe, r#match, 箱};
    inject! {
        fn r#fn() -> 箱 { r#mod }
        fn übergabe(r#as: u8, r#ref: u8) -> 箱 { 箱, r#match(r#type = r#ref) }
        fn by_name(other: u8, r#type: u8) -> u16 { r#match }
        fn by_field(größe: Größe) -> u16 { r#match, fields Größe }
    }
    assert_eq!((r#fn().r#in, übergabe(1, 2).r#in, by_name(3, 4)), (5, 2, 4));
    assert_eq!(by_field(Größe { r#type: 6 }), 6);
}

#[test]
fn functions_hold_their_own_providers_of_one_name() {
    fn first() -> u8 {
        #[provider]
        pub fn number() -> u8 {
            1
        }
        inject! { fn get() -> u8 { number } }
        get()
    }
    fn second() -> u8 {
        #[provider]
        pub fn number() -> u8 {
            2
        }
        inject! { fn get() -> u8 { number } }
        get()
    }
    assert_eq!((first(), second()), (1, 2));
}
