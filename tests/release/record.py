"""Record a release in a new folder beside this file: `python tests/release/record.py CHECKOUT FOLDER_NAME`.

hsgui is imported only inside functions, once the checkout is first on the path.
"""

import argparse
import json
import multiprocessing
import os
import shutil
import sys
import traceback
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import stored
import tomli_w
from stored import HERE

TYPED = HERE / "typed"
LAST_SCENES = ("race", "study", "variance", "niching")  # one of each view; the window is closed on the last
COMMANDS = {
    "run": "run {typed}/formula.toml",
    "png": "render {typed}/race.toml -o {out}/a.png --size 640x400 --theme dark",
    "svg": "render {typed}/variance.toml --output {out}/a.svg",
    "pdf": "render {typed}/variance.toml -o {out}/a.pdf",
    "gif": "render {typed}/formula.toml -o {out}/a.gif --size 480x320 --theme light --from 20 --to 200 --seconds 1 "
    "--fps 3",
    "mp4": "render {typed}/variance.toml -o {out}/a.mp4 --size 480x320 --seconds 1 --fps 2",
    "python": "render {typed}/race.toml -o {out}/a.py",
    "generations": "render {typed}/formula.toml -o {out}/a.csv",
    "variance-csv": "render {typed}/variance.toml -o {out}/a.csv",
    "memory": "render {typed}/race.toml -o {out}/a.csv --memory",
    "compare": "compare {typed}/study.toml --runs 4 --workers 2 --csv {out}/summary.csv --runs-csv {out}/runs.csv "
    "--curves-csv {out}/curves.csv --latex {out}/a.tex",
    "reproduce-lists": "reproduce",
    "reproduce-gao": "reproduce gao-1 --runs 2 --workers 1 --csv {out}/a.csv --latex {out}/a.tex",
    "reproduce-wang": "reproduce wang-3 --runs 1 --seed 5 --csv {out}/a.csv",
    "reproduce-flags": "reproduce wang-4 --quick --runs 1 --equal-evaluations --data-dir {typed}/data "
    "--csv {out}/a.csv",
    "reproduce-recorded": "reproduce tuo-5 --recorded --fitted --latex {out}/a.tex",
    "figure": "render --figure das-figure-3 -o {out}/a.py",
    "lesson-page": "render {typed}/lessons/words.toml -o {out}/a.html",
    "lesson-handout": "render --lesson {typed}/lessons/words.toml --answers -o {out}/a.pdf",
    "ioh": "compare {typed}/generations.toml --ioh {out}/a.zip",
    "run-problem-file": "run {typed}/code/objective.py",
    "run-variant-file": "run {typed}/code/stateful.py",
}
# Unequal shifts: GHS swaps variables, which on a symmetric function makes ties that rounding would decide.
SPHERE = {"name": "sphere", "shift": [7, -20, 3.5, 41]}
RUNS = {
    "shifted": ("optimize", {"problem": SPHERE}),
    "constrained": ("optimize", {"problem": {"name": "g09"}}),
    "callable": ("optimize_callable", {"bounds": [[-5, 5], [-1, 2], [0, 9]]}),
    "maximize-from-start": ("optimize_callable", {"bounds": [[-9, 9]] * 3, "maximize": True, "start": [3, 8]}),
}
GROWTHS = {
    "defaults": {},
    "adaptive": {"hms": 5, "hmcr": 0.9, "par": 0.7, "k": 1.5, "generations": 10, "runs": 50},
    "fixed": {"bw": 0.1, "generations": 10, "runs": 50},
    "clamped": {"bw": "20%", "generations": 10, "runs": 50, "bounds": [0, 4], "spread": 0.5, "clamp": True},
}
# Saved, but not run: these run long enough to meet a near tie.
LONG_SCENES = ("default-compare", "default-landscape", "default-niching", "default-variance", "fitted")
PROBLEM_FILES = ("workshop", "objective")  # in typed/code/, where every other file is a variant
# Problems that bring their own constraints or allowed values, which only a run puts to use, and one from BBOB.
PROBLEMS_TO_RUN = (
    "simionescu",
    "pressure-vessel",
    "welded-beam",
    "spring",
    "gear-train",
    "speed-reducer",
    "truss-10",
    "water-network",
    "bbob-f3-i2",
)
FORMULAS = {
    "matlab": "function o = f(x)\nd = size(x,2);  % a comment\no = sum((x(2:end) - x(1:end-1).^2).^2) + x(1) / d;\nend",
    "python": "def f(x, a=2):\n    total = x[0]\n    for i in range(1, len(x)):\n        total += a * i * x[i]**2\n"
    "    return total",
    "numpy": "lambda x: np.sum(np.cumsum(x)**2) + np.abs(x[1:] - 1).max()",
    "latex": r"f(\mathbf{x}) = \sum_{i=1}^{n} \frac{(x_i - A)^2}{i} + \sqrt{\|x\|} \text{ where } A = 2",
    "named-vector": "sum(i w^2) where w_i = x_i - i",
    "decimal-comma": "0,5x^2 + (y - 1,25)^2 + sum((x - [1, 2, 3])^2)",
}
# Leave this as it is: the tests resume every release's from-python.study with these arguments.
COMPARISON = {
    "problems": [SPHERE, {"name": "g09"}],
    "algorithms": ["hs", ["de", {"hms": 6}]],
    "runs": 2,
    "max_evals": 60,
    "threshold": 2000,
    "seed": 36,
}


