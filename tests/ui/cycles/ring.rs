// Wire: Cycle
#![allow(unused_variables)]

use di_core::{inject, provider};

struct Users;
struct Orders;
struct Billing;

#[provider]
fn users(orders: &Orders) -> Users {
    Users
}

#[provider]
fn orders(billing: &Billing) -> Orders {
    Orders
}

// Mistake: this parameter closes the ring.
#[provider]
fn billing(users: &Users) -> Billing {
    Billing
}

inject! {
    fn init_users() -> Users { users, orders, billing }
}

fn main() {}
