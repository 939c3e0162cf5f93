#!/usr/bin/env python3
"""Compare the CSV of `peer-sections FILE`, read from standard input, with the results in FILE.

    cargo run --release -p ferrocrete-tests --bin peer-sections -- FILE \\
        | python3 benches/sections/check.py FILE

Exits with 1 if a case is missing, or its moment vector is off by more than 1e-4.
"""

import csv
import json
import math
import sys

TOLERANCE = 1e-4


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with open(sys.argv[1], encoding="utf-8") as file:
        cases = json.load(file)["cases"]
    ours = {row["id"]: (float(row["Mx"]), float(row["My"])) for row in csv.DictReader(sys.stdin)}
    passed = 0
    for case in cases:
        peer = (case["peer"]["Mx"], case["peer"]["My"])
        found = ours.get(case["id"])
        difference = math.dist(found, peer) / math.hypot(*peer) if found else math.inf
        agrees = difference <= TOLERANCE
        passed += agrees
        print(f"{case['id']:24} {difference:8.1e} {'ok' if agrees else 'FAILED'}")
    print(f"{passed} passed, {len(cases) - passed} failed")
    sys.exit(0 if cases and passed == len(cases) else 1)


if __name__ == "__main__":
    main()
