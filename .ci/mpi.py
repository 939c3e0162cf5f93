"""Checks that ferrocrete-mpi on two ranks gives what ferrocrete gives alone. mpi.sh runs it."""

import csv
import os
import re
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

SERIAL = [sys.argv[1], "--threads", "1"]
RANKS = ["mpirun", "-np", "2", sys.argv[2]]
STUDIES = Path("examples/studies")
STUDY_FILES = ["results.csv", "statistics.csv", "summary.json", "report.html"]
PATIENCE = 240  # seconds, after which a job counts as hung


def run(program: list, *arguments, status: int = 0) -> str:
    """What the program writes to standard error."""
    command = ["timeout", str(PATIENCE), *program, *map(str, arguments)]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert done.returncode == status, f"{command} gave {done.returncode}:\n{done.stderr}"
    return done.stderr


def assert_same_files(first: Path, second: Path):
    for name in STUDY_FILES:
        assert (first / name).read_bytes() == (second / name).read_bytes(), second / name


def studies_are_the_same_to_the_bit(out: Path):
    for name in ["sweep", "combinations", "table", "specimens"]:
        run(SERIAL, "study", STUDIES / f"{name}.toml", "--out", out / name)
        command = ["study", STUDIES / f"{name}.toml"]
        if name == "specimens":
            command = ["predict", "beams-slender", STUDIES / "specimens.csv", "--refine", 0.5]
        run(RANKS, *command, "--out", out / f"{name} on ranks")
        assert_same_files(out / name, out / f"{name} on ranks")


def a_killed_monte_carlo_study_resumes(out: Path):
    study = ["study", str(STUDIES / "monte-carlo.toml"), "--resume", "--out"]
    run(SERIAL, *study, out / "whole")
    pipes = {"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*RANKS, *study, out / "killed"], **pipes) as job:
        try:
            next(line for line in job.stderr if line.endswith("done\n"))
            children = Path(f"/proc/{job.pid}/task").glob("*/children")
            ranks = [int(pid) for file in children for pid in file.read_text().split()]
            # One rank dies, and the job must end by itself.
            os.kill(max(ranks), signal.SIGKILL)
            job.communicate(timeout=PATIENCE)
        finally:
            job.terminate()
    assert job.returncode != 0 and not (out / "killed/results.csv").exists()

    log = run(RANKS, *study, out / "killed", "--threads", 2)
    kept, count = map(int, re.search(r"the journal has (\d+) of (\d+)", log).groups())
    assert 0 < kept < count and log.count(": done") == count - kept, log
    assert_same_files(out / "whole", out / "killed")
    log = run(RANKS, "study", STUDIES / "sweep.toml", "--resume", "--out", out / "killed", status=2)
    assert "is of another study" in log, log


def curve(folder: Path) -> list[float]:
    with (folder / "curve.csv").open() as file:
        return [float(row[key]) for row in csv.DictReader(file) for key in ["displacement", "load"]]


CANTILEVER = """format = 1
large_displacements = true
mesh.patches = [{ x = [0, 1000], y = [0, 90], z = [0, 90], divisions = [10, 3, 3] }]
materials.elastic = { type = "elastic", modulus = 30000, poisson_ratio = 0.2 }
parts = [{ type = "solid", material = "elastic" }]
supports = [{ nodes = { x = 0 }, fixed = ["x", "y", "z"] }]
stages = [{ loads = [{ type = "traction", sides = { x = 1000 }, value = [0, 0, -5] }] }]
[solver]
steps = 3
tolerance = 1e-9
"""


def mumps_gives_the_serial_results(out: Path):
    """Whole curves are compared only where no cracks compete, since those magnify round-off."""
    beam = (STUDIES / "beam.toml").read_text()
    (out / "symmetric.toml").write_text(CANTILEVER)
    (out / "tangent.toml").write_text(CANTILEVER + 'scheme = "newton"')
    for model, numbers, tolerance in [
        (out / "symmetric.toml", curve, 1e-8),
        (out / "tangent.toml", curve, 1e-8),
        ("examples/linear/slab-with-overhang.toml", curve, 1e-9),
        (STUDIES / "beam.toml", lambda folder: [max(curve(folder))], 1e-3),
    ]:
        for program, name in [(SERIAL, "serial"), (RANKS, "mumps")]:
            run(program, "run", model, "--vtu-every", 0, "--out", out / name)
        pairs = list(zip(numbers(out / "serial"), numbers(out / "mumps"), strict=True))
        difference = max(abs(b - a) / (abs(a) or 1) for a, b in pairs)
        print(f"  {Path(model).name}: {len(pairs)} numbers differ by at most {difference:.1e}")
        assert difference < tolerance

    (out / "loose.toml").write_text(beam.replace('fixed = ["x", "y"]', 'fixed = "y"'))
    log = run(RANKS, "run", out / "loose.toml", "--out", out / "loose", status=2)
    assert "the structure is not held" in log, log


for check in [
    studies_are_the_same_to_the_bit,
    a_killed_monte_carlo_study_resumes,
    mumps_gives_the_serial_results,
]:
    with tempfile.TemporaryDirectory() as folder:
        check(Path(folder))
    print(f"{check.__name__}: ok")
