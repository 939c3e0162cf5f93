"""Checks that each of the given output folders holds the same beam, loaded to failure."""

import json
import sys
from pathlib import Path

MEASURED_PEAK = 331e3  # N; Vecchio and Shim (2004)

summaries = [json.loads((Path(folder) / "summary.json").read_text()) for folder in sys.argv[1:]]
for folder, summary in zip(sys.argv[1:], summaries):
    peak = summary["peak_load"]
    print(f"{Path(folder).name}: {peak / 1e3:.1f} kN, {summary['stop_reason']}")
    assert summary["stop_reason"] == "past_peak" and summary["unconverged_steps"] == 0
    assert (Path(folder) / "report.html").is_file()
    # Four elements over the depth say little about the capacity.
    assert 0.5 < peak / MEASURED_PEAK < 1.5
    assert peak == summaries[0]["peak_load"]
