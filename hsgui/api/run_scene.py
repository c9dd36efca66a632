"""`hsgui.run_scene`: whatever a scene can describe, run from Python."""

from typing import Any

from hsgui.api.argument_types import Flag
from hsgui.commands.outcome import outcome_of
from hsgui.scene.reading import scene_from
from hsgui.scene.toml_file import parse_bytes
from hsgui.support import checks


def run_scene(text: str, *, allow_code: Flag = False) -> dict[str, Any]:
    """Run a scene to its end, without a window.

    A scene can describe what the other functions cannot, such as a typed formula, a rotation or a change in mid-run.

    Parameters
    ----------
    text : str
        The scene as TOML: the contents of a scene file, and not its name.
    allow_code : bool, default False
        Whether to run the Python files that the scene names. Allow it only for a scene that you trust.

    Returns
    -------
    dict
        What ``hsgui run --json`` prints. Its keys are:

        - ``results``: a dict for each algorithm, with ``algorithm``, ``x``, ``fun`` and ``nfev``. Constraints add
          ``feasible``, ``objective`` and ``violation``, and the niching view adds ``peaks_held`` and ``peak_ratio``.
          A study gives each setting's best run.
        - ``summary``: a compare scene's table, with a dict for each row.
        - ``variance`` or ``selection``: a variance scene's curves, without or with selection.
        - ``read_as``: how each typed formula was read, if the scene has any.

    Raises
    ------
    ValueError
        If the scene is bad, has an ambiguous formula, or names a Python file without `allow_code`.

    Examples
    --------
    >>> import hsgui
    >>> outcome = hsgui.run_scene('''
    ... evaluations = 3000
    ... problem = {formula = "(x - 1)^2", bounds = [-5, 5]}
    ... ''')
    >>> round(outcome["results"][0]["x"][0], 2)
    1.0
    """
    table = parse_bytes(checks.text("the scene", text).encode())
    scene = scene_from(table, allow_code=checks.flag("allow_code", allow_code))
    return outcome_of(scene).data
