"""Everything that decides a run, apart from its problem."""

from collections.abc import Container, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from hsgui.algorithms.core.algorithm import Algorithm, Options
from hsgui.algorithms.core.parameters import Value
from hsgui.algorithms.registry import ALGORITHMS
from hsgui.algorithms.user.variant_file import CMA_ES, Variant, cma_es
from hsgui.problems.spec import Intervals, ProblemSpec
from hsgui.support import checks
from hsgui.support.checks import SettingError

Settings = tuple[tuple[str, Value], ...]


def algorithm_named(name: object) -> Algorithm:
    """Return the built-in algorithm that a user has named, or raise SettingError with a suggestion."""
    if isinstance(name, str) and name.lower().endswith(".py"):
        raise SettingError(f"{name} is a file: use hsgui.load_variant({name!r}), or in a scene the key file")
    known = checks.choice("algorithm", name, [*ALGORITHMS, CMA_ES])
    return cma_es() if known == CMA_ES else ALGORITHMS[known]


@dataclass(frozen=True)
class Change:
    """New settings for every generation that starts once `at` evaluations are spent."""

    at: int
    settings: Settings
    by_hand: bool = field(default=False, compare=False)  # made while watching; once saved, it is part of the script

    @classmethod
    def read(cls, algorithm: Algorithm, at: int, options: Any) -> "Change":
        """Check the options, and return a change to them at `at`. Raise SettingError if one is fixed for a run."""
        settings = algorithm.read(options)
        for name in settings:
            if not algorithm.parameter(name).live:
                raise SettingError(f"{name} cannot change during a run")
        return cls(at, tuple(settings.items()))


@dataclass(frozen=True)
class Move:
    """A member, counted from 1, dragged to a point once `at` evaluations are spent. It costs one evaluation."""

    at: int
    member: int
    to: tuple[float, ...]


@dataclass(frozen=True)
class TuningTask:
    """A problem and a budget for which an algorithm's settings were tuned."""

    problem: ProblemSpec
    evaluations: int
    start: Intervals | None


