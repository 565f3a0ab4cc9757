# The word codes and dialects against recorded vectors. `--workspace` reuses the build of the tests.
step cargo test --workspace --test ecc -- --ignored
step cargo run --example repair | grep -F 'Decoded with 3 bits repaired'
