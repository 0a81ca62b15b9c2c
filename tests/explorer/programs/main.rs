//! Writes the pages and pictures that the tests open, into the folder that it is given.

// Parameters are named for the page to show, and some names are odd on purpose.
#![allow(unused, nonstandard_style)]

mod hostile;
mod shop;
mod types;

use std::{env, fmt::Display, fs, path::Path};

fn main() {
    let folder = env::args().nth(1).expect("a folder to write to");
    let write = |name: &str, text: &dyn Display| {
        fs::write(Path::new(&folder).join(name), text.to_string()).expect("a writable folder");
    };
    for (name, graph) in [
        ("shop", shop::SHOP),
        ("concurrent", shop::CONCURRENT),
        ("nothing", shop::NOTHING),
        ("hostile", hostile::GRAPH),
        ("types", types::GRAPH),
        ("words", types::WORDS),
    ] {
        write(&format!("{name}.html"), &graph.html());
        write(&format!("{name}.dot"), &graph.dot());
        write(&format!("{name}.mmd"), &graph.mermaid());
    }
    write("shop.log", &shop::run().join("\n"));
    write("types.txt", &types::SPELLINGS.join("\n"));
}
