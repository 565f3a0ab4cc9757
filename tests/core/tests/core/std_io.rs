//! `encode_streaming`, `decode_from_buf_read` and `records`.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Write};

use codec::adapter::Delimited;
use codec::format::{Compact, Format, Postcard, Xdr};
use codec::{Codec, Decode, Encode, ErrorKind, Writer};
use test_support::measure;

const COMPACT: Codec = Codec::new();

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
#[codec(extensible)]
struct Chapter {
    words: Vec<u32>,
    #[codec(checksum)]
    lines: Vec<String>,
    #[codec(ecc)]
    sealed: Vec<u16>,
    #[codec(pad = 8)]
    flags: Vec<bool>,
    notes: BTreeMap<u8, Option<i64>>,
    parts: Vec<Chapter>,
}

fn chapter(size: usize, parts: Vec<Chapter>) -> Chapter {
    Chapter {
        words: (0..size as u32 / 4).collect(),
        lines: (0..size / 100).map(|line| format!("{line:é>0$}", line % 97)).collect(),
        sealed: vec![0x1234; size / 2],
        flags: (0..size % 1000).map(|index| index % 3 == 0).collect(),
        notes: [(1, None), (2, Some(-3))].into(),
        parts,
    }
}

/// Parts on either side of what a stream can hold, inside and beside each other.
fn book() -> Chapter {
    let leaves = |sizes: &[usize]| sizes.iter().map(|&size| chapter(size, vec![])).collect();
    let parts = vec![chapter(10, leaves(&[0, 300_001, 7])), chapter(70_003, leaves(&[80_000; 2]))];
    chapter(1234, parts)
}

#[test]
fn streaming_writes_the_same_bytes() {
    fn in_format<F: Format>() {
        let (codec, book, mut streamed) = (Codec::<F>::new(), book(), Vec::new());
        let len = codec.encode_streaming(&book, &mut streamed).unwrap();
        assert!(len == streamed.len() && streamed == codec.encode(&book).unwrap());
        assert_eq!(codec.max_bytes(len).encode_streaming(&book, io::sink()), Ok(len));
        for limit in [0, 100, len / 2, len - 1] {
            let error = codec.max_bytes(limit).encode_streaming(&book, io::sink()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::MaxBytes);
        }
    }

    in_format::<Compact>();
    in_format::<Xdr>();
}

#[test]
fn a_part_may_end_anywhere_near_the_end_of_the_buffer() {
    #[derive(Encode)]
    struct Parts<'a>(&'a [u8], #[codec(with = Delimited, checksum)] &'a [u8], u8);

    let bytes: Vec<u8> = (0..300_000u32).map(|index| (index % 251) as u8).collect();
    for before in [0, 1000, 229_370, 262_140] {
        for len in (262_120..262_150).chain([32_768, 229_376]) {
            let (parts, mut streamed) = (Parts(&bytes[..before], &bytes[..len], 7), Vec::new());
            COMPACT.encode_streaming(&parts, &mut streamed).unwrap();
            assert!(streamed == COMPACT.encode(&parts).unwrap(), "{before} and {len}");
        }
    }
}

#[test]
fn a_gibibyte_takes_under_a_mebibyte() {
    #[derive(Encode)]
    #[codec(extensible)]
    struct Snapshot<'a> {
        pages: Vec<&'a [u8]>,
    }

    let page = vec![7; 1 << 20];
    let snapshot = Snapshot { pages: vec![&page; 1024] };
    let codec = COMPACT.max_bytes(usize::MAX);
    let (len, usage) = measure(|| codec.encode_streaming(&snapshot, io::sink()));
    assert_eq!(len, Ok(5 + 2 + 1024 * (3 + (1 << 20))));
    assert!(usage.peak <= 256 << 10 && usage.allocations <= 2, "{usage:?}");
}

