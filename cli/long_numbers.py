"""A refined or exact packing as text: decimals of any length, LaTeX, and code for SymPy."""

import textwrap
from pathlib import Path
from typing import Any

from ..base.aliases import Numbers
from ..files.formats.game_of_sloanes import packing_shape
from ..files.sheets import DELIMITERS
from ..files.writing import to_json
from ..structure.exact.exact_packing import ExactPacking
from .typesetting import matrix_on_the_page

DIGIT_SUFFIXES = (*DELIMITERS, ".json")
"""The other formats hold floats."""

GUARD_DIGITS = 10
"""Scaling a number rounds it, and these keep that out of the last place."""


def decimal_text(number: Any, digits: int) -> str:
    """One of mpmath's numbers, to so many decimal places."""
    import flint
    import mpmath

    if isinstance(number, mpmath.mpc):
        imaginary = decimal_text(number.imag, digits)
        return f"{decimal_text(number.real, digits)}{'' if imaginary[0] == '-' else '+'}{imaginary}j"
    with mpmath.workdps(digits + GUARD_DIGITS):
        scaled = int(mpmath.nint(number * 10**digits))
    figures = str(flint.fmpz(abs(scaled))).zfill(digits + 1)  # Python refuses to write a long integer
    return f"{'-' if scaled < 0 else ''}{figures[:-digits]}.{figures[-digits:]}"


def frame_as_text(frame: Numbers, digits: int, path: Path) -> str:
    """In the format that the name asks for."""
    if packing_shape(path):
        parts = [*(entry.real for entry in frame.T.flat), *(entry.imag for entry in frame.T.flat)]
        return "".join(f"{decimal_text(part, digits)}\n" for part in parts)
    rows = [[decimal_text(entry, digits) for entry in row] for row in frame]
    if path.suffix.lower() == ".json":
        return to_json(rows) + "\n"
    return "".join(DELIMITERS[path.suffix.lower()].join(row) + "\n" for row in rows)


def with_a_named_root(gram: Any) -> tuple[Any, Any]:
    """The matrix with theta for the root in its entries, and that root. Without one it is None."""
    import sympy

    root = next(iter(gram.atoms(sympy.CRootOf)), None)
    return gram if root is None else gram.xreplace({root: sympy.Symbol("theta")}), root


def _commented(found: ExactPacking, sign: str) -> list[str]:
    return [f"{sign} {line}" for line in textwrap.wrap(repr(found), break_long_words=False)]


def as_latex(found: ExactPacking) -> str:
    import sympy

    lines = _commented(found, "%")
    if found.polynomial is not None:
        lines.append(rf"\[ {sympy.latex(found.polynomial.as_expr())} = 0, \qquad \mu^2 = s \]")
        is_radical = not found.coherence.has(sympy.CRootOf)
        lines.append(
            rf"\[ \mu = {sympy.latex(found.coherence)} \]"
            if is_radical
            else rf"\[ \mu \approx {found.coherence.evalf()} \]"
        )
    if found.gram is not None:
        matrix, root = with_a_named_root(found.gram)
        if root is not None:
            equation = sympy.latex(root.poly.as_expr(sympy.Symbol("theta")))
            lines.append(rf"\[ {equation} = 0, \qquad \theta \approx {root.evalf()} \]")
        lines.append(matrix_on_the_page("G", matrix))
    return "\n".join(lines)


def as_python(found: ExactPacking) -> str:
    lines = [*_commented(found, "#"), "from sympy import sympify"]
    if found.polynomial is not None:
        lines.append(f"polynomial = sympify({str(found.polynomial.as_expr())!r})")
        lines.append(f"coherence = sympify({str(found.coherence)!r})")
    if found.gram is not None:
        matrix, root = with_a_named_root(found.gram)
        names = "" if root is None else f", locals={{'theta': sympify({str(root)!r})}}"
        lines.append(f"gram = sympify({f'Matrix({matrix.tolist()})'!r}{names})")
    return "\n".join(lines) + "\n"
