"""The calls that a record can name. The recorder and the tests both make them here, so they measure alike.

Stored records depend on what these return: add to it freely, but change nothing that is there.
"""

import csv
import inspect
import io
import json
import re
import zlib
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image

import hsgui
from hsgui.cli import main
from hsgui.scene.lesson import load_lesson
from hsgui.scene.reading import load_scene
from hsgui.scene.writing import table_from

LONGEST_LIST = 20  # a longer one is kept as a digest


def digest(numbers):
    """The shape, and a sum that depends on every number and on its place. Unlike a hash, it forgives rounding."""
    array = np.asarray(numbers, dtype=float)
    tamed = np.arcsinh(np.nan_to_num(array.ravel(), nan=-7.0, posinf=1e300, neginf=-1e300))
    return [*array.shape, float(tamed @ (1 + _shares(array.size)))]


def _shares(count):
    return np.arange(1, count + 1) * 0.6180339887498949 % 1


def _condensed(value):
    """Rows become columns, and long columns become digests. Remarks are prose, which may be reworded."""
    if isinstance(value, dict):
        return {key: _condensed(item) for key, item in value.items() if key != "remark"}
    if not isinstance(value, list) or not value:
        return value
    if isinstance(value[0], dict):
        return _condensed({key: [row.get(key) for row in value] for key in value[0]})
    if len(value) <= LONGEST_LIST:
        return [_condensed(item) for item in value]
    if any(isinstance(item, str) for item in value):
        return f"{len(value)} texts, CRC {zlib.crc32(json.dumps(value).encode()):08x}"
    return {"digest": digest(value)}


def printed(*words):
    with redirect_stdout(io.StringIO()) as output:
        try:
            status = main(words)
        except SystemExit as ending:  # as after --help
            status = ending.code
    assert status == 0, f"hsgui {' '.join(words)} ended with {status}"
    return output.getvalue()


def _outcome(result):
    arrays = {name: digest(getattr(result, name)) for name in ("memory", "values", "solutions")}
    return {"x": result.x.tolist(), "fun": result.fun, "nfev": result.nfev, **arrays}


def optimize(problem, **settings):
    return _outcome(hsgui.optimize(hsgui.problem(**problem), **settings))


def optimize_callable(**settings):
    """Every point that is tried counts, so a changed draw shows even if its harmony is rejected."""
    tried = []

    def bowl(x):
        tried.append(x.copy())
        a, b, c = x.tolist()
        value = (a - 1) * (a - 1) + 3 * b * b + (c - a) * (c - a) + 2
        return -value if settings.get("maximize") else value

    return _outcome(hsgui.optimize(bowl, **settings)) | {"tried": digest(tried)}


def problem(**settings):
    made = hsgui.problem(**settings)
    low, high = made.bounds.T
    x = low + _shares(len(low)) * (high - low)
    found = {"f": made(x), "bounds": digest(made.bounds), "maximize": made.maximize, "optimum": made.optimum}
    g, h = made.constraints(x)
    return found | ({"objective": made.objective(x), "g": g.tolist(), "h": h.tolist()} if len(g) + len(h) else {})


def variance_growth(**settings):
    growth = hsgui.variance_growth(**settings)
    return {name: digest(getattr(growth, name)) for name in ("mean", "stderr", "median", "exact", "lemma")}


def run_scene(text):
    return _condensed(hsgui.run_scene(text))


def options(method):
    """Every option with its default, as a saved scene spells them out."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "scene.toml")
        path.write_text(f'algorithm = "{method}"')
        return table_from(load_scene(path))["algorithm"][0]


def lesson(path):
    return [saved_again(step.scene) for step in load_lesson(Path(path)).steps]


def saved_again(scene):
    """Without the number of the format, which a later release may raise."""
    return {key: value for key, value in table_from(scene).items() if key != "format"}


def signature(name):
    owner, _, method = name.partition(".")
    function = getattr(hsgui.problem("g09"), method) if method else getattr(hsgui, owner)
    return [
        [each.name, each.kind.name, "required" if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def names(what):
    return [line.split()[0] for line in printed("list", what).splitlines()]


def flags(words):
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", printed(*words, "--help"))))


def _cell(text):
    try:
        return float(text) if text else None
    except ValueError:
        return text


def _contents(path):
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            return _condensed([{key: _cell(text) for key, text in row.items()} for row in csv.DictReader(file)])
    if path.suffix in (".png", ".gif"):
        with Image.open(path) as image:
            dark = bool(np.median(image.convert("L")) < 128)
            return {"format": image.format, "size": list(image.size), "frames": image.n_frames, "dark": dark}
    marks = {".svg": b"<svg", ".pdf": b"%PDF", ".mp4": b"ftyp", ".tex": rb"\begin{tabular}", ".py": b"import hsgui"}
    return marks[path.suffix] in path.read_bytes()


def command(line):
    """The JSON that a command prints, and the files that it writes in {out}. Words are given as a list."""
    with TemporaryDirectory() as folder:
        output = printed(*(word.replace("{out}", folder) for word in line))
        found = {path.name: _contents(path) for path in sorted(Path(folder).iterdir())}
    return found | (_condensed(json.loads(output)) if "--json" in line else {})
