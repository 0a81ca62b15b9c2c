//! What injection costs the compiler.

use std::path::Path;

use anyhow::Result;
use di_core_generator::{Program, Recipe, Wiring};

use super::twins;
use crate::{
    process::Usage,
    project::{Build, Project},
    report::Figure,
    session::{Comparison, Row, Session},
};

/// Name, description and generator flags of each graph for `cargo check`.
const CHECKED: [(&str, &str, &str); 10] = [
    ("1000", "1,000 providers", "--size 1000"),
    ("5000", "5,000 providers", "--size 5000"),
    ("arc", "1,000, shared by Arc", "--size 1000 --ownership arc"),
    (
        "methods",
        "1,000 impl blocks behind aliases of Arcs",
        "--size 1000 --ownership arc --methods",
    ),
    (
        "modules",
        "1,000, in #[provider] modules",
        "--size 1000 --layout modules",
    ),
    (
        "flat",
        "1,000, in one flat list",
        "--size 1000 --layout flat",
    ),
    (
        "optional-small",
        "1,000, half with an absent Option",
        "--size 1000 --optional 50",
    ),
    (
        "optional-large",
        "5,000, half with an absent Option",
        "--size 5000 --optional 50",
    ),
    (
        "concurrent-small",
        "250, all async under #[concurrent]",
        "--size 250 --concurrent",
    ),
    (
        "concurrent-large",
        "1,000, all async under #[concurrent]",
        "--size 1000 --concurrent",
    ),
];

/// Name, description and generator flags of each shape in which growth must be linear.
const GROWING: [(&str, &str, &str); 5] = [
    ("unique", "no shared names", "--shared-names 0"),
    ("shared", "40% shared names", ""),
    (
        "methods",
        "impl blocks behind aliases",
        "--ownership arc --methods",
    ),
    ("optional", "half take Options", "--optional 50"),
    ("concurrent", "#[concurrent]", "--concurrent"),
];

/// Every compile-time row. Those of a real application's graph need its file.
pub fn rows(graph: Option<&Path>) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    if let Some(path) = graph {
        let recipe = Recipe {
            graph: Some(path.into()),
            ..Recipe::from_flags("")?
        };
        let file = path.file_name().unwrap_or_default().display();
        let case = format!("{file}, {} providers", recipe.graph()?.build_order().len());
        rows.push(check("file", case.clone(), recipe.clone()));
        rows.push(full_build(
            "debug",
            Build::Debug,
            case.clone(),
            recipe.clone(),
        ));
        rows.push(full_build("release", Build::Release, case, recipe));
    }
    for (name, case, flags) in CHECKED {
        rows.push(check(name, case.into(), Recipe::from_flags(flags)?));
    }
    rows.push(Row::new("edit-1000", check_after_edit));
    rows.push(Row::new("macro-crate", macro_crate));
    for (name, case, flags) in GROWING {
        rows.push(Row::new(format!("growth-{name}"), move |session| {
            growth(session, name, case, flags)
        }));
    }
    Ok(rows)
}

fn afresh(session: &Session, name: &str, recipe: &Recipe, build: Build) -> Result<Comparison> {
    let [hand, injected] = twins(name, recipe)?;
    session.compare_afresh(&hand, &injected, build)
}

fn check(name: &str, case: String, recipe: Recipe) -> Row {
    let name = format!("check-{name}");
    Row::new(name.clone(), move |session| {
        let used = afresh(session, &name, &recipe, Build::Check)?;
        Ok(vec![
            used.time("cargo check", &case),
            used.memory("peak memory of cargo check", &case),
        ])
    })
}

fn full_build(profile: &'static str, build: Build, case: String, recipe: Recipe) -> Row {
    let name = format!("build-{profile}");
    Row::new(name.clone(), move |session| {
        let used = afresh(session, &name, &recipe, build)?;
        Ok(vec![
            used.time("cargo build", &format!("{case}, {profile}")),
        ])
    })
}

fn check_after_edit(session: &Session) -> Result<Vec<Figure>> {
    let editor = |wiring| {
        let mut recipe = Recipe::from_flags("--size 1000")?;
        let project = Project::twin(&Project::scratch(), "edit", &recipe, wiring)?;
        project.compile_afresh(Build::Check, session.caps)?;
        anyhow::Ok(move || {
            recipe.style.edits += 1;
            recipe
                .program(wiring)?
                .write(&project.directory.join("src"))?;
            project.compile(Build::Check, session.caps)
        })
    };
    let used = session.compare(editor(Wiring::Hand)?, editor(Wiring::Injected)?)?;
    Ok(vec![used.time(
        "cargo check",
        "1,000, again after editing one body",
    )])
}

/// Each crate is compiled alone, in a program that depends on both.
fn macro_crate(session: &Session) -> Result<Vec<Figure>> {
    let dependencies = vec![
        Program::di_core_dependency(),
        r#"serde_derive = "1""#.into(),
    ];
    let project = Project::create(
        &Project::scratch(),
        "macro-crate",
        Program::empty(dependencies),
    )?;
    let used = session.compare(
        || project.compile_dependency("serde_derive", session.caps),
        || project.compile_dependency("di-core-macros", session.caps),
    )?;
    Ok(vec![
        used.time("compiling the macro crate", "against serde_derive"),
    ])
}

/// The macros' own time is what expansion takes beyond that of the hand-wired twin.
fn growth(session: &Session, name: &str, case: &str, flags: &str) -> Result<Vec<Figure>> {
    const SMALL: u16 = 500;
    const LARGE: u16 = 5000;
    let sampler = |size: u16| {
        let name = format!("growth-{name}-{size}");
        let mut recipe = Recipe::from_flags(&format!("--size {size} {flags}"))?;
        let injected = Project::twin(&Project::scratch(), &name, &recipe, Wiring::Injected)?;
        // `try_join!` is a macro too, and its time must not be taken off ours.
        recipe.style.concurrent = false;
        let hand = Project::twin(&Project::scratch(), &name, &recipe, Wiring::Hand)?;
        // Samples of both sizes cover as many providers: a shorter one would more often find the
        // machine quiet, and so have the lower minimum.
        anyhow::Ok(move || {
            let mut total = Usage::default();
            for _ in 0..LARGE / size {
                total.seconds += injected.expand(session.caps)?.seconds;
                total.seconds -= hand.expand(session.caps)?.seconds;
            }
            Ok(total)
        })
    };
    let used = session.compare(sampler(SMALL)?, sampler(LARGE)?)?;
    let microseconds_each = |usage: Usage| usage.seconds * 1e6 / f64::from(LARGE);
    Ok(vec![Figure {
        measure: "macro time per provider, 5,000 against 500".into(),
        case: case.into(),
        unit: "µs".into(),
        baseline: microseconds_each(used.baseline),
        value: used.subject.map(microseconds_each),
    }])
}
