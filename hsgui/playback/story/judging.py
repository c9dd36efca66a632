"""The stages in which a candidate is judged: its value, each condition that it must meet, and the verdict."""

from collections.abc import Iterator

from hsgui.algorithms.core.narration import Neighbours, ValleyTest, wins
from hsgui.algorithms.core.search import BY_HAND, NOBODY
from hsgui.algorithms.core.tracing import BELOW_NEIGHBOURS, CROWDED
from hsgui.engine.records import TrialRecord
from hsgui.playback.story.model import Act, Contest, Diagram, Headcount, Profile, StoryStage
from hsgui.support.numerals import counted, digits_to_tell_apart, shown, stated

_REFUSALS = {
    CROWDED: "Rejected: it has too many neighbours.",
    BELOW_NEIGHBOURS: "Rejected: its neighbours are better, on average.",
}


def rival_name(record: TrialRecord) -> str:
    """Name the member that the candidate challenged, by what it is to the candidate and by its number."""
    number = f"#{record.trial.rival + 1}"
    declared = record.before.algorithm.narration.rival
    if declared:
        return f"{declared}, {number}"
    worst = record.before.worst
    is_worst = record.trial.rival == worst or record.trial.rival_value == record.before.values[worst]
    return f"the worst, {number}" if is_worst else f"member {number}"


def judging_stages(record: TrialRecord) -> Iterator[StoryStage]:
    """Tell the evaluation, then the conditions up to the first that fails, then the verdict."""
    trial = record.trial
    narration = record.before.algorithm.narration
    if (valley := narration.valley_test(trial)) is not None:
        words = f"Is the start on a new hill? Evaluate a point between it and a known peak: {stated(trial.value)}."
        yield _stage(record, Act.EVALUATE, words)
        yield _valley_stage(record, valley)
        return
    yield _stage(record, Act.EVALUATE, f"Evaluate the new point: {stated(trial.value)}.")
    if trial.rival != NOBODY and trial.move != BY_HAND:
        yield _comparison_stage(record)
    if narration.neighbours and record.met_neighbours:
        yield from _neighbour_stages(record, narration.neighbours(trial))
    yield _stage(record, Act.VERDICT, _verdict_in_words(record), trial.kept)


def _stage(
    record: TrialRecord, act: Act, words: str, passed: bool | None = None, diagram: Diagram | None = None
) -> StoryStage:
    """Make a stage in which the finished candidate stands still."""
    point = record.trial.x
    return StoryStage(act, words, passed=passed, diagram=diagram, record=record, start=point, end=point)


def _contest(record: TrialRecord, name: str, value: float) -> Contest:
    """Set the candidate's value beside another, with enough digits to tell them apart."""
    digits = digits_to_tell_apart(record.trial.value, value)
    values = shown(record.trial.value, digits), shown(value, digits)
    return Contest(names=("new", name), values=values, won=wins(record.trial, value))


def _comparison_stage(record: TrialRecord) -> StoryStage:
    """Tell whether the candidate is better than the member that it challenged."""
    trial = record.trial
    contest = _contest(record, f"#{trial.rival + 1}", trial.rival_value)
    direction = "Lower" if trial.sign > 0 else "Higher"
    answer = "Yes" if contest.won else "No"
    words = f"Is it better than {rival_name(record)}? {answer}. {direction} f is better."
    return _stage(record, Act.COMPARE, words, contest.won, contest)


def _neighbour_stages(record: TrialRecord, neighbours: Neighbours) -> Iterator[StoryStage]:
    """Tell whether the candidate has few enough neighbours, and if so, whether it is better than their mean."""
    found, limit, mean = neighbours
    has_room = found < limit
    answer = "Yes" if has_room else "No"
    words = f"Are there few neighbours? {answer}: {counted(found, 'member')} within V = {shown(record.trial.radius)}."
    yield _stage(record, Act.COUNT_NEIGHBOURS, words, has_room, Headcount(found, limit))
    if not has_room:
        return
    if not found:
        words = "Is it better than its neighbours? It has none, so it passes."
        yield _stage(record, Act.NEIGHBOURS_MEAN, words, passed=True)
    else:
        contest = _contest(record, "their mean", mean)
        words = f"Is it better than the mean of those neighbours? {'Yes' if contest.won else 'No'}."
        yield _stage(record, Act.NEIGHBOURS_MEAN, words, contest.won, contest)


def _valley_stage(record: TrialRecord, test: ValleyTest) -> StoryStage:
    """Tell whether the point between a start and a known peak lies in a valley."""
    if test.found:
        words = "It is worse than both ends. A valley lies between them, so they are on different hills."
    else:
        words = "It is not worse than both ends, so no valley is seen here."
    values = test.tail_value, record.trial.value, test.head_value
    return _stage(record, Act.VALLEY, words, diagram=Profile(("start", "between", "known peak"), values))


def _verdict_in_words(record: TrialRecord) -> str:
    trial = record.trial
    narration = record.before.algorithm.narration
    if trial.move == BY_HAND:
        return f"You moved #{trial.slot + 1} here."
    follows_comparison = trial.rival != NOBODY and trial.kept == wins(trial, trial.rival_value)
    if not (follows_comparison or narration.neighbours):
        return narration.verdict_on(trial)
    if trial.kept:
        return f"Kept, in place of #{trial.slot + 1}."
    return _REFUSALS.get(trial.refusal, narration.rejection)
