# Permissions against recorded vectors, and typed requests against a peer of the first release.
released=$PWD/target/released-peer
mkdir -p "$released/source"
git archive 6651b24 | tar x -C "$released/source"
# In an example's place, it gets that release's locked dependencies.
cp tests/action/peer/main.rs "$released/source/examples/actions/counter_server.rs"
step cargo build --manifest-path "$released/source/Cargo.toml" --target-dir "$released" \
  -p action-examples --example counter_server
# `--workspace` reuses the build of the tests.
RELEASED_PEER=$released/debug/examples/counter_server step cargo test --workspace --test action -- --ignored
step cargo run --example counter_server | grep -F 'operator: pinged; the counter is now 5'
