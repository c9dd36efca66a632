"""A generation's stages, checked against the run itself and against its random stream."""

import re
from dataclasses import replace

import numpy as np
import pytest

import hsgui
from hsgui.algorithms.niching.gao import conditions as conditions_of
from hsgui.algorithms.registry import ALGORITHMS
from hsgui.playback.base import Event
from hsgui.playback.registry import frame_at, playback_for
from hsgui.playback.story.model import Act, DrawDiagram
from hsgui.playback.tasks import find_next, go_to_with_story
from hsgui.support import files, rng
from tests.helpers import finished, scene, told_at

TEMPLATES = sorted(path for path in (files.RESOURCES / "templates").glob("*.py") if path.stem != "problem")
METHODS = {name: f"name = '{name}'" for name in (*ALGORITHMS, "cma-es")}
METHODS |= {path.name: f"file = '{path}'" for path in TEMPLATES}
COPY_THEN_ADJUST = """
from hsgui.variant import *

class Parameters:
    hms = parameter(6, 1, 100)
    hmcr = parameter(0.9, 0, 1)
    par = parameter(0.3, 0, 1)

def generation(s, p):
    for j in range(s.dim):
        if chance(s, p.hmcr):
            donor = any_member(s)
            copy_from(s, j, donor)
            if chance(s, p.par):
                adjust_pitch(s, j, donor, 0.5)
        else:
            draw_at_random(s, j)
    challenge(s, worst(s))
"""


def stories(text, count):
    """The first so many generations' frames, each with its story."""
    playback = playback_for(scene(text, allow_code=True))
    frame = frame_at(playback, 0)
    for _ in range(count):
        frame = told_at(playback, frame.generation_end + 1)
        yield frame


def of_kind(frame, *acts):
    return [stage for stage in frame.story.stages if stage.act in acts]


def numbers_in(words):
    return [float(each.replace("−", "-")) for each in re.findall(r"(?<![#\d.])[−+]?\d+\.?\d*(?:e−?\d+)?", words)]


@pytest.mark.slow
@pytest.mark.parametrize("dim", [2, 5])
@pytest.mark.parametrize("method", METHODS)
def test_the_stages_hold_the_runs_own_numbers(method, dim):
    text = f"evaluations = 9000\nproblem = {{name = 'rastrigin', dim = {dim}}}\n"
    text += f"algorithm = {{{METHODS[method]}, hms = 12}}"
    rastrigin, untold = hsgui.problem("rastrigin", dim), playback_for(scene(text, allow_code=True))
    for frame in stories(text, 12):
        before, after = frame.earlier.explained, frame.explained
        assert after.generation == before.generation + 1
        assert np.array_equal(after.memory, frame_at(untold, frame.position).explained.memory)
        evaluations = of_kind(frame, Act.EVALUATE)
        assert [stage.end.tolist() for stage in evaluations] == [trial.x.tolist() for trial in after.featured]
        for earlier, stage in zip(frame.story.stages, frame.story.stages[1:], strict=False):
            if stage.act is Act.EVALUATE:  # the stages before it have built exactly this point
                assert earlier.end.tolist() == stage.end.tolist()
                assert numbers_in(stage.words)[-1] == pytest.approx(rastrigin(stage.end), rel=1e-3)
        for stage in of_kind(frame, Act.DONOR):
            origin = stage.record.trial.origins[stage.index]
            assert origin["base"] in stage.record.before.memory[origin["donor"]]
            assert f"#{origin['donor'] + 1}" in stage.words
        for stage in of_kind(frame, Act.COMPARE):
            assert stage.passed == (stage.record.trial.value < stage.record.trial.rival_value)
        assert np.array_equal(evaluations[0].record.before.memory, before.memory)
        last = frame.story.stages[-2]
        assert np.array_equal(last.memories[1] if last.memories else last.record.after.memory, after.memory)
        told = len(evaluations) + sum(
            numbers_in(stage.words.replace(",", ""))[0] for stage in of_kind(frame, Act.TOGETHER)
        )
        assert told == after.nfev - before.nfev
        assert frame.story.moment_at(frame.story.length - 0.4) is None


