#!/usr/bin/env python3
"""Time ferrocrete beside other programs on the three problems of examples/peers.

Each round runs ferrocrete and then each peer, on one thread. The ratio is that of the median CPU
times, against the fastest peer. Exits with 1 if the answers differ, or a target is missed.
"""

import argparse
import csv
import json
import os
import platform
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

sys.dont_write_bytecode = True
from install import PYTHON, install  # noqa: E402

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


@dataclass
class Problem:
    # The one that has been fastest comes first.
    peers: list
    least_ratio: float
    # The share by which each figure of the answer may differ from a peer's.
    agreement: dict
    most_megabytes: float = float("inf")


PROBLEMS = {
    "P1": Problem(["CalculiX", "Kratos"], 3, {"tip": 1e-5}, most_megabytes=400),
    "P2": Problem(["OOFEM", "OpenSees"], 20, {"end": 1e-6, "peak": 0.02, "work": 0.03}),
    # The laws differ beyond the peak, so the work is not compared.
    "P3": Problem(["OpenSees"], 20, {"end": 1e-4, "peak": 0.06, "deflection at peak": 0.1}),
}


@dataclass
class Run:
    seconds: float
    megabytes: float
    answer: dict
    steps: int = 1
    unbalanced: int = 0


def measure(command, folder):
    """The CPU seconds, user and system, and the peak megabytes of a process and its children."""
    threads = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
    log = folder / "log"
    with log.open("w") as output:
        process = subprocess.Popen(
            command, cwd=folder, env=os.environ | threads, stdout=output, stderr=output
        )
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{log.read_text()[-2000:]}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def run_with_curve(seconds, megabytes, curve):
    """A run from its steps: (deflection, load, is in balance)."""
    if not curve:
        sys.exit("a program made no steps")
    points = [(0.0, 0.0), *(step[:2] for step in curve)]
    at_peak, peak = max(points, key=lambda point: point[1])
    work = sum((u1 - u0) * (p0 + p1) / 2 for (u0, p0), (u1, p1) in zip(points, points[1:]))
    answer = {"end": points[-1][0], "peak": peak, "deflection at peak": at_peak, "work": work}
    return Run(seconds, megabytes, answer, len(curve), sum(not step[2] for step in curve))


def run_ours(binary, name, folder):
    model = ROOT / "examples" / "peers" / f"{name.lower()}.toml"
    # The peers write no fields and no restart files either.
    flags = "--out out --threads 1 --vtu-every 0 --checkpoint-every 0".split()
    cost = measure([binary, "run", model, *flags], folder)
    summary = json.loads((folder / "out" / "summary.json").read_text())
    if "tip" in summary["monitors"]:
        return Run(*cost, {"tip": summary["monitors"]["tip"]}, 1, summary["unconverged_steps"])
    with (folder / "out" / "curve.csv").open() as file:
        columns = ("displacement", "load", "residual", "tolerance")
        rows = [[float(row[column]) for column in columns] for row in csv.DictReader(file)]
    return run_with_curve(*cost, [(u, load, left <= allowed) for u, load, left, allowed in rows])


def run_peer(peer, name, folder):
    seconds, megabytes = measure([PYTHON, "-B", HERE / "drivers.py", peer, name], folder)
    answer = json.loads((folder / "answer.json").read_text())
    seconds -= answer.pop("preparation")
    if "curve" in answer:
        return run_with_curve(seconds, megabytes, answer["curve"])
    return Run(seconds, megabytes, answer)


def compare(name, peers, binary, rounds):
    """Prints a row for each program, and returns what is amiss."""
    problem, runs = PROBLEMS[name], {program: [] for program in ["ferrocrete", *peers]}
    for _ in range(rounds):
        for program, own in runs.items():
            with tempfile.TemporaryDirectory() as folder:
                if program in peers:
                    own.append(run_peer(program, name, Path(folder)))
                else:
                    own.append(run_ours(binary, name, Path(folder)))
            print(f"{name}, {program}: {own[-1].seconds:.2f} s", file=sys.stderr)

    seconds = {p: statistics.median(run.seconds for run in own) for p, own in runs.items()}
    ratios = {program: time / seconds["ferrocrete"] for program, time in seconds.items()}
    ours, faults = runs["ferrocrete"][-1], []
    for program, (*_, run) in runs.items():
        answer = ", ".join(f"{key} {run.answer[key]:.7g}" for key in problem.agreement)
        cells = [name, program, f"{seconds[program]:.2f}", f"{ratios[program]:.1f}"]
        cells += [f"{run.megabytes:.0f}", f"{run.steps - run.unbalanced} of {run.steps}", answer]
        print(f"| {' | '.join(cells)} |", flush=True)
        for key, share in problem.agreement.items():
            if not abs(ours.answer[key] - run.answer[key]) <= share * abs(run.answer[key]):
                faults.append(f"the {key} differs from that of {program} by more than {share:g}")
    if ours.unbalanced:
        faults.append(f"{ours.unbalanced} steps are not in equilibrium")
    if min(ratios[peer] for peer in peers) < problem.least_ratio:
        faults.append(f"less than {problem.least_ratio} times faster than the fastest peer")
    if ours.megabytes > problem.most_megabytes:
        faults.append(f"more than {problem.most_megabytes} MB")
    return [f"{name}: {fault}" for fault in faults]


def build():
    command = "cargo build --release --bin ferrocrete --message-format=json-render-diagnostics"
    output = subprocess.run(command.split(), cwd=ROOT, check=True, stdout=subprocess.PIPE)
    messages = map(json.loads, output.stdout.splitlines())
    return next(message["executable"] for message in messages if message.get("executable"))


def processor():
    details = Path("/proc/cpuinfo")
    name = details.exists() and re.search(r"model name\s*: (.*)", details.read_text())
    return name[1] if name else platform.machine()


def main():
    known = sorted({peer for problem in PROBLEMS.values() for peer in problem.peers})
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", nargs="+", choices=PROBLEMS, default=list(PROBLEMS))
    parser.add_argument("--peers", nargs="+", choices=known, default=known)
    parser.add_argument("--fastest", action="store_true", help="only one peer for each problem")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--binary", type=Path, help="a ferrocrete to time, in place of building")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    if options.binary and not options.binary.is_file():
        parser.error(f"there is no file {options.binary}")
    plan = {}
    for name in options.problems:
        peers = [peer for peer in PROBLEMS[name].peers if peer in options.peers]
        if peers:
            plan[name] = peers[:1] if options.fastest else peers
    if not plan:
        parser.error("none of these peers runs any of these problems")

    install({peer for peers in plan.values() for peer in peers})
    binary = options.binary.resolve() if options.binary else build()
    print(f"{processor()}, one thread, median of {options.rounds}\n")
    print("| Problem | Program | CPU s | Ratio | MB | Steps converged | Answer |")
    print("|---" * 7 + "|", flush=True)
    faults = []
    for name, peers in plan.items():
        faults += compare(name, peers, binary, options.rounds)
    if faults:
        sys.exit("\n".join(faults))
    print("\nThe answers agree, and every target is met.")


if __name__ == "__main__":
    main()