@dataclass(frozen=True)
class AlgorithmConfig:
    """An algorithm with its settings, and the changes made to them mid-run. Make one with `read`."""

    name: str
    settings: Settings  # the value of every parameter at the start
    changes: tuple[Change, ...] = ()
    moves: tuple[Move, ...] = ()
    variant: Variant | None = None  # the user's own, in place of a built-in one
    # Only a label, so it changes no run and no key. Ask `Scene.is_tuned` whether it still applies.
    tuned_for: tuple[TuningTask, ...] = field(default=(), compare=False)
    # The next two are only for labels too.
    size_from: str = field(default="", compare=False)  # the label of the algorithm whose memory size it took
    named_settings: tuple[str, ...] = field(default=(), compare=False)  # those that a pin's label has come to name

    @classmethod
    def read(cls, name: Any, options: Any = None) -> "AlgorithmConfig":
        """Return the config of an algorithm, or of its name, with these options checked and defaults for the rest."""
        algorithm = name if isinstance(name, Algorithm) else algorithm_named(name)
        settings = tuple(algorithm.options({} if options is None else options).items())
        return cls(algorithm.name, settings, variant=algorithm if isinstance(algorithm, Variant) else None)

    @classmethod
    def to_watch(cls, name: str) -> "AlgorithmConfig":
        """Return the config of a built-in algorithm, with settings that are good to watch in two dimensions."""
        return cls.read(name, algorithm_named(name).watch)

    @property
    def algorithm(self) -> Algorithm:
        return self.variant or ALGORITHMS[self.name]

    @property
    def file(self) -> Path | None:
        """The user's file that defines the algorithm, or None for one that comes with hsgui."""
        return None if self.variant is None or self.name == CMA_ES else self.variant.path

    @cached_property
    def hms(self) -> int:
        return int(dict(self.settings)["hms"])

    @property
    def events(self) -> tuple[Change | Move, ...]:
        """Everything that happens in mid-run: the changes, and then the moves."""
        return (*self.changes, *self.moves)

    def options_at(self, nfev: int) -> Options:
        """Return the settings that are in force once `nfev` evaluations are spent."""
        options = dict(self.settings)
        for change in self.changes:
            if change.at <= nfev:
                options.update(change.settings)
        return options

    def restarted(self, options: Any, nfev: int = checks.MAX_EVALUATIONS) -> "AlgorithmConfig":
        """Return a config with no changes or moves, whose settings are those at `nfev`, updated by `options`."""
        return self.read(self.algorithm, self.options_at(nfev) | self.algorithm.read(options))

    def reloaded(self, variant: Variant) -> "AlgorithmConfig":
        """Return the config for another version of the variant's file, without its changes and moves.

        Each parameter keeps its last value, unless the file's default for it has changed or the value no longer fits.
        """
        old_defaults = {each.name: each.default for each in self.algorithm.parameters}
        last_values = self.options_at(checks.MAX_EVALUATIONS)
        config = self.read(variant)
        for each in variant.parameters:
            if old_defaults.get(each.name) == each.default:
                with suppress(SettingError):
                    config = config.set_throughout({each.name: last_values[each.name]})
        return replace(config, size_from=self.size_from if config.hms == self.hms else "")

    def with_size_of(self, other: "AlgorithmConfig") -> "AlgorithmConfig":
        """Return the config with the memory size of `other`, or the nearest that it can have, noting whose it is."""
        size = max(other.hms, self.algorithm.parameter("hms").low)
        source = other.size_from or other.algorithm.label
        return replace(self.set_throughout({"hms": size}), size_from="" if source == self.algorithm.label else source)

    def set_throughout(self, options: Any) -> "AlgorithmConfig":
        """Return the config with these values for the whole run. Changes to other parameters stay."""
        wanted = self.algorithm.read(options)
        config = self.read(self.algorithm, dict(self.settings) | wanted)
        config = config.with_changes(_without_parameters(self.changes, wanted))
        moves = self.moves if config.hms == self.hms else ()
        tuned_for = self.tuned_for if config.settings == self.settings else ()
        size_from = self.size_from if config.hms == self.hms else ""
        return replace(config, moves=moves, tuned_for=tuned_for, size_from=size_from)

    def with_changes_from_start(self, nfev: int) -> "AlgorithmConfig":
        """Return the config in which whatever was changed by hand up to `nfev` is in force from the start."""
        by_hand = [change for change in self.changes if change.by_hand and change.at <= nfev]
        names = {name for change in by_hand for name, _ in change.settings}
        if not names:
            return self
        options = self.options_at(nfev)
        return self.set_throughout({name: options[name] for name in names})

    def changed(self, at: int, options: Any) -> "AlgorithmConfig":
        """Return the config with new settings from `at` on, as when the user moves a slider there."""
        change = replace(Change.read(self.algorithm, at, options), by_hand=True)
        past = self.until(at)
        if at <= self.hms:  # no generation has been made yet
            return past.set_throughout(options)
        earlier = [each for each in past.changes if each.at <= at]
        later = [each for each in past.changes if each.at > at]
        return past.with_changes([*earlier, change, *_without_parameters(later, dict(change.settings))])

    def moved(self, move: Move) -> "AlgorithmConfig":
        """Return the config with one more move, and without what was done by hand after it."""
        past = self.until(move.at)
        return replace(past, moves=(*past.moves, move))

    def until(self, at: int) -> "AlgorithmConfig":
        """Return the config without what was done by hand after `at`, as the run now goes another way from there."""
        changes = tuple(change for change in self.changes if change.at <= at or not change.by_hand)
        return replace(self, changes=changes, moves=tuple(move for move in self.moves if move.at < at))

    def with_changes(self, changes: Iterable[Change]) -> "AlgorithmConfig":
        """Return the config with these changes, put in order and merged where they are of one moment.

        Raise SettingError if any of them leads to settings that do not fit together.
        """
        moments: dict[tuple[int, bool], Options] = {}
        for change in sorted(changes, key=lambda change: (change.at, change.by_hand)):
            moments.setdefault((change.at, change.by_hand), {}).update(change.settings)
        options = dict(self.settings)
        for settings in moments.values():
            options |= settings
            self.algorithm.check_together(options)
        merged = (Change(at, tuple(settings.items()), by_hand) for (at, by_hand), settings in moments.items())
        return replace(self, changes=tuple(merged))

    def settings_in_words(self, names: Iterable[str], nfev: int = 0) -> list[str]:
        """Return each named setting as "PAR 0.5", with its value once `nfev` evaluations are spent."""
        options = self.options_at(nfev)
        return [f"{self.algorithm.parameter(name).label} {options[name]}" for name in names]


def _without_parameters(changes: Iterable[Change], names: Container[str]) -> list[Change]:
    """Take the named parameters out of the changes, and drop any change that is left empty."""
    kept = []
    for change in changes:
        settings = tuple((name, value) for name, value in change.settings if name not in names)
        if settings:
            kept.append(replace(change, settings=settings))
    return kept


@dataclass(frozen=True)
class Plan:
    """An algorithm with its settings, a seed and a budget. With a problem, these decide a run completely."""

    config: AlgorithmConfig
    seed: int
    evaluations: int
    extension: int = 0  # evaluations added after the run had finished; schedules stay at their final values
    start: Intervals | None = None  # the box of the initial memory, if not the whole range

    def __post_init__(self) -> None:
        if self.evaluations < self.config.hms:
            raise SettingError(
                f"a budget of {self.evaluations:,} evaluations cannot fill a memory (hms) of {self.config.hms:,}"
            )
        checks.count("evaluations with their extension", self.budget, 1, checks.MAX_EVALUATIONS)

    @property
    def budget(self) -> int:
        """The evaluations that the run may spend, with any extension."""
        return self.evaluations + self.extension

    def agrees_until(self, other: "Plan") -> int:
        """Return the count of evaluations up to which both plans make the same run; 0 if they differ from the start."""

        def without_later_edits(plan: Plan) -> Plan:
            return replace(plan, config=replace(plan.config, changes=(), moves=()), extension=0)

        if without_later_edits(self) != without_later_edits(other):
            return 0
        differing = [event.at for event in set(self.config.events) ^ set(other.config.events)]
        # The last generation of the shorter run may have been cut short.
        shared_budget = self.budget if self.budget == other.budget else min(self.budget, other.budget) - 1
        return min([shared_budget, *differing])
