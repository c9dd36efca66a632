"""The bootstrap script's decisions, with every installer replaced by a recorder."""

import importlib.util
import re
import subprocess
import sys
import tomllib
from itertools import chain
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]

# Loaded by path: the name "packaging" belongs to a library that pytest itself uses.
spec = importlib.util.spec_from_file_location("bootstrap", CHECKOUT / "packaging" / "bootstrap.py")
bootstrap = importlib.util.module_from_spec(spec)
spec.loader.exec_module(bootstrap)


class FakeMachine:
    """Answers the commands that bootstrap runs, and records those that install something."""

    def __init__(self, environment):
        self.environment = environment
        self.steps = []
        self.extras = []
        self.failing = set()
        self.interrupted = False
        self.damaged = False

    def succeeds(self, command, *, quiet=False):
        words = [str(word) for word in command]
        if "-c" in words:
            return self.environment.folder.exists() and not self.damaged
        if "venv" in words:
            self.damaged = False
            step = "create"
        elif self.interrupted:
            raise KeyboardInterrupt
        else:
            step = "pinned" if "--constraint" in words else "ranges"
            self.extras = re.search(r"\[(.*)\]$", words[words.index("--editable") + 1])[1].split(",")
            step += " dev" if "dev" in self.extras else ""
        self.steps.append(step)
        return step not in self.failing

    def start(self, *, dev=False):
        self.steps = []
        self.environment.ensure_installed(["dev"] if dev else [])
        return self.steps


@pytest.fixture
def machine(tmp_path, monkeypatch):
    checkout = tmp_path / "checkout"
    (checkout / "packaging").mkdir(parents=True)
    (checkout / "pyproject.toml").write_text("[project]\n")
    (checkout / "packaging" / "pins.txt").write_text("numpy==2.0\n")
    fake = FakeMachine(bootstrap.Environment(checkout))
    monkeypatch.setattr(bootstrap, "succeeds", fake.succeeds)
    monkeypatch.setattr(bootstrap, "CHECKOUT", checkout)
    return fake


def test_only_the_first_start_installs(machine):
    assert machine.start() == ["create", "pinned"]
    assert machine.start() == []


def test_development_tools_are_added_once_and_kept(machine):
    machine.start()
    assert machine.start(dev=True) == ["pinned dev"]
    assert machine.start() == []
    assert machine.start(dev=True) == []


