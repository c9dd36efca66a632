"""Each paper's main claims, in its order, and then our own experiment.

A criterion compares the best of the favoured columns with the best rival. A tie decides nothing for `beats`. It counts
as a win for `leads`, and as a loss for `leads_alone`. A table is named by its author and number, such as `das-2`.
"""

from collections.abc import Sequence
from dataclasses import replace

from hsgui.analysis.papers.claims import trials
from hsgui.analysis.papers.claims.claim import Claim
from hsgui.analysis.papers.claims.criteria import Criterion, beats, leads, leads_alone
from hsgui.analysis.papers.claims.from_tables import TableTest

_DAS_RIVALS = ("CPSO-H6", "ALEP", "G3-PCX", "DE", "IHS", "GHS", "MHS")
_DAS_SETUP = ("our reading of EHS", "our start range and rule at the bounds")
_DAS_RECONSTRUCTIONS = "our CPSO-H6, ALEP, G3-PCX and MHS, and no LEA"


def _das_against(rival: str, *rests_on: str) -> Claim:
    return Claim(
        name=f"das-beats-{rival.lower()}",
        section="VI-A1",
        text=f"EHS is more accurate than {rival} on all 15 functions",
        test=TableTest(("das-2",), beats(["EHS"], [rival])),
        method="The mean error after 400,000 evaluations. EHS must have the lower one.",
        source="das-2",
        rests_on=(*_DAS_SETUP, *rests_on),
    )


def _das_constrained_against(rival: str) -> Claim:
    """Return the claim that EHS beats one rival on the constrained problems of Table IV."""
    return Claim(
        name=f"das-constrained-{rival.lower()}",
        section="VI-B",
        text=f"EHS beats {rival} on all five constrained problems",
        test=TableTest(("das-4",), beats(["EHS"], [rival])),
        method="The mean result, which is the first of the paper’s six measures. EHS must have the lower one, and a "
        "near miss counts as a loss. The paper stops a run after 50 generations with no gain, without saying how "
        "long a generation is, so we give every run 350,000 evaluations.",
        source="das-4",
        rests_on=("our reading of EHS", "a fixed budget", "clamping at the bounds", "the means alone"),
        unit="problem",
    )


_DAS = (
    Claim(
        name="das-lemma",
        section="IV-A",
        text="Without selection, and with HMCR near 1, bw = k·σ can make the expected variance grow exponentially "
        "(Lemma 1.1)",
        test=trials.LEMMA,
        method="How many times the mean variance of 10,000 runs grows in 15 generations. It must grow, by within a "
        "factor of 1.5 of the lemma’s amount. Later generations are not tested: ever rarer runs carry the mean, and "
        "a sample misses them.",
        source="das-figure-4",
        rests_on=("generations 1 to 15 only", "no bounds"),
        unit="setting",
    ),
    _das_against("IHS"),
    _das_against("GHS"),
    _das_against("MHS", "our reconstruction of MHS"),
    Claim(
        name="das-most-accurate",
        section="VI-A1",
        text="EHS alone is the most accurate on 10 of the 15 functions; LEA, DE or CPSO-H6 leads on the others",
        test=TableTest(("das-2",), leads_alone(["EHS"], _DAS_RIVALS)),
        method="The mean error after 400,000 evaluations. EHS must have the lowest, alone. The paper’s "
        "count of 10 is from its text; in its table we count 9. LEA, which we could not run, is left out of the "
        "rivals on both sides.",
        source="das-2",
        rests_on=(*_DAS_SETUP, _DAS_RECONSTRUCTIONS),
        stated_count=10,
    ),
    Claim(
        name="das-success",
        section="VI-A2",
        text="On most functions, EHS reaches the threshold in the most runs",
        test=TableTest(("das-3",), leads(["EHS"], _DAS_RIVALS), statistic="success"),
        method="The percentage of runs that reach the threshold. EHS must have the highest, or share it.",
        source="das-3",
        rests_on=(*_DAS_SETUP, _DAS_RECONSTRUCTIONS),
    ),
    Claim(
        name="das-speed",
        section="VI-A2",
        text="EHS is the fastest to reach the threshold",
        test=TableTest(("das-3",), leads(["EHS"], _DAS_RIVALS), statistic="evaluations to succeed"),
        method="The mean evaluations of the runs that succeed, which is the paper’s measure of speed. EHS must need "
        "the fewest. The verdict compares our count with that of the paper’s table. A dash means that no run "
        "succeeded.",
        source="das-3",
        rests_on=(*_DAS_SETUP, _DAS_RECONSTRUCTIONS),
    ),
    _das_constrained_against("IHS"),
    _das_constrained_against("GHS"),
    Claim(
        name="das-k",
        section="VI-C",
        text="EHS succeeds often with k near 1.2, and does worse with a small k or one above 2",
        test=trials.BEST_K,
        method="The percentage of runs that reach the threshold. With k = 1.2 it must be over 50, and higher than at "
        "each end of Figure 8. The paper says that this k suits most of its other functions too, which the claim "
        "about reaching the threshold tests.",
        source="das-figure-8b",
        rests_on=(*_DAS_SETUP, "only the four functions of Figure 8", "10 runs, not 50"),
        unit="case",
    ),
)

