"""Tables for people: in a terminal, and in LaTeX, which a real pdflatex compiles where there is one."""

import re
import shutil
import subprocess
from functools import cache

import numpy as np
import pytest

import hsgui
from hsgui.analysis.batch import significance, statistics
from hsgui.analysis.batch.runs import Results, Setting
from hsgui.analysis.papers.reproduction import recorded_report
from hsgui.analysis.papers.tables import TABLES
from hsgui.commands.compare import as_latex, described, findings_of
from hsgui.engine.plan import AlgorithmConfig
from hsgui.studies.results_table import results_table
from hsgui.tables.latex_table import latex
from hsgui.tables.latex_text import latex_text
from hsgui.tables.table import Column, Entry, Group, NumberFormat, Table, plain_text, terminal_width
from tests.helpers import scene

AWKWARD = 'Σ√x⁰₁ 50%_&#${}~^\\<|>"[*] é ő ç ñ ß Ø ệ Жук 中文 🎵 a\u200db\x01 --- ½ ﬁ µ'
STUDIES = {
    "one": 'runs = 12\nevaluations = 400\nalgorithm = ["hs", "ehs", "random"]\nproblem = "sphere"',
    "constrained": """
        runs = 4
        evaluations = 200
        algorithm = ["hs", {name = "hs", hmcr = 0.512345, par = 0.123456}]
        problem = [{name = "sphere"}, {name = "spring"}, {name = "spring", handling = "feasible-first"}]
    """,
    "sweep": 'runs = 2\nevaluations = 60\nalgorithm = "hs"\nsweep = [{parameter = "hmcr"}, {parameter = "bw"}]',
}


@cache
def study(name):
    made = scene(STUDIES[name])
    return made, findings_of(made, workers=1)


def paper(name):
    return scene(f'table = "{name}"'), recorded_report(name)


def summary(values, feasible=True, problem='"sphere"'):
    results = Results(Setting(scene(f"problem = {problem}").problem, AlgorithmConfig.read("hs"), 100, 1), len(values))
    results.records["done"] = True
    results.records["value"] = values
    results.records["feasible"] = feasible
    return statistics.summarise(results)


def awkward_table():
    rows = [[Entry(AWKWARD + "W" * 60), *[Entry("−1.23456e−100", is_best=True)] * 9]] * 12
    return Table([Column("Algorithm", is_text=True), *[Column("Median")] * 9], [Group(AWKWARD * 3, rows)])


def test_the_best_follows_the_goal_the_floor_and_feasibility():
    def leaders(row, statistic="median", floor=1e-8):
        return statistics.leaders(row, statistic, floor)

    tiny = [summary([1e-12]), summary([1e-9]), summary([1e-3])]
    assert (leaders(tiny), leaders(tiny, floor=0)) == ([True, True, False], [True, False, False])
    peak = '{formula = "x + y", bounds = [0, 9], maximize = true}'
    assert leaders([summary([value], problem=peak) for value in (3, 7, 7, np.nan)]) == [False, True, True, False]
    cheats = [summary([1, 2, 3], [False, True, True], '"spring"'), summary([4, 5, 6], True, '"spring"')]
    assert [leaders(cheats, each)[0] for each in ("best", "median", "mean")] == [False, True, False]
    assert leaders([summary([1], False, '"spring"')]) == [False]


def test_a_p_at_the_floor_of_its_test_is_given_as_a_bound():
    apart = [summary(np.arange(30) + 100.0 * place) for place in (1, 2, 3)]
    assert significance.p_in_words(significance.friedman([apart])) == "p < 0.0002"
    few = [summary(np.arange(4) + 100.0 * place) for place in (1, 2, 3)]
    assert significance.p_in_words(significance.friedman([few])) == "p = 0.0046"  # exactly 1 / 6³
    tied = [summary([1.0] * 10), summary([2.0] * 10), summary([1.0] * 10)]
    assert [significance.p_in_words(each) for each in significance.rank_sum_tests(tied)[1:]] == ["p < 0.0006", "p = 1"]
    untied = [summary(np.arange(10) + 1.0), summary(np.arange(10) + 20.0)]
    assert significance.p_in_words(significance.rank_sum_tests(untied)[1]) == "p = 1.1e−5"  # exactly 2 / C(20, 10)
    huge = [summary(np.arange(2000) + 1.0), summary(np.arange(2000) + 1e4)]
    assert significance.p_in_words(significance.rank_sum_tests(huge)[1]) == "p < 1e−300"


