# The core against outside data. `--workspace` reuses the build of the tests.
step cargo test --workspace --test core -- --ignored
step cargo run -p quickstart --example quickstart
step cargo run --example ledger_headers -- ../shared/xdr/data/pubnet-ledger-00b71dff.xdr | tail -n 2 | grep '^64 ledgers'

# The paths that a build for size takes in place of the fast ones. A debug build takes most of them too.
step cargo test -p core-tests --test core --config 'profile.dev.package.codec.opt-level="s"' -- --quiet

# No `std` and no allocator.
step cargo run --manifest-path tests/firmware/Cargo.toml --target-dir target
