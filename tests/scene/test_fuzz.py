"""Whatever is in a scene or a lesson, only the clear error comes out, and what is accepted runs and saves."""

from contextlib import suppress
from pathlib import Path

import pytest
import tomli_w
from hypothesis import given, settings
from hypothesis import strategies as st

from hsgui.lessons.lesson import lesson_from
from hsgui.scene.presets import presets
from hsgui.scene.reading import scene_from
from hsgui.scene.toml_file import parse, parse_bytes
from hsgui.scene.writing import table_from
from hsgui.support.checks import SettingError
from tests.helpers import scene

RICH = """
title = "t"
start = [0, 1]
speed = 3
extension = 5
problem = {formula = "x", bounds = [[0, 1], [0, 2]], constraints = ["x < y"], penalty = 3, shift = 1, rotation = 5}
display = {controls = ["par"], es_sigma = 1}
algorithm = {name = "ihs", change = [{at = 60, hmcr = 0.5}], move = [{at = 70, member = 1, to = [0, 0]}]}
"""
SOURCES = [scene(RICH), scene('table = "gao-1"\nproblem = {name = "cec2008-f1"}')]
SOURCES += [list(presets(view).values())[2] for view in ("niching", "variance", "compare")]
WORDS = st.sampled_from(
    [
        "",
        "5%",
        "max",
        "hs",
        "x",
        "compare",
        "variance",
        "niching",
        "g01",
        "1e999",
        "\0",
        "name",
        "data_dir",
        "sweep",
        "at",
    ]
)
ATOMS = st.integers(-2, 3) | st.integers() | st.floats() | st.booleans() | st.dates() | st.text(max_size=6) | WORDS
VALUES = st.recursive(
    ATOMS, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=2), max_leaves=5
)


def places(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from places(node[key])


@pytest.mark.slow
@settings(max_examples=1500)
@given(st.sampled_from(SOURCES), st.data())
def test_any_value_anywhere(source, data):
    table = table_from(source)
    for _ in range(data.draw(st.integers(1, 2))):
        node, key = data.draw(st.sampled_from(list(places(table))))
        node[data.draw(WORDS) if isinstance(node, dict) and data.draw(st.integers(0, 5)) == 0 else key] = data.draw(
            VALUES
        )
    try:
        read = scene_from(table, Path.cwd())
    except SettingError as error:
        assert len(str(error).splitlines()) == 1
    else:
        again = scene_from(parse(tomli_w.dumps(table_from(read))), Path.cwd())
        assert table_from(again) == table_from(read)


@settings(max_examples=400)
@given(st.binary(max_size=5), st.integers(0, len(RICH)), st.integers(0, 9), st.sampled_from(["utf-8", "utf-16"]))
def test_any_damage_to_the_bytes(junk, place, lost, encoding):
    raw = RICH.encode(encoding)
    try:
        scene_from(parse_bytes(raw[:place] + junk + raw[place + lost :]))
    except SettingError as error:
        assert str(error)


@given(
    st.dictionaries(
        st.sampled_from(["title", "step", "format"]),
        VALUES | st.dictionaries(st.sampled_from(["scene", "math"]), VALUES),
    )
)
def test_any_lesson(table):
    with suppress(SettingError):
        assert lesson_from(table, Path.cwd(), "untitled").steps
