"""The files that `hsgui new` writes."""

from pathlib import Path

from hsgui.support import checks, files
from hsgui.support.checks import SettingError

FOLDER = files.RESOURCES / "templates"


def _template_name(kind: str, start: str | None) -> str:
    """Return the name of the template in FOLDER, without its ending."""
    if checks.choice("kind of file", kind, ("problem", "variant")) == "variant":
        harmony_searches = sorted(template.stem for template in FOLDER.glob("*hs*.py"))
        return checks.choice("harmony search to start from", start or "hs", harmony_searches)
    if start is not None:
        raise SettingError("--from goes with a variant, not with a problem")
    return "problem"


def write_template(kind: str, path: Path, start: str | None = None) -> None:
    """Write an example of a "problem" or a "variant" to a new file.

    `start` names the algorithm that a variant begins as.
    """
    name = _template_name(kind, start)
    if path.suffix.lower() != ".py":
        raise SettingError(f"{path} must end in .py")
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write((FOLDER / f"{name}.py").read_text(encoding="utf-8"))
    except FileExistsError:
        raise SettingError(f"{path} exists already, and is left as it is: choose another name") from None
