#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // An include would read the machine's files, so the test suite covers those.
    let letters: String =
        bytes.iter().copied().filter(u8::is_ascii_alphabetic).map(char::from).collect();
    if letters.contains("include") {
        return;
    }
    match codec_xdrgen::Builder::new().source("fuzz.x", bytes).generate() {
        Ok(output) => {
            if let Err(error) = syn::parse_file(output.rust()) {
                panic!("{error} in\n{}", output.rust());
            }
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
