"""Print the speed figures: `python -m tests.benchmarks [NAME ...]`. Those with a window need a display."""

import os
import subprocess
import sys
import tempfile

NAMES = ("engine", "startup", "frames", "exploring", "seeking", "variance", "studies", "tuning", "endurance")

for name in sys.argv[1:] or NAMES:
    with tempfile.TemporaryDirectory() as settings:
        environment = os.environ | {"HSGUI_SETTINGS": settings}
        subprocess.run([sys.executable, "-m", f"tests.benchmarks.{name}"], env=environment, check=True)
