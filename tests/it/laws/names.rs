//! A parameter's name chooses among arguments and fields.

use di_core::{Factory, inject, provider};

#[provider(fields)]
struct Config {
    url: String,
}

#[test]
fn a_field_of_the_parameters_name_wins_over_an_argument_in_another_form() {
    #[provider]
    fn joined(url: &str, label: &str) -> Vec<String> {
        vec![url.into(), label.into()]
    }
    inject! { fn init(config: Config, label: &str) -> Vec<String> { fields Config, joined } }
    let config = Config {
        url: "field".into(),
    };
    assert_eq!(init(config, "argument"), ["field", "argument"]);
}

#[test]
fn a_factorys_plain_argument_does_not_displace_a_field_outside_its_result() {
    #[provider]
    #[derive(Clone)]
    struct Pool {
        url: String,
    }
    #[provider]
    struct Request {
        pool: Pool,
        path: String,
    }
    inject! { fn init(config: Config) -> Factory<Request, String> { fields Config, Pool, Request } }
    let request = init(Config {
        url: "field".into(),
    })
    .create("argument".into());
    assert_eq!([request.pool.url, request.path], ["field", "argument"]);
}

#[test]
fn a_bound_type_may_have_the_name_of_a_type_parameter() {
    #[provider(bind = std::fmt::Debug)]
    #[derive(Debug)]
    struct T;
    inject! { fn init() -> Box<dyn std::fmt::Debug> { T } }
    assert_eq!(format!("{:?}", init()), "T");
}