def save_scenes(folder):
    """Save every typed scene as the release writes it."""
    from hsgui.scene.reading import load_scene
    from hsgui.scene.writing import save_scene

    for path in sorted(TYPED.glob("*.toml")):
        save_scene(folder / "scenes" / path.name, load_scene(path, allow_code=True))


def save_lessons(folder):
    """Save a lesson that the release ships, one built from typed scenes, and every typed lesson."""
    from hsgui.lessons.lesson import Lesson, load_lesson
    from hsgui.lessons.writing import save_lesson
    from hsgui.scene.reading import load_scene

    shipped = shutil.copyfile(next(Path("resources/lessons").glob("*-ehs.toml")), folder / "lessons/shipped.toml")
    worded = zip(LAST_SCENES, load_lesson(shipped).steps[1:], strict=False)
    steps = tuple(replace(step, scene=load_scene(TYPED / f"{name}.toml")) for name, step in worded)
    save_lesson(folder / "lessons/built.toml", Lesson("built", steps))

    for path in sorted(TYPED.glob("lessons/*.toml")):
        typed = load_lesson(path, allow_code=True)
        # A step that keeps its source is copied, and here the release must write it anew.
        steps = tuple(replace(step, source="") for step in typed.steps)
        save_lesson(folder / "lessons" / path.name, Lesson(typed.title, steps))


def save_templates(folder):
    """Save every file that `hsgui new` can write."""
    import calls

    for template in sorted(Path("resources/templates").glob("*.py")):
        path = str(folder / "templates" / template.name)
        if template.stem == "problem":
            calls.printed("new", "problem", path)
        else:
            calls.printed("new", "variant", path, "--from", template.stem)


def save_studies(folder):
    """Save a .study file beside a copy of each typed study, and one from `hsgui.compare`.

    The Python files are copied too, so that each study names them by a relative path.
    """
    import calls

    studies = shutil.copytree(TYPED / "studies", folder / "studies", ignore=shutil.ignore_patterns("__pycache__"))
    for scene in sorted(studies.glob("*.toml")):
        results = scene.with_suffix(".study")
        calls.printed("compare", str(scene), "--results", str(results), "--allow-code", "--workers", "1")
    calls.compare(**COMPARISON, results=studies / "from-python.study")


def use_the_window(folder):
    """What a person does, by the names on screen. It yields to let the window catch up."""
    from PySide6.QtGui import QAction
    from PySide6.QtWidgets import QApplication, QFileDialog, QMainWindow, QMenu, QSplitter, QTabWidget

    (window,) = [each for each in QApplication.topLevelWidgets() if isinstance(each, QMainWindow)]

    def choose(text):
        next(each for each in window.findChildren(QAction) if each.text().replace("&", "") == text).trigger()

    def visible(kind):
        return [each for each in window.findChildren(kind) if each.isVisible()]

    window.resize(1280, 720)
    choose("Dark")
    (displays,) = [menu for menu in window.findChildren(QMenu) if menu.title().replace("&", "") == "Present on"]
    displays.aboutToShow.emit()
    displays.actions()[0].trigger()
    for name in LAST_SCENES:
        choose("Open…")
        (dialog,) = visible(QFileDialog)
        dialog.fileSelected.emit(str(folder / "scenes" / f"{name}.toml"))
        dialog.close()
        yield
        for splitter in visible(QSplitter):
            first, *middle, last = splitter.sizes()
            splitter.setSizes([first - 60, *middle, last + 60])
        for tabs in visible(QTabWidget):
            tabs.setCurrentIndex(tabs.count() - 1)
        yield
    choose("Add this scene to a lesson")
    yield
    choose("Larger (+ while presenting)")
    choose("Controls")
    choose("Side panels")
    yield
    choose("Quit")


