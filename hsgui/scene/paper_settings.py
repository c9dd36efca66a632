"""Where an algorithm's settings came from, and the way back to those of its paper."""

from collections.abc import Sequence
from dataclasses import replace

from hsgui.algorithms.core.algorithm import Algorithm
from hsgui.engine.plan import AlgorithmConfig
from hsgui.scene.model import Scene
from hsgui.scene.views import AlgorithmScene, CompareScene


def listed(words: Sequence[str]) -> str:
    """Join words as a sentence does: "a", "a and b", "a, b and c"."""
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def has_paper(algorithm: Algorithm) -> bool:
    """Return whether the algorithm's defaults come from a paper. Those of our own designs and of variants do not."""
    return bool(algorithm.presets) and not algorithm.is_our_design


def paper_config(scene: AlgorithmScene, config: AlgorithmConfig) -> AlgorithmConfig:
    """Return the algorithm with its paper's settings for the scene's problem, or with its defaults if it has none."""
    algorithm = config.algorithm
    return AlgorithmConfig.read(algorithm, algorithm.for_problems.get(scene.problem.name))


def differences_from_paper(scene: AlgorithmScene, config: AlgorithmConfig) -> str:
    """Say which values the paper has in place of the config's. It is empty if they are all the same."""
    own = dict(config.settings)
    paper = paper_config(scene, config)
    names = [name for name, value in paper.settings if value != own[name]]
    if not names:
        return ""
    whose = "Its paper has" if has_paper(config.algorithm) else "Its defaults are"
    return f"{whose} {listed(paper.settings_in_words(names))}."


def has_inherited_size(scene: AlgorithmScene, config: AlgorithmConfig) -> bool:
    """Return whether the config took its size from another algorithm, and its paper has another."""
    return bool(config.size_from) and config.hms != paper_config(scene, config).hms


def inheritance_in_words(scene: AlgorithmScene, configs: Sequence[AlgorithmConfig]) -> str:
    """Say which of the configs took their size from another algorithm, and which sizes are their own."""
    labels = dict(zip(scene.configs, scene.labels(), strict=True))
    by_source: dict[tuple[str, int], list[AlgorithmConfig]] = {}  # by whose size they took, and what it is
    for config in configs:
        if has_inherited_size(scene, config):
            by_source.setdefault((config.size_from, config.hms), []).append(config)
    sentences = []
    for (source, size), group in by_source.items():
        names = listed([labels[each] for each in group])
        sentences.append(f"{names} took the size {size:,} from {source}; {_own_sizes_in_words(scene, group)}.")
    return " ".join(sentences)


def _own_sizes_in_words(scene: AlgorithmScene, configs: Sequence[AlgorithmConfig]) -> str:
    """Say which sizes the configs would have by themselves: "its paper has 10"."""
    all_have_papers = all(has_paper(each.algorithm) for each in configs)
    if len(configs) == 1:
        whose = "its paper has" if all_have_papers else "its default is"
    else:
        whose = "their papers have" if all_have_papers else "their defaults are"
    sizes = [f"{paper_config(scene, each).hms:,}" for each in configs]
    are_alike = len(set(sizes)) == 1
    return f"{whose} {sizes[0] if are_alike else listed(sizes)}"


def with_paper_sizes(scene: CompareScene) -> CompareScene:
    """Give each config that inherited its size the size of its paper."""

    def resized(config: AlgorithmConfig) -> AlgorithmConfig:
        if has_inherited_size(scene, config):
            return config.set_throughout({"hms": paper_config(scene, config).hms})
        return config

    return scene.with_configs(tuple(map(resized, scene.configs)), scene.focus)


def with_paper_settings(scene: CompareScene) -> CompareScene:
    """Give every algorithm of a study its paper's settings.

    Settings that are themselves being compared stay, and the paper's are added after them. Those are the settings of a
    tuned algorithm, and of one that is in the study twice.
    """
    configs = []
    added = []
    for config in scene.configs:
        has_twin = sum(other.algorithm is config.algorithm for other in scene.configs) > 1
        if has_twin or scene.is_tuned(config):
            configs.append(config)
            added.append(paper_config(scene, config))
        else:
            configs.append(paper_config(scene, config))
    configs += [each for each in dict.fromkeys(added) if each not in configs]
    return replace(scene, configs=tuple(configs))


def lacks_paper_settings(scene: Scene) -> bool:
    """Return whether the scene is a study that `with_paper_settings` would change."""
    if not isinstance(scene, CompareScene) or scene.table or scene.sweeps:
        return False
    return with_paper_settings(scene).configs != scene.configs
