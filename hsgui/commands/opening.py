"""Opening any file that gives a scene: a scene, a study, or a problem or a variant in Python."""

from pathlib import Path

from hsgui.scene.model import Scene
from hsgui.scene.problem_cautions import reading_cautions, tolerance_cautions
from hsgui.scene.reading import is_code, load_scene
from hsgui.studies.study_file import is_study, load_study
from hsgui.support import cautions, files
from hsgui.support.user_code import Consent


def open_scene(path: Path, allow_code: Consent = False) -> Scene:
    """Return the scene that a file holds, or the one that shows the problem or the variant in a Python file."""
    if is_study(path):
        files.note_document(path, "study")
        return load_study(path, allow_code)
    return load_scene(path, allow_code)


def holds_only_a_scene(path: Path) -> bool:
    """Return whether a file is neither code nor a study. Only then may Save write a scene over it."""
    return not (is_code(path) or is_study(path))


def warn_about_problems(scene: Scene) -> None:
    """Warn of anything doubtful in how the scene's problems were read, or in their constraints' tolerances."""
    cautions.warn([*reading_cautions(scene), *tolerance_cautions(scene)])
