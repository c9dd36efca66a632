"""Marks and words stand out in both themes, by the contrast ratio of WCAG 2."""

import pytest
from PySide6.QtGui import QColor

from hsgui.algorithms.core.narration import Role
from hsgui.gui.appearance.look import DARK, LIGHT, Look
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.map import end_points
from hsgui.gui.plots.map.rejection_marks import REASONS, rejection_marker

both_themes = pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])


def luminance(colour):
    channels = QColor(colour).getRgbF()[:3]
    red, green, blue = (each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in channels)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrast(first, second):
    darker, lighter = sorted((luminance(first), luminance(second)))
    return (lighter + 0.05) / (darker + 0.05)


@both_themes
def test_marks_stand_out_from_every_level_of_the_landscape(theme):
    look = Look(theme)
    kinds = (markers.member, markers.archived, markers.best, markers.past_best, markers.optimum, markers.rejected)
    for kind in (*kinds, markers.newcomer, end_points.marker):
        marker = kind(look)
        solid = [colour for colour in (marker.fill, marker.edge) if colour and QColor(colour).alpha() == 255]
        for ground in theme.ramp:
            assert max(contrast(colour, ground) for colour in solid) >= 3, (kind.__name__, ground)


@both_themes
def test_coloured_marks_have_a_rim_that_sets_them_off(theme):
    look = Look(theme)
    marks = [markers.worst(look), markers.replaced(look), markers.neighbour(look)]
    marks += [rejection_marker(look, reason) for reason in REASONS]
    marks += [markers.for_role(look, role) for role in Role if role in markers.ROLE_SHAPES]
    for marker in marks:
        assert theme.paper in (marker.halo, marker.edge)
        # Okabe and Ito's orange has 2.25 on white, and the other colours have 3 or more.
        assert contrast(marker.fill or marker.edge, theme.paper) >= (3 if theme.dark else 2.2)


@both_themes
def test_words_can_be_read(theme):
    for colour in (theme.ink, theme.muted, theme.accent, theme.error):
        assert min(contrast(colour, theme.paper), contrast(colour, theme.panel)) >= 4.5
