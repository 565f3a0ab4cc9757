//! Record marking.

use std::io::{self, Read};

use codec::ErrorKind;
use codec::xdr::{RecordReader, RecordWriter};
use test_support::{hex, measure};

#[test]
fn a_record_is_cut_into_fragments() {
    let marked = |writer: RecordWriter, record: &[u8]| {
        let mut bytes = vec![9];
        writer.append(record, &mut bytes).map(|()| bytes)
    };
    let writer = RecordWriter::new();
    assert_eq!(marked(writer, b""), Ok(hex("09 80000000")));
    assert_eq!(marked(writer, b"abcd"), Ok(hex("09 80000004 61626364")));
    assert_eq!(marked(writer.max_fragment(2), b"abcd"), Ok(hex("09 00000002 6162 80000002 6364")));
    assert_eq!(marked(writer.max_bytes(3), b"abcd").unwrap_err().kind(), ErrorKind::MaxBytes);

    let mut bytes = vec![9];
    let too_long =
        writer.max_bytes(3).append_with(&mut bytes, |bytes| crate::XDR.append(&1, bytes));
    assert!(too_long.is_err() && bytes == [9]);
}

#[test]
fn any_fragments_in_any_pieces() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let records: Vec<Vec<u8>> =
            (0..3).map(|_| (0..rng.usize(..40)).map(|_| rng.u8(..)).collect()).collect();
        let mut stream = Vec::new();
        for record in &records {
            stream.extend([0; 4].repeat(rng.usize(..2)));
            RecordWriter::new().max_fragment(rng.usize(1..50)).append(record, &mut stream).unwrap();
        }
        let (mut reader, mut found) = (RecordReader::new().max_bytes(39), Vec::new());
        for mut piece in stream.chunks(rng.usize(1..60)) {
            while let Some(record) = reader.read(&mut piece).unwrap() {
                found.push(record.to_vec());
            }
            assert!(piece.is_empty());
        }
        assert_eq!((&found, reader.finish()), (&records, Ok(())));

        let mut input = &stream[..];
        for record in &records {
            assert_eq!(RecordReader::new().read_from(&mut input), Ok(Some(&record[..])));
        }
        assert_eq!(reader.read_from(input), Ok(None));
    }
}

#[test]
fn the_limit_is_on_the_whole_record_and_stays() {
    let (bytes, mut reader) =
        (hex("00000002 6162 80000002 6364"), RecordReader::new().max_bytes(3));
    let message = "at byte 6: a record of at least 4 bytes is over max_bytes = 3";
    assert_eq!(reader.read(&mut &bytes[..]).unwrap_err().to_string(), message);
    assert_eq!(reader.read(&mut &hex("80000000")[..]).unwrap_err().to_string(), message);
    assert_eq!(reader.read_from(io::empty()).unwrap_err().to_string(), message);
}

#[test]
fn a_mark_is_only_a_claim() {
    let bytes = hex("b0000000 6162");
    let (error, usage) = measure(|| RecordReader::new().read_from(&bytes[..]).unwrap_err());
    assert_eq!((error.kind(), error.needed()), (ErrorKind::UnexpectedEnd, Some(0x3000_0004)));
    assert!(usage.peak < 1024);

    let error = RecordReader::new().read_from(io::repeat(0)).unwrap_err();
    assert!(error.to_string().ends_with("a record has over 65536 empty fragments"));
}

/// A reader that always times out.
pub struct Stalled;

impl Read for Stalled {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::TimedOut.into())
    }
}

#[test]
fn a_long_record_survives_timeouts_anywhere() {
    let (rng, mut stream) = (&mut fastrand::Rng::with_seed(2), Vec::new());
    let record = Vec::from_iter((0..400_000).map(|_| rng.u8(..)));
    RecordWriter::new().max_fragment(150_001).append(&record, &mut stream).unwrap();
    let (mut reader, mut rest) = (RecordReader::new(), &stream[..]);
    while rest.len() > 30_000 {
        let piece = rest.split_off(..rng.usize(..30_000)).unwrap();
        assert_eq!(reader.read_from(piece.chain(Stalled)).unwrap_err().kind(), ErrorKind::Io);
    }
    assert!(reader.read_from(rest) == Ok(Some(&record[..])));
    let cut = reader.read_from(&stream[..100_000]).unwrap_err();
    assert_eq!((cut.offset(), cut.needed()), (100_000, Some(150_009)));
}

#[test]
fn a_timeout_loses_nothing() {
    let (bytes, mut reader) = (hex("80000002 6162"), RecordReader::new());
    assert_eq!(reader.read_from(bytes[..5].chain(Stalled)).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(reader.read_from(&bytes[5..]), Ok(Some(&b"ab"[..])));
}
