# The README's test command, which needs nothing but Rust.
step cargo test --workspace
