"""A user's code is a file with all that it imports from beside it, and the data that it names."""

import os
import pickle
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import hsgui
from hsgui.cli import main
from hsgui.problems.user.problem_file import function_in
from hsgui.support import user_code

BOUNDS = "bounds = [(0, 1)]\n"
HERE = "import importlib, importlib.util, pathlib, runpy, sys\nHERE = pathlib.Path(__file__).parent\n"
# Each is a problem file whose value is the constant K, and the place of the file that defines K.
WAYS = {
    "at the top": ("import model\ndef fun(x): return model.K", "model.py"),
    "from": ("from model import K\ndef fun(x): return K", "model.py"),
    "in the body": ("def fun(x):\n    import model\n    return model.K", "model.py"),
    "through another": ("def fun(x):\n    import relay\n    return relay.value()", "model.py"),
    "package": ("def fun(x):\n    from kit import outer\n    return outer.K", "kit/inner.py"),
    "bare folder": ("def fun(x):\n    import parts.model\n    return parts.model.K", "parts/model.py"),
    "by name": (HERE + "def fun(x): return importlib.import_module('model').K", "model.py"),
    "computed": (HERE + "def fun(x): return importlib.import_module('mo' + 'del').K", "model.py"),
    "computed in a folder": (
        HERE + "def fun(x): return importlib.import_module(f'parts.m{\"odel\"}').K",
        "parts/model.py",
    ),
    "dunder": ("def fun(x): return __import__('model').K", "model.py"),
    "own folder on the path": (
        HERE + "sys.path.insert(0, str(HERE))\nimport model\ndef fun(x): return model.K",
        "model.py",
    ),
    "subfolder on the path": (
        HERE + "sys.path.insert(0, str(HERE / 'lib'))\ndef fun(x):\n    import model\n    return model.K",
        "lib/model.py",
    ),
    "folder above on the path": (
        HERE + "sys.path.insert(0, str(HERE.parent / 'src'))\ndef fun(x):\n    import model\n    return model.K",
        "../src/model.py",
    ),
    "reloaded": (HERE + "import model\nimportlib.reload(model)\ndef fun(x): return model.K", "model.py"),
    "from its spec": (
        HERE + "spec = importlib.util.find_spec('kit.inner')\ninner = importlib.util.module_from_spec(spec)\n"
        "spec.loader.exec_module(inner)\ndef fun(x): return inner.K",
        "kit/inner.py",
    ),
    "by path": (HERE + "def fun(x): return runpy.run_path(str(HERE / 'model.py'))['K']", "model.py"),
    "pickle at the top": ("import pickle\nK = pickle.loads(b'cmodel\\nK\\n.')\ndef fun(x): return K", "model.py"),
    "pickle in the body": (
        "import pickle, model\ndef fun(x): return pickle.loads(pickle.dumps(model.Holder())).k",
        "model.py",
    ),
}
MODEL = """from __future__ import annotations
from dataclasses import dataclass
K = {0}
@dataclass
class Holder:
    size: int = 0
    k = {0}
"""


@pytest.fixture(autouse=True)
def own_path(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))


def write(folder, files):
    for place, text in files.items():
        (folder / place).parent.mkdir(parents=True, exist_ok=True)
        (folder / place).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder / next(iter(files))


def project(folder, way, constant):
    text, place = WAYS[way]
    helpers = {"relay.py": "def value():\n    import model\n    return model.K"}
    helpers |= {"kit/__init__.py": "", "kit/outer.py": "from .inner import K"}
    home = folder / "scripts" if place.startswith("..") else folder
    return write(home, {"p.py": BOUNDS + text, place: MODEL.format(constant), **helpers})


def values(*paths, **options):
    with ThreadPoolExecutor(2) as threads:
        return hsgui.compare(list(paths), "hs", 1, 25, 1, threads, **options).values.ravel().tolist()


def digest(path):
    return user_code.load(path).sources.digest


@pytest.mark.parametrize("way", WAYS)
def test_two_folders_each_run_their_own_neighbour(tmp_path, way):
    assert values(project(tmp_path / "a", way, 1), project(tmp_path / "b", way, 2)) == [1, 2]


@pytest.mark.slow
@pytest.mark.parametrize("way", WAYS)
def test_an_edited_neighbour_gives_new_runs(tmp_path, way, capsys):
    path, results = project(tmp_path, way, 1), tmp_path / "a.study"
    assert values(path, results=results) == [1]
    project(tmp_path, way, 2)
    assert values(path, results=results) == [2]
    assert "Could not use 1 run in a.study" in capsys.readouterr().err
    project(tmp_path, way, 1)
    assert values(path, results=results) == [1]
    assert "Reused 1 run from a.study" in capsys.readouterr().err


