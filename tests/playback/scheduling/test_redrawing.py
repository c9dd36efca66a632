"""What a stage draws for frames that come at known times."""

from itertools import count

from hsgui.playback.scheduling.redrawing import RedrawPolicy


def redraws(gap, speed=0, generations_a_frame=1, frames=61):
    """The policy's choices for evenly spaced frames, apart from the first."""
    policy = RedrawPolicy(clock=count(0, gap).__next__)
    return [policy.for_frame(number * generations_a_frame, speed) for number in range(frames)][1:]


def test_a_lone_frame_is_drawn_in_full_at_once():
    assert {(each.skips_details, each.catch_up_seconds) for each in redraws(gap=0.2, speed=5)} == {(False, 0)}


def test_while_playing_a_side_panel_has_a_turn_at_each_frame():
    assert all(each.has_side_turn and each.catch_up_seconds > 1 / 60 for each in redraws(gap=1 / 60, speed=60))


def test_in_a_drag_side_panels_have_fewer_turns_but_do_not_freeze():
    assert 8 <= sum(each.has_side_turn for each in redraws(gap=1 / 60)) <= 10


def test_details_are_skipped_only_when_generations_rush_past():
    assert not any(each.skips_details for each in redraws(gap=1 / 60, speed=60))
    assert all(each.skips_details for each in redraws(gap=1 / 60, speed=1000, generations_a_frame=16))


def test_a_slow_function_keeps_its_details_at_any_speed():
    assert not any(each.skips_details for each in redraws(gap=0.5, speed=1e9))


def test_slow_drawing_is_not_taken_for_a_slow_function():
    assert all(each.skips_details for each in redraws(gap=0.5, speed=1e9, generations_a_frame=1000))
