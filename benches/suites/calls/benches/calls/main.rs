//! Calls a second over 127.0.0.1: `api` against tarpc, and ONC RPC against libtirpc.
//!
//! Every call echoes its bytes, on a new connection for each row, with `TCP_NODELAY`.
//! It needs `cc` and
//! libtirpc-dev. An argument runs only the rows whose names contain it.

mod api;
mod rpc;

use std::net::SocketAddr;

use harness::{Race, row};
use tokio::net::TcpListener;
use tokio::runtime::{Builder, Handle, Runtime};
use tokio::task::JoinSet;

#[derive(Clone, Copy)]
struct Load {
    bytes: usize,
    in_flight: usize,
    /// How many calls each of those makes in a turn.
    rounds: usize,
}

const LOADS: [Load; 4] = [
    Load { bytes: 16, in_flight: 1, rounds: 200 },
    Load { bytes: 16, in_flight: 64, rounds: 40 },
    Load { bytes: 64 << 10, in_flight: 1, rounds: 100 },
    Load { bytes: 64 << 10, in_flight: 64, rounds: 6 },
];

impl Load {
    fn payload(self) -> Vec<u8> {
        let mut rng = harness::rng();
        (0..self.bytes).map(|_| rng.u8(..)).collect()
    }

    /// One turn: a task for each call in flight, whose `call` gives the length of its reply.
    fn run<Reply>(self, runtime: &Runtime, call: impl FnMut() -> Reply + Clone + Send + 'static)
    where
        Reply: Future<Output = usize> + Send,
    {
        runtime.block_on(async {
            let tasks = (0..self.in_flight).map(|_| call.clone()).map(|mut call| async move {
                for _ in 0..self.rounds {
                    assert_eq!(call().await, self.bytes);
                }
            });
            JoinSet::from_iter(tasks).join_all().await;
        });
    }

    /// Runs a race of "ours" and `theirs`, and prints its row.
    fn report(self, setting: &str, race: &mut Race<'_>, theirs: &str, target: f64) {
        let name = format!("{setting}, {} bytes, {} in flight", self.bytes, self.in_flight);
        if !std::env::args().skip(1).all(|wanted| wanted.starts_with('-') || name.contains(&wanted))
        {
            return;
        }
        // Which cores the two ends land on matters, and changes. So the middle of five races counts.
        let (mut races, ours) = ([(); 5].map(|()| race.run()), "ours");
        races.sort_by(|a, b| a.ratio(theirs, ours).total_cmp(&b.ratio(theirs, ours)));
        let times = &races[2];
        let rate = |name| (self.in_flight * self.rounds) as f64 / times.of(name).as_secs_f64();
        let ratio = times.ratio(theirs, ours);
        let bare = times.get("bare").map(|_| format!("{:.2}", times.ratio(theirs, "bare")));
        row([
            name,
            format!("{:.0}", rate(ours)),
            format!("{:.0}", rate(theirs)),
            format!("{ratio:.2}"),
            if ratio >= target { "yes" } else { "**no**" }.into(),
        ]
        .into_iter()
        .chain(bare));
    }
}

fn runtime() -> Runtime {
    Builder::new_current_thread().enable_all().build().unwrap()
}

/// A runtime on a thread of its own, as a server in another process has.
fn runtime_apart() -> Handle {
    let runtime = runtime();
    let handle = runtime.handle().clone();
    std::thread::spawn(move || runtime.block_on(std::future::pending::<()>()));
    handle
}

/// Runs `serve` on `runtime` with a listener on a free port.
fn start<Serving>(runtime: &Handle, serve: impl FnOnce(TcpListener) -> Serving) -> SocketAddr
where
    Serving: Future<Output = ()> + Send + 'static,
{
    let (listener, _inside) =
        (std::net::TcpListener::bind("127.0.0.1:0").unwrap(), runtime.enter());
    let address = listener.local_addr().unwrap();
    listener.set_nonblocking(true).unwrap();
    runtime.spawn(serve(TcpListener::from_std(listener).unwrap()));
    address
}

fn main() {
    harness::keep_freed_memory();
    api::race();
    rpc::race();
}
