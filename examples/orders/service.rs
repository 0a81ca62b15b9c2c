//! The rules for placing and cancelling orders.

use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;
use std::time::{Duration, Instant};

use di_core::provider;

use crate::clock::Clock;
use crate::payments::{Cents, Declined, Gateway};

/// The terms of sale.
pub struct Policy {
    /// How long after placing an order the customer may still cancel it.
    pub cancel_within: Duration,
}

impl Policy {
    /// Half an hour to cancel.
    pub const STANDARD: Self = Self {
        cancel_within: Duration::from_secs(30 * 60),
    };
}

/// Names an order that was placed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OrderId(u64);

impl fmt::Display for OrderId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "order {}", self.0)
    }
}

/// Why an order was not placed, or not cancelled.
#[derive(Debug, PartialEq, Eq)]
pub enum OrderError {
    /// The gateway refused the charge.
    Declined,
    /// The order was never placed, or is already cancelled.
    NotOpen,
    /// The time to cancel has passed.
    TooLate,
}

impl fmt::Display for OrderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Declined => "the payment was declined",
            Self::NotOpen => "no such order is open",
            Self::TooLate => "it is too late to cancel",
        })
    }
}

struct Order {
    total: Cents,
    placed_at: Instant,
}

/// Places and cancels orders.
#[provider]
pub struct OrderService {
    gateway: Rc<dyn Gateway>,
    clock: Rc<dyn Clock>,
    policy: Policy,
    #[provider(default)]
    open: HashMap<OrderId, Order>,
    #[provider(default)]
    placed: u64,
}

impl OrderService {
    /// Charges the customer and opens an order.
    pub fn place(&mut self, total: Cents) -> Result<OrderId, OrderError> {
        let charged = self.gateway.charge(total);
        charged.map_err(|Declined| OrderError::Declined)?;

        self.placed += 1;
        let id = OrderId(self.placed);
        let placed_at = self.clock.now();
        self.open.insert(id, Order { total, placed_at });
        Ok(id)
    }

    /// Refunds an open order, if the policy still allows it.
    pub fn cancel(&mut self, id: OrderId) -> Result<(), OrderError> {
        let order = self.open.get(&id).ok_or(OrderError::NotOpen)?;
        if self.clock.now() - order.placed_at > self.policy.cancel_within {
            return Err(OrderError::TooLate);
        }
        self.gateway.refund(order.total);
        self.open.remove(&id);
        Ok(())
    }
}
