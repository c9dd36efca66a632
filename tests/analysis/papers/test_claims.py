"""The papers' claims are put fairly, and the stored findings follow from the runs."""

import json
from collections import Counter
from math import nan

import pytest

from hsgui.analysis.papers.claims.catalogue import CLAIMS
from hsgui.analysis.papers.claims.criteria import beats, leads, leads_alone
from hsgui.analysis.papers.claims.evidence import Case, Evidence
from hsgui.analysis.papers.claims.findings import Count, count_of, recorded_findings, verdict_of
from hsgui.analysis.papers.claims.from_tables import TableTest
from hsgui.analysis.papers.reproduction import recorded_report
from hsgui.analysis.papers.tables import TABLES
from hsgui.analysis.peaks import peaks_of
from hsgui.cli import main
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.figures import FIGURES
from tests.helpers import CHECKOUT

FINDINGS = {finding.claim.name: finding for finding in recorded_findings()}


def evidence_by_test(finding):
    others = [(finding.claim.other_tests[title], evidence) for title, evidence in finding.other_evidence.items()]
    return [(finding.claim.test, finding.evidence), *others]


def supported_in_print(name):
    return {case.name.split()[0] for case in FINDINGS[name].evidence.cases if case.printed.supports}


@pytest.mark.parametrize(
    ("criterion", "row", "supports"),
    [
        (beats(["a"], ["b", "c"]), (1, 2, 3), True),
        (beats(["a"], ["b", "c"]), (2, 3, 1), False),
        (beats(["a"], ["b", "c"]), (0, 0, 3), None),
        (beats(["a"], ["b", "c"]), (1e-22, 1e-11, 3), True),
        (beats(["a"], ["b"]), (2, 3, 1), True),
        (beats(["a", "c"], ["b"]), (9, 3, 1), True),
        (beats(["a"], ["b"], factor=1000), (1, 999, 0), False),
        (beats(["a"], ["b"], factor=1000), (1, 1001, 0), True),
        (leads(["a"], ["b", "c"]), (1, 1, 3), True),
        (leads(["a"], ["b", "c"]), (2, 1, 3), False),
        (leads(["a"], ["b", "c"]), (1, 1, 1), None),
        (leads(["a"], ["b", "c"]), (nan, nan, nan), None),
        (leads(["a"], ["b", "c"]), (nan, nan, 9), False),
        (leads(["a"], ["b", "c"]), (9, nan, nan), True),
        (leads_alone(["a"], ["b", "c"]), (1, 1, 3), False),
        (leads_alone(["a"], ["b", "c"]), (1, 2, 3), True),
    ],
)
def test_a_criterion_on_a_row_worked_by_hand(criterion, row, supports):
    assert criterion.compare(dict(zip("abc", row, strict=True))).supports is supports


def test_a_higher_rate_is_better_and_the_best_rival_is_named():
    comparison = leads(["a"], ["b", "c"]).compare({"a": 60, "b": 10, "c": 80}, higher_is_better=True)
    assert comparison == (("a", 60), ("c", 80), False)


def test_a_tie_on_either_side_is_left_out_of_both_counts():
    win, loss, tie = (beats(["a"], ["b"]).compare({"a": a, "b": 1}) for a in (0, 2, 1))
    pairs = [(win, win), (loss, win), (win, loss), (loss, win), (tie, win), (win, tie)]
    evidence = Evidence("a", "b", tuple(Case("", ours, printed) for ours, printed in pairs))
    assert count_of(evidence) == Count(ours=2, paper=3, cases=4, left_out=2)


def test_the_verdicts_change_at_80_and_40_per_cent_of_the_papers_count():
    assert [verdict_of(Count(ours, 10, 15, 0)) for ours in (8, 7, 4, 3)] == [
        "reproduced",
        "partly reproduced",
        "partly reproduced",
        "not reproduced by us",
    ]
    assert [verdict_of(Count(ours, 9, 12, 0), needs_one_case=True) for ours in (1, 0)] == [
        "reproduced",
        "not reproduced by us",
    ]


@pytest.mark.slow
@pytest.mark.parametrize("name", FINDINGS)
def test_the_stored_evidence_is_what_the_runs_give(name):
    for test, stored in evidence_by_test(FINDINGS[name]):
        if isinstance(test, TableTest):
            found, expected = (json.loads(json.dumps(each), parse_float=rounded) for each in (test(), stored))
            assert json.dumps(found) == json.dumps(expected)
        else:
            assert list(test.cases) == [case.name for case in stored.cases]
            cases = stored.cases[:1] if name == "das-k" else stored.cases  # each of its cases takes seconds
            assert [test.cases[case.name]().supports for case in cases] == [case.ours.supports for case in cases]


def rounded(number):
    """Another processor may sum the runs to a different last digit."""
    return f"{float(number):.9g}"


