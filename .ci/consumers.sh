#!/bin/bash
# Uses the last commit as other people would: from projects outside the checkout, and installed.
# It needs git and Python 3. The builds share one folder and are not optimised, to save time.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$root/target/consumers CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0
export CARGO_PROFILE_DEV_DEBUG_ASSERTIONS=false CARGO_PROFILE_DEV_OVERFLOW_CHECKS=false

# Cargo takes a checkout from git for unchanged, and would reuse the build of an earlier commit.
rm -rf "$CARGO_TARGET_DIR"/debug/.fingerprint/ferrocrete*

say() { echo "-- [${SECONDS} s] $*"; }

# project FOLDER SOURCE DEPENDENCY: a program, on the versions of other crates that we have locked.
project() {
  mkdir -p "$1/src"
  cp "$root/$2" "$1/src/main.rs"
  cp "$root/Cargo.lock" "$1"
  printf '[package]\nname = "%s"\nedition = "2024"\n\n[dependencies]\n%s\n' "${1##*/}" "$3" >"$1/Cargo.toml"
}

# The beams run while the next build goes on.
beams=()

# built NAME: builds the project in this folder, and runs its beam.
built() {
  cargo build --quiet
  "$CARGO_TARGET_DIR/debug/$1" "$work/out/$1" &
  beams+=($!)
}

# installed NAME ARGUMENTS...: installs the command line, and runs the beam with it.
installed() {
  cargo install --quiet --debug --locked --root "$work/$1" "${@:2}" \
    --config profile.dev.opt-level=0 --config 'profile.dev.package."*".opt-level=0'
  "$work/$1/bin/ferrocrete" run "$root/tests/consumers/beam.toml" --out "$work/out/$1" >/dev/null &
  beams+=($!)
}

# With these two a project asks for the same features as the command line, and shares its build.
alike=$'\nclap = { version = "4", features = ["derive"] }\nctrlc = { version = "3", features = ["termination"] }'
revision=$(git rev-parse HEAD)
from_git="{ git = \"file://$root\", rev = \"$revision\" }"

say "the materials alone"
project "$work/laws" crates/materials/examples/own_loop.rs "ferrocrete-materials = $from_git"
cd "$work/laws"
cargo run --quiet
crates=$(cargo tree --quiet --prefix none --format '{p}' | cut -d' ' -f1 | sort -u)
if grep -Ex 'faer.*|rayon|toml|csv|serde_json|proptest' <<<"$crates"; then
  echo "a project that wants only a law must not have to build these" >&2
  exit 1
fi

say "a project that depends on the repository, and cargo install --git"
project "$work/by-git" tests/consumers/beam.rs "ferrocrete = $from_git$alike"
cd "$work/by-git"
built by-git
installed installed-by-git --git "file://$root" --rev "$revision" ferrocrete-cli

say "the archives"
git clone --quiet "$root" "$work/clone"
cd "$work/clone"
git checkout --quiet "$revision"
published=$(sed -n 's/^name = "\(ferrocrete.*\)"/\1/p' crates/*/Cargo.toml | sort -u)
rm -rf "$CARGO_TARGET_DIR/package"
cargo package --quiet --no-verify $(printf -- '--package %s ' $published)

# The unpacked archives stand in for a registry. Nothing else of the repository is within reach.
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
rm -rf "$work/clone"
project "$work/by-archive" tests/consumers/beam.rs "ferrocrete = \"$version\"$alike"
cd "$work/by-archive"
printf '\n[workspace]\nmembers = ["ferrocrete-cli-%s"]\n\n[patch.crates-io]\n' "$version" >>Cargo.toml
for name in $published; do
  folder=$name-$version
  tar -xzf "$CARGO_TARGET_DIR/package/$folder.crate"
  ls "$folder/README.md" "$folder/LICENSE" >/dev/null
  for key in description license readme rust-version keywords categories; do
    grep -q "^$key = " "$folder/Cargo.toml" || { echo "$name has no $key" >&2 && exit 1; }
  done
  case $name in
    *-cli | *-mpi) ;;
    *) echo "$name = { path = \"$folder\" }" >>Cargo.toml ;;
  esac
done

say "a project built from the archives, and cargo install --path"
built by-archive
installed installed-by-archive --path "ferrocrete-cli-$version"

for beam in "${beams[@]}"; do wait "$beam"; done
python3 "$root/tests/consumers/check.py" "$work"/out/{,installed-}by-{git,archive}
say "done"
