"""What a formula's heading declares, and the names that its statements define."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from hsgui.formula.names import FUNCTIONS, SYNONYMS, Naming, bare
from hsgui.formula.source import Source
from hsgui.support.checks import MAX_VARIABLES, quoted

_LABEL = r"[^\W\d]\w*(?:(?<=_)[({][\w\s]+[)}])?"
_IS = r":?=(?![=<>])"
_MATHS = re.compile(rf"(?<![^\s;,=])(?P<label>{_LABEL})\s*\((?P<names>(?:[^()=]|_\(\w+\))*)\)\s*{_IS}")
_RESULT = re.compile(rf"\s*(?P<label>{_LABEL})\s*{_IS}")
_CODE = [
    re.compile(r"\bfunction[\s\[]+(?P<output>\w+)[\w\s,~\]]*=\s*(?P<label>\w+)\s*\((?P<names>[^()]*)\)"),
    re.compile(r"\bdef\s+(?P<label>\w+)\s*\((?P<names>(?:[^()]|\([^()]*\))*)\)\s*(?:->[^:]*)?:"),
    re.compile(r"(?:\b\w+\s*=\s*)?@ *\((?P<names>[^()]*)\)"),
    re.compile(r"(?:\b\w+\s*=\s*)?\blambda\s(?P<names>[^:]*):"),
]
_NAME = r"(?<![\w.])[^\W\d]\w*(?:(?<=_)[({]\w+[)}])?"
_ASSIGNED = re.compile(rf"({_NAME})(?:[(\[][^=\n;]{{0,40}}[)\]])? *(?:[-+*/]?=(?![=<>])|:=)")
_UNPACKED = re.compile(r"(?:^|(?<=[\s;]))[(\[]?((?:[\w~]+ *, *){1,99}\w*|(?<=\[)[\w ~]+)[)\]]? *=(?!=)")
_LOOPED = re.compile(r"\bfor\s([\w\s,()]{1,200}?)\bin\b|\bfor *\( *(\w+) *=")
_INDEX = re.compile(
    r"(?:[∑∏]|sum|prod|mean|max|min)\s*_\s*[({\[]?\s*(?:\d+\s*<=?\s*)?(?!i)([^\W\d_])|(?:,|\bfor) *(?!i)([a-z]) *=(?!=)"
)


class Local(NamedTuple):
    """A function that the main one calls."""

    start: int  # of its heading
    end: int
    names: list[str]
    output: str


class Heading(NamedTuple):
    naming: Naming
    kind: str = ""  # "heading" before a formula, "block" before statements, or nothing
    start: int = 0
    end: int = 0
    output: str = ""  # the o of "function o = ..."
    defaults: tuple[tuple[str, int, int], ...] = ()  # a name, and where its value stands
    functions: Mapping[str, Local] = {}


def outermost(text: str) -> str:
    """With what is inside brackets hidden, apart from a name's subscript."""
    parts, depth = [], 0
    for part in re.findall(r"_[({]\w+[)}]|.", text, re.DOTALL):
        depth -= part in (")", "]", "}") and depth > 0
        parts.append("?" * len(part) if depth else part)
        depth += part in ("(", "[", "{")
    return "".join(parts)


def spelled(name: str) -> str:
    """a_1, for a_{1} too."""
    return re.sub(r"[(){}]", "", name)


def heading(source: Source) -> Heading:
    text, outer = source.text, outermost(source.text)
    if source.notation.program:
        headings = sorted((found for form in _CODE for found in form.finditer(text)), key=lambda found: found.start())
        called = [found for found in headings if _is_called(found)]
        for main in ([found for found in headings if found not in called] or headings[::-1])[:1]:
            # One that is indented further may use the main one's names, and is left to be refused.
            beside = [found for found in called if found is not main and _indent(found) <= _indent(main)]
            return _code_heading(source, main)._replace(
                functions={each["label"]: _local(source, each) for each in beside}
            )
    for found in _MATHS.finditer(text):
        leads = not text[: found.start()].strip()
        if found["label"] not in FUNCTIONS and (leads or not source.notation.code) and outer[found.start()] != "?":
            last = found
            while again := _MATHS.match(text, len(text) - len(text[last.end() :].lstrip())):  # f(x) = f(x1, x2) =
                last = again
            names = [] if "..." in last["names"] else _parts(last, "[^,;]*")
            return Heading(_naming(source, names), "heading", *_with_result(text, found.start(), last.end()))
    if (result := _RESULT.match(text)) and result["label"] not in FUNCTIONS:
        rest, label = outer[result.end() :], result["label"]
        recurs = "\n" in rest.strip() and label in text[result.end() :]
        if not (recurs or source.notation.program or re.search(r";[\s;]*[^\s;]", rest) or _ASSIGNED.search(rest)):
            return Heading(Naming(result=label), "heading", *result.span())
    return Heading(Naming())


def _with_result(text: str, start: int, end: int) -> tuple[int, int]:
    """Widen a heading's span by the z of "z = f(x, y) =" or of "f(x, y) = z ="."""
    if before := re.search(rf"(?:^|(?<=[;,\n]))[ \t]*({_LABEL})\s*{_IS}\s*\Z", text[:start]):
        start = before.start(1)
    if after := _RESULT.match(text, end):
        end = after.end()
    return start, end


