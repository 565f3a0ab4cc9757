# The tables on etcd. Each test starts its own servers on 127.0.0.1, and stops them.
install etcd-server protobuf-compiler libprotobuf-dev
step cargo test --workspace --features store-tests/etcd --test store -- --include-ignored etcd
step cargo run --example event_log | grep -F 'acme uploaded 2560 bytes'
