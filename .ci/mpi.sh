#!/bin/bash
# Checks the crate ferrocrete-mpi with its features, on two ranks of this machine. It installs what
# it needs from Debian. After `cargo test --release --workspace`, it compiles little but that crate.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=(libopenmpi-dev openmpi-bin libmumps-dev libopenblas0-serial libclang-dev gcc pkg-config python3)
if [ "$(dpkg-query -W -f '${db:Status-Status}\n' "${packages[@]}" 2>/dev/null | grep -cx installed)" != ${#packages[@]} ]; then
  apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
  "${apt[@]}" update
  "${apt[@]}" install -y --no-install-recommends "${packages[@]}" >/dev/null
fi

# The ranks talk through shared memory, and to mpirun through the loopback interface.
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_plm=isolated
# The machine may be busy or have one core, and CI runs as root.
export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_odls_base_sigkill_timeout=0
export OPENBLAS_NUM_THREADS=1

# The whole workspace is selected so that its dependencies keep their features, and their builds.
with() { cargo "$1" --release --locked --workspace --features "ferrocrete-mpi/$2" "${@:3}"; }

with clippy mpi --all-targets -- -D warnings
with clippy mumps --all-targets -- -D warnings
RUSTDOCFLAGS="-D warnings" with doc mumps --no-deps
with build mumps --bin ferrocrete --bin ferrocrete-mpi --test ranks
with test mumps --test ranks
target=${CARGO_TARGET_DIR:-target}/release
python3 .ci/mpi.py "$target/ferrocrete" "$target/ferrocrete-mpi"
