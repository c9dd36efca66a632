"""A variant's random numbers and other state belong to one run, and rewind with it."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import hsgui
from hsgui.api.arguments import as_spec
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.engine.timeline import Timeline
from tests.helpers import Recorder

BOUNDS = [(0, 1)]


@pytest.fixture
def drawing(tmp_path):
    """Return a function that makes a variant whose every point is the expression `draw`."""

    def load(draw, before="", first="pass"):
        (path := tmp_path / "mine.py").write_text(
            "import random\nimport numpy as np\nfrom hsgui.variant import *\n"
            f"{before}\n"
            "def generation(s, p):\n"
            f"    {first}\n"
            "    for j in range(s.dim):\n"
            f"        set_value(s, j, ({draw}) % 1)\n"
            "    challenge(s, any_member(s), always=True)\n"
        )
        return hsgui.load_variant(path)

    return load


def points_tried(method, function=lambda x: x[0], seed=1, count=300):
    recorder = Recorder(function)
    hsgui.optimize(recorder, BOUNDS, method, max_evals=count, seed=seed, options={"hms": 5})
    return np.ravel(recorder.points)[5:]


def seeding(x):
    np.random.seed(0)
    random.seed(0)
    return x[0]


@pytest.mark.parametrize("objective", [lambda x: x[0], seeding, lambda x: np.random.normal() + random.gauss()])
def test_whatever_the_objective_does_the_variant_draws_its_seeds_numbers(drawing, objective):
    numpys = np.random.RandomState(np.random.SeedSequence(1).generate_state(4))
    pythons = random.Random(1)
    expected = [(numpys.normal() + numpys.rand() + pythons.gauss()) % 1 for _ in range(295)]
    variant = drawing("np.random.normal() + np.random.rand() + random.gauss()")
    assert points_tried(variant, objective).tolist() == expected


@pytest.mark.parametrize("kind", [np.random.MT19937, np.random.PCG64])
def test_whatever_the_variant_does_the_objective_draws_the_callers_numbers(drawing, kind):
    variant = drawing("np.random.normal() + random.random()", first="np.random.seed(0), random.seed(0)")
    usual, drawn = np.random.get_bit_generator(), []
    np.random.set_bit_generator(kind(7))
    random.seed(7)
    try:
        points_tried(variant, lambda x: drawn.append((np.random.normal(), random.gauss())) or 0, count=101)
        drawn.append((np.random.normal(), random.gauss()))
    finally:
        np.random.set_bit_generator(usual)
    numpys, pythons = np.random.RandomState(kind(7)), random.Random(7)
    assert drawn == [(numpys.normal(), pythons.gauss()) for _ in range(102)]


def go_to(timeline, position):
    while not timeline.is_at(position):
        timeline.approach(position, 0.01)
    return timeline.run.search.memory


def test_a_landscape_painted_meanwhile_does_not_seed_the_variant(drawing):
    variant = drawing("time.sleep(1e-4) or np.random.rand()", "import time")
    problem, done = as_spec(seeding, BOUNDS).build(), threading.Event()

    def paint():
        while not done.wait(1e-4):
            problem.values(np.zeros((1, 1)))

    (painter := threading.Thread(target=paint)).start()
    try:
        memory = go_to(Timeline(problem, Plan(AlgorithmConfig.read(variant), 1, 200)), 200)
    finally:
        done.set()
        painter.join()
    assert np.array_equal(memory, hsgui.optimize(seeding, BOUNDS, variant, max_evals=200, seed=1).memory)


def assert_rewinds(method, problem):
    plan = Plan(AlgorithmConfig.read(method), 4, 700)
    timelines = [Timeline(problem, plan), Timeline(problem, plan)]
    for position in (650, 400, 60, 600):
        expected = hsgui.optimize(problem, method=method, max_evals=position, seed=4).memory
        for timeline in timelines:
            assert np.array_equal(go_to(timeline, position), expected)


def test_cma_es_rewinds():
    pytest.importorskip("cmaes")
    assert_rewinds("cma-es", hsgui.problem("rastrigin", 3))


FORGETFUL = """
import collections, threading
class Forgetful:
    def __init__(self):
        self.rng, self.lock = np.random.default_rng(1), threading.Lock()
    def __getstate__(self):
        return {}
    def __setstate__(self, state):
        self.__init__()
kept = collections.deque([Forgetful()])
"""
KEPT_STATE = {
    "dropped when pickled": ("kept[0].rng.random()", FORGETFUL),
    "unseeded": ("rng.random()", "rng = np.random.default_rng()"),
    "unseeded RandomState": ("rng.normal()", "rng = np.random.RandomState()"),
    "unseeded Random": ("rng.random()", "rng = random.Random()"),
    "a built-in method": ("draw()", "draw = random.Random(1).random"),
    "methods of the global streams": ("gauss() + rand()", "from random import gauss\nfrom numpy.random import rand"),
    "a frozen distribution": ("noise.rvs()", "from scipy import stats\nnoise = stats.uniform()"),
    "asks to be compiled": ("np.random.random()", "compiled = True"),
    "a neighbour's": ("helper.step()", "import helper"),
    "a neighbour's function": ("step()", "from helper import step"),
    "a late neighbour's": ("step()", "", "from helper import step"),
}
HELPER = """
import numpy as np
count, rng = 0, np.random.default_rng()
def step():
    global count
    count += 1
    return count / 7 + rng.random()
"""


@pytest.mark.slow
@pytest.mark.parametrize("kind", KEPT_STATE)
def test_kept_state_rewinds(drawing, tmp_path, kind):
    (tmp_path / "helper.py").write_text(HELPER)
    assert_rewinds(drawing(*KEPT_STATE[kind]), hsgui.problem("sphere", 1))


@pytest.mark.parametrize(
    "kind", [kind for kind in KEPT_STATE if kind not in ("dropped when pickled", "a built-in method")]
)
def test_a_generator_without_a_seed_of_its_own_follows_the_runs(drawing, tmp_path, kind):
    (tmp_path / "helper.py").write_text(HELPER)
    variant = drawing(*KEPT_STATE[kind])
    first, other = (points_tried(variant, seed=seed, count=30) for seed in (1, 2))
    assert not set(first) & set(other)
    draw, before, *rest = KEPT_STATE[kind]
    assert np.array_equal(points_tried(drawing(draw, before + "\n# loaded again", *rest), count=30), first)


@pytest.mark.parametrize("seed", [1, 0x8C3C010CB4754C905776BDAC5EE7501])
def test_a_generator_with_a_seed_keeps_it(drawing, seed):
    variant = drawing("rng.random()", f"rng = np.random.default_rng({seed})")
    assert np.array_equal(points_tried(variant, count=30), np.random.default_rng(seed).random(25))


def test_a_variant_does_not_run_in_the_folder_of_the_problems_data(drawing, tmp_path, monkeypatch):
    (folder := tmp_path / "problem").mkdir()
    (folder / "y.txt").write_text("0.5")
    (folder / "p.py").write_text("import numpy\nbounds = [(0, 1)]\ndef fun(x): return numpy.loadtxt('y.txt')")
    monkeypatch.chdir(tmp_path)
    variant = drawing("random.random()", "import os", f"assert os.path.samefile(os.getcwd(), {str(tmp_path)!r})")
    with ThreadPoolExecutor(1) as here:
        assert hsgui.compare(folder / "p.py", variant, 1, 40, 1, here).values.item() == 0.5
