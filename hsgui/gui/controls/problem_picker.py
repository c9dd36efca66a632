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
from hsgui.gui.widgets.buttons import button
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up
from hsgui.gui.widgets.typeset import Typeset
from hsgui.gui.widgets.windows import Dialog
from hsgui.problems.builtin import catalogue
from hsgui.problems.builtin.catalogue import function_named
from hsgui.problems.function import Function
from hsgui.problems.problem import Problem
from hsgui.problems.spec import ProblemSpec
from hsgui.support.numerals import shown

# What each item of the gallery holds: its function's name, and the words by which a search finds it.
_NAME_ROLE = Qt.ItemDataRole.UserRole
_WORDS_ROLE = Qt.ItemDataRole.UserRole + 1

_MOST_RANGES = 3  # listed for variables that have no names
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
    """Return the text in which a search looks for the function."""
    words = [function.name, function.title, family, *function.traits, _OTHER_NAMES.get(function.name, "")]
    if "design" in function.traits:
        words.append(_DESIGN_WORDS)
    if function.constraints is not None:
        words.append("constraints")
    return " ".join(words).casefold()


def _range_lines(problem: Problem) -> list[str]:
    """Describe the variables' ranges. Named variables get a line each, unless they all have one range."""
    ranges = [f"{shown(low)} to {shown(high)}" for low, high in problem.bounds]
    if len(set(ranges)) == 1:
        return [f"Range: {ranges[0]}"]
    if problem.instance.names:
        return [f"    {name}: {span}" for name, span in zip(problem.instance.names, ranges, strict=True)]
    rest = "; …" if len(ranges) > _MOST_RANGES else ""
    return [f"Range: {'; '.join(ranges[:_MOST_RANGES])}{rest}"]


def facts(name: str) -> str:
    """Describe a built-in function in a few lines: its variables, ranges, optimum and traits."""
    function = function_named(name)
    problem = ProblemSpec.read(name).build()
    variables = str(function.min_dim)
    optimum_label = "Maximum" if problem.maximize else "Minimum"
    if function.min_dim != function.max_dim:
        variables += f" to {function.max_dim:,}"
        optimum_label += f" in {problem.dim}-D"
    optimum = "not known" if problem.optimum is None else shown(problem.optimum, 8)
    lines = [
        f"Name in scenes: {name}",
        f"Variables: {variables}",
        *_range_lines(problem),
        f"{optimum_label}: {optimum}",
        f"Traits: {', '.join(function.traits)}",
    ]
    if problem.instance.note:
        lines.append(problem.instance.note)
    if "design" in function.traits:
        lines.append(_DESIGN_ADVICE)
    return "\n".join(lines)


def _empty_gallery() -> QListWidget:
    """Make a list that shows its items as a grid of captioned pictures."""
    gallery = QListWidget()
    gallery.setAccessibleName("Problems")
    gallery.setViewMode(QListWidget.ViewMode.IconMode)
    gallery.setResizeMode(QListWidget.ResizeMode.Adjust)
    gallery.setMovement(QListWidget.Movement.Static)
    gallery.setIconSize(QSize(thumbnails.SIDE, thumbnails.SIDE))
    gallery.setGridSize(QSize(128, 148))
    gallery.setWordWrap(True)
    return gallery


class ProblemPicker(Dialog):
    """A dialog for choosing a built-in function by its picture. It does not block the window, so a run goes on."""

    def __init__(
        self, parent: QWidget, look: Look, current: str, two_variables_only: bool, pick: Callable[[str], None]
    ) -> None:
        """`current` names the function that is selected at first. `pick` is given the name of the one chosen."""
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Choose a problem")
        self._pick = pick
        self.search = QLineEdit(placeholderText="Search by name or property: ackley, separable, engineering, cec…")
        self.search.setAccessibleName("Search problems")
        self.search.textChanged.connect(self._filter)
        self.gallery = _empty_gallery()
        self.gallery.currentItemChanged.connect(self._describe)
        self.gallery.itemDoubleClicked.connect(self._choose)
        self.title = label("", "title", wrap=True)
        self.formula = Typeset(look, height=80)
        self.facts = label(wrap=True)
        self.use = button("Use this problem", self._choose, primary=True)
        self._lay_out()
        self._fill(look, current, two_variables_only)
        self.resize(1010, 620)

    def _lay_out(self) -> None:
        self.title.setFixedWidth(300)
        details = QWidget()
        details_column = line_up(QVBoxLayout(details), self.title, self.formula, self.facts, gap=6)
        details_column.addStretch(1)
        details_column.addWidget(self.use)
        choices = QWidget()
        line_up(QVBoxLayout(choices), self.search, self.gallery, gap=6)
        line_up(QHBoxLayout(self), choices, details, stretching=choices, gap=14, margins=(11, 11, 11, 11))

    def _fill(self, look: Look, current: str, two_variables_only: bool) -> None:
        """Add an item for each function, and select the current one, or else the first."""
        for family, functions in catalogue.offered().items():
            for function in functions:
                if two_variables_only and function.default_dim != 2:
                    continue
                picture = self._picture(look, function)
                icon = QIcon(picture)
                icon.addPixmap(picture, QIcon.Mode.Selected)  # or Qt would tint the selected picture
                item = QListWidgetItem(icon, function.title, self.gallery)
                item.setSizeHint(QSize(122, 142))
                item.setData(_NAME_ROLE, function.name)
                item.setData(_WORDS_ROLE, _search_words(function, family))
                if function.name == current or self.gallery.count() == 1:
                    self.gallery.setCurrentItem(item)

    def _picture(self, look: Look, function: Function) -> QPixmap:
        """Return the drawing of an engineering design, or the heat map of any other function."""
        if drawing := drawing_for(function):
            return design_thumbnail(look, function, drawing, thumbnails.SIDE, self.devicePixelRatioF())
        return QPixmap(heat_map(np.asarray(thumbnails.thumbnail(function.name)), look.theme))

    @Slot(str)
    def _filter(self, text: str) -> None:
        """Show only the functions that match every word of the text, and select the first of them."""
        items = [self.gallery.item(row) for row in range(self.gallery.count())]
        words = text.casefold().split()
        for item in items:
            matches = all(word in item.data(_WORDS_ROLE) for word in words)
            item.setHidden(not matches)
        first = next((item for item in items if not item.isHidden()), None)
        self.gallery.setCurrentRow(-1 if first is None else self.gallery.row(first))

    def _describe(self, item: QListWidgetItem | None) -> None:
        """Show the selected function's formula and facts beside the gallery."""
        self.use.setEnabled(item is not None)
        if item is None:
            self.title.setText("Nothing matches")
            self.formula.show_latex("")
            self.facts.setText("")
            return
        name = item.data(_NAME_ROLE)
        latex = function_named(name).latex
        self.title.setText(item.text())
        self.formula.show_latex(f"f={latex}" if latex else "")
        self.facts.setText(facts(name))

    def _choose(self) -> None:
        item = self.gallery.currentItem()
        if item is not None:
            self._pick(item.data(_NAME_ROLE))
            self.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose()
        elif event.key() == Qt.Key.Key_Down:
            self.gallery.setFocus()
        else:
            super().keyPressEvent(event)
