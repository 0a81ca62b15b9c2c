use bon::{bon, builder};
use di_core::{inject, provider};

pub struct Server(pub u16);
pub struct Client(pub u16);

#[provider]
#[builder]
fn above(port: u16) -> Server {
    Server(port)
}

#[builder]
#[provider]
fn below(port: u16) -> Client {
    Client(port)
}

#[provider]
#[bon]
impl Server {
    #[builder]
    fn new(port: u16) -> Self {
        Self(port)
    }
}

#[bon]
#[provider]
impl Client {
    #[builder]
    fn new(port: u16) -> Self {
        Self(port)
    }
}

inject! {
    fn by_functions(port: u16) -> (Server, Client) { above, below }
    fn by_methods(port: u16) -> (Server, Client) { Server, Client }
}

fn main() {}
