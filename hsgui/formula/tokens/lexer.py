"""The second stage as a whole: from a Source to its tokens."""

import re
from collections.abc import Set
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from hsgui.formula.errors import FormulaError
from hsgui.formula.text.doubts import Doubt, Edit
from hsgui.formula.text.source import Source
from hsgui.formula.tokens.defined_names import assigned_names, counter_names
from hsgui.formula.tokens.heading import Heading, heading_of
from hsgui.formula.tokens.naming import Naming, whole_number_at_end
from hsgui.formula.tokens.token import Token, Tokens
from hsgui.formula.tokens.unknown_names import WORD_OR_METHOD, unknown_name_error
from hsgui.formula.tokens.words import CODE_FUNCTIONS, FUNCTIONS, KEYWORDS, SYNONYMS, bare, without_brackets

_NUMBER = re.compile(r"(?:[0-9]+(?:\.(?!\*(?!\*)|[/^]|\.(?![*/^]))[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]+)?")
_SYMBOL = re.compile(r"\*\*|//|[-+*/<>=:]=|=[<>]|\.[*/^']|\.\.\.?|[-+*/^%()\[\]{}|⟦⟧‖,;:<>=√∑∏'@]|~(?!=)|_(?!_)")
# The kind of each symbol that is not its own.
_KINDS = {"**": "^", ".^": "^", ".*": "*", "./": "/", ".'": "'", ";": ",", "==": "=", ":=": "=", "...": ".."}
_KINDS |= dict.fromkeys(("<", "<=", "=<"), "≤") | dict.fromkeys((">", ">=", "=>"), "≥") | dict.fromkeys("⟦⟧", "|")
_KINDS |= dict.fromkeys(("+=", "-=", "*=", "/="), "+=")
_PHRASE = re.compile(
    r"(?P<axis>axis *=)|(?P<for>for +(?:all|each|every)\b)|(?P<stop>\.(?=\s*$))"
    r"|\.(?P<method>sum|prod|mean|min|max|dot|cumsum|size|shape|t)\b"
)
_TRANSPOSE = re.compile(r"\^ *(?:(?:t|top)\b|\{ *(?:t|top) *\})")
_LONGEST_WORD = 80  # characters: no keyword is looked for beyond this, so a long run of letters is cheap


class Lexed(NamedTuple):
    """A text as tokens."""

    tokens: Tokens
    heading: Heading
    doubts: tuple[Doubt, ...]


def lex_formula(source: Source) -> Lexed:
    """Cut a formula into tokens, by the names that it declares and defines."""
    heading = heading_of(source)
    return _Lexer(source, heading, assigned_names(source, heading) | counter_names(source)).lexed()


def lex_constraint(source: Source, naming: Naming, shared_names: Set[str]) -> Lexed:
    """Cut a constraint into tokens, by its formula's variables and the names that the formula shares with it."""
    return _Lexer(source, Heading(naming), {*shared_names} | counter_names(source)).lexed()


