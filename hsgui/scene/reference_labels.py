"""Short labels for pinned and previous curves, which tell each from the other curves of its chart."""

from collections.abc import Sequence
from dataclasses import replace

from hsgui.engine.plan import AlgorithmConfig
from hsgui.support.checks import MAX_EVALUATIONS

_USUAL_MOST_SETTINGS = 3  # in a label; more are named only to tell two curves apart


def _differing(config: AlgorithmConfig, other: AlgorithmConfig) -> list[str]:
    """Return the names of the settings with which two runs of one algorithm end differently."""
    mine = config.options_at(MAX_EVALUATIONS)
    theirs = other.options_at(MAX_EVALUATIONS)
    return [name for name in mine if mine[name] != theirs[name]]


def _settings_to_name(config: AlgorithmConfig, others: Sequence[AlgorithmConfig]) -> tuple[list[str], bool]:
    """Return the settings that the label names, and whether further ones differ from those of `others`."""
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
