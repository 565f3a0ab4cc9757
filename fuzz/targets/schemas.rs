//! A schema's JSON, then after a zero byte the bytes of a value, and after another a value's JSON.

#![no_main]

use codec::schema::Document;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(3, |&byte| byte == 0);
    let [text, bytes, json] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let document = match Document::from_json(&String::from_utf8_lossy(text)) {
        Ok(document) => document.max_alloc(1 << 16).max_bytes(1 << 16),
        Err(error) => return assert!(!error.to_string().contains(char::is_control)),
    };
    let again = Document::from_json(&document.to_json()).unwrap();
    assert_eq!((&again, again.fingerprint()), (&document, document.fingerprint()));
    let breaks = document.can_read(&again).err();
    assert!(!breaks.as_ref().is_some_and(|breaks| breaks.is_certain()), "{breaks:?}");
    let types = document.types().keys().filter_map(|name| again.clone().with_root(name).ok());
    types.take(4).for_each(|other| drop(document.can_read(&other)));

    let _ = document.encode_from_json(&String::from_utf8_lossy(json));
    // A zero ends this part of the input, so 255 stands for one.
    let bytes = Vec::from_iter(bytes.iter().map(|byte| byte.wrapping_add(1)));
    let decoded = document.decode_to_json(&bytes);
    assert_eq!(document.explain(&bytes).error(), decoded.as_ref().err());
    drop(document.records(&bytes[..]).next());
    if let Ok(json) = decoded {
        assert!(!json.contains(char::is_control));
        serde_json::from_str::<serde::de::IgnoredAny>(&json).unwrap();
        let _ = document.encode_from_json(&json);
    }
});
