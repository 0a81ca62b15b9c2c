//! Fields move out of their struct where they can, and are cloned where they cannot.

use std::sync::Arc;

use di_core::{Factory, inject, provider};

use crate::events::{Cloned, Dropped, NO_EVENTS, events_of, noted};

#[test]
fn fields_that_are_not_clone_move_out_of_an_owned_struct() {
    struct Reader(u8);
    struct Writer(u8);
    #[provider(fields)]
    struct Halves {
        reader: Reader,
        writer: Writer,
    }
    inject! { fn init(halves: Halves) -> (Writer, Reader) { fields Halves } }
    let (writer, reader) = init(Halves {
        reader: Reader(1),
        writer: Writer(2),
    });
    assert_eq!((reader.0, writer.0), (1, 2));
}

#[provider(fields)]
struct Wallet {
    token: Cloned,
}

#[test]
fn a_field_is_cloned_only_if_its_struct_must_stay_whole() {
    #[provider]
    fn length(token: &Cloned) -> usize {
        token.0.len()
    }
    inject! {
        fn moved(wallet: Wallet) -> Cloned { fields Wallet }
        fn lent(wallet: Wallet) -> (Wallet, usize) { fields Wallet, length }
        fn kept(wallet: Wallet) -> (Wallet, Cloned) { fields Wallet }
        fn shared(wallet: std::sync::Arc<Wallet>) -> Cloned { fields Wallet }
    }
    let wallet = || Wallet {
        token: Cloned("token"),
    };
    assert_eq!(events_of(|| moved(wallet())).1, NO_EVENTS);
    assert_eq!(events_of(|| lent(wallet())).1, NO_EVENTS);
    assert_eq!(events_of(|| kept(wallet())).1, ["clone token"]);
    assert_eq!(events_of(|| shared(wallet().into())).1, ["clone token"]);
}

#[test]
fn a_struct_is_lent_before_its_field_moves_out() {
    #[provider]
    fn length(wallet: &Wallet) -> usize {
        wallet.token.0.len()
    }
    inject! { fn init(wallet: Wallet) -> (Cloned, usize) { fields Wallet, length } }
    let (result, events) = events_of(|| {
        init(Wallet {
            token: Cloned("token"),
        })
    });
    assert_eq!(result, (Cloned("token"), 5));
    assert_eq!(events, NO_EVENTS);
}

#[test]
fn fields_nest() {
    #[provider(fields)]
    struct Coat {
        wallet: Wallet,
        _key: Dropped,
    }
    inject! { fn init(coat: Coat) -> Cloned { fields Coat, fields Wallet } }
    let (token, events) = events_of(|| {
        init(Coat {
            wallet: Wallet {
                token: Cloned("token"),
            },
            _key: Dropped("key"),
        })
    });
    assert_eq!(token.0, "token");
    assert_eq!(events, ["drop key"]);
}

#[test]
fn a_setter_changes_the_field_in_its_struct() {
    #[provider]
    fn renew(token: &mut Cloned) {
        token.0 = "renewed";
    }
    inject! { fn init(wallet: Wallet) -> Wallet { fields Wallet, renew } }
    assert_eq!(
        init(Wallet {
            token: Cloned("token")
        })
        .token
        .0,
        "renewed"
    );
}

/// Its fields are `Clone`, and it is not.
#[provider(fields)]
struct Settings {
    host: Host,
    port: Port,
}

#[derive(Clone)]
struct Host(u8);

#[derive(Clone)]
struct Port(u8);

const SETTINGS: Settings = Settings {
    host: Host(1),
    port: Port(2),
};

#[test]
fn a_field_with_several_later_owners_is_cloned_out_before_its_struct_moves() {
    inject! {
        fn init(settings: Settings) -> (u8, u16, u32) {
            fields Settings,
            |settings: Settings| -> u8 { settings.port.0 },
            |host: Host| -> u16 { host.0.into() },
            |host: Host| -> u32 { host.0.into() },
        }
    }
    assert_eq!(init(SETTINGS), (2, 1, 1));
}

#[test]
fn a_field_is_shared_before_its_struct_is() {
    inject! {
        fn init(settings: Settings) -> (Factory<u8>, Factory<u16>, Arc<Host>) {
            fields Settings,
            |settings: &Settings| -> u8 { settings.port.0 },
            |settings: &Settings| -> u16 { settings.host.0.into() },
        }
    }
    let (port, host, shared) = init(SETTINGS);
    assert_eq!((port.create(()), host.create(()), shared.0), (2, 1, 1));
}

#[test]
fn a_field_moves_into_its_arc_after_its_struct_was_borrowed() {
    struct Socket(u8);
    #[provider(fields)]
    struct Connection {
        socket: Socket,
    }
    #[provider]
    fn look(connection: &Connection) -> u8 {
        connection.socket.0
    }
    #[provider]
    fn share(socket: Arc<Socket>) -> u16 {
        socket.0.into()
    }
    #[provider]
    fn peek(socket: &Socket) -> u32 {
        socket.0.into()
    }
    inject! {
        fn by_a_later_need(connection: Connection) -> u16 {
            fields Connection,
            look,
            |socket: Arc<Socket>, seen: u8| -> u16 { (socket.0 + seen).into() },
        }
        fn for_a_borrower(connection: Connection) -> u16 {
            fields Connection,
            look,
            |socket: &Arc<Socket>, seen: u8| -> u16 { (socket.0 + seen).into() },
        }
        fn after_an_owner(connection: Connection) -> (u16, u8) { fields Connection, look, share }
        fn after_a_borrower(connection: Connection) -> (u32, u16, u8) {
            fields Connection, look, share, peek,
        }
        fn after_factories(connection: Connection) -> (Factory<u32>, Factory<u16>, u8) {
            fields Connection, look, share, peek,
        }
    }
    let connection = || Connection { socket: Socket(3) };
    assert_eq!(by_a_later_need(connection()), 6);
    assert_eq!(for_a_borrower(connection()), 6);
    assert_eq!(after_an_owner(connection()), (3, 3));
    assert_eq!(after_a_borrower(connection()), (3, 3, 3));
    let (peeked, shared, seen) = after_factories(connection());
    assert_eq!((peeked.create(()), shared.create(()), seen), (3, 3, 3));
}

#[test]
fn shared_fields_are_borrowed_after_their_struct_has_moved() {
    inject! {
        fn init(settings: Settings) -> (u8, u16, Arc<Host>, Arc<Port>) {
            fields Settings,
            |settings: Settings| -> u8 { settings.port.0 },
            |host: &Host, port: &Port| -> u16 { (host.0 + port.0).into() },
        }
    }
    let (moved, borrowed, host, port) = init(SETTINGS);
    assert_eq!((moved, borrowed, host.0, port.0), (2, 3, 1, 2));
}

#[test]
fn a_field_is_not_cloned_early_from_a_struct_that_stays_in_its_arc() {
    inject! {
        fn init(wallet: Arc<Wallet>) -> (u8, u16) {
            fields Wallet,
            |_: Arc<Wallet>| -> u8 { noted("whole", 0) },
            |_: Arc<Cloned>| -> u16 { noted("field", 0) },
        }
    }
    let wallet = Arc::new(Wallet {
        token: Cloned("token"),
    });
    assert_eq!(
        events_of(|| init(wallet)).1,
        ["whole", "clone token", "field"]
    );
}
