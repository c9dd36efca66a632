"""Any text as ASCII that pdflatex sets with no package."""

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


def _pairs(text: str) -> dict[str, str]:
    """Read words such as "≤leq": a character, and then the name of its command."""
    return {word[0]: "\\" + word[1:] for word in text.split()}


_MATH = _pairs(
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho "
    "σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega "
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega "
    "∑Sigma ∏Pi ∆Delta √surd ∞infty ±pm ∓mp ×times ÷div ·cdot ⋅cdot ∗ast •bullet ≤leq ≥geq ≠neq ≈approx ∼sim ≡equiv "
    "∝propto ∈in ∉notin ⊂subset ∪cup ∩cap ∀forall ∃exists ∂partial ∇nabla ∫int ¬neg ℓell ′prime ‖| ⟨langle ⟩rangle "
    "⌊lfloor ⌋rfloor ⌈lceil ⌉rceil →rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow ↑uparrow ↓downarrow "
    "†dagger ‡ddagger §mathsection ¶mathparagraph £mathsterling ★star $$ {{ }} \\backslash ~sim"
)
_MATH |= {"−": "-", "<": "<", ">": ">", "|": "|", "°": r"^\circ", "⁄": "/", "›": ">", "‹": "<"}
_MATH |= dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", (rf"\mathrm{{{letter}}}" for letter in "ABEZHIKMNOPTXo"), strict=True))
_TEXT = {mark: f"\\{mark}" for mark in "&%#_"}
_TEXT |= {letter: f"{{{command}}}" for letter, command in _pairs("ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi …ldots").items()}
_TEXT |= {"^": r"\^{}", "`": "{`}", "‘": "{`}", "’": "'", "“": "{``}", "”": "''", '"': "''", "–": "{--}", "—": "{---}"}
_TEXT |= {"[": "{[}", "*": "{*}"}  # after \\ they would be taken as its arguments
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


def _accented(letter: str) -> str | None:
    """Return a Latin letter with its accent, or None if it is no such letter. LaTeX cannot pile up accents."""
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if not (base.isascii() and base.isalpha() and marks):
        return None
    if marks[0] not in _ACCENTS:
        return base
    is_dotless = base in "ij" and marks[0] not in "\u0323\u0327"
    return "\\" + _ACCENTS[marks[0]] + "{" + ("\\" + base if is_dotless else base) + "}"


def _character(letter: str) -> str:
    if letter in _TEXT:
        return _TEXT[letter]
    if letter in _MATH:
        return f"${_MATH[letter]}$"
    if unicodedata.category(letter) in ("Cc", "Cf", "Mn", "Me"):  # controls, joiners and stray accents
        return ""
    if letter.isascii():
        return letter
    if accented := _accented(letter):
        return accented
    plainer = unicodedata.normalize("NFKC", letter)
    if plainer == letter:
        return f"{{[}}U+{ord(letter):04X}]"
    text = "".join(map(_character, plainer))
    kind = unicodedata.decomposition(letter).partition(" ")[0]
    script = {"<super>": "textsuperscript", "<sub>": "textsubscript"}.get(kind)
    return f"\\{script}{{{text}}}" if script else text


def _word(word: str) -> str:
    pieces = [""]
    width = 0.0
    for letter in word:
        written = _character(letter)
        width += printed_width(letter)
        if width > _WIDEST_UNBROKEN:
            pieces.append("")
            width = printed_width(letter)
        pieces[-1] += "{}-" if letter == "-" and pieces[-1].endswith("-") else written  # -- would become a dash
    return r"\allowbreak{}".join(pieces)


def latex_text(text: str) -> str:
    """Escape a text. A character that LaTeX's own fonts lack is written as its code point, such as [U+4E2D]."""
    return " ".join(map(_word, unicodedata.normalize("NFC", text).split()))


def printed_width(text: str, bold: bool = False) -> float:
    """Return the width in points of a text in 8-point Computer Modern, erring on the wide side."""
    widths = (_CODE_POINT_WIDTH if "U+" in _character(letter) else _WIDTHS.get(letter, _USUAL_WIDTH) for letter in text)
    return sum(widths) * (_BOLD_WIDENING if bold else 1.0)
