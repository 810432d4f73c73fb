"""The texts of a figure as LaTeX that needs no package."""

import unicodedata
from typing import Any

from matplotlib.cbook import is_math_text

from ..texts import FORMULA

GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        (
            "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "
            "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
        ).split(),
        strict=True,
    )
)
SIGNS = dict(
    zip(
        "×≈≤≥±√\\~∑∏∫∞∈⊂⊆∪∩→←↔⇒↦≠≡∂∇⟨⟩‖⊗⊕⊥†·⋅∘∗⋯ℓ",
        (
            "times approx leq geq pm surd backslash sim sum prod int infty in subset subseteq cup cap to leftarrow "
            "leftrightarrow Rightarrow mapsto neq equiv partial nabla langle rangle Vert otimes oplus perp dagger cdot "
            "cdot circ ast cdots ell"
        ).split(),
        strict=True,
    )
)
TYPESET_AS_THEY_ARE = "ßæÆœŒøØłŁ–—‘’“”§°µ¡¿"
ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
"""The combining marks for which plain LaTeX has a command."""

STYLES = {"<font>": r"$\mathbf{{{}}}$", "<sub>": "$_{{{}}}$", "<super>": "$^{{{}}}$"}
"""Unicode's own description of signs such as ℝ, ₂ and ², and how to set them."""

ESCAPES = str.maketrans(
    {sign: f"$\\{name}$" for sign, name in (GREEK | SIGNS).items()}
    | {sign: f"\\{sign}" for sign in "#%&_"}
    | {sign: f"${sign}$" for sign in "<>|"}
    | {
        "$": r"{\char36}",
        "{": r"$\{$",
        "}": r"$\}$",
        "^": r"\^{}",
        "−": "$-$",
        "…": r"\dots{}",
        '"': "''",
        "\n": r"\\{}",
    }
)


def as_latex(text: Any) -> str:
    """Formulas stay as they are. In the rest, no character can act as a command."""
    words = text.get_text()
    pieces = FORMULA.split(words) if text.get_parse_math() and is_math_text(words) else [words]
    pieces[::2] = ["".join(map(_spelt, unicodedata.normalize("NFC", piece))) for piece in pieces[::2]]
    return "".join(piece.replace(r"\mathdefault", "") for piece in pieces).replace("$$", "${}$")


def _spelt(sign: str) -> str:
    if sign.isascii() or ord(sign) in ESCAPES or sign in TYPESET_AS_THEY_ARE:
        return sign.translate(ESCAPES)
    style = unicodedata.decomposition(sign).partition(" ")[0]
    letter, *marks = plain = unicodedata.normalize("NFKD", sign)
    if style in STYLES and plain.replace("−", "-").isascii():
        return STYLES[style].format(plain.replace("−", "-"))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in ACCENTS:
        return f"\\{ACCENTS[marks[0]]}{{{letter}}}"
    if plain.isascii():  # a ligature, or a space of another width
        return plain.translate(ESCAPES)
    raise ValueError(
        f"plain LaTeX has no {sign!r}, so this text cannot go into TikZ: change it, or save the figure as PDF"
    )
