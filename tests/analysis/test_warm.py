"""`hsgui compile`, and so the bundle, must leave no view waiting for the compiler."""

import subprocess
import sys
from dataclasses import replace
from itertools import takewhile

import pytest

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.analysis.warm import compile_everything
from hsgui.lessons.course import find_lesson, shipped
from hsgui.playback.registry import playback_for
from hsgui.problems.builtin.catalogue import FUNCTIONS
from hsgui.scene.presets import presets
from hsgui.scene.views import VIEWS
from hsgui.support import compiling, files
from tests.helpers import CHECKOUT, scene, told_at

TYPED = [
    "problem = {name = 'ackley', dim = 3, shift = 1, rotation = 2}",
    "problem = {formula = 'x^2 + y^2', constraints = ['x + y >= 1']}",
    "problem = {name = 'sphere', whole = [1]}",
    f"algorithm = {{file = '{files.RESOURCES / 'templates' / 'hs.py'}'}}",
    "evaluations = 13\nalgorithm = {name = 'cma-es', hms = 10}",  # its budget ends within a generation
    *(f"algorithm = '{name}'" for name in ALGORITHMS),
    *(f"problem = '{name}'" for name in FUNCTIONS),
]


def scenes_of_every_kind():
    yield from (preset for view in VIEWS for preset in presets(view).values())
    yield from (step.scene for name in shipped() for step in find_lesson(name).steps if step.scene)
    yield from (scene(text, allow_code=True) for text in TYPED)


def use(each):
    """Do what a view does with a scene: play it, tell a generation, and draw its landscape."""
    playback = playback_for(each.with_display(landings=False))
    playback.prepare()
    playback.survey(0.001)
    if "film" in each.exports and not (each.view == "variance" and each.variance.selection):
        told_at(playback, each.position_range()[0] + 1)
    playback.rest()
    problem = each.problem.build()
    problem.values(problem.extent.T)
    problem.feasible(problem.extent.T)


def print_what_views_compile_for_themselves():
    # The overlays come last, one for each algorithm. They take minutes to compile, and so are left out here.
    list(takewhile(lambda name: "overlay" not in name, compile_everything()))
    prepared = set(compiling.built_kernels)
    for each in scenes_of_every_kind():
        use(replace(each, position=0))
    print(*sorted(set(compiling.built_kernels) - prepared), sep="\n")


@pytest.mark.slow
def test_no_view_needs_a_kernel_that_was_left_out():
    code = "from tests.analysis.test_warm import *; print_what_views_compile_for_themselves()"
    done = subprocess.run([sys.executable, "-c", code], cwd=CHECKOUT, capture_output=True, text=True)
    assert (done.returncode, done.stdout.strip()) == (0, ""), done.stderr
