#!/usr/bin/env python3
"""Print how many times as fast two threads are as one: threads.py FERROCRETE MODEL.toml...

The two alternate, and the ratio is that of the median times on the clock. No fields and no
checkpoint are written. The machine should be idle.
"""

import argparse
import statistics
import subprocess
import tempfile
import time
from pathlib import Path


def seconds(program: Path, model: Path, threads: int) -> float:
    """The time of one whole run."""
    with tempfile.TemporaryDirectory() as out:
        command = [program, "run", model, "--out", out, "--threads", str(threads)]
        command += ["--vtu-every", "0", "--checkpoint-every", "0"]
        start = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - start


def main() -> None:
    """Print a row of a table for each model."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("models", type=Path, nargs="+")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    for model in arguments.models:
        rounds = [
            [seconds(arguments.program, model, threads) for threads in (1, 2)]
            for _ in range(arguments.rounds)
        ]
        one, two = map(statistics.median, zip(*rounds))
        print(f"| `{model.name}` | {one:.2f} | {two:.2f} | {one / two:.2f} |", flush=True)


if __name__ == "__main__":
    main()
