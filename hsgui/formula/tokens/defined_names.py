"""Finding the names that a text defines for itself, so that the lexer can tell them from misspellings."""

import re

from hsgui.formula.text.source import Source
from hsgui.formula.tokens.heading import ASSIGNMENT, WORD, Heading, outermost
from hsgui.formula.tokens.words import without_brackets

_UNPACKED = re.compile(r"(?:^|(?<=[\s;]))[(\[]?((?:[\w~]+ *, *){1,99}\w*|(?<=\[)[\w ~]+)[)\]]? *=(?!=)")  # a, b =
_LOOP_COUNTER = re.compile(r"\bfor\s([\w\s,()]{1,200}?)\bin\b|\bfor *\( *(\w+) *=")
_SUM_COUNTER = re.compile(
    r"(?:[∑∏]|sum|prod|mean|max|min)\s*_\s*[({\[]?\s*(?:\d+\s*<=?\s*)?(?!i)([^\W\d_])|(?:,|\bfor) *(?!i)([a-z]) *=(?!=)"
)


def counter_names(source: Source) -> set[str]:
    """Return the names that loops and sums count with, apart from the i that any sum has."""
    matches = [found for form in (_LOOP_COUNTER, _SUM_COUNTER) for found in form.finditer(source.cased)]
    listed = " ".join(found[1] or found[2] for found in matches)
    return set(WORD.findall(listed)) - {"I"}


def assigned_names(source: Source, heading: Heading) -> set[str]:
    """Return the names that assignments, default values and the arguments of local functions define."""
    text = _hidden(source.cased, heading.start, heading.end)
    for function in heading.functions.values():
        text = _hidden(text, function.start, function.end)
    outer = outermost(text)
    names = {without_brackets(found[1]) for found in ASSIGNMENT.finditer(outer)}
    if source.notation.code:
        unpacked = [found[1] for found in _UNPACKED.finditer(text) if outer[found.end() - 1] == "="]
        names.update(WORD.findall(" ".join(unpacked)))
    if not source.notation.program:
        names = {name.removesuffix("_i") for name in names} - {""}  # w_i = ... defines all of w
    for function in heading.functions.values():
        names.update(function.arguments)
    return names | {default.name for default in heading.defaults if default.name.isidentifier()}


def _hidden(text: str, start: int, end: int) -> str:
    """Overwrite a heading with semicolons, so that it is not taken for an assignment."""
    return text[:start] + ";" * (end - start) + text[end:]
