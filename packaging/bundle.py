"""Build the self-contained app under dist/. Run it through `python3 packaging/bootstrap.py bundle`."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import time
from collections.abc import Collection
from importlib import metadata
from pathlib import Path

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parent
ICON = CHECKOUT / "resources" / "icons" / "hsgui.svg"
COMPILED = CHECKOUT / "build" / "cache" / "kernels"
_LICENCE_NAME = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def write_icon(path: Path, pixels: int = 1024) -> Path:
    """Write the icon as .png, .ico or .icns. Pillow adds the smaller sizes that the last two hold."""
    from PIL import Image
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    image = QImage(pixels, pixels, QImage.Format.Format_RGBA8888)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    Image.frombytes("RGBA", (pixels, pixels), bytes(image.constBits())).save(path)
    return path


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)


def _debian_notices(bundled: Collection[Path]) -> list[Path]:
    """Return the copyright files of the system libraries among `bundled`, where dpkg can name their packages."""
    libraries = [file for file in bundled if file.is_relative_to("/lib") or file.is_relative_to("/usr/lib")]
    if not libraries or not shutil.which("dpkg-query"):
        return []
    # /lib is a link to /usr/lib, and dpkg knows a file by only one of its two names.
    patterns = [f"*/{file.parent.name}/{file.name}" for file in libraries]
    owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
    notices = {Path("/usr/share/doc", line.partition(":")[0], "copyright") for line in owners.splitlines()}
    return [notice for notice in notices if notice.is_file()]


def gather_licences(bundled: Collection[Path], folder: Path) -> None:
    """Fill `folder` with the licences of whatever the `bundled` files came from."""
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(HERE / "licences", folder)  # Qt's wheels carry no licence text.
    _copy(CHECKOUT / "LICENSE", folder / "hsgui" / "LICENSE")
    _copy(CHECKOUT / "resources" / "fonts" / "LICENSE.txt", folder / "Roboto" / "LICENSE.txt")
    for python_licence in (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")):
        if python_licence.is_file():
            _copy(python_licence, folder / "Python" / "LICENSE.txt")
    sources = set(bundled)
    for package in metadata.distributions():
        files = {file: Path(str(file.locate())) for file in package.files or () if ".." not in file.parts}
        if not sources.isdisjoint(files.values()):
            target = folder / f"{package.name}-{package.version}"
            for file, source in files.items():
                # METADATA names the licence and the authors, even where the text is missing.
                described = file.name in ("METADATA", "PKG-INFO")
                wanted = described or (_LICENCE_NAME.search(str(file)) and file.suffix not in (".py", ".pyc"))
                if wanted and source.is_file():  # an egg lists its sources, not all of which are installed
                    _copy(source, target.joinpath(*file.parts[1:]))
    for notice in _debian_notices(sources):
        _copy(notice, folder / "system" / f"{notice.parent.name}.txt")


def add_desktop_entry(app: Path) -> None:
    write_icon(app / "hsgui.png", 256)
    shutil.copyfile(HERE / "linux" / "hsgui.desktop", app / "hsgui.desktop")
    Path(shutil.copy(HERE / "linux" / "install-desktop-entry.sh", app)).chmod(0o755)


def strangers(dist: Path) -> list[Path]:
    """Return whatever is in the app's folder and was not built here. PyInstaller would delete it with the rest."""
    built = {
        "hsgui",
        "hsgui.exe",
        "_internal",
        "licences",
        "hsgui.png",
        "hsgui.desktop",
        "install-desktop-entry.sh",
        "Contents",
    }
    folders = [folder for folder in (dist / "hsgui", dist / "hsgui.app") if folder.is_dir()]
    return [entry for folder in folders for entry in folder.iterdir() if entry.name not in built | {".DS_Store"}]


def compile_kernels() -> int:
    """Compile every kernel through the app's own entry point, which chooses the processor that they are for."""
    variables = os.environ | {"HSGUI_CACHE": str(COMPILED.parent)}
    return subprocess.call(
        [sys.executable, str(HERE / "start.py"), "compile"], env=variables, stdout=subprocess.DEVNULL
    )


def main() -> int:
    """Compile the kernels, build the app, and return the exit status."""
    if in_the_way := strangers(CHECKOUT / "dist"):
        print(f"Building would delete {in_the_way[0]}. Move it first.", file=sys.stderr)
        return 1
    started = time.monotonic()
    folders = ["--distpath", str(CHECKOUT / "dist"), "--workpath", str(CHECKOUT / "build" / "pyinstaller")]
    print("Compiling every kernel, which takes a few minutes.", flush=True)
    if failure := compile_kernels():
        return failure
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level=WARN", *folders]
    print("Building the app, which takes a minute or two.", flush=True)
    if failure := subprocess.call([*command, str(HERE / "hsgui.spec")]):
        return failure
    app = CHECKOUT / "dist" / ("hsgui.app" if sys.platform == "darwin" else "hsgui")
    if sys.platform != "darwin":  # A signed app must not be changed.
        (app / "_internal" / "licences").rename(app / "licences")
    if sys.platform == "linux":
        add_desktop_entry(app)
    size = sum(file.lstat().st_size for file in app.rglob("*"))
    print(f"Built {app}: {size / 1e6:.0f} MB in {time.monotonic() - started:.0f} s.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
