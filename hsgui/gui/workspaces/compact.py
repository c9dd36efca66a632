"""Which panels matter most in each workspace, for a stage that is too small to show them all."""

from PySide6.QtCore import QSize

from hsgui.gui.panels.compact import Compact, Pages
from hsgui.gui.panels.layout import across, down
from hsgui.scene.views import CompareScene, RaceScene, VarianceScene

_USUAL_ROOM = QSize(780, 530)
_ROOM_FOR_A_RACE = QSize(900, 560)

_STEP: Pages = (("This step", "caption"),)
_CONVERGENCE: Pages = (("Convergence", "convergence"),)
_MEMORY: Pages = (("Memory", "memory"),)
_VARIABLES: Pages = (("All variables", "variables"),)
_CARD: Pages = (("Algorithm card", "pseudocode"),)
_CURVES: Pages = (("Variance", "variance"), ("Rates", "rates"), ("Bandwidth", "bandwidth"))
_SLICE: Pages = (("Slice", "map"),)


def _maps(scene: RaceScene, pages: Pages, headline: str) -> Compact:
    maps = len(scene.configs) if scene.problem.dim > 1 else 1
    needs = _ROOM_FOR_A_RACE if maps > 1 else _USUAL_ROOM
    return Compact(needs, "Maps" if maps > 1 else "Map", "map", pages, maps, headline, headline == "caption")


def landscape(scene: RaceScene) -> Compact:
    if scene.in_slow_motion:
        return _maps(scene, _MEMORY + _CARD, "caption")
    tally = "tally" if scene.wants_seeds else ""
    if scene.problem.is_design:
        design = down("", ("score", 0), ("design", 1))
        pages = _CONVERGENCE + _STEP + _MEMORY + _VARIABLES + _SLICE + _CARD
        return Compact(_USUAL_ROOM, "Design", design, pages, len(scene.configs), tally)
    if scene.problem.dim > 2:
        progress = down("", ("score", 0), ("convergence", 1))
        pages = _VARIABLES + _STEP + _MEMORY + _SLICE + _CARD + _CURVES
        return Compact(_USUAL_ROOM, "Progress", progress, pages, headline=tally)
    return _maps(scene, _STEP + _CONVERGENCE + _MEMORY + _VARIABLES + _CARD + _CURVES, tally)


def niching(scene: RaceScene) -> Compact:
    candidates: Pages = (("Candidates", down("", ("verdicts", 1))),)
    if scene.in_slow_motion:
        return _maps(scene, candidates, "caption")
    seeds: Pages = (("Other seeds", down("", ("tally", 1))),) if scene.wants_seeds else ()
    return _maps(scene, (("Peaks held", "held"), *seeds, *_STEP, *candidates, ("Each peak", "peaks")), "")


def variance(scene: VarianceScene) -> Compact:
    plots = across("", ("cloud", 50), ("variance", 50))
    last = ("Best value", "best") if scene.variance.selection else ("Theorem 1", "terms")
    pages: Pages = (("Lemma 1.1", down("", ("lemma", 1))), ("Histogram", "histogram"), ("Phase map", "phase"), last)
    if scene.in_slow_motion:  # the story is told on the cloud
        pages = (("Variance", "variance"), *pages)
        return Compact(_USUAL_ROOM, "Memory", "cloud", pages, headline="caption", keeps_headline=True)
    return Compact(_USUAL_ROOM, "Variance", plots, pages, maps=0, headline="caption")


def compare(scene: CompareScene) -> Compact | None:
    """A table or a sweep is one panel, so it has nothing to fold away."""
    if scene.table or scene.sweeps:
        return None
    curves: Pages = (("Median and quartiles", "convergence"), ("Variance", "variance"))
    if scene.display.panels[:1] == ("variance",):
        curves = curves[::-1]
    (title, main), other_curve = curves
    pages = (
        ("Results", "results"),
        ("Statistics", "statistics"),
        ("Every run", "runs"),
        other_curve,
        ("ECDF", "ecdf"),
        ("Ranks", "ranks"),
    )
    return Compact(_USUAL_ROOM, title, main, pages, maps=0, headline="caption", keeps_headline=True)
