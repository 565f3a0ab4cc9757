# Formatting and lints in every workspace, and the documentation's links.
others=(benches benches/size fuzz tests/firmware)
install g++ protobuf-compiler libprotobuf-dev
for folder in . "${others[@]}"; do
  step cargo fmt --all --check --manifest-path "$folder/Cargo.toml"
done
step cargo clippy --workspace --all-targets --all-features -- -D warnings
for folder in "${others[@]}"; do
  step cargo clippy --workspace --all-targets --manifest-path "$folder/Cargo.toml" --target-dir target -- -D warnings
done
RUSTDOCFLAGS="-D warnings" step cargo doc --workspace --no-deps --all-features
