"""Each run of a study has its own noise, wherever it is made."""

import multiprocessing
import random
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from scipy import stats

import hsgui

# Dask leaves sockets for the collector, and under Wine loky cannot look for a worker’s own children.
pytestmark = pytest.mark.filterwarnings("ignore:.*unclosed", "ignore:Failed to kill subprocesses")
BOUNDS = [(0, 1)]


def values(problems, executor, algorithms="hs", runs=4, seed=1):
    return hsgui.compare(problems, algorithms, runs, 30, seed, executor).values


@pytest.fixture(scope="module")
def threads():
    with ThreadPoolExecutor(3) as pool:
        yield pool


@pytest.fixture(scope="module")
def processes():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        yield pool


def noisy_functions(folder, seed):
    """Return problems whose values are pure noise, each with its generator kept in another way."""
    rng, legacy, python = np.random.default_rng(seed), np.random.RandomState(seed), random.Random(seed)
    frozen, seeded_frozen, draw = stats.uniform(), stats.uniform(), random.Random(seed).random
    seeded_frozen.random_state = np.random.default_rng(seed)

    class Simulation:
        __slots__ = ("parts",)

        def __init__(self):
            self.parts = {"noise": [np.random.Generator(np.random.Philox(seed))]}

        def __call__(self, x):
            return self.parts["noise"][0].random()

    class Lazy:
        def __call__(self, x):
            if not hasattr(self, "rng"):
                self.rng = np.random.default_rng(seed)
            return self.rng.random()

    script = {}
    exec(
        f"import numpy\nrng = numpy.random.default_rng({seed})\nhelp = lambda: rng.random()\nf = lambda x: help()",
        script,
    )
    quartic = hsgui.problem("quartic-noise", 1)
    sequence = np.random.SeedSequence(seed)
    functions = [
        lambda x: rng.random(),
        lambda x: rng.spawn(1)[0].random(),
        lambda x: np.random.default_rng(sequence.spawn(1)[0]).random(),
        lambda x: legacy.normal(),
        lambda x: python.gauss(),
        lambda x: draw(),
        lambda x: frozen.rvs(),
        lambda x: seeded_frozen.rvs(),
        lambda x: np.random.normal(),
        lambda x: random.random(),
        lambda x: getattr(__import__("ran" + "dom"), "rando" + "m")(),  # as from deep within a library
        lambda x, own=rng: own.random(),
        partial(lambda source, x: source.random(), rng),
        Simulation(),
        Lazy(),
        script["f"],
    ]
    problems = [(function, BOUNDS) for function in functions]
    problems.append({"fun": lambda x, source: source.random(), "bounds": BOUNDS, "args": (rng,)})
    problems.append((lambda x: quartic([0]), BOUNDS))
    (folder / "source.py").write_text(f"import random\nrng = random.Random({seed})")
    for name, text in {
        "own.py": f"import numpy\nrng = numpy.random.default_rng({seed})\nfun = lambda x: rng.random()",
        "beside.py": "import source\nfun = lambda x: source.rng.random()",
        "late.py": "def fun(x):\n    from source import rng\n    return rng.random()",
    }.items():
        (folder / name).write_text(f"{text}\nbounds = [(0, 1)]")
        problems.append(folder / name)
    return problems


def noise_of(problems, executor):
    return values(problems, executor, ["hs", "ihs"], runs=3)


def assert_all_runs_differ(found):
    assert [len(np.unique(each)) for each in found] == [found[0].size] * len(found)


@pytest.mark.slow
def test_unseeded_noise_differs_in_every_run(tmp_path, processes):
    assert_all_runs_differ(noise_of(noisy_functions(tmp_path, None), processes))


@pytest.mark.slow
def test_seeded_noise_differs_in_every_run_and_no_executor_changes_it(tmp_path, threads, processes, monkeypatch):
    monkeypatch.setattr("hsgui.analysis.batch.queue.cores", lambda: 2)
    found = [noise_of(noisy_functions(tmp_path, 0), executor) for executor in (None, processes, threads)]
    assert_all_runs_differ(found[0])
    np.testing.assert_array_equal(found[1], found[0])
    np.testing.assert_array_equal(found[2], found[0])


