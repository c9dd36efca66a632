import re
from dataclasses import replace

import numpy as np
import pytest

import hsgui
from hsgui.algorithms.registry import ALGORITHMS
from hsgui.engine.caption import caption
from hsgui.playback.registry import frame_at, playback_for
from tests.helpers import generations, scene, watched


def everything(frame):
    (each,) = frame.snapshots
    arrays = (each.memory, each.values, each.previous, each.trail, each.rejected, each.history["best"])
    return [frame.position, each.generation, caption(each, (0, 1)), *(array.tobytes() for array in arrays)]


@pytest.mark.slow
@pytest.mark.parametrize("method", ALGORITHMS)
def test_stepping_scrubbing_and_python_give_one_run(method):
    described = scene(f'seed = 3\nevaluations = 900\n[[algorithm]]\nname = "{method}"\nhms = 10')
    stepped = playback_for(described)
    frames = [frame_at(stepped, 0)]
    while not frames[-1].at_end:
        frames.append(frame_at(stepped, stepped.after(1)))
    assert [frame.snapshots[0].generation for frame in frames] == list(range(len(frames)))
    scrubbed = playback_for(described)
    for index in np.random.default_rng(0).integers(1, len(frames), 25):
        scrubbed.look_ahead(1e-5)
        assert everything(frame_at(scrubbed, frames[index].position)) == everything(frames[index])
        assert everything(frame_at(scrubbed, scrubbed.before())) == everything(frames[index - 1])
    result = hsgui.optimize(hsgui.problem("rastrigin"), method=method, max_evals=900, seed=3, options={"hms": 10})
    assert np.array_equal(frames[-1].snapshots[0].memory, result.memory)


def test_an_earlier_frame_is_never_altered():
    playback = playback_for(scene(""))
    early = frame_at(playback, 100)
    seen = everything(early)
    frame_at(playback, 2000)
    assert everything(early) == seen
    with pytest.raises(ValueError, match="read-only"):
        early.snapshots[0].memory[0, 0] = 0


def test_a_change_while_rewound_keeps_the_past_and_the_script_for_other_parameters():
    original = scene("[[algorithm]]\n[[algorithm.change]]\nat = 1500\nk = 0.1")
    playback = playback_for(original)
    at_change, old_end = frame_at(playback, 700), frame_at(playback, 2000)
    changed = at_change.scene.with_setting("hmcr", 0, branch=True)
    assert changed.change_times() == [700, 1500]
    playback.show(changed)
    assert everything(frame_at(playback, 700)) == everything(at_change)
    assert (frame_at(playback, 701).snapshots[0].featured[0].origins["donor"] == -1).all()
    new_end = everything(frame_at(playback, 2000))
    assert new_end == everything(frame_at(playback_for(changed), 2000))
    assert new_end != everything(old_end)


@pytest.mark.parametrize("method", ALGORITHMS)
def test_extending_keeps_the_run_so_far(method):
    short = scene(f'evaluations = 777\n[[algorithm]]\nname = "{method}"\nhms = 10')
    playback = playback_for(short)
    middle = frame_at(playback, 600)
    frame_at(playback, 777)
    playback.show(short.extended())
    end = frame_at(playback, 10**6)
    assert end.position == 1554
    assert everything(end) == everything(frame_at(playback_for(replace(short, extension=777)), 1554))
    assert everything(frame_at(playback, 600)) == everything(middle)


def test_a_student_can_rebuild_the_candidate_from_the_caption():
    number, pitched = r"([-+]?[\d.]+(?:e-?\d+)?)", 0
    for before, after in generations(watched("ehs", "rastrigin", hms=10, evaluations=150)):
        (coordinates, (verdict,)), trial = caption(after, (0, 1)), after.featured[0]
        for j, phrase in enumerate(coordinates):
            text = phrase.text.replace("−", "-")
            value = float(re.match(rf"x. = {number}", text)[1])
            assert value == pytest.approx(trial.x[j], rel=1e-3)
            if found := re.search(rf"#(\d+)’s {number}, adjusted by {number}", text):
                pitched += 1
                assert float(found[2]) == pytest.approx(before.memory[int(found[1]) - 1, j], rel=1e-3)
                assert np.clip(float(found[2]) + float(found[3]), -5.12, 5.12) == pytest.approx(value, abs=2e-3)
            elif found := re.search(r"copied from #(\d+)", text):
                assert before.memory[int(found[1]) - 1, j] == trial.x[j]
        new, verb, worst, index = re.match(rf"f = {number} (.*) the worst, {number} \(#(\d+)", verdict.text).groups()
        assert (verb == "beats") == (float(new) < float(worst)) == verdict.text.endswith("kept.")
        assert int(index) == before.values.argmax() + 1
    assert pitched > 30
