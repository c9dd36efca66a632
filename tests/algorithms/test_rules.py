"""Each variant's rule, on memories small enough to work by hand."""

import numpy as np
import pytest
from scipy import stats

from hsgui.engine.plan import AlgorithmConfig, Move, Plan
from hsgui.engine.run import Run
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.user.arguments import python_function
from tests.helpers import Recorder, generations, watched

# On the sphere these cost 5, 25 and 100: best, middle, worst.
MEMORY = np.array([[1.0, 2.0], [-3.0, 4.0], [8.0, -6.0]])
BEST, MIDDLE, WORST = MEMORY


def first_generation(method, seed, memory=MEMORY, function=None, **options):
    """The points that one generation evaluates from a given memory, and the run after it."""
    objective = Recorder(*[function] if function else [])
    plan = Plan(AlgorithmConfig.read(method, {"hms": len(memory), **options}), seed, 10**9)
    run = Run(ProblemSpec.read(loaded=python_function(objective, bounds=[(-20, 20)] * 2)).build(), plan)
    run.begin()
    run.search.memory[:], run.search.costs[:] = memory, np.square(memory).sum(axis=1)
    run.state["best"], run.state["worst"] = run.search.costs.argmin(), run.search.costs.argmax()
    run.state["variance_is_stale"] = True
    run.advance(run.nfev + 1)
    return np.array(objective.points[len(memory) :]), run


def useless(x):
    return 1e9


def candidates(method, count=400, **options):
    """[repeat, trial, variable], from a memory that no candidate improves."""
    return np.array([first_generation(method, seed, function=useless, **options)[0] for seed in range(count)])


def is_uniform(values, low, high):
    low, high = sorted((low, high))
    inside = low - 1e-9 <= values.min() and values.max() <= high + 1e-9
    return inside and stats.kstest(values, stats.uniform(low, high - low).cdf).pvalue > 1e-3


def test_ghs_takes_any_coordinate_of_the_best():
    points = candidates("ghs", hmcr=1, par_min=1, par_max=1)[:, 0]
    assert {tuple(point) for point in points} == {(1, 1), (1, 2), (2, 1), (2, 2)}


@pytest.mark.parametrize(
    ("method", "options"),
    [("ighs1", {"par": 1, "bw": 0.5}), ("ighs2", {"par_min": 1, "par_max": 1, "bw_max": 0.5, "bw_min": 0.4})],
)
def test_ighs_nudges_the_bests_same_coordinate(method, options):
    points = candidates(method, hmcr=1, **options)[:, 0]
    assert is_uniform(points[:, 0], 0.5, 1.5)
    assert is_uniform(points[:, 1], 1.5, 2.5)


def test_mhs_favours_better_donors_and_keeps_the_best_of_old_and_new():
    points = candidates("mhs", hmcr=1, par=0, delta=0.5, share=1)
    assert points.shape == (400, 3, 2)
    assert [(points[..., 0] == x).mean() for x in MEMORY[:, 0]] == pytest.approx([4 / 7, 2 / 7, 1 / 7], abs=0.04)
    for seed in range(20):
        points, run = first_generation("mhs", seed, share=1, hmcr=0.7)
        assert sorted(run.values) == pytest.approx(sorted([5, 25, 100, *np.square(points).sum(axis=1)])[:3])


def test_sghs_copies_the_best_or_nudges_a_member():
    points = candidates("sghs", 1000, bw_max=0.01)[:, 0]
    copied = points == BEST
    nudged = (np.abs(points[:, None] - MEMORY) <= 0.01).any(axis=1) & ~copied
    assert [copied.mean(), nudged.mean()] == pytest.approx([0.98 * 0.9, 0.98 * 0.1], abs=0.025)


def test_sghs_learns_every_lp_and_its_bandwidth_bottoms_out_halfway():
    run = watched("sghs", dim=10, evaluations=1000, lp=50, bw_max=10, bw_min=1)
    history = np.array(
        [[before.nfev, after.generation, *after.history["gauges"][-1]] for before, after in generations(run)]
    )
    nfev, generation, _, par, bw = history.T[:5]
    assert bw == pytest.approx(np.maximum(1, 10 - 9 * nfev / 500))
    updates = generation[1:][np.diff(par) != 0]
    assert len(updates) > 10
    assert not (updates % 50).any()


