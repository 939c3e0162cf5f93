"""Checks the shape of the source tree against docs/architecture.md.

- A crate depends only on the crates that the page's table gives it.
- The modules at the top of a crate do not depend on each other in a circle. The files inside one
  module's folder may: they make up one thing.
- No source file has more than LONGEST lines, not counting its tests.

A name is traced through re-exports to the module that defines it. Tests and comments do not count.
"""

import re
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LONGEST = 400

Module = tuple[str, ...]


def without_tests(source: str) -> str:
    return re.split(r"#\[cfg\(test\)\]\s*(?:pub\S* )?mod \w+ \{", source)[0]


def code(source: str) -> str:
    """The source without comments, strings and the declarations that only tests need."""
    source = re.sub(r"""//[^\n]*|r(#+)".*?"\1|'\\?"'|"(?:\\.|[^"\\])*\"""", "", source, flags=re.S)
    return re.sub(r"#\[cfg\(test\)\]\s*(?:pub\S* )?(?:mod|use) [^;]*;", "", without_tests(source))


def read_modules(file: Path, module: Module = ()) -> dict[Module, tuple[Path, str]]:
    """The file and code of a module, and of all those inside it."""
    found = {module: (file, code(file.read_text(encoding="utf-8")))}
    folder = file.parent if file.stem in ("lib", "main", "mod") else file.with_suffix("")
    for name in re.findall(r"\bmod (\w+);", found[module][1]):
        child = folder / f"{name}.rs"
        found |= read_modules(child if child.exists() else folder / name / "mod.rs", (*module, name))
    return found


def leaves(tree: str) -> list[tuple[Module, str]]:
    """Each path of a `use` tree, with the name that it gets."""
    found, prefixes, path, alias = [], [()], (), None
    tokens = iter(re.findall(r"\w+|[{},*]", tree) + [","])
    for token in tokens:
        if token == "{":
            prefixes.append(prefixes[-1] + path)
        elif token in ",}":
            if path:
                whole = prefixes[-1] + (() if path == ("self",) else path)
                found.append((whole, alias or whole[-1]))
            if token == "}":
                prefixes.pop()
        elif token == "as":
            alias = next(tokens)
            continue
        else:
            path += (token,)
            continue
        path, alias = (), None
    return found


class Crate:
    def __init__(self, root: Path):
        self.modules = read_modules(root)
        self.imports = {
            module: [leaf for tree in re.findall(r"\buse ([^;<]+);", text) for leaf in leaves(tree)]
            for module, (_, text) in self.modules.items()
        }

    def home(self, module: Module, path: Module, seen: tuple = ()) -> Module | None:
        """The module that defines `path`, as written in `module`. None if it is in another crate."""
        for place, name in enumerate(path):
            if name in ("crate", "super", "self"):
                module = {"crate": (), "super": module[:-1], "self": module}[name]
            elif (*module, name) in self.modules:
                module = (*module, name)
            else:
                imported = [whole for whole, alias in self.imports[module] if alias == name != whole[0]]
                if imported and (module, name) not in seen:
                    return self.home(module, imported[0] + path[place + 1 :], (*seen, (module, name)))
                return module if place else None
        return module

    def dependencies(self) -> dict[str, dict[str, str]]:
        """For each module at the top, the others that it or its children use, with one such use."""
        edges = {}
        for module, (file, text) in self.modules.items():
            written = re.findall(r"\b(?:crate|super)(?:::\w+)+", re.sub(r"\buse [^;<]+;", "", text))
            paths = [whole for whole, _ in self.imports[module]]
            for path in paths + [tuple(path.split("::")) for path in written]:
                home = self.home(module, path)
                if module and home and home[0] != module[0]:
                    use = f"{file.relative_to(ROOT)} uses {'::'.join(path)}"
                    edges.setdefault(module[0], {}).setdefault(home[0], use)
        return edges


def circles(edges: dict[str, dict[str, str]]) -> list[str]:
    """The shortest circle through each module that lies on one."""
    found = {}
    for start in sorted(edges):
        routes, seen = [[start]], set()
        for route in routes:
            if start in edges.get(route[-1], {}):
                uses = [edges[a][b] for a, b in zip(route, route[1:] + [start])]
                found[frozenset(route)] = "\n    ".join(["modules in a circle:", *uses])
                break
            fresh = sorted(set(edges.get(route[-1], {})) - seen)
            seen.update(fresh)
            routes += [route + [module] for module in fresh]
    return list(found.values())


def undocumented_dependencies(folder: Path) -> list[str]:
    """Compares a crate's manifest with its row of the table, and the rows of the crates named there."""
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)` \|[^|]*\|([^|]*)\|$", page, re.M)
    uses = {name: set(re.findall(r"\w+", cell)) for name, cell in rows}
    if folder.name not in uses:
        return [f"docs/architecture.md has no row for the crate `{folder.name}`"]
    allowed = list(uses[folder.name])
    for name in allowed:
        allowed += uses.get(name, set()) - set(allowed)
    manifest = tomllib.loads((folder / "Cargo.toml").read_text(encoding="utf-8"))
    names = [name for name in manifest.get("dependencies", {}) if re.match("ferrocrete|faer", name)]
    extra = {name.removeprefix("ferrocrete-") for name in names} - set(allowed)
    return [f"`{folder.name}` uses `{name}`, against docs/architecture.md" for name in sorted(extra)]


def main() -> list[str]:
    faults = []
    for folder in sorted(path.parent for path in ROOT.glob("crates/*/Cargo.toml")):
        faults += undocumented_dependencies(folder)
        for root in filter(Path.exists, [folder / "src/lib.rs", folder / "src/main.rs"]):
            crate = Crate(root)
            faults += circles(crate.dependencies())
            for file, _ in crate.modules.values():
                length = without_tests(file.read_text(encoding="utf-8")).count("\n")
                if length > LONGEST:
                    faults.append(f"{file.relative_to(ROOT)} has {length} lines: give it one job")
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(main()) or None)
