"""Checks the output of the README's beam, and that every link in the manual leads somewhere."""

import csv
import json
import re
import sys
from pathlib import Path

MEASURED_PEAK = 331e3  # N; Vecchio and Shim (2004)


def check_beam(folder: Path) -> list[str]:
    summary = json.loads((folder / "summary.json").read_text())
    with (folder / "curve.csv").open() as file:
        loads = [float(row["load"]) for row in csv.DictReader(file)]
    checks = {
        "no step is unconverged": summary["unconverged_steps"] == 0,
        "the peak is within 15 % of the test": abs(summary["peak_load"] / MEASURED_PEAK - 1) < 0.15,
        "the curve goes past its peak": summary["stop_reason"] == "past_peak" and loads[-1] < 0.9 * max(loads),
        "there is a report": (folder / "report.html").is_file(),
        "there are VTU files": any(folder.glob("*.pvd")) and any(folder.rglob("*.vtu")),
    }
    return [f"not true: {name}" for name, holds in checks.items() if not holds]


def check_links() -> list[str]:
    pages = [Path("README.md"), *Path("docs").rglob("*.md")]
    return [
        f"{page}: no file {target}"
        for page in pages
        for target in re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text())
        if not (page.parent / target).exists()
    ]


if __name__ == "__main__":
    sys.exit("\n".join(check_beam(Path(sys.argv[1])) + check_links()) or None)
