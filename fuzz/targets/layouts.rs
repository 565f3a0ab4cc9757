#![no_main]

use codec::Codec;
use codec::format::{BigEndian, Compact};
use layout_examples::bitcoin::{Bitcoin, Block, Transaction};
use layout_examples::{pcap, pcapng, wav};

/// What a layout accepts must encode back to itself, and every way in must agree.
macro_rules! check {
    ($format:ty, $type:ty, $bytes:expr) => {{
        let codec = Codec::<$format>::new().max_alloc(1 << 20);
        match codec.decode::<$type>($bytes) {
            Ok(mut value) => {
                assert_eq!(codec.encoded_len(&value), Ok($bytes.len()));
                assert_eq!(codec.encode(&value).unwrap(), $bytes);
                // Over a value that a failed decode may have left.
                let _ = codec.decode_into(&mut value, &$bytes[..$bytes.len() / 2]);
                codec.decode_into(&mut value, $bytes).unwrap();
                assert_eq!(codec.encode(&value).unwrap(), $bytes);
            }
            Err(error) => {
                assert!(error.offset() <= $bytes.len(), "{error}");
                let is_short = $bytes.len() <= 100;
                assert!(!is_short || codec.explain::<$type>($bytes).to_string().contains("^^"));
            }
        }
    }};
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else {
        return;
    };
    match choice % 6 {
        0 => check!(Compact, pcap::Capture, bytes),
        1 => check!(Compact, pcapng::Capture, bytes),
        2 => check!(BigEndian<Compact>, pcapng::Capture, bytes),
        3 => check!(Compact, wav::Wav, bytes),
        4 => check!(Bitcoin, Block<&[u8]>, bytes),
        _ => {
            let codec = Codec::<Bitcoin>::new();
            let whole = codec.decode_prefix::<Transaction<Vec<u8>>>(bytes).map(|(value, _)| value);
            let streamed = codec.decode_from_reader::<Transaction<Vec<u8>>>(bytes);
            assert_eq!(whole.ok(), streamed.ok());
        }
    }
});
