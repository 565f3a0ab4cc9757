use codec::dialect::{Dialect, InDialect, InvalidDialect, NamedDialect, Pattern};
use codec::format::{Compact, Postcard, Xdr};
use codec::{Codec, Decode, Encode, ErrorKind};
use serde_json::Value;
use test_support::{assert_bytes, hex, vectors};

use crate::{noise, rng, rows, text};

const AB: Dialect = Dialect::literal(&[Pattern::literal("ab")]);
const MIXED: Dialect = Dialect::literal(&[
    Pattern::literal("!\0"),
    Pattern::literal("abc"),
    Pattern::literal("xyzw"),
    Pattern::literal("aeiou"),
    Pattern::literal("MNOPQR"),
]);

fn patterns(json: &Value) -> Vec<Pattern> {
    rows(json).iter().map(|letters| Pattern::new(text(letters)).unwrap()).collect()
}

#[test]
fn the_longest_and_shortest_words() {
    let text = "aaaaaaaabbbbbbbb ".repeat(16) + &"ab ".repeat(18);
    let payload = [[0xff; 12].as_slice(), &[0; 13]].concat();
    assert_eq!((AB.encode(&payload), AB.decode(&text)), (text, Ok(payload)));
}

#[test]
fn every_word_of_every_pattern_is_read() {
    let payload: Vec<u8> = (0..64).flat_map(|value| [0, 0, value]).collect();
    for dialect in MIXED.patterns().chunks(1).map(Dialect::literal) {
        assert_eq!(dialect.decode(dialect.encode(&payload)).unwrap(), payload);
    }
}

#[test]
fn slices_are_filled_exactly_and_a_short_one_is_an_error() {
    let rng = &mut rng();
    for (dialect, payload) in (0..40).flat_map(|len| [(MIXED, noise(rng, len)), (AB, vec![0; len])])
    {
        let text = dialect.encode(&payload);
        assert_eq!(dialect.decoded_len(text.as_bytes()), payload.len());
        let mut roomy = vec![7; text.len() + 100];
        assert_eq!(dialect.encode_to_slice(&payload, &mut roomy), Ok(text.len()));
        assert_eq!(roomy, [text.as_bytes(), &[7; 100]].concat());
        assert_eq!(
            dialect.decode(format!("\n{}", text.replace(' ', "\t \r\n").trim_end())).unwrap(),
            payload
        );
        for len in 0..text.len() {
            assert_eq!(
                dialect.encode_to_slice(&payload, &mut roomy[..len]).unwrap_err().needed(),
                Some(text.len())
            );
        }
        for len in 0..payload.len() {
            assert_eq!(
                dialect.decode_to_slice(&text, &mut roomy[..len]).unwrap_err().needed(),
                Some(payload.len())
            );
        }
    }
}

#[test]
fn only_text_that_could_have_been_written_is_accepted() {
    let rng = &mut rng();
    for dialect in [AB, MIXED] {
        for _ in 0..5000 {
            let len = rng.usize(1..40);
            let mut text = dialect.encode(&noise(rng, len)).into_bytes();
            let (at, from) = (rng.usize(..text.len()), rng.usize(..text.len()));
            match rng.u8(..4) {
                0 => text[at] = rng.u8(..),
                1 => text[at] = text[from],
                2 => text.insert(at, text[at]),
                _ => drop(text.remove(at)),
            }
            if let Ok(payload) = dialect.decode(&text) {
                let words = str::from_utf8(&text).unwrap().split_ascii_whitespace();
                assert_eq!(
                    dialect.encode(&payload),
                    words.flat_map(|word| [word, " "]).collect::<String>()
                );
            }
        }
    }
}

#[test]
fn errors_give_the_word() {
    let message = |text: &[u8]| AB.decode(text).unwrap_err().to_string();
    assert_eq!(message(b"ab  ba"), r#"at byte 4: this is no word of the pattern "ab""#);
    assert_eq!(
        message(b"ab aaab"),
        "at byte 3: the word stands for more than the four bits that the payload has left"
    );
    assert_eq!(message(b"ab"), "at byte 0: one word is left over, and a byte takes two");
    assert_eq!(message(b"ab a\xff"), "at byte 4: the text is not UTF-8");
}

#[test]
fn a_bad_pattern_is_refused() {
    use InvalidDialect::{LetterCount, NoPatterns, RepeatedLetter, UnfitLetter};

    for (letters, error) in [
        ("a", LetterCount),
        ("abcdefg", LetterCount),
        ("a b", UnfitLetter),
        ("aé", UnfitLetter),
        ("aba", RepeatedLetter),
    ] {
        assert_eq!(
            (Pattern::new(letters), Pattern::from_bytes(letters.as_bytes())),
            (Err(error), Err(error))
        );
    }
    assert_eq!(Dialect::new(&[]), Err(NoPatterns));
}

#[test]
fn a_field_is_a_string_of_words() {
    struct Ab;

    impl NamedDialect for Ab {
        const DIALECT: Dialect<'static> = AB;
    }

    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Id(#[codec(with = InDialect<Ab>)] [u8; 1]);

    assert_bytes::<Compact, _>(&Id([0x01]), b"\x07ab abb ");
    assert_bytes::<Xdr, _>(&Id([0x01]), b"\0\0\0\x07ab abb \0");
    assert_eq!(Codec::<Postcard>::new().decode(b"\x06ab\nabb"), Ok(Id([0x01])));

    let refusal =
        |bytes: &[u8]| codec::decode::<Id>(bytes).map_err(|error| (error.kind(), error.offset()));
    assert_eq!(refusal(b"\x07ab\nabb "), Err((ErrorKind::NonCanonical, 1)));
    assert_eq!(refusal(b"\x07ab bab "), Err((ErrorKind::InvalidValue, 4)));
    assert_eq!(refusal(b"\x09ab ab ab "), Err((ErrorKind::InvalidLength, 1)));
}

#[test]
#[ignore = "needs ../shared"]
fn the_seqc_crates_vectors() {
    let vectors = vectors("dialect");
    for case in rows(&vectors["words"]) {
        let pattern = [Pattern::new(text(&case["pattern"])).unwrap()];
        for (value, word) in rows(&case["words"]).iter().enumerate() {
            let encoded = Dialect::literal(&pattern).encode(&[0, 0, value as u8]);
            assert_eq!(encoded.split(' ').nth(3), Some(text(word)));
        }
    }
    for case in rows(&vectors["encode"]) {
        let (patterns, payload) = (patterns(&case["patterns"]), hex(text(&case["payload"])));
        assert_eq!(Dialect::literal(&patterns).encode(&payload), text(&case["text"]));
        assert_eq!(Dialect::literal(&patterns).decode(text(&case["text"])), Ok(payload));
    }
    for case in rows(&vectors["decode"]) {
        let decoded = Dialect::literal(&patterns(&case["patterns"])).decode(text(&case["text"]));
        assert_eq!(
            decoded.ok(),
            (case["valid"] == true).then(|| hex(text(&case["crate"]))),
            "{case}"
        );
    }
}