@pytest.mark.parametrize("way", WAYS)
def test_line_ends_and_location_make_no_difference(tmp_path, way):
    path = project(tmp_path / "a", way, 1)
    moved = shutil.copytree(tmp_path / "a", tmp_path / "b é")
    for file in moved.rglob("*.py"):
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert digest(moved / path.relative_to(tmp_path / "a")) == digest(path)


@pytest.mark.slow
def test_worker_processes_keep_two_folders_apart_too(tmp_path):
    paths = project(tmp_path / "a", "in the body", 1), project(tmp_path / "b", "in the body", 2)
    assert hsgui.compare(list(paths), "hs", 3, 25).values.tolist() == [[[1] * 3], [[2] * 3]]


def test_a_file_that_is_not_imported_is_not_part_of_the_code(tmp_path):
    path = project(tmp_path, "at the top", 1)
    path.write_text(path.read_text() + "\nif __name__ == '__main__':\n    import plots")
    before = digest(path)
    write(tmp_path, {"plots.py": "1", "relay.py": "2"})
    assert digest(path) == before


def test_a_version_keeps_the_neighbour_that_it_was_read_with(tmp_path):
    earlier = function_in(project(tmp_path, "in the body", 1))
    later = function_in(project(tmp_path, "in the body", 2))
    assert (later.python.objective(0), earlier.python.objective(0)) == (2, 1)


def test_a_folder_without_a_module_does_not_borrow_anothers(tmp_path):
    values(project(tmp_path / "a", "at the top", 1))
    with pytest.raises(ValueError, match=r"p\.py, line 2.*No module named 'model'"):
        values(write(tmp_path / "b", {"p.py": BOUNDS + WAYS["at the top"][0]}))


def test_a_neighbour_hides_no_library(tmp_path):
    text = BOUNDS + "import random, numpy\ndef fun(x): return numpy.pi + 0 * random.random()"
    path = write(tmp_path, {"p.py": text, "random.py": "1 / 0", "numpy.py": "1 / 0"})
    assert values(path) == [pytest.approx(3.14159265)]


def test_a_file_in_a_package_and_neighbours_that_import_each_other(tmp_path):
    files = {"pkg/p.py": BOUNDS + "from . import one\nfrom pkg.two import K\ndef fun(x): return K + one.K"}
    files |= {
        "pkg/__init__.py": "",
        "pkg/one.py": "from . import two\nK = 1",
        "pkg/two.py": "from . import one\nK = 20",
    }
    assert values(write(tmp_path, files)) == [21]


def script_output(folder, text, **environment):
    (folder / "script.py").write_text(f"import hsgui\n{text}")
    paths = os.pathsep.join([str(Path(hsgui.__file__).parents[1]), os.environ.get("PYTHONPATH", "")])
    environment = os.environ | {"PYTHONPATH": paths, "PYTHONDONTWRITEBYTECODE": "1"} | environment
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=folder, env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.slow
@pytest.mark.parametrize("order", ["import model\n{0}", "{0}\nimport model"])
def test_a_script_keeps_its_own_module_of_the_same_name(tmp_path, order):
    write(tmp_path, {"model.py": "K = 7"})
    project(tmp_path / "b", "by name", 2)
    run = "value = hsgui.compare('b/p.py', 'hs', 1, 25).values.item()"
    assert script_output(tmp_path, order.format(run) + "\nprint(model.K, value)") == ["7", "2.0"]


POOLS = {
    "joblib": "from joblib import Parallel, delayed\ndef fun(x): return Parallel(2)([delayed(model.f)(x)])[0]",
    "multiprocessing": "import multiprocessing as mp\ndef fun(x):\n"
    "    with mp.Pool(1) as pool: return pool.map(model.f, [x])[0]",
}


@pytest.mark.slow
@pytest.mark.parametrize("library", POOLS)
def test_processes_that_the_objective_starts_run_its_own_present_model(tmp_path, library):
    pytest.importorskip(library)
    for name, value in (("a", 1), ("b", 2)):
        write(
            tmp_path / name,
            {"p.py": f"{BOUNDS}import model\n{POOLS[library]}", "model.py": f"def f(x): return {value}"},
        )
    script = """
def value(folder):
    text = f"evaluations = 2\\nalgorithm = {{name = 'hs', hms = 1}}\\nproblem = {{file = '{folder}/p.py'}}"
    return hsgui.run_scene(text, allow_code=True)["results"][0]["fun"]
if __name__ == "__main__":
    print(value("a"), value("b"), value("a"))
    open("a/model.py", "w").write("def f(x): return 55")
    print(value("a"))
"""
    assert script_output(tmp_path, script) == ["1.0", "2.0", "1.0", "55.0"]


