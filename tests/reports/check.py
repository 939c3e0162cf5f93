"""Makes each kind of report, opens it in Chromium, and uses its controls. `.ci/reports.sh` calls this."""

import argparse
import csv
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from xml.etree import ElementTree

from browser import Browser

ROOT = Path(__file__).resolve().parents[2]

# The command and the file that make each kind of report.
KINDS = {
    "plane": ("run", "examples/gmsh/beam.toml"),
    "solid": ("run", "tests/inputs/solid.toml"),
    "axisymmetric": ("run", "tests/inputs/ring.toml"),
    "frame": ("run", "examples/frames/softening-cantilever.toml"),
    "space-frame": ("run", "examples/frames/space-frame.toml"),
    "shell": ("run", "examples/shells/wall.toml"),
    "punching": ("run", "tests/inputs/shells.toml"),
    "staged": ("run", "examples/time/jacket.toml"),
    "assessment": ("run", "examples/assessment/bn50-1.toml"),
    "bond": ("run", "examples/pull-out.toml"),
    "tendons": ("run", "tests/inputs/stages.toml"),
    "heat": ("run", "tests/inputs/heat.toml"),
    "load-cases": ("run", "examples/linear/slab-with-overhang.toml"),
    "modes": ("run", "examples/linear/portal-frame.toml"),
    "section": ("section", "examples/sections/prestressed-beam.toml"),
}

# These samples are run with markup and a formula in front of every name.
MARKED = ["plane", "bars", "frame", "shells", "stages", "heat", "load-cases", "section"]
MARKUP = "=1+1 </script></svg></pre><blink id='x'>&amp;]]>"

PICTURE = """(() => {
  const canvas = document.getElementById("view");
  const words = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
  let hash = 0;
  for (let k = 0; k < words.length; k++) hash = Math.imul(hash ^ hash >>> 15, 0x2c1b3c6d) + words[k] | 0;
  return hash;
})()"""


def with_markup(text):
    """The file with `MARKUP` before its title and names, wherever those stand."""
    for name in set(re.findall(r'\b(?:name|title|source) = "([^"]+)"', text)):
        text = re.sub(rf'(?<!type = )(?<!section = )"{re.escape(name)}( outside)?"', lambda m: f'"{MARKUP}{m[0][1:]}', text)
        text = re.sub(r"factors = \{.*?\}", lambda m: m[0].replace(f" {name} =", f' "{MARKUP}{name}" ='), text)
    return text


def faults_of_files(folder):
    """No cell of a table may be a formula, and names must leave XML as it is."""
    for path in folder.glob("*.csv"):
        for cell in (cell for row in csv.reader(path.open(encoding="utf-8")) for cell in row):
            if cell.startswith(("=", "@")):
                yield f"{path.name} has the formula {cell}"
    for path in [*folder.glob("*.vtu"), *folder.glob("*.pvd"), *folder.glob("*.svg")]:
        if any(element.tag.endswith("blink") for element in ElementTree.parse(path).iter()):
            yield f"{path.name} has a name as markup"


def faults_of_page(browser):
    if not browser.value("Boolean(document.querySelector('h1')?.innerText && document.querySelector('svg'))"):
        yield "it has no heading, or no figure"
    if browser.value("document.querySelectorAll('blink').length"):
        yield "a name has become markup"
    shown = browser.value("document.body.innerText + [...document.querySelectorAll('svg')].map(svg => svg.outerHTML)")
    for word in set(re.findall(r"\b(?:NaN|undefined|inf|Infinity)\b|\d{20,}", shown)):
        yield f"it shows {word}"
    for index in range(browser.value("[...document.querySelectorAll('details')].map((d, k) => d.id = `fold-${k}`).length")):
        before = browser.value("document.body.scrollHeight")
        browser.click(f"#fold-{index} summary", (0.01, 0.5))
        if browser.value("document.body.scrollHeight") <= before:
            yield f"fold {index} does not open"
    for width in [400, 1200]:
        browser.resize(width)
        if browser.value("document.documentElement.scrollWidth") > width:
            yield f"it is wider than a window of {width} pixels"


