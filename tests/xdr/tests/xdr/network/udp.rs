//! The blocking client and server over UDP.

use std::iter;
use std::net::SocketAddr;
use std::thread;
use std::time::{Duration, Instant};

use codec::xdr::rpc::{CallError, Caller, Limits, Rejection, UdpClient, UdpServer};
use test_support::measure;
use xdr_tests::tally::TallyV1;

use super::{BRIEF, TALLY, Tally, listen_udp, udp_socket};
use crate::words;

#[test]
fn a_call_is_repeated_ever_more_slowly_until_its_deadline() {
    let (silent, address) = udp_socket();
    let limits = Limits::new().timeout(8 * BRIEF).retransmit(BRIEF / 2);
    let (mut client, start) =
        (UdpClient::connect(address, Caller::new().next_xid(5), limits).unwrap(), Instant::now());
    assert_eq!(client.call(TallyV1::FLIP, &1), Err(CallError::TimedOut));
    assert!(start.elapsed() >= 8 * BRIEF);

    silent.set_nonblocking(true).unwrap();
    let mut buffer = [0; 99];
    let sent = Vec::from_iter(iter::from_fn(|| {
        silent.recv(&mut buffer).ok().map(|len| buffer[..len].to_vec())
    }));
    // At 0, 25, 75, 175 and 375 ms, or later. With no backoff there would be 16.
    assert!((1..=5).contains(&sent.len()));
    assert!(sent.iter().all(|call| *call == words(&format!("5 {TALLY} 2  0 0 0 0  1"))));
}

#[test]
fn a_client_outlasts_a_lost_call_and_bad_datagrams() {
    let (socket, address) = udp_socket();
    thread::spawn(move || {
        let [_lost, (_, client)] = [(); 2].map(|()| socket.recv_from(&mut [0; 99]).unwrap());
        udp_socket().0.send_to(&words("5 1 0 0 0 0 bad"), client).unwrap();
        for reply in ["", "5", "4 1 0 0 0 0 1", "5 0 2", "5 1 0 0 0 6", "5 1 0 0 0 0 a"] {
            socket.send_to(&words(reply), client).unwrap();
        }
        while socket.recv(&mut [0; 99]).is_ok() {}
    });
    let limits = Limits::new().retransmit(BRIEF);
    assert_eq!(
        UdpClient::connect(address, Caller::new().next_xid(5), limits)
            .unwrap()
            .call(TallyV1::FLIP, &1),
        Ok(10)
    );
}

#[test]
fn a_bad_datagram_costs_only_itself() {
    let (address, rng) =
        (listen_udp(Tally::new().server(), Limits::new()), &mut fastrand::Rng::with_seed(3));
    let mut client =
        UdpClient::connect(address, Caller::new(), Limits::new().retransmit(BRIEF)).unwrap();
    for round in 0..200 {
        let mut bad = words(&format!("{round} {TALLY} 1  0 0 0 0  4 0"));
        bad[rng.usize(..20)] = rng.u8(..);
        bad.resize(rng.usize(..60), 0xff);
        // Its sender is gone before any reply comes.
        udp_socket().0.send_to(&bad, address).unwrap();
        assert_eq!(client.call(TallyV1::FLIP, &round), Ok(!round));
    }
    assert_eq!(client.call(TallyV1::ECHO, &vec![1; 65_460]).unwrap().len(), 65_460);
    assert_eq!(
        client.call(TallyV1::ECHO, &vec![1; 65_464]).unwrap_err().to_string(),
        "a call of 65508 bytes is over the 65507 that a datagram holds; use TCP"
    );
    assert_eq!(client.call(TallyV1::FILL, &65_480), Err(Rejection::SystemErr.into()));
}

#[test]
fn a_repeat_is_answered_from_a_cache_of_bounded_size() {
    let tally = Tally::new();
    let mut server = UdpServer::new(tally.server(), Limits::new().reply_cache(100_000));
    let mut runs = |port, xid: u32, rest: &str| {
        let (call, mut reply) = (words(&format!("{xid:x} {TALLY} {rest}")), Vec::new());
        server.handle(SocketAddr::from(([127, 0, 0, 1], port)), &call, &mut reply).unwrap();
        (tally.log.lock().unwrap().pop().is_some(), reply)
    };
    let reply = words("9 1 0 0 0 0 fffffffe");
    assert_eq!(runs(1, 9, "2  0 0 0 0  1"), (true, reply.clone()));
    assert_eq!(runs(1, 9, "2  0 0 0 0  1"), (false, reply.clone()));
    assert_eq!(runs(1, 9, "2  1 14 7 0 0 0 0  0 0  1"), (false, reply.clone()));
    assert_eq!(runs(2, 9, "2  0 0 0 0  1"), (true, reply.clone()));
    assert_eq!(runs(1, 9, "2  0 0 0 0  2"), (true, words("9 1 0 0 0 0 fffffffd")));
    assert_eq!(
        [runs(1, 9, "3  0 0 0 0  1"), runs(1, 9, "3  0 0 0 0  1")],
        [(true, vec![]), (false, vec![])]
    );

    let ((), usage) = measure(|| (0..3000).for_each(|xid| assert!(runs(3, xid, "2 0 0 0 0 1").0)));
    assert!(usage.live < 150_000, "{usage:?}");
    assert_eq!(runs(1, 9, "2  0 0 0 0  1"), (true, reply));
}

#[test]
fn a_read_timeout_gives_control_back() {
    let (socket, _) = udp_socket();
    socket.set_read_timeout(Some(Duration::from_millis(1))).unwrap();
    assert_eq!(UdpServer::new(Tally::new().server(), Limits::new()).serve(&socket), Ok(()));
}
