//! A peer that CI builds with the first release, so it uses nothing newer.
//!
//! With no argument it serves on a free port of 127.0.0.1, which it prints. With a port it makes
//! calls there, and prints their outcomes.

use std::sync::Arc;

use codec::action::Permissions;
use codec::api::{Client, Protection, Router, Session};
use codec::{Api, Decode, Encode};
use tokio::net::{TcpListener, TcpStream};

/// Its text comes back, unless it is "fail".
#[derive(Api, Encode, Decode)]
#[api(name = "echo", response = String, error = u8)]
pub struct Echo(pub String);

/// It is never answered.
#[derive(Api, Encode, Decode)]
#[api(name = "hang", response = ())]
pub struct Hang;

/// Gives `router` its handlers.
pub fn with_handlers(mut router: Router<()>) -> Router<()> {
    let echo = async |_, Echo(text)| if text == "fail" { Err(7) } else { Ok(text) };
    router.register(Protection::none(), echo).unwrap();
    router.register(Protection::none(), |_, Hang| std::future::pending()).unwrap();
    router
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> codec::Result<()> {
    let Some(port) = std::env::args().nth(1) else {
        let listener = TcpListener::bind("127.0.0.1:0").await?;
        println!("{}", listener.local_addr()?.port());
        let (stream, session) =
            (listener.accept().await?.0, Session::anonymous(Permissions::default()));
        return Arc::new(with_handlers(Router::new())).serve(stream, session).await;
    };
    let client = Client::new(TcpStream::connect(format!("127.0.0.1:{port}")).await?);
    let echo = async |text: &str| client.call(&Echo(text.into())).await;
    println!("{:?}", tokio::join!(echo("hi"), client.call(&Hang), echo("fail")));
    println!("{:?}", echo(&"x".repeat(1 << 20)).await.map(|text| text.len()));
    Ok(())
}
