"""Fills tests/fuzz/corpus with seeds from the repository's files, and with a dictionary for each target.

Usage: python3 tests/fuzz/seeds.py target/release/ferrocrete
"""

import re
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
# In the order of targets/checkpoint.rs.
RESUMED = ["formats/1/model", "inputs/ring", "inputs/stages", "inputs/frame", "inputs/heat", "inputs/bars"]
EXTREMES = ["0", "-1", "1e-12", "1e-300", "1e14", "1e308", "nan", "inf", "4294967296", "18446744073709551615"]


def put(target: str, seeds: Iterable[bytes], words: Iterable[str] = ()) -> None:
    folder = HERE / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed-{number}").write_bytes(seed)
    lines = [f'"{word}"\n' for word in sorted({*words, *EXTREMES})]
    folder.with_suffix(".dict").write_text("".join(lines), encoding="utf-8")


def contents(*patterns: str) -> list[bytes]:
    return [path.read_bytes() for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def found(expression: bytes, *patterns: str) -> list[bytes]:
    return [match for text in contents(*patterns) for match in re.findall(expression, text, re.DOTALL)]


def literals(pattern: str) -> list[str]:
    """The short strings in some source files."""
    return [word.decode() for word in found(rb'"([\w$*]{1,30})"', pattern)]


def binary_meshes() -> list[bytes]:
    """One triangle in each binary format of Gmsh."""
    corners = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
    old = (
        b"3\n" + b"".join(struct.pack("<i3d", tag, *at) for tag, at in enumerate(corners, 1)),
        b"1\n" + struct.pack("<9i", 2, 1, 2, 1, 1, 1, 1, 2, 3),
    )
    new = (
        struct.pack("<4Q3i4Q", 1, 3, 1, 3, 2, 1, 0, 3, 1, 2, 3) + b"".join(struct.pack("<3d", *at) for at in corners),
        struct.pack("<4Q3i5Q", 1, 1, 1, 1, 2, 1, 2, 1, 1, 1, 2, 3),
    )
    frame = b"$MeshFormat\n%b 1 8\n\1\0\0\0\n$EndMeshFormat\n$Nodes\n%b\n$EndNodes\n$Elements\n%b\n$EndElements\n"
    return [frame % (b"2.2", *old), frame % (b"4.1", *new)]


def checkpoints(binary: str) -> Iterable[bytes]:
    yield b"\0" + (ROOT / "tests/formats/1/checkpoint").read_bytes()
    for choice, name in enumerate(RESUMED):
        with tempfile.TemporaryDirectory() as out:
            options = ["--out", out, "--vtu-every", "0", "--checkpoint-every", "1000", "--threads", "1"]
            subprocess.run([binary, "run", f"{ROOT}/tests/{name}.toml", *options], capture_output=True, check=False)
            yield bytes([choice]) + (Path(out) / "checkpoint").read_bytes()


def main(binary: str) -> None:
    keys = [word.decode() for word in found(rb"\n +(\w+)", "crates/io/src/schema/*.keys")]
    put("model", contents("tests/inputs/*.toml", "tests/formats/*/model.toml"), keys + literals("crates/io/src/m*/*.rs"))
    meshes = contents("examples/**/*.msh") + found(rb'r#"([$*].*?)"#', "crates/io/src/mesh/tests/*.rs")
    put("mesh", meshes + binary_meshes(), literals("crates/io/src/mesh/[ag]*/*.rs"))
    put("mesh-includes", [b"1, 0, 0\n2, 1, 0\n3, 0, 1\n", b"*Include, input=seed-1\n"])
    tables = [b"name;b;fc\n;mm;MPa\nA;200,5;1.200\nB;300mm;NA\nMean;2;3\n", b"slip\tforce\n0.1\t1 000\nTotal\t2\n"]
    put("table", contents("examples/**/*.csv") + tables, literals("crates/io/src/table/*.rs"))
    put("checkpoint", checkpoints(binary))


if __name__ == "__main__":
    main(sys.argv[1])
