# The two promises: released programs build, their data opens, and the public API has lost nothing.
step ../shared/released/run

release=6651b24
tools=${XDG_CACHE_HOME:-$HOME/.cache}/codec/semver-checks
step cargo install --debug --locked cargo-semver-checks@0.51.0 --root "$tools"
install protobuf-compiler libprotobuf-dev
# Under a minor release, additions pass and all else fails.
step "$tools/bin/cargo-semver-checks" semver-checks --baseline-rev $release --release-type minor --all-features \
  --package={codec,codec-store,codec-xdrgen}