_IGHS = ("IGHS1", "IGHS2")
_LIN_RIVALS = ("HS", "IHS", "GHS")
_LIN_SCHEDULE = "our reading of equation 2, the bandwidth’s schedule"
_LIN_ROSENBROCK = TableTest(("lin-4",), beats(_IGHS, _LIN_RIVALS, factor=1000), functions=("f3",))
_FITTED = "As probably run (fitted)"  # with settings that we chose after seeing the tables: see papers/fitted.py

_LIN = (
    Claim(
        name="lin-30",
        section="V",
        text="In 30 variables, an IGHS is the most accurate, except on Rastrigin",
        test=TableTest(("lin-3",), leads(_IGHS, _LIN_RIVALS), functions=("f1", "f2", "f3", "f5", "f6")),
        method="The mean result after 50,000 evaluations. IGHS1 or IGHS2 must have the lowest.",
        source="lin-3",
        rests_on=(_LIN_SCHEDULE,),
    ),
    Claim(
        name="lin-100",
        section="V",
        text="In 100 variables, an IGHS is the most accurate",
        test=TableTest(("lin-4",), leads(_IGHS, _LIN_RIVALS)),
        method="The mean result after 50,000 evaluations. IGHS1 or IGHS2 must have the lowest.",
        source="lin-4",
        rests_on=(_LIN_SCHEDULE,),
    ),
    Claim(
        name="lin-rosenbrock",
        section="V",
        text="On Rosenbrock, IGHS gains about four orders of magnitude",
        test=_LIN_ROSENBROCK,
        method="The mean result in 100 variables. We ask for only three orders of magnitude, over the best rival. "
        "The rivals’ printed figures are too large for the stated range, and fit ±30. The fitted reading gives "
        "them that range, and leaves IGHS in ±2.048.",
        source="lin-4",
        rests_on=("one case", "the stated range of ±2.048 for every method"),
        other_tests={_FITTED: replace(_LIN_ROSENBROCK, fitted=True)},
    ),
    Claim(
        name="lin-ihs",
        section="V",
        text="IHS is not always better than HS",
        test=TableTest(("lin-3", "lin-4"), leads(["HS"], ["IHS"])),
        method="The mean result after 50,000 evaluations. One case in which HS has the lower mean is enough.",
        source="lin-3",
        rests_on=(_LIN_SCHEDULE,),
        unit="case",
        question="HS better?",
        needs_one_case=True,
    ),
)

_TUO_LEADS = leads(["HSTL"], ["HS", "SGHS", "NGHS"])
_TUO_50 = TableTest(("tuo-5",), _TUO_LEADS)
_TUO_LARGER = TableTest(("tuo-6", "tuo-7"), _TUO_LEADS)
_TUO_UNIMODAL = ("F10", "F11", "F12", "F13", "F14")
_TUO_MEMORY = TableTest(
    ("tuo-10",),
    beats(["HMS 5", "HMS 10"], ["HMS 25", "HMS 30", "HMS 35", "HMS 40"]),
    functions=(*_TUO_UNIMODAL, "F23"),
)
_TUO_SCHEDULE = "our reading of HSTL’s bandwidth"
_TUO_SGHS = "our SGHS, which is stronger than the paper’s"