@pytest.mark.slow
@pytest.mark.parametrize("method", ["hs", "hs.py"])
@pytest.mark.parametrize("landings", ["true", "false"])
def test_the_draws_are_those_of_the_random_stream(method, landings):
    """The stream is read here by hand, in the order that Geem's rule uses it."""
    stream = rng.stream(11)

    def uniform():
        with np.errstate(over="ignore"):
            return rng.uniform(stream)

    for _ in range(5 * 2):  # the initial memory
        uniform()
    text = f"seed = 11\nalgorithm = {{{METHODS[method]}, hms = 5, hmcr = 0.7, par = 0.4, bw = 0.5}}\n"
    for frame in stories(text + f"display = {{landings = {landings}}}", 300):
        expected = []
        for _ in range(2):
            expected.append(("HMCR", first := uniform(), 0.7))
            if first < 0.7:
                expected.append(f"#{int(5 * uniform()) + 1}")
                expected.append(("PAR", second := uniform(), 0.4))
                if second < 0.4:
                    expected.append(pytest.approx(0.5 * (2 * uniform() - 1), rel=6e-3))
            else:
                expected.append(pytest.approx(-5.12 + 10.24 * uniform(), abs=1e-3))
        assert [
            what_was_drawn(stage) for stage in of_kind(frame, Act.DRAW, Act.DONOR, Act.ADJUST, Act.RANDOM)
        ] == expected


def what_was_drawn(stage):
    if stage.act is Act.DRAW:
        return stage.diagram.wording.name.upper(), stage.diagram.number, stage.diagram.probability
    if stage.act is Act.DONOR:
        return re.search(r"#\d+", stage.words)[0]
    return numbers_in(stage.words)[0 if stage.act is Act.ADJUST else -1]


def test_a_rounded_draw_never_seems_to_lie_on_the_wrong_side():
    for frame in stories("algorithm = {name = 'hs', hmcr = 0.5, par = 0.5}", 400):
        for stage in of_kind(frame, Act.DRAW):
            number, probability = numbers_in(stage.words)
            assert number < probability if "below" in stage.words else number > probability


def test_a_draw_made_after_a_value_is_set_is_not_given_to_the_next_variable(tmp_path):
    (tmp_path / "mine.py").write_text(COPY_THEN_ADJUST, encoding="utf-8")
    letters = {Act.DONOR: "d", Act.ADJUST: "a", Act.RANDOM: "r"}
    for frame in stories(f"algorithm = {{file = '{tmp_path / 'mine.py'}'}}", 60):
        for j in range(2):
            own = [stage for stage in of_kind(frame, Act.DRAW, *letters) if stage.index == j]
            told = "".join(letters.get(stage.act) or stage.diagram.wording.name[0].upper() for stage in own)
            assert told in ("HdP", "HdPa", "Hr")


def test_the_pseudocode_follows_the_stages():
    seen = {}
    for frame in stories("algorithm = {name = 'hs', hmcr = 0.7, par = 0.5}", 40):
        pseudocode = frame.explained.algorithm.narration.pseudocode
        for stage in frame.story.stages[:-1]:
            name = stage.diagram.wording.name if isinstance(stage.diagram, DrawDiagram) else stage.act.name
            seen.setdefault((name, stage.passed), set()).update(pseudocode[line].text.strip() for line in stage.lines)
    assert seen["HMCR", None] == {"with chance HMCR:"}
    assert seen["DONOR", None] == {"x[j] ← a random member’s x[j]"}
    assert seen["PAR", None] == seen["ADJUST", None] == {"with chance PAR: x[j] ± U·bw"}
    assert seen["RANDOM", None] == {"else x[j] ← anywhere in range"}
    assert seen["COMPARE", True] == seen["VERDICT", False] == {"if x beats the worst member:"}
    assert seen["VERDICT", True] == {"x replaces it"}


