# New projects outside the checkout run the quickstart: from packages, from git, and renamed.
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
crates=(codec codec-derive codec-store codec-xdrgen)
step cargo package --no-verify --allow-dirty "${crates[@]/#/--package=}"
for crate in "${crates[@]}"; do
  mkdir "$outside/$crate"
  tar xf target/package/"$crate"-[0-9]*.crate -C "$outside/$crate" --strip-components=1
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
  sed "$3" examples/basics/quickstart.rs >"$outside/$1/src/main.rs"
  step cargo run --manifest-path "$outside/$1/Cargo.toml" | grep -F 'no variant has the tag 9'
}

packages='[patch.crates-io]
codec.path = "../codec"
codec-derive.path = "../codec-derive"'
run_quickstart from-packages "codec = '0.1'
codec-store.path = '../codec-store'
$packages" ''
run_quickstart from-git "codec.git = 'file://$outside/repository'" ''
run_quickstart renamed "wire = { package = 'codec', version = '0.1' }
$packages" 's/codec::/wire::/; s/^#\[derive(Encode.*/&\n#[codec(crate = wire)]/'

step cargo install --debug --path "$outside/codec-xdrgen" --root "$outside/installed"
echo 'struct point { int x; };' >"$outside/point.x"
step "$outside/installed/bin/codec-xdrgen" "$outside/point.x" | grep -F 'pub struct Point'