def test_a_new_user_gets_the_surface(machine):
    machine.start()
    assert machine.extras == ["3d"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has system libraries to check")
@pytest.mark.parametrize("libraries_present", [True, False])
def test_bundling_adds_its_tools_and_waits_for_the_x11_libraries(machine, monkeypatch, libraries_present):
    started = []
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.setattr(bootstrap, "ensure_system_packages", lambda *, x11: libraries_present or not x11)
    monkeypatch.setattr(bootstrap, "hand_over", lambda _, arguments: started.append(Path(arguments[0]).name) or 0)
    machine.start(dev=True)
    assert (bootstrap.main(["bundle"]), started) == ((0, ["bundle.py"]) if libraries_present else (1, []))
    assert machine.extras == ["3d", "bundle", "dev"]


@pytest.mark.parametrize("changed", ["pyproject.toml", "packaging/pins.txt"])
def test_changed_requirements_reinstall(machine, changed):
    machine.start(dev=True)
    (machine.environment.checkout / changed).write_text("# changed\n")
    assert machine.start() == ["pinned dev"]


def test_a_moved_checkout_reinstalls(machine, tmp_path):
    machine.start()
    machine.environment = bootstrap.Environment(machine.environment.checkout.rename(tmp_path / "moved"))
    assert machine.start() == ["create", "pinned"]


def test_a_damaged_environment_is_rebuilt(machine):
    machine.start()
    machine.damaged = True
    assert machine.start() == ["create", "pinned"]


def test_an_interrupted_install_is_rebuilt(machine):
    machine.interrupted = True
    assert bootstrap.main([]) == 130
    machine.interrupted = False
    assert machine.start() == ["create", "pinned"]


def test_unsatisfiable_pins_fall_back_to_ranges(machine, capsys):
    machine.failing = {"pinned"}
    assert machine.start() == ["create", "pinned", "ranges"]
    assert "Falling back to the ranges" in capsys.readouterr().err
    assert machine.start() == []


def test_a_failed_install_is_reported_and_retried(machine, capsys):
    machine.failing = {"pinned", "ranges"}
    assert bootstrap.main([]) == 1
    assert "could not install hsgui" in capsys.readouterr().err
    machine.failing = set()
    assert machine.start() == ["pinned"]


def test_missing_ensurepip_names_the_package(machine, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(bootstrap.BootstrapError, match=r"install python3\.\d+-venv"):
        patch.setattr(importlib.util, "find_spec", lambda name: name != "ensurepip")
        machine.start()


def test_old_python_is_refused():
    bootstrap.require_supported_python((3, 11))
    with pytest.raises(bootstrap.BootstrapError, match=r"3\.11 or later, but this is 3\.9"):
        bootstrap.require_supported_python((3, 9))


@pytest.fixture
def absent_libraries(monkeypatch):
    absent = {"libEGL.so.1", "libGL.so.1", "libxcb-cursor.so.0"}
    monkeypatch.setattr(bootstrap, "can_load", lambda library: library not in absent)
    monkeypatch.setattr(bootstrap, "has_fonts", lambda: True)
    return absent


def test_without_permission_the_commands_are_printed(absent_libraries, monkeypatch, capsys):
    monkeypatch.setattr(bootstrap, "permitted_apt_command", lambda: None)
    assert not bootstrap.ensure_system_packages(x11=True)
    advice = capsys.readouterr().err
    assert "sudo apt-get install libegl1 libgl1 libxcb-cursor0\n" in advice
    assert "sudo dnf install libglvnd-egl libglvnd-glx xcb-util-cursor\n" in advice
    assert "sudo pacman -S --needed libglvnd xcb-util-cursor\n" in advice


def test_with_permission_only_what_is_needed_is_installed(absent_libraries, monkeypatch):
    commands = []

    def apt(command):
        commands.append(command)
        absent_libraries.clear()
        return True

    monkeypatch.setattr(bootstrap, "permitted_apt_command", lambda: ["apt-get"])
    monkeypatch.setattr(bootstrap, "succeeds", apt)
    assert bootstrap.ensure_system_packages(x11=False)
    assert [word for word in commands[-1] if word.startswith("lib")] == ["libegl1", "libgl1"]


@pytest.mark.parametrize(
    ("arguments", "variables", "expected"),
    [
        ([], {"DISPLAY": ":0"}, True),
        (["scene.toml"], {"DISPLAY": ":0", "QT_QPA_PLATFORM": "xcb"}, True),
        ([], {}, False),
        ([], {"DISPLAY": ":0", "QT_QPA_PLATFORM": "offscreen"}, False),
        (["render", "scene.toml"], {"DISPLAY": ":0"}, False),
        (["test"], {"DISPLAY": ":0"}, False),
    ],
)
def test_x11_is_needed_only_for_a_window(arguments, variables, expected):
    assert bootstrap.needs_x11(arguments, variables) is expected


def test_two_workers_by_default():
    assert bootstrap.with_default_workers(["-k", "rng"]) == ["-n", "2", "-k", "rng"]


@pytest.mark.parametrize("arguments", [["-n", "4"], ["-n0"], ["--numprocesses=auto"], ["--pdb"], ["-p", "no:xdist"]])
def test_the_callers_choice_of_workers_wins(arguments):
    assert bootstrap.with_default_workers(arguments) == arguments


@pytest.mark.parametrize("stamped", [False, True], ids=["the user's own", "stamped by release 1.0"])
def test_an_environment_that_it_did_not_make_is_never_cleared(machine, stamped):
    checkout = machine.environment.checkout
    (own := checkout / ".venv").mkdir()
    (own / "precious").write_text("mine")
    if stamped:
        (own / "bootstrap-stamp").write_text("another checkout")
    machine.environment, machine.damaged = bootstrap.Environment(checkout), True
    assert machine.start() == ["create", "pinned"]
    assert {path.name for path in own.iterdir()} - {"bootstrap-stamp"} == {"precious"}
    machine.environment = bootstrap.Environment(checkout)
    assert (machine.start(), machine.environment.folder.name) == ([], ".venv-hsgui")


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        (("linux", "x86_64", (2, 31), (3, 11)), "glibc 2.34 or later, and this system has 2.31"),
        (("linux", "aarch64", (2, 36), (3, 11)), "glibc 2.39"),
        (("linux", "x86_64", (), (3, 11)), "this system has none"),
        (("darwin", "arm64", (12, 7), (3, 12)), "macOS 13"),
        (("darwin", "x86_64", (14, 1), (3, 14)), "Intel Macs"),
        (("darwin", "x86_64", (14, 1), (3, 13)), "Check the network"),
        (("win32", "amd64", (), (3, 14)), "Check the network"),
        (("win32", "win32", (), (3, 12)), "64-bit"),
    ],
)
def test_a_system_without_wheels_is_told_why(machine, monkeypatch, capsys, system, cause):
    monkeypatch.setattr(bootstrap.System, "present", lambda: bootstrap.System(*system))
    machine.failing = {"pinned", "ranges"}
    assert bootstrap.main([]) == 1
    assert cause in capsys.readouterr().err