def test_arrows_get_a_stage_each_and_the_other_trials_move_together():
    (frame,) = stories("algorithm = {name = 'hsde', hms = 8, cr = 1}", 1)
    acts = [stage.act for stage in frame.story.stages]
    assert acts[acts.index(Act.ARROW) :][:3] == [Act.ARROW, Act.ARROW, Act.MOVE]
    assert (acts.count(Act.VERDICT), acts[-2:]) == (2, [Act.TOGETHER, Act.SUMMARY])


def test_a_draw_whose_outcome_is_certain_gets_no_stage():
    for frame in stories("algorithm = {name = 'hs', hmcr = 1, par = 0}", 5):
        assert [stage.act for stage in frame.story.stages[:3]] == [Act.DONOR, Act.DONOR, Act.EVALUATE]


@pytest.mark.parametrize("method", ALGORITHMS)
def test_every_draw_of_a_built_in_algorithm_says_what_follows_from_it(method):
    for frame in stories(f"algorithm = {{name = '{method}', hms = 12}}", 15):
        for stage in of_kind(frame, Act.DRAW):
            assert re.search(", so |must always change", stage.words)
            assert " or " not in stage.diagram.wording.name


@pytest.mark.parametrize("method", ["de", "hsde"])
def test_the_variable_that_must_change_is_said_to_overrule_its_draw(method):
    overruled = 0
    for frame in stories(f"algorithm = {{name = '{method}', hms = 8, cr = 0.3}}", 15):
        for stage in of_kind(frame, Act.DRAW):
            if stage.diagram.wording.name == "CR":
                changed = stage.record.trial.x[stage.index] != stage.record.before.memory[0, stage.index]
                is_overruled = changed and stage.diagram.number > 0.3
                assert ("must always change" in stage.words) == is_overruled
                assert ("keep the old value" in stage.words) == (not changed)
                overruled += is_overruled
    assert overruled > 0


def test_a_particle_shows_both_pulls_and_moves_even_when_its_best_stays():
    verdicts = set()
    for frame in stories("algorithm = {name = 'pso', hms = 6}", 12):
        before = frame.earlier.explained
        (trial,) = frame.explained.featured
        assert [head.tolist() for _, _, head in trial.arrows] == [
            before.memory[0].tolist(),
            before.memory[before.best].tolist(),
            trial.x.tolist(),
        ]
        verdicts.update(stage.words for stage in of_kind(frame, Act.VERDICT))
    assert verdicts == {"Kept, in place of #1.", "The particle moves there, but its own best stays as it was."}


def test_the_variables_off_the_map_are_counted_by_their_rule():
    text = "problem = {name = 'sphere', dim = 10}\nalgorithm = {name = 'hs', hmcr = 1, par = 0.5}"
    for frame in stories(text, 10):
        (stage,) = of_kind(frame, Act.OTHER_VARIABLES)
        copied = sum(stage.end[j] in stage.record.before.memory[:, j] for j in range(2, 10))
        assert f"{copied} copied, {8 - copied} adjusted." in stage.words


GAO = "view = 'niching'\nalgorithm = {name = 'niching', hms = 30, vicinity = 0.6, crowd_limit = 2}"


def test_gaos_conditions_are_staged_in_order_and_counted():
    """Each verdict is worked out again here, from the memory and the candidate."""
    counts = {"worst": 0, "crowded": 0, "mean": 0, "kept": 0}
    for frame in stories(GAO, 500):
        before, (trial,) = frame.earlier.explained, frame.explained.featured
        near = np.linalg.norm(before.memory - trial.x, axis=1) < 0.6
        passed = [
            trial.value > before.values.min(),
            near.sum() < 2,
            not near.any() or trial.value > before.values[near].mean(),
        ]
        failed = passed.index(False) if False in passed else 3
        counts[list(counts)[failed]] += 1
        conditions = [Act.COMPARE, Act.COUNT_NEIGHBOURS, Act.NEIGHBOURS_MEAN][: failed + 1]
        assert [stage.act for stage in frame.story.stages] == [Act.EVALUATE, *conditions, Act.VERDICT, Act.SUMMARY]
        assert [stage.passed for stage in frame.story.stages[1:-1]] == [*passed[: failed + 1], failed == 3]
        assert [check.passed for check in conditions_of(trial)] == passed[: failed + 1]
        for stage in of_kind(frame, Act.COUNT_NEIGHBOURS):
            assert stage.diagram == (near.sum(), 2)
        verdicts = frame.explained.verdicts
        assert [*verdicts.refused, verdicts.kept] == list(counts.values())
        assert verdicts.points[verdicts.ages == 0].tolist() == ([trial.x.tolist()] if failed in (1, 2) else [])
    assert min(counts.values()) > 5


