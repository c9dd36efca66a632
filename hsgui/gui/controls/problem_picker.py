"""A searchable gallery of the functions."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtGui import QIcon, QKeyEvent, QPixmap
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from hsgui.algorithms.harmony.differential import DIFFERENTIAL
from hsgui.gui.appearance.look import Look
from hsgui.gui.controls import thumbnails
from hsgui.gui.plots.base.rank_colours import heat_map
from hsgui.gui.plots.designs.registry import drawing_for
from hsgui.gui.plots.designs.thumbnail import design_thumbnail
from hsgui.gui.widgets.basic import button, label, line_up
from hsgui.gui.widgets.typeset import Typeset
from hsgui.gui.widgets.windows import Dialog
from hsgui.problems.builtin import catalogue
from hsgui.problems.builtin.catalogue import function_named
from hsgui.problems.function import Function
from hsgui.problems.problem import Problem
from hsgui.problems.spec import ProblemSpec
from hsgui.support.numerals import shown

_NAME = Qt.ItemDataRole.UserRole
_WORDS = Qt.ItemDataRole.UserRole + 1
_DESIGN_ADVICE = (
    f"\nTry the algorithm “{DIFFERENTIAL.label}”. It changes variables together, which suits the designs. "
    "HS and EHS often stop short of the best."
)
_DESIGN_WORDS = "engineering designs real-world real world applied applications practical"
# What else people call each design, and its field.
_OTHER_NAMES = {
    "pressure-vessel": "mechanical tank mixed stock sizes",
    "welded-beam": "mechanical structural cantilever",
    "spring": "mechanical tension/compression coil",
    "gear-train": "mechanical gears integer",
    "speed-reducer": "mechanical gears gearbox golinski mixed integer",
    "truss-10": "civil structural 10-bar cantilever stock sizes",
    "water-network": "civil hydraulic pipes two-loop distribution stock sizes",
}


def _search_words(function: Function, family: str) -> str:
    words = [function.name, function.title, family, *function.traits, _OTHER_NAMES.get(function.name, "")]
    if "design" in function.traits:
        words.append(_DESIGN_WORDS)
    if function.constraints is not None:
        words.append("constraints")
    return " ".join(words).casefold()


def _range_lines(problem: Problem) -> list[str]:
    """Give named variables a line each, unless they all have one range."""
    ranges = [f"{shown(low)} to {shown(high)}" for low, high in problem.bounds]
    if len(set(ranges)) == 1:
        return [f"Range: {ranges[0]}"]
    if problem.instance.names:
        return [f"    {name}: {span}" for name, span in zip(problem.instance.names, ranges, strict=True)]
    rest = "; …" if len(ranges) > 3 else ""
    return [f"Range: {'; '.join(ranges[:3])}{rest}"]


def facts(name: str) -> str:
    function, problem = function_named(name), ProblemSpec.read(name).build()
    fixed = function.min_dim == function.max_dim
    optimum = "not known" if problem.optimum is None else shown(problem.optimum, 8)
    lines = [
        f"Name in scenes: {name}",
        f"Variables: {function.min_dim}" + ("" if fixed else f" to {function.max_dim:,}"),
        *_range_lines(problem),
        f"{'Maximum' if problem.maximize else 'Minimum'}{'' if fixed else f' in {problem.dim}-D'}: {optimum}",
        f"Traits: {', '.join(function.traits)}",
        problem.instance.note,
        _DESIGN_ADVICE if "design" in function.traits else "",
    ]
    return "\n".join(filter(None, lines))


class ProblemPicker(Dialog):
    """It does not block the window, so a run goes on behind it."""

    def __init__(self, parent: QWidget, look: Look, current: str, planar: bool, pick: Callable[[str], None]) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Choose a problem")
        self._pick = pick
        self.search = QLineEdit(placeholderText="Search by name or property: ackley, separable, engineering, cec…")
        self.search.setAccessibleName("Search problems")
        self.search.textChanged.connect(self._filter)
        self.gallery = QListWidget()
        self.gallery.setAccessibleName("Problems")
        self.gallery.setViewMode(QListWidget.ViewMode.IconMode)
        self.gallery.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.gallery.setMovement(QListWidget.Movement.Static)
        self.gallery.setIconSize(QSize(thumbnails.SIDE, thumbnails.SIDE))
        self.gallery.setGridSize(QSize(128, 148))
        self.gallery.setWordWrap(True)
        self.gallery.currentItemChanged.connect(self._describe)
        self.gallery.itemDoubleClicked.connect(self._choose)
        self.title, self.formula, self.facts = label("", "title", True), Typeset(look, 80), label(wrap=True)
        self.use = button("Use this problem", self._choose, primary=True)
        self._lay_out()
        self._fill(look, current, planar)
        self.resize(1010, 620)

    def _lay_out(self) -> None:
        self.title.setFixedWidth(300)
        details = QWidget()
        line_up(QVBoxLayout(details), self.title, self.formula, self.facts, self.use, gap=6).insertStretch(3, 1)
        line_up(QVBoxLayout(choices := QWidget()), self.search, self.gallery, gap=6)
        line_up(QHBoxLayout(self), choices, details, stretching=choices, gap=14, margins=(11, 11, 11, 11))

    def _fill(self, look: Look, current: str, planar: bool) -> None:
        for family, functions in catalogue.offered().items():
            for function in functions:
                if planar and function.default_dim != 2:
                    continue
                picture = self._picture(look, function)
                icon = QIcon(picture)
                icon.addPixmap(picture, QIcon.Mode.Selected)
                item = QListWidgetItem(icon, function.title, self.gallery)
                item.setSizeHint(QSize(122, 142))
                item.setData(_NAME, function.name)
                item.setData(_WORDS, _search_words(function, family))
                if function.name == current or self.gallery.count() == 1:
                    self.gallery.setCurrentItem(item)

    def _picture(self, look: Look, function: Function) -> QPixmap:
        if drawing := drawing_for(function):
            return design_thumbnail(look, function, drawing, thumbnails.SIDE, self.devicePixelRatioF())
        return QPixmap(heat_map(np.asarray(thumbnails.thumbnail(function.name)), look.theme))

    @Slot(str)
    def _filter(self, text: str) -> None:
        items = [self.gallery.item(row) for row in range(self.gallery.count())]
        for item in items:
            item.setHidden(not all(word in item.data(_WORDS) for word in text.casefold().split()))
        first = next((item for item in items if not item.isHidden()), None)
        self.gallery.setCurrentRow(-1 if first is None else self.gallery.row(first))

    def _describe(self, item: QListWidgetItem | None) -> None:
        self.use.setEnabled(item is not None)
        self.title.setText("Nothing matches" if item is None else item.text())
        self.formula.show_latex("f=" + latex if (latex := item and function_named(item.data(_NAME)).latex) else "")
        self.facts.setText("" if item is None else facts(item.data(_NAME)))

    def _choose(self) -> None:
        if (item := self.gallery.currentItem()) is not None:
            self._pick(item.data(_NAME))
            self.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose()
        elif event.key() == Qt.Key.Key_Down:
            self.gallery.setFocus()
        else:
            super().keyPressEvent(event)
