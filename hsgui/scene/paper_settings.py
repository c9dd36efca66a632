"""Where an algorithm's settings came from, and the way back to those of its paper."""

from collections.abc import Sequence
from dataclasses import replace

from hsgui.algorithms.algorithm import Algorithm
from hsgui.engine.plan import Entrant
from hsgui.scene.model import Scene


def listed(words: Sequence[str]) -> str:
    """Join words as a sentence does: "a", "a and b", "a, b and c"."""
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def has_paper(algorithm: Algorithm) -> bool:
    """Return whether the algorithm's defaults come from a paper. Those of our own designs and of variants do not."""
    return bool(algorithm.presets) and not algorithm.citation.startswith("Our")


def paper_entrant(scene: Scene, entrant: Entrant) -> Entrant:
    """Return the algorithm with its paper's settings for the scene's problem, or with its defaults if it has none."""
    algorithm = entrant.algorithm
    return Entrant.read(algorithm, algorithm.for_problems.get(scene.problem.name))


def differences_from_paper(scene: Scene, entrant: Entrant) -> str:
    """Say which values the paper has in place of the entrant's. It is empty if they are all the same."""
    own = dict(entrant.settings)
    names = [name for name, value in paper_entrant(scene, entrant).settings if value != own[name]]
    if not names:
        return ""
    whose = "Its paper has" if has_paper(entrant.algorithm) else "Its defaults are"
    return f"{whose} {listed(paper_entrant(scene, entrant).settings_in_words(names))}."


def has_inherited_size(scene: Scene, entrant: Entrant) -> bool:
    """Return whether the entrant took its size from another algorithm, and its paper has another."""
    return bool(entrant.size_from) and entrant.hms != paper_entrant(scene, entrant).hms


def inheritance_in_words(scene: Scene, entrants: Sequence[Entrant]) -> str:
    """Say which of the entrants took their size from another algorithm, and which sizes are their own."""
    labels = dict(zip(scene.entrants, scene.labels(), strict=True))
    heirs: dict[tuple[str, int], list[Entrant]] = {}
    for entrant in entrants:
        if has_inherited_size(scene, entrant):
            heirs.setdefault((entrant.size_from, entrant.hms), []).append(entrant)
    sentences = []
    for (source, size), group in heirs.items():
        names = listed([labels[each] for each in group])
        sizes = [f"{paper_entrant(scene, each).hms:,}" for each in group]
        own_sizes = sizes[0] if len(set(sizes)) == 1 else listed(sizes)
        if len(group) == 1:
            whose = "its paper has" if has_paper(group[0].algorithm) else "its default is"
        else:
            whose = "their papers have" if all(has_paper(each.algorithm) for each in group) else "their defaults are"
        sentences.append(f"{names} took the size {size:,} from {source}; {whose} {own_sizes}.")
    return " ".join(sentences)


def with_paper_sizes(scene: Scene) -> Scene:
    """Give each entrant that inherited its size the size of its paper."""

    def resized(entrant: Entrant) -> Entrant:
        if has_inherited_size(scene, entrant):
            return entrant.set_throughout({"hms": paper_entrant(scene, entrant).hms})
        return entrant

    return scene.with_entrants(tuple(map(resized, scene.entrants)), scene.focus)


def with_paper_settings(scene: Scene) -> Scene:
    """Give every algorithm of a study its paper's settings.

    Settings that are themselves being compared stay, and the paper's are added after them. Those are the settings of a
    tuned algorithm, and of one that is in the study twice.
    """
    entrants = []
    added = []
    for entrant in scene.entrants:
        has_twin = sum(other.algorithm is entrant.algorithm for other in scene.entrants) > 1
        if has_twin or scene.is_tuned(entrant):
            entrants.append(entrant)
            added.append(paper_entrant(scene, entrant))
        else:
            entrants.append(paper_entrant(scene, entrant))
    entrants += [each for each in dict.fromkeys(added) if each not in entrants]
    return replace(scene, entrants=tuple(entrants))


def lacks_paper_settings(scene: Scene) -> bool:
    """Return whether the scene is a study that `with_paper_settings` would change."""
    is_study = scene.view == "compare" and not (scene.table or scene.sweeps)
    return is_study and with_paper_settings(scene).entrants != scene.entrants
