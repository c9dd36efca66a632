"""A lesson's step, above the plot."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout

from hsgui.engine.caption import Phrase
from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.caption import CaptionBox
from hsgui.gui.teaching.guide import Guide
from hsgui.gui.widgets.basic import button, label, line_up, row, tool
from hsgui.gui.widgets.typeset import Typeset


class LessonStrip(QFrame):
    """Its height is fixed, so that the plot does not jump from step to step."""

    def __init__(self, guide: Guide, look: Look, presenting: bool = False) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._guide = guide
        guide.ink = look.theme.ink
        self.title, self.place = label("", "title"), label("", "help")
        self.title.setMinimumWidth(1)
        lines = 2.7 if presenting else 2.1
        self.text, self.question, self.math = CaptionBox(look, lines), CaptionBox(look, lines), Typeset(look, 40)
        self.text.setAccessibleName("Lesson text")
        self.question.setAccessibleName("Question and answer")
        self.answer = button("Answer", guide.reveal)
        self.back, self.next = (
            button("Back", lambda: guide.move(-1)),
            button("Next", lambda: guide.move(1), primary=True),
        )
        leave = tool("close", look.theme.muted, "Leave the lesson", guide.leave, 16)
        buttons = row(self.answer, self.back, self.next, leave, stretching=-1)
        parts, margins = (self.title, self.math, self.place, buttons), (look.px(14), 0, look.px(10), 0)
        whole = line_up(QVBoxLayout(self), row(self.text, self.question, stretching=-1), margins=(0, 2, 0, 4))
        whole.insertLayout(0, line_up(QHBoxLayout(), *parts, stretching=self.math, gap=look.px(12), margins=margins))
        buttons.setVisible(not presenting)
        guide.changed.connect(self.show_step)
        self.hide()

    @Slot()
    def show_step(self) -> None:
        guide = self._guide
        lesson, step = guide.lesson, guide.step
        self.setVisible(step is not None)
        if lesson is None or step is None:
            return
        ending = ", the last" * (guide.index + 1 == len(lesson.steps))
        self.title.setText(step.title or lesson.title)
        self.place.setText(
            f"{'compiling ahead · ' * guide.preparing}step {guide.index + 1} of {len(lesson.steps)}{ending}"
        )
        self.math.show_latex(step.math)
        self.text.show_caption([[Phrase(step.text)]])
        lead, words = ("Answer:", step.answer) if guide.revealed and step.answer else ("Predict:", step.question)
        self.question.show_caption([[Phrase(f"{lead} {words}", strong=True)]] if words else [])
        self.answer.setEnabled(bool(step.answer) and not guide.revealed)
        self.back.setEnabled(guide.index > 0)
        self.next.setEnabled(guide.index + 1 < len(lesson.steps))
