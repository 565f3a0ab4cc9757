# The tables on etcd. Each test starts its own servers on 127.0.0.1, and stops them.
install etcd-server protobuf-compiler libprotobuf-dev
# The feature changes those of shared dependencies, so `--workspace` would only rebuild more.
step cargo test -p store-tests --features etcd --test store -- --include-ignored etcd
step cargo run --example event_log | grep -F 'acme uploaded 2560 bytes'
