//! nject builds a new value for each taker, unless something holds the value and hands it out.

use crate::services::{Services, measured};

/// Each attribute on a struct is one more level of macro expansion.
pub const PREAMBLE: &str = "#![recursion_limit = \"4096\"]\n";

/// Its own way: modules hold and export what is shared, and `init!` builds each from those before
/// it. One module for each level of the graph is the fewest that will do.
pub fn modules(services: &Services) -> String {
    let levels = services.graph.levels();
    let mut text = services.structs("#[nject::injectable]");
    let mut names = Vec::new();
    for level in 1..levels[services.root] {
        let (mut exports, mut fields) = (String::new(), String::new());
        for n in services.order.iter().filter(|&&n| levels[n] == level) {
            exports +=
                &format!("#[export(std::sync::Arc<crate::Service{n}>, self.service{n}.clone())]\n");
            fields += &format!(
                "    #[inject(|it: Service{n}| Arc::new(it))]\n    service{n}: Arc<Service{n}>,\n"
            );
        }
        text += &format!(
            "\n#[nject::injectable]\n#[nject::module]\n{exports}struct Level{level} {{\n{fields}}}\n"
        );
        names.push(format!("Level{level}"));
    }
    let body = format!("    (Arc::new(nject::init!({})), ())", names.join(", "));
    text + &measured(&services.root_type(), &body)
}

/// Not from its documentation, but far cheaper to compile: a once-cell for each service.
pub fn cache(services: &Services) -> String {
    let provides = services.each(|n| {
        format!("#[provide(Arc<Service{n}>, self.service{n}.get_or_init(|| Arc::new(self.provide())).clone())]\n")
    });
    let fields =
        services.each(|n| format!("    service{n}: std::cell::OnceCell<Arc<Service{n}>>,\n"));
    let body = "    let app = App::default();\n    (Arc::new(app.provide()), app)";
    services.structs("#[nject::injectable]")
        + &format!(
            "\n#[derive(Default)]\n#[nject::provider]\n{provides}struct App {{\n{fields}}}\n"
        )
        + &measured(&services.root_type(), body)
}
