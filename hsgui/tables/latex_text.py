"""Escaping any text as ASCII that pdflatex can set with no extra package, and estimating its printed width."""

import unicodedata

_WIDEST_UNBROKEN = 64.0  # points; a wider word may be broken, so that it can fit a narrow column
_LETTERS_BY_WIDTH = {  # in points
    2.4: ".,:;'’!il[]|",
    3.4: " ()fjtrs-I",
    4.3: "0123456789acegoz/*–",
    4.8: "bdhknpquvxyJS",
    6.7: "+−<>=ABCDEFGHKLNOPQRTUVXYZw",
    8.8: "MW—∞@",
}
_WIDTHS = {letter: width for width, letters in _LETTERS_BY_WIDTH.items() for letter in letters}
_USUAL_WIDTH = 7.1
_CODE_POINT_WIDTH = 48.0
_BOLD_WIDENING = 1.16


def _commands(text: str) -> dict[str, str]:
    """Return LaTeX commands by character, from words such as "≤leq": a character, and then its command's name."""
    return {word[0]: "\\" + word[1:] for word in text.split()}


# Characters that are written in math mode.
_MATH = _commands(
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho "
    "σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega "
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega "
    "∑Sigma ∏Pi ∆Delta √surd ∞infty ±pm ∓mp ×times ÷div ·cdot ⋅cdot ∗ast •bullet ≤leq ≥geq ≠neq ≈approx ∼sim ≡equiv "
    "∝propto ∈in ∉notin ⊂subset ∪cup ∩cap ∀forall ∃exists ∂partial ∇nabla ∫int ¬neg ℓell ′prime ‖| ⟨langle ⟩rangle "
    "⌊lfloor ⌋rfloor ⌈lceil ⌉rceil →rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow ↑uparrow ↓downarrow "
    "†dagger ‡ddagger §mathsection ¶mathparagraph £mathsterling ★star $$ {{ }} \\backslash ~sim"
)
_MATH |= {"−": "-", "<": "<", ">": ">", "|": "|", "°": r"^\circ", "⁄": "/", "›": ">", "‹": "<"}
# These Greek letters have no command, as they look like Latin ones.
_MATH |= dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", (rf"\mathrm{{{letter}}}" for letter in "ABEZHIKMNOPTXo"), strict=True))
# Characters that need escaping in text mode.
_TEXT = {mark: f"\\{mark}" for mark in "&%#_"}
_TEXT |= {
    letter: f"{{{command}}}" for letter, command in _commands("ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi …ldots").items()
}
_TEXT |= {"^": r"\^{}", "`": "{`}", "‘": "{`}", "’": "'", "“": "{``}", "”": "''", '"': "''", "–": "{--}", "—": "{---}"}
_TEXT |= {"[": "{[}", "*": "{*}"}  # after \\ they would be taken as its arguments
# The name of LaTeX's command for each of Unicode's combining accents.
_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0304": "=",
    "\u0306": "u",
    "\u0307": ".",
    "\u0308": '"',
    "\u030a": "r",
    "\u030b": "H",
    "\u030c": "v",
    "\u0323": "d",
    "\u0327": "c",
}
_ACCENTS_BELOW = "\u0323\u0327"  # the dot below and the cedilla
_UNPRINTED_CATEGORIES = ("Cc", "Cf", "Mn", "Me")  # Unicode's controls, joiners and stray accents
_SCRIPTS = {"<super>": "textsuperscript", "<sub>": "textsubscript"}


def _accented(letter: str) -> str | None:
    """Return a Latin letter with its accent, or None if it is no such letter. LaTeX cannot pile up accents."""
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if not (base.isascii() and base.isalpha() and marks):
        return None
    accent = marks[0]
    if accent not in _ACCENTS:
        return base
    if base in "ij" and accent not in _ACCENTS_BELOW:
        base = "\\" + base  # the letter without its dot
    return "\\" + _ACCENTS[accent] + "{" + base + "}"


def _character(letter: str) -> str:
    """Return the LaTeX for one character, or failing that for a plainer one like it, or else its code point."""
    if letter in _TEXT:
        return _TEXT[letter]
    if letter in _MATH:
        return f"${_MATH[letter]}$"
    if unicodedata.category(letter) in _UNPRINTED_CATEGORIES:
        return ""
    if letter.isascii():
        return letter
    if accented := _accented(letter):
        return accented
    plainer = unicodedata.normalize("NFKC", letter)  # such as "2" for "²"
    if plainer == letter:
        return f"{{[}}U+{ord(letter):04X}]"
    text = "".join(map(_character, plainer))
    kind, _, _ = unicodedata.decomposition(letter).partition(" ")
    return f"\\{_SCRIPTS[kind]}{{{text}}}" if kind in _SCRIPTS else text


def _word(word: str) -> str:
    """Return the LaTeX for one word, with places at which a line may break if it is long."""
    pieces = [""]
    width = 0.0
    for letter in word:
        width += printed_width(letter)
        if width > _WIDEST_UNBROKEN:
            pieces.append("")
            width = printed_width(letter)
        if letter == "-" and pieces[-1].endswith("-"):
            pieces[-1] += "{}"  # two hyphens together would become a dash
        pieces[-1] += _character(letter)
    return r"\allowbreak{}".join(pieces)


def latex_text(text: str) -> str:
    """Escape a text. A character that LaTeX's own fonts lack is written as its code point, such as [U+4E2D]."""
    return " ".join(map(_word, unicodedata.normalize("NFC", text).split()))


def _character_width(letter: str) -> float:
    is_written_as_code_point = "U+" in _character(letter)
    return _CODE_POINT_WIDTH if is_written_as_code_point else _WIDTHS.get(letter, _USUAL_WIDTH)


def printed_width(text: str, bold: bool = False) -> float:
    """Return the width in points of a text in 8-point Computer Modern, erring on the wide side."""
    return sum(map(_character_width, text)) * (_BOLD_WIDENING if bold else 1.0)
