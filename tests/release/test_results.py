"""What a release computed, it still computes."""

import re
from pathlib import Path

import pytest

from hsgui.analysis.papers.reproduction import recorded_report
from tests.release import calls, stored

# Results that were wrong, by the record that holds them: the places that have been corrected.
CORRECTED = {
    "format-1/methods/ga-constrained": r"/(x|fun)\b",  # a run reports its best feasible point
    "format-1/commands/compare": r"/(against_first|p_holm)/",  # small samples get exact tests
    "format-1/commands/reproduce-gao": r"/verdict\b",  # an empty agreement is now "cannot tell"
    "format-1/commands/reproduce-wang": r"/verdict/.*'cannot tell'",
}
TOLERANCE = 1e-8  # far above another processor's rounding, and far below the effect of another random draw
PYTHON_TOPICS = ("methods", "problems", "variance", "comparisons", "code")


def broken(then, now, request):
    corrected = CORRECTED.get(request.node.callspec.id, "$^")
    return [each for each in stored.differences(then, now, TOLERANCE) if not re.search(corrected, each)]


@pytest.mark.parametrize(("call", "arguments", "then"), stored.records(*PYTHON_TOPICS))
def test_python_gives_the_recorded_results(call, arguments, then, request):
    assert broken(then, getattr(calls, call)(**arguments), request) == []


@pytest.fixture
def infinite_ratios_are_worse(monkeypatch):
    """Undo one correction, so that the rest of a column of verdicts can still be compared with its digest.

    The releases called a ratio to a result of exactly 0 "worse". It is now "cannot tell".
    """
    monkeypatch.setattr("hsgui.analysis.papers.rows.CANNOT_TELL", "worse")
    recorded_report.cache_clear()
    yield
    recorded_report.cache_clear()


@pytest.mark.usefixtures("infinite_ratios_are_worse")
@pytest.mark.parametrize(("call", "arguments", "then"), stored.records("commands"))
def test_commands_give_the_recorded_results(call, arguments, then, tmp_path, monkeypatch, qapp, request):
    monkeypatch.setenv("HSGUI_CACHE", stored.cache_without_runs(tmp_path / "cache"))
    saved = tuple(f"{release.as_posix()}/" for release in stored.RELEASES)
    line = [str(stored.copied(Path(word), tmp_path)) if word.startswith(saved) else word for word in arguments["line"]]
    assert broken(then, getattr(calls, call)(line), request) == []
