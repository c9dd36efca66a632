"""Which panels matter most in each workspace, for a stage that is too small to show them all.

Each public function is named after a workspace. It returns the main picture, and the other panels as tabs, with the
most important first.
"""

from PySide6.QtCore import QSize

from hsgui.gui.panels.compact import Compact, Pages
from hsgui.gui.panels.layout import Layout, across, down
from hsgui.scene.views import CompareScene, RaceScene, VarianceScene

# The smallest stages, in pixels, on which the usual layouts fit.
_USUAL_ROOM = QSize(780, 530)
_ROOM_FOR_A_RACE = QSize(900, 560)

# Tabs, each with its title and its panel's name. They are tuples so that they can be joined with +.
_STEP: Pages = (("This step", "caption"),)
_CONVERGENCE: Pages = (("Convergence", "convergence"),)
_MEMORY: Pages = (("Memory", "memory"),)
_VARIABLES: Pages = (("All variables", "variables"),)
_CARD: Pages = (("Algorithm card", "pseudocode"),)
_CURVES: Pages = (("Variance", "variance"), ("Rates", "rates"), ("Bandwidth", "bandwidth"))
_SLICE: Pages = (("Slice", "map"),)


def _around_maps(scene: RaceScene, pages: Pages, headline: str) -> Compact:
    """Return an arrangement whose main picture is the scene's maps."""
    maps = len(scene.configs) if scene.problem.dim > 1 else 1
    return Compact(
        needs=_ROOM_FOR_A_RACE if maps > 1 else _USUAL_ROOM,
        title="Maps" if maps > 1 else "Map",
        main="map",
        pages=pages,
        maps=maps,
        headline=headline,
        keeps_headline=headline == "caption",
    )


def _over_caption(title: str, main: Layout, pages: Pages, maps: int, keeps_caption: bool) -> Compact:
    """Return an arrangement whose headline is the caption."""
    return Compact(_USUAL_ROOM, title, main, pages, maps=maps, headline="caption", keeps_headline=keeps_caption)


def landscape(scene: RaceScene) -> Compact:
    """Put the maps first. A design's drawing takes their place, and so does the progress in many variables."""
    if scene.in_slow_motion:
        return _around_maps(scene, _MEMORY + _CARD, headline="caption")
    headline = "tally" if scene.wants_seeds else ""
    if scene.problem.is_design:
        design = down("", ("score", 0), ("design", 1))
        pages = _CONVERGENCE + _STEP + _MEMORY + _VARIABLES + _SLICE + _CARD
        return Compact(_USUAL_ROOM, "Design", design, pages, maps=len(scene.configs), headline=headline)
    if scene.problem.dim > 2:
        progress = down("", ("score", 0), ("convergence", 1))
        pages = _VARIABLES + _STEP + _MEMORY + _SLICE + _CARD + _CURVES
        return Compact(_USUAL_ROOM, "Progress", progress, pages, headline=headline)
    return _around_maps(scene, _STEP + _CONVERGENCE + _MEMORY + _VARIABLES + _CARD + _CURVES, headline)


def niching(scene: RaceScene) -> Compact:
    """Put the maps first."""
    candidates: Pages = (("Candidates", down("", ("verdicts", 1))),)
    if scene.in_slow_motion:
        return _around_maps(scene, candidates, headline="caption")
    seeds: Pages = (("Other seeds", down("", ("tally", 1))),) if scene.wants_seeds else ()
    pages = (("Peaks held", "held"), *seeds, *_STEP, *candidates, ("Each peak", "peaks"))
    return _around_maps(scene, pages, headline="")


def variance(scene: VarianceScene) -> Compact:
    """Put the cloud and the variance first. In slow motion it is the cloud alone, on which the story is told."""
    last = ("Best value", "best") if scene.variance.selection else ("Theorem 1", "terms")
    pages: Pages = (("Lemma 1.1", down("", ("lemma", 1))), ("Histogram", "histogram"), ("Phase map", "phase"), last)
    if scene.in_slow_motion:
        return _over_caption("Memory", "cloud", (("Variance", "variance"), *pages), maps=1, keeps_caption=True)
    plots = across("", ("cloud", 50), ("variance", 50))
    return _over_caption("Variance", plots, pages, maps=0, keeps_caption=False)


def compare(scene: CompareScene) -> Compact | None:
    """Put one of a study's curves first. Return None for a table or a sweep, which is only one panel."""
    if scene.table or scene.sweeps:
        return None
    main_curve = ("Median and quartiles", "convergence")
    other_curve = ("Variance", "variance")
    if scene.display.panels[:1] == ("variance",):
        main_curve, other_curve = other_curve, main_curve
    pages = (
        ("Results", "results"),
        ("Statistics", "statistics"),
        ("Every run", "runs"),
        other_curve,
        ("ECDF", "ecdf"),
        ("Ranks", "ranks"),
    )
    title, main = main_curve
    return _over_caption(title, main, pages, maps=0, keeps_caption=True)