def test_nghs_moves_the_worst_toward_its_reflection_and_always_keeps_it():
    points = candidates("nghs", pm=0)[:, 0]
    assert is_uniform(points[:, 0], 8, 2 * 1 - 8)
    assert is_uniform(points[:, 1], -6, 2 * 2 + 6)
    (point,), run = first_generation("nghs", 1, function=useless)
    assert run.search.memory.tolist() == [BEST.tolist(), MIDDLE.tolist(), point.tolist()]


def test_hstl_teaches_and_learns_as_printed():
    # Best 1 and worst 5. From x = 1: teaching adds U·(1 - 3) or U·(1 - 6), learning U·(1 - 5).
    # From x = 5: teaching adds U·(1 - 5) or U·(1 - 10), learning U·(1 - 5).
    options = {"hmcr_min": 0, "hmcr_max": 0, "tlp_min": 1, "tlp_max": 1}
    points = candidates("hstl", 1500, memory=np.array([[1.0, 1.0], [5.0, 5.0]]), **options)[:, 0, 0]
    ways = [(1, 2, 1), (1, 5, 1), (1, 4, 2), (5, 4, 1), (5, 9, 1), (5, 4, 2)]

    def distribution(x):
        return sum(weight / 8 * stats.uniform(start - reach, reach).cdf(x) for start, reach, weight in ways)

    assert stats.kstest(points, distribution).pvalue > 1e-3


def test_hstl_follows_eq_10():
    run = watched("hstl", evaluations=1000)
    run.advance(251)
    expected = [0.75 + 0.24 / 16, 0.8 - 0.6 / 4, 0.15 + 0.35 / 4**5, 10 * (20 / 3500) ** 0.5]
    assert run.state["gauges"] == pytest.approx(expected, rel=1e-5)


def test_tlbo_has_a_teacher_phase_and_then_a_learner_phase():
    points = candidates("tlbo")
    assert points.shape == (400, 6, 2)
    # The mean is (2, 0), so the teacher's pull is (1 - 2·TF, 2).
    assert is_uniform(points[:, 1, 1], 4, 6)
    assert (points[:, 1, 0].min(), points[:, 1, 0].max()) == pytest.approx((-6, -3), abs=0.1)
    # The best steps away from a worse classmate, and the worst toward a better one.
    assert (points[:, 3, 0].min(), points[:, 3, 0].max()) == pytest.approx((1 - 7, 1 + 4), abs=0.3)
    assert (points[:, 5, 0].min(), points[:, 5, 0].max()) == pytest.approx((-3, 8), abs=0.3)


def test_a_bat_flies_by_eqs_5_and_6_or_walks_by_eq_7():
    points, run = first_generation("ba", 1, pulse_rate=1, f_min=0.5, f_max=0.5)
    assert points.tolist() == [[1, 2], [-5, 5], [11.5, -10]]
    assert np.array_equal(run.search.memory, MEMORY)
    assert is_uniform(candidates("ba", pulse_rate=0, epsilon=2, loudness=0.5)[:, 2, 0], 0, 2)


def test_a_successful_bat_grows_quieter_by_eq_8():
    _, run = first_generation("ba", 1, function=lambda x: -1.0, loudness=1)
    assert run.own.loudness.tolist() == [0.9, 1, 1]
    assert run.own.pulse_rates == pytest.approx([1 - np.exp(-0.9), 1, 1])


def test_hsba_tries_three_things_and_takes_the_best_gain():
    for seed in range(20):
        points, run = first_generation("hsba", seed, pulse_rate=0, loudness=1, elites=0)
        assert len(points) == 9
        assert points[0].tolist() == BEST.tolist()
        assert np.abs(points[1] - BEST).max() <= 0.1
        tried = np.square(points).sum(axis=1).reshape(3, 3)
        assert run.values == pytest.approx(np.minimum(tried.min(axis=1), [5, 25, 100]))


