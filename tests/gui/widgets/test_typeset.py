import subprocess
import sys

import pytest

# The font's glyphs are read once in a process, so each attempt needs a new one.
SCRIPT = """
import hashlib, string, sys
from concurrent.futures import ThreadPoolExecutor
import ziamath
from hsgui.gui.widgets.typeset import typeset

sys.setswitchinterval(1e-6)
formulas = [f"{letter}^{number} + {number}" for number, letter in enumerate(string.ascii_letters)]
with ThreadPoolExecutor(int(sys.argv[1])) as pool:
    print(hashlib.sha256(b"".join(pool.map(typeset, formulas, ["#000"] * len(formulas)))).hexdigest())
"""


@pytest.mark.slow
def test_formulas_set_by_several_threads_at_once_lose_no_glyph():
    alone, together = (subprocess.check_output([sys.executable, "-c", SCRIPT, threads]) for threads in "14")
    assert together == alone
