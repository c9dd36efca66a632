import json
import tracemalloc

import numpy as np
import pytest

import hsgui
from hsgui import variance_growth
from hsgui.analysis.variance import remarks, theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.analysis.variance.simulation import Simulation
from hsgui.cli import main
from hsgui.playback.registry import frame_at, playback_for
from hsgui.scene.presets import presets
from hsgui.scene.reading import load_scene, scene_from
from hsgui.scene.writing import save_scene
from hsgui.support.rng import run_seed
from tests.helpers import scene


def test_example_1():
    growth = variance_growth(hms=10, hmcr=1, par=0.67, k=1.17, runs=2, seed=1)
    assert growth.lemma[100] / growth.lemma[0] == pytest.approx(1.0216e7, rel=5e-5)
    assert growth.exact == pytest.approx(growth.lemma)


@pytest.mark.parametrize(
    ("settings", "generation", "exact", "lemma"),
    [
        ({"hmcr": 0.9, "bw": 0.01}, 100, 0.21043, None),
        ({"k": 1.17}, 10, 0.81337, 0.73861),
        ({"k": 1.17}, 100, 5676, 2455),
    ],
)
def test_the_curves_match_independently_computed_values(settings, generation, exact, lemma):
    growth = variance_growth(**settings, runs=2, seed=1)
    assert growth.exact[generation] == pytest.approx(exact, rel=1e-4)
    assert lemma is None or growth.lemma[generation] == pytest.approx(lemma, rel=2e-4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_one_generation_from_a_fixed_off_centre_population_obeys_eq_5(seed):
    draw = np.random.default_rng(seed)
    m, (h, p, a, size) = int(draw.integers(2, 20)), draw.uniform([0, 0, 0.5, 0], [1, 1, 5, 2])
    x = draw.uniform(0.3 * a, 0.9 * a, m)
    rule, bw = ("k", size * x.std()) if seed % 2 else ("bw", size)
    given = {"hms": m, "hmcr": h, "par": p, rule: size, "bounds": (-a, a), "runs": 40_000}
    simulation = Simulation(VarianceSettings.read(given), seed)
    simulation.search.memory[:] = x[:, None]
    simulation.search.state["variance_is_stale"] = True
    simulation.step()
    expected = (m - 1) / m * (h * x.var() + h * (1 - h) * x.mean() ** 2 + h * p * bw**2 / 3 + (1 - h) * a**2 / 3)
    row = simulation.statistics[1]
    assert row["mean"] == pytest.approx(expected, abs=4 * row["stderr"])
    assert row["stderr"] < 0.02 * expected


@pytest.mark.parametrize(
    "settings",
    [
        {"bounds": (3, 11), "hmcr": 0.8, "bw": "10%"},
        {"bounds": (-7, -6), "hmcr": 0.9, "k": 1, "spread": 0.2},
        {"hmcr": 0},
        {"hmcr": 1, "par": 0},
        {"hmcr": 1, "k": 0},
    ],
)
def test_simulation_and_theory_agree(settings):
    growth = variance_growth(**settings, generations=12, runs=20_000, seed=2)
    assert (np.abs(growth.mean - growth.exact) < 4 * growth.stderr).all()


def test_the_limits():
    alone = variance_growth(hms=1, runs=50, seed=1)
    assert not np.any([alone.mean, alone.exact, alone.lemma])
    assert variance_growth(hmcr=0, runs=2).exact == pytest.approx(np.full(101, 0.3))
    for no_pitch in ({"par": 0}, {"k": 0}):
        assert variance_growth(hmcr=1, **no_pitch, runs=2).exact == pytest.approx(0.3 * 0.9 ** np.arange(101))


def test_the_critical_k_and_the_final_level():
    k = theory.critical_k(10, 0.99, 0.5)
    assert variance_growth(k=k, runs=2).lemma == pytest.approx(np.full(101, 0.3))
    for given in ({"k": 0.4}, {"bw": 0.2, "hmcr": 0.8}, {"bw": 0.2, "hmcr": 1}):
        settings = VarianceSettings.read(given | {"generations": 5000})
        assert theory.final_level(settings) == pytest.approx(theory.exact(settings)[0][-1])


def remark(**given):
    described = scene_from({"view": "variance", "variance": given})
    row = frame_at(playback_for(described), 10**6).content.statistics[-1]
    return remarks.comparison(described.variance, row, theory.exact(described.variance)[0][-1])


def test_it_says_why_the_simulation_leaves_the_theory():
    assert "too low: it depends on rare" in remark(hmcr=1, par=0.67, runs=100)
    assert "Clamping stops the growth" in remark(clamp=True)
    assert "curve ends" in remark(k=100, par=1, generations=400, runs=20)
    assert remark(hmcr=0.9, bandwidth="fixed").endswith("Theorem 1 gives 0.2104.")


@pytest.mark.parametrize("k_over_critical", [0.9999, 1, 1.0001])
@pytest.mark.parametrize("hmcr", [1, 0.9])
def test_at_the_critical_k_the_verdict_claims_no_growth_or_shrinking(hmcr, k_over_critical):
    settings = VarianceSettings.read({"hmcr": hmcr, "k": k_over_critical * theory.critical_k(10, hmcr, 0.5)})
    verdict = remarks.verdict(settings)
    assert "stays about the same" in verdict
    exact = theory.exact(settings)[0]
    assert ("random selection adds some" in verdict) == (exact[-1] > 1.1 * exact[0])


def test_the_verdict_gives_the_overall_growth_only_where_it_is_visible():
    doubling = {"hms": 2, "hmcr": 1, "par": 1, "k": 3}
    assert "1,024 times in 10 generations" in remarks.verdict(VarianceSettings.read(doubling | {"generations": 10}))
    assert "1.05 million times" in remarks.verdict(VarianceSettings.read(doubling | {"generations": 20}))
    assert remarks.verdict(VarianceSettings.read(doubling | {"generations": 0})) == "q = 2 > 1: the variance grows."


def test_overflow_ends_a_curve_and_clamping_stops_growth():
    growth = variance_growth(k=100, par=1, generations=400, runs=20, seed=1)
    for curve in vars(growth).values():
        end = np.isnan(curve).argmax()
        assert end > 50
        assert np.isfinite(curve[:end]).all()
        assert np.isnan(curve[end:]).all()
    assert variance_growth(clamp=True, runs=5000, seed=1).mean[100] == pytest.approx(0.118, rel=0.1)


def test_memory_does_not_grow_with_runs_times_generations():
    variance_growth(runs=2, generations=1)
    tracemalloc.start()
    variance_growth(runs=5000, generations=300, seed=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5000 * 300 * 8 / 4


def test_with_selection_the_curves_are_means_of_ordinary_runs():
    described = scene("view = 'variance'\nvariance = {selection = true, runs = 3, generations = 20}")
    _, ehs = frame_at(playback_for(described), 20).content.selected
    options = {"hms": 10, "par": 0.5}
    runs = [
        hsgui.optimize(hsgui.problem("rastrigin"), max_evals=210, seed=run_seed(7, n), options=options)
        for n in range(3)
    ]
    assert ehs.variance[-1] == pytest.approx(np.mean([run.memory.var(axis=0) for run in runs]))


def test_variance_scenes_save_and_run(tmp_path, capsys):
    path = tmp_path / "lab.toml"
    for preset in presets("variance").values():
        save_scene(path, preset)
        assert load_scene(path) == preset
    path.write_text("view = 'variance'\nseed = 3\n[variance]\nbw = 0.1")
    assert main(["run", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["variance"]["mean"] == variance_growth(bw=0.1, seed=3).mean.tolist()


@pytest.mark.parametrize("settings", [{"k": 1, "bw": 1}, {"runs": 100_001}, {"hmcr": -1}, {"bounds": (1, 1)}])
def test_bad_settings_are_refused(settings):
    with pytest.raises(ValueError, match=next(iter(settings))):
        variance_growth(**settings)
