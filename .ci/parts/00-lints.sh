# Formatting and lints in every workspace, and the documentation's links.
for manifest in Cargo.toml benches/Cargo.toml tests/firmware/Cargo.toml; do
  step cargo fmt --all --check --manifest-path "$manifest"
done
step cargo check --workspace
step cargo clippy --workspace --all-targets --all-features -- -D warnings
step cargo clippy --workspace --all-targets --manifest-path benches/Cargo.toml --target-dir target -- -D warnings
step cargo clippy --manifest-path tests/firmware/Cargo.toml --target-dir target -- -D warnings
RUSTDOCFLAGS="-D warnings" step cargo doc --workspace --no-deps --all-features
