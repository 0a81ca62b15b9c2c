//! `#[graph]`: an injector's plan as pictures and as code.

use std::collections::BTreeMap;
use std::sync::Arc;

use di_core::{Graph, inject, provider};

pub struct Config;
pub struct Pool;

#[provider]
mod storage {
    use super::*;

    #[provider]
    pub fn open(_: &Config) -> Result<Pool, String> {
        Ok(Pool)
    }

    #[provider]
    pub fn never_built() -> u8 {
        0
    }
}

#[provider]
fn migrate(_: &mut Pool) {}

#[provider]
struct Users {
    _pool: Arc<Pool>,
}

#[provider]
struct App {
    _users: Users,
    _pool: Arc<Pool>,
}

inject! {
    #[graph(APP)]
    fn init_app(config: Config) -> Result<App, String> { storage, migrate, Users, App }
}

const APP_EDGES: [&str; 6] = [
    "App -move-> init_app",
    "Pool -borrow mut-> migrate",
    "Pool -clone-> Users",
    "Pool -move-> App",
    "Users -move-> App",
    "config: Config -borrow-> Pool",
];

/// A picture as a reader sees it.
#[derive(Debug, Default, PartialEq)]
struct Picture {
    /// Each node's lines, by its identifier.
    nodes: BTreeMap<String, Vec<String>>,
    /// The source's identifier, the label, and the target's identifier.
    edges: Vec<[String; 3]>,
}

impl Picture {
    fn from_dot(graph: &Graph) -> Self {
        let mut picture = Self::default();
        for line in graph.dot().to_string().lines() {
            let Some((subject, rest)) = line.trim().split_once(" [label=\"") else {
                continue;
            };
            let label = dot_label(rest);
            match subject.split_once(" -> ") {
                Some((from, to)) => picture.edges.push([from.into(), label.concat(), to.into()]),
                None => drop(picture.nodes.insert(subject.into(), label)),
            }
        }
        picture
    }

    fn from_mermaid(graph: &Graph) -> Self {
        let mut picture = Self::default();
        for line in graph.mermaid().to_string().lines().map(str::trim) {
            if let Some((node, rest)) = line.split_once("(\"") {
                let (label, _) = rest.split_once('"').unwrap();
                picture
                    .nodes
                    .insert(node.into(), label.split("<br>").map(mermaid_text).collect());
            } else if let [start, label, to] = line.split('|').collect::<Vec<_>>()[..] {
                let (from, _arrow) = start.split_once(' ').unwrap();
                picture
                    .edges
                    .push([from.into(), label.into(), to.trim().into()]);
            }
        }
        picture
    }

    /// The edges, sorted, with each end named by its node's first line.
    fn described_edges(&self) -> Vec<String> {
        let describe = |[from, label, to]: &[String; 3]| {
            format!("{} -{label}-> {}", self.nodes[from][0], self.nodes[to][0])
        };
        let mut edges: Vec<_> = self.edges.iter().map(describe).collect();
        edges.sort();
        edges
    }

    fn shows(&self, text: &str) -> bool {
        self.nodes.values().flatten().any(|line| line == text)
    }
}

/// Reads the lines of a DOT string, up to its closing quote.
fn dot_label(text: &str) -> Vec<String> {
    let mut label = String::new();
    let mut letters = text.chars();
    loop {
        match letters.next().expect("the label is not closed") {
            '"' => break,
            '\\' => label.extend(
                letters
                    .next()
                    .map(|letter| if letter == 'n' { '\n' } else { letter }),
            ),
            letter => label.push(letter),
        }
    }
    assert!(
        !label.replace("&amp;", "").contains('&'),
        "a bare `&` in {label}"
    );
    label
        .lines()
        .map(|line| line.replace("&amp;", "&"))
        .collect()
}

/// Decodes the numeric entities of a Mermaid label, which must hold no markup.
fn mermaid_text(text: &str) -> String {
    assert!(
        !text.contains(['<', '>', '&', '`', '*', '\\']),
        "markup in {text}"
    );
    let mut pieces = text.split('#');
    let mut decoded = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (code, rest) = piece.split_once(';').unwrap();
        decoded.extend(char::from_u32(code.parse().unwrap()));
        decoded += rest;
    }
    decoded
}

#[test]
fn the_injector_still_works() {
    assert!(init_app(Config).is_ok());
}

#[test]
fn dot_draws_each_need_and_how_it_is_taken() {
    assert!(APP.dot().to_string().starts_with("digraph \"init_app\" {"));
    assert_eq!(Picture::from_dot(&APP).described_edges(), APP_EDGES);
}

#[test]
fn mermaid_draws_the_same_picture() {
    assert!(APP.mermaid().to_string().starts_with("flowchart"));
    assert_eq!(Picture::from_mermaid(&APP), Picture::from_dot(&APP));
}

#[test]
fn only_what_is_built_is_shown() {
    for text in [
        APP.dot().to_string(),
        APP.mermaid().to_string(),
        APP.code().to_string(),
    ] {
        assert!(
            text.contains("open") && !text.contains("never_built"),
            "{text}"
        );
    }
}

#[test]
fn the_code_asks_for_nothing_that_the_signatures_do_not() {
    let code = APP.code().to_string();
    assert_eq!(code.matches("Arc::new").count(), 1, "{code}");
    assert_eq!(code.matches("clone").count(), 1, "{code}");
    for word in ["Box", "Any", "unsafe", "Mutex", "__"] {
        assert!(!code.contains(word), "`{word}` in {code}");
    }
}

mod awkward {
    use di_core::{inject, provider};

