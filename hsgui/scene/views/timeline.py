"""What races and the variance lab share: a timeline, and earlier curves to compare the present one with."""

from abc import abstractmethod
from dataclasses import dataclass, field, replace
from typing import ClassVar, Generic, Self, TypeVar

from hsgui.scene.model import Scene

SECONDS_TO_WATCH = 30  # about how long a race plays, unless the user sets a speed

Curve = TypeVar("Curve")  # the settings that decide one curve: an AlgorithmConfig or VarianceSettings


def round_pace(generations_a_second: float) -> float:
    """Round a pace to one significant figure, and keep it out of slow motion."""
    return max(1.0, float(f"{generations_a_second:.1g}"))


@dataclass(frozen=True, kw_only=True)
class TimelineScene(Scene, Generic[Curve]):
    """A scene that can be played, rewound and filmed. Its *references* are the pinned curves and the previous one."""

    position_unit: ClassVar[str]

    pinned: tuple[Curve, ...] = ()
    ghost: Curve | None = field(default=None, compare=False)  # the previous curve, before the last change; not saved

    @abstractmethod
    def position_range(self) -> tuple[int, int]:
        """Return the first and the last position, without running anything."""

    @property
    @abstractmethod
    def generation_length(self) -> int:
        """The positions that one generation takes on the timeline."""

    @property
    def finished(self) -> bool:
        _, last = self.position_range()
        return self.position >= last

    @abstractmethod
    def extended(self) -> Self:
        """Make the timeline longer."""

    # References

    @property
    @abstractmethod
    def present_curve(self) -> Curve:
        """The settings that the sliders change."""

    @property
    def visible_pins(self) -> tuple[Curve, ...]:
        return self.pinned

    @property
    def previous_curve(self) -> Curve | None:
        """The ghost, unless the present curve or a pin already draws the same."""
        return None if self.ghost in (self.present_curve, *self.visible_pins) else self.ghost

    @property
    def has_previous_curve(self) -> bool:
        return self.previous_curve is not None

    def references(self, pin_prefix: str = "pinned: ") -> dict[Curve, str]:
        """Return the visible pins and then any previous curve, each with its label."""
        labels = {pin: pin_prefix + self._pin_label(pin) for pin in self.visible_pins}
        previous = self.previous_curve
        if previous is not None:
            labels[previous] = f"before: {self._previous_label(previous)}"
        return labels

    @abstractmethod
    def _pin_label(self, pin: Curve) -> str: ...

    @abstractmethod
    def _previous_label(self, previous: Curve) -> str: ...

    @abstractmethod
    def with_ghost_from(self, earlier: Self) -> Self:
        """Make the curve of `earlier` the ghost, if the scene differs from that by a change of settings."""

    def with_pin(self) -> Self:
        """Pin the present curve. The previous curve stays."""
        pins = dict.fromkeys((*self.visible_pins, self.present_curve))
        return replace(self._with_only_references(tuple(pins)), ghost=self.ghost)

    def with_previous_pinned(self) -> Self:
        previous = self.previous_curve
        return self if previous is None else self._with_only_references((*self.visible_pins, previous))

    def without_references(self) -> Self:
        return self._with_only_references(())

    def _with_only_references(self, pins: tuple[Curve, ...]) -> Self:
        """Replace the visible pins and the ghost by these pins."""
        hidden = (pin for pin in self.pinned if pin not in self.visible_pins)
        return replace(self, pinned=(*hidden, *pins), ghost=None)
