//! A cache server and its client, which talk in frames over loopback.
//!
//! ```text
//! cargo run --example tokio_cache
//! ```

use std::collections::HashMap;
use std::io;
use std::net::Ipv4Addr;

use bytes::Bytes;
use codec::stream::{FrameCodec, Framing};
use codec::{Codec, Decode, Encode, Result};
use futures_util::{SinkExt, StreamExt};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::codec::Framed;

const WIRE: Codec = Codec::new().max_bytes(1 << 20);

#[derive(Encode, Decode)]
enum Request {
    /// `value` shares the memory that its frame arrived in.
    Put {
        #[codec(max_len = 64)]
        key: String,
        value: Bytes,
    },
    Get {
        #[codec(max_len = 64)]
        key: String,
    },
}

#[derive(Encode, Decode, Debug, PartialEq)]
enum Reply {
    Stored,
    Found(Bytes),
    Missing,
    Refused(String),
}

/// A connection on which each frame that arrives holds a `T`.
type Connection<T> = Framed<TcpStream, FrameCodec<T>>;

fn in_frames<T>(socket: TcpStream) -> Connection<T> {
    Framed::new(socket, FrameCodec::new(WIRE, Framing::U32Be))
}

/// Answers a client until it hangs up.
async fn serve(mut client: Connection<Request>) -> Result<()> {
    let mut cache = HashMap::new();
    // An error of the stream ends the connection. A bad request costs only its own frame.
    while let Some(request) = client.next().await.transpose()? {
        let reply = match request {
            Ok(Request::Put { key, value }) => {
                cache.insert(key, value);
                Reply::Stored
            }
            Ok(Request::Get { key }) => {
                cache.get(&key).cloned().map_or(Reply::Missing, Reply::Found)
            }
            Err(error) => Reply::Refused(error.to_string()),
        };
        client.send(reply).await?;
    }
    Ok(())
}

async fn call(server: &mut Connection<Reply>, request: impl Encode) -> Result<Reply> {
    server.send(request).await?;
    server.next().await.ok_or(io::Error::from(io::ErrorKind::UnexpectedEof))??
}

async fn converse() -> Result<Vec<Reply>> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let address = listener.local_addr()?;

    let server = async { serve(in_frames(listener.accept().await?.0)).await };
    let client = async {
        let server = &mut in_frames(TcpStream::connect(address).await?);
        Ok(vec![
            call(server, Request::Put { key: "motd".into(), value: "hello".into() }).await?,
            call(server, "not a request").await?,
            call(server, Request::Get { key: "motd".into() }).await?,
            call(server, Request::Get { key: "news".into() }).await?,
        ])
    };
    tokio::try_join!(server, client).map(|((), replies)| replies)
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    for reply in converse().await? {
        println!("{reply:?}");
    }
    Ok(())
}

#[tokio::test]
async fn the_server_answers_each_request() {
    let refusal = "Request at byte 0: no variant has the tag 13".into();
    let replies =
        [Reply::Stored, Reply::Refused(refusal), Reply::Found("hello".into()), Reply::Missing];
    assert_eq!(converse().await.unwrap(), replies);
}
