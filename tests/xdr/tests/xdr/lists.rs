//! Linked lists, in each way that a file can write them.

use codec::ErrorKind;
use codec::xdr::{List, NonEmptyList};
use test_support::{measure, on_small_stack};
use xdr_tests::lists::*;

use crate::nfs3::{Entry, Listing, ReaddirplusResult};
use crate::{XDR, check, refusal, words};

#[test]
fn every_form_of_a_list_is_a_vector() {
    let (values, bytes) = ([7, 9], "1 7 1 9 0");
    check(ThroughTypedef(values.map(|value| Body { value }).into()), bytes);
    check(UsesRenamed { list: values.map(|value| Renamed { value }).into() }, bytes);
    check(Starred(values.map(|value| StarredNode { value }).into()), bytes);
    check(ByUnion(values.map(|value| ByUnionElement { value }).into()), bytes);
    check(ByArray(values.map(|value| ByArrayNode { value }).into()), bytes);
    check(List(values.into()), bytes);
    check(Starred(vec![]), "0");
    assert!(refusal::<Starred>("1 7 2").starts_with("Starred.0 at byte 8: the flag"));
    assert!(refusal::<Starred>("1 7 1").starts_with("Starred.0[1].value at byte 12"));
}

#[test]
fn a_node_by_value_is_a_list_that_cannot_be_empty() {
    let node = |first| N { g: [first, 0] };
    let value = ByValue { first: vec![node(5), node(6)], several: vec![vec![node(7)]] };
    check(value, "5 0 1 6 0 0  1 7 0 0");
    check(EchoArgs(vec![Body { value: 3 }]), "3 0");
    let error = XDR.encode(&NonEmptyList::<N>(vec![])).unwrap_err();
    assert_eq!(error.to_string(), "at byte 0: this list cannot be empty");
}

#[test]
fn fields_after_the_link_come_back_in_reverse() {
    let nodes = [7, 9].map(|value| ((), LinkFirstAfter { value }));
    check(Backwards(nodes.into()), "1 1 0 9 7");
    let nodes = [1, 2].map(|at| (MiddleBefore { before: at }, MiddleAfter { after: at + 2 }));
    check(HoldsMiddle { first: nodes.into() }, "1 1 2 0 4 3");

    let bytes = [words("1").repeat(100_000), words("0").repeat(100_001)].concat();
    on_small_stack(|| {
        assert_eq!(XDR.encode(&XDR.decode::<Backwards>(&bytes).unwrap()).unwrap(), bytes)
    });
}

#[test]
fn siblings_take_no_depth_but_children_do() {
    let wide = [words("1 0").repeat(1000), words("0")].concat();
    assert_eq!(XDR.decode::<Folders>(&wide).unwrap().len(), 1000);
    let deep = words("1").repeat(100_000);
    let error = on_small_stack(|| XDR.decode::<Folders>(&deep).unwrap_err());
    assert_eq!(error.kind(), ErrorKind::MaxDepth);
}

#[test]
fn a_list_is_charged_to_the_budget_and_reuses_its_memory() {
    let bytes = [words("1 7").repeat(1000), words("0")].concat();
    let error = XDR.max_alloc(1000).decode::<Starred>(&bytes).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MaxAlloc);

    let mut list: Starred = XDR.decode(&bytes).unwrap();
    assert_eq!(measure(|| XDR.decode_into(&mut list, &bytes)).1.allocations, 0);
    XDR.decode_into(&mut list, &words("1 9 0")).unwrap();
    assert_eq!(*list, [StarredNode { value: 9 }]);
}

#[test]
fn a_directory_of_100_000_entries_fits_a_small_stack() {
    let entry = words("1  0 5  2 61620000  0 6  0  1 1 07000000");
    let bytes = [words("0  0  0 0"), entry.repeat(100_000), words("0  1")].concat();
    on_small_stack(|| {
        let reply: ReaddirplusResult = XDR.decode(&bytes).unwrap();
        let (name, handle) = ("ab".into(), Some(vec![7].into()));
        let entries =
            vec![Entry { file_id: 5, name, cookie: 6, attributes: None, handle }; 100_000];
        let listing = Listing { directory: None, verifier: [0; 8], entries, is_complete: true };
        assert!(reply == ReaddirplusResult::Ok(listing));
        assert!(XDR.encode(&reply).unwrap() == bytes);
        drop(reply);
    });
}
