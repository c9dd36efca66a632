# What PyInstaller puts in the app. Build with `python3 packaging/bootstrap.py bundle`.

import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from hsgui import __version__

HERE, WORK = Path(SPECPATH), Path(workpath)
sys.path.insert(0, SPECPATH)
import bundle

# av and readline are GPL. The rest are reached only by imports that hsgui never runs.
EXCLUDED = [
    "av", "hsgui.gui.export.film.mp4", "readline", "tkinter", "OpenGL.Tk", "PySide6.QtNetwork", "PySide6.QtDBus",
    "PIL.AvifImagePlugin", "pytest", "_pytest", "hypothesis", "mypy", "rich", "pygments", "setuptools",
    "ioh", "cmaes", "distributed", "dask", "loky", "pandas", "matplotlib", "pyarrow", "polars",
]
DATA_PACKAGES = ["ziamath", "ziafont", "latex2mathml"]
# The graphics driver loads these too, and needs versions as new as itself.
HOST_LIBRARIES = ("libstdc++.so", "libgcc_s.so", "libgbm.so")

analysis = Analysis(
    [str(HERE / "start.py")],
    pathex=[str(HERE.parent)],
    hookspath=[str(HERE / "hooks")],
    hiddenimports=[
        *collect_submodules("hsgui", filter=lambda name: name not in EXCLUDED),
        *collect_submodules("OpenGL.platform"),
        *DATA_PACKAGES,
        "ziamath.fonts",
        "ziafont.fonts",
    ],
    datas=[
        (str(HERE.parent / "resources"), "hsgui/resources"),
        (str(bundle.COMPILED), "hsgui/resources/kernels"),
        *(file for package in DATA_PACKAGES for file in collect_data_files(package)),
    ],
    excludes=EXCLUDED,
    # As source files, since kernels are fingerprinted by their text.
    module_collection_mode={"hsgui": "py"},
)
binaries = [entry for entry in analysis.binaries if not entry[0].startswith(HOST_LIBRARIES)]
datas = [entry for entry in analysis.datas if "translations" not in Path(entry[0]).parts]

licences = WORK / "licences"
bundle.gather_licences([Path(source) for _, source, _ in analysis.pure + binaries], licences)
datas += [(str(file.relative_to(WORK)), str(file), "DATA") for file in licences.rglob("*") if file.is_file()]

MAC = sys.platform == "darwin"
icon = None if sys.platform == "linux" else str(bundle.write_icon(WORK / ("hsgui.icns" if MAC else "hsgui.ico")))
program = EXE(
    PYZ(analysis.pure),
    analysis.scripts,
    exclude_binaries=True,
    name="hsgui",
    icon=icon,
    # On Windows, one program serves both uses: it prints in a terminal, and hides a console opened only for it.
    console=not MAC,
    hide_console="hide-early" if sys.platform == "win32" else None,
)
folder = COLLECT(program, binaries, datas, name="hsgui")
if MAC:
    BUNDLE(folder, name="hsgui.app", icon=icon, version=__version__)
