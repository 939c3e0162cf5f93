#!/usr/bin/env python3
"""Time ferrocrete beside structuralcodes, and print the three ratios of CPU time.

    python3 benches/sections/compare.py [--rounds N]

The section is 400 x 600 mm in C30, with 8 bars of 25 mm, under 1000 kN of compression. Each round
runs every task on ferrocrete and on both integrators of structuralcodes, in turn. The ratio is
that of the median times, against the faster integrator. Exits with 1 if one is below 300, or if
the two programs do not agree.

If structuralcodes is missing, it is installed into a virtual environment in the user's cache.
"""

import argparse
import importlib.util
import json
import os
import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

PEER = "structuralcodes==0.7.2"
ROOT = Path(__file__).resolve().parents[2]
AXIAL = -1e6
TARGET = 300
# Each task's description, the least number of points, and how often ferrocrete repeats it.
TASKS = {
    "moment": ("ultimate moment", 1, 100_000),
    "curve": ("moment-curvature, 100 points", 100, 2_000),
    "surface": ("N-Mx-My surface, 1155 points", 1155, 500),
}


def restart_with_peer():
    cache = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
    environment = cache / "ferrocrete" / "structuralcodes"
    python = environment / "bin" / "python"
    if Path(sys.prefix) == environment:
        sys.exit(f"{PEER} cannot be imported from {environment}")
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", PEER], check=True)
    os.execv(python, [python, *sys.argv])


def build():
    command = "cargo build --release -p ferrocrete-sections --example speed".split()
    command.append("--message-format=json-render-diagnostics")
    output = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True)
    messages = map(json.loads, output.stdout.splitlines())
    return next(message["executable"] for message in messages if message.get("executable"))


def peer_tasks(integrator):
    """Each task as a function that returns the moments about the strong axis."""
    from structuralcodes.geometry import RectangularGeometry, add_reinforcement
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
    from structuralcodes.sections import BeamSection

    geometry = RectangularGeometry(400, 600, ConcreteEC2_2004(fck=30))
    steel = ReinforcementEC2_2004(fyk=500, Es=200_000, ftk=500, epsuk=0.075)
    for position in [(x, y) for x in (-150, 0, 150) for y in (-250, 0, 250) if x or y]:
        geometry = add_reinforcement(geometry, position, 25, steel)
    peer = BeamSection(geometry, integrator=integrator).section_calculator
    return {
        "moment": lambda: [peer.calculate_bending_strength(n=AXIAL).m_y],
        "curve": lambda: peer.calculate_moment_curvature(
            n=AXIAL, num_pre_yield=50, num_post_yield=50
        ).m_y,
        "surface": lambda: peer.calculate_nmm_interaction_domain().m_y,
    }


def time_peer(task):
    """The CPU time of one call, its number of points, and their greatest moment."""
    start, calls = time.process_time(), 0
    while time.process_time() - start < 0.2:
        moments, calls = task(), calls + 1
    return (time.process_time() - start) / calls, len(moments), max(map(abs, moments))


def time_ours(program, task, repeats):
    """As `time_peer`. The time includes starting the program and building the section."""
    def children():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = children()
    points, moment = subprocess.check_output([program, task, str(repeats)], text=True).split()
    return (children() - start) / repeats, int(points), float(moment)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=3, choices=range(1, 100), metavar="N")
    parser.add_argument("--program", help="the `speed` example, if it is already built")
    arguments = parser.parse_args()
    # Idle BLAS threads would count as the peer's CPU time.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    if importlib.util.find_spec("structuralcodes") is None:
        restart_with_peer()
    program = arguments.program or build()
    peers = [peer_tasks("marin"), peer_tasks("fiber")]
    for peer in peers:
        peer["moment"]()  # Meshing and other work that the peer does once is not timed.

    print(f"{'CPU time, ms':30}{'ferrocrete':>11}{'marin':>10}{'fiber':>10}{'ratio':>8}")
    failures = []
    for task, (title, points, repeats) in TASKS.items():
        rounds = [
            [time_ours(program, task, repeats), *(time_peer(peer[task]) for peer in peers)]
            for _ in range(arguments.rounds)
        ]
        ours, marin, fiber = (statistics.median(r[0] for r in runs) for runs in zip(*rounds))
        ratio = min(marin, fiber) / ours
        print(f"{title:30}{1e3 * ours:11.4f}{1e3 * marin:10.1f}{1e3 * fiber:10.1f}{ratio:8.0f}")
        (_, our_points, our_moment), (_, peer_points, peer_moment), _ = rounds[0]
        # The two surfaces have their points in different places.
        tolerance = 1e-2 if task == "surface" else 1e-4
        if abs(our_moment / peer_moment - 1) > tolerance:
            failures.append(f"{title}: the moments {our_moment} and {peer_moment} differ")
        if our_points < max(points, peer_points):
            failures.append(f"{title}: only {our_points} points, against {peer_points}")
        if ratio < TARGET:
            failures.append(f"{title}: the ratio is below {TARGET}")
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    main()