def _is_called(found: re.Match[str]) -> bool:
    """From outside its own heading. A function named like a built-in one, such as `square`, is not."""
    if found.re not in _CODE[:2] or found["label"] in FUNCTIONS:
        return False
    return len(re.findall(rf"(?<![\w.]){found['label']}\s*\(", found.string)) > 1


def _indent(found: re.Match[str]) -> int:
    line = found.string[: found.start()].rpartition("\n")[2]
    return 0 if line.strip() else len(line)


def _output(source: Source, found: re.Match[str]) -> str:
    return source.cased[slice(*found.span("output"))] if found.re is _CODE[0] else ""


def _local(source: Source, found: re.Match[str]) -> Local:
    names = [source.cased[start:end].strip() for start, end in _parts(found, "[^,:=]*")]
    for name in names:
        if not name.isidentifier():
            raise source.error(f"{quoted(name)} cannot be the name of an argument", *found.span())
    return Local(*found.span(), names, _output(source, found))


def _parts(found: re.Match[str], part: str) -> list[tuple[int, int]]:
    """The spans of what stands between the commas."""
    names, start = outermost(found["names"]), found.start("names")
    parts = re.finditer(rf"(?:^|(?<=[,;]))\s*({part})", names) if names.strip() else ()
    return [(start + each.start(1), start + each.end(1)) for each in parts]


def _code_heading(source: Source, found: re.Match[str]) -> Heading:
    names, defaults = list[tuple[int, int]](), []
    for start, end in _parts(found, "[^,]*"):
        declared, equals, _ = source.text[start:end].partition("=")
        name = declared.partition(":")[0].strip()
        if equals and names:
            defaults.append((source.cased[start : start + len(name)], start + len(declared) + 1, end))
        elif name not in ("", "self") and name[0] != "*":
            names.append((start, start + len(name)))
    if source.guess.drop_unused:
        names = _without_unused(source, names, found.end())
    words = [source.text[slice(*span)] for span in names]
    if source.notation.defaults or words[1:] == ["dim"] or words in (["x", "n"], ["x", "d"]):
        del names[1:]
    naming = _naming(source, names)
    naming.python = source.notation.python
    if len(names) == 1:
        naming.letters, naming.vector, naming.from_zero = {bare(words[0]): 1}, bare(words[0]), False
    return Heading(
        naming, "block" if found.re in _CODE[:2] else "heading", *found.span(), _output(source, found), tuple(defaults)
    )


def _without_unused(source: Source, names: list[tuple[int, int]], body: int) -> list[tuple[int, int]]:
    """Return only the argument that the text from `body` on uses, if it uses one. That one is then the vector."""
    words = set(re.findall(r"[^\W\d]\w*", source.text[body:]))
    used = [span for span in names if source.text[slice(*span)] in words]
    return used if len(used) == 1 else names


def _naming(source: Source, spans: list[tuple[int, int]]) -> Naming:
    letters: dict[str, int] = {}
    for span in spans:
        name = bare(part := source.text[slice(*span)])
        if not re.fullmatch(r"[^\W\d]\w{0,39}", name) or not name[0].isalpha() or name in FUNCTIONS | {*SYNONYMS}:
            raise source.error(f"{quoted(part.strip())} cannot be the name of a variable", *span)
        if name in letters:
            raise source.error(f"{quoted(name)} is listed twice; letter case does not count", *span)
        if len(letters) == MAX_VARIABLES:
            raise source.error(f"the limit is {MAX_VARIABLES:,} variables", *span)
        letters[name] = len(letters) + 1
    for base in (1, 0):
        if list(letters) == [f"x{j + base}" for j in range(len(letters))]:
            return Naming(declared=len(letters), from_zero=base == 0)
    return Naming(letters, name if len(letters) == 1 and name.isalpha() else "x", len(letters))


def counters(source: Source) -> set[str]:
    """The names that loops and sums count with, apart from the i that any sum has."""
    text = source.cased
    listed = " ".join(found[1] or found[2] for form in (_LOOPED, _INDEX) for found in form.finditer(text))
    return set(re.findall(r"[^\W\d]\w*", listed)) - {"I"}


def assigned(source: Source, heading: Heading) -> set[str]:
    text = source.cased[: heading.start] + ";" * (heading.end - heading.start) + source.cased[heading.end :]
    for start, end, _, _ in heading.functions.values():
        text = text[:start] + ";" * (end - start) + text[end:]
    outer = outermost(text)
    names = {spelled(found[1]) for found in _ASSIGNED.finditer(outer)}
    if source.notation.code:
        unpacked = (found[1] for found in _UNPACKED.finditer(text) if outer[found.end() - 1] == "=")
        names |= set(re.findall(r"[^\W\d]\w*", " ".join(unpacked)))
    if not source.notation.program:
        names = {name.removesuffix("_i") for name in names} - {""}  # w_i = ... defines all of w
    names |= {name for local in heading.functions.values() for name in local.names}
    return names | {name for name, _, _ in heading.defaults}