#[test]
fn a_checksum_does_not_hold_its_payload() {
    #[derive(Encode)]
    struct Checked(#[codec(checksum)] Vec<u8>);

    let value = Checked(vec![7; 4 << 20]);
    let (len, usage) = measure(|| COMPACT.encode_streaming(&value, io::sink()));
    assert!(len == COMPACT.encoded_len(&value) && usage.peak < 257 << 10, "{usage:?}");
}

#[test]
fn a_patch_of_bytes_that_are_gone_is_an_error_that_names_the_fix() {
    struct Stamped {
        len: usize,
        is_held: bool,
    }

    impl Encode for Stamped {
        fn encode<W: Writer>(&self, writer: &mut W) -> codec::Result<()> {
            let write = |writer: &mut W| {
                let start = writer.position();
                writer.write_zeros(self.len)?;
                writer.patch(start, |bytes| {
                    bytes[0] = 1;
                    Ok(())
                })
            };
            if self.is_held { writer.patchable(write) } else { write(writer) }
        }
    }

    for (len, is_held, count) in [(32 << 10, false, 20), (1 << 20, true, 2)] {
        let (value, mut streamed) =
            (Vec::from_iter((0..count).map(|_| Stamped { len, is_held })), Vec::new());
        COMPACT.encode_streaming(&value, &mut streamed).unwrap();
        assert!(streamed == COMPACT.encode(&value).unwrap());
    }
    let error = COMPACT
        .encode_streaming(&Stamped { len: 1 << 20, is_held: false }, io::sink())
        .unwrap_err();
    assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains("patchable"));
}

#[test]
fn a_part_that_changes_between_its_two_passes_is_an_error() {
    struct Growing(Cell<usize>);

    impl Encode for Growing {
        fn encode<W: Writer>(&self, writer: &mut W) -> codec::Result<()> {
            writer.write_zeros(self.0.replace(self.0.get() + 1))
        }
    }

    #[derive(Encode)]
    #[codec(format = Compact)]
    struct Outer(#[codec(with = Delimited)] Growing);

    let error =
        COMPACT.encode_streaming(&Outer(Growing(Cell::new(1 << 20))), io::sink()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidLength);
}

#[test]
fn a_failing_writer_is_reported() {
    let mut full = &mut [0; 100][..];
    let error = COMPACT.encode_streaming(&vec![0u8; 1 << 20], full.by_ref()).unwrap_err();
    assert_eq!(error.io_error().map(io::Error::kind), Some(io::ErrorKind::WriteZero));
}

#[test]
fn a_buffer_of_any_size_gives_the_value_and_keeps_the_rest() {
    fn in_format<F: Format>() {
        let (codec, value) = (Codec::<F>::new(), chapter(700, vec![chapter(5000, vec![])]));
        let bytes = [&codec.encode(&value).unwrap()[..], b"rest"].concat();
        for capacity in [1, 2, 7, 64, 67, 1000, 8192, 1 << 20] {
            let (mut reader, mut rest) =
                (BufReader::with_capacity(capacity, &bytes[..]), String::new());
            assert_eq!(codec.decode_from_buf_read(&mut reader).as_ref(), Ok(&value));
            reader.read_to_string(&mut rest).unwrap();
            assert_eq!(rest, "rest");
        }
    }

    in_format::<Compact>();
    in_format::<Xdr>();
    in_format::<Postcard>();
}

#[test]
fn a_buffer_of_any_size_gives_the_same_kind_of_error() {
    let bytes = COMPACT.encode(&chapter(103, vec![])).unwrap();
    for at in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] ^= 0x83;
        for (input, codec) in
            [(&damaged[..], COMPACT), (&bytes[..at], COMPACT), (&bytes, COMPACT.max_alloc(at * 3))]
        {
            let expected = codec.decode_from_reader::<Chapter>(input).map_err(|error| error.kind());
            for capacity in [1, 5, 4096] {
                let found = codec.decode_from_buf_read(BufReader::with_capacity(capacity, input));
                assert_eq!(found.map_err(|error| error.kind()), expected, "at {at}");
            }
        }
    }
}

