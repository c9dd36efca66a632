"""The controls of tuning: its button, its progress and report, and the lock beside each slider."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QProgressBar, QToolButton, QVBoxLayout

from hsgui.algorithms.core.parameters import Parameter
from hsgui.gui.appearance.look import Look
from hsgui.gui.appearance.style import icon
from hsgui.gui.controls.fields import finish_typing
from hsgui.gui.session.tuner import Tuner
from hsgui.gui.widgets.basic import button, label, line_up, restyle, tool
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
    """Shows the progress, and then the report. At other times it is hidden. Its `button` is for the owner to place."""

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
        progress, outcome = self._tuner.progress, self._tuner.outcome
        has_begun_or_ended = (progress is not None) != self._was_tuning
        self._was_tuning = progress is not None
        self.button.setText("Tune" if progress is None else "Stop")
        self.button.setAccessibleName(self.button.text())
        has_content = progress is not None or outcome is not None
        if not has_content and self.isHidden():
            return
        if keep_place and not has_content:
            self.setFixedHeight(self.height())
        else:
            self.setMinimumHeight(0)
            self.setMaximumHeight(_ANY_HEIGHT)
        restyle(self.details, "kind", "error" if progress is None and isinstance(outcome, str) else "help")
        if progress is not None:
            self._show_progress(progress)
        elif isinstance(outcome, Report):
            self._show_text(outcome.headline, "\n".join(outcome.sentences), outcome.definition)
        else:
            self._show_text("", outcome or "")
        if progress is None:
            self.quicker.hide()
        self.bar.setVisible(progress is not None)
        self.setVisible(has_content or keep_place)
        if has_content and has_begun_or_ended and not keep_place:
            bring_into_view(self)

    def _show_progress(self, progress: Progress) -> None:
        activity = "Checking on new seeds…" if progress.is_checking else "Tuning…"
        self._show_text("Stopping…" if self._tuner.is_stopping else activity, progress.text)
        self.bar.setValue(round(_BAR_STEPS * progress.runs_made / progress.runs))
        fewer = self._tuner.fewer_runs
        self.quicker.setVisible(fewer is not None and (progress.seconds_left or 0) > _LONG_WAIT_SECONDS)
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
        self._state: tuple[bool, bool] | None = None
        self.button: QToolButton = tool("lock-open", look.theme.muted, f"Lock {parameter.label}", toggle, _LOCK_SIZE)
        self.button.setCheckable(True)
        self.button.setStyleSheet("QToolButton { padding: 1px }")

    def show_state(self, is_locked: bool, is_shared: bool, is_tuning: bool) -> None:
        """A parameter that `is_shared` with the other racers is always locked."""
        self.button.setEnabled(not (is_shared or is_tuning))
        self.button.setChecked(is_locked or is_shared)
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
        is_closed = is_locked or is_shared
        self.button.setIcon(icon("lock", self._theme.accent) if is_closed else icon("lock-open", self._theme.muted))
