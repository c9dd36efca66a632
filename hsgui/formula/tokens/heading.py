"""Finding a formula's heading, such as f(a, b) = or def f(x):, and what it declares.

This comes before the text is cut into tokens, because the cut depends on it: after f(a, b) =, ab is two names.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from hsgui.formula.text.source import Source
from hsgui.formula.tokens.naming import Naming
from hsgui.formula.tokens.words import FUNCTIONS, SYNONYMS, bare
from hsgui.support.checks import MAX_VARIABLES, quoted

Span = tuple[int, int]

_LABEL = r"[^\W\d]\w*(?:(?<=_)[({][\w\s]+[)}])?"
_IS = r":?=(?![=<>])"
_MATHS = re.compile(rf"(?<![^\s;,=])(?P<label>{_LABEL})\s*\((?P<names>(?:[^()=]|_\(\w+\))*)\)\s*{_IS}")  # f(a, b) =
_RESULT = re.compile(rf"\s*(?P<label>{_LABEL})\s*{_IS}")  # z =
_MATLAB_FUNCTION = re.compile(r"\bfunction[\s\[]+(?P<output>\w+)[\w\s,~\]]*=\s*(?P<label>\w+)\s*\((?P<names>[^()]*)\)")
_PYTHON_DEF = re.compile(r"\bdef\s+(?P<label>\w+)\s*\((?P<names>(?:[^()]|\([^()]*\))*)\)\s*(?:->[^:]*)?:")
_MATLAB_HANDLE = re.compile(r"(?:\b\w+\s*=\s*)?@ *\((?P<names>[^()]*)\)")
_PYTHON_LAMBDA = re.compile(r"(?:\b\w+\s*=\s*)?\blambda\s(?P<names>[^:]*):")
_WITH_STATEMENTS = (_MATLAB_FUNCTION, _PYTHON_DEF)
_CODE_HEADINGS = (*_WITH_STATEMENTS, _MATLAB_HANDLE, _PYTHON_LAMBDA)
_NAME = r"(?<![\w.])[^\W\d]\w*(?:(?<=_)[({]\w+[)}])?"
ASSIGNMENT = re.compile(rf"({_NAME})(?:[(\[][^=\n;]{{0,40}}[)\]])? *(?:[-+*/]?=(?![=<>])|:=)")
WORD = re.compile(r"[^\W\d]\w*")


class LocalFunction(NamedTuple):
    """The heading of a function that is pasted beside the main one, which calls it."""

    start: int
    end: int
    arguments: tuple[str, ...]
    output: str  # the o of "function o = ..."


class Default(NamedTuple):
    """An argument of the main function that has a default value, which stands at `text[start:end]`."""

    name: str
    start: int
    end: int


class Heading(NamedTuple):
    """What a text's heading declares, and where it stands."""

    naming: Naming
    kind: str = ""  # of its token: "heading" before a formula, "block" before statements, or "" if there is none
    start: int = 0
    end: int = 0
    output: str = ""  # the o of "function o = ..."
    defaults: tuple[Default, ...] = ()
    functions: Mapping[str, LocalFunction] = {}


def heading_of(source: Source) -> Heading:
    """Find a formula's heading. Without one, its variables are x, y, z or x1, x2, ..."""
    return _program_heading(source) or _maths_heading(source) or _result_heading(source) or Heading(Naming())


def outermost(text: str) -> str:
    """Replace each character that is inside brackets by a question mark, unless the brackets are a name's subscript."""
    parts = []
    depth = 0
    for part in re.findall(r"_[({]\w+[)}]|.", text, re.DOTALL):
        if part in (")", "]", "}") and depth > 0:
            depth -= 1
        parts.append("?" * len(part) if depth else part)
        if part in ("(", "[", "{"):
            depth += 1
    return "".join(parts)


def _maths_heading(source: Source) -> Heading | None:
    """Find a heading such as f(a, b) =."""
    text = source.text
    outer = outermost(text)
    for first in _MATHS.finditer(text):
        sets_an_element = source.notation.code and text[: first.start()].strip()  # w(i) = ...
        if first["label"] in FUNCTIONS or sets_an_element or outer[first.start()] == "?":
            continue
        last = first
        while again := _MATHS.match(text, len(text) - len(text[last.end() :].lstrip())):  # f(x) = f(x1, x2) =
            last = again
        names = [] if "..." in last["names"] else _between_commas(last, "[^,;]*")
        start, end = _with_result(text, first.start(), last.end())
        return Heading(_naming(source, names), "heading", start, end)
    return None


def _with_result(text: str, start: int, end: int) -> Span:
    """Widen a heading's span by the z of "z = f(x, y) =" or of "f(x, y) = z ="."""
    if before := re.search(rf"(?:^|(?<=[;,\n]))[ \t]*({_LABEL})\s*{_IS}\s*\Z", text[:start]):
        start = before.start(1)
    if after := _RESULT.match(text, end):
        end = after.end()
    return start, end


def _result_heading(source: Source) -> Heading | None:
    """Find a heading such as z =. If other statements follow, it is no heading but the first assignment."""
    result = _RESULT.match(source.text)
    if not result or result["label"] in FUNCTIONS or source.notation.program:
        return None
    rest = outermost(source.text)[result.end() :]
    is_used_later = "\n" in rest.strip() and result["label"] in source.text[result.end() :]
    if is_used_later or re.search(r";[\s;]*[^\s;]", rest) or ASSIGNMENT.search(rest):
        return None
    return Heading(Naming(result=result["label"]), "heading", *result.span())