def test_a_noisy_constraint_is_met_by_chance_in_the_same_runs_everywhere(threads, processes):
    def feasible_runs(executor):
        rng = np.random.default_rng(0)
        problem = {"fun": lambda x: 0, "bounds": BOUNDS, "constraints": lambda x: rng.random() - 0.023}  # 0.977³⁰ ≈ ½
        return [run["feasible"] for run in hsgui.compare(problem, "hs", 24, 30, 1, executor).runs]

    there = feasible_runs(processes)
    assert there == feasible_runs(threads)
    assert 4 <= sum(there) <= 20


def noise_while_dask_draws(x):
    """Draw after Dask has, as it may on another thread at any moment. It samples a long list to guess its size."""
    from dask.sizeof import sizeof

    sizeof(list(range(100)))
    return random.random()


@pytest.mark.slow
def test_a_cluster_meets_the_same_noise(tmp_path, threads):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=1, threads_per_worker=3, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        there = noise_of(noisy_functions(tmp_path, 0), client)
        disturbed = values((lambda x: noise_while_dask_draws(x), BOUNDS), client)
        undisturbed = values((lambda x: random.random(), BOUNDS), client)
    np.testing.assert_array_equal(disturbed, undisturbed)
    np.testing.assert_array_equal(there, noise_of(noisy_functions(tmp_path, 0), threads))


def test_the_best_of_thirty_uniform_numbers_has_its_beta_distribution(threads):
    rng = np.random.default_rng(0)
    found = values((lambda x: rng.random(), BOUNDS), threads, runs=200).ravel()
    assert stats.kstest(found, stats.beta(1, 30).cdf).pvalue > 0.001


def test_the_users_seed_and_the_studys_both_matter(threads):
    def study(users_seed, seed):
        rng = np.random.default_rng(users_seed)
        return values((lambda x: rng.random(), BOUNDS), threads, seed=seed)

    assert len(np.unique([study(1, 1), study(1, 1), study(2, 1), study(1, 2)])) == 12


def test_two_generators_with_one_seed_each_get_a_stream(threads):
    first, second = np.random.default_rng(0), np.random.default_rng(0)
    assert values((lambda x: abs(first.random() - second.random()), BOUNDS), threads).all()


def test_a_generator_that_the_function_seeds_itself_is_left_alone(threads):
    def reseeding(x):
        np.random.seed(3)
        return np.random.rand()

    found = values([(lambda x: np.random.default_rng(3).random(), BOUNDS), (reseeding, BOUNDS)], threads)
    assert set(found[0, 0]) == {np.random.default_rng(3).random()}
    assert set(found[1, 0]) == {np.random.RandomState(3).rand()}


def test_the_callers_generators_go_on_as_if_there_had_been_no_study(threads):
    def next_numbers(with_study):
        rng = np.random.default_rng(5)
        np.random.seed(5)
        random.seed(5)

        def draw(x=None):
            return rng.random() + np.random.normal() + random.gauss()

        draw()  # each library now has a normal number in store
        if with_study:
            values((draw, BOUNDS), threads)
        return draw(), draw()

    assert next_numbers(with_study=True) == next_numbers(with_study=False)


def test_optimize_draws_from_the_callers_own_generator():
    rng = np.random.default_rng(2)
    result = hsgui.optimize(lambda x: rng.random(), BOUNDS, "hs", max_evals=50, seed=1)
    assert result.fun == np.random.default_rng(2).random(50).min()


def test_what_a_file_drew_before_the_study_changes_nothing(tmp_path, threads):
    path = noisy_functions(tmp_path, 0)[-3]
    before = values(path, threads)
    hsgui.run_scene(f"evaluations = 50\nproblem = {{file = '{path.as_posix()}'}}", allow_code=True)
    np.testing.assert_array_equal(values(path, threads), before)


def test_functions_without_noise_still_run_side_by_side(threads):
    meeting, calls = threading.Barrier(2, timeout=60), [0, 0]

    def waiting(which, x):
        calls[which] += 1
        if calls[which] == 30:
            meeting.wait()
        return x[0]

    values([(partial(waiting, which), BOUNDS) for which in (0, 1)], threads, runs=1)
    assert calls == [30, 30]


@pytest.mark.slow
def test_an_objective_may_run_a_study_itself(threads):
    def tuned(x):
        with ThreadPoolExecutor(1) as inner:
            return values((lambda y: random.random(), BOUNDS), inner, runs=1).item()

    assert 0 < hsgui.compare((tuned, BOUNDS), ("hs", {"hms": 2}), 1, 3, 1, threads).values.item() < 1
