"""Running an algorithm on a problem.

A `Plan` says what to run, and a `Run` makes it, by calling the loops of `kernels` through a `Driver`. `optimize` takes
a run straight to its end. For the window, a `Timeline` can rewind a run, a `Race` keeps several timelines in step, and
a `Snapshot` is a copy of one moment, which `caption` and `records` describe.
"""
