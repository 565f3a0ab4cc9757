# XDR against real files, real data and C peers.
install gcc rpcsvc-proto libnsl-dev libtirpc-dev libnfs-utils
if ! PATH=$PATH:/usr/sbin command -v rpcinfo >/dev/null; then
  # Only unpacked: installing rpcbind would start its daemon on every address.
  tools=$PWD/target/rpcbind
  mkdir -p "$tools"
  (cd "$tools" && apt-get update -qq && apt-get download -qq rpcbind && dpkg -x rpcbind_*.deb .)
  export PATH=$PATH:$tools/usr/bin:$tools/usr/sbin
fi
step tests/xdr/fetch-corpus target/xdr-corpus
# `--workspace` reuses the build of the tests.
XDR_CORPUS=$PWD/target/xdr-corpus step cargo test --workspace --test xdr -- --ignored
step cargo run --example inventory | grep -F 'bolt: 70'
