"""`hsgui render`."""

from pathlib import Path

from hsgui import files
from hsgui.checks import SettingError
from hsgui.gui.app import application
from hsgui.scene.model import Scene
from hsgui.scene.playback import frame_at, playback_for


def render(scene: Scene, path: Path, size: tuple[int, int], dark: bool) -> None:
    """Draw the scene at its saved position, or at its end if it has none."""
    if path.suffix.lower() != ".png":
        raise SettingError(f"cannot write {path.name}: the file must end in .png")
    application(offscreen=True)
    from hsgui.gui import style
    from hsgui.gui.export.studio import Studio
    from hsgui.gui.look import DARK, LIGHT

    theme = DARK if dark else LIGHT
    style.dress(theme)
    playback = playback_for(scene)
    with files.replacing(path) as draft, Studio(scene.view, size, theme) as studio:
        studio.pose(frame_at(playback, scene.position or playback.last))
        studio.image().save(str(draft))
