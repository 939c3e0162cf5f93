#!/bin/bash
# Opens each kind of report in headless Chromium, which it installs if need be, and uses its controls.
# Usage: .ci/reports.sh target/release/ferrocrete [--keep FOLDER] [KIND...]
set -euo pipefail
binary=$(realpath "${1:?give the path of the ferrocrete binary}")

find_browser() { command -v "${CHROMIUM:-chromium}" || command -v chromium-browser || command -v google-chrome; }
if ! find_browser >/dev/null; then
  sudo=()
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends chromium fonts-dejavu-core
fi
exec python3 -B "$(dirname "$0")/../tests/reports/check.py" "$(find_browser)" "$binary" "${@:2}"
