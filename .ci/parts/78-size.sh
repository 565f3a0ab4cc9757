# Firmware on us has at most 1.5 times the code that it has on postcard.
install binutils
CARGO_TARGET_DIR=$PWD/target/size step benches/size/run
