# XDR against real files, real data and C peers.
install gcc rpcsvc-proto libnsl-dev libtirpc-dev libnfs-utils libwrap0 iproute2 netbase
PATH=$PATH:/usr/sbin:/sbin
if ! command -v rpcbind >/dev/null; then
  # Only unpacked: installing rpcbind would start its daemon on every address. Its test runs it
  # in a network namespace that has only loopback.
  tools=$PWD/target/rpcbind
  mkdir -p "$tools"
  (cd "$tools" && apt-get update -qq && apt-get download -qq rpcbind && dpkg -x rpcbind_*.deb .)
  export PATH=$PATH:$tools/usr/bin:$tools/usr/sbin:$tools/sbin
fi
step tests/xdr/fetch-corpus target/xdr-corpus
# `--workspace` reuses the build of the tests.
XDR_CORPUS=$PWD/target/xdr-corpus step cargo test --workspace --test xdr -- --ignored
step cargo run --example inventory | grep -F 'bolt: 70'
