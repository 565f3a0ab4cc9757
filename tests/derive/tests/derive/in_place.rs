//! A large enum behind a pointer or in a list is built in place. It must read as it does by value.

use codec::format::{Compact, Format, Xdr};
use codec::{Codec, Decode, DecodeOwned, Encode};

#[derive(Debug, PartialEq, Encode, Decode)]
struct Account {
    name: String,
    key: [u8; 128],
    owner: Owner,
    is_open: bool,
}

#[derive(Debug, PartialEq, Encode, Decode)]
enum Owner {
    Nobody,
    Named(String),
    Other(Box<Change>),
}

#[derive(Debug, PartialEq, Encode, Decode)]
enum Change {
    Cleared,
    Created(Account),
    Updated { after: Account },
    Renamed { from: String, to: Owner },
    Noted(#[codec(max_len = 2)] String),
    Cached(#[codec(skip)] u8),
}

fn assert_as_by_value<F: Format>(change: &Change)
where
    Change: Encode<F> + DecodeOwned<F>,
{
    let codec = Codec::<F>::new();
    let bytes = codec.encode(change).unwrap();
    assert_eq!(*codec.decode::<Box<Change>>(&bytes).unwrap(), *change);
    let explained = codec.explain::<Box<Change>>(&bytes).to_string();
    assert_eq!(explained, codec.explain::<Change>(&bytes).to_string());
    for place in 0..bytes.len() {
        let changed = |byte| [&bytes[..place], &[byte], &bytes[place + 1..]].concat();
        for bad in [bytes[..place].to_vec(), changed(3), changed(9), changed(0xff)] {
            let in_place = codec.decode::<Box<Change>>(&bad).map(|change| *change);
            assert_eq!(in_place, codec.decode::<Change>(&bad), "{bad:02x?}");
        }
    }
}

#[test]
fn every_kind_of_variant_gives_the_value_and_the_errors_that_it_gives_by_value() {
    let account = |owner| Account { name: "ada".into(), key: [7; 128], owner, is_open: true };
    let inner = Box::new(Change::Created(account(Owner::Named("grace".into()))));
    for change in [
        Change::Cleared,
        Change::Created(account(Owner::Nobody)),
        Change::Updated { after: account(Owner::Other(inner)) },
        Change::Renamed { from: "a".into(), to: Owner::Named("b".into()) },
        Change::Noted("hi".into()),
        Change::Cached(0),
    ] {
        assert_as_by_value::<Compact>(&change);
        assert_as_by_value::<Xdr>(&change);
    }
}