def save_settings(folder):
    """Run in a process of its own, which the app may end."""
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from hsgui.cli import main

    def go_on():
        try:
            next(steps, None)
        except Exception:
            traceback.print_exc()
            os._exit(1)

    os.environ["HSGUI_SETTINGS"] = str(folder / "settings")
    steps, timer = use_the_window(folder), QTimer(QApplication(["hsgui"]), interval=3000)
    timer.timeout.connect(go_on)
    timer.start()
    sys.exit(main([]))


def changed_mid_run(method):
    """A scene that changes every option that the method lets change."""
    import calls

    def scene(change):
        algorithm = {"name": method, "change": [{"at": 200, **change}]}
        return tomli_w.dumps({"evaluations": 500, "problem": SPHERE, "algorithm": algorithm})

    change = {}
    for name, value in calls.options(method).items():
        if name != "name":
            other = "3%" if isinstance(value, str) else value + 1 if isinstance(value, int) else round(0.8 * value, 9)
            with suppress(ValueError):
                calls.run_scene(scene(change | {name: other}))
                change[name] = other
    return scene(change)


def interface_cases():
    """Yield the cases for the public names, signatures, commands and flags."""
    import calls

    methods = ["problem.__call__", "problem.objective", "problem.constraints"]
    verbs = [f"variant.{verb}" for verb in calls.exported("hsgui.variant")]
    for name in (*calls.exported("hsgui"), *methods, *verbs):
        yield "signatures", name, "signature", {"name": name}
    for module in ("hsgui", "hsgui.variant"):
        yield "names", module, "exported", {"module": module}
    for function in ("optimize", "compare"):
        yield "names", f"result-of-{function}", "attributes", {"function": function}
    for what in ("algorithms", "problems", "lessons", "tables", "figures", "claims"):
        yield "names", what, "names", {"what": what}
    yield "names", "flags", "flags", {"words": []}
    for command in calls.commands():
        yield "names", f"flags-{command}", "flags", {"words": [command]}


def algorithm_cases():
    """Yield the cases for each algorithm's options and seeded runs, and for the other seeded functions."""
    import calls

    for method in calls.names("algorithms"):
        yield "options", method, "options", {"method": method}
        for seed, (label, (call, arguments)) in enumerate(RUNS.items(), start=1):
            yield "methods", f"{method}-{label}", call, arguments | {"method": method, "max_evals": 400, "seed": seed}
        yield "methods", f"{method}-mid-run", "run_scene", {"text": changed_mid_run(method)}
    overridden = {"bounds": [-1, 3], "maximize": True, "max_evals": 100, "options": {"hms": 7, "k": 2}}
    yield "methods", "overridden", "optimize", {"problem": {"name": "rosenbrock"}, "seed": 2**63 - 1, **overridden}
    yield "options", "cma-es", "options", {"method": "cma-es"}  # its runs depend on the version of a library
    for boundary in ("clamp", "reflect", "redraw"):
        run = {"method": "de", "options": {"hms": 10}, "max_evals": 300, "stop_at": 150, "seed": 5}
        rules = {"boundary": boundary, "integrality": [False, True, False], "x0": [1, 2, 1.5]}
        yield "methods", f"scipy-style-{boundary}", "optimize_scipy_style", run | rules
    yield "comparisons", "from-python", "compare", COMPARISON
    for label, arguments in GROWTHS.items():
        yield "variance", label, "variance_growth", arguments | {"seed": 3}


def problem_cases():
    """Yield the cases for the built-in problems and for typed formulas."""
    import calls

    import hsgui

    for name in calls.names("problems"):
        yield "problems", name, "problem", {"name": name}
        with suppress(ValueError):  # some have a fixed number of variables
            hsgui.problem(name, dim=12)
            yield "problems", f"{name}-12", "problem", {"name": name, "dim": 12}
    yield "problems", "adjusted", "problem", {"name": "ackley", "bounds": [[-3, 4], [0, 9]], "shift": [1, 2]}
    yield "problems", "data-folder", "problem", {"name": "cec2008-f1", "dim": 4, "data_dir": str(TYPED / "data")}
    for name in PROBLEMS_TO_RUN:
        run = {"method": "differential", "options": {"hms": 10}, "max_evals": 200, "seed": 6}
        yield "problems", f"{name}-run", "optimize", {"problem": {"name": name}} | run
    for label, formula in FORMULAS.items():
        scene = {"evaluations": 60, "algorithm": "hs", "problem": {"formula": formula, "dim": 3}}
        yield "problems", f"formula-{label}", "run_scene", {"text": tomli_w.dumps(scene)}


