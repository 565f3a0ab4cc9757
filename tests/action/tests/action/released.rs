//! Against `peer/main.rs` as the first release builds it. `.ci/parts/55-action.sh` does that.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Duration;

use codec::api::{CallError, Client, Limits, Router};
use tokio::time::timeout;

use crate::connections::listen;
use crate::peer::{Echo, Hang, with_handlers};

fn peer() -> Command {
    Command::new(std::env::var_os("RELEASED_PEER").expect("RELEASED_PEER names the program"))
}

#[tokio::test]
#[ignore = "needs a peer built from the first release"]
async fn an_old_client_calls_a_new_server() {
    let router = Router::with_limits(Limits::new().timeout(Duration::from_millis(50)));
    let (address, _running, _) = listen(Arc::new(with_handlers(router))).await;
    let output =
        tokio::task::spawn_blocking(move || peer().arg(address.port().to_string()).output());
    assert_eq!(
        String::from_utf8(output.await.unwrap().unwrap().stdout).unwrap(),
        "(Ok(\"hi\"), Err(Refused(Other)), Err(Api(7)))\nOk(1048576)\n"
    );
}

#[tokio::test]
#[ignore = "needs a peer built from the first release"]
async fn a_new_client_calls_an_old_server() {
    let mut server = peer().stdout(Stdio::piped()).spawn().unwrap();
    let port = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let client =
        Client::connect(format!("127.0.0.1:{port}"), Limits::new().max_in_flight(1)).await.unwrap();
    let mut outcomes = Vec::new();
    for text in ["hi".into(), "fail".into(), "x".repeat(1 << 20)] {
        // The old server answers the cancel with a refusal, which has no caller.
        assert!(timeout(Duration::from_millis(50), client.call(&Hang)).await.is_err());
        outcomes.push(client.call(&Echo(text)).await.map(|text| text.len()));
    }
    server.kill().and_then(|()| server.wait()).unwrap();
    assert_eq!(outcomes, [Ok(2), Err(CallError::Api(7)), Ok(1 << 20)]);
}
