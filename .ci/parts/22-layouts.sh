# Every pair of attributes, and the layout examples on real files beside other readers of them.
ALL_PAIRS=1 step cargo test --workspace --test generated -- --quiet
# Every change of every byte is too slow without optimisation.
step cargo test --release -p layout-tests --features real --test real -- --ignored
step cargo run -p layout-examples --example layouts -- ../shared/real/pcap/ntp.pcap | grep -F 'Mode::Client'