#[test]
fn a_claim_reserves_nothing_that_has_not_arrived() {
    let claim = b"\xff\xff\xff\x7f and no more";
    let (errors, usage) = measure(|| {
        let text = COMPACT.decode_from_buf_read::<String>(&claim[..]).unwrap_err();
        [text, COMPACT.decode_from_buf_read::<Vec<u16>>(&claim[..]).unwrap_err()]
    });
    assert_eq!(errors.map(|error| error.kind()), [ErrorKind::UnexpectedEnd; 2]);
    assert!(usage.peak < 8192, "{usage:?}");
}

/// Gives its pieces one by one, and must not be asked for more.
struct Scripted(Vec<io::Result<&'static [u8]>>);

impl Read for Scripted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.remove(0)?.read(buffer)
    }
}

#[test]
fn it_retries_an_interruption_and_waits_for_no_byte_that_it_does_not_need() {
    let pieces = vec![Ok(&b"\x02h"[..]), Err(io::ErrorKind::Interrupted.into()), Ok(b"i")];
    let mut reader = BufReader::new(Scripted(pieces));
    assert_eq!(COMPACT.decode_from_buf_read(&mut reader), Ok((String::from("hi"), ())));
    assert_eq!(COMPACT.decode_from_buf_read(&mut reader), Ok(()));

    let broken = BufReader::new(Scripted(vec![Ok(b"\x02h"), Err(io::ErrorKind::TimedOut.into())]));
    let error = COMPACT.decode_from_buf_read::<String>(broken).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Io, 2));
}

#[test]
fn records_tell_a_clean_end_from_a_cut() {
    let (log, ends) = (b"\x01\x02hi\x02\x00\x03\x03abc", [0, 4, 6, 11]);
    let all = [(1u8, "hi"), (2, ""), (3, "abc")].map(|(id, text)| Ok((id, String::from(text))));
    for len in 0..=log.len() {
        let whole = ends.iter().rposition(|&end| end <= len).unwrap();
        let mut records = COMPACT.records(BufReader::with_capacity(3, &log[..len]));
        assert_eq!(Vec::from_iter(records.by_ref().take(whole)), all[..whole]);
        if len > ends[whole] {
            let error = records.next().unwrap().unwrap_err();
            assert_eq!(error.kind(), ErrorKind::UnexpectedEnd);
            assert!((ends[whole]..=len).contains(&error.offset()) && error.needed() > Some(len));
        }
        assert_eq!((records.next(), records.position()), (None, ends[whole] as u64));
    }
}

#[test]
fn records_end_at_an_error_and_have_limits_each() {
    let mut input = &[1, 0, 7, 1][..];
    let flags = Vec::from_iter(COMPACT.max_bytes(1).records::<bool>(&mut input));
    let flags =
        Vec::from_iter(flags.into_iter().map(|flag| flag.map_err(|error| error.to_string())));
    assert_eq!(flags, [Ok(true), Ok(false), Err("at byte 2: a bool is 7, not 0 or 1".into())]);
    assert_eq!(input.fill_buf().unwrap(), [1]);

    let nothing = Vec::from_iter(
        COMPACT.records::<()>(&[0][..]).map(|item| item.map_err(|error| error.kind())),
    );
    assert_eq!(nothing, [Err(ErrorKind::Unsupported)]);
}

#[test]
fn a_type_that_may_borrow_comes_owned_from_a_reader() {
    #[derive(Decode, Debug, PartialEq)]
    struct Label<'a>(Cow<'a, str>);

    let (bytes, label) = (&b"\x02hi"[..], Ok(Label("hi".into())));
    assert_eq!(COMPACT.decode_from_reader::<Label>(bytes), label);
    assert_eq!(COMPACT.decode_from_buf_read::<Label>(bytes), label);
    assert_eq!(COMPACT.records::<Label>(bytes).next(), Some(label));
    assert_eq!(
        COMPACT.decode_from_reader::<&str>(bytes).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}
