"""Running a test again in a process of its own, on a real display server."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.helpers import HANG_SECONDS


def _passes(request, server, **variables):
    finished = subprocess.run(
        [*server, sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", request.node.nodeid],
        cwd=request.config.rootpath,
        env=os.environ | variables | {"HSGUI_TEST_OWN_DISPLAY": "1"},
        capture_output=True,
        text=True,
        timeout=HANG_SECONDS,
    )
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return True


def passes_under_xvfb(request, needs="xvfb-run"):
    """False in the process that has the display, where the test should go on."""
    if os.environ.get("HSGUI_TEST_OWN_DISPLAY"):
        return False
    if not (shutil.which("xvfb-run") and shutil.which(needs)):
        pytest.skip(f"needs Xvfb and {needs}")
    server = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1920x1080x24 -nolisten tcp -noreset"]
    return _passes(request, server, QT_QPA_PLATFORM="xcb")


def passes_under_wayland(request):
    if os.environ.get("HSGUI_TEST_OWN_DISPLAY"):
        return False
    if not shutil.which("weston"):
        pytest.skip("needs weston")
    command = [
        "weston",
        "--backend=headless-backend.so",
        "--socket=test",
        "--width=1280",
        "--height=720",
        "--use-pixman",
    ]
    with TemporaryDirectory() as folder:
        variables = {"XDG_RUNTIME_DIR": folder, "WAYLAND_DISPLAY": "test", "QT_QPA_PLATFORM": "wayland"}
        with subprocess.Popen(
            command, env=os.environ | {"XDG_RUNTIME_DIR": folder}, stderr=subprocess.DEVNULL
        ) as server:
            try:
                while not Path(folder, "test").exists():
                    assert server.poll() is None, "weston did not start"
                    time.sleep(0.05)
                return _passes(request, [], **variables)
            finally:
                server.terminate()
