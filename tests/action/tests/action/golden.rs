//! The layouts of docs/actions.md, worked out by hand from that page.

use codec::action::{Identifier, Permissions, ResourceName, Statement};
use codec::api::{Limits, Protection, Router, Session};
use codec::format::Compact;
use codec::{Api, Decode, Encode};
use test_support::{assert_bytes, hex};

use crate::{Admin, at_once};

#[test]
fn statements() {
    assert_bytes::<Compact, _>(
        &Statement::for_any().allowing_all(),
        &hex("00  01 01 00  01 01  00  00"),
    );
    let pattern = ResourceName::named("a").and(2).and(vec![3]).and(Identifier::Any);
    let statement = Statement::for_resource(pattern)
        .allowing(&Admin::Restart)
        .denying_all()
        .with("s", "x")
        .with("i", -1)
        .with("u", 1u64);
    let bytes = "00
        01 04 020161 010200000000000000 030103 00
        01 00 01 01 0752657374617274
        01 03 0169 01ffffffffffffffff 0173 020178 0175 000100000000000000
        01 01";
    assert_bytes::<Compact, _>(&statement, &hex(bytes));
}

#[test]
fn requests_and_replies() {
    #[derive(Api, Encode, Decode)]
    #[api(name = "n", response = u8, error = bool)]
    struct Numbered(u8);

    let mut router = Router::<()>::with_limits(Limits::new().max_bytes(4));
    let protection = Protection::custom(|session, Numbered(number)| match number {
        3 => session.permissions().check(ResourceName::named("r"), &Admin::Restart),
        _ => Ok(()),
    });
    let handler = async |_, Numbered(number)| match number {
        1 => Ok(9),
        2 => Err(true),
        _ => panic!("as the test asks"),
    };
    router.register(protection, handler).unwrap();
    assert_eq!(Limits::new().encode_request(&Numbered(1)).unwrap(), hex("016e 01"));

    let session = Session::anonymous(Permissions::default());
    for (request, reply) in [
        ("016e 01", "00 09"),
        ("016e 02", "01 01"),
        ("016d", "02 00 00"),
        ("016e 010203", "02 02 08 0400000000000000"),
        ("016e 03", "02 03 0d 01020172 010752657374617274"),
        ("016e 04", "02 04 00"),
    ] {
        assert_eq!(at_once(router.handle(&session, &hex(request))), hex(reply), "{request}");
    }
    assert_eq!(at_once(router.handle(&session, &hex("016e")))[..2], [2, 1]);
}
