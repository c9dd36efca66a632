"""Opening any file that gives a scene: a scene, a study, or a problem or a variant in Python."""

from pathlib import Path

from hsgui.scene.model import Scene
from hsgui.scene.reading import is_code, load_scene
from hsgui.studies.study_file import is_study, load_study
from hsgui.support import files
from hsgui.support.user_code import Consent


def open_scene(path: Path, allow_code: Consent = False) -> Scene:
    if is_study(path):
        files.note_document(path, "study")
    return (load_study if is_study(path) else load_scene)(path, allow_code)


def holds_only_a_scene(path: Path) -> bool:
    """Only then may Save write a scene over it."""
    return not (is_code(path) or is_study(path))
