//! Clients and servers on `std::io` and `std::net`.

mod client;
mod deadline;
mod outbox;
mod server;
mod udp;

pub use client::Client;
pub use udp::{UdpClient, UdpServer};
