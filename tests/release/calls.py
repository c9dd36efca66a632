"""The calls that a record can name. The recorder and the tests both make them here, so they measure alike.

Stored records depend on what these return: add to it freely, but change nothing that is there.
"""

import csv
import inspect
import io
import json
import re
import zipfile
import zlib
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import hsgui
import hsgui.variant
from hsgui.cli import main
from hsgui.lessons.lesson import load_lesson
from hsgui.scene.reading import load_scene
from hsgui.scene.writing import table_from

LONGEST_LIST = 20  # a longer one is kept as a digest
PROSE = ("remark", "read_as")  # keys of results whose text may be reworded


def digest(numbers):
    """The shape, and a sum that depends on every number and on its place. Unlike a hash, it forgives rounding."""
    array = np.asarray(numbers, dtype=float)
    tamed = np.arcsinh(np.nan_to_num(array.ravel(), nan=-7.0, posinf=1e300, neginf=-1e300))
    return [*array.shape, float(tamed @ (1 + _shares(array.size)))]


def _shares(count):
    return np.arange(1, count + 1) * 0.6180339887498949 % 1


def _condensed(value):
    """Rows become columns, and long columns become digests. Prose is left out."""
    if isinstance(value, dict):
        return {key: _condensed(item) for key, item in value.items() if key not in PROSE}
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


def optimize_scipy_style(stop_at, **settings):
    """Optimise a function with scipy's bounds, args and constraints, until a callback stops it at `stop_at`."""

    def bowl(x, centre):
        a, b, c = x.tolist()
        return (a - centre) * (a - centre) + 3 * b * b + (c - a) * (c - a)

    constraints = [
        LinearConstraint([[1, 0, 1]], 1, 7),
        NonlinearConstraint(lambda x: x[0] * x[2], 0.5, np.inf),
        lambda x: 0.5 - x[1],
    ]
    result = hsgui.optimize(
        bowl,
        Bounds([-5, -3, 0], [5, 4, 9]),
        args=(4.6,),
        constraints=constraints,
        callback=lambda so_far: so_far.nfev >= stop_at,
        **settings | {"choices": {2: [0, 1.5, 2.25, 9]}},  # here, because JSON has no integer keys
    )
    return _outcome(result) | {
        "feasible": bool(result.feasible),
        "violation": result.violation,
        "objective": result.objective,
        "history": digest(result.history),
    }


def optimize_with_variant(path, **settings):
    """Optimise a built-in problem with the variant in a file."""
    return optimize(method=hsgui.load_variant(path), **settings)


def run_problem_file(path, seed):
    """Run a short scene on the problem in a file."""
    text = f"""
        seed = {seed}
        evaluations = 200
        problem = {{file = {json.dumps(path)}}}
        algorithm = {{name = "differential", hms = 10}}
    """
    return _condensed(hsgui.run_scene(text, allow_code=True))


def compare(problems, **settings):
    """Run `hsgui.compare` on built-in problems, each given as the arguments of `hsgui.problem`."""
    study = hsgui.compare([hsgui.problem(**each) for each in problems], **settings)
    return _condensed({"values": study.values.tolist(), "summary": study.summary, "runs": study.runs})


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
    """Return each step's scene as it would be saved, or None for a step of words alone."""
    steps = load_lesson(Path(path), allow_code=True).steps
    return [None if step.scene is None else saved_again(step.scene) for step in steps]


def saved_again(scene, folder=None):
    """Return the table that saving in `folder` would write, without `format`, which a later release may raise."""
    return {key: value for key, value in table_from(scene, folder).items() if key != "format"}


def signature(name):
    """List the parameters of a function of hsgui, a verb ("variant.best") or a method ("problem.objective")."""
    prefix, _, attribute = name.rpartition(".")
    owners = {"": hsgui, "variant": hsgui.variant, "problem": hsgui.problem("g09")}
    function = getattr(owners[prefix], attribute)
    return [
        [each.name, each.kind.name, "required" if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def names(what):
    return [line.split()[0] for line in printed("list", what).splitlines()]


def exported(module):
    """List the names in the `__all__` of a public module."""
    return list({"hsgui": hsgui, "hsgui.variant": hsgui.variant}[module].__all__)


def attributes(function):
    """List the public attributes of the object that `optimize` or `compare` returns."""
    if function == "optimize":
        result = hsgui.optimize(hsgui.problem("sphere"), max_evals=60, seed=1)
    else:
        result = hsgui.compare("sphere", "ehs", runs=1, max_evals=60, seed=1)
    return [name for name in dir(result) if not name.startswith("_")]


def commands():
    """List the commands that `hsgui --help` names."""
    listed = re.search(r"commands: ([^;]+);", printed("--help"))[1]
    return listed.replace(",", " ").split()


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
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            return sorted(archive.namelist())
    if path.suffix == ".html":
        return b"<html" in path.read_bytes()
    marks = {".svg": b"<svg", ".pdf": b"%PDF", ".mp4": b"ftyp", ".tex": rb"\begin{tabular}", ".py": b"import hsgui"}
    return marks[path.suffix] in path.read_bytes()


def command(line):
    """The JSON that a command prints, and the files that it writes in {out}. Words are given as a list."""
    with TemporaryDirectory() as folder:
        output = printed(*(word.replace("{out}", folder) for word in line))
        found = {path.name: _contents(path) for path in sorted(Path(folder).iterdir())}
    return found | (_condensed(json.loads(output)) if "--json" in line else {})
