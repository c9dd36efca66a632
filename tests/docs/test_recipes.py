"""The code of docs/recipes.md, run as printed and with other seeds, against scipy and exhaustive search."""

import itertools
import math
import re
import runpy

import numpy as np
import pytest
from scipy.optimize import curve_fit

import hsgui
from tests.docs.pages import DOCS, blocks

PAGE = DOCS / "recipes.md"
WORDS = " ".join(PAGE.read_text(encoding="utf-8").split())
NAMES = ["cooling", "knapsack", "tour"]
CODE = dict(zip(NAMES, blocks(PAGE, "python"), strict=True))
PRINTED = dict(zip(NAMES, blocks(PAGE, "text"), strict=True))
SEEDS = range(1, 21)


@pytest.fixture
def save(tmp_path):
    """Saves a recipe, and the data beside it, under the names that the page gives."""

    def save(name, code):
        (tmp_path / "cooling.csv").write_text(blocks(PAGE, "csv")[0], encoding="utf-8")
        path = tmp_path / f"{name}.py"
        path.write_text(code, encoding="utf-8")
        return path

    return save


@pytest.fixture
def run(save):
    """Runs a recipe as a script with another seed, and returns its variables."""

    def run(name, seed, code=None):
        code, count = re.subn(r"seed=1\b", f"seed={seed}", code or CODE[name])
        assert count == 1
        return runpy.run_path(str(save(name, code)), run_name="__main__")

    return run


def tour_length(towns, order):
    return sum(math.dist(towns[a], towns[b]) for a, b in itertools.pairwise([*order, order[0]]))


@pytest.mark.parametrize("name", ["cooling", "knapsack"])
def test_a_recipe_prints_what_the_page_shows(run, capsys, name):
    run(name, seed=1)
    assert capsys.readouterr().out == PRINTED[name]


def test_the_printed_tour_has_the_printed_length(run, capsys):
    """Rounding decides among the rotations of one tour, so another processor may print another of them."""
    towns = run("tour", seed=1)["towns"]
    for text in (capsys.readouterr().out, PRINTED["tour"]):
        order = [int(town) for town in re.search(r"\[(.*)\]", text)[1].split()]
        assert sorted(order) == list(range(len(towns)))
        assert text.splitlines()[1] == f"length {tour_length(towns, order):.3f}" == PRINTED["tour"].splitlines()[1]


@pytest.mark.parametrize("name", NAMES)
def test_a_recipe_is_also_a_problem_file(save, capsys, name):
    path = save(name, CODE[name])
    (found,) = hsgui.run_scene(f"problem = {{file = '{path}'}}", allow_code=True)["results"]
    assert capsys.readouterr().out == ""
    assert found["fun"] == runpy.run_path(str(path))["fun"](np.array(found["x"]))
    if name == "knapsack":
        assert found["feasible"]
        assert set(found["x"]) == {0, 1}


def test_the_fit_agrees_with_curve_fit(run):
    def model(minutes, room, start, rate):
        return room + (start - room) * np.exp(-rate * minutes)

    minutes, celsius = np.loadtxt(blocks(PAGE, "csv")[0].splitlines()[1:], delimiter=",").T
    expected, _ = curve_fit(model, minutes, celsius, p0=[20, 90, 0.1])
    for seed in SEEDS:
        assert run("cooling", seed)["result"].x == pytest.approx(expected, rel=1e-6)


@pytest.mark.slow
def test_the_subset_is_usually_the_best_of_all(run):
    runs = [run("knapsack", seed) for seed in SEEDS]
    weights, values, capacity = (runs[0][name] for name in ("weights", "values", "capacity"))
    subsets = np.array(list(itertools.product([0, 1], repeat=len(weights))))
    best = (subsets @ values)[subsets @ weights <= capacity].max()
    chosen = np.array([each["result"].x for each in runs])
    assert set(chosen.flat) == {0, 1}
    assert (chosen @ weights <= capacity).all()
    found = np.count_nonzero(chosen @ values == best)
    assert f"{len(subsets):,} subsets shows that {best} is the best value. The recipe finds it with {found} of" in WORDS


@pytest.mark.slow
def test_the_tour_is_the_shortest_of_all(run):
    runs = [run("tour", seed) for seed in SEEDS]
    towns = runs[0]["towns"].tolist()
    shortest = min(tour_length(towns, (0, *rest)) for rest in itertools.permutations(range(1, len(towns))))
    assert f"{shortest:.3f} is the shortest length" in WORDS
    for each in runs:
        assert tour_length(towns, np.argsort(each["result"].x)) == pytest.approx(shortest)


@pytest.mark.slow
def test_random_keys_do_badly_on_thirty_towns(run):
    angles = np.linspace(0, 2 * np.pi, 30, endpoint=False)
    circle = np.column_stack([np.cos(angles), np.sin(angles)]).tolist()
    code = re.sub(r"(?m)^towns = .*", f"towns = np.array({circle})", CODE["tour"])
    for seed in SEEDS:
        assert run("tour", seed, code)["result"].fun > 2 * tour_length(circle, range(30))
