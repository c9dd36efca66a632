"""The controls of tuning: its button, its progress and report, and the lock beside each slider."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QProgressBar, QToolButton, QVBoxLayout

from hsgui.algorithms.core.parameters import Parameter
from hsgui.gui.appearance.look import Look
from hsgui.gui.appearance.style import icon
from hsgui.gui.controls.fields import finish_typing
from hsgui.gui.session.tuner import Tuner
from hsgui.gui.widgets.buttons import button, icon_button
from hsgui.gui.widgets.labels import label, restyle
from hsgui.gui.widgets.layouts import line_up
from hsgui.gui.widgets.steady_area import bring_into_view
from hsgui.support.numerals import counted
from hsgui.tuning.report import Report
from hsgui.tuning.tuning import Progress

_LONG_WAIT_SECONDS = 60  # beyond which a quicker search is offered
_BUTTON_WIDTH = 64  # fixed, so that Stop is where Tune was
_LOCK_SIZE = 14
_BAR_STEPS = 1000
_ANY_HEIGHT = 2**24 - 1  # Qt's own limit


class TuningPanel(QFrame):
    """Shows the progress of tuning, and then its report. At other times it is hidden.

    Its `button`, which starts and stops tuning, is for the owner to place.
    """

    def __init__(self, tuner: Tuner, look: Look) -> None:
        super().__init__()
        self._tuner = tuner
        self._was_tuning = False
        self.button = button("Tune", self._toggle)
        self.button.setFixedWidth(_BUTTON_WIDTH)
        self.button.setToolTip("Search for the settings that do best on this problem, with this budget (U)")
        self.headline = label("", "name", wrap=True)
        self.details = label("", "help", wrap=True)
        self.bar = QProgressBar(minimum=0, maximum=_BAR_STEPS, textVisible=False)
        self.bar.setAccessibleName("Progress of tuning")
        self.quicker = button("Start again with fewer runs", tuner.start_again_with_fewer_runs)
        self.setObjectName("tuning")
        theme = look.theme
        self.setStyleSheet(
            f"#tuning {{ background: {theme.paper}; border: 1px solid {theme.line}; border-radius: 6px }}"
        )
        line_up(QVBoxLayout(self), self.headline, self.bar, self.details, self.quicker, gap=4, margins=(8, 6, 8, 7))
        self.hide()

    def _toggle(self) -> None:
        finish_typing()  # a click on a button leaves the keyboard in the box
        self._tuner.toggle()

    def refresh(self, keep_place: bool) -> None:
        """Show the tuner's state. With `keep_place`, a panel that has nothing to say is blank and keeps its height."""
        is_tuning = self._tuner.progress is not None
        has_begun_or_ended = is_tuning != self._was_tuning
        self._was_tuning = is_tuning
        self.button.setText("Stop" if is_tuning else "Tune")
        self.button.setAccessibleName(self.button.text())
        has_content = is_tuning or self._tuner.outcome is not None
        if not has_content and self.isHidden():
            return
        self._hold_height(keep_place and not has_content)
        self._show_content()
        self.setVisible(has_content or keep_place)
        if has_content and has_begun_or_ended and not keep_place:
            bring_into_view(self)

    def _hold_height(self, is_held: bool) -> None:
        """Keep the present height, or let the height follow the content again."""
        if is_held:
            self.setFixedHeight(self.height())
        else:
            self.setMinimumHeight(0)
            self.setMaximumHeight(_ANY_HEIGHT)

    def _show_content(self) -> None:
        """Show the progress, the report, why tuning failed, or nothing."""
        progress = self._tuner.progress
        outcome = self._tuner.outcome
        has_failed = progress is None and isinstance(outcome, str)
        restyle(self.details, "kind", "error" if has_failed else "help")
        if progress is not None:
            self._show_progress(progress)
        elif isinstance(outcome, Report):
            self._show_text(outcome.headline, "\n".join(outcome.sentences), tip=outcome.definition)
        else:
            self._show_text(headline="", details=outcome or "")
        if progress is None:
            self.quicker.hide()
        self.bar.setVisible(progress is not None)

    def _show_progress(self, progress: Progress) -> None:
        activity = "Checking on new seeds…" if progress.is_checking else "Tuning…"
        self._show_text("Stopping…" if self._tuner.is_stopping else activity, progress.text)
        self.bar.setValue(round(_BAR_STEPS * progress.runs_made / progress.runs))
        fewer = self._tuner.fewer_runs
        is_long_wait = (progress.seconds_left or 0) > _LONG_WAIT_SECONDS
        self.quicker.setVisible(fewer is not None and is_long_wait)
        if fewer is not None:
            self.quicker.setText(f"Search with only {counted(fewer, 'run')}")

    def _show_text(self, headline: str, details: str, tip: str = "") -> None:
        self.headline.setToolTip(tip)
        self.headline.setText(headline)
        self.headline.setVisible(bool(headline))
        self.details.setText(details)


class Lock:
    """The padlock beside a slider. Tuning leaves a locked parameter alone, and the user can still move it."""

    def __init__(self, parameter: Parameter, look: Look, toggle: Callable[[], None]) -> None:
        self._label = parameter.label
        self._theme = look.theme
        self._state: tuple[bool, bool] | None = None  # `is_locked` and `is_shared`, as the icon and tip show them
        self.button: QToolButton = icon_button(
            "lock-open", look.theme.muted, f"Lock {parameter.label}", toggle, _LOCK_SIZE
        )
        self.button.setCheckable(True)
        self.button.setStyleSheet("QToolButton { padding: 1px }")

    def show_state(self, is_locked: bool, is_shared: bool, is_tuning: bool) -> None:
        """Show the padlock open or closed. A parameter that `is_shared` with the other racers is always locked."""
        is_closed = is_locked or is_shared
        self.button.setEnabled(not (is_shared or is_tuning))
        self.button.setChecked(is_closed)
        if (is_locked, is_shared) == self._state:
            return
        self._state = is_locked, is_shared
        if is_shared:
            tip = f"Tuning leaves {self._label} alone, because all the racers share it"
        elif is_locked:
            tip = f"Tuning leaves {self._label} alone. Click to unlock it."
        else:
            tip = f"Lock {self._label}, so that tuning leaves it alone"
        self.button.setToolTip(tip)
        self.button.setIcon(icon("lock", self._theme.accent) if is_closed else icon("lock-open", self._theme.muted))
