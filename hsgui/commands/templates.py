"""The files that `hsgui new` writes."""

from pathlib import Path

from hsgui.support import checks, files
from hsgui.support.checks import SettingError

FOLDER = files.RESOURCES / "templates"


def write_template(kind: str, path: Path, start: str | None = None) -> None:
    if checks.choice("kind of file", kind, ("problem", "variant")) == "variant":
        name = checks.choice(
            "harmony search to start from", start or "hs", sorted(each.stem for each in FOLDER.glob("*hs*.py"))
        )
    elif start is not None:
        raise SettingError("--from goes with a variant, not with a problem")
    else:
        name = "problem"
    if path.suffix.lower() != ".py":
        raise SettingError(f"{path} must end in .py")
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write((FOLDER / f"{name}.py").read_text(encoding="utf-8"))
    except FileExistsError:
        raise SettingError(f"{path} exists already, and is left as it is: choose another name") from None
