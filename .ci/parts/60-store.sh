# All features at once. The tests so far had all but `etcd`, which needs system packages.
install etcd-server openssl protobuf-compiler libprotobuf-dev
all_features=(cargo test -p codec -p codec-store -p store-tests --all-features)
step "${all_features[@]}" --lib
step "${all_features[@]}" --doc
# Each test starts its own servers on 127.0.0.1, and stops them.
step "${all_features[@]}" --test store -- --include-ignored etcd
# The long runs on files: kills at random moments, and backups under transfers.
step "${all_features[@]}" --test store -- --ignored --skip etcd
step cargo run --example event_log | grep -F 'acme uploaded 2560 bytes'
