use async_trait::async_trait;
use di_core::{inject, provider};
use futures::executor::block_on;

#[async_trait]
trait Connect: Sized {
    async fn connect(port: u16) -> Result<Self, String>;
}

#[async_trait]
trait Migrate {
    async fn migrate(&self, log: &mut Vec<u16>);
}

mod constructor {
    use super::*;

    in_both_orders! {
        #[provider]
        #[async_trait]
        impl Connect for Db {
            async fn connect(port: u16) -> Result<Self, String> {
                if port == 0 { Err("no port".into()) } else { Ok(Db(port)) }
            }
        }

        struct Db(u16);

        #[test]
        fn is_awaited_and_may_fail() {
            inject! { async fn init(port: u16) -> Result<Db, String> { Db } }
            assert_eq!(block_on(init(5)).map(|db| db.0), Ok(5));
            assert_eq!(block_on(init(0)).map(|db| db.0), Err("no port".into()));
        }
    }
}

mod effect {
    use super::*;

    in_both_orders! {
        #[provider]
        #[async_trait]
        impl Migrate for Db {
            #[provider]
            async fn migrate(&self, log: &mut Vec<u16>) {
                log.push(self.0);
            }
        }

        struct Db(u16);

        #[test]
        fn is_awaited() {
            inject! { async fn init(db: Db, log: Vec<u16>) -> Vec<u16> { Db } }
            assert_eq!(block_on(init(Db(5), Vec::new())), [5]);
        }
    }
}
