//! Taking money and giving it back.

use std::fmt;

use di_core::provider;

/// An amount of money.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cents(pub u64);

impl fmt::Display for Cents {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "${}.{:02}", self.0 / 100, self.0 % 100)
    }
}

/// The gateway refused a charge.
#[derive(Debug)]
pub struct Declined;

/// A payment processor.
pub trait Gateway {
    /// Takes the amount from the customer.
    fn charge(&self, amount: Cents) -> Result<(), Declined>;

    /// Gives the amount back.
    fn refund(&self, amount: Cents);
}

/// Prints each payment where a deployed service would call its processor.
#[provider(bind = Gateway)]
pub struct ConsoleGateway;

impl Gateway for ConsoleGateway {
    fn charge(&self, amount: Cents) -> Result<(), Declined> {
        println!("charged {amount}");
        Ok(())
    }

    fn refund(&self, amount: Cents) {
        println!("refunded {amount}");
    }
}
