"""Every span of time in the schedule, in seconds. docs/performance.md gives what each rule gains."""

from collections.abc import Callable

Clock = Callable[[], float]  # `time.perf_counter`, or a test's own

FRAME_SECONDS = 1 / 62  # between frames while playing: just ahead of a 60 Hz screen
SLICE_SECONDS = 0.004  # of work, between looks at the window's orders

# A request is finished, whatever comes after it, for this long. Beyond that it shows its progress, and can be replaced.
QUICK_REQUEST_SECONDS = 0.1

# News of other seeds waits this long after a request. In a drag it then goes with the next answer, and delays nothing.
NEWS_QUIET_SECONDS = 0.025
PYTHON_QUIET_SECONDS = 0.5  # before any spare work in plain Python, which slows the window's drawing

NEWS_SECONDS = 0.15  # of work on other seeds, between reports of what there is so far
SLOW_SURVEY_SECONDS = 0.5  # of that work, after which the sliders get rough strips before the seeds are finished

# Limits for each scene, to spare a laptop's battery.
MOST_STRIP_SECONDS = 30.0
MOST_LOOK_AHEAD_SECONDS = 5.0

FREQUENT_SECONDS = 0.04  # when frames are closer together than this, the side panels take turns
REST_SECONDS = 0.1  # without a frame, after which a playing run is drawn in full