def test_the_papers_side_names_the_functions_that_their_authors_name():
    every_tuo = {f"F{number}" for number in range(1, 32)}
    assert every_tuo - supported_in_print("tuo-50") == {"F12", "F14", "F16", "F29"}
    assert supported_in_print("wang-mean") == {f"F{number:02}" for number in (2, 3, 6, 7, 8, 9, 10, 11, 13, 14)}
    assert supported_in_print("wang-best") == {f"F{number:02}" for number in range(2, 15)}
    every_das = {f"f{number}" for number in range(1, 16)}
    assert every_das - supported_in_print("das-most-accurate") == {"f1", "f3", "f5", "f7", "f8", "f9"}
    assert all(supported_in_print(f"das-beats-{rival}") == every_das for rival in ("ihs", "ghs", "mhs"))


def test_dass_own_count_is_quoted():
    assert FINDINGS["das-most-accurate"].counts_in_words.endswith("of 15 functions (paper: 10)")
    assert FINDINGS["das-beats-ihs"].counts_in_words.endswith("and 15 of all 15)")


def test_functions_on_which_nobody_succeeds_do_not_count_against_ehs():
    rates = [cell for cell in recorded_report("das-3").cells if cell.is_rate and cell.runs]
    solved = {cell.function for cell in rates if cell.measured > 0}
    assert {case.name.split()[0] for case in FINDINGS["das-success"].evidence.counted_cases} == solved
    assert len(solved) < 15


def test_wangs_step_function_is_judged_by_values_where_its_ratios_are_infinite():
    ratios = {cell.column: cell.measured for cell in recorded_report("wang-3").cells if cell.function == "F14"}
    assert ratios["HS/BA"] == ratios["HS"] == ratios["BA"] == float("inf")
    assert {cell.verdict for cell in recorded_report("wang-3").cells if cell.measured == float("inf")} == {
        "cannot tell"
    }
    step = FINDINGS["wang-parents"].evidence.cases[-1].ours
    assert step.favoured.value < step.rival.value < 6 * 20 + 5 * 20  # the function's largest value
    assert step.supports


def test_tuos_memory_claim_has_his_six_functions_and_leaves_out_a_tie_by_rounding():
    cases = {case.name.split()[0]: case for case in FINDINGS["tuo-memory"].evidence.cases}
    assert list(cases) == ["F10", "F11", "F12", "F13", "F14", "F23"]
    assert [name for name, case in cases.items() if not case.is_counted] == ["F13"]


def test_the_numbers_of_peaks_that_gaos_cases_name_are_right():
    peaks = {name: peaks_of(ProblemSpec.read(name).build()).points for name in ("himmelblau", "sine-peaks", "needle")}
    finding = FINDINGS["gao-peaks"]
    assert [case.name for case in finding.evidence.cases] == [f"{name}, {len(at)} peaks" for name, at in peaks.items()]
    assert (abs(peaks["sine-peaks"]) < 1).all(axis=1).sum() == 16


def test_every_claim_has_a_section_and_says_what_is_ours_but_our_experiment_has_no_verdict():
    assert len(FINDINGS) == len(CLAIMS)
    for finding in FINDINGS.values():
        assert finding.claim.rests_on
        assert finding.claim.source in {*TABLES, *FIGURES}
        is_ours = any(getattr(test, "equal_evaluations", False) for test, _ in evidence_by_test(finding))
        assert (finding.claim.section == "") == is_ours == (finding.verdict == "no verdict")


def test_no_cell_of_our_own_experiment_has_a_verdict():
    report = recorded_report("wang-3", equal_evaluations=True)
    assert {cell.verdict for cell in report.cells} == {""}
    assert all(cell.measured >= 1 for cell in report.cells)


def test_the_command_lists_each_claim_with_its_section_and_what_it_rests_on(capsys):
    assert not main(["list", "claims"])
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == len(CLAIMS)
    (line,) = (each for each in lines if "not always better" in each)
    assert line.split()[:4] == ["lin-3", "reproduced", "Section", "V:"]
    assert "This rests on our reading of equation 2" in line
    assert "Our own experiment" in lines[-1]


def test_the_manual_and_the_readme_give_the_stored_findings():
    page = (CHECKOUT / "docs/reproductions.md").read_text(encoding="utf-8")
    judged = [finding for finding in FINDINGS.values() if not finding.claim.is_our_own]
    rows = [
        f"| {each.claim.section} | {each.claim.text} | {each.verdict} | {each.counts_in_words} | {each.rests_on} |"
        for each in judged
    ]
    assert [row for row in rows if row not in page] == []
    assert FINDINGS["wang-equal-evaluations"].counts_in_words in page

    counts = Counter(finding.verdict for finding in judged)
    readme = " ".join((CHECKOUT / "README.md").read_text(encoding="utf-8").split())
    assert (
        f"Of {len(judged)} claims in the papers, {counts['reproduced']} are reproduced, "
        f"{counts['partly reproduced']} partly reproduced and {counts['not reproduced by us']} not reproduced by us"
    ) in readme
