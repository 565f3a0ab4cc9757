//! The calls that programs write for one message. All contenders have bincode 1's bytes.

use std::fmt::Debug;
use std::hint::black_box;
use std::io::BufReader;

use codec::format::BincodeLegacy;
use codec::{Codec, DecodeOwned, Encode};
use harness::{Race, Rng, Times};
use serde::{Serialize, de::DeserializeOwned};
use wincode::config::DefaultConfig;
use wincode::{SchemaReadOwned, SchemaWrite};

/// Enough that the processor cannot learn their lengths and variants by heart.
pub const MESSAGES: usize = 10_000;

const CODEC: Codec<BincodeLegacy> = Codec::new();

pub struct Results {
    pub encode: Times,
    pub decode: Times,
    /// Messages that follow each other in a stream.
    pub read_each: Times,
    /// The same messages as one list.
    pub read_list: Times,
}

/// One call for each input. A result is dropped at once, as a program that handles it would.
fn each<I, T>(inputs: impl IntoIterator<Item = I>, mut call: impl FnMut(I) -> T) {
    for input in inputs {
        black_box(&call(input));
    }
}

/// The source is opaque, as a file is, so that no contender sees past the buffer.
fn buffered(bytes: &[u8]) -> BufReader<Box<dyn std::io::Read + '_>> {
    BufReader::new(black_box(Box::new(bytes)))
}

pub fn run<T>(make: fn(&mut Rng) -> T) -> Results
where
    T: Encode<BincodeLegacy> + DecodeOwned<BincodeLegacy> + PartialEq + Debug,
    T: Serialize + DeserializeOwned,
    T: SchemaWrite<DefaultConfig, Src = T> + SchemaReadOwned<DefaultConfig, Dst = T>,
{
    let rng = &mut harness::rng();
    let values: Vec<T> = (0..MESSAGES).map(|_| make(rng)).collect();
    let encodings: Vec<_> = values.iter().map(|value| CODEC.encode(value).unwrap()).collect();
    for (value, bytes) in values.iter().zip(&encodings) {
        assert_eq!(*bytes, bincode1::serialize(value).unwrap());
        assert_eq!(*bytes, wincode::serialize(value).unwrap());
        assert_eq!(CODEC.decode::<T>(bytes).unwrap(), *value);
    }
    let (stream, list) = (encodings.concat(), CODEC.encode(&values).unwrap());
    let (values, mut rest) = (&values, &stream[..]);
    let slices = encodings.iter().map(|bytes| rest.split_off(..bytes.len()).unwrap());
    let (slices, stream, list) = (&slices.collect::<Vec<_>>(), &stream[..], &list[..]);
    assert!(
        CODEC.records::<T>(buffered(stream)).map(Result::unwrap).collect::<Vec<_>>() == *values
    );
    assert!(CODEC.decode_from_reader::<Vec<T>>(buffered(list)).unwrap() == *values);

    let encode = Race::new()
        .add("codec", || each(values, |value| CODEC.encode(value).unwrap()))
        .add("wincode", || each(values, |value| wincode::serialize(value).unwrap()))
        .add("bincode 1", || each(values, |value| bincode1::serialize(value).unwrap()))
        .run();
    let from_slices = || each(slices, |bytes| CODEC.decode::<T>(bytes).unwrap());
    let decode = Race::new()
        .add("codec", from_slices)
        .add("wincode", || each(slices, |bytes| wincode::deserialize::<T>(bytes).unwrap()))
        .add("bincode 1", || each(slices, |bytes| bincode1::deserialize::<T>(bytes).unwrap()))
        .run();
    let read_each = Race::new()
        .add("slice", from_slices)
        .add("reader", || {
            let mut reader = buffered(stream);
            each(0..MESSAGES, |_| CODEC.decode_from_reader::<T>(&mut reader).unwrap());
        })
        .add("bincode 1", || {
            let mut reader = buffered(stream);
            each(0..MESSAGES, |_| bincode1::deserialize_from::<_, T>(&mut reader).unwrap());
        })
        .add("buf_read", || {
            let mut reader = buffered(stream);
            each(0..MESSAGES, |_| CODEC.decode_from_buf_read::<T>(&mut reader).unwrap());
        })
        .add("records", || each(CODEC.records::<T>(buffered(stream)), Result::unwrap))
        .add("buffer", || drain(stream))
        .run();
    let read_list = Race::new()
        .add("slice", || CODEC.decode::<Vec<T>>(black_box(list)).unwrap())
        .add("reader", || CODEC.decode_from_reader::<Vec<T>>(buffered(list)).unwrap())
        .add("bincode 1", || bincode1::deserialize_from::<_, Vec<T>>(buffered(list)).unwrap())
        .add("buf_read", || CODEC.decode_from_buf_read::<Vec<T>>(buffered(list)).unwrap())
        .add("buffer", || drain(list))
        .run();
    Results { encode, decode, read_each, read_list }
}

/// What the `BufReader` costs with no decoding: it copies every byte once.
fn drain(bytes: &[u8]) {
    use std::io::BufRead;

    let mut reader = buffered(bytes);
    while let len @ 1.. = black_box(reader.fill_buf().unwrap()).len() {
        reader.consume(len);
    }
}
