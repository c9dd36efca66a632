"""The worker's schedule, on a clock that moves only when work is done or waited for."""

import math
from itertools import pairwise
from types import SimpleNamespace

import pytest

from hsgui.playback.base import Event, Playback
from hsgui.playback.scheduling.scheduler import Scheduler

SCREEN_SECONDS = 1 / 60


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


class TimedPlayback(Playback):
    """A run whose generations, other seeds and checkpoints each take a known time."""

    last = 10**9
    holds_gil = False
    has_news = False

    def __init__(self, clock):
        self.clock = clock
        self.generation_seconds = 1e-6
        self.seeds_seconds = 0.0
        self.ahead_seconds = 0.0
        self.spare_work = []  # when each slice of it began, and of which kind it was

    def show(self, scene):
        self.scene = scene
        self.position = 0
        self.seeds_left = self.seeds_seconds

    def approach(self, position, seconds):
        position = min(position, self.last)
        made = min(position - self.position, max(1, int(seconds / self.generation_seconds)))
        self.position += made
        self.clock.now += abs(made) * self.generation_seconds
        return self.position == position

    def after(self, generations):
        return self.position + generations

    def before(self):
        return self.position - 1

    def frame(self):
        frame = SimpleNamespace(scene=self.scene, position=self.position, has_news=self.has_news)
        self.has_news = False
        return frame

    def survey(self, seconds, playing=False):
        if self.seeds_left <= 0:
            return False
        self.spare_work.append((self.clock.now, "seeds"))
        self.clock.now += min(seconds, self.seeds_left)
        self.seeds_left -= seconds
        self.has_news |= self.seeds_left <= 0
        return True

    def look_ahead(self, seconds):
        if self.ahead_seconds <= 0:
            return False
        self.spare_work.append((self.clock.now, "ahead"))
        self.clock.now += seconds
        self.ahead_seconds -= seconds
        return True


class Window:
    """Stands for the window and the worker's loop. Each frame takes `paint_seconds` to paint."""

    def __init__(self):
        self.clock = Clock()
        self.playback = TimedPlayback(self.clock)
        self.scheduler = Scheduler(self, self.clock, {"landscape": lambda: self.playback})
        self.paint_seconds = 0.005
        self.lateness = 0.0  # of the thread, each time that it wakes from a timed wait
        self.frames = []
        self.none_found = []
        self._orders = []
        self._painted_at = 0.0

    def send_frame(self, ticket, frame, arrived):
        self.frames.append(SimpleNamespace(at=self.clock.now, ticket=ticket, arrived=arrived, **vars(frame)))
        self._painted_at = self.clock.now + self.paint_seconds
        self.order(self._painted_at, lambda: None)

    def send_none_found(self, ticket, event):
        self.none_found.append((ticket, event))

    def order(self, at, method, *arguments):
        self._orders.append((at, method, arguments))
        self._orders.sort(key=lambda order: order[0])

    def load(self, at=0.0, ticket=1, position=0):
        self.order(at, self.scheduler.load, ticket, SimpleNamespace(view="landscape", opening_position=position))

    def drag(self, moves, position):
        """Load a scene at each frame of the screen, and return when the last is loaded."""
        for move in range(moves):
            self.load(move * SCREEN_SECONDS, ticket=move + 1, position=position)
        return (moves - 1) * SCREEN_SECONDS

    def play(self, speed):
        self.load()
        self.order(0.5, self.scheduler.play, True, speed)
        self.run_until(0.5)
        self.frames.clear()

    def run_until(self, end):
        wait = 0
        while self.clock.now < end:
            if self.scheduler.takes_orders:
                next_order = self._orders[0][0] if self._orders else math.inf
                wake = self.clock.now + wait + (self.lateness + 1e-9 if wait else 0)
                self.clock.now = max(self.clock.now, min(wake, next_order, end))
                while self._orders and self._orders[0][0] <= self.clock.now < end:
                    _, method, arguments = self._orders.pop(0)
                    method(*arguments)
            if self.clock.now >= self._painted_at:
                self.scheduler.note_painted()
            wait = self.scheduler.work()


@pytest.fixture
def window():
    return Window()


def test_a_scene_is_answered_with_one_frame(window):
    window.load(position=2000)
    window.run_until(10)
    assert [(each.ticket, each.position, each.arrived) for each in window.frames] == [(1, 2000, True)]
    assert window.frames[0].at == pytest.approx(0.002)


def test_no_frame_is_sent_before_the_last_is_painted(window):
    window.paint_seconds = 0.25
    window.play(math.inf)
    window.run_until(2.6)
    assert len(window.frames) == 9
    assert all(later.at - earlier.at >= 0.25 for earlier, later in pairwise(window.frames))


@pytest.mark.parametrize("speed", [1, 7, 60])
def test_at_a_readable_speed_every_generation_has_a_frame(window, speed):
    window.play(speed)
    window.run_until(2.495)
    assert [each.position for each in window.frames] == list(range(1, 2 * speed + 1))


