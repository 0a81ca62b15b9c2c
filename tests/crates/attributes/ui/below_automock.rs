use di_core::{inject, provider};
use mockall::automock;

pub struct Clock;

#[automock]
#[provider]
impl Clock {
    #[provider]
    fn started() -> Self {
        Self
    }
}

inject! { fn init() -> Clock { Clock } }

fn main() {}
