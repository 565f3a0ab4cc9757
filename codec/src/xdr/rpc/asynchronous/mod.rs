//! Feature `tokio`: many calls at once.

mod client;
mod records;
mod server;
mod service;
mod udp;

pub use client::AsyncClient;
pub use server::AsyncServer;
pub use service::{Answer, AsyncService};
