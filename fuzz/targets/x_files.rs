//! `fuzz/x_files` runs this many times faster than `cargo fuzz` does.
#![no_main]

/// Form feeds cut the input into these files, and `#include` finds no others.
const PATHS: [&str; 5] = ["m", "a", "b", "lib/a", "lib/c"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let files = Vec::from_iter(PATHS.into_iter().zip(bytes.split(|&byte| byte == b'\x0c')));
    let (path, main) = files[0];
    let builder = codec_xdrgen::Builder::new().source(path, main).async_servers();
    match builder.include_only(files).include_dir("lib").generate() {
        Ok(output) => {
            if let Err(error) = syn::parse_file(output.rust()) {
                panic!("{error} in\n{}", output.rust());
            }
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
