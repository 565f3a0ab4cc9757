# `Lazy`, `Bytes` and the bitmaps against recorded vectors. `--workspace` reuses the build of the tests.
step cargo test --workspace --test stream -- --ignored
step cargo run --example tokio_cache | grep -F 'Found(b"hello")'