def faults_of_controls(browser):
    """Every control that is offered must change the picture."""

    def picture():
        return browser.value(PICTURE)

    def changes(action):
        before = picture()
        action()
        return picture() != before

    def step():
        return int(browser.value("document.getElementById('step').value"))

    def pictures_with(control, choice):
        """The pictures of this step and the last, since cracks and tension may come late."""
        now = step()
        browser.enter(control, choice)
        here = picture()
        browser.enter("#step", last)
        at_end = picture()
        browser.enter("#step", now)
        return here, at_end

    offered = browser.value(
        """[...document.querySelectorAll(".controls :is(input, select, button)")].filter(control => control.offsetParent)
           .map(control => [control.id, control.type, control.value, [...control.options ?? []].filter(option => !option.hidden).map(option => option.value)])"""
    )
    last = int(browser.value("document.getElementById('step').max"))
    first = picture()
    for name, kind, usual, options in offered:
        control, works = f"#{name}", True
        if kind == "checkbox":
            works = changes(lambda: browser.click(control))
            browser.click(control)
        elif kind in ("select-one", "number"):
            choices = options or [usual, str(3 * float(usual) + 100)]
            # There may be no fine cracks to leave out.
            choices = [choices[0], choices[-1]] if name == "finest" else choices
            works = len({pictures_with(control, choice) for choice in choices}) == len(choices)
            browser.enter(control, usual)
        elif kind == "range":
            browser.click(control, (0.01, 0.5))
            works = changes(lambda: browser.click(control, (0.99, 0.5)))
            browser.enter(control, usual)
        if not works:
            yield f"the control {name} changes nothing"

    if not changes(lambda: browser.drag("#view", by=(60, 30))):
        yield "dragging changes nothing"
    browser.click("#reset")
    if picture() != first:
        yield "the view is not the same after a reset"
    if last == 0:
        return
    browser.click("#play")
    browser.value("new Promise(done => setTimeout(done, 300))")
    if browser.value("document.getElementById('play').textContent") == "Stop":
        browser.click("#play")
    if step() == 0:
        yield "playing stays at the first step"
    browser.click("#to-end")
    at_end = step()
    browser.click("#to-peak")
    if (at_end, step()) != (last, browser.value("data.peak_frame")):
        yield "the buttons miss the end or the peak"
    if browser.value("curve.parentElement.hidden"):
        return
    x, y = browser.value("data.markers[0].map((at, k) => at / curve.viewBox.baseVal[k ? 'height' : 'width'])")
    browser.click("#to-end")
    browser.click("#curve svg", (x, y))
    if step() == last:
        yield "a click on the curve does not choose its step"


def check(name, browser, binary, folder, pictures):
    if name in KINDS:
        command, file = KINDS[name][0], ROOT / KINDS[name][1]
    else:
        sample = name.removeprefix("marked-")
        command, file = "section" if sample == "section" else "run", folder / f"{name}.toml"
        file.write_text(with_markup((ROOT / f"tests/inputs/{sample}.toml").read_text("utf-8")), "utf-8")
    out = folder / f"{name} results"
    done = subprocess.run([binary, command, file, "--out", out, "--threads", "1"], capture_output=True, text=True, timeout=600)
    if done.returncode != 0:
        return [f"exit status {done.returncode}: {done.stderr}"]

    browser.open(out / "report.html")
    if pictures:
        browser.photograph(folder / f"{name}.png")
    faults = list(faults_of_files(out))
    if name not in KINDS and MARKUP not in browser.value("document.querySelector('h1').textContent"):
        faults.append("the title is not shown as it was written")
    if name in KINDS and browser.value("Boolean(document.getElementById('view'))"):
        faults += faults_of_controls(browser)
    return faults + list(faults_of_page(browser)) + browser.problems


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("browser")
    parser.add_argument("binary")
    parser.add_argument("kinds", nargs="*", default=[*KINDS, *(f"marked-{name}" for name in MARKED)])
    parser.add_argument("--keep", type=Path, help="keep the results in this folder, with a picture of each report")
    arguments = parser.parse_intermixed_args()
    failed = 0
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        folder = arguments.keep or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        browser = Browser(arguments.browser, Path(temporary) / "profile")
        try:
            browser.resize(1200)
            for name in arguments.kinds:
                start = time.monotonic()
                faults = check(name, browser, arguments.binary, folder, bool(arguments.keep))
                print(f"{name} ({time.monotonic() - start:.1f} s): {'; '.join(faults) or 'ok'}", flush=True)
                failed += bool(faults)
        finally:
            browser.close()
    print(f"reports: {len(arguments.kinds) - failed} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main())
