"""Short labels for a scene's algorithms and for its pinned and previous curves, which tell each from the others."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from hsgui.engine.plan import AlgorithmConfig
from hsgui.support.checks import MAX_EVALUATIONS

_MOST_SETTINGS_OF_TWIN = 2  # in the label of an algorithm that a scene has twice
_USUAL_MOST_SETTINGS = 3  # in the label of a reference; more are named only to tell two curves apart


class ConfigLabel(NamedTuple):
    """The label of one of a scene's algorithms, in two parts for places that have room for only one."""

    name: str  # "EHS (tuned)"
    settings: str = ""  # "HMCR 0.9, PAR 0.3"

    @property
    def text(self) -> str:
        return f"{self.name}, {self.settings}" if self.settings else self.name

    def numbered(self, number: int) -> "ConfigLabel":
        """Return the label with a number at its end."""
        if self.settings:
            return ConfigLabel(self.name, f"{self.settings} ({number})")
        return ConfigLabel(f"{self.name} ({number})")


def without_shared_name(labels: Sequence[ConfigLabel]) -> tuple[str, ...]:
    """Shorten "HS, PAR 0" and "HS, PAR 1" to "PAR 0" and "PAR 1". Labels of different algorithms stay whole."""
    share_a_name = len(labels) > 1 and len({label.name for label in labels}) == 1
    if share_a_name and all(label.settings for label in labels):
        return tuple(label.settings for label in labels)
    return tuple(label.text for label in labels)


def letters(count: int) -> list[ConfigLabel]:
    """Return the labels A, B, C and so on, which give nothing away."""
    return [ConfigLabel(chr(ord("A") + index)) for index in range(count)]


def config_labels(configs: Sequence[AlgorithmConfig], is_tuned: Callable[[AlgorithmConfig], bool]) -> list[ConfigLabel]:
    """Label each config by its algorithm, then by any settings that tell it from its twins, then by its number."""
    labels: list[ConfigLabel] = []
    for number, config in enumerate(configs, start=1):
        algorithm = config.algorithm
        tuned = is_tuned(config)
        twins = [other for other in configs if other.algorithm is algorithm and is_tuned(other) == tuned]
        differing = [
            f"{algorithm.parameter(name).label} {value}"
            for name, value in config.settings
            if any(dict(twin.settings)[name] != value for twin in twins)
        ]
        title = f"{algorithm.label} (tuned)" if tuned else algorithm.label
        label = ConfigLabel(title, ", ".join(differing[:_MOST_SETTINGS_OF_TWIN]))
        labels.append(label.numbered(number) if label in labels else label)
    return labels


def _differing(config: AlgorithmConfig, other: AlgorithmConfig) -> list[str]:
    """Return the names of the settings with which two runs of one algorithm end differently."""
    mine = config.options_at(MAX_EVALUATIONS)
    theirs = other.options_at(MAX_EVALUATIONS)
    return [name for name in mine if mine[name] != theirs[name]]


def _settings_to_name(config: AlgorithmConfig, others: Sequence[AlgorithmConfig]) -> tuple[list[str], bool]:
    """Return the settings that the label names, and whether further ones differ from those of `others`.

    It names those that it has named before, then one for each curve that it could be taken for, then any that fit.
    """
    differences = [_differing(config, other) for other in others if other.algorithm is config.algorithm]
    names = list(config.named_settings)
    for differing in differences:
        if differing and not set(differing) & set(names):
            names.append(differing[0])
    unnamed = list(dict.fromkeys(name for differing in differences for name in differing if name not in names))
    room = max(0, _USUAL_MOST_SETTINGS - len(names))
    return names + unnamed[:room], len(unnamed) > room


def with_named_settings(pin: AlgorithmConfig, others: Sequence[AlgorithmConfig]) -> AlgorithmConfig:
    """Return the pin, whose label will go on naming the settings that it names beside `others`."""
    names, _ = _settings_to_name(pin, others)
    return replace(pin, named_settings=tuple(names))


def reference_label(
    config: AlgorithmConfig, racers: Sequence[AlgorithmConfig], references: Sequence[AlgorithmConfig], is_tuned: bool
) -> str:
    """Return what sets a pinned or previous curve apart from the racers, and from the other `references`."""
    others = (*racers, *references)
    names, has_more = _settings_to_name(config, others)
    parts = config.settings_in_words(names, MAX_EVALUATIONS)
    if has_more:
        parts.append("…")
    if config.events and any(config.events != other.events for other in others):
        parts.append("changed mid-run")
    if any(each.name == config.name and each.algorithm is not config.algorithm for each in racers):
        parts.append("its earlier code")
    if is_tuned:
        parts.insert(0, f"{config.algorithm.label} (tuned)")
    elif not parts or any(other.name != config.name for other in others):
        parts.insert(0, config.algorithm.label)
    return ", ".join(parts)
