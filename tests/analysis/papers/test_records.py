"""The runs that come with the app are genuine and current."""

import random
from dataclasses import replace

import numpy as np
import pytest

from hsgui.analysis.batch.runs import Results, perform
from hsgui.analysis.papers.fitted import READINGS, has_readings
from hsgui.analysis.papers.records import SEED, fill_from_records
from hsgui.analysis.papers.reproduction import Reproduction, recorded_report
from hsgui.analysis.papers.tables import TABLES
from hsgui.analysis.papers.tallies import agreement_under, verdicts_in_words
from hsgui.analysis.papers.verdict import VERDICTS
from hsgui.cli import main
from hsgui.scene.figures import FIGURES, scene_of_figure
from hsgui.support.checks import SettingError
from tests.helpers import CHECKOUT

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


@pytest.mark.slow
@pytest.mark.parametrize(("name", "equal", "fitted"), WAYS)
def test_every_cell_has_ten_runs_and_a_sample_of_them_comes_out_the_same(name, equal, fitted):
    results, draw = recorded(name, equal, fitted), random.Random(f"{name}{equal}{fitted}")
    assert min(len(each.finished) for each in results) >= 10

    def repeats(each):
        again = perform(each.setting, [number := draw.randrange(10)]).records[0]
        return again["value"] == pytest.approx(each.records[number]["value"], rel=1e-6)

    # Another processor may round a last digit differently, and a long run then goes another way: so any of four.
    if name not in SAME_RUNS:
        for algorithm in dict.fromkeys(each.setting.config.name for each in results):
            cells = [each for each in results if each.setting.config.name == algorithm and each.records["value"].all()]
            assert any(map(repeats, draw.sample(cells, 4))), algorithm


@pytest.mark.slow
def test_the_manual_gives_the_recorded_tallies_and_trials():
    page = (CHECKOUT / "docs/reproductions.md").read_text(encoding="utf-8")
    rows = ["{} | {} | {} |".format(each.text, *agreement_under(each)) for each in READINGS]
    for name, table in TABLES.items():
        if f"| `{name}` |" in page:
            verdicts = [cell.verdict for cell in recorded_report(name).cells]
            counts = " | ".join(str(verdicts.count(verdict)) for verdict in VERDICTS)
            rows.append(f"| `{name}` | {table.recorded_runs} | {table.runs:,} | {counts} |")
    assert [row for row in rows if row not in page] == []


def test_no_method_of_dass_tables_sticks_to_a_bound():
    """On the sphere, a coordinate that is held on a bound costs 100², which is what clamping does to CPSO-H6."""
    on_sphere = [each for each in recorded("das-2") if each.setting.problem.name == "sphere"]
    assert len(on_sphere) == 8
    assert max(each.finished["value"].max() for each in on_sphere) < 100**2
    assert {each.setting.problem.boundary for each in (*recorded("das-2"), *recorded("das-3"))} == {"redraw"}

    (swarms,) = (each.setting for each in on_sphere if each.setting.config.name == "cpso-h6")
    clamped = replace(swarms, problem=swarms.problem.edited(boundary=None), evaluations=50_000)
    assert perform(clamped, list(range(10))).records["value"].max() >= 100**2


def test_records_made_under_one_rule_at_the_bounds_are_not_taken_for_another():
    setting = recorded("das-2")[0].setting
    clamped = Results(replace(setting, problem=setting.problem.edited(boundary=None)), 10)
    fill_from_records("das", [clamped])
    assert len(clamped.finished) == 0


def test_a_fitted_table_says_so_and_is_tallied_after_the_printed_one():
    printed, fitted = recorded_report("lin-3"), recorded_report("lin-3", fitted=True)
    assert (printed.cells[0].setting.problem.bounds, fitted.cells[0].setting.problem.bounds) == (
        ((-100, 100),),
        ((-5.12, 5.12),),
    )
    assert not any("itted" in note for note in printed.notes)
    assert "fitted after seeing" in fitted.notes[0]
    assert verdicts_in_words(fitted, False).startswith(f"{verdicts_in_words(printed, False)} As probably run")
    with pytest.raises(SettingError, match="no second reading"):
        Reproduction("wang-3", fitted=True)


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