_TUO = (
    Claim(
        name="tuo-50",
        section="4.3",
        text="In 50 variables, HSTL has the best mean on 27 of the 31 functions",
        test=_TUO_50,
        method="The mean result after 25,000 evaluations. HSTL must have the lowest, or share it.",
        source="tuo-5",
        rests_on=(_TUO_SCHEDULE, _TUO_SGHS),
        other_tests={_FITTED: replace(_TUO_50, fitted=True)},
    ),
    Claim(
        name="tuo-larger",
        section="4.3",
        text="In 100 and 200 variables, HSTL outperforms the other three",
        test=_TUO_LARGER,
        method="The mean result after 500 evaluations for each variable. HSTL must have the lowest, or share it. We "
        "found no settings with which our SGHS matches the paper’s.",
        source="tuo-7",
        rests_on=(_TUO_SCHEDULE, _TUO_SGHS),
        unit="case",
        other_tests={"Without SGHS": replace(_TUO_LARGER, criterion=leads(["HSTL"], ["HS", "NGHS"]))},
    ),
    Claim(
        name="tuo-success",
        section="4.4",
        text="HSTL has the best success rate",
        test=TableTest(("tuo-8",), _TUO_LEADS, statistic="success"),
        method="The percentage of runs that reach the threshold, in 100 variables. HSTL must have the highest, or "
        "share it.",
        source="tuo-8",
        rests_on=("our reading of the budget and the thresholds", _TUO_SGHS),
    ),
    Claim(
        name="tuo-memory",
        section="4.6",
        text="On six unimodal functions, a memory of 5 or 10 is better than a large one",
        test=_TUO_MEMORY,
        method="The mean result in 50 variables. A memory of 5 or 10 must beat every one of 25 to 40. We number the "
        "functions as Table 1 does. Table 10 seems to skip F20, so the column that it heads F23 is our F24.",
        source="tuo-10",
        rests_on=(_TUO_SCHEDULE, "“large” taken as 25 to 40", "F23 as Table 1 numbers it"),
        other_tests={"With Table 10’s F23": replace(_TUO_MEMORY, functions=(*_TUO_UNIMODAL, "F24"))},
    ),
)

_WANG_RIVALS = ("ACO", "BA", "BBO", "DE", "ES", "GA", "HS", "PSO", "Stud GA")
_WANG_MEANS = TableTest(("wang-3",), leads(["HS/BA"], _WANG_RIVALS))
_WANG_BESTS = TableTest(("wang-4",), leads(["HS/BA"], _WANG_RIVALS), statistic="best")
_WANG_UNITS = "The paper’s figures are ratios to the least in their row; ours are values of f."
_WANG_RECONSTRUCTIONS = "our own versions of the rivals"
_WANG_READING = "our reading of HS/BA"
_WANG_COPY = "The table, as we read it from the paper, has jumps that we cannot explain."


def _settings(label: str, tenths: Sequence[int]) -> list[str]:
    return [f"{label} {each / 10:g}" for each in tenths]


def _wang_best_near(label: str, section: str, table: int, text: str, tenths: Sequence[int], *rests_on: str) -> Claim:
    """Return the claim that the best of a parameter's eleven settings is one of `tenths`, in that table of means."""
    others = [each for each in range(11) if each not in tenths]
    criterion = leads(_settings(label, tenths), _settings(label, others))
    return Claim(
        name=f"wang-{label.lower()}",
        section=section,
        text=text,
        test=TableTest((f"wang-{table}",), criterion),
        method="The result after 50 generations. The best of the eleven settings must be a favoured one. Where the "
        f"settings differ little, chance decides, and favours the claim in {len(tenths)} cases out of 11. "
        f"{_WANG_UNITS} {_WANG_COPY}",
        source=f"wang-{table}",
        rests_on=(_WANG_READING, *rests_on, "“very near” taken as within 0.1", "the means alone"),
        other_tests=_by_best_runs(table, criterion),
    )


def _by_best_runs(table_of_means: int, criterion: Criterion) -> dict[str, TableTest]:
    """Return the same test on the table of best runs, which comes just before that of the means."""
    return {"By the best runs": TableTest((f"wang-{table_of_means - 1}",), criterion, statistic="best")}


_HIGH_HMCR = beats(_settings("HMCR", range(6, 11)), _settings("HMCR", range(5)))

