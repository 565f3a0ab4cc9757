# Permissions against recorded vectors. `--workspace` reuses the build of the tests.
step cargo test --workspace --test action -- --ignored
step cargo run --example counter_server | grep -F 'operator: pinged; the counter is now 5'
