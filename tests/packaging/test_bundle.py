"""The parts of the bundle that can be checked without building it."""

import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import PySide6
import pytest
from PIL import Image

PACKAGING = Path(__file__).resolve().parents[2] / "packaging"

spec = importlib.util.spec_from_file_location("bundle", PACKAGING / "bundle.py")
bundle = importlib.util.module_from_spec(spec)
spec.loader.exec_module(bundle)


@pytest.mark.parametrize("kind", ["PNG", "ICO", "ICNS"])
def test_the_icon_is_drawn_for_every_system(qapp, tmp_path, kind):
    with Image.open(bundle.write_icon(tmp_path / f"hsgui.{kind.lower()}")) as icon:
        assert icon.format == kind
        pixels = icon.convert("RGBA").resize((256, 256))
    assert pixels.getpixel((0, 0))[3] == 0
    assert pixels.getpixel((128, 20)) == pytest.approx((0x0B, 0x22, 0x39, 255), abs=2)


@pytest.mark.slow
def test_licences_are_those_of_what_is_bundled(tmp_path):
    bundle.gather_licences([Path(np.__file__), Path(PySide6.__file__)], tmp_path)
    assert "NumPy Developers" in (tmp_path / f"numpy-{np.__version__}/licenses/LICENSE.txt").read_text("utf-8")
    assert "LESSER GENERAL PUBLIC LICENSE" in (tmp_path / "LGPL-3.0.txt").read_text()
    assert (tmp_path / f"PySide6_Essentials-{PySide6.__version__}" / "METADATA").is_file()
    assert not list(tmp_path.glob("pytest*"))


@pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are for Linux")
@pytest.mark.parametrize(("folder", "written"), [("my äpp", "my äpp"), ('100% "$x"', r'100%% \\"\\$x\\"')])
def test_the_desktop_entry_points_at_the_moved_app_and_can_be_removed(qapp, tmp_path, folder, written):
    built, data = tmp_path / "built", tmp_path / "data"
    built.mkdir()
    bundle.add_desktop_entry(built)
    script = Path(shutil.move(built, tmp_path / folder)) / "install-desktop-entry.sh"
    variables = os.environ | {"XDG_DATA_HOME": str(data)}

    subprocess.run([script], env=variables, check=True)
    lines = (data / "applications/hsgui.desktop").read_text("utf-8").splitlines()
    assert [line for line in lines if line.startswith("Exec=")] == [f'Exec="{tmp_path}/{written}/hsgui" %f']
    assert (data / "icons/hicolor/256x256/apps/hsgui.png").is_file()

    subprocess.run([script, "--remove"], env=variables, check=True)
    assert not [file for file in data.rglob("*") if file.is_file()]


@pytest.mark.slow
def test_a_package_installed_as_an_egg_may_list_files_that_are_absent(tmp_path, monkeypatch):
    (info := tmp_path / "site/font-1.egg-info").mkdir(parents=True)
    (info / "PKG-INFO").write_text("Name: font\nVersion: 1\nLicense: Apache-2.0\n")
    (info / "SOURCES.txt").write_text("LICENSE.txt\nfont.ttf\nfont-1.egg-info/PKG-INFO\n")
    (font := tmp_path / "site/font.ttf").touch()
    monkeypatch.syspath_prepend(tmp_path / "site")
    bundle.gather_licences([font], tmp_path / "out")
    assert "Apache" in (tmp_path / "out/font-1/PKG-INFO").read_text()