def test_numbers_share_a_format_with_the_digits_that_tell_rivals_apart():
    assert NumberFormat.for_values([1e-9, 3.0])(3.0) == "3.00e+00"
    assert NumberFormat.for_values([0.5, 30.0])(30.0) == "30.000"
    assert NumberFormat.for_values([6059.71, 6059.74], [(6059.71, 6059.74)])(6059.71) == "6059.71"


def test_the_latex_table_marks_the_best_median_and_says_how_it_was_made():
    made, findings = study("one")
    text = as_latex(made, findings)
    best = np.argmin([np.median(each.results.records["value"]) for each in findings.entries[0]])
    column = results_table(made, findings).header.index("Median")
    medians = [line.split(" & ")[column] for line in text.splitlines() if re.match("(E?HS|Random.*?) & ", line)]
    assert ["textbf" in each for each in medians] == [place == best for place in range(3)]
    for words in ("12 runs", "400 evaluations", "Wilcoxon", "Holm", "of EHS: HMS 50, HMCR 0.99", "within 0.0001"):
        assert words in text
    assert "uned" not in text


def test_the_caption_explains_a_tuned_algorithm():
    made, findings = study("one")
    tuned = made.with_configs((made.marked_as_tuned(made.configs[0]), *made.configs[1:]))
    assert "searched for this problem; those of the others were not" in as_latex(tuned, findings)


def test_latex_has_a_form_for_any_character():
    assert latex_text("é x⁰ Σ 中") == r"\'{e} x\textsuperscript{0} $\Sigma$ {[}U+4E2D]"
    assert latex_text("".join(map(chr, range(0x2600)))).isascii()


@pytest.mark.parametrize("name", [*STUDIES, "das-3", "wang-3"])
def test_the_terminal_gets_lines_of_100_columns_and_readable_headers(name):
    text = described(*(study(name) if name in STUDIES else paper(name)))
    assert max(map(len, text.splitlines())) <= 100
    assert "_" not in text
    assert re.search("Median|Ours vs paper", text)


def test_a_table_that_is_too_wide_for_a_terminal_loses_no_needed_column():
    text = plain_text(awkward_table())
    assert max(map(terminal_width, text.splitlines())) <= 100
    assert text.count("-1.23456e-100") == 9 * 12


def test_a_printed_comparison_is_narrow_while_its_summary_keeps_every_column():
    found = hsgui.compare("spring", ["hs", "ehs"], runs=5, max_evals=200, seed=1)
    assert max(map(len, str(found).splitlines())) <= 100
    assert {"worst", "evaluations_to_threshold", "p_holm", "friedman_rank", "ert"} <= set(found.summary[0])


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_every_kind_of_table_compiles_and_fits_the_page_of_a_plain_article(tmp_path):
    tables = [as_latex(*study(name)) for name in STUDIES] + [as_latex(*paper(name)) for name in TABLES]
    tables.append(latex(awkward_table(), lambda header: [AWKWARD] * 60))
    characters = latex_text(" ".join(map(chr, range(0x2600))))
    body = "\\clearpage\n".join([*tables, rf"\raggedright {characters}"])
    (tmp_path / "a.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}", "ascii")
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "a.tex"], cwd=tmp_path, capture_output=True)
    log = (tmp_path / "a.log").read_text("latin-1")
    assert re.findall("^!.*|Overfull.*|Float too large.*|Missing character.*", log, re.MULTILINE) == []
    assert done.returncode == 0
