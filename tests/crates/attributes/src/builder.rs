use bon::{Builder, bon, builder};
use di_core::{inject, provider};

mod derived {
    use super::*;

    in_both_orders! {
        #[provider]
        #[derive(Builder)]
        struct Server {
            #[builder(default)]
            port: u16,
        }

        #[test]
        fn is_built_from_its_fields_and_keeps_its_builder() {
            inject! { fn init(port: u16) -> Server { Server } }
            assert_eq!(init(5).port, 5);
            assert_eq!(Server::builder().build().port, 0);
        }
    }
}

mod function {
    use super::*;

    in_both_orders! {
        #[provider]
        #[builder(start_fn = server_builder)]
        fn server(port: u16) -> Server {
            Server(port)
        }

        struct Server(u16);

        #[test]
        fn is_called_as_written_and_keeps_its_builder() {
            inject! { fn init(port: u16) -> Server { server } }
            assert_eq!(init(5).0, 5);
            assert_eq!(server_builder().port(7).call().0, 7);
        }
    }
}

mod method {
    use super::*;

    in_both_orders! {
        #[provider]
        #[bon]
        impl Server {
            #[builder(start_fn = builder)]
            fn new(port: u16) -> Self {
                Server(port)
            }
        }

        struct Server(u16);

        #[test]
        fn is_called_as_written_and_keeps_its_builder() {
            inject! { fn init(port: u16) -> Server { Server } }
            assert_eq!(init(5).0, 5);
            assert_eq!(Server::builder().port(7).build().0, 7);
        }
    }
}