def test_hsba_without_walks_or_gains_only_returns_its_elites():
    points, run = first_generation("hsba", 1, pulse_rate=1, loudness=0, elites=1)
    assert points[::2].tolist() == [[1, 2], [-5, 5], [11.5, -10]]
    assert run.search.memory.tolist() == [BEST.tolist(), MIDDLE.tolist(), BEST.tolist()]


def test_hsde_improvises_once_and_then_tries_eq_2_for_each_member():
    points = candidates("hsde", 40, cr=1)
    assert points.shape == (40, 4, 2)
    # 0.7·(1, 2) ± 0.3·d, where d is (4, -2), (7, -8) or (11, -10)
    expected = {(1.9, 0.8), (-0.5, 2.0), (2.8, -1.0), (-1.4, 3.8), (4.0, -1.6), (-2.6, 4.4)}
    assert {tuple(point) for point in points[:, 1].round(9)} == expected
    assert ((candidates("hsde", 40, cr=0, lambda1=0.55)[:, 1] == BEST).sum(axis=1) == 1).all()


def test_random_search_ignores_its_memory():
    assert is_uniform(candidates("random").ravel(), -20, 20)


def test_de_adds_half_a_difference_to_a_third_member():
    memory = np.array([[0.0, 0.0], [1.0, 1.0], [4.0, 4.0], [10.0, 10.0]])
    expected = {1 - 3, 1 + 3, 4 - 4.5, 4 + 4.5, 10 - 1.5, 10 + 1.5}
    assert set(candidates("de", 100, memory=memory, cr=1)[:, 0, 0]) == expected


def test_a_particle_at_rest_is_pulled_toward_the_best():
    points = candidates("pso", social=0.5)
    assert (points[:, 0] == BEST).all()
    assert is_uniform(points[:, 2, 0], 8, 8 + 0.5 * (1 - 8))


def test_es_recombines_all_parents_and_adds_gaussian_noise():
    points = candidates("es", 100, sigma=0.01).reshape(-1, 2)
    parents = np.abs(points[:, None] - MEMORY).argmin(axis=1)
    assert len({tuple(pair) for pair in parents}) == 9
    assert stats.kstest((points - MEMORY[parents, [0, 1]]).ravel() / 0.01, "norm").pvalue > 1e-3


def test_ga_picks_by_roulette_and_spares_its_elites():
    # The members beat the worst by 95, 75 and 0.
    points = candidates("ga", pm=0, elites=1).reshape(-1, 2)
    assert [(points[:, 0] == x).mean() for x in MEMORY[:, 0]] == pytest.approx([95 / 170, 75 / 170, 0], abs=0.05)
    _, run = first_generation("ga", 1, function=useless, elites=1)
    assert run.values.tolist() == [5, 1e9, 1e9]


def test_the_stud_sires_every_child():
    points = candidates("stud-ga", 50, pm=0, elites=1).reshape(-1, 2)
    assert {tuple(point) for point in points} == {(1, 2), (1, 4), (-3, 2)}


def test_bbo_migrates_from_good_habitats_to_poor_ones():
    points = candidates("bbo", pm=0, elites=0)
    assert [(points[:, 0] == member).mean() for member in MEMORY] == pytest.approx([5 / 9, 3 / 9, 1 / 9], abs=0.05)
    assert (points[:, 2] == BEST).all()


def test_an_ant_samples_around_a_member_by_its_mean_distance():
    points = candidates("aco", q=0, xi=0.5).reshape(-1, 2)
    assert stats.kstest((points[:, 0] - 1) / (0.5 * (4 + 7) / 2), "norm").pvalue > 1e-3


def test_particles_start_at_the_members_even_if_one_is_dragged_first():
    config = AlgorithmConfig.read("pso", {"hms": 10, "cognitive": 0, "social": 0}).moved(Move(0, 1, (1.0, 1.0)))
    run = Run(ProblemSpec.read("sphere", dim=2).build(), Plan(config, 1, 31), compiled=False)
    run.begin()
    run.finish()
    # With no pull nothing moves, so the best is the dragged member. Particles left at the origin would give 0.
    assert run.champion_value == 2.0
