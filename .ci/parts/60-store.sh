# All features at once. The tests so far had all but `etcd`, which needs system packages.
install etcd-server openssl protobuf-compiler libprotobuf-dev
all_features=(cargo test -p codec -p codec-cli -p codec-store -p store-tests --all-features)
step "${all_features[@]}" --lib
step "${all_features[@]}" --doc
# This also builds the command, which one of the next tests runs on a cluster.
step "${all_features[@]}" --test cli store::
# Each test starts its own servers on 127.0.0.1, and stops them.
step "${all_features[@]}" --test store -- --include-ignored etcd
# The long runs on files: kills at random moments, and backups under transfers.
step "${all_features[@]}" --test store -- --ignored --skip etcd
step cargo run --example event_log | grep -F 'acme uploaded 2560 bytes'
