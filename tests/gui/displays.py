"""Running a test again in a process of its own, on a real display server."""

import os
import shutil
import subprocess
import sys

import pytest


def passes_under_xvfb(request, needs="xvfb-run"):
    """False in the process that has the display, where the test should go on."""
    if os.environ.get("HSGUI_TEST_OWN_DISPLAY"):
        return False
    if not (shutil.which("xvfb-run") and shutil.which(needs)):
        pytest.skip(f"needs Xvfb and {needs}")
    server = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1920x1080x24 -nolisten tcp -noreset"]
    finished = subprocess.run(
        [*server, sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", request.node.nodeid],
        cwd=request.config.rootpath,
        env=os.environ | {"QT_QPA_PLATFORM": "xcb", "HSGUI_TEST_OWN_DISPLAY": "1"},
        capture_output=True,
        text=True,
        timeout=180,
    )
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return True
