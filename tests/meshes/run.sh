#!/bin/bash
# Checks mesh import and VTU output against Gmsh, meshio and VTK, which it installs under target/.
# Usage: tests/meshes/run.sh target/release/ferrocrete
set -euo pipefail
binary=$(realpath "${1:?give the path of the ferrocrete binary}")
here=$(dirname "$(realpath "$0")")
venv=$here/../../target/mesh-venv

install_debian() {
  local sudo=()
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
}

python3 -c 'import ensurepip' 2>/dev/null || install_debian python3-venv
[ -x "$venv/bin/pip" ] || python3 -m venv "$venv"
"$venv/bin/pip" install --quiet --no-compile --disable-pip-version-check -r "$here/requirements.txt"
# Gmsh's library is linked to those of its window, even where it opens none.
"$venv/bin/python" -c 'import gmsh' 2>/dev/null ||
  install_debian libglu1-mesa libgl1 libgomp1 libxcursor1 libxft2 libxinerama1

exec "$venv/bin/python" "$here/check.py" "$binary"
