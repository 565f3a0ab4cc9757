# Keys against recorded vectors. `--workspace` reuses the build of the tests.
step cargo test --workspace --test key -- --ignored
step cargo run --example ordered_keys | grep -F '[02, 02, 76, 6f] andy at 400 s'