_WANG = (
    Claim(
        name="wang-mean",
        section="4.1",
        text="Of ten methods, HS/BA has the best mean on 10 of the 14 functions",
        test=_WANG_MEANS,
        method=f"The mean result after 50 generations. HS/BA must have the lowest, or share it. {_WANG_UNITS}",
        source="wang-3",
        rests_on=(_WANG_READING, _WANG_RECONSTRUCTIONS, "our reading of what a generation costs each"),
    ),
    Claim(
        name="wang-best",
        section="4.1",
        text="Of ten methods, HS/BA has the best single run on 13 of the 14 functions",
        test=_WANG_BESTS,
        method="The best result of 100 runs. HS/BA must have the lowest, or share it. Four of its five losses are to "
        "our PSO, though other rivals win three of those too. Our ACO is the continuous ACOR, where the paper’s is "
        f"discrete. {_WANG_UNITS}",
        source="wang-4",
        rests_on=(_WANG_READING, _WANG_RECONSTRUCTIONS, "our PSO, which is far stronger than the paper’s"),
        other_tests={
            "Without PSO": replace(
                _WANG_BESTS, criterion=leads(["HS/BA"], [each for each in _WANG_RIVALS if each != "PSO"])
            )
        },
    ),
    _wang_best_near("A", "4.2.1", 6, "Overall, HS/BA does best with the loudness A at or very near 1", (9, 10)),
    _wang_best_near(
        "r",
        "4.2.2",
        8,
        "HS/BA does best with the pulse rate r at or very near 0.6",
        (5, 6, 7),
        "our count of evaluations, in which a lower r buys more",
    ),
    Claim(
        name="wang-hmcr",
        section="4.2.3",
        text="HS/BA does better with HMCR above 0.5 than below it",
        test=TableTest(("wang-10",), _HIGH_HMCR),
        method="The result after 50 generations. The best setting above 0.5 must beat the best below it. "
        f"{_WANG_UNITS} {_WANG_COPY}",
        source="wang-10",
        rests_on=(_WANG_READING, "the means alone"),
        other_tests=_by_best_runs(10, _HIGH_HMCR),
    ),
    _wang_best_near("PAR", "4.2.4", 12, "On most functions, HS/BA does best with PAR at or very near 0.1", (0, 1, 2)),
    Claim(
        name="wang-parents",
        section="5",
        text="HS/BA often does better than both HS and BA",
        test=TableTest(("wang-3",), beats(["HS/BA"], ["HS", "BA"])),
        method=f"The mean result after 50 generations. HS/BA must have a lower one than both. {_WANG_UNITS}",
        source="wang-3",
        rests_on=(
            _WANG_READING,
            "our reading that 50 generations give HS 100 evaluations, and HS/BA about 6,050",
        ),
    ),
)

_GAO_HSDE = "our crossover rate and interleaving, which were chosen for nearness to Table 1"
_GAO_PEAKS = ("our bandwidth", "our test of when a peak is held")

_GAO = (
    Claim(
        name="gao-hsde",
        section="5A",
        text="HS-DE does much better than HS with the same number of evaluations",
        test=TableTest(("gao-1",), beats(["HS-DE"], ["HS"])),
        method="The mean result after 10,000 evaluations. HS-DE must have the lower one.",
        source="gao-1",
        rests_on=(_GAO_HSDE,),
    ),
    Claim(
        name="gao-lambdas",
        section="5A",
        text="HS-DE can be much worse with badly chosen weights λ₁ and λ₂",
        test=trials.WEIGHTS,
        method="The mean result of 100 runs on Rosenbrock. One pair of weights that gives over 1.5 times the usual "
        "pair’s is enough. The pair in the paper’s Figure 6 did not, so we tried others.",
        source="gao-figure-6",
        rests_on=(_GAO_HSDE, "two pairs of weights that we chose"),
        unit="pair",
        question="Much worse?",
        needs_one_case=True,
        other_tests={"Figure 6’s pair alone": trials.FIGURE_6_WEIGHTS},
    ),
    Claim(
        name="gao-peaks",
        section="5B",
        text="The new memory rule finds most of the optima, where HS finds only the global one",
        test=trials.ALL_PEAKS,
        method="The peaks that the median of 11 runs holds after 100,000 evaluations. The rule must hold over half, "
        "and HS no more than half. The paper does not say whether a peak on the boundary counts. Of the 36 sine "
        "peaks, 20 are on it.",
        source="gao-figure-8",
        rests_on=(*_GAO_PEAKS, "counting the 20 sine peaks on the boundary"),
        other_tests={"With the inner peaks only": trials.INNER_PEAKS},
    ),
    Claim(
        name="gao-vicinity",
        section="5B",
        text="A vicinity V that is too small or too large gives worse results",
        test=trials.VICINITY,
        method="The peaks that the median of 11 runs holds after 100,000 evaluations. Each V of Figure 10 must hold "
        "fewer than the usual V does.",
        source="gao-figure-10a",
        rests_on=_GAO_PEAKS,
        unit="setting",
    ),
)

_OUR_OWN = (
    Claim(
        name="wang-equal-evaluations",
        section="",
        text="If Wang and Guo’s ten methods have equal evaluations, how often does HS/BA have the best mean?",
        test=replace(_WANG_MEANS, equal_evaluations=True),
        method="The mean result after 2,550 evaluations. The paper makes no claim about this. It gives every method "
        "50 generations, and reports similar processor times.",
        source="wang-3",
        rests_on=(_WANG_READING, _WANG_RECONSTRUCTIONS, "our budget"),
        question="Is it best?",
    ),
)

CLAIMS = (*_DAS, *_LIN, *_TUO, *_WANG, *_GAO, *_OUR_OWN)
