//! What `macro_rules!` passes in keeps its meaning in every derive.

use std::fmt::Debug;

use codec::action::{Handler, Permissions, ResourceName, Statement};
use codec::format::{Compact, Xdr};
use codec::{Action, Api, Codec, Decode, Dispatch, Encode, ErrorKind, Key, MaxSize};
use test_support::assert_bytes;

#[test]
fn discriminants_and_tags() {
    macro_rules! define {
        ($base:expr, $repr:ident) => {
            #[derive(Encode, Decode, Key, Debug, PartialEq, Clone, Copy)]
            enum E {
                A = $base,
                B = $base + 1,
                C,
                D = 3 * $base,
            }

            #[derive(Key)]
            enum Literal {
                B = 17,
            }

            #[derive(Encode, Decode, Debug, PartialEq)]
            #[repr($repr)]
            enum Tagged {
                #[codec(tag = $base + 2)]
                A,
                #[codec(tag = identity!($base + 3))]
                B,
                C = !$base,
            }
        };
    }
    macro_rules! identity {
        ($value:expr) => {
            $value
        };
    }
    define!(1 << 4, u8);

    for value in [E::A, E::B, E::C, E::D] {
        assert_bytes::<Compact, _>(&value, &[value as u8]);
    }
    assert_bytes::<Compact, _>(&E::B, &[17]);
    assert_eq!(codec::key::encode(&E::B), codec::key::encode(&Literal::B));
    assert_bytes::<Compact, _>(&Tagged::A, &[18]);
    assert_bytes::<Compact, _>(&Tagged::B, &[19]);
    assert_bytes::<Xdr, _>(&Tagged::C, &[0, 0, 0, 0xef]);
}

#[test]
fn limits_defaults_and_lengths_of_arrays() {
    #[derive(Debug, PartialEq, Encode, Decode, MaxSize)]
    struct Block<const N: usize, const M: usize>([u8; N], [u8; M]);

    macro_rules! define {
        ($two:expr, $limit:expr) => {
            #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
            struct Fields {
                #[codec(max_len = $two * 2, min_len = 3 - $two)]
                text: String,
                #[codec(pad = 2 * $two)]
                padded: u8,
                #[codec(skip, default = $two * 3)]
                skipped: usize,
                array: [u8; $two * 2],
                block: Block<2, { $two * 2 }>,
            }

            #[derive(Decode, Debug)]
            struct Bounded(#[codec(max_len = $limit)] String);

            #[derive(Key)]
            #[key(prefix = $two * 2)]
            struct Name(#[key(max_len = $two * 2)] String);
        };
    }
    define!(1 + 1, |most: &usize| *most);

    let block = Block([5; 2], [6; 4]);
    let fields = Fields { text: "four".into(), padded: 1, skipped: 6, array: [4; 4], block };
    assert_bytes::<Compact, _>(
        &fields,
        b"\x04four\x01\0\0\0\x04\x04\x04\x04\x05\x05\x06\x06\x06\x06",
    );
    assert_eq!(<Fields as MaxSize>::MAX_SIZE, 19);
    assert_eq!(<Codec>::new().with_context(&2usize).decode::<Bounded>(b"\x02hi").unwrap().0, "hi");
    assert_eq!(codec::key::encode(&Name("four".into())).unwrap()[0], 4);
}

#[test]
fn types() {
    macro_rules! define {
        ($object:ty, $text:ty, $int:ty, $attribute:meta) => {
            #[derive(Encode, Debug)]
            #[codec(tag_type = $int)]
            enum Holder<'a> {
                #[codec(tag = 1 as $int << 2)]
                Both(#[codec(skip)] &'a $object, #[codec($attribute)] Option<$text>),
            }
        };
    }
    define!(dyn Debug + Sync, &'a str, u16, max_len = 1 + 1);

    let value = Holder::Both(&7, Some("hi"));
    assert_eq!(codec::encode(&value).unwrap(), b"\x04\0\x01\x02hi");
    assert!(matches!(value, Holder::Both(object, _) if format!("{object:?}") == "7"));
    let error = codec::encode(&Holder::Both(&7, Some("two+"))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidLength);
}

#[test]
fn raw_identifiers() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    #[r#repr(r#u8)]
    enum Spelt<r#T> {
        r#A(#[r#codec(r#varint)] u32, T) = !0,
    }

    #[derive(Encode, Decode, Key, Debug, PartialEq)]
    struct Keywords {
        r#gen: u8,
        r#type: u8,
    }

    assert_bytes::<Compact, _>(&Spelt::A(1, 2u8), &[0xff, 1, 1, 2]);
    assert_bytes::<Compact, _>(&Keywords { r#gen: 1, r#type: 2 }, &[1, 2]);
}

#[test]
fn the_names_of_our_parameters_capture_nothing() {
    type F = u16;
    macro_rules! hidden {
        () => {
            F
        };
    }

    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Named<R, W>(F, R, W);

    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Hidden(hidden!());

    #[derive(Decode)]
    struct Borrowed<'de>(&'de str);

    assert_bytes::<Compact, _>(&Named(1, 2u8, 3u8), &[1, 0, 2, 3]);
    assert_bytes::<Compact, _>(&Hidden(1), &[1, 0]);
    assert_eq!(codec::decode::<Borrowed>(b"\x01a").unwrap().0, "a");
}

#[test]
fn an_item_in_an_expression_has_its_own_self() {
    #[derive(Decode)]
    struct Outer(
        #[codec(skip, default = {
            struct Inner;
            impl Inner {
                const N: u8 = 1;
                const VALUE: u8 = Self::N;
            }
            Inner::VALUE
        } + Self::N)]
        u8,
    );

    impl Outer {
        const N: u8 = 10;
    }

    assert_eq!(codec::decode::<Outer>(&[]).unwrap().0, 11);
}

#[test]
fn actions_and_requests() {
    #[derive(Action, Clone, Copy)]
    enum Verb {
        Read,
        Write,
    }

    impl std::ops::BitOr for Verb {
        type Output = Self;

        fn bitor(self, other: Self) -> Self {
            other
        }
    }

    macro_rules! define {
        ($action:expr, $name:literal, $response:ty) => {
            #[derive(Dispatch)]
            enum Request {
                #[dispatch(simple = $action)]
                Save,
            }

            #[derive(Api, Encode, Decode)]
            #[api(name = $name, response = $response)]
            struct Ping;
        };
    }
    define!(Verb::Read | Verb::Write, "ping", Option<u8>);

    struct Server;

    impl Handler for Server {
        type Output = ();
        type Error = codec::action::PermissionDenied;
    }

    impl RequestHandler for Server {
        async fn resource_for_save(&self) -> Result<ResourceName<'static>, Self::Error> {
            Ok(ResourceName::named("file"))
        }

        async fn save(&self, _: &Permissions) -> Result<(), Self::Error> {
            Ok(())
        }
    }

    let is_allowed = |verb: Verb| {
        let permissions = Permissions::from(Statement::for_any().allowing(&verb));
        let call = std::pin::pin!(Request::Save.dispatch(&Server, &permissions));
        let polled = call.poll(&mut std::task::Context::from_waker(std::task::Waker::noop()));
        matches!(polled, std::task::Poll::Ready(Ok(())))
    };
    assert_eq!((is_allowed(Verb::Read), is_allowed(Verb::Write)), (false, true));
    assert_eq!(Ping::NAME, "ping");
}
