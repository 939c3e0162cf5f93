#!/bin/bash
# Checks the stored JSON Schemas with an independent validator, which it installs under target/.
set -euo pipefail
cd "$(dirname "$0")/.."
venv=target/schema-venv
[ -x "$venv/bin/pip" ] || python3 -m venv "$venv"
"$venv/bin/pip" install --quiet --no-compile --disable-pip-version-check 'jsonschema==4.*'
exec "$venv/bin/python" .ci/schema.py
