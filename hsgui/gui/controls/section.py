"""A titled group of controls that edits the session's scene and mirrors it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Generic, TypeVar, cast

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QBoxLayout, QLabel, QToolButton, QVBoxLayout, QWidget

from hsgui.algorithms.core.parameters import Parameter
from hsgui.gui.appearance.look import Look
from hsgui.gui.appearance.style import icon
from hsgui.gui.controls.sliders import ParameterField, strips_note
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.basic import Choice, as_control, label, line_up
from hsgui.scene.model import Scene, SceneT_contra
from hsgui.scene.presets import presets
from hsgui.scene.sliders import Response
from hsgui.support.checks import SettingError

T = TypeVar("T")
W = TypeVar("W", bound=QWidget)


class Section(QWidget, Generic[SceneT_contra]):
    """Its type parameter is the kind of scene that it can show and edit."""

    def __init__(self, session: Session, look: Look, title: str) -> None:
        super().__init__()
        self.session, self.look = session, look
        self.column = line_up(QVBoxLayout(self), gap=6)
        self.heading = self.add(label(title.upper(), "heading"))
        self.error = self.add(label("", "error", wrap=True))
        self.error.hide()

    def add(self, widget: W) -> W:
        self.column.addWidget(widget)
        return widget

    def show_scene(self, scene: SceneT_contra) -> None:
        raise NotImplementedError

    def show_position(self, scene: SceneT_contra) -> None:
        """Called as the timeline moves, for controls whose values change along it."""

    def show_responses(self, responses: Mapping[str, Response]) -> None:
        """For sections with sliders."""

    def _with_scene(self, use: Callable[[SceneT_contra], T]) -> T:
        """Call `use` with the session's scene. A section is in use only while that is of its own workspace's view."""
        return use(cast(SceneT_contra, self.session.scene))

    def refresh(self) -> None:
        """Show the session's scene again, in place of whatever the user has entered."""
        self._with_scene(self.show_scene)

    def _edit(self, change: Callable[[SceneT_contra, Any], Scene], value: Any, gesture: str = "") -> None:
        self.session.edit(self._with_scene(lambda scene: change(scene, value)), gesture)

    def editor(self, change: Callable[[SceneT_contra, Any], Scene], gesture: str = "") -> Callable[[Any], None]:
        """What a field calls with its new value. A refusal is the field's to show."""
        return lambda value: self._edit(change, value, gesture)

    def field_for(self, parameter: Parameter) -> ParameterField:
        field = ParameterField(parameter, partial(self.session.set, parameter.name))
        field.slider.sliderPressed.connect(partial(self.session.hold, True))
        field.slider.sliderReleased.connect(partial(self.session.hold, False))
        return field

    def chooser(self, change: Callable[[SceneT_contra, Any], Scene]) -> Callable[..., None]:
        """The same for a control that has no room for a refusal, which then appears under the section's heading."""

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
    def __init__(self, session: Session, look: Look, title: str) -> None:
        super().__init__(session, look, title)
        self.fields: dict[str, ParameterField] = {}
        self.note: QLabel | None = None

    def add_note(self) -> None:
        """A line that explains the strips."""
        self.note = self.add(label("", "help", wrap=True))
        self.note.hide()

    def show_responses(self, responses: Mapping[str, Response]) -> None:
        for name, field in self.fields.items():
            field.slider.show_response(responses.get(name))
        if self.note is not None and (text := strips_note(responses)) != self.note.text():
            self.note.setText(text)
            self.note.setVisible(bool(text))

    def show_position(self, scene: SceneT_contra) -> None:
        for parameter, value in scene.settings().items():
            if (field := self.fields.get(parameter.name)) is not None:
                field.span = scene.span
                field.show_value(value)

    def offer(self, parameters: Sequence[Parameter], layout: QBoxLayout) -> None:
        """Have a field for each of these, and no others."""
        if list(parameters) != [field.parameter for field in self.fields.values()]:
            for field in self.fields.values():
                field.entry.setModified(False)
                field.hide()
                field.deleteLater()
            self.fields = {each.name: self.field_for(each) for each in parameters}
            for field in self.fields.values():
                layout.addWidget(field)
                field.show()  # now, as Qt would leave the section empty until its next round of events


class PresetControls(Section[SceneT_contra]):
    """A list of whole scenes."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Preset")
        self._presets = presets(session.scene.view)
        names = ((name, name) for name in self._presets)
        self.choice = self.add(Choice("Preset", lambda name: session.open(self._presets[name]), names))
        self.choice.setPlaceholderText("Your own settings")

    def show_scene(self, scene: SceneT_contra) -> None:
        def matches(preset: Scene) -> bool:
            return replace(scene, position=preset.position, speed=preset.speed, display=preset.display) == preset

        self.choice.show_value(next((name for name, preset in self._presets.items() if matches(preset)), None))


class Disclosure(QWidget):
    """Controls that stay folded away until they are wanted."""

    def __init__(self, title: str, look: Look) -> None:
        super().__init__()
        self._colour, self._body = look.theme.accent, QWidget()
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
        self._column.addWidget(widget)
        return widget

    def set_open(self, opened: bool) -> None:
        self._body.setVisible(opened)
        self._toggle.setIcon(icon("chevron-down" if opened else "plus", self._colour))
