//! Each library through its fastest public API.
//!
//! Every encoder writes into a buffer that it keeps, and every decoder checks its input.

use std::fmt::Debug;
use std::hint::black_box;

use codec::format::{BincodeLegacy, BincodeStandard, Borsh, Compact, Format, Postcard};
use codec::{Codec, DecodeOwned, Encode};
use formats::logs::{Log, LogView};
use harness::Race;

/// More than any data set takes in any format.
pub const ROOM: usize = 16 << 20;

/// `Compact` as it encodes on most processors.
pub const UNMASKED: &str = "Compact without AVX-512";

/// One race for encoding and one for decoding. Each entry is checked before it runs.
#[derive(Default)]
pub struct Races<'a> {
    pub encode: Race<'a>,
    pub decode: Race<'a>,
    pub sizes: Vec<(&'static str, usize)>,
}

impl<'a> Races<'a> {
    /// `encode` writes into the start of its buffer and returns the length.
    pub fn enter<T: PartialEq + Debug>(
        &mut self,
        name: &'static str,
        value: &'a T,
        mut encode: impl FnMut(&T, &mut Vec<u8>) -> usize + 'a,
        mut decode: impl FnMut(&[u8]) -> T + 'a,
    ) {
        let mut buffer = vec![0; ROOM];
        let len = encode(value, &mut buffer);
        let bytes = buffer[..len].to_vec();
        assert!(decode(&bytes) == *value, "{name} does not read back what it wrote");
        self.sizes.push((name, len));
        self.encode.add(name, move || encode(black_box(value), black_box(&mut buffer)));
        self.decode.add(name, move || decode(black_box(&bytes)));
    }

    pub fn enter_ours<F: Format, T: Encode<F> + DecodeOwned<F> + PartialEq + Debug>(
        &mut self,
        value: &'a T,
    ) {
        let encode = |value: &T, buffer: &mut Vec<u8>| {
            buffer.clear();
            Codec::<F>::new().append(value, buffer).unwrap();
            buffer.len()
        };
        self.enter(F::NAME, value, encode, |bytes| Codec::<F>::new().decode(bytes).unwrap());
    }
}

/// The peers' traits are too unlike for one generic function.
macro_rules! races {
    ($value:expr, $type:ty) => {{
        use codec::format::{BincodeLegacy, BincodeStandard, Borsh, Compact, Postcard};
        use speedy::{Readable, Writable};

        type T = Vec<$type>;
        let value: &T = $value;
        let mut races = $crate::contenders::Races::default();
        races.enter_ours::<Compact, T>(value);
        races.enter_ours::<BincodeLegacy, T>(value);
        races.enter_ours::<BincodeStandard, T>(value);
        races.enter_ours::<Borsh, T>(value);
        races.enter_ours::<Postcard, T>(value);

        let mut buffer = Vec::new();
        races.encode.add($crate::contenders::UNMASKED, move || {
            buffer.clear();
            let append = || codec::Codec::<Compact>::new().append(std::hint::black_box(value), &mut buffer);
            harness::without(harness::Vectors::Avx512, append).unwrap()
        });

        let mut reused = codec::decode::<T>(&codec::encode(value).unwrap()).unwrap();
        let bytes = codec::encode(value).unwrap();
        races.decode.add("decode_into", move || {
            codec::Codec::<Compact>::new().decode_into(&mut reused, std::hint::black_box(&bytes)).unwrap()
        });

        // Where a library can write to a slice or a vector, both race and the faster one counts.
        let config = wincode::config::Configuration::default().disable_preallocation_size_limit();
        let decode = move |bytes: &[u8]| wincode::config::deserialize::<T, _>(bytes, config).unwrap();
        races!(@both races, "wincode", value, decode, |value, writer| wincode::config::serialize_into(writer, value, config).unwrap());
        let decode = |bytes: &[u8]| bincode1::deserialize(bytes).unwrap();
        races!(@both races, "bincode 1", value, decode, |value, writer| bincode1::serialize_into(writer, value).unwrap());
        let decode = |bytes: &[u8]| borsh::from_slice(bytes).unwrap();
        races!(@both races, "borsh", value, decode, |value, writer| borsh::to_writer(writer, value).unwrap());

        let len = Writable::<speedy::LittleEndian>::bytes_needed(value).unwrap();
        let encode = move |value: &T, buffer: &mut Vec<u8>| value.write_to_buffer(buffer).map(|()| len).unwrap();
        races.enter("speedy", value, encode, |bytes| T::read_from_buffer(bytes).unwrap());

        let config = bincode2::config::standard();
        let encode = move |value: &T, buffer: &mut Vec<u8>| bincode2::encode_into_slice(value, buffer, config).unwrap();
        races.enter("bincode 2", value, encode, move |bytes| bincode2::decode_from_slice(bytes, config).unwrap().0);

        let encode = |value: &T, buffer: &mut Vec<u8>| postcard::to_slice(value, buffer).unwrap().len();
        races.enter("postcard", value, encode, |bytes| postcard::from_bytes(bytes).unwrap());

        let (mut encoder, mut decoder, bytes) = (bitcode::Buffer::new(), bitcode::Buffer::new(), bitcode::encode(value));
        assert!(decoder.decode::<T>(&bytes).unwrap() == *value);
        races.sizes.push(("bitcode", bytes.len()));
        races.encode.add("bitcode", move || std::hint::black_box(encoder.encode(std::hint::black_box(value))).len());
        races.decode.add("bitcode", move || decoder.decode::<T>(std::hint::black_box(&bytes)).unwrap());

        use rkyv::rancor::Failure;
        let bytes = rkyv::to_bytes::<Failure>(value).unwrap();
        assert!(rkyv::from_bytes::<T, Failure>(&bytes).unwrap() == *value);
        races.sizes.push(("rkyv", bytes.len()));
        let (mut buffer, mut arena) = (bytes.clone(), rkyv::ser::allocator::Arena::new());
        races.encode.add("rkyv", move || {
            buffer.clear();
            let value = std::hint::black_box(value);
            rkyv::api::high::to_bytes_in_with_alloc::<_, _, Failure>(value, &mut buffer, arena.acquire()).unwrap().len()
        });
        races.decode.add("rkyv", move || rkyv::from_bytes::<T, Failure>(std::hint::black_box(&bytes)).unwrap());
        races
    }};
    (@both $races:ident, $name:literal, $value:ident, $decode:ident, |$item:ident, $writer:ident| $encode:expr) => {
        let to_slice = move |$item: &T, buffer: &mut Vec<u8>| {
            let mut rest = &mut buffer[..];
            let $writer = &mut rest;
            $encode;
            $crate::contenders::ROOM - rest.len()
        };
        $races.enter($name, $value, to_slice, $decode);
        let mut buffer = Vec::new();
        $races.encode.add($name, move || {
            buffer.clear();
            let ($item, $writer) = (std::hint::black_box($value), std::hint::black_box(&mut buffer));
            $encode;
        });
    };
}
pub(crate) use races;

