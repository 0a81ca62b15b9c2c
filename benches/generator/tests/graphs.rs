//! The graphs have the shape that their flags promise. `.ci/graphs` compiles and runs the programs.

use di_core_generator::{Graph, Recipe, Wiring};

fn graph(flags: &str) -> Graph {
    Recipe::from_flags(flags).unwrap().graph().unwrap()
}

#[test]
fn the_root_needs_exactly_the_providers_asked_for() {
    for size in [1, 2, 13, 100, 5000] {
        for shape in ["", "--wide"] {
            let graph = graph(&format!("--size {size} {shape}"));
            assert_eq!(graph.build_order().len(), size);
            assert!(graph.levels()[graph.root()] <= 16);
        }
    }
}

#[test]
fn two_types_in_five_share_a_name_across_modules() {
    let nodes = graph("--size 1000").nodes;
    let mut sharing = 0;
    for node in &nodes {
        let namesakes = || nodes.iter().filter(|other| other.name == node.name);
        assert_eq!(
            namesakes()
                .filter(|other| other.module == node.module)
                .count(),
            1
        );
        sharing += usize::from(namesakes().count() > 1);
    }
    assert!((395..=400).contains(&sharing), "{sharing}");
}

#[test]
fn the_seed_decides_the_program() {
    let program = |flags| {
        Recipe::from_flags(flags)
            .unwrap()
            .program(Wiring::Hand)
            .unwrap()
    };
    assert_eq!(program("--seed 3"), program("--seed 3"));
    assert_ne!(program("--seed 3"), program("--seed 4"));
}

#[test]
fn an_edit_changes_one_file() {
    let mut recipe = Recipe::from_flags("").unwrap();
    let before = recipe.program(Wiring::Injected).unwrap().files;
    recipe.style.edits = 1;
    let after = recipe.program(Wiring::Injected).unwrap().files;
    assert_eq!(
        before
            .iter()
            .zip(&after)
            .filter(|(old, new)| old != new)
            .count(),
        1
    );
}

#[test]
fn a_faulty_graph_file_is_refused() {
    let leaf = r#"{"module": 0, "name": 0, "deps": []}"#;
    for (nodes, complaint) in [
        (String::new(), "must be a provider"),
        (
            r#"{"module": 0, "name": 0, "deps": [0]}"#.into(),
            "does not come before",
        ),
        (format!("{leaf}, {leaf}"), "repeats the name"),
        (
            format!(
                r#"{{"module": 1, "name": 0, "deps": [], "input": true, "cleanup": true}}, {leaf}"#
            ),
            "input 0",
        ),
    ] {
        let error = Graph::parse(&format!(r#"{{"nodes": [{nodes}]}}"#)).unwrap_err();
        assert!(error.to_string().contains(complaint), "{error}");
    }
}
