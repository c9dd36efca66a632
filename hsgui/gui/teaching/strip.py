"""A lesson's words: above the run, or filling the room where a step has no run to show."""

from dataclasses import replace

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QVBoxLayout, QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.teaching.guide import Guide, Next
from hsgui.gui.teaching.wording import RESTORE_KEY, above_a_run, shown_math, whole_slide
from hsgui.gui.widgets.buttons import button, icon_button
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import column, line_up, row
from hsgui.gui.widgets.prose import Paragraph, Prose
from hsgui.gui.widgets.typeset import Typeset
from hsgui.lessons.lesson import Step
from hsgui.lessons.prose import pieces

# Enlarged words may take these shares of a slide's height. Beyond that they would take the room of the pictures.
_TITLE_SHARE = 0.07
_WORDS_SHARE = 0.155
_WIDE = 1050  # wide enough for a larger formula, and to say that later steps are being prepared
_NARROW = 820  # too narrow for the title, the formula and the buttons on one line
_SMALL_TYPE = 0.87  # of the words' usual size, in a low window
_INVITATION = "This step has no scene of its own, so here is another to try things on."


class LessonStrip(QFrame):
    """The words of the guide's step. In the window it also has the buttons that move through the lesson."""

    def __init__(self, guide: Guide, look: Look) -> None:
        super().__init__()
        self.setObjectName("stage" if look.slide else "banner")
        self._guide = guide
        self.look = look
        self._is_compact = False
        if not look.slide:
            self.setMinimumWidth(1)  # the formula's width follows the strip's, and must not widen the window
        guide.ink = look.theme.ink
        self.title = Prose(look, "Step title", enlarged_share=_TITLE_SHARE)
        self.math = Typeset(look, 36, size=16)
        self.words = Prose(look, "Lesson text", enlarged_share=_WORDS_SHARE)  # above a scene
        self.page = Prose(look, "Lesson page", fills=True)  # in place of a scene
        self._lay_out(self._make_buttons())
        guide.changed.connect(self.show_step)
        self.hide()

    def _make_buttons(self) -> QWidget:
        guide = self._guide
        self.place = label("", "help")  # such as "3 of 12"
        self.restore = button("Restore", guide.restore_settings)
        self.restore.setToolTip(f"Restore the step’s original settings ({RESTORE_KEY})")
        self.back = button("Back", guide.retreat)
        self.next = button("Next", guide.advance, primary=True)
        self.next.setMinimumWidth(self.look.px(120))
        self.skip = button("Skip", lambda: guide.go_to(guide.index + 1))
        leave = icon_button("close", self.look.theme.muted, "Leave the lesson", guide.leave, size=16)
        return row(self.restore, self.place, self.back, self.next, self.skip, leave, stretching=-1)

    def _lay_out(self, buttons: QWidget) -> None:
        px = self.look.px
        self._top = row(self.title, self.math, buttons)
        self._sheet = column(self.page)  # it alone has wide margins, so that the buttons stand still between steps
        self._sheet.setContentsMargins(px(70) - px(14), 0, px(70) - px(10), 0)  # 70 each, with the strip's own
        layout = line_up(QVBoxLayout(self), self._top, self.words, self._sheet, stretching=self._sheet)
        layout.setContentsMargins(px(14), px(4), px(10), px(5))
        if (top_row := self._top.layout()) is not None:  # so that a title of two lines does not move the buttons
            top_row.setAlignment(buttons, Qt.AlignmentFlag.AlignTop)
        buttons.setContentsMargins(0, px(4), 0, 0)
        buttons.setVisible(not self.look.slide)

    @property
    def fills(self) -> bool:
        """Whether the words take all the room. In the window they make way for a scene after presenting."""
        step = self._guide.step
        return step is not None and step.scene is None and (self.look.slide or not self._guide.borrows_scene)

    def set_compact(self, compact: bool) -> None:
        """Set whether the words above a scene are small, and take no room for an answer that is still to come."""
        if compact != self._is_compact:
            self._is_compact = compact
            self.words.look = replace(self.look, scale=self.look.scale * (_SMALL_TYPE if compact else 1))
            self.words.show_words([])  # or the same words would keep their size
            self.show_step()

    @Slot()
    def show_step(self) -> None:
        """Bring the words and the buttons up to date."""
        guide = self._guide
        look = self.look
        step = guide.step
        self.setVisible(step is not None)
        if guide.lesson is None or step is None:
            return
        fills = self.fills
        self.words.setVisible(not fills)
        self._sheet.setVisible(fills)
        self.page.setVisible(fills)
        self._top.setVisible(not (fills and look.slide))
        titled = replace(step, title=step.title or guide.lesson.title)
        if fills:
            self._show_page(titled)
        else:
            self._show_above_scene(titled)
        place = f"{guide.index + 1} of {len(guide.lesson.steps)}"
        has_room = look.slide or self.width() >= _WIDE
        self.place.setText(f"preparing later steps · {place}" if guide.preparing and has_room else place)
        self.restore.setVisible(guide.settings_changed)
        self.next.setText(guide.coming.value.capitalize())
        self.next.setEnabled(guide.coming is not Next.NOTHING)
        self.skip.setEnabled(guide.index + 1 < len(guide.lesson.steps))

    def _show_page(self, step: Step) -> None:
        """Show a step that has no scene, as a whole page of words."""
        revealed = self._guide.revealed
        self.title.show_words([])
        self.math.show_latex("")
        self._place_math(beside_title=True)
        self.math.setFixedWidth(0)
        shown = whole_slide(step, self.look, revealed)
        other = whole_slide(step, self.look, not revealed)  # it must fit too, so that the answer moves nothing
        self.page.show_words(shown, other)

    def _show_above_scene(self, step: Step) -> None:
        look = self.look
        revealed = self._guide.revealed
        if step.kind in ("title", "recap"):  # the scene below is borrowed
            step = Step(scene=None, title=step.title, text=_INVITATION, kind=step.kind)
        title_size = 21 if look.slide else 17
        self.title.show_words([Paragraph(pieces(step.title), title_size, look.theme.ink, bold=True)])
        self.math.show_latex(shown_math(step, revealed))
        is_narrow = not look.slide and self.width() < _NARROW
        self._place_math(beside_title=not (is_narrow and step.math))
        self.math.setFixedWidth(int(self.width() * self._math_share()) if step.math else 0)
        shown = above_a_run(step, look, revealed, self._guide.settings_changed)
        if self._is_compact:
            self.words.show_words(shown)
        else:  # there is room for the words both before and after the answer, so that the answer moves nothing
            before = above_a_run(step, look, revealed=False)
            after = above_a_run(step, look, revealed=True)
            self.words.show_words(shown, before, after)

    def _math_share(self) -> float:
        """Return the share of the strip's width that the formula may take."""
        if self.look.slide:
            return 0.52
        if self.width() < _NARROW:  # it has a line of its own
            return 0.9
        return 0.33 if self.width() >= _WIDE else 0.26

    def _place_math(self, beside_title: bool) -> None:
        """Put the formula beside the title, or on a line of its own."""
        holder = self._top if beside_title else self
        if self.math.parentWidget() is not holder and isinstance(line := holder.layout(), QBoxLayout):
            line.insertWidget(1, self.math)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.oldSize().width() != self.width() and self._guide.step is not None:
            self.show_step()
