"""Finding the "minimize" or "maximize" that papers put before a formula."""

import re

from hsgui.formula.text.blanking import blanks

_SPACE = r"(?:[\s~&]|\\[,;:! ]|\\q?quad\b)"
_OPENING = rf"(?:{_SPACE}|\$|\\[\[(]|<math[^<>]*>|(?:\{{\s*)?\\displaystyle\b|\\begin\{{\w+\*?\}})*"
_FONT = r"\\(?:text|math|operatorname|mbox)[a-z]*\*?\s*"
_WORD = r"(?i:(?P<word>min|max)(?P<in_full>imi[sz]e)?)(?![^\W_])\.?(?P<colon> *:(?!=))?"
_STYLED_WORD = rf"(?P<outer>\{{)?(?:(?P<font>{_FONT}\{{ *)|\\?){_WORD}(?(font) *\}})(?(outer)\}})"
# The variables, and at most "in R^n". Bounds must not be skipped, and an i would make it the least of several terms.
_VARIABLE = r"(?:\\[a-z]+ *\{ *x *\}|\\[a-z]+ +x|[xyzX](?:_?\d|_n|_\{\w\})?|\\[lc]?dots)"
_REAL_SPACE = r"\s*(?:\\in|∈)\s*(?:\\mathbb *\{R\}|\\mathbb +R|\\?R|ℝ)(?:\^\w|\^\{\w\}|[²³ⁿ])?"
_OVER = rf"\{{\s*{_VARIABLE}(?:\s*,\s*{_VARIABLE})*(?:{_REAL_SPACE})?\s*\}}"
_GOAL = re.compile(
    rf"{_OPENING}(?P<goal>(?P<under>\\underset\s*{_OVER}\s*\{{)?{_STYLED_WORD}(?(under)\}})"
    rf"(?P<over>(?:\\limits)?\s*_\s*(?:{_OVER}|{_VARIABLE}(?!\w)))?(?P<last_colon> *:(?!=))?){_SPACE}*"
)
_NAMED_FORMULA = re.compile(r"[^\W\d_]\w*(?:\{\w+\})?(?: *(?:\\left)?\([^()]*\))?[ &]*:?=(?!=)")


def stated_goal(text: str, word: str) -> tuple[int, int] | None:
    """Return where the text begins with `word`, "min" or "max", in a form that can only name the goal."""
    found = _GOAL.match(text)
    if not found or found["word"].lower() != word:
        return None
    if re.search(re.escape(found["goal"]) + r"\w* *(?:\([^()]*\) *)?:?=", text):  # a name, as in min_x = 3
        return None
    is_marked = any(found[part] for part in ("in_full", "colon", "last_colon", "under", "over"))
    return found.span("goal") if is_marked or _NAMED_FORMULA.match(text, found.end()) else None


def without_minimize(text: str) -> str:
    """Blank out a leading "minimize", which is the default. A "maximize" stays, and is refused."""
    span = stated_goal(text, "min")
    if not span:
        return text
    start, end = span
    return text[:start] + blanks(text[start:end]) + text[end:]
