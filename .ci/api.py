"""Lists the public API of every library crate, and compares it with the listings in api/.

    python3 .ci/api.py           fails if a listing is out of date, and shows the difference
    python3 .ci/api.py --write   renews the listings

It reads the pages that `cargo doc` writes, which a stable toolchain can make. With `--pages DIR`
it takes those in DIR as they are.
"""

import argparse
import difflib
import html
import json
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LISTINGS = ROOT / "api"
# The automatic traits that are promised.
AUTOMATIC = {"Send", "Sync"}
# Comes with a derived PartialEq, and cannot be named in stable Rust.
UNSTABLE = {"StructuralPartialEq"}


def cargo(*arguments: str) -> str:
    # With the flags of .ci/run, the pages that it has made count as up to date.
    environment = os.environ | {"RUSTDOCFLAGS": "-D warnings"}
    return subprocess.check_output(["cargo", *arguments], cwd=ROOT, env=environment, text=True)


def text(markup: str) -> str:
    """The code in a piece of a page, on one line."""
    markup = re.sub(r"<summary.*?</summary>|<a href=\"#\" class=\"tooltip\".*?</a>", "", markup, flags=re.S)
    code = html.unescape(re.sub(r"<[^>]+>", "", re.sub(r"</?div[^>]*>", " ", markup)))
    code = re.sub(r"\s+", " ", code).strip()
    return re.sub(r",? \)", ")", code.replace("( ", "(")).replace(", }", " }").rstrip(", ")


def section(page: str, name: str) -> str:
    """The part of a page under one heading."""
    found = re.search(rf'<h2 id="{name}".*?(?=<h2 id="[\w-]+" class="[^"]*section-header|\Z)', page, re.S)
    return found[0] if found else ""


def headers(markup: str, level: int) -> list[str]:
    return [text(h) for h in re.findall(rf'<h{level} class="code-header">(.*?)</h{level}>', markup, re.S)]


def implementations(page: str, name: str) -> list[str]:
    """The traits of a type: first those that it has without conditions, on one line."""
    plain, others = [], []
    explicit = headers(section(page, "trait-implementations"), 3)
    for line in explicit + headers(section(page, "synthetic-implementations"), 3):
        trait = re.match(r"impl(?:<.*?>)? (!?\w+)", line)[1]
        if trait in UNSTABLE or (line not in explicit and trait not in AUTOMATIC):
            continue
        if re.fullmatch(rf"impl(<'\w+>)? \w+(<'\w+>)? for {name}(<'\w+>)?", line):
            plain.append(trait)
        else:
            others.append(line)
    types = {h for h in headers(section(page, "trait-implementations"), 4) if h.startswith("type ")}
    return ["impl " + " + ".join(sorted(plain))] * bool(plain) + sorted(others) + sorted(types)


def item(path: Path) -> list[str]:
    """The declaration of one item, and then its members."""
    page = path.read_text(encoding="utf-8")
    declaration = re.search(r'<pre class="rust item-decl">(.*?)</pre>', page, re.S)
    if not declaration:
        return []  # A page that only redirects.
    kind, name, _ = path.name.split(".")
    declaration, members = text(declaration[1]), []
    if kind in ("struct", "enum", "trait") and " {" in declaration:
        declaration = declaration[: declaration.index(" {")] + (
            " { .. }" if kind == "struct" and "private fields" in declaration else ""
        )
    if kind == "struct":
        fields = re.findall(r'class="structfield section-header">.*?<code>(.*?)</code>', page, re.S)
        members += [f"pub {text(field)}" for field in fields]
    if kind == "enum":
        members += variants(page)
    if kind == "trait":
        for part in ("associated-consts", "associated-types", "methods"):
            members += sorted(f"{h};" for h in headers(section(page, f"required-{part}"), 4))
            members += sorted(f"{h} {{ .. }}" for h in headers(section(page, f"provided-{part}"), 4))
        members += sorted(headers(section(page, "foreign-impls"), 3))
    elif kind != "type":
        members += sorted(headers(section(page, "implementations"), 4))
        members += implementations(page, name)
    return [declaration] + [f"    {member}" for member in members]


def variants(page: str) -> list[str]:
    """The variants of an enum, with their fields."""
    found = []
    for part in re.split(r'(?=<section id="variant\.\w+" )', section(page, "variants"))[1:]:
        fields = [text(f) for f in re.findall(r'id="variant\.\w+\.field\.[a-z]\w*".*?<code>(.*?)</code>', part, re.S)]
        found.append(headers(part, 3)[0] + f" {{ {', '.join(fields)} }}" * bool(fields))
    return found


def module(folder: Path, path: str) -> list[str]:
    """A module and those inside it. Only what its index links to counts, since old pages stay."""
    index = (folder / "index.html").read_text(encoding="utf-8")
    lines = ["", f"mod {path}"]
    lines += sorted(text(use) for use in re.findall(r"<code>(pub (?:use|extern) .*?)</code>", index, re.S))
    links = sorted(set(re.findall(r'<dt[^>]*><a class="\w+" href="([^"]+)"', index)))
    for link in sorted((link for link in links if "/" not in link), key=lambda link: link.split(".")[1]):
        lines += item(folder / link)
    for inner in (link.split("/")[0] for link in links if "/" in link):
        lines += module(folder / inner, f"{path}::{inner}")
    return lines


def main() -> str | None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--write", action="store_true")
    parser.add_argument("--pages", type=Path)
    options = parser.parse_args()

    workspace = json.loads(cargo("metadata", "--no-deps", "--format-version", "1"))
    if not options.pages:
        cargo("doc", "--release", "--workspace", "--no-deps")
    pages = options.pages or Path(workspace["target_directory"]) / "doc"

    listings = {}
    for package in workspace["packages"]:
        libraries = [target["name"] for target in package["targets"] if "lib" in target["kind"]]
        if libraries and package["publish"] != []:
            lines = [f"feature {name}" for name in sorted(package["features"])]
            lines += module(pages / libraries[0], libraries[0])
            listings[LISTINGS / f"{package['name']}.txt"] = "\n".join(lines).strip() + "\n"

    changes = []
    for path in sorted({*listings, *LISTINGS.glob("*.txt")}):
        old, new = path.read_text(encoding="utf-8") if path.exists() else "", listings.get(path, "")
        changes += difflib.unified_diff(old.splitlines(), new.splitlines(), path.name, "now", lineterm="")
        if options.write and new:
            LISTINGS.mkdir(exist_ok=True)
            path.write_text(new, encoding="utf-8")
        elif options.write:
            path.unlink()
    if changes and not options.write:
        advice = "The public API has changed. If docs/reference/compatibility.md allows that, run"
        return "\n".join([*changes, "", f"{advice} `python3 .ci/api.py --write`."])
    return None


if __name__ == "__main__":
    sys.exit(main())
