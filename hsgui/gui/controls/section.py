"""The titled groups of controls that make up a sidebar. Each shows a part of the session's scene, and edits it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Generic, TypeVar, cast

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QBoxLayout, QLabel, QToolButton, QVBoxLayout, QWidget

from hsgui.algorithms.core.parameters import Parameter
from hsgui.gui.appearance.look import Look
from hsgui.gui.appearance.style import icon
from hsgui.gui.controls.sliders import ParameterField, bands_note
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.choosers import Choice
from hsgui.gui.widgets.control import as_control
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up
from hsgui.scene.model import Scene, SceneT_contra
from hsgui.scene.presets import presets
from hsgui.scene.sliders import Response
from hsgui.support.checks import SettingError

T = TypeVar("T")
W = TypeVar("W", bound=QWidget)


class Section(QWidget, Generic[SceneT_contra]):
    """A heading over a column of controls. Its type parameter is the kind of scene that it can show and edit.

    A control describes its edit as a *change*: a function from the scene and a new value to the new scene, which may
    raise SettingError. `editor` and `chooser` turn a change into the callback that the control needs.
    """

    def __init__(self, session: Session, look: Look, title: str) -> None:
        super().__init__()
        self.session = session
        self.look = look
        self.column = line_up(QVBoxLayout(self), gap=6)
        self.heading = self.add(label(title.upper(), "heading"))
        self.error = self.add(label("", "error", wrap=True))
        self.error.hide()

    def add(self, widget: W) -> W:
        """Put the widget at the foot of the section, and return it."""
        self.column.addWidget(widget)
        return widget

    def show_scene(self, scene: SceneT_contra) -> None:
        """Make every control show the scene's value."""
        raise NotImplementedError

    def show_position(self, scene: SceneT_contra) -> None:
        """Update any controls whose values change along the timeline. It is called as the timeline moves."""

    def show_responses(self, responses: Mapping[str, Response]) -> None:
        """Show along any sliders the outcome to expect. `responses` is keyed by the parameter's name."""

    def _with_scene(self, use: Callable[[SceneT_contra], T]) -> T:
        """Call `use` with the session's scene. A section is in use only while that is of its own workspace's view."""
        return use(cast(SceneT_contra, self.session.scene))

    def refresh(self) -> None:
        """Show the session's scene again, in place of whatever the user has entered."""
        self._with_scene(self.show_scene)

    def _edit(self, change: Callable[[SceneT_contra, Any], Scene], value: Any, gesture: str = "") -> None:
        self.session.edit(self._with_scene(lambda scene: change(scene, value)), gesture)

    def editor(self, change: Callable[[SceneT_contra, Any], Scene], gesture: str = "") -> Callable[[Any], None]:
        """Return a callback for a `Field`, which applies the change and leaves any refusal for the field to show.

        Quick edits with the same `gesture` undo as one.
        """
        return lambda value: self._edit(change, value, gesture)

    def field_for(self, parameter: Parameter) -> ParameterField:
        """Make a field with a slider that sets the parameter. A whole drag undoes as one edit."""
        field = ParameterField(parameter, partial(self.session.set, parameter.name))
        field.slider.sliderPressed.connect(partial(self.session.hold, True))
        field.slider.sliderReleased.connect(partial(self.session.hold, False))
        return field

    def chooser(self, change: Callable[[SceneT_contra, Any], Scene]) -> Callable[..., None]:
        """Return a callback for a button, list or check box, which applies the change.

        Such a control has no room for a refusal, so that appears under the section's heading.
        """

        def choose(value: Any = None) -> None:
            message = ""
            try:
                self._edit(change, value)
            except SettingError as error:
                message = str(error)
                self.refresh()
            self.error.setText(message)
            self.error.setVisible(bool(message))

        return choose


class SliderSection(Section[SceneT_contra]):
    """A section with a slider for each of some parameters."""

    def __init__(self, session: Session, look: Look, title: str) -> None:
        super().__init__(session, look, title)
        self.fields: dict[str, ParameterField] = {}  # by the parameter's name
        self.note: QLabel | None = None

    def add_note(self) -> None:
        """Add a line that explains the sliders' green bands."""
        self.note = self.add(label("", "help", wrap=True))
        self.note.hide()

    def show_responses(self, responses: Mapping[str, Response]) -> None:
        for name, field in self.fields.items():
            field.slider.show_response(responses.get(name))
        if self.note is None:
            return
        text = bands_note(responses)
        if text != self.note.text():
            self.note.setText(text)
            self.note.setVisible(bool(text))

    def show_position(self, scene: SceneT_contra) -> None:
        self.show_settings(scene)

    def show_settings(self, scene: SceneT_contra) -> None:
        """Make each slider show the value that its parameter has at the scene's position."""
        for parameter, value in scene.settings().items():
            field = self.fields.get(parameter.name)
            if field is not None:
                field.span = scene.span
                field.show_value(value)

    def offer(self, parameters: Sequence[Parameter], layout: QBoxLayout) -> None:
        """Make the layout hold a field for each of these parameters, in place of any earlier fields."""
        if list(parameters) == [field.parameter for field in self.fields.values()]:
            return
        for field in self.fields.values():
            field.entry.setModified(False)  # or hiding the box would submit its half-typed text
            field.hide()
            field.deleteLater()
        self.fields = {parameter.name: self.field_for(parameter) for parameter in parameters}
        for field in self.fields.values():
            layout.addWidget(field)
            field.show()  # now, as Qt would leave the section empty until its next round of events


def _matches(scene: Scene, preset: Scene) -> bool:
    """Return whether the scene is that preset, apart from how it is being played and displayed."""
    return replace(scene, position=preset.position, speed=preset.speed, display=preset.display) == preset


class PresetControls(Section[SceneT_contra]):
    """A list of the view's ready-made scenes. Choosing one opens it."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Preset")
        self._presets = presets(session.scene.view)
        entries = ((name, name) for name in self._presets)
        self.choice = self.add(Choice("Preset", lambda name: session.open(self._presets[name]), entries))
        self.choice.setPlaceholderText("Your own settings")

    def show_scene(self, scene: SceneT_contra) -> None:
        matching = next((name for name, preset in self._presets.items() if _matches(scene, preset)), None)
        self.choice.show_value(matching)


class Disclosure(QWidget):
    """Controls that stay folded away until they are wanted."""

    def __init__(self, title: str, look: Look) -> None:
        super().__init__()
        self._colour = look.theme.accent
        self._body = QWidget()
        self._toggle = as_control(QToolButton(), title)
        self._toggle.setText(title)
        self._toggle.setProperty("kind", "disclosure")
        self._toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._toggle.setIconSize(QSize(14, 14))
        self._toggle.clicked.connect(lambda: self.set_open(self._body.isHidden()))
        self._column = line_up(QVBoxLayout(self._body), gap=6)
        line_up(QVBoxLayout(self), self._toggle, self._body, gap=6)
        self.set_open(False)

    def add(self, widget: W) -> W:
        """Put the widget at the foot of the folding part, and return it."""
        self._column.addWidget(widget)
        return widget

    def set_open(self, opened: bool) -> None:
        self._body.setVisible(opened)
        self._toggle.setIcon(icon("chevron-down" if opened else "plus", self._colour))
