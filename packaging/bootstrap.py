"""Install hsgui into .venv when needed, then run it. Needs only Python 3.11 or later.

python3 packaging/bootstrap.py                     open the app
python3 packaging/bootstrap.py ARGS...             pass ARGS to hsgui
python3 packaging/bootstrap.py test [PYTEST ARGS]  run the tests
python3 packaging/bootstrap.py setup               only install, with the development tools
python3 packaging/bootstrap.py setup-ci            the same, with large libraries that single tests need
python3 packaging/bootstrap.py bundle              build a self-contained app under dist/

On Windows, type py in place of python3.
"""

# Old interpreters must get far enough to be told that they are too old.
from __future__ import annotations

import compileall
import ctypes
import hashlib
import importlib.util
import os
import platform
import shutil
import signal
import subprocess
import sys
import sysconfig
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

MINIMUM_PYTHON = (3, 11)
CHECKOUT = Path(__file__).resolve().parent.parent
APP_MODULES = ("hsgui", "PySide6", "pyqtgraph", "numpy", "numba", "scipy")
EXTRA_MODULES = {
    "3d": ("OpenGL",),
    "dev": (
        "pytest",
        "pytestqt",
        "xdist",
        "hypothesis",
        "selenium",
        "pypdf",
        "ioh",
        "cmaes",
        "distributed",
        "ruff",
        "mypy",
        "importlinter",
    ),
    "ci": ("iohinspector",),
    "bundle": ("PyInstaller",),
}
DEFAULT_EXTRA = "3d"
ACTION_EXTRAS = {"setup": ("dev",), "setup-ci": ("dev", "ci"), "test": ("dev",), "bundle": ("bundle",)}
WINDOWLESS_ARGUMENTS = ("test", "run", "render", "compare", "reproduce", "list", "compile", "-h", "--help", "--version")
SPARE_FOLDER = ".venv-hsgui"  # for when .venv is the user's own
MADE_HERE = "made-by-bootstrap"  # a file that marks an environment as ours to clear
FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts")


class BootstrapError(Exception):
    """A failure whose message tells the user what to do next."""


class SystemPackage(NamedTuple):
    """Something Qt needs from Linux, with its name in each family of distributions."""

    provides: str
    apt: str
    dnf: str
    pacman: str


