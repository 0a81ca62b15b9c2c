//! The expansions in `tests/snapshots/`. Run with `UPDATE_SNAPSHOTS=1` to rewrite them.

use std::path::Path;
use std::{env, fs};

use di_core::Graph;

fn assert_snapshot(name: &str, graph: &Graph) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("snapshots")
        .join(name);
    let actual = format!("{}\n", graph.code().to_string().trim_end());
    if env::var_os("UPDATE_SNAPSHOTS").is_some_and(|value| value == "1") {
        fs::write(&path, &actual).unwrap();
    }
    let expected = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    assert!(
        actual == expected,
        "`{name}` changed; run with UPDATE_SNAPSHOTS=1 to accept this:\n{actual}"
    );
}

mod greeter {
    use di_core::{inject, provider};

    struct Message(String);

    #[provider]
    struct Greeter {
        message: Message,
    }

    struct Event(Greeter);

    #[provider]
    fn new_message(phrase: &str) -> Message {
        Message(phrase.into())
    }

    #[provider]
    fn new_event(greeter: Greeter) -> Result<Event, String> {
        if greeter.message.0.is_empty() {
            Err("nothing to say".into())
        } else {
            Ok(Event(greeter))
        }
    }

    inject! {
        #[graph(GRAPH)]
        fn init_event(phrase: &str) -> Result<Event, String> { new_message, Greeter, new_event }
    }

    #[test]
    fn expands_as_recorded() {
        assert_eq!(init_event("hello").unwrap().0.message.0, "hello");
        super::assert_snapshot("greeter.rs", &GRAPH);
    }
}

mod cleanups {
    use std::io;
    use std::sync::Arc;

    use di_core::{Cleanup, inject, provider};

    use crate::events::{closing, events_of};

    struct Config;
    struct Database;
    struct SqlUsers;
    struct Listener;

    trait UserStore {}

    impl UserStore for SqlUsers {}

    struct Server;

    #[provider]
    fn open(_config: &Config) -> io::Result<(Database, Cleanup)> {
        Ok((Database, closing("database")))
    }

    #[provider]
    fn migrate(_database: &Database) -> io::Result<()> {
        Ok(())
    }

    #[provider(bind = UserStore)]
    fn users(_database: Arc<Database>) -> SqlUsers {
        SqlUsers
    }

    #[provider]
    fn listen(_config: Config) -> (Listener, Cleanup) {
        (Listener, closing("listener"))
    }

    #[provider]
    fn serve(_users: Arc<dyn UserStore>, _database: Arc<Database>, _listener: Listener) -> Server {
        Server
    }

    inject! {
        #[graph(GRAPH)]
        fn init_server(config: Config) -> io::Result<(Server, Cleanup)> { open, migrate, users, listen, serve }
    }

    #[test]
    fn expands_as_recorded() {
        assert_eq!(
            events_of(|| drop(init_server(Config))).1,
            ["close listener", "close database"]
        );
        super::assert_snapshot("cleanups.rs", &GRAPH);
    }
}
