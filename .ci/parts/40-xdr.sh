# XDR against real files, real data and C peers. `--workspace` reuses the build of the tests.
install gcc rpcsvc-proto libnsl-dev libtirpc-dev rpcbind libnfs-utils
step tests/xdr/fetch-corpus target/xdr-corpus
XDR_CORPUS=$PWD/target/xdr-corpus step cargo test --workspace --test xdr -- --ignored
step cargo run --example inventory | grep -F 'bolt: 70'
