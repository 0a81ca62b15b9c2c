//! Imports run one way, between stages and inside each.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use syn::{Item, UseTree};

type Module = Vec<String>;

/// Each path that a `use` names, as written.
fn paths(tree: &UseTree, mut above: Module, found: &mut Vec<Module>) {
    match tree {
        UseTree::Path(step) => {
            above.push(step.ident.to_string());
            paths(&step.tree, above, found);
        }
        UseTree::Group(group) => group
            .items
            .iter()
            .for_each(|tree| paths(tree, above.clone(), found)),
        UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
            above.push(ident.to_string());
            found.push(above);
        }
        UseTree::Glob(_) => found.push(above),
    }
}

/// Notes, for each two modules with one parent, whether anything in the first imports from the second.
fn read(folder: &Path, parent: &Module, imports: &mut BTreeMap<Module, BTreeSet<Module>>) {
    for path in fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let module = [&parent[..], std::slice::from_ref(&name)].concat();
        match &*name {
            "tests" | "mod" | "lib" => continue,
            _ if path.is_dir() => {
                read(&path, &module, imports);
                continue;
            }
            _ => {}
        }
        let mut written = Vec::new();
        for item in syn::parse_file(&fs::read_to_string(&path).unwrap())
            .unwrap()
            .items
        {
            if let Item::Use(import) = item {
                paths(&import.tree, Vec::new(), &mut written);
            }
        }
        for path in written {
            let ups = path
                .iter()
                .take_while(|segment| *segment == "super")
                .count();
            let target = match &*path[0] {
                "crate" => path[1..].to_vec(),
                "super" => [&module[..module.len() - ups], &path[ups..]].concat(),
                _ => continue,
            };
            if let Some(fork) = module
                .iter()
                .zip(&target)
                .position(|(ours, theirs)| ours != theirs)
            {
                imports
                    .entry(module[..=fork].to_vec())
                    .or_default()
                    .insert(target[..=fork].to_vec());
            }
        }
    }
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let mut imports = BTreeMap::new();
    read(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        &Vec::new(),
        &mut imports,
    );
    assert!(imports[&vec!["emit".to_owned()]].contains(&vec!["plan".to_owned()]));
    // What is left once no module can be peeled off lies on a circle, or leads to one.
    while let Some(leaf) = imports
        .iter()
        .find(|(_, used)| used.iter().all(|other| !imports.contains_key(other)))
        .map(|(module, _)| module.clone())
    {
        imports.remove(&leaf);
    }
    let left: Vec<_> = imports.keys().map(|module| module.join("::")).collect();
    assert_eq!(left, [""; 0]);
}
