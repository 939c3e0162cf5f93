#!/bin/bash
# Lints and type-checks the Python files listed here, with tools that it installs under target/.
set -euo pipefail
cd "$(dirname "$0")/.."
files=(tests/fuzz/seeds.py)
venv=${CARGO_TARGET_DIR:-target}/lint-venv

[ -x "$venv/bin/pip" ] || python3 -m venv "$venv"
"$venv/bin/pip" install --quiet --disable-pip-version-check ruff mypy
"$venv/bin/ruff" check --no-cache "${files[@]}"
"$venv/bin/mypy" --strict --cache-dir "$venv/cache" "${files[@]}"
