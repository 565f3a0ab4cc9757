# New projects outside the checkout run the quickstart: from packages under a prefix, from git, and renamed.
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
step scripts/package acme "$outside/packages"
for package in "$outside"/packages/*.crate; do
  crate=$(basename "${package%-[0-9]*}")
  mkdir "$outside/$crate"
  tar xf "$package" -C "$outside/$crate" --strip-components=1
done
git init --quiet "$outside/repository"
git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents --no-dereference -t "$outside/repository"
git -C "$outside/repository" add .
git -C "$outside/repository" -c user.name=ci -c user.email=ci@localhost commit --quiet -m checkout
export CARGO_TARGET_DIR=$PWD/target/outside

# Takes a name, the dependencies, and a `sed` script for the quickstart.
run_quickstart() {
  mkdir -p "$outside/$1/src"
  printf '[package]\nname = "%s"\nedition = "2024"\n[dependencies]\n%s\n' "$1" "$2" >"$outside/$1/Cargo.toml"
  sed "$3" examples/quickstart/quickstart.rs >"$outside/$1/src/main.rs"
  step cargo run --manifest-path "$outside/$1/Cargo.toml" | grep -F 'no variant has the tag 9'
}

packages='[patch.crates-io]
acme-codec.path = "../acme-codec"
acme-codec-derive.path = "../acme-codec-derive"'
run_quickstart from-packages "acme-codec = '0.1'
acme-codec-store.path = '../acme-codec-store'
$packages" ''
run_quickstart from-git "codec.git = 'file://$outside/repository'" ''
run_quickstart renamed "wire = { package = 'acme-codec', version = '0.1' }
$packages" 's/codec::/wire::/; s/^#\[derive(Encode.*/&\n#[codec(crate = wire)]/'

step cargo install --debug --path "$outside/acme-codec-xdrgen" --root "$outside/installed"
echo 'struct point { int x; };' >"$outside/point.x"
step "$outside/installed/bin/codec-xdrgen" "$outside/point.x" | grep -F 'pub struct Point'