def test_windows_finds_a_checkout_whose_path_is_not_ascii(machine, tmp_path):
    checkout = machine.environment.checkout.rename(tmp_path / "Álvaro Núñez")
    machine.environment = bootstrap.Environment(checkout)
    machine.start()
    packages = machine.environment.folder / "Lib" / "site-packages"
    packages.mkdir(parents=True)
    path_file = packages / "_editable_impl_hsgui.pth"
    path_file.write_text(str(checkout), encoding="utf-8")  # as the build backend writes it
    machine.start(dev=True)

    path_file.write_text(path_file.read_text(encoding="cp1252"), encoding="utf-8")  # as Windows reads it
    code = "import site, sys; site.addsitedir(sys.argv[1]); sys.exit(sys.argv[2] not in sys.path)"
    assert subprocess.call([sys.executable, "-c", code, packages, checkout]) == 0


def test_on_windows_an_environment_in_use_is_left_whole(machine, monkeypatch, capsys):
    machine.start()
    python = machine.environment.folder / "Scripts" / "python.exe"
    python.parent.mkdir()
    python.touch()
    real_open = Path.open

    def open_unless_running(path, mode="r", *rest, **named):
        if path == python and "+" in mode:
            raise PermissionError(13, "Permission denied")
        return real_open(path, mode, *rest, **named)

    machine.steps, machine.damaged = [], True
    with monkeypatch.context() as windows:
        windows.setattr(Path, "open", open_unless_running)
        windows.setattr(sys, "platform", "win32")
        assert bootstrap.main([]) == 1
    assert "Close hsgui" in capsys.readouterr().err
    assert (machine.steps, python.exists()) == ([], True)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl+C to one process")
def test_on_windows_ctrl_c_lets_the_command_finish():
    command = "import os, signal, sys, time; os.kill(os.getppid(), signal.SIGINT); time.sleep(0.5); sys.exit(7)"
    script = (
        f"import runpy, sys; hand_over = runpy.run_path({bootstrap.__file__!r})['hand_over'];"
        f"sys.platform = 'win32'; sys.exit(hand_over(sys.executable, ['-c', {command!r}]))"
    )
    assert subprocess.call([sys.executable, "-c", script]) == 7


def test_every_requirement_is_pinned_by_name_and_version():
    def name(requirement):
        return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")

    lines = (CHECKOUT / "packaging" / "pins.txt").read_text().splitlines()
    pins = [line for line in lines if not line.startswith("#")]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", pin) for pin in pins)
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    required = chain(project["dependencies"], *project["optional-dependencies"].values())
    assert set(map(name, required)) <= set(map(name, pins))