@pytest.mark.slow
def test_pickle_finds_the_files_own_module_though_the_script_has_one_of_that_name(tmp_path):
    write(tmp_path, {"model.py": "K = 7"})
    project(tmp_path / "b", "pickle at the top", 2)
    run = "import model\nprint(hsgui.compare('b/p.py', 'hs', 1, 25).values.item())\nimport model\nprint(model.K)"
    assert script_output(tmp_path, run) == ["2.0", "7"]


UNUSUAL = {
    "threads at import": {
        "p.py": "from tables import K",
        "tables.py": "import physics, concurrent.futures as cf\n"
        "K = cf.ThreadPoolExecutor(1).submit(physics.g).result(60)",
        "physics.py": "def g():\n    import consts\n    return consts.K",
        "consts.py": "K = 4",
    },
    "package data": {
        "p.py": "import pkgutil\nK = int(pkgutil.get_data('own', 'k'))",
        "own/__init__.py": "",
        "own/k": "4",
    },
    "a new built-in": {"p.py": "import builtins\nbuiltins.four = 4\nK = four\ndel builtins.four"},
    "a module that replaces itself": {
        "p.py": "import four\nK = four()",
        "four.py": "import sys\nsys.modules[__name__] = lambda: 4",
    },
}


@pytest.mark.parametrize("case", UNUSUAL)
def test_unusual_python_works_as_it_would_in_a_script(tmp_path, case):
    files = UNUSUAL[case]
    assert values(write(tmp_path, files | {"p.py": f"{files['p.py']}\n{BOUNDS}def fun(x): return K"})) == [4]


@pytest.mark.slow
def test_the_users_own_numba_cache_stays_right(tmp_path):
    cached = "import numba\n@numba.njit(cache=True)\ndef f(k): return k + {}\n"
    files = {"p.py": BOUNDS + "import cfg, model\n" + cached.format(0) + "def fun(x): return model.f(f(cfg.K))"}
    sent = pickle.dumps(function_in(write(tmp_path / "a", files | {"cfg.py": "K = 1", "model.py": cached.format(10)})))
    write(tmp_path / "a", {"model.py": cached.format(200)})
    assert script_output(tmp_path, f"import pickle\nprint(pickle.loads({sent!r}).python.objective(0))") == ["11"]
    write(tmp_path / "a", {"cfg.py": "K = 2"})
    assert script_output(tmp_path, "print(hsgui.compare('a/p.py', 'hs', 1, 25).values.item())") == ["202.0"]


def test_code_runs_on_a_machine_that_lacks_its_files(tmp_path):
    sent = pickle.dumps(function_in(project(tmp_path / "gone", "package", 5)))
    shutil.rmtree(tmp_path / "gone")
    assert b"pathlib" not in sent
    assert script_output(tmp_path, f"import pickle\nprint(pickle.loads({sent!r}).python.objective(0))") == ["5"]


COMPILED = """
import os, pathlib
import place
from hsgui.variant import challenge, set_value, worst
compiled = True
FROM_DATA = float(pathlib.Path("offset.txt").read_text())
def generation(s, p):
    set_value(s, 0, place.X + FROM_DATA)
    challenge(s, worst(s), True)
"""


@pytest.mark.slow
def test_a_compiled_variant_runs_its_present_constants_after_a_restart(tmp_path):
    write(tmp_path / "mine", {"v.py": COMPILED})
    run = "v = hsgui.load_variant('mine/v.py')\n"
    run += "result = hsgui.optimize(hsgui.problem('sphere', 1, (0, 99)), method=v, max_evals=200, seed=1)\n"
    run += "print(result.memory.max(), v.not_compiled)"
    for constant, offset in ((1, 10), (2, 10), (2, 20)):
        write(tmp_path / "mine", {"place.py": f"X = {constant}.0", "offset.txt": str(offset)})
        assert script_output(tmp_path, run) == [f"{constant + offset}.0", "[]"]
    in_turn = f"{run}\nopen('mine/offset.txt', 'w').write('10')\n{run}"  # both are in the cache by now
    assert script_output(tmp_path, in_turn) == ["22.0", "[]", "12.0", "[]"]