def test_crowding_challenges_the_nearest_member():
    for frame in stories("view = 'niching'\nalgorithm = {name = 'crowding', hms = 20}", 50):
        (stage,) = of_kind(frame, Act.COMPARE)
        nearest = np.linalg.norm(frame.earlier.explained.memory - stage.end, axis=1).argmin()
        assert f"its nearest member, #{nearest + 1}?" in stage.words


def test_the_archives_valley_test_shows_the_three_heights():
    himmelblau, findings = hsgui.problem("himmelblau"), set()
    for frame in stories("view = 'niching'\nalgorithm = {name = 'archive', hms = 40}", 150):
        for stage in of_kind(frame, Act.VALLEY):
            _, tail, head = stage.record.trial.arrows[0]
            heights = [himmelblau(point) for point in (tail, stage.end, head)]
            assert stage.diagram.values == pytest.approx(heights)
            is_valley = heights[1] < min(heights[0], heights[2]) - 1e-9
            assert ("on different hills" in stage.words) == is_valley
            findings.add(is_valley)
    assert findings == {True, False}


@pytest.mark.slow
@pytest.mark.parametrize("event", Event)
def test_skipping_finds_the_very_next_event(event):
    happened = []
    for frame in stories(GAO, 400):
        (trial,) = frame.explained.featured
        is_new_best = frame.explained.champion_value != frame.earlier.explained.champion_value
        is_crowded = any(not stage.passed for stage in of_kind(frame, Act.COUNT_NEIGHBOURS))
        if {Event.KEPT: trial.kept, Event.NEW_BEST: is_new_best, Event.CROWDED: is_crowded}[event]:
            happened.append(frame.position)
    playback, found = playback_for(replace(scene(GAO), evaluations=430)), [30]
    while found[-1] is not None:
        found.append(finished(find_next(playback, event, found[-1], 0.05)))
    assert len(happened) > 1
    assert found[1:-1] == happened


def test_in_a_race_the_story_is_of_the_racer_in_focus():
    text = "algorithm = [{name = 'hs', hms = 10}, {name = 'de', hms = 10}]\ndisplay = {focus = 2}"
    assert [(each.earlier.explained.nfev, each.explained.nfev) for each in stories(text, 3)] == [
        (10, 20),
        (20, 30),
        (30, 40),
    ]


@pytest.mark.parametrize(("speed", "trials"), [(0.05, 1), (10, 0)])
def test_the_last_generation_keeps_its_marks_only_in_slow_motion(speed, trials):
    playback = playback_for(scene(f"evaluations = 12\nspeed = {speed}\nalgorithm = {{name = 'hs', hms = 10}}"))
    assert len(frame_at(playback, 12).explained.featured) == trials
    for other_speed, expected in [(0.05, 1), (10, 0)]:  # as when the window's speed is changed at the end
        assert len(frame_at(playback, 12).at_speed(other_speed).explained.featured) == expected


def test_the_start_has_no_story_and_the_last_generation_has_one():
    playback = playback_for(scene("evaluations = 12\nalgorithm = {name = 'hs', hms = 10}"))
    assert finished(go_to_with_story(playback, 10, 0.05)) is None
    frame = told_at(playback, 12)
    assert frame.at_end
    assert len(of_kind(frame, Act.VERDICT)) == 1