DRAWING_LIBRARIES = (
    SystemPackage("libEGL.so.1", "libegl1", "libglvnd-egl", "libglvnd"),
    SystemPackage("libGL.so.1", "libgl1", "libglvnd-glx", "libglvnd"),
    SystemPackage("libglib-2.0.so.0", "libglib2.0-0", "glib2", "glib2"),
    SystemPackage("libdbus-1.so.3", "libdbus-1-3", "dbus-libs", "dbus"),
    SystemPackage("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    SystemPackage("libfontconfig.so.1", "libfontconfig1", "fontconfig", "fontconfig"),
)
X11_LIBRARIES = (
    SystemPackage("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    SystemPackage("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    SystemPackage("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    SystemPackage("libxcb-image.so.0", "libxcb-image0", "xcb-util-image", "xcb-util-image"),
    SystemPackage("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    SystemPackage("libxcb-randr.so.0", "libxcb-randr0", "libxcb", "libxcb"),
    SystemPackage("libxcb-shape.so.0", "libxcb-shape0", "libxcb", "libxcb"),
    SystemPackage("libxcb-xkb.so.1", "libxcb-xkb1", "libxcb", "libxcb"),
    SystemPackage("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
)
FONTS = SystemPackage("a font", "fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")


def say(message: str) -> None:
    print(f"bootstrap: {message}", file=sys.stderr, flush=True)


def succeeds(command: Sequence[str | Path], *, quiet: bool = False) -> bool:
    # Installer output goes to stderr so that hsgui's own stdout can be piped.
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        return subprocess.call(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output) == 0
    except OSError:
        return False


def require_supported_python(version: tuple[int, int]) -> None:
    if version < MINIMUM_PYTHON:
        raise BootstrapError(
            f"hsgui needs Python {MINIMUM_PYTHON[0]}.{MINIMUM_PYTHON[1]} or later, but this is "
            f"{version[0]}.{version[1]}. Run this script with a newer Python."
        )


class System(NamedTuple):
    """What decides whether the dependencies have wheels for a machine."""

    name: str  # as sys.platform has it
    machine: str
    version: tuple[int, ...]  # of glibc or of macOS; empty if there is none
    python: tuple[int, ...]

    @classmethod
    def present(cls) -> System:
        library, libc = platform.libc_ver()
        version = platform.mac_ver()[0] if sys.platform == "darwin" else libc * (library == "glibc")
        numbers = tuple(int(part) for part in version.split(".")[:2] if part.isdigit())
        # A 64-bit Windows can run a 32-bit Python, so there it is Python's build that decides.
        machine = sysconfig.get_platform().replace("win-", "") if sys.platform == "win32" else platform.machine()
        return cls(sys.platform, machine.lower(), numbers, tuple(sys.version_info[:2]))


def unsupported(system: System) -> str:
    """Why no wheel exists for this system, if that is known."""
    found = ".".join(map(str, system.version)) or "none"
    if system.name == "linux":
        oldest = (2, 39) if system.machine in ("aarch64", "arm64") else (2, 34)
        if system.version < oldest:
            return f"Qt for {system.machine} needs glibc {oldest[0]}.{oldest[1]} or later, and this system has {found}."
    if system.name == "darwin" and system.version < (13,):
        return f"Qt needs macOS 13 or later, and this is {found}."
    if system.name == "darwin" and system.machine == "x86_64" and system.python >= (3, 14):
        return "numba has no build for Intel Macs on Python 3.14 or later. Run this script with Python 3.11 to 3.13."
    if system.name == "win32" and system.machine != "amd64":
        return f"This Python is built for {system.machine}. Run this script with python.org's 64-bit (AMD64) Python."
    return ""


def remove(entry: Path) -> None:
    """Delete a file, a link or a whole folder. What a link leads to is left alone."""
    if entry.is_dir() and not entry.is_symlink():
        shutil.rmtree(entry)
    else:
        entry.unlink()


class Environment:
    """A checkout's .venv, stamped with what it was installed from. One of the user's own is left alone."""

    def __init__(self, checkout: Path) -> None:
        self.checkout = checkout
        self.pins = checkout / "packaging" / "pins.txt"
        self.move_to(checkout / ".venv")
        if (checkout / SPARE_FOLDER).exists() or not (self.may_clear() or self.stamp.is_file()):
            self.move_to(checkout / SPARE_FOLDER)

    def move_to(self, folder: Path) -> None:
        self.folder = folder
        self.python = folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
        self.stamp = folder / "bootstrap-stamp"
        self.unfinished_marker = folder / "bootstrap-unfinished"

    def may_clear(self) -> bool:
        """Return whether the folder is ours to empty.

        A stamp is not proof enough: release 1.0 also stamped environments that it merely installed into.
        """
        if self.folder.is_symlink() or self.folder.is_file():
            return False
        return not self.folder.exists() or (self.folder / MADE_HERE).is_file() or not any(self.folder.iterdir())

    def location_digest(self) -> str:
        return hashlib.sha256(os.fsencode(self.checkout)).hexdigest()

    def requirements_digest(self) -> str:
        return hashlib.sha256((self.checkout / "pyproject.toml").read_bytes() + self.pins.read_bytes()).hexdigest()

    def has_modules(self, modules: Sequence[str]) -> bool:
        """Whether the interpreter starts and finds the modules. Importing them would cost seconds."""
        probe = "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))"
        return succeeds([self.python, "-I", "-c", probe, *modules], quiet=True)

    def ensure_installed(self, extras: Collection[str] = ()) -> None:
        """Install or repair hsgui with these extras and any that it had, unless it is up to date."""
        self.spell_checkout_in_ascii()  # an earlier release may have installed it
        stamped = self.stamp.read_text(errors="replace").split() if self.stamp.is_file() else []
        had = EXTRA_MODULES.keys() & stamped
        wanted = {DEFAULT_EXTRA, *had, *extras}
        stamped_modules = [*APP_MODULES, *(name for extra in had for name in EXTRA_MODULES[extra])] if stamped else []
        location = self.location_digest()
        requirements = self.requirements_digest()
        # A moved or copied environment's scripts and editable install still point at the old checkout.
        moved = bool(stamped) and location not in stamped
        intact = not moved and not self.unfinished_marker.exists() and self.has_modules(("pip", *stamped_modules))
        if intact and requirements in stamped and wanted == had:
            return

        if not intact or requirements not in stamped:
            self.require_unused()
        # pip trusts its own records, so it cannot mend a damaged environment.
        if not intact:
            self.create()
        self.unfinished_marker.touch()
        installed = self.install(wanted)
        self.unfinished_marker.unlink()
        if not installed:
            cause = unsupported(System.present()) or "Check the network and pip's messages above."
            raise BootstrapError(f"pip could not install hsgui. {cause}")
        self.spell_checkout_in_ascii()
        # pip leaves an editable project uncompiled, which would slow every start where bytecode is not written.
        compileall.compile_dir(self.checkout / "hsgui", quiet=2)
        self.stamp.write_text(f"{location} {requirements} {' '.join(sorted(wanted))}\n")

    def require_unused(self) -> None:
        """Raise BootstrapError if the environment is in use on Windows, where an upgrade would stop halfway."""
        if sys.platform != "win32" or not self.python.is_file() or self.runs_this_script():
            return
        try:
            self.python.open("rb+").close()
        except PermissionError:
            raise BootstrapError(
                f"{self.folder} must be updated, but is in use. Close hsgui and whatever else uses it, and try again."
            ) from None

    def runs_this_script(self) -> bool:
        return Path(sys.prefix).resolve() == self.folder.resolve()

    def spell_checkout_in_ascii(self) -> None:
        """Rewrite the file that puts the checkout on Python's path, if the path has a letter such as an accented one.

        The file is written in UTF-8, but on Windows Python 3.11 reads it in the system's code page.
        """
        for file in self.folder.glob("Lib/site-packages/*hsgui.pth"):
            if not file.read_bytes().isascii():
                file.write_text(f"import sys; sys.path.append({str(self.checkout)!a})\n", encoding="ascii")

    def create(self) -> None:
        """Make an empty environment, in the spare folder if the usual one is not ours."""
        if not self.may_clear():
            self.move_to(self.checkout / SPARE_FOLDER)
        if not self.may_clear():
            raise BootstrapError(f"{self.folder} was not made by this script. Move it away and try again.")
        if not all(map(importlib.util.find_spec, ("venv", "ensurepip"))):
            raise BootstrapError(
                "this Python lacks the venv or ensurepip module. On Debian and Ubuntu:\n"
                f"  sudo apt-get install python{sys.version_info.major}.{sys.version_info.minor}-venv"
            )
        if self.runs_this_script():
            raise BootstrapError(f"{self.folder} is damaged and cannot rebuild itself. Deactivate it and try again.")
        say(f"creating {self.folder}")
        for entry in self.folder.iterdir() if self.folder.exists() else ():
            if entry.name != MADE_HERE:
                remove(entry)
        self.folder.mkdir(exist_ok=True)
        (self.folder / MADE_HERE).touch()
        if not succeeds([sys.executable, "-I", "-m", "venv", self.folder]):
            raise BootstrapError(f"could not create {self.folder}. See the messages above.")

    def install(self, extras: Collection[str]) -> bool:
        # Wheels only: a pin without one should fail at once rather than start compiling LLVM.
        pip = [str(self.python), "-P", "-m", "pip", "install", "--disable-pip-version-check", "--only-binary=:all:"]
        pip += ["--editable", f"{self.checkout}[{','.join(sorted(extras))}]"]
        say("installing hsgui and its dependencies; the first time takes a minute or two")
        if succeeds([*pip, "--constraint", self.pins]):
            return True
        say(
            "the versions in packaging/pins.txt could not be installed; they may not exist for this Python or "
            "platform. Falling back to the ranges in pyproject.toml, which are less tested."
        )
        return succeeds(pip)


def needs_x11(arguments: Sequence[str], variables: Mapping[str, str]) -> bool:
    if arguments and arguments[0] == "bundle":
        return True  # The bundle carries copies of these libraries, and would silently lack any that are missing.
    if arguments and arguments[0] in WINDOWLESS_ARGUMENTS:
        return False
    return bool(variables.get("DISPLAY")) and (variables.get("QT_QPA_PLATFORM") or "xcb").startswith("xcb")


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def has_fonts() -> bool:
    return any(any(Path(folder).rglob("*.[ot]t[fc]")) for folder in FONT_FOLDERS)


def missing_system_packages(*, x11: bool) -> list[SystemPackage]:
    libraries = DRAWING_LIBRARIES + (X11_LIBRARIES if x11 else ())
    missing = [library for library in libraries if not can_load(library.provides)]
    return missing if has_fonts() else [*missing, FONTS]


def permitted_apt_command() -> list[str] | None:
    """How to run apt-get without asking for a password, if that is possible."""
    if sys.platform != "linux" or not shutil.which("apt-get"):
        return None
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get"]
    if os.geteuid() == 0:
        return apt
    return ["sudo", "-n", *apt] if succeeds(["sudo", "-n", "true"], quiet=True) else None


def installation_advice(missing: Sequence[SystemPackage]) -> str:
    def names(manager: str) -> str:
        return " ".join(dict.fromkeys(getattr(package, manager) for package in missing))

    return (
        f"Qt needs {', '.join(package.provides for package in missing)}. Install with one of:\n"
        f"  Debian, Ubuntu:  sudo apt-get update && sudo apt-get install {names('apt')}\n"
        f"  Fedora:          sudo dnf install {names('dnf')}\n"
        f"  Arch:            sudo pacman -S --needed {names('pacman')}"
    )


def ensure_system_packages(*, x11: bool) -> bool:
    """Install what Qt lacks, or else print how to. Returns whether everything is now there."""
    missing = missing_system_packages(x11=x11)
    apt = permitted_apt_command() if missing else None
    if apt:
        names = [package.apt for package in missing]
        say(f"installing system packages for Qt: {' '.join(names)}")
        # One unreachable source fails the update, yet the install may still work.
        succeeds([*apt, "update", "-qq"])
        succeeds([*apt, "install", "-qq", "--yes", "--no-install-recommends", *names])
        missing = missing_system_packages(x11=x11)
    if missing:
        say(installation_advice(missing))
    return not missing


def with_default_workers(pytest_arguments: Sequence[str]) -> list[str]:
    already_decided = any(
        argument.startswith(("-n", "--numprocesses")) or argument in ("--pdb", "--trace", "no:xdist", "-pno:xdist")
        for argument in pytest_arguments
    )
    return list(pytest_arguments) if already_decided else ["-n", "2", *pytest_arguments]


def hand_over(python: Path, arguments: Sequence[str]) -> int:
    """Become the command, so that signals reach it. Windows has no true exec, so there we wait for it."""
    command = [str(python), *arguments]
    if sys.platform != "win32":
        os.execv(python, command)
    # Ctrl+C reaches both processes. If it interrupted this one, the command would be killed while saving its work.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def run(arguments: Sequence[str]) -> int:
    """Install what the arguments need, do what they ask, and return the exit status."""
    require_supported_python(sys.version_info[:2])
    action = arguments[0] if arguments else ""
    if action in ("setup", "setup-ci", "bundle") and len(arguments) > 1:
        raise BootstrapError(f"{action} takes no arguments.")

    environment = Environment(CHECKOUT)
    environment.ensure_installed(ACTION_EXTRAS.get(action, ()))
    # Checked after pip, whose output would bury the advice. Qt may find libraries that we cannot, so go on regardless.
    system_ready = sys.platform != "linux" or ensure_system_packages(x11=needs_x11(arguments, os.environ))

    if action in ("setup", "setup-ci"):
        return 0 if system_ready else 1
    if action == "bundle":
        return hand_over(environment.python, [str(CHECKOUT / "packaging" / "bundle.py")]) if system_ready else 1
    if action == "test":
        os.chdir(CHECKOUT)
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        return hand_over(environment.python, ["-m", "pytest", *with_default_workers(arguments[1:])])
    return hand_over(environment.python, ["-P", "-m", "hsgui", *arguments])


def main(arguments: Sequence[str]) -> int:
    try:
        return run(arguments)
    except (BootstrapError, OSError) as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
