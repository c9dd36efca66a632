"""The runs that come with the app are genuine and current, and the claims follow from them."""

import random
from pathlib import Path

import numpy as np
import pytest

from hsgui.analysis.papers import claims
from hsgui.analysis.papers.fitted import READINGS, has_readings
from hsgui.analysis.papers.records import SEED
from hsgui.analysis.papers.reproduction import Reproduction, recorded_report
from hsgui.analysis.papers.tables import PAPERS, TABLES
from hsgui.analysis.papers.tallies import summing_up, trial_of
from hsgui.analysis.study.runs import perform
from hsgui.checks import SettingError
from hsgui.cli import main
from hsgui.scene.figures import FIGURES, scene_of_figure

SAME_RUNS = "das-3", "tuo-9", "wang-4", "wang-6", "wang-8", "wang-10", "wang-12"  # as the table before
WAYS = [
    (name, equal, fitted)
    for name, table in TABLES.items()
    for equal, fitted in [
        (False, False),
        *[(True, False)] * table.by_generations,
        *[(False, True)] * has_readings(name),
    ]
]


def recorded(name, equal=False, fitted=False):
    return Reproduction(name, TABLES[name].recorded_runs, SEED, equal, fitted=fitted, recorded=True).results


@pytest.mark.parametrize(("name", "equal", "fitted"), WAYS)
def test_every_cell_has_ten_runs_and_a_sample_of_them_comes_out_the_same(name, equal, fitted):
    results, draw = recorded(name, equal, fitted), random.Random(f"{name}{equal}{fitted}")
    assert min(len(each.finished) for each in results) >= 10

    def repeats(each):
        again = perform(each.setting, [number := draw.randrange(10)]).records[0]
        return again["value"] == pytest.approx(each.records[number]["value"], rel=1e-6)

    # Another processor may round a last digit differently, and a long run then goes another way: so any of four.
    if name not in SAME_RUNS:
        for algorithm in dict.fromkeys(each.setting.entrant.name for each in results):
            cells = [each for each in results if each.setting.entrant.name == algorithm and each.records["value"].all()]
            assert any(map(repeats, draw.sample(cells, 4))), algorithm


def test_the_claims_follow_from_the_records():
    assert {claim.text: claim.count() for claim in claims.CLAIMS if "figure" not in claim.evidence}.items() <= (
        claims.recorded_counts().items()
    )
    for paper in PAPERS:
        assert 3 <= sum(claim.paper == paper for claim in claims.CLAIMS) <= 5
    assert {claim.evidence for claim in claims.CLAIMS} <= {*TABLES, *FIGURES}


@pytest.mark.parametrize(
    "claim", [each for each in claims.CLAIMS if "figure" in each.evidence], ids=lambda c: c.evidence
)
def test_a_claim_about_a_figure_is_tried_again(claim):
    assert claim.count() == claims.recorded_counts()[claim.text]


def test_a_claim_counted_by_hand():
    """Table 1 prints HS-DE lower than HS on all but one function."""
    cells = recorded_report("gao-1").cells
    ours = sum(hsde.measured < hs.measured for hs, hsde in zip(cells[::2], cells[1::2], strict=True))
    assert claims.recorded_counts()["HS-DE beats HS"] == (ours, 10, 11)
    assert [claims.verdict_of(claims.Count(found, 10, 11)) for found in (8, 7, 4, 3)] == [
        "holds",
        "partly holds",
        "partly holds",
        "does not hold",
    ]


def test_the_manual_gives_the_recorded_claims_and_trials():
    page = (Path(__file__).parents[2] / "docs/reproductions.md").read_text(encoding="utf-8")
    rows = [f"{claim.text} | {verdict} | {detail} |" for claim, verdict, detail in claims.findings()]
    rows += ["{} | {} | {} |".format(each.text, *trial_of(each)) for each in READINGS]
    assert [row for row in rows if row not in page] == []


def test_a_fitted_table_says_so_and_is_tallied_after_the_printed_one():
    printed, fitted = recorded_report("lin-3"), recorded_report("lin-3", fitted=True)
    assert (printed.cells[0].setting.problem.bounds, fitted.cells[0].setting.problem.bounds) == (
        ((-100, 100),),
        ((-5.12, 5.12),),
    )
    assert not any("itted" in note for note in printed.notes)
    assert "fitted after seeing" in fitted.notes[0]
    assert summing_up(fitted, False).startswith(f"As printed (recorded): {summing_up(printed, False)} As probably run")
    with pytest.raises(SettingError, match="no second reading"):
        Reproduction("das-2", fitted=True)


def test_the_command_prints_the_records_with_their_origin(capsys):
    assert not main(["reproduce", "gao-1", "--recorded"])
    assert "seed 1, 100 runs a cell" in capsys.readouterr().out


def test_deviations_are_those_of_the_runs():
    cell, runs = recorded_report("lin-3").cells[0], recorded("lin-3")[0].finished["value"]
    (deviation,) = (each for each in cell.extras if each.name == "deviation")
    assert (cell.measured, deviation.measured) == pytest.approx((runs.mean(), np.std(runs, ddof=1)))


def test_every_result_figure_has_a_scene():
    numbers = {"das": range(3, 9), "tuo": range(2, 8), "wang": range(1, 15), "gao": range(4, 11)}
    scenes = [scene_of_figure(f"{paper}-{number}") for paper, each in numbers.items() for number in each]
    assert len({each.title for each in scenes}) > 25
    assert len(set(map(scene_of_figure, FIGURES))) == len(FIGURES)
    assert scene_of_figure("das-8").start == ((50, 100),)
