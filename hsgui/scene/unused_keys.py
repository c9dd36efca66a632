"""The keys of a scene's file that belong to other views, such as `runs` in a landscape scene."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hsgui.engine.plan import AlgorithmConfig
from hsgui.support.checks import SettingError


@dataclass(frozen=True)
class UnusedKeys:
    """Values that the scene's own view ignores. They are checked like any other, and Save writes them back.

    So a file loses nothing when its `view` is changed by hand, and `hsgui compare` finds the `runs` of a race.
    """

    items: tuple[tuple[str, Any], ...] = ()  # each key's name, and its value as read

    def get(self, name: str, default: Any = None) -> Any:
        return dict(self.items).get(name, default)

    def without(self, name: str) -> "UnusedKeys":
        return UnusedKeys(tuple((key, value) for key, value in self.items if key != name))

    def replacing(self, name: str, new_value: Any) -> "UnusedKeys":
        """Give a key another value. If the key is not there, nothing changes."""
        return UnusedKeys(tuple((key, new_value if key == name else value) for key, value in self.items))

    @property
    def code_files(self) -> set[Path]:
        """The files of the variants among the values."""
        configs: tuple[AlgorithmConfig, ...] = (*self.get("algorithm", ()), *self.get("pinned", ()))
        return {config.file for config in configs if config.file}

    def check_none_needs_study(self, view: str) -> None:
        """Raise SettingError for the keys that cannot be ignored, since only a study can do what they ask."""
        if any(map(self.get, ("problem", "sweep", "table", "generations"))):  # "problem" holds those after the first
            raise SettingError(f'several problems, generations, a sweep or a table need view = "compare", not "{view}"')
