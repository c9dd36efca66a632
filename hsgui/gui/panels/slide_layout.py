"""How the panels that a slide or an export lists by name are arranged."""

from collections.abc import Sequence

from hsgui.gui.panels.layout import Layout, across, down

_OF_FIXED_HEIGHT = ("tally", "verdicts", "lemma")
_SCHEDULES = ("bandwidth", "rates")
_GROUPS: dict[str, Layout] = {"schedules": down("schedules", *((name, 1) for name in _SCHEDULES))}


def slide_layout(names: Sequence[str], maps: int = 1, tall: bool = False, slow: bool = False) -> Layout:
    """Lay out the named panels. The first is the largest, and most of the others go beside it.

    The score goes above them all, and the caption and the tally beneath, where there is height to spare.
    `maps` is the number of maps, `tall` says that the slide is higher than it is wide, and `slow` that it is in slow
    motion.
    """
    if "schedules" in names:
        names = [name for name in names if name not in _SCHEDULES]
    above = [name for name in names if name == "score"]
    others = [name for name in names if name != "score"]
    if not others:  # the score is then the main panel
        others = [above.pop()]
    main, *others = others
    if main == "map" and maps > 1 and slow:
        return _race_in_slow_motion(others)

    needs_full_height = main in ("design", "cloud") or (main == "map" and not (tall and maps == 2))
    below = [] if needs_full_height else [name for name in others if name in ("caption", "tally")]
    beside = [name for name in others if name not in below]
    body = _GROUPS.get(main, main)
    if main == "design" and above:  # each score stands over its own drawing
        body = down("", (above.pop(), 0), (main, 1))
    if beside and main == "map" and maps > 2:  # so many maps need the whole width
        row_beneath = across("", *((_stacked([name]), 1) for name in beside))
        body = down("", (body, 62), (row_beneath, 38))
    elif beside:
        share = _share_of_width(main, maps, tall)
        body = across("", (body, share), (_stacked(beside), 100 - share))
    return down("", *((name, 0) for name in above), (body, 1), *((name, 0) for name in below))


def _race_in_slow_motion(names: Sequence[str]) -> Layout:
    """Put the maps on top. The caption matters most here, so it goes beneath them, with any other panels beside it."""
    others = [name for name in names if name != "caption"]
    foot = across("", ("caption", 50), (_stacked(others), 50)) if others else "caption"
    if all(name in _OF_FIXED_HEIGHT for name in others):
        return down("", ("map", 1), (foot, 0))
    return down("", ("map", 68), (foot, 32))


def _stacked(names: Sequence[str]) -> Layout:
    """Stack panels. Those of a fixed height come first, and take only that height unless there are no others."""
    fixed = [name for name in names if name in _OF_FIXED_HEIGHT]
    flexible = [(_GROUPS.get(name, name), 2 if name == "caption" else 3) for name in names if name not in fixed]
    if not flexible:
        *upper, last = fixed
        return down("", *((name, 0) for name in upper), (last, 1))
    return down("", *((name, 0) for name in fixed), (down("", *flexible), 1))


def _share_of_width(main: str, maps: int, tall: bool) -> int:
    """Return the percentage of the width that the main panel gets, when others stand beside it.

    Maps get the width that squares need.
    """
    if main == "design":
        return 64
    if main == "cloud":
        return 54
    if main != "map":
        return 62
    if maps == 2:
        return 68
    return 60 if tall else 50