def test_slow_painting_slows_a_readable_run_and_skips_nothing(window):
    window.paint_seconds = 0.1
    window.play(60)
    window.run_until(1.45)
    assert [each.position for each in window.frames] == list(range(1, 11))


@pytest.mark.parametrize("speed", [300, 20_000])
def test_a_fast_run_keeps_its_speed(window, speed):
    window.play(speed)
    window.run_until(5.5)
    assert window.playback.position == pytest.approx(5 * speed, rel=0.02)


@pytest.mark.parametrize("speed", [300, math.inf])
def test_frames_keep_up_with_the_screen_although_each_is_late(window, speed):
    window.lateness = 0.003
    window.play(speed)
    window.run_until(5.5)
    assert 60 <= len(window.frames) / 5 <= 63


def test_a_stall_is_not_made_up(window):
    window.play(1000)
    window.run_until(1.5)
    window.clock.now += 10
    window.run_until(12.5)
    assert window.playback.position == pytest.approx(2000, rel=0.03)


def test_a_drag_shows_settings_that_take_longer_than_a_move(window):
    window.drag(moves=60, position=40_000)  # 40 ms each
    window.run_until(2)
    assert len(window.frames) >= 20
    assert {each.position for each in window.frames} == {40_000}
    assert window.frames[-1].ticket == 60


def test_a_slow_request_shows_its_progress_and_gives_way_to_the_next(window):
    window.load(position=10**8)  # 100 s
    window.order(1.0, window.scheduler.seek, 2, 1_000_100)
    window.run_until(2)
    *progress, answer = window.frames
    assert 8 <= len(progress) <= 10
    assert {(each.ticket, each.arrived) for each in progress} == {(1, False)}
    assert (answer.ticket, answer.arrived) == (2, True)
    assert answer.at < 1.02


def test_each_step_is_answered_with_its_own_ticket(window):
    window.load(position=10)
    for ticket, forward in ((2, True), (3, True), (4, False)):
        window.order(0, window.scheduler.step, ticket, forward)
    window.run_until(1)
    assert [(each.ticket, each.position) for each in window.frames] == [(1, 10), (2, 11), (3, 12), (4, 11)]


def test_in_a_drag_other_seeds_go_with_the_next_answer(window):
    window.playback.seeds_seconds = 0.008
    last_move = window.drag(moves=30, position=1000)
    window.run_until(2)
    *answers, news = window.frames
    assert [each.ticket for each in answers] == list(range(1, 31))
    assert all(each.has_news for each in answers[1:])
    assert news.has_news
    assert news.at < last_move + 0.03


def test_spare_work_delays_an_answer_by_a_few_milliseconds_at_most(window):
    window.playback.seeds_seconds = 100
    window.drag(moves=30, position=1000)
    window.run_until(1)
    assert len(window.frames) == 30
    assert max(each.at - (each.ticket - 1) * SCREEN_SECONDS for each in window.frames) < 0.006


def test_other_seeds_run_between_the_frames_of_a_playing_run(window):
    window.playback.seeds_seconds = 1.0
    window.play(10)
    window.run_until(1.495)
    assert window.playback.seeds_left <= 0
    assert [each.position for each in window.frames] == list(range(1, 11))


def test_spare_work_in_python_waits_until_a_drag_is_over(window):
    window.playback.holds_gil = True
    window.playback.seeds_seconds = 0.1
    last_move = window.drag(moves=30, position=1000)
    window.run_until(3)
    assert window.playback.spare_work[0][0] > last_move + 0.25
    assert window.frames[-1].has_news


def test_looking_ahead_follows_the_seeds_and_stops_to_spare_the_battery(window):
    window.playback.seeds_seconds = 0.1
    window.playback.ahead_seconds = 3600
    window.load()
    window.run_until(60)
    kinds = [kind for _, kind in window.playback.spare_work]
    assert kinds == sorted(kinds, reverse=True)
    assert set(kinds) == {"seeds", "ahead"}
    assert 5 < window.playback.spare_work[-1][0] < 5.2


def test_spare_work_can_be_dropped_until_the_next_request(window):
    window.playback.seeds_seconds = 0.1
    window.load()
    window.order(0, window.scheduler.drop_spare_work)
    window.load(at=1, ticket=2)
    window.run_until(2)
    assert 1 <= window.playback.spare_work[0][0] < 1.01


def test_an_event_that_never_comes_is_reported_and_the_run_stays(window):
    window.playback.last = 500
    window.load(position=100)
    window.order(1, window.scheduler.find, 2, Event.NEW_BEST, 100, False)
    window.run_until(2)
    assert window.none_found == [(2, Event.NEW_BEST)]
    assert (window.frames[-1].ticket, window.frames[-1].position) == (2, 100)