@dataclass(frozen=True)
class _Lexer:
    """A text and the names that are known in it. Products need no sign, so only known names show where a name ends."""

    source: Source
    heading: Heading
    defined: Set[str]

    def lexed(self) -> Lexed:
        """Cut the whole text. A default value in the heading becomes an assignment before the heading."""
        heading = self.heading
        doubts: list[Doubt] = []
        found = self._between(0, heading.start, doubts)
        for name, start, end in heading.defaults:
            found += [Token(kind, text, start, start) for kind, text in ((",", ";"), ("defined", name), ("=", "="))]
            found += self._between(start, end, doubts)
        if heading.kind:
            found.append(Token(",", ";", heading.start, heading.start))
            found.append(Token(heading.kind, heading.naming.result, heading.start, heading.end))
        end = len(self.source.text)
        found += self._between(heading.end, end, doubts)
        found.append(Token("stop", "", end, end))
        return Lexed(Tokens(self.source, tuple(found)), heading, tuple(doubts))

    def _between(self, start: int, end: int, doubts: list[Doubt]) -> list[Token]:
        """Return the tokens of `text[start:end]`, and add to `doubts`."""
        local_headings = {function.start: name for name, function in self.heading.functions.items()}
        found = []
        position = start
        while position < end:
            if self.source.text[position].isspace():
                position += 1
                continue
            if name := local_headings.get(position):
                found.append(Token(",", ";", position, position))
                found.append(Token("local", name, position, self.heading.functions[name].end))
            elif token := self._number_or_symbol(position) or self._whole_word(position):
                found.append(token)
            else:
                run = self._run_of_names(position)
                found += run
                if doubt := self._doubled_x(run):
                    doubts.append(doubt)
            position = found[-1].end
        return found

    def _number_or_symbol(self, start: int) -> Token | None:
        """Return the number, symbol or fixed phrase (such as axis= or .sum) that begins here, if any."""
        text = self.source.text
        if number := _NUMBER.match(text, start):
            return Token("number", number[0], *number.span())
        transpose = _TRANSPOSE.match(text, start)
        if transpose and not self._has_name_t():
            return Token("'", "'", *transpose.span())
        if symbol := _SYMBOL.match(text, start):
            return Token(_KINDS.get(symbol[0], symbol[0]), symbol[0], *symbol.span())
        phrase = _PHRASE.match(text, start)
        if not phrase or not phrase.lastgroup:
            return None
        if phrase["stop"]:  # the full stop of a sentence
            return Token(",", ";", *phrase.span())
        return Token(phrase.lastgroup, phrase[phrase.lastgroup], *phrase.span())

    def _has_name_t(self) -> bool:
        """Return whether t or T is a name, so that x^T is a power and not a transpose."""
        return "t" in self.heading.naming.letters or not self.defined.isdisjoint("tT")

    def _whole_word(self, start: int) -> Token | None:
        """Return the keyword, or the function of MATLAB or Python, that is the whole word here, if any."""
        source = self.source
        found = WORD_OR_METHOD.match(source.text, start, start + _LONGEST_WORD)
        if not found:
            return None
        word = found[0]
        end = found.end()
        if word in self.heading.functions:
            return Token("function", word, start, end)
        letters = self.heading.naming.letters
        if bare(word) in letters or (not source.notation.code and all(letter in letters for letter in word)):
            return None
        is_called = source.text.startswith("(", end)
        if source.cased[start:end] in self.defined and not (is_called and word in CODE_FUNCTIONS):
            return None
        is_latex_command = source.excerpt(start, end).startswith("\\")  # \int and \dot are not Python's
        if (word in CODE_FUNCTIONS and not is_latex_command) or (word == "where" and is_called):
            return Token("function", CODE_FUNCTIONS.get(word, word), start, end)
        if word in KEYWORDS:
            return Token(KEYWORDS[word], word, start, end)
        return Token("name", "dim", start, end) if word == "dim" else None

    def _run_of_names(self, start: int) -> list[Token]:
        """Return the names in a run of letters, such as xy or xsinx."""
        run = []
        position = start
        while self.source.text[position : position + 1].isalpha():
            token = self._longest_name(position)
            if not token:
                raise self._unknown(start)
            run.append(token)
            position = token.end
        if not run or self._is_misspelling(run):
            raise self._unknown(start)
        return run

    @cached_property
    def _defined_pattern(self) -> re.Pattern[str]:
        """A pattern that matches the longest defined name, with or without brackets around its subscript."""
        longest_first = sorted(self.defined, key=len, reverse=True)
        forms = [re.sub(r"_(\w+)$", r"_(?:\1|[({]\1[)}])", name) for name in longest_first]
        never = "(?!)"
        return re.compile("|".join(map(whole_number_at_end, forms)) or never)

    def _longest_name(self, start: int) -> Token | None:
        """Return the longest known name that begins here, if any.

        A defined name hides one of ours, unless that is a function and is called: MATLAB code often has a number `sum`.
        """
        source = self.source
        ours = self._our_name(start)
        defined = self._defined_pattern.match(source.cased, start)
        if not defined or (ours and ours.end > defined.end()):
            return ours
        if ours and ours.end == defined.end() and ours.kind == "function" and source.text.startswith("(", ours.end):
            return ours
        return Token("defined", without_brackets(defined[0]), *defined.span())

    def _our_name(self, start: int) -> Token | None:
        """Return the longest function, constant or variable that begins here, if any."""
        found = self.heading.naming.pattern.match(self.source.text, start)
        if not found:
            return None
        name = SYNONYMS.get(bare(found[0]), bare(found[0]))
        if found[0] in ("min", "max") and self.source.has_module_prefix(start):
            return Token("function", "a" + name, *found.span())  # numpy's amin and amax: the second argument is an axis
        return Token("function" if name in FUNCTIONS else "name", name, *found.span())

    def _is_misspelling(self, run: list[Token]) -> bool:
        """Return whether known names only happen to make up an unknown one: sine(x) is not sin(e x)."""
        text = self.source.text
        last = run[-1]
        if last.kind == "function" and re.compile(r"\d+\(").match(text, last.end):  # log3(x)
            return True
        if self.source.notation.program:
            word_goes_on = re.match(r"\w", text[last.end : last.end + 1])
            return len(run) > 1 or bool(word_goes_on and last.text != "x")
        if len(run) == 1:
            return False
        common_letters = {"e", "n", "i", "d"} - {*self.heading.naming.letters}  # names of ours that many words have
        common = [token.text for token in run if token.kind == "name" and token.text in common_letters]
        if len(common) > 1 or "d" in common:
            return True
        ends_in_argument = last.kind != "function" and any(token.kind == "function" for token in run)
        return ends_in_argument and (bool(common) or text.startswith("(", last.end))  # sine, or maxx(y)

    def _doubled_x(self, run: list[Token]) -> Doubt | None:
        """Return the doubt about an xx in code, since much MATLAB code calls its vector so."""
        notation = self.source.notation
        start = run[0].start
        end = run[-1].end
        if len(run) == 1 or self.source.text[start:end] != "xx" or not (notation.like_matlab or notation.python):
            return None
        advice = "xx may be x times x, or a name: write x*x, or begin with f(xx) ="
        return Doubt(advice, start, end, (Edit(start, end, "x x"),))

    def _unknown(self, start: int) -> FormulaError:
        return unknown_name_error(self.source, start, self.heading.naming, self.defined)