    pub struct Größe;
    pub struct Quoted<const MARK: char>;

    #[provider]
    fn größe(_: Vec<&'static str>) -> Größe {
        Größe
    }

    #[provider]
    fn 引用(_: Größe) -> Quoted<'"'> {
        Quoted
    }

    #[provider]
    fn escaped(_: Quoted<'"'>) -> Quoted<'\\'> {
        Quoted
    }

    inject! {
        #[graph(GRAPH)]
        pub fn init(lt: &u8) -> Quoted<'\\'> {
            größe, 引用, escaped, value Vec<&'static str> = vec!["a\"b<c>&amp;{}"; usize::from(*lt)],
        }
    }
}

#[test]
fn users_names_stay_text_in_both_pictures() {
    let awkward::Quoted = awkward::init(&1);
    for picture in [
        Picture::from_dot(&awkward::GRAPH),
        Picture::from_mermaid(&awkward::GRAPH),
    ] {
        for text in [
            "lt: &u8",
            "Größe",
            "引用",
            r#"Quoted<'"'>"#,
            r"Quoted<'\\'>",
        ] {
            assert!(picture.shows(text), "{text} is not in {picture:?}");
        }
    }
}

#[test]
fn the_code_keeps_users_names_and_literals() {
    let code = awkward::GRAPH.code().to_string();
    for text in ["引用(", r#""a\"b<c>&amp;{}""#, r"Quoted<'\\'>", "lt: &u8"] {
        assert!(code.contains(text), "{text} is not in {code}");
    }
}

#[test]
fn a_generic_associated_injector_has_a_graph() {
    struct Holder;
    impl Holder {
        inject! {
            #[graph(PLAN)]
            fn init<T>(item: T) -> T {}
        }
    }
    assert_eq!(Holder::init(1), 1);
    assert_eq!(
        Picture::from_dot(&Holder::PLAN).described_edges(),
        ["item: T -move-> init"]
    );
}

/// The JSON that a page holds. `.ci/explorer` tests what a browser makes of it.
fn page_data(graph: &Graph) -> String {
    let page = graph.html().to_string();
    let (_, rest) = page.split_once(r#"type="application/json">"#).unwrap();
    rest.split_once("</script>").unwrap().0.to_owned()
}

#[test]
fn the_page_holds_what_is_built_and_how_it_is_taken() {
    let data = page_data(&APP);
    for text in ["storage::open", "_pool", "&mut Pool", "borrow mut", "clone"] {
        assert!(data.contains(&format!("\"{text}\"")), "{text} in {data}");
    }
    assert!(!data.contains("never_built"), "{data}");
}

#[test]
fn the_page_is_one_whole_file() {
    let page = APP.html().to_string();
    assert!(page.starts_with("<!doctype html>") && page.trim_end().ends_with("</html>"));
    assert_eq!(page.matches("</script").count(), 2);
    for text in ["<!--", "src=", "@import", "url(", "https:"] {
        assert!(!page.contains(text), "the page has {text}");
    }
}

#[test]
fn a_key_cannot_end_the_pages_data() {
    #[provider(collect, key = "</script><!--\"\\\n")]
    fn member() -> Pool {
        Pool
    }
    inject! {
        #[graph(GRAPH)]
        fn init() -> BTreeMap<&'static str, Pool> { member }
    }
    assert_eq!(init().len(), 1);
    let data = page_data(&GRAPH);
    assert!(data.ends_with('}') && !data.contains(['<', '\n']), "{data}");
    let key = r"\u003c/script>\u003c!--\u0022\u005c\u000a";
    assert!(data.contains(key), "{data}");
}

#[test]
fn labels_keep_pointers_and_hide_mermaids_keywords() {
    mod style {
        pub struct Theme;
    }
    inject! {
        #[graph(GRAPH)]
        fn init(themes: Vec<style::Theme>, bytes: *const u8) -> (Vec<style::Theme>, *const u8) {}
    }
    assert_eq!(init(vec![style::Theme], std::ptr::null()).0.len(), 1);
    for picture in [Picture::from_dot(&GRAPH), Picture::from_mermaid(&GRAPH)] {
        assert!(picture.shows("themes: Vec<style::Theme>"), "{picture:?}");
        assert!(picture.shows("bytes: *const u8"), "{picture:?}");
    }
    assert!(!GRAPH.mermaid().to_string().contains("style"));
}

#[test]
fn a_choice_inside_a_choice_is_an_arm_of_it() {
    trait Store {}
    trait Disk: Store {}
    #[provider]
    struct Memory;
    #[provider]
    struct Ssd;
    impl Store for Memory {}
    impl Store for Ssd {}
    impl Disk for Ssd {}
    #[provider]
    fn open(_: &dyn Store) -> Pool {
        Pool
    }
    inject! {
        #[graph(GRAPH)]
        fn init(lasts: bool, speed: u8) -> Pool {
            Memory, Ssd, open,
            bind Store = match bool { true => dyn Disk, false => Memory },
            bind Disk = match u8 { _ => Ssd },
        }
    }
    let Pool = init(true, 1);
    assert_eq!(
        Picture::from_dot(&GRAPH).described_edges(),
        [
            "Memory -arm-> bind Store = match bool",
            "Pool -move-> init",
            "Ssd -arm-> bind Disk = match u8",
            "bind Disk = match u8 -arm-> bind Store = match bool",
            "bind Store = match bool -borrow-> Pool",
            "lasts: bool -borrow-> bind Store = match bool",
            "speed: u8 -borrow-> bind Disk = match u8",
        ]
    );
}
