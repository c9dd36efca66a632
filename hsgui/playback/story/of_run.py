"""The story of one generation of any algorithm, built from its trace alone."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hsgui.algorithms.core.narration import Role
from hsgui.algorithms.core.search import BY_HAND
from hsgui.engine.records import TrialRecord, trial_records
from hsgui.engine.run import Run
from hsgui.engine.snapshot import Snapshot
from hsgui.playback.story.judging import judging_stages
from hsgui.playback.story.making import MakingNarrator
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
    # Where the story has got to.
    memory = earlier.memory
    nfev = earlier.nfev
    for record in trial_records(run, earlier):
        stages += _together(record.nfev - 1 - nfev, memory, record.before.memory)
        first_of_trial = len(stages)
        if record.trial.move != BY_HAND and not shorten_making:
            if narration.bandwidth_from_spread:
                stages.append(_spread(record, run.search.bandwidth.copy(), variables))
            stages += MakingNarrator(record, variables, settings).stages()
        stages += judging_stages(record)
        if move_name := narration.moves.get(record.trial.move):
            first = stages[first_of_trial]
            stages[first_of_trial] = replace(first, words=f"{move_name}. {first.words}")
        memory = record.after.memory
        nfev = record.nfev
    stages += _together(run.nfev - nfev, memory, run.search.memory.copy())
    with_lines = (replace(stage, lines=lines_at(stage, narration.pseudocode)) for stage in stages)
    return Story((*with_lines, SUMMARY))


def _spread(record: TrialRecord, bandwidth: Floats, variables: Sequence[int]) -> StoryStage:
    """Tell how the bandwidth is measured from the memory."""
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
