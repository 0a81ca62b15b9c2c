//! Fields move out of their struct where they can, and are cloned where they cannot.

use di_core::{inject, provider};

use crate::events::{Cloned, Dropped, NO_EVENTS, events_of};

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
