//! The same services, as each library's documentation would have them written.

mod nject;

use di_core_generator::Program;

use crate::services::{Services, measured};

const NJECT: &str = r#"nject = "=0.5.1""#;

pub struct Library {
    /// Its name in rows and packages.
    pub name: &'static str,
    /// Its name in the table.
    pub title: &'static str,
    pub dependency: Option<String>,
    /// Attributes that the crate needs at 1,000 services.
    pub preamble: &'static str,
    /// The structs, their wiring and the function `measured`.
    pub source: fn(&Services) -> String,
}

pub const HAND: Library = Library {
    name: "hand",
    title: "by hand",
    dependency: None,
    preamble: "",
    source: hand,
};

pub fn all() -> [Library; 6] {
    let library = |name, title, dependency: &str, source| Library {
        name,
        title,
        dependency: Some(dependency.into()),
        preamble: if dependency == NJECT {
            nject::PREAMBLE
        } else {
            ""
        },
        source,
    };
    [
        library(
            "di-core",
            "di-core",
            &Program::di_core_dependency(),
            di_core,
        ),
        library("nject-modules", "nject", NJECT, nject::modules),
        library(
            "nject-cache",
            "nject, with a hand-written cache",
            NJECT,
            nject::cache,
        ),
        library("shaku", "shaku", r#"shaku = "=0.6.3""#, shaku),
        library("dill", "dill", r#"dill = "=0.17.2""#, dill),
        library("froodi", "froodi", r#"froodi = "=1.0.0-beta.20""#, froodi),
    ]
}

/// The last taker of each `Arc` moves it.
fn hand(services: &Services) -> String {
    let mut takers_left = services.graph.count_takers(&services.order);
    let lets = services.each(|n| {
        let field = |need: usize| {
            takers_left[need] -= 1;
            match takers_left[need] {
                0 => format!(" service{need},"),
                _ => format!(" service{need}: service{need}.clone(),"),
            }
        };
        let fields: String = services.needs(n).map(field).collect();
        format!("    let service{n} = Arc::new(Service{n} {{{fields} }});\n")
    });
    let root = services.root;
    services.structs("")
        + &measured(
            &services.root_type(),
            &format!("{lets}    (service{root}, ())"),
        )
}

fn di_core(services: &Services) -> String {
    let root = services.root_type();
    let entries = services.each(|n| format!("        Service{n},\n"));
    services.structs("#[di_core::provider]")
        + &format!("\ndi_core::inject! {{\n    fn init() -> Arc<{root}> {{\n{entries}    }}\n}}\n")
        + &measured(&root, "    (init(), ())")
}

/// A component is known by a trait, so each service gets one.
fn shaku(services: &Services) -> String {
    let components = services.each(|n| {
        let field = |need| format!("    #[shaku(inject)]\n    service{need}: Arc<dyn Api{need}>,\n");
        let fields: String = services.needs(n).map(field).collect();
        format!(
            "\npub trait Api{n}: Visit + shaku::Interface {{}}\nimpl Api{n} for Service{n} {{}}\n\n\
             #[derive(shaku::Component)]\n#[shaku(interface = Api{n})]\npub struct Service{n} {{\n{fields}}}\n"
        )
    });
    let listed = Vec::from_iter(services.order.iter().map(|n| format!("Service{n}"))).join(", ");
    let body = "    let module = App::builder().build();\n    (shaku::HasComponent::resolve(&module), module)";
    components
        + &format!(
            "\nshaku::module! {{\n    App {{ components = [{listed}], providers = [] }}\n}}\n"
        )
        + &measured(&format!("dyn Api{}", services.root), body)
}

fn dill(services: &Services) -> String {
    let root = services.root_type();
    let additions = services.each(|n| format!("    builder.add::<Service{n}>();\n"));
    let body = format!(
        "    let mut builder = dill::Catalog::builder();\n{additions}    let catalog = builder.build();\n    \
         (catalog.get_one::<{root}>().unwrap(), catalog)"
    );
    services.structs("#[dill::component]\n#[dill::scope(dill::Singleton)]")
        + &measured(&root, &body)
}

fn froodi(services: &Services) -> String {
    let root = services.root_type();
    let entries = services.each(|n| format!("            provide::<Service{n}>(),\n"));
    let body = format!(
        "    let container = froodi::Container::new(froodi::registry! {{\n        \
         scope(froodi::DefaultScope::App) [\n{entries}        ],\n    }});\n    \
         (container.get::<{root}>().unwrap(), container)"
    );
    services.structs("#[derive(froodi::Construct)]") + &measured(&root, &body)
}
