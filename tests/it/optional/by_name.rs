//! An optional need among the fields of a configuration.

use di_core::{inject, provider};

#[provider(fields)]
struct Config {
    webhook: Option<String>,
    sender: String,
}

#[provider]
struct Client {
    webhook: Option<String>,
    sender: Option<String>,
}

inject! {
    fn client(config: Config) -> Client { fields Config, Client }
}

#[test]
fn a_field_of_its_own_name_wins_over_an_option_of_another() {
    let client = client(Config {
        webhook: Some("url".into()),
        sender: "me".into(),
    });
    assert_eq!(client.webhook.as_deref(), Some("url"));
    assert_eq!(client.sender.as_deref(), Some("me"));
}
