#!/bin/bash
# What a user or a maintainer of the library relies on. Run it after `cargo doc` and `cargo test`,
# whose builds it uses. It needs Python 3.11 or later.
set -euo pipefail
cd "$(dirname "$0")/.."

python3 .ci/structure.py
python3 .ci/api.py
for example in own_loop own_material own_element own_control; do
  cargo run --quiet --release --example "$example"
done
