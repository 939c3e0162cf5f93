"""Installs the other programs from their packages, unless they are there."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
ENVIRONMENT = CACHE / "ferrocrete" / "peers"
PYTHON = ENVIRONMENT / "bin" / "python"
WHEELS = {
    "Kratos": [
        f"Kratos{name}==10.4.4"
        for name in ("Multiphysics", "StructuralMechanicsApplication", "LinearSolversApplication")
    ],
    "OOFEM": ["oofem==2.6.0.dev1"],
    "OpenSees": ["openseespy==3.8.0.0"],
}


def python_3_12():
    """The version that all the wheels are built for."""
    by_pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv")) / "versions"
    for python in [sys.executable, shutil.which("python3.12"), *by_pyenv.glob("3.12*/bin/python")]:
        if python:
            version = subprocess.run([python, "--version"], capture_output=True, text=True)
            if version.stdout.startswith("Python 3.12."):
                return python
    sys.exit("the peers' wheels need Python 3.12: put python3.12 on the PATH")


def install(peers):
    if not PYTHON.exists():
        subprocess.run([python_3_12(), "-m", "venv", ENVIRONMENT], check=True)
    wheels = [wheel for peer in peers for wheel in WHEELS.get(peer, [])]
    if wheels:
        subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", "numpy", *wheels], check=True)
    if "CalculiX" in peers and not shutil.which("ccx"):
        if os.geteuid() != 0 or not shutil.which("apt-get"):
            sys.exit("CalculiX is missing: run `sudo apt-get install calculix-ccx`")
        for command in (["update"], ["install", "--yes", "calculix-ccx"]):
            subprocess.run(["apt-get", "-qq", *command], check=True, stdout=sys.stderr)
