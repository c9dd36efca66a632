"""The story of one generation of any algorithm, built from its trace alone."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hsgui.algorithms.core.narration import Role
from hsgui.algorithms.core.search import BY_HAND
from hsgui.engine.records import TrialRecord, trial_records
from hsgui.engine.run import Run
from hsgui.engine.snapshot import Snapshot
from hsgui.playback.story.judging import judging_stages
from hsgui.playback.story.making import Making
from hsgui.playback.story.model import SUMMARY, Act, Story, StoryStage
from hsgui.playback.story.pseudocode import lines_at
from hsgui.support.arrays import Floats
from hsgui.support.numerals import counted, shown


def story_of_run(run: Run, earlier: Snapshot, variables: Sequence[int], shorten_making: bool = False) -> Story:
    """Tell the generation that the run has just made from the state that `earlier` shows.

    The first trial of each kind is told in full, and the others move together. With `shorten_making`, a trial begins
    with its finished candidate, which leaves the time to the way that it is judged.
    """
    config = run.plan.config
    settings = {run.algorithm.parameter(name): value for name, value in config.options_at(earlier.nfev).items()}
    narration = run.algorithm.narration
    stages: list[StoryStage] = []
    memory = earlier.memory
    told = earlier.nfev
    for record in trial_records(run, earlier):
        stages += _together(record.nfev - 1 - told, memory, record.before.memory)
        own = list(judging_stages(record))
        if record.trial.move != BY_HAND and not shorten_making:
            own[:0] = Making(record, variables, settings).stages()
            if narration.bandwidth_from_spread:
                own.insert(0, _spread(record, run.search.bandwidth.copy(), variables))
        if name := narration.moves.get(record.trial.move):
            own[0] = replace(own[0], words=f"{name}. {own[0].words}")
        stages += own
        memory = record.after.memory
        told = record.nfev
    stages += _together(run.nfev - told, memory, run.search.memory.copy())
    lit = (replace(stage, lines=lines_at(stage, narration.pseudocode)) for stage in stages)
    return Story((*lit, SUMMARY))


def _spread(record: TrialRecord, bandwidth: Floats, variables: Sequence[int]) -> StoryStage:
    problem = record.before.problem
    widths = " and ".join(f"{shown(bandwidth[j], 3)} for {problem.name_of(j)}" for j in variables)
    words = f"The bandwidth is k times the memory’s standard deviation: {widths}."
    return StoryStage(Act.SPREAD, words, Role.PITCH, record=record, bandwidth=bandwidth)


def _together(count: int, before: Floats, after: Floats) -> Iterator[StoryStage]:
    """Tell of so many trials at once, if there were any."""
    if count > 0:
        changed = int((before != after).any(axis=1).sum())
        words = f"{counted(count, 'more trial')}, shown together: {counted(changed, 'member')} changed."
        yield StoryStage(Act.TOGETHER, words, memories=(before, after))
