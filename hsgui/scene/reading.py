"""From a TOML table, a scene's file or a Python file to a checked scene."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from hsgui.algorithms.user.variant_file import variant_in
from hsgui.analysis.papers.tables import TABLES
from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.keys.declared import FORMAT, KEYS, KEYS_OF_CONFIGS, Values, fields_from, tuning_tasks_of, values_of
from hsgui.scene.keys.values import Origin, take
from hsgui.scene.model import Scene
from hsgui.scene.named_files import note_named_files
from hsgui.scene.toml_file import holds_lesson, read_table
from hsgui.scene.views import VIEWS, AlgorithmScene, CompareScene, LandscapeScene
from hsgui.support import checks
from hsgui.support.checks import SettingError
from hsgui.support.user_code import Consent, load

_KEYS_OF_SAVED_FILE = {"format", "view", "seed", "evaluations", "problem", "algorithm"}  # few people type them all
_HIGHEST_FORMAT = 10**9
_EVALUATIONS_PER_VARIABLE = 600  # of the scene that a problem file opens in
_EVALUATIONS_FOR_VARIANT = 600


def check_format(table: Any) -> dict[str, Any]:
    """Raise SettingError if the table's `format` is too new; otherwise return the table without it.

    This comes first, since errors about a newer file's other keys would only confuse.
    """
    version, rest = take(table, "format", FORMAT)
    if checks.count("format", version, 1, _HIGHEST_FORMAT) > FORMAT:
        raise SettingError(f"format {version} is newer than this hsgui reads ({FORMAT}): upgrade hsgui")
    return rest


def scene_from(table: Any, folder: Path | None = None, allow_code: Consent = False) -> Scene:
    """Return the scene that a table describes, or raise SettingError. Relative paths start in `folder`."""
    note_named_files(table, folder or Path())
    origin = Origin(folder, allow_code)
    given = checks.keyed("key", check_format(table), ("format", *KEYS))  # so that "fromat" gets a suggestion
    first_pass = {name: KEYS[name].read(value, origin) for name, value in given.items()}
    values = {name: key.complete(first_pass[name], first_pass) for name, key in KEYS.items() if name in first_pass}
    if "table" in values:
        values.setdefault("runs", TABLES[values["table"]].runs)
    kind = _kind_of_scene(values)
    was_saved = table.keys() >= _KEYS_OF_SAVED_FILE
    scene = kind.with_defaults(**fields_from(values, kind), was_saved=was_saved).checked()
    return _with_tuned_labels(scene, first_pass)


def _kind_of_scene(values: Values) -> type[Scene]:
    """Return the class of the view that the values name, or else of the one that they call for."""
    if "view" in values:
        return VIEWS[values["view"]]
    has_several_problems = len(values.get("problem", ())) > 1
    has_key_of_study = any(value and KEYS[name].implies_compare for name, value in values.items())
    return CompareScene if has_several_problems or has_key_of_study else LandscapeScene


def _with_tuned_labels(scene: Scene, first_pass: Values) -> Scene:
    """Mark each algorithm that has `tuned = true` as tuned for the scene's problems and budget."""
    listed = {name: first_pass[name] for name in KEYS_OF_CONFIGS if name in first_pass}
    if not any(each.is_tuned for configs in listed.values() for each in configs):
        return scene
    values = values_of(scene)
    tasks = tuning_tasks_of(values)
    for name, configs in listed.items():
        values[name] = tuple(replace(config, tuned_for=tasks) if is_tuned else config for config, is_tuned in configs)
    return replace(scene, **fields_from(values, type(scene)))


def is_code(path: Path) -> bool:
    return path.suffix.lower() == ".py"


def load_scene(path: Path, allow_code: Consent = False) -> Scene:
    """Open a scene's file, or a Python file. To name a Python file itself is to consent to its being run."""
    if is_code(path):
        return scene_of_code(path.resolve())
    with checks.naming(path):
        table = read_table(path)
        if not table:
            raise SettingError("the file is empty; for the default scene, write format = 1")
        if holds_lesson(table):
            raise SettingError("this is a lesson, not a scene: open it with `hsgui --lesson FILE`")
        return scene_from(table, path.absolute().parent, allow_code)


def scene_of_code(path: Path, present: AlgorithmScene | None = None) -> AlgorithmScene:
    """Return a scene that runs the problem or the variant in a Python file.

    A problem gets a scene of its own. A variant takes the place of the algorithm in focus in `present`, if given.
    """
    module = load(path).module
    is_variant = hasattr(module, "generation") or hasattr(module, "Parameters")
    if not is_variant:
        return _scene_of_problem_file(path)
    if present is not None:
        return present.with_variant(variant_in(path)).checked()
    scene = LandscapeScene(evaluations=_EVALUATIONS_FOR_VARIANT).with_display(seeds=True)
    return scene.with_variant(variant_in(path)).with_room_for_memory().checked()


def _scene_of_problem_file(path: Path) -> LandscapeScene:
    problem = ProblemSpec.read(file=str(path))
    config = AlgorithmConfig.to_watch("differential" if problem.function.constraints else "ehs")
    config = config.restarted({"hms": max(config.hms, len(problem.build().x0))})  # room for all its start points
    scene = LandscapeScene(problem=problem, configs=(config,), evaluations=_EVALUATIONS_PER_VARIABLE * problem.dim)
    return scene.with_room_for_memory().checked()
