# Pot against recorded vectors. `--workspace` reuses the build of the tests.
step cargo test --workspace --test serde -- --ignored