def code_cases(folder):
    """Yield a seeded run of each problem file and variant file, typed or written by `hsgui new`."""
    for path in sorted(TYPED.glob("code/*.py")) + sorted(folder.glob("templates/*.py")):
        label = f"{path.parent.name}-{path.stem}"
        arguments = {"path": str(path), "seed": 8}
        if path.stem in ("problem", *PROBLEM_FILES):
            yield "code", label, "run_problem_file", arguments
        else:
            yield "code", label, "optimize_with_variant", arguments | {"problem": SPHERE, "max_evals": 300}


def file_cases(folder):
    """Yield the cases that read lessons, run scenes and studies, and give the other commands."""
    from hsgui.scene.reading import load_scene

    yield "lessons", "shipped", "lesson", {"path": str(folder / "lessons/shipped.toml")}
    for path in sorted(TYPED.glob("lessons/*.toml")):
        yield "lessons", path.stem, "lesson", {"path": str(path)}
    for path in sorted((folder / "scenes").glob("*.toml")):
        if path.stem not in LONG_SCENES:
            consent = ["--allow-code"] if load_scene(path, allow_code=True).code_files else []
            yield "commands", f"run-{path.stem}", "command", {"line": ["run", str(path), "--json", *consent]}
    for path in sorted(TYPED.glob("studies/*.toml")):
        line = ["compare", str(path), "--allow-code", "--workers", "1", "--runs-csv", "{out}/runs.csv"]
        yield "commands", f"study-{path.stem}", "command", {"line": line}
    for label, line in COMMANDS.items():
        yield "commands", label, "command", {"line": [w.replace("{typed}", str(TYPED)) for w in line.split()]}


def cases(folder):
    """Yield (topic, label, name in calls.py, arguments) for everything that is recorded."""
    yield from interface_cases()
    yield from algorithm_cases()
    yield from problem_cases()
    yield from code_cases(folder)
    yield from file_cases(folder)


def is_recorded(folder, topic, call, arguments, result):
    """Return whether an earlier release has this very record, but for the name of its own folder in paths."""
    wanted = json.dumps([call, arguments, result])
    for release in stored.RELEASES:
        for _label, *earlier in stored.lines_of(release, topic):
            if json.dumps(earlier).replace(f"{release}/", f"{folder}/") == wanted:
                return True
    return False


def save_records(folder):
    """Make every call, and write down those that no earlier release has recorded with the same result."""
    import calls

    for topic, label, call, arguments in cases(folder):
        text = json.dumps(getattr(calls, call)(**arguments))
        # Defaults are compared exactly; results only to eight digits.
        result = json.loads(
            text, parse_float=float if topic in ("options", "lessons") else lambda n: float(f"{float(n):.11g}")
        )
        if is_recorded(folder, topic, call, arguments, result):
            continue
        with (folder / "records" / f"{topic}.jsonl").open("a", encoding="utf-8", newline="") as file:
            print(json.dumps([label, call, arguments, result], separators=(",", ":")), file=file)


def record(folder):
    for part in ("scenes", "lessons", "templates", "records"):
        (folder / part).mkdir()
    save_scenes(folder)
    save_lessons(folder)
    save_templates(folder)
    save_studies(folder)
    save_records(folder)
    window = multiprocessing.get_context("spawn").Process(target=save_settings, args=(folder,))
    window.start()
    window.join()
    if window.exitcode:
        sys.exit("the window could not be recorded")
    for path in folder.glob("*/*"):
        if path.suffix in (".toml", ".json", ".jsonl"):
            path.write_bytes(path.read_bytes().replace(str(HERE).encode(), stored.PLACEHOLDER.encode()))


def main():
    parser = argparse.ArgumentParser(description="Record what a release saves and computes.")
    parser.add_argument("checkout", type=Path, help="an untouched checkout of the release")
    parser.add_argument("name", help="the new folder's name")
    arguments = parser.parse_args()
    checkout, folder = arguments.checkout.resolve(), HERE / arguments.name
    if not (checkout / "hsgui/__init__.py").is_file():
        parser.error(f"{checkout} is not a checkout of hsgui")
    if folder.exists():
        parser.error(f"{folder.name} exists, and a release's records are never replaced")
    sys.path.insert(0, str(checkout))
    sys.dont_write_bytecode = True  # a module that a problem file imports would leave a cache among the records
    os.chdir(checkout)
    folder.mkdir()
    try:
        with TemporaryDirectory() as scratch:
            os.environ["HSGUI_CACHE"] = stored.cache_without_runs(Path(scratch, "cache"))
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
            record(folder)
    except BaseException:
        shutil.rmtree(folder)
        raise


if __name__ == "__main__":
    main()
