# The source with default features, and with each feature on its own.
step cargo check -p codec -p codec-derive -p codec-xdrgen -p codec-store
for package in codec codec-store; do
  for feature in "" $(sed -n '/^\[features/,/^\[dep/s/^\([a-z-]*\) = .*/\1/p' $package/Cargo.toml); do
    step cargo clippy -p $package --no-default-features --features "$feature" -- -D warnings
  done
done
