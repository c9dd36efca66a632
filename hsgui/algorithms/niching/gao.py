"""Gao's memory rule, which keeps a candidate out of a crowded neighbourhood."""

from hsgui.algorithms.core.algorithm import GAO, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import IMPROVISE, Check, Line, Narration, Neighbours, Trial, comparison, wins
from hsgui.algorithms.core.operators import improvise, length, set_bandwidth
from hsgui.algorithms.core.parameters import BW, HMCR, PAR, memory_size, whole, width
from hsgui.algorithms.core.selection import accept, beats, better, evaluate, neighbourhood
from hsgui.algorithms.core.tracing import BELOW_NEIGHBOURS, CROWDED, note, refuse, show_gauges
from hsgui.support.checks import MAX_MEMORY
from hsgui.support.numerals import counted, digits_to_tell_apart, shown


class Parameters:
    hms = memory_size(100)
    vicinity = width("V", "Members this close are neighbours.", "2%")
    crowd_limit = whole("Mᵥ", "With this many neighbours, a new harmony is rejected.", 3, 1, MAX_MEMORY, (1, 20))
    hmcr = HMCR.at(0.75)
    par = PAR.at(0.6)
    bw = BW.at("1%")


@compiled
def consider(s: Search, vicinity: float, crowd_limit: int) -> None:
    """Evaluate the candidate, and let it replace the worst member if it meets section 4's three conditions."""
    cost = evaluate(s)
    beats_worst = beats(s, cost, s.state.worst)
    crowd, mean_cost = neighbourhood(s, vicinity, needed=beats_worst)  # eqs. 4 and 5
    if beats_worst:
        if crowd >= crowd_limit:
            refuse(s, CROWDED)
        elif crowd > 0 and not better(cost, mean_cost):
            refuse(s, BELOW_NEIGHBOURS)
        else:
            accept(s, s.state.worst, cost)
    note(s, (float(crowd), float(crowd_limit), s.state.sign * mean_cost), radius=vicinity)  # for `neighbours`


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    set_bandwidth(s, p.bw)
    improvise(s, p.hmcr, p.par)
    vicinity = length(s, p.vicinity, 0)  # a share is of the first variable's range
    consider(s, vicinity, p.crowd_limit)
    show_gauges(s, (p.hmcr, p.par, s.bandwidth[0]))


def neighbours(trial: Trial) -> Neighbours:
    """Return the numbers that the second and third conditions were judged on."""
    crowd, limit, mean = trial.facts[:3].tolist()
    return Neighbours(int(crowd), int(limit), mean)


def conditions(trial: Trial) -> list[Check]:
    """Return the conditions that were tested: the rule stops at the first one that fails."""
    beats_worst = Check(comparison(trial, "the worst"), wins(trial, trial.rival_value))
    if not beats_worst.passed:
        return [beats_worst]

    crowd, limit, mean = neighbours(trial)
    fewer = "fewer" if crowd < limit else "not fewer"
    has_room = Check(
        f"{counted(crowd, 'neighbour')} within V = {shown(trial.radius)}: {fewer} than {limit}", crowd < limit
    )
    if not has_room.passed:
        return [beats_worst, has_room]

    if crowd == 0:
        return [beats_worst, has_room, Check("no neighbours to beat", True)]
    beats_mean = wins(trial, mean)
    verb = "beats" if beats_mean else "does not beat"
    digits = digits_to_tell_apart(trial.value, mean)
    return [beats_worst, has_room, Check(f"f {verb} their mean, {shown(mean, digits)}", beats_mean)]


_FOR_PROBLEMS = {
    "himmelblau": {"vicinity": 0.15, "crowd_limit": 2},
    "sine-peaks": {"vicinity": 0.075, "crowd_limit": 3},
    "needle": {"vicinity": 0.025, "crowd_limit": 3},
}

NICHING = Algorithm(
    name="niching",
    label="Niching",
    title="Gao’s memory rule",
    citation=f"{GAO}, section 4",
    idea="A new harmony must pass three tests: it beats the worst member, it has few neighbours, and it beats their "
    "mean. So one peak cannot fill the memory, and several peaks are kept.",
    generation=generation,
    narration=Narration(
        (
            *IMPROVISE,
            Line("if x beats the worst member,"),
            Line("and has < Mᵥ members within V,"),
            Line("and beats their mean:"),
            Line("  x replaces the worst", if_kept=True),
        ),
        verdict=lambda trial: f"Kept, in place of #{trial.slot + 1}." if trial.kept else "Rejected.",
        checks=conditions,
        neighbours=neighbours,
    ),
    watch={"hms": 40, "vicinity": "5%", "bw": "3%"},
    watch_evaluations=2000,
    presets={f"Gao, {name}": options for name, options in _FOR_PROBLEMS.items()},
    for_problems=_FOR_PROBLEMS,
    gauges=("HMCR", "PAR", "bw"),
)
