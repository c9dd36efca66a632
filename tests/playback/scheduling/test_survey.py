"""The order in which other seeds are reported, on a clock by which each slice takes a known time."""

from itertools import count

from hsgui.playback.seeds.survey import Survey
from tests.helpers import scene

RACE = 'evaluations = 100\nalgorithm = ["hs", "ehs"]\ndisplay = {seeds = true}'


def reports(slice_seconds):
    """For each piece of news, the seeds that are done and the fewest seeds behind any strip."""
    survey = Survey(clock=count(0, slice_seconds).__next__)
    survey.show(scene(RACE), peaks=None)
    has_more, found = True, []
    while has_more:
        has_more = survey.work(60)
        if survey.news:
            survey.news = False
            found.append((survey.seeds.count, min((each.seeds for each in survey.responses.values()), default=0)))
    return found


def test_a_quick_scene_reports_its_seeds_and_then_its_strips():
    assert reports(slice_seconds=1e-6) == [(200, 0), (200, 21)]


def test_a_slow_scene_reports_as_it_goes_with_rough_strips_before_the_last_seeds():
    found = reports(slice_seconds=0.05)
    assert found == sorted(found)
    assert found[0][0] < 21
    assert any(seeds < 200 and strip_seeds == 1 for seeds, strip_seeds in found)
    assert {strip_seeds for _, strip_seeds in found} == {0, 1, 3, 9, 21}
    assert found[-1] == (200, 21)


def test_strips_that_would_take_minutes_are_left_out():
    assert reports(slice_seconds=5)[-1] == (200, 0)
