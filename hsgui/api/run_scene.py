"""`hsgui.run_scene`: whatever a scene can describe, run from Python."""

from typing import Any

from hsgui.commands.outcome import outcome_of
from hsgui.scene.reading import scene_from
from hsgui.scene.toml_file import parse_bytes
from hsgui.support import checks


def run_scene(text: str, *, allow_code: bool = False) -> dict[str, Any]:
    """Run a scene, given as TOML, to its end, and return what `hsgui run --json` prints. A bad one raises ValueError.

    A scene that names a Python file is refused unless `allow_code` is true.

    >>> outcome = run_scene('evaluations = 3000\\nproblem = {formula = "(x - 1)^2", bounds = [-5, 5]}')
    >>> round(outcome["results"][0]["x"][0], 2)
    1.0
    """
    return outcome_of(
        scene_from(
            parse_bytes(checks.text("the scene", text).encode()), allow_code=checks.flag("allow_code", allow_code)
        )
    ).data
