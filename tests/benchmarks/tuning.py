"""How well tuning does on four small cases, over several seeds of the tuner, and how long the opening scene takes."""

import math
import statistics
import time
from dataclasses import replace

from hsgui.analysis.seeds import SeedRuns, succeeded
from hsgui.scene.presets import opening_scene
from hsgui.scene.reading import scene_from
from hsgui.tuning.tuning import Tuning
from tests.benchmarks.bench import full_hd_window, report, show, spin

TUNER_SEEDS = range(1, 8)
SEEDS = 200
THRESHOLD = 0.01
# Each has the successes that Optuna's TPE reached with 250 trials of 21 seeds.
CASES = (
    ("ehs", "rastrigin", 2, 600, "125 to 142"),
    ("ehs", "rosenbrock", 2, 2000, "165 to 171"),
    ("hs", "ackley", 2, 600, "16 to 95"),
    ("hs", "schwefel-2.26", 5, 3000, "194 to 199"),
)


def tuned(scene):
    tuning = Tuning(scene)
    tuning.work(math.inf)
    return tuning.applied_to(scene, tuning.best)


def successes(scene, first_seed):
    """On seeds that neither the search nor its own check has used."""
    runs = SeedRuns(scene.problem.build(), scene.plans()[0], SEEDS, None, first_seed=first_seed)
    while not runs.work(SEEDS, 1.0):
        pass
    return int(succeeded(runs.problem, runs.costs, runs.feasible, THRESHOLD).sum())


def report_case(algorithm, problem, dim, evaluations, optuna):
    table = {"algorithm": algorithm, "problem": {"name": problem, "dim": dim}, "evaluations": evaluations}
    scene = scene_from(table | {"threshold": THRESHOLD})
    name = f"{algorithm} on {dim}-D {problem}, {evaluations:,} evaluations"
    report(f"{name}: the paper's", successes(scene, 1001), f"of {SEEDS}")
    counts = [successes(tuned(replace(scene, seed=seed)), 1000 * seed + 1) for seed in TUNER_SEEDS]
    spread = f"{min(counts)} to {max(counts)}; Optuna: {optuna}"
    report(f"{name}: tuned, median", statistics.median(counts), f"of {SEEDS}", spread)


def report_time():
    scene = opening_scene("landscape")
    tuned(scene)
    wall, processor = time.perf_counter(), time.process_time()
    tuned(scene)
    report("tuning the opening scene, with its check", time.perf_counter() - wall, "s", "within 3 s")
    report("the same, in processor time", time.process_time() - processor, "s")


def report_time_in_the_window():
    with full_hd_window() as window:
        show(window, opening_scene("landscape"))
        tuner = window.session.tuner
        wall, processor = time.perf_counter(), time.process_time()
        tuner.start()
        while tuner.progress is not None:
            spin(0.02)
        report("tuning the opening scene in the window", time.perf_counter() - wall, "s", "within 3 s")
        report("the same, in processor time, with the drawing", time.process_time() - processor, "s")


if __name__ == "__main__":
    report_time()
    for case in CASES:
        report_case(*case)
    report_time_in_the_window()
