//! A server on loopback where anyone may ping, and only an authenticated caller may increment.
//!
//! An optional argument names a JSON policy for authenticated callers, in place of `policy.json`.

use std::error::Error;
use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use codec::action::{Permissions, Policy, ResourceName};
use codec::api::{Client, Protection, Router, Session};
use codec::{Action, Api, Decode, Encode};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

/// What an authenticated caller may do.
pub const POLICY: &[u8] = include_bytes!("policy.json");

/// It stands in for a real login, such as a client certificate.
pub const TOKEN: [u8; 8] = *b"sesame!!";

#[derive(Action)]
enum CounterAction {
    Increment,
}

/// Anyone may ask.
#[derive(Api, Encode, Decode)]
#[api(name = "ping", response = ())]
pub struct Ping;

/// Adds to the counter, and gives the new total.
#[derive(Api, Encode, Decode)]
#[api(name = "increment", response = u64)]
pub struct Increment(pub u8);

/// Compiles a policy, and refuses one with a slip, such as an unknown action.
pub fn load_policy(json: &[u8]) -> Result<Permissions, Box<dyn Error>> {
    let policy = Policy::parse(json, |text| serde_json::from_str(text))?;
    policy.check::<CounterAction>()?;
    Ok(policy.into())
}

/// Starts a server on a free port. Callers with the token get the `authenticated` permissions.
pub async fn start(authenticated: Permissions) -> Result<SocketAddr, Box<dyn Error>> {
    let (mut router, counter) = (Router::new(), Arc::new(AtomicU64::new(0)));
    router.register(Protection::none(), async |_, Ping| Ok(()))?;
    router.register_cloned(
        Protection::simple(|_| ResourceName::named("counter"), &CounterAction::Increment),
        async move |_, Increment(step)| {
            Ok(counter.fetch_add(step.into(), Ordering::Relaxed) + u64::from(step))
        },
    )?;

    let known = Session::authenticated("operator", authenticated);
    let login = async move |mut stream: TcpStream| {
        let mut token = [0; 8];
        stream.read_exact(&mut token).await?;
        Ok((
            stream,
            if token == TOKEN { known } else { Session::anonymous(Permissions::default()) },
        ))
    };
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    tokio::spawn(Arc::new(router).listen(listener, login, std::future::pending::<()>()));
    Ok(address)
}

/// Connects and logs in.
pub async fn connect(address: SocketAddr, token: [u8; 8]) -> io::Result<Client> {
    let mut stream = TcpStream::connect(address).await?;
    stream.set_nodelay(true)?;
    stream.write_all(&token).await?;
    Ok(Client::new(stream))
}

async fn demonstrate() -> Result<(), Box<dyn Error>> {
    let json = std::env::args_os().nth(1).map_or(Ok(POLICY.to_vec()), std::fs::read)?;
    let address = start(load_policy(&json)?).await?;
    for (caller, token) in [("anonymous", [0; 8]), ("operator", TOKEN)] {
        let client = connect(address, token).await?;
        client.call(&Ping).await?;
        match client.call(&Increment(5)).await {
            Ok(total) => println!("{caller}: pinged; the counter is now {total}"),
            Err(error) => println!("{caller}: pinged; {error}"),
        }
    }
    Ok(())
}

#[tokio::main]
async fn main() {
    if let Err(error) = demonstrate().await {
        eprintln!("error: {error}");
        std::process::exit(1);
    }
}
