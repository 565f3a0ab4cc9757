//! Bytes and text that must not change: RPC headers as RFC 5531 lays them out, and generated Rust.

use codec::xdr::rpc::{Auth, AuthStatus, AuthSys, Call, Rejection, Reply};

use crate::{check, generate, refusal};

#[test]
fn call_headers() {
    let call = Call { xid: 9, program: 100_003, version: 3, procedure: 17, ..Call::default() };
    check(call.clone(), "9 0 2 186a3 3 11  0 0  0 0");
    let user = AuthSys { stamp: 7, machine_name: "a".into(), uid: 1000, gid: 100, gids: vec![4] };
    let verifier = Auth::Other { flavor: 6, body: vec![1] };
    check(
        Call { credential: user.into(), verifier, ..call },
        "9 0 2 186a3 3 11  1 1c 7 1 61000000 3e8 64 1 4  6 1 01000000",
    );
    assert_eq!(refusal::<Auth>("6 191"), "at byte 4: 401 bytes is over max_len = 400");
}

#[test]
fn reply_headers() {
    for (status, bytes) in [
        (Ok(()), "0 0 0 0"),
        (Err(Rejection::ProgUnavail), "0 0 0 1"),
        (Err(Rejection::ProgMismatch { low: 3, high: 4 }), "0 0 0 2 3 4"),
        (Err(Rejection::ProcUnavail), "0 0 0 3"),
        (Err(Rejection::GarbageArgs), "0 0 0 4"),
        (Err(Rejection::SystemErr), "0 0 0 5"),
        (Err(Rejection::RpcMismatch { low: 2, high: 2 }), "1 0 2 2"),
        (Err(Rejection::AuthError(AuthStatus::TOO_WEAK)), "1 1 5"),
    ] {
        check(Reply { xid: 9, verifier: Auth::None, status }, &format!("9 1 {bytes}"));
    }
    assert_eq!(refusal::<Reply>("9 1 0 0 0 6"), "at byte 20: no accept_stat is 6");
}

#[test]
fn generated_rust() {
    let rust = generate(include_str!("../../../../examples/xdr/inventory.x"));
    assert_eq!(rust, include_str!("../../specs/inventory.golden"));
}
