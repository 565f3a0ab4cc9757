#![no_main]

use codec::dialect::{Dialect, Pattern};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(3, |&byte| byte == b'/');
    let patterns: Vec<_> = parts.by_ref().take(2).flat_map(Pattern::from_bytes).collect();
    let (Ok(dialect), Some(bytes)) = (Dialect::new(&patterns), parts.next()) else {
        return;
    };
    assert_eq!(dialect.decode(dialect.encode(bytes)).unwrap(), bytes);
    if let Ok(payload) = dialect.decode(bytes) {
        let words = str::from_utf8(bytes).unwrap().split_ascii_whitespace();
        assert_eq!(
            dialect.encode(&payload),
            words.flat_map(|word| [word, " "]).collect::<String>()
        );
        assert_eq!(dialect.decoded_len(bytes), payload.len());
    }
});
