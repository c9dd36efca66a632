"""Whole test functions in MATLAB, numpy and LaTeX, against the same functions written here."""

import re
from pathlib import Path

import numpy as np
import pytest

from hsgui.formula import FormulaError, as_read, dimension_of
from hsgui.problems.typed_formula import typed_function

POINTS = np.random.default_rng(15).uniform(-1.5, 1.5, (2, 7))


def sphere(x):
    return x @ x


def counted(x):
    return np.arange(1, len(x) + 1)


def levy(x):
    w = (x + 3) / 4
    middle = (w[:-1] - 1) ** 2 @ (1 + 10 * np.sin(np.pi * w[:-1] + 1) ** 2)
    return np.sin(np.pi * w[0]) ** 2 + middle + (w[-1] - 1) ** 2 * (1 + np.sin(2 * np.pi * w[-1]) ** 2)


def branin(a, b):
    return (b - 5.1 * (a / 2 / np.pi) ** 2 + 5 * a / np.pi - 6) ** 2 + (10 - 1.25 / np.pi) * np.cos(a) + 10


def powell(x):
    a, b, c, d = x
    return (a + 10 * b) ** 2 + 5 * (c - d) ** 2 + (b - 2 * c) ** 4 + 10 * (a - d) ** 4


KNOWN = {function.__name__: function for function in (sphere, levy, branin, powell)} | {
    "np": np,
    "double_sum": lambda x: sphere(np.cumsum(x)),
    "rosenbrock": lambda x: 100 * sphere(x[1:] - x[:-1] ** 2) + sphere(1 - x[:-1]),
    "rastrigin": lambda x: sphere(x) + 20 * sphere(np.sin(np.pi * x)),
    "ackley": lambda x: 20 + np.e - 20 * np.exp(-0.2 * np.mean(x * x) ** 0.5) - np.exp(np.cos(2 * np.pi * x).mean()),
    "griewank": lambda x: 1 + sphere(x) / 4000 - np.cos(x / counted(x) ** 0.5).prod(),
    "schwefel": lambda x: 418.9829 * len(x) - x @ np.sin(np.abs(x) ** 0.5),
    "zakharov": lambda x: sphere(x) + (counted(x) @ x / 2) ** 2 + (counted(x) @ x / 2) ** 4,
    "michalewicz": lambda x: -np.sin(x) @ np.sin(counted(x) * x * x / np.pi) ** 20,
    "styblinski": lambda x: np.polyval([0.5, 0, -8, 2.5, 0], x).sum(),
    "dixon_price": lambda x: (x[0] - 1) ** 2 + counted(x)[1:] @ (2 * x[1:] ** 2 - x[:-1]) ** 2,
    "camel": lambda a, b: 4 * a**2 - 2.1 * a**4 + a**6 / 3 + a * b - 4 * b**2 + 4 * b**4,
    "beale": lambda a, b: sphere(np.array([1.5, 2.25, 2.625]) - a + a * b ** np.arange(1, 4)),
    "himmelblau": lambda a, b: (a * a + b - 11) ** 2 + (a + b * b - 7) ** 2,
    "easom": lambda a, b: -np.cos(a) * np.cos(b) / np.exp((a - np.pi) ** 2 + (b - np.pi) ** 2),
}


def cases():
    for path in sorted(Path(__file__).with_name("formulas").glob("*.txt")):
        parts = re.split(r"^=== (\w+) (.*)\n", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
        for number, start in enumerate(range(1, len(parts), 3), 1):
            yield pytest.param(*parts[start : start + 3], id=f"{path.stem}-{number}")


def check(text, dim, expected):
    for size in (2, 7) if dim == "n" else (int(dim),):
        for x in POINTS[:, :size]:
            names = KNOWN | dict(zip("abc", x, strict=False)) | {"x": x, "n": size, "i": counted(x)}
            assert typed_function(text).value(x) == pytest.approx(eval(expected, names), rel=1e-9, abs=0)


@pytest.mark.parametrize(("dim", "expected", "text"), list(cases()))
class TestPasted:
    def test_has_its_value(self, dim, expected, text):
        check(text, dim, expected)
        check(text.replace("\n", "\r\n"), dim, expected)
        assert dimension_of(text) == (2 if dim == "n" else int(dim))

    def test_is_shown_as_text_that_means_the_same(self, dim, expected, text):
        shown = as_read(text)
        assert shown.isascii() and shown.isprintable()
        check(shown, dim, expected)

    def test_is_not_misread_without_its_line_breaks(self, dim, expected, text):
        try:
            check(text.replace("\n", " "), dim, expected)
        except FormulaError as error:
            assert re.search(r"[%#]|assert|for .*:|\.\.\.\n|\[[\d. ]+\n", text)
            assert "line breaks" in str(error)
