"""A lesson's words: above the run, or filling the room where a step has no run to show."""

from dataclasses import replace

from PySide6.QtCore import Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QVBoxLayout

from hsgui.gui.appearance.look import Look
from hsgui.gui.teaching.guide import Guide, Next
from hsgui.gui.teaching.wording import above_a_run, formula, whole_slide
from hsgui.gui.widgets.basic import button, label, line_up, row, tool
from hsgui.gui.widgets.prose import Paragraph, Prose
from hsgui.gui.widgets.typeset import Typeset
from hsgui.scene.prose import pieces


class LessonStrip(QFrame):
    def __init__(self, guide: Guide, look: Look) -> None:
        super().__init__()
        self.setObjectName("stage" if look.slide else "banner")
        self._guide, self.look, px = guide, look, look.px
        guide.ink = look.theme.ink
        self.title, self.math = Prose(look, "Step title"), Typeset(look, 36, size=16)
        self.words, self.page = Prose(look, "Lesson text"), Prose(look, "Lesson page", fills=True)
        self.place = label("", "help")
        self.next = button("Next", guide.advance, primary=True)
        self.next.setMinimumWidth(px(120))
        self.back, self.skip = button("Back", guide.retreat), button("Skip", lambda: guide.go_to(guide.index + 1))
        leave = tool("close", look.theme.muted, "Leave the lesson", guide.leave, 16)
        buttons = row(self.place, self.back, self.next, self.skip, leave, stretching=-1)
        self._top = row(self.title, self.math, buttons)
        self._column = line_up(QVBoxLayout(self), self._top, self.words, self.page, stretching=self.page)
        buttons.setVisible(not look.slide)
        guide.changed.connect(self.show_step)
        self.hide()

    @property
    def fills(self) -> bool:
        """Whether the step is words alone, which then take all the room."""
        step = self._guide.step
        return step is not None and step.scene is None

    @Slot()
    def show_step(self) -> None:
        guide, look = self._guide, self.look
        lesson, step = guide.lesson, guide.step
        self.setVisible(step is not None)
        if lesson is None or step is None:
            return
        fills, titled = self.fills, replace(step, title=step.title or lesson.title)
        side = look.px(14 if not fills else 70)
        self._column.setContentsMargins(side, look.px(4), side if fills else look.px(10), look.px(5))
        self.words.setVisible(not fills)
        self.page.setVisible(fills)
        self._top.setVisible(not (fills and look.slide))
        self.title.show_words(
            [] if fills else [Paragraph(pieces(titled.title), 21 if look.slide else 17, look.theme.ink, bold=True)]
        )
        self.math.show_latex(step.math * bool(not fills and formula(step, look, 0, guide.revealed, 0)))
        self.math.setFixedWidth(int(self.width() * (0.52 if look.slide else 0.33)) * bool(step.math))
        states = guide.revealed, not guide.revealed
        if fills:
            self.page.show_words(*(whole_slide(titled, look, each) for each in states))
        else:
            self.words.show_words(*(above_a_run(step, look, each) for each in states))
        self.place.setText(f"{'compiling ahead · ' * guide.preparing}{guide.index + 1} of {len(lesson.steps)}")
        self.next.setText(guide.coming.value.capitalize())
        self.next.setEnabled(guide.coming is not Next.NOTHING)
        self.skip.setEnabled(guide.index + 1 < len(lesson.steps))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.oldSize().width() != self.width() and self._guide.step is not None:
            self.show_step()