def _program_heading(source: Source) -> Heading | None:
    """Find the heading of a MATLAB or Python function. Of several, the main one is the first that nothing calls."""
    if not source.notation.program:
        return None
    headings = [found for form in _CODE_HEADINGS for found in form.finditer(source.text)]
    if not headings:
        return None
    headings.sort(key=lambda found: found.start())
    called = [found for found in headings if _is_called(found)]
    main = next((found for found in headings if found not in called), headings[-1])
    # One that is indented further may use the main one's names, and is left to be refused.
    beside = [found for found in called if found is not main and _indent(found) <= _indent(main)]
    heading = _main_function(source, main)
    return heading._replace(functions={found["label"]: _local_function(source, found) for found in beside})


def _is_called(found: re.Match[str]) -> bool:
    """Return whether a function is called outside its own heading. One named like ours, such as `square`, is not."""
    if found.re not in _WITH_STATEMENTS or found["label"] in FUNCTIONS:
        return False
    return len(re.findall(rf"(?<![\w.]){found['label']}\s*\(", found.string)) > 1


def _indent(found: re.Match[str]) -> int:
    _, _, line = found.string[: found.start()].rpartition("\n")
    return 0 if line.strip() else len(line)


def _output(source: Source, found: re.Match[str]) -> str:
    return source.cased[slice(*found.span("output"))] if found.re is _MATLAB_FUNCTION else ""


def _local_function(source: Source, found: re.Match[str]) -> LocalFunction:
    names = tuple(source.cased[start:end].strip() for start, end in _between_commas(found, "[^,:=]*"))
    for name in names:
        if not name.isidentifier():
            raise source.error(f"{quoted(name)} cannot be the name of an argument", *found.span())
    return LocalFunction(found.start(), found.end(), arguments=names, output=_output(source, found))


def _between_commas(found: re.Match[str], pattern: str) -> list[Span]:
    """Return the span that `pattern` matches at the start of each of a heading's arguments."""
    names = outermost(found["names"])
    if not names.strip():
        return []
    offset = found.start("names")
    parts = re.finditer(rf"(?:^|(?<=[,;]))\s*({pattern})", names)
    return [(offset + part.start(1), offset + part.end(1)) for part in parts]


def _main_function(source: Source, found: re.Match[str]) -> Heading:
    """Read the main function's heading. A single argument is the vector; several are one variable each."""
    names, defaults = _arguments(source, found)
    if source.guess.drop_unused:
        names = _without_unused(source, names, found.end())
    words = [source.text[start:end] for start, end in names]
    second_is_dimension = words[1:] == ["dim"] or words in (["x", "n"], ["x", "d"])
    if source.notation.defaults or second_is_dimension:
        names = names[:1]
    naming = replace(_naming(source, names), python=source.notation.python)
    if len(names) == 1:
        vector = bare(words[0])
        naming = replace(naming, letters={vector: 1}, vector=vector, from_zero=False)
    return Heading(
        naming,
        kind="block" if found.re in _WITH_STATEMENTS else "heading",
        start=found.start(),
        end=found.end(),
        output=_output(source, found),
        defaults=tuple(defaults),
    )


def _arguments(source: Source, found: re.Match[str]) -> tuple[list[Span], list[Default]]:
    """Return where the names of the required arguments stand, and the arguments that have a default value."""
    names: list[Span] = []
    defaults = []
    for start, end in _between_commas(found, "[^,]*"):
        declared, equals, _ = source.text[start:end].partition("=")
        name = declared.partition(":")[0].strip()
        if equals and names:
            defaults.append(Default(source.cased[start : start + len(name)], start + len(declared) + 1, end))
        elif name not in ("", "self") and not name.startswith("*"):
            names.append((start, start + len(name)))
    return names, defaults


def _without_unused(source: Source, names: list[Span], body: int) -> list[Span]:
    """Return only the argument that the text from `body` on uses, if it uses one. That one is then the vector."""
    words = set(WORD.findall(source.text[body:]))
    used = [(start, end) for start, end in names if source.text[start:end] in words]
    return used if len(used) == 1 else names


def _naming(source: Source, spans: list[Span]) -> Naming:
    """Number the variables whose names stand at these spans."""
    letters: dict[str, int] = {}
    for start, end in spans:
        written = source.text[start:end]
        name = bare(written)
        if not re.fullmatch(r"[^\W\d]\w{0,39}", name) or not name[0].isalpha() or name in FUNCTIONS or name in SYNONYMS:
            raise source.error(f"{quoted(written.strip())} cannot be the name of a variable", start, end)
        if name in letters:
            raise source.error(f"{quoted(name)} is listed twice; letter case does not count", start, end)
        if len(letters) == MAX_VARIABLES:
            raise source.error(f"the limit is {MAX_VARIABLES:,} variables", start, end)
        letters[name] = len(letters) + 1
    names = list(letters)
    for base in (1, 0):
        if names == [f"x{number + base}" for number in range(len(names))]:
            return Naming(declared=len(names), from_zero=base == 0)
    vector = names[0] if len(names) == 1 and names[0].isalpha() else "x"
    return Naming(letters, vector, declared=len(names))
