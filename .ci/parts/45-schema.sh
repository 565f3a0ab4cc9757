# The `codec` command against real data, others' tools against its exports, and its installation.
install gcc rpcsvc-proto libnsl-dev libtirpc-dev
command -v npm >/dev/null || install nodejs npm
python3 -c 'import ensurepip' 2>/dev/null || install python3-venv
tools=$PWD/target/schema-tools
step python3 -m venv "$tools"
step "$tools/bin/pip" install --quiet --disable-pip-version-check --no-compile numpy
step npm install --silent --prefix "$tools" borsh@2.0.0
# The two installations share the builds of clap and serde.
step cargo install --quiet --debug --root "$tools" --target-dir target/outside \
  serde-generate-bin@0.10.1 --no-default-features --features python3
step tests/xdr/fetch-corpus target/xdr-corpus
# `--workspace` reuses the build of the tests.
PATH=$tools/bin:$PATH NODE_PATH=$tools/node_modules XDR_CORPUS=$PWD/target/xdr-corpus \
  step cargo test --workspace --test cli -- --ignored

# From packages, so that a file which they lack is missed.
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
step scripts/package acme "$outside/packages"
patches=()
for package in "$outside"/packages/*.crate; do
  crate=$(basename "${package%-[0-9]*}")
  tar xf "$package" -C "$outside"
  mv "$outside/$(basename "$package" .crate)" "$outside/$crate"
  [ "$crate" = acme-codec-cli ] || patches+=(--config "patch.crates-io.$crate.path='$outside/$crate'")
done
export CARGO_TARGET_DIR=$PWD/target/outside
cd "$outside"
step cargo install --quiet --debug --path acme-codec-cli --root installed "${patches[@]}"
echo 'struct point { int x; };' >point.x
step installed/bin/codec decode --schema point.x --input hex <<<'00 00 00 07' | grep -Fx '{"x":7}'
