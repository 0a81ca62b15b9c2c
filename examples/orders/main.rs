//! An order service whose clock and payment gateway are injected, so that `tests.rs` can swap them.
//!
//! ```text
//! cargo run --example orders
//! ```

mod clock;
mod payments;
mod service;
#[cfg(test)]
mod tests;

use di_core::{inject, provider_set};

use crate::payments::Cents;
use crate::service::{OrderError, OrderService, Policy};

provider_set! {
    production {
        clock::SystemClock,
        payments::ConsoleGateway,
        OrderService,
        value Policy = Policy::STANDARD,
    }
}

inject! {
    fn init_orders() -> OrderService { production }
}

fn main() -> Result<(), OrderError> {
    let mut orders = init_orders();

    let order = orders.place(Cents(2450))?;
    println!("placed {order}");

    orders.cancel(order)?;
    println!("cancelled {order}");

    if let Err(error) = orders.cancel(order) {
        println!("cannot cancel {order} again: {error}");
    }
    Ok(())
}
