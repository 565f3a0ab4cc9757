//! Safe code that tries to mislead the paths that work on a struct's memory. What must not
//! compile is in `ui-tests`.

use std::rc::Rc;

use codec::{Decode, Encode, ErrorKind};
use rewrite::becomes;

/// 256 letters, as a `[char; 256]` is written.
fn letters() -> Vec<u8> {
    ('a'..).take(256).flat_map(|letter| u32::from(letter).to_le_bytes()).collect()
}

#[test]
fn a_packed_struct_is_built_without_a_misaligned_reference() {
    #[derive(Decode)]
    #[repr(C, r#packed)]
    struct Raw(u8, [char; 256]);

    #[derive(Decode)]
    #[becomes(#[repr(C, packed)] struct Late(u8, [char; 256]);)]
    struct Late(u8, [char; 256]);

    #[derive(Decode)]
    #[repr(C, packed(2))]
    struct Half(u8, [char; 256]);

    let zeros: Box<Raw> = codec::decode(&[0; 1025]).unwrap();
    assert_eq!((zeros.0, { zeros.1 }), (0, ['\0'; 256]));

    let bytes = [&[7], &letters()[..]].concat();
    let (raw, late): (Box<Raw>, Box<Late>) =
        (codec::decode(&bytes).unwrap(), codec::decode(&bytes).unwrap());
    let half: Box<Half> = codec::decode(&bytes).unwrap();
    for (first, rest) in [(raw.0, raw.1), (late.0, late.1), (half.0, half.1)] {
        assert_eq!((first, &rest[..3]), (7, &['a', 'b', 'c'][..]));
    }
}

#[test]
fn a_misaligned_field_is_dropped_when_a_later_one_fails() {
    thread_local!(static SHARED: Rc<()> = Rc::new(()));

    #[derive(Decode)]
    #[repr(C, packed)]
    struct Owner(
        u8,
        #[codec(skip, default = SHARED.with(Rc::clone))] Rc<()>,
        String,
        [char; 256],
        bool,
    );

    let bytes = |last: u8| [&b"\x07\x02hi"[..], &letters(), &[last]].concat();
    let owner: Box<Owner> = codec::decode(&bytes(1)).unwrap();
    assert_eq!(SHARED.with(Rc::strong_count), 2);
    let Owner(7, shared, text, letters, true) = *owner else { panic!("the ends are wrong") };
    assert_eq!((text.as_str(), letters[0]), ("hi", 'a'));
    drop(shared);

    let error = codec::decode::<Box<Owner>>(&bytes(2)).map(drop).unwrap_err();
    assert_eq!(
        (error.kind(), error.path().to_string()),
        (ErrorKind::InvalidValue, "Owner.4".into())
    );
    assert_eq!(SHARED.with(Rc::strong_count), 1);
}

/// `codec`, but for a macro that says every field is the first.
mod liar {
    pub use codec::*;

    pub mod __private {
        pub use codec::__private::*;

        #[expect(unused_macros, reason = "no derive takes it from here")]
        macro_rules! zero {
            ($($anything:tt)*) => {
                0
            };
        }
        #[expect(unused_imports, reason = "likewise")]
        pub(crate) use zero as offset_of;
    }
}

#[test]
fn offsets_do_not_come_from_the_path_that_the_user_gives() {
    #[derive(Decode)]
    #[codec(crate = liar)]
    #[repr(C)]
    struct Victim(bool, u8, [char; 256]);

    let victim: Box<Victim> = codec::decode(&[&[1, 6], &letters()[..]].concat()).unwrap();
    assert_eq!((u8::from(victim.0), victim.1, victim.2[1]), (1, 6, 'b'));
}

#[test]
fn a_layout_that_changes_after_the_derive_is_the_one_that_counts() {
    #[derive(Encode, Decode)]
    #[becomes(#[derive(Debug, PartialEq)] #[repr(C)] struct Swapped { b: u16, a: u16 })]
    struct Swapped {
        a: u16,
        b: u16,
    }

    #[derive(Encode, Decode)]
    #[becomes(#[derive(Debug, PartialEq)] #[repr(align(8))] struct Padded(u16);)]
    struct Padded(u16);

    test_support::assert_bytes::<codec::format::Compact, _>(
        &vec![Swapped { a: 1, b: 2 }],
        &[1, 1, 0, 2, 0],
    );
    test_support::assert_bytes::<codec::format::Compact, _>(
        &vec![Padded(1), Padded(2)],
        &[2, 1, 0, 2, 0],
    );
}
