"""What a release computed, it still computes."""

from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.release import calls, stored

TOLERANCE = 1e-8  # far above another processor's rounding, and far below the effect of another random draw


@pytest.mark.parametrize(("call", "arguments", "then"), stored.records("methods", "problems", "variance"))
def test_python_gives_the_recorded_results(call, arguments, then):
    assert stored.differences(then, getattr(calls, call)(**arguments), TOLERANCE) == []


@pytest.mark.parametrize(("call", "arguments", "then"), stored.records("commands"))
def test_commands_give_the_recorded_results(call, arguments, then, tmp_path, monkeypatch, qapp):
    if any(name.endswith(".mp4") for name in then) and find_spec("av") is None:
        pytest.skip("MP4 needs the optional package av")
    monkeypatch.setenv("HSGUI_CACHE", stored.cache_without_runs(tmp_path / "cache"))
    saved = tuple(f"{release.as_posix()}/" for release in stored.RELEASES)
    line = [str(stored.copied(Path(word), tmp_path)) if word.startswith(saved) else word for word in arguments["line"]]
    assert stored.differences(then, getattr(calls, call)(line), TOLERANCE) == []
