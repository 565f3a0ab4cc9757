# The tests that reach `unsafe` code, failed decodes and panicking impls among them.
install valgrind
host=$(rustc -vV | sed -n 's/^host: //p' | tr a-z- A-Z_)
export "CARGO_TARGET_${host}_RUNNER=valgrind --quiet --error-exitcode=1 --leak-check=full --errors-for-leak-kinds=definite,indirect --show-leak-kinds=definite,indirect"
step cargo test --workspace --lib -- raw:: hamming::
step cargo test --workspace --test core -- fast_paths:: reuse:: hand_written:: bad_input:: large_boxed messages::a_small messages::a_value messages::fixed std_io::a_buffer_of_any_size_gives_the_value std_io::records
step cargo test --workspace --test derive -- soundness:: in_place::
step cargo test --workspace --test layout
step cargo test --workspace --test key -- bad_input:: golden:: lookups::
step cargo test --workspace --test stream -- sequences:: buffers::
step cargo test --workspace --test ecc -- golden::sec_ded checksum::