READERS = {
    "at the top": "Y = np.loadtxt('y.csv')\ndef fun(x): return Y",
    "in the body": "NAME = 'y.csv'\ndef fun(x): return np.loadtxt(NAME)",
    "in a neighbour": "def fun(x):\n    import reader\n    return reader.Y",
    "by a pattern": "def fun(x): return np.loadtxt(f'{chr(121)}.csv')",
    "in a command": "def fun(x): return np.loadtxt('cat y.csv'.split()[1])",
    "in a subfolder": "import os\ndef fun(x): return np.loadtxt(os.path.join('data', 'z.csv'))",
}


def with_data(folder, reader, value):
    files = {"p.py": BOUNDS + "import numpy as np\n" + READERS[reader], "y.csv": str(value), "data/z.csv": str(value)}
    return write(folder, files | {"reader.py": "import numpy as np\nY = np.loadtxt('y.csv')"})


@pytest.mark.parametrize("reader", READERS)
def test_data_beside_the_file_is_found_from_any_folder(tmp_path, monkeypatch, reader):
    paths = [with_data(tmp_path / name, reader, value) for name, value in (("a", 1), ("b", 2), ("c", 3))]
    # A bare extension is too little to tell two folders apart, so then the working folder has no such data.
    start = tmp_path if reader == "by a pattern" else tmp_path / "a"
    monkeypatch.chdir(start)
    assert values(*paths, results="here.study") == [1, 2, 3]
    assert Path.cwd() == start
    assert list(tmp_path.rglob("*.study")) == [start / "here.study"]


def test_a_path_from_the_working_folder_still_works(tmp_path, monkeypatch):
    text = "import numpy as np, pathlib\nY = np.loadtxt(pathlib.Path(__file__).with_name('y.csv'))\n"
    text += "def fun(x): return Y + np.loadtxt('inputs/z.csv')\n"
    path = write(tmp_path, {"code/p.py": BOUNDS + text, "code/y.csv": "1", "inputs/z.csv": "20"})
    monkeypatch.chdir(tmp_path)
    assert values(path, with_data(tmp_path / "other", "in the body", 3)) == [21, 3]


def test_an_unrelated_file_beside_the_code_does_not_change_its_folder(tmp_path, monkeypatch):
    text = "import numpy as np\ndef fun(x): return np.loadtxt('data/' + 'y' + '.csv')"
    path = write(tmp_path, {"code/p.py": BOUNDS + text, "code/summary.csv": "", "data/y.csv": "3"})
    monkeypatch.chdir(tmp_path)
    assert values(path) == [3]


@pytest.mark.parametrize("name", ["f'run{1}.csv'", "next(pathlib.Path(__file__).parent.glob('r*v'))"])
def test_data_with_a_computed_name_is_read_again_and_never_replaced(tmp_path, name):
    text = f"import numpy as np, pathlib\nY = np.loadtxt({name})\ndef fun(x): return Y"
    path = write(tmp_path, {"p.py": BOUNDS + text, "run1.csv": "1"})
    assert values(path) == [1]
    write(tmp_path, {"run1.csv": "2"})
    assert values(path) == [2]
    assert main(["compare", str(path), "--csv", str(tmp_path / "run1.csv")]) == 2
    assert (tmp_path / "run1.csv").read_text() == "2"


def test_changed_data_is_read_again_and_stored_runs_say_that_they_are_older(tmp_path, capsys):
    path = with_data(tmp_path, "at the top", 1)
    assert values(path, results=tmp_path / "a.study") == [1]
    assert capsys.readouterr().err == ""
    with_data(tmp_path, "at the top", 2)
    assert values(path) == [2]
    assert values(path, results=tmp_path / "a.study") == [1]
    said = capsys.readouterr().err
    assert all(words in said for words in ("Reused 1 run", "y.csv has changed since", "To make new runs"))


@pytest.mark.parametrize(
    ("encoding", "cause"),
    [("utf-16", "saved as UTF-16"), ("utf-16-be", "saved as UTF-16"), ("cp1252", r"not saved as UTF-8 \(see line 3\)")],
)
@pytest.mark.parametrize("file", ["p.py", "model.py"])
def test_a_wrong_encoding_is_named(tmp_path, file, encoding, cause):
    path = project(tmp_path, "at the top", 1)
    write(tmp_path, {file: "K = 1\n\n# 20 °C\n".encode(encoding)})
    with pytest.raises(ValueError, match=f"{file} is {cause}"):
        values(path)


def test_an_error_in_a_neighbour_names_its_line(tmp_path):
    path = project(tmp_path, "at the top", "1 / 0")
    with pytest.raises(ValueError, match=r"model\.py, line 3: K = 1 / 0"):
        values(path)
