import numpy as np
import pytest

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.commands.outcome import outcome_of
from hsgui.playback.registry import frame_at, playback_for
from hsgui.problems.spec import ProblemSpec
from tests.helpers import generations, scene, watched


def test_landings_have_the_operators_distribution():
    run = watched("hs", hms=4, hmcr=0.8, par=0.25, bw=1e-6)
    offsets = np.abs(run.sample_candidates((0, 1), 20_000)[:, None] - run.search.memory).min(axis=1)
    assert [(offsets == 0).mean(), (offsets > 1e-6).mean()] == pytest.approx([0.6, 0.2], abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["sghs", "hsba"])
def test_looking_at_landings_does_not_disturb_the_run(method):
    observed, alone = watched(method, hms=8), watched(method, hms=8)
    while not observed.finished:
        assert len(np.unique(observed.sample_candidates((1, 0), 300), axis=0)) > 5
        observed.advance(observed.nfev + 200)
    alone.finish()
    assert all(map(np.array_equal, observed.solutions(), alone.solutions()))


def test_racers_start_alike_and_keep_in_step_by_evaluations():
    playback = playback_for(scene('algorithm = [{name = "hs", hms = 10}, {name = "tlbo", hms = 10}]'))
    first, second = frame_at(playback, 0).snapshots
    assert np.array_equal(first.memory, second.memory)
    assert [(each.generation, each.nfev) for each in frame_at(playback, 95).snapshots] == [(85, 95), (5, 110)]
    assert frame_at(playback, playback.before()).position == 94


def test_a_member_moved_by_hand_costs_one_evaluation_and_replays():
    playback = playback_for(scene('problem = "sphere"'))
    moved = frame_at(playback, 200).scene.with_member_at(0, 3, [30.0, 40.0])
    playback.show(moved)
    (after,) = frame_at(playback, moved.position).snapshots
    assert (after.nfev, after.memory[3].tolist(), after.values[3]) == (201, [30, 40], 2500)
    assert frame_at(playback, 2000).snapshots[0].champion_value == outcome_of(moved).data["results"][0]["fun"]


def test_rotation_turns_the_landscape_anticlockwise_about_its_optimum():
    plain, turned = (ProblemSpec.read("rosenbrock", rotation=angle, shift=[0.5, 0]).build() for angle in (0, 90))
    assert turned.optimizers == pytest.approx(np.array([[1.5, 1]]))
    assert turned([1.5, 1.3]) == pytest.approx(plain([1.8, 1]))
    half = ProblemSpec.read("rosenbrock", rotation=180).build()
    assert half([2, 2]) == pytest.approx(1)


def test_a_typed_constraint_is_charged_for_and_reported():
    described = scene(
        'evaluations = 5000\n[problem]\nformula = "x + y"\nmaximize = true\nconstraints = ["x^2 + y^2 <= 2"]'
    )
    assert described.problem.build()([2, 0]) == 2 - 2e6
    (result,) = outcome_of(described).data["results"]
    assert result["feasible"]
    assert result["fun"] == pytest.approx(2, abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("method", ALGORITHMS)
def test_pseudocode_lights_up_and_the_declared_rules_and_arrows_are_used(method):
    run = watched(method, "rastrigin", evaluations=1500, **ALGORITHMS[method].watch)
    narration, trials = run.algorithm.narration, [trial for _, after in generations(run) for trial in after.featured]
    assert np.mean(narration.active_lines(trials)) > 0.7
    assert {rule for trial in trials for rule in trial.origins["rule"]} >= narration.rules.keys()
    assert {kind for trial in trials for kind, _, _ in trial.arrows} == narration.arrows.keys()
