"""The schemas are valid, every example fits exactly one, and files with a slip fit none."""

import json
import sys
import tomllib
from pathlib import Path

from jsonschema import Draft7Validator

# An example, a piece of it, and a slip in its place.
SLIPS = [
    ("oa1", "format = 1", "format = 2"),
    ("oa1", "format = 1", ""),
    ("oa1", "thickness = 305", "thicknes = 305"),
    ("oa1", "thickness = 305", 'thickness = "305"'),
    ("oa1", "thickness = 305", ""),
    ("oa1", 'type = "plane_stress"', 'type = "solid"'),
    ("oa1", 'type = "concrete"', 'type = "concret"'),
    ("oa1", "size = 46", "size = 46\ndivisions = 4"),
    ("oa1", "size = 46", "size = -46"),
    ("oa1", 'fixed = "x"', 'fixed = "u"'),
    ("oa1", "nodes = { x = 0 }", "nodes = [1, 2]"),
    ("oa1", "point = [0, 0]", "point = [0]"),
    ("oa1", "to_failure = true", 'to_failure = true\ncontrol = "opening"'),
    ("sections/column", "[[ultimate]]", "[[ultimates]]"),
    ("sections/column", '"eurocode_2"', '"eurocode"'),
    ("calibration/bond", "length = 80", ""),
]


def main() -> list[str]:
    schemas = [json.loads(path.read_text("utf-8")) for path in Path("schemas").glob("*.json")]
    for schema in schemas:
        Draft7Validator.check_schema(schema)

    def fits(text: str) -> int:
        file = tomllib.loads(text)
        return sum(Draft7Validator(schema).is_valid(file) for schema in schemas)

    problems = []
    for path in Path("examples").rglob("*.toml"):
        text = path.read_text("utf-8")
        is_study = not {"model", "specimens"}.isdisjoint(tomllib.loads(text))
        if not is_study and fits(text) != 1:
            problems.append(f"{path} does not fit exactly one schema")
    for name, right, wrong in SLIPS:
        if fits(Path(f"examples/{name}.toml").read_text("utf-8").replace(right, wrong, 1)):
            problems.append(f"{name} fits a schema with {wrong!r} for {right!r}")
    return problems


if __name__ == "__main__":
    sys.exit("\n".join(main()) or None)