/// Decoding the logs with their text borrowed. borsh cannot.
pub fn borrowed(logs: &Vec<Log>) -> Race<'static> {
    use speedy::{Readable, Writable};

    type Views<'a> = Vec<LogView<'a>>;

    let mut race = Race::new();
    let expected: &'static Views =
        Box::leak(Box::new(codec::decode(codec::encode(logs).unwrap().leak()).unwrap()));
    let mut enter =
        |name, bytes: Vec<u8>, mut decode: Box<dyn FnMut(&'static [u8]) -> Views<'static>>| {
            let bytes = &*bytes.leak();
            assert!(decode(bytes) == *expected, "{name} does not read back what it wrote");
            race.add(name, move || decode(black_box(bytes)));
        };
    macro_rules! ours {
        ($($format:ident)*) => {$(
            let codec = Codec::<$format>::new();
            enter($format::NAME, codec.encode(logs).unwrap(), Box::new(move |bytes| codec.decode(bytes).unwrap()));
        )*};
    }
    ours!(Compact BincodeLegacy BincodeStandard Borsh Postcard);
    enter(
        "wincode",
        wincode::serialize(logs).unwrap(),
        Box::new(|bytes| wincode::deserialize(bytes).unwrap()),
    );
    enter(
        "speedy",
        logs.write_to_vec().unwrap(),
        Box::new(|bytes| Views::read_from_buffer(bytes).unwrap()),
    );
    enter(
        "bincode 1",
        bincode1::serialize(logs).unwrap(),
        Box::new(|bytes| bincode1::deserialize(bytes).unwrap()),
    );
    let config = bincode2::config::standard();
    let bytes = bincode2::encode_to_vec(logs, config).unwrap();
    enter(
        "bincode 2",
        bytes,
        Box::new(move |bytes| bincode2::borrow_decode_from_slice(bytes, config).unwrap().0),
    );
    enter(
        "postcard",
        postcard::to_stdvec(logs).unwrap(),
        Box::new(|bytes| postcard::from_bytes(bytes).unwrap()),
    );
    let mut buffer = bitcode::Buffer::new();
    enter("bitcode", bitcode::encode(logs), Box::new(move |bytes| buffer.decode(bytes).unwrap()));
    race
}
