"""Each paper's main claims, and how far our runs bear them out."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hsgui.analysis.papers import trials
from hsgui.analysis.papers.records import FOLDER
from hsgui.analysis.papers.reproduction import recorded_report

RULE = "A claim holds if we find it in at least 80% as many cases as the paper does, and does not if in under 40%."
_HOLDS, _PARTLY = 0.8, 0.4
_TIE = 1e-8
Figures = dict[str, float]


class Count(NamedTuple):
    found: int
    claimed: int
    cases: int


@dataclass(frozen=True)
class Claim:
    paper: str
    text: str
    cases: str  # what is counted
    evidence: str  # a table, or a figure
    count: Callable[[], Count]
    equal_evaluations: bool = False


class Finding(NamedTuple):
    claim: Claim
    verdict: str
    detail: str


def _rows(table: str, side: str, equal: bool, among: str) -> Iterator[Figures]:
    for name, group in groupby(recorded_report(table, equal).cells, lambda cell: cell.row):
        figures = {cell.column: getattr(cell, side) for cell in group if cell.verdict != "not run"}
        if figures and any(part in name for part in among.split("|")):
            yield figures


def _in_tables(
    tables: str, test: Callable[[Figures], bool], equal: bool = False, among: str = ""
) -> Callable[[], Count]:
    """The same test is put to the printed rows and to ours, over the algorithms that we run."""

    def count() -> Count:
        ours, theirs = (
            [test(row) for table in tables.split() for row in _rows(table, side, equal, among)]
            for side in ("measured", "published")
        )
        return Count(sum(ours), sum(theirs), len(ours))

    return count


def _leads(*leaders: str, rivals: str = "") -> Callable[[Figures], bool]:
    """One of the leaders is lowest, or ties."""
    return lambda row: min(map(row.__getitem__, leaders)) <= min(row[each] for each in rivals.split() or row) + _TIE


def _beats(leader: str, rivals: str, by: float = 1.0) -> Callable[[Figures], bool]:
    return lambda row: all(by * row[leader] < row[each] - _TIE for each in rivals.split())


def _best_column(row: Figures) -> float:
    return float(list(row)[int(np.argmin(list(row.values())))].split()[-1])


def _tried(trial: Callable[[], list[bool]]) -> Callable[[], Count]:
    def count() -> Count:
        outcomes = trial()
        return Count(sum(outcomes), len(outcomes), len(outcomes))

    return count


def _most(leader: str) -> Callable[[Figures], bool]:
    return lambda row: 0 < row[leader] == max(row.values())


CLAIMS = (
    Claim(
        "das",
        "Without selection or bounds, bw = k·σ makes the expected variance grow as Lemma 1.1 says",
        "settings",
        "das-figure-4",
        _tried(trials.lemma_holds),
    ),
    Claim("das", "EHS beats IHS, GHS and MHS", "functions", "das-2", _in_tables("das-2", _beats("EHS", "IHS GHS MHS"))),
    Claim(
        "das", "EHS is the most accurate of all the methods", "functions", "das-2", _in_tables("das-2", _leads("EHS"))
    ),
    Claim(
        "das",
        "EHS reaches the threshold most often",
        "functions",
        "das-3",
        _in_tables("das-3", _most("EHS"), among="success"),
    ),
    Claim(
        "das",
        "With constraints, EHS beats IHS and GHS",
        "problems",
        "das-4",
        _in_tables("das-4", _beats("EHS", "IHS GHS"), among="mean"),
    ),
    Claim(
        "lin",
        "An IGHS is the most accurate in 30 variables",
        "functions",
        "lin-3",
        _in_tables("lin-3", _leads("IGHS1", "IGHS2")),
    ),
    Claim(
        "lin",
        "An IGHS is the most accurate in 100 variables",
        "functions",
        "lin-4",
        _in_tables("lin-4", _leads("IGHS1", "IGHS2")),
    ),
    Claim(
        "lin",
        "On Rosenbrock in 100 variables, IGHS is over 1,000 times better than the rest",
        "cases",
        "lin-4",
        _in_tables("lin-4", _beats("IGHS2", "HS IHS GHS", 1000), among="f3"),
    ),
    Claim(
        "lin",
        "IHS’s schedules often bring no gain over HS",
        "cases",
        "lin-3",
        _in_tables("lin-3 lin-4", _leads("HS", rivals="IHS")),
    ),
    Claim("tuo", "HSTL has the best mean in 50 variables", "functions", "tuo-5", _in_tables("tuo-5", _leads("HSTL"))),
    Claim(
        "tuo",
        "It keeps that lead in 100 and 200 variables",
        "cases",
        "tuo-7",
        _in_tables("tuo-6 tuo-7", _leads("HSTL")),
    ),
    Claim(
        "tuo",
        "HSTL reaches the threshold most often",
        "functions",
        "tuo-8",
        _in_tables("tuo-8", _most("HSTL"), among="success"),
    ),
    Claim(
        "tuo",
        "On unimodal functions a memory of 5 or 10 is best",
        "functions",
        "tuo-10",
        _in_tables("tuo-10", lambda row: _best_column(row) <= 10, among="F10 |F11 |F12 |F13 |F14 "),
    ),
    Claim(
        "wang",
        "HS/BA has the best mean of the ten methods",
        "functions",
        "wang-3",
        _in_tables("wang-3", _leads("HS/BA")),
    ),
    Claim("wang", "HS/BA has the best single run", "functions", "wang-4", _in_tables("wang-4", _leads("HS/BA"))),
    Claim(
        "wang",
        "HS/BA improves on both its parents",
        "functions",
        "wang-3",
        _in_tables("wang-3", _beats("HS/BA", "HS BA")),
    ),
    Claim(
        "wang",
        "It leads at a similar cost, taken here as equal evaluations",
        "functions",
        "wang-3",
        _in_tables("wang-3", _leads("HS/BA"), equal=True),
        True,
    ),
    Claim(
        "wang",
        "An HMCR above 0.5 is best",
        "functions",
        "wang-10",
        _in_tables("wang-10", lambda row: _best_column(row) > 0.5),
    ),
    Claim("gao", "HS-DE beats HS", "functions", "gao-1", _in_tables("gao-1", _beats("HS-DE", "HS"))),
    Claim(
        "gao",
        "The memory rule holds most of the peaks, where HS does not",
        "functions",
        "gao-figure-8",
        _tried(trials.niching_holds_most),
    ),
    Claim(
        "gao",
        "A vicinity that is too small or too large holds fewer",
        "settings",
        "gao-figure-10a",
        _tried(trials.vicinity_matters),
    ),
)


def verdict_of(count: Count) -> str:
    share = count.found / max(count.claimed, 1)
    return "holds" if share >= _HOLDS else "partly holds" if share >= _PARTLY else "does not hold"


def write_counts() -> None:
    counts = {claim.text: claim.count() for claim in CLAIMS}
    (FOLDER / "claims.json").write_text(json.dumps(counts, indent=0, ensure_ascii=False) + "\n", encoding="utf-8")


@cache
def recorded_counts() -> dict[str, Count]:
    return {text: Count(*count) for text, count in json.loads((FOLDER / "claims.json").read_bytes()).items()}


def findings() -> list[Finding]:
    counts = [recorded_counts()[claim.text] for claim in CLAIMS]
    return [
        Finding(
            claim, verdict_of(count), f"{count.found} of {count.cases} {claim.cases}; the paper has {count.claimed}"
        )
        for claim, count in zip(CLAIMS, counts, strict=True)
    ]
