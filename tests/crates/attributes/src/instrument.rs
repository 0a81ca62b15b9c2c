use di_core::{inject, provider};
use futures::executor::block_on;
use tracing::{Span, instrument, subscriber::with_default};
use tracing_subscriber::Registry;

/// The span that was current when it was built.
struct Witness(Option<&'static str>);

fn witness() -> Witness {
    Witness(Span::current().metadata().map(|span| span.name()))
}

mod function {
    use super::*;

    in_both_orders! {
        #[provider]
        #[instrument]
        fn open(port: u16) -> Witness {
            witness()
        }

        #[test]
        fn runs_in_its_span() {
            inject! { fn init(port: u16) -> Witness { open } }
            assert_eq!(with_default(Registry::default(), || init(5)).0, Some("open"));
        }
    }
}

mod async_function {
    use super::*;

    in_both_orders! {
        #[provider]
        #[instrument(err)]
        async fn open(port: u16) -> Result<Witness, String> {
            Ok(witness())
        }

        #[test]
        fn runs_in_its_span() {
            inject! { async fn init(port: u16) -> Result<Witness, String> { open } }
            let built = with_default(Registry::default(), || block_on(init(5)));
            assert_eq!(built.unwrap().0, Some("open"));
        }
    }
}

#[provider]
impl Witness {
    #[provider]
    #[instrument]
    fn above() -> Self {
        witness()
    }

    #[instrument]
    #[provider]
    fn below() -> Self {
        witness()
    }
}

#[test]
fn a_method_runs_in_its_span() {
    inject! {
        fn first() -> Witness { Witness::above }
        fn second() -> Witness { Witness::below }
    }
    let spans = with_default(Registry::default(), || [first().0, second().0]);
    assert_eq!(spans, [Some("above"), Some("below")]);
}
