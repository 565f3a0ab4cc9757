use codec::ErrorKind;
use codec::ecc::{SecDed64, SecDed128, SecDedDynamic, WordCodec, WordMode};
use serde_json::Value;
use test_support::{hex, vectors};

use crate::{rng, rows, text};

fn code(width: &str, data_bits: usize, mode: WordMode) -> Box<dyn WordCodec> {
    match width {
        "64" => Box::new(SecDed64::new(data_bits).unwrap().mode(mode)),
        "128" => Box::new(SecDed128::new(data_bits).unwrap().mode(mode)),
        _ => Box::new(SecDedDynamic::new(data_bits).unwrap().mode(mode)),
    }
}

fn number(json: &Value) -> usize {
    json.as_u64().unwrap() as usize
}

/// Bits count from the end of the word.
fn flipped(word: &[u8], bits: impl IntoIterator<Item = usize>) -> Vec<u8> {
    crate::flipped(word, bits.into_iter().map(|bit| 8 * (word.len() - 1 - bit / 8) + bit % 8))
}

/// Random data in its place, and its word.
fn sample(code: &dyn WordCodec) -> (Vec<u8>, Vec<u8>) {
    let (mut rng, bits) = (rng(), code.code_bits()..code.code_bits() + code.data_bits());
    let data = flipped(&vec![0; code.slice_len()], bits.filter(|_| rng.bool()));
    let mut word = data.clone();
    code.encode(&mut word).unwrap();
    (data, word)
}

fn pairs(code: &dyn WordCodec) -> impl Iterator<Item = [usize; 2]> {
    (0..code.code_bits() + code.data_bits())
        .flat_map(|first| (0..first).map(move |second| [first, second]))
}

#[test]
fn the_extended_code_repairs_one_flip_and_detects_any_two() {
    for (width, data_bits) in
        [("64", 1), ("64", 32), ("64", 57), ("128", 64), ("128", 120), ("dyn", 12), ("dyn", 250)]
    {
        let code = code(width, data_bits, WordMode::Extended);
        let (data, word) = sample(&*code);
        assert_eq!(word.iter().map(|byte| byte.count_ones()).sum::<u32>() % 2, 0);
        for bit in (0..code.code_bits() + data_bits).map(Some).chain([None]) {
            let mut damaged = flipped(&word, bit);
            assert_eq!((code.decode(&mut damaged), &damaged), (Ok(bit), &data));
        }
        for pair in pairs(&*code) {
            let mut damaged = flipped(&word, pair);
            assert_eq!(code.decode(&mut damaged).unwrap_err().kind(), ErrorKind::Damaged);
            assert_eq!(damaged, flipped(&word, pair));
        }
    }
}

#[test]
fn any_width_works() {
    for (data_bits, code_bits) in [(247, 9), (248, 10), (502, 10), (503, 11), (10_000, 15)] {
        let code = SecDedDynamic::new(data_bits).unwrap();
        assert_eq!(
            (code.code_bits(), code.slice_len()),
            (code_bits, (data_bits + code_bits).div_ceil(8))
        );
        let (data, word) = sample(&code);
        for bit in (0..data_bits + code_bits).step_by(data_bits / 200) {
            let mut longer = [&[0], &flipped(&word, [bit])[..]].concat();
            assert_eq!((code.decode(&mut longer), &longer[1..]), (Ok(Some(bit)), &data[..]));
        }
    }
}

#[test]
fn misuse_is_an_error() {
    assert!(
        SecDed64::new(0).is_err() && SecDed64::new(58).is_err() && SecDed128::new(121).is_err()
    );
    assert!(SecDedDynamic::new(usize::MAX).is_err());
    for (width, len) in [("64", 7), ("64", 9), ("128", 8), ("dyn", 0), ("dyn", 4)] {
        let code = code(width, 32, WordMode::Extended);
        assert_eq!(code.encode(&mut vec![0; len]).unwrap_err().kind(), ErrorKind::InvalidLength);
        assert_eq!(code.decode(&mut vec![0; len]).unwrap_err().kind(), ErrorKind::InvalidLength);
    }
    for code in ["64", "128", "dyn"].map(|width| code(width, 32, WordMode::Legacy)) {
        let with = |bit| flipped(&vec![0; code.slice_len()], [bit]);
        for reserved in [0, 6, 39] {
            assert_eq!(
                code.encode(&mut with(reserved)).unwrap_err().kind(),
                ErrorKind::InvalidValue
            );
        }
        assert_eq!(code.decode(&mut with(39)).unwrap_err().kind(), ErrorKind::Damaged);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_secded_crates_words_are_written() {
    for case in rows(&vectors("secded")["encode"]) {
        let [legacy, extended] = [WordMode::Legacy, WordMode::Extended]
            .map(|mode| code(text(&case["codec"]), number(&case["k"]), mode));
        assert_eq!(legacy.code_bits(), number(&case["code_size"]));
        for row in rows(&case["rows"]) {
            let (data, expected) = (hex(text(&row[0])), hex(text(&row[1])));
            let (mut word, mut extended_word) = (data.clone(), data.clone());
            legacy.encode(&mut word).and(extended.encode(&mut extended_word)).unwrap();
            assert_eq!((&word, legacy.slice_len()), (&expected, expected.len()));
            let is_odd = data.iter().map(|byte| byte.count_ones()).sum::<u32>() % 2 == 1;
            assert_eq!(extended_word, flipped(&expected, is_odd.then_some(0)));
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_secded_crates_words_are_read() {
    for case in rows(&vectors("secded")["decode"]) {
        let code = code(text(&case["codec"]), number(&case["k"]), WordMode::Legacy);
        for row in rows(&case["rows"]) {
            let mut word = flipped(&hex(text(&case["word"])), rows(&row[0]).iter().map(number));
            let outcome = code.decode(&mut word).ok().map(|_| word);
            let expected = (row[1] != "err").then(|| {
                // The crate's dynamic codec leaves the highest check bit set.
                let (word, highest) = (hex(text(&row[1])), code.code_bits() - 1);
                let is_set = word[word.len() - 1 - highest / 8] >> (highest % 8) & 1 == 1;
                flipped(&word, is_set.then_some(highest))
            });
            assert_eq!(outcome, expected, "k = {}: {row}", case["k"]);
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_legacy_mode_misses_as_many_double_flips_as_the_secded_crate() {
    for case in rows(&vectors("secded")["double_errors"]) {
        let code = code("dyn", number(&case["k"]), WordMode::Legacy);
        let ((data, word), mut counts) = (sample(&*code), [0; 3]);
        for mut damaged in pairs(&*code).map(|pair| flipped(&word, pair)) {
            counts[code.decode(&mut damaged).map_or(2, |_| usize::from(damaged != data))] += 1;
        }
        assert_eq!(counts, ["right", "wrong", "error"].map(|outcome| number(&case[outcome])));
    }
}
