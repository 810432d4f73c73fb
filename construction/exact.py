"""Frames in radicals and closed forms, and the trace of a construction."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.aliases import Floats, Numbers
from ..base.arguments import plain_array
from ..base.compiling.kernels import interpreted
from ..base.limits import LimitError
from ..base.numbers.algebraic.conversion import exact_form, stand_ins_for
from ..base.numbers.algebraic.surds import SurdField
from ..base.numbers.precision import epsilon_of, threshold_for
from ..base.numbers.rationals import is_irrational, read_number, simple_multiple
from ..base.numbers.stand_ins import StandIn, exact_values
from ..eigensteps.tables import check_interlacing, read_tables
from ..eigensteps.vocabulary import Tables, show_entry
from .settling_kernel import load_scaled, settle
from .trace import Step, run_steps

if TYPE_CHECKING:
    import sympy

MAX_RADICALS = 20_000
"""The most radicals that the entries of one U_n may hold together. Each step can multiply them by M."""

STEP_ARRAYS = ("v", "w", "W", "next_vector", "next_basis")


def build_exact_frame(table: Any, at: Mapping[Any, Any] | None = None) -> "sympy.Matrix":
    """The frame of `build_frame(table)` as a SymPy matrix in simplified radicals.

    Parameters
    ----------
    table
        One table of fractions or real algebraic numbers, or of expressions in SymPy symbols. Floats must be simple
        fractions.
    at
        For a table with symbols, their values at one interior point, which fixes the ties and the signs.

    Returns
    -------
    sympy.Matrix
        The frame (M, N).

    Raises
    ------
    ValueError
        If a table does not interlace.
    LimitError
        If one U_n would hold more than 20,000 radicals, or an irrational table more than 300 independent ones.

    See Also
    --------
    explain : Every step on the way.

    Notes
    -----
    The steps are those of `build_frame`, carried out on sums of square roots in place of floats.

    References
    ----------
    Cahill, Fickus, Mixon, Poteet and Strawn, "Constructing finite frames of a given spectrum and set of lengths",
    arXiv:1106.0921, Theorem 7.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.build_exact_frame([[0, 0], [1, 0], ["3/2", "1/2"], ["3/2", "3/2"]])
    Matrix([
    [1,       1/2,      -1/2],
    [0, sqrt(3)/2, sqrt(3)/2]])
    """
    import sympy

    return sympy.Matrix([step.next_vector.tolist() for step in _exact_steps(table, at)]).T


def explain(table: Any, at: Mapping[Any, Any] | None = None) -> list[Step]:
    """Steps n = 1 … N−1 of Theorem 7 with U_1 and every V_n the identity.

    A table of floats gives floats. An exact or symbolic table gives SymPy expressions, as in
    `build_exact_frame`.

    Parameters
    ----------
    table
        One table (N+1, M) of floats, exact numbers or SymPy expressions.
    at
        For a table with symbols, their values at one interior point.

    Returns
    -------
    list of Step
        One for each step.

    Raises
    ------
    ValueError
        If a table does not interlace.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.explain([[0, 0], [1, 0], ["3/2", "1/2"], ["3/2", "3/2"]])[0].v
    array([1/2, sqrt(3)/2], dtype=object)
    """
    if at is None and not _symbols(table) and (values := read_tables(table)).dtype != object:
        return _float_steps(_single(values), epsilon_of(table))[1:]
    return _exact_steps(table, at)[1:]


def _single(table: Tables) -> Tables:
    if table.ndim != 2:
        raise ValueError(f"this takes one table of shape (N+1, M), not an array of shape {table.shape}")
    return table


def _symbols(table: Any) -> set[Any]:
    return {s for value in np.array(table, dtype=object).flat for s in getattr(value, "free_symbols", ())}


def _float_steps(table: Floats, epsilon: float) -> list[Step]:
    check_interlacing(table, epsilon)
    settled = np.empty(table.shape)
    root = interpreted(load_scaled)(table, settled)
    interpreted(settle)(settled)
    return [
        replace(
            step,
            v=root * step.v.astype(float),
            w=root * step.w.astype(float),
            W=step.W.astype(float),
            next_vector=root * step.next_vector.astype(float),
            next_basis=step.next_basis.astype(float),
        )
        for step in run_steps(settled, settled, math.sqrt, float)
    ]


def _exact_steps(table: Any, at: Mapping[Any, Any] | None) -> list[Step]:
    import sympy

    if getattr(table, "is_rounded", False):
        raise ValueError(
            "the table's data were rounded, so radicals would not be exact: use build_frame, or give every value as a "
            "fraction or an algebraic number, such as '5/3' or '2+sqrt(2)'"
        )
    symbols = _symbols(table)
    point = {str(name): _fraction(value, str(name)) for name, value in (at or {}).items()}
    if missing := sorted({str(symbol) for symbol in symbols} - set(point)):
        raise ValueError(
            f"the table has symbols, so give an interior point: at={{{': …, '.join(missing)}: …}}"
        )
    radicals = _Radicals({symbol: sympy.Rational(point[str(symbol)]) for symbol in symbols})
    given = plain_array(table)
    # Listing an array keeps the type of its floats, which turning it into objects does not.
    rows = [list(row) for row in given] if getattr(given, "ndim", 0) == 2 else given
    entries = _single(np.array(rows, dtype=object))
    ties = np.empty_like(entries)
    for (n, m), value in np.ndenumerate(entries):
        if getattr(value, "free_symbols", None):
            entries[n, m] = formula = sympy.cancel(sympy.nsimplify(value, rational=True))
            ties[n, m] = _exact(formula.subs(radicals.point), show_entry((n, m + 1)))
        else:
            ties[n, m] = _exact(value, show_entry((n, m + 1)))
            entries[n, m] = sympy.sympify(ties[n, m])
    ties = read_tables(ties)
    if ties.dtype != object:
        raise ValueError("the table holds too many unrelated irrational numbers for an exact frame")
    check_interlacing(ties)
    if not symbols and any(isinstance(value, StandIn) for value in ties.flat):
        return _algebraic_steps(ties)
    _check_ties(entries, ties)
    steps = []
    for step in run_steps(entries, ties, radicals.root, sympy.expand):
        if sum(len(sympy.Add.make_args(entry)) for entry in step.next_basis.flat) > MAX_RADICALS:
            raise LimitError(
                f"U_{step.n + 1} has more than the limit of {MAX_RADICALS:,} radicals: give the table as floats, "
                "or take a corner, whose frame is simpler"
            )
        steps.append(radicals.restore(step))
    return steps


def _algebraic_steps(stand_ins: Tables) -> list[Step]:
    numbers = exact_values(stand_ins)
    field = SurdField(list(numbers.flat))
    entries = np.asarray(np.frompyfunc(field.surd, 1, 1)(numbers))
    steps = list(run_steps(entries, stand_ins, field.root, field.surd))
    as_sympy = np.frompyfunc(lambda surd: surd.expression(), 1, 1)
    return [replace(step, **{name: as_sympy(getattr(step, name)) for name in STEP_ARRAYS}) for step in steps]


def _exact(value: Any, name: str) -> Any:
    """A Fraction, or a SymPy number if it is irrational."""
    value = exact_form(value, name)
    if not is_irrational(value):
        return _fraction(value, name)
    if stand_ins_for([value], headroom=1) is None:
        raise ValueError(f"{name} is {value}, but an exact frame needs fractions or real algebraic numbers")
    return value


def _fraction(value: Any, name: str) -> Fraction:
    if is_irrational(value):
        raise ValueError(f"{name} is {value}, but it must be a fraction, such as '5/3'")
    number = read_number(value, name)
    if isinstance(number, Fraction):
        return number
    simple = simple_multiple(Fraction(number), Fraction(1), threshold_for(epsilon_of(value)))
    if simple is None:
        raise ValueError(
            f"{name} is the float {number!r}, which is no simple fraction, so this table has no exact frame. "
            "Build it in floats, or write its entries as fractions, such as '5/3'"
        )
    return simple


def _check_ties(entries: Numbers, ties: Tables) -> None:
    """Entries of neighbouring rows that are equal at the point must be equal everywhere."""
    for n in range(len(ties) - 1):
        for i, j in np.argwhere(ties[n, :, None] == ties[n + 1]).tolist():
            if (entries[n, i] - entries[n + 1, j]).expand() != 0:
                raise ValueError(
                    f"the point is not interior: there {show_entry((n, i + 1))} = {entries[n, i]} meets "
                    f"{show_entry((n + 1, j + 1))} = {entries[n + 1, j]}"
                )


class _Radicals:
    """Square roots of rational functions, as products of roots of factors that are positive at a point.

    While the construction runs, each factor is a positive symbol, so that SymPy combines and cancels roots.
    """

    def __init__(self, point: dict[Any, Any]) -> None:
        self.point = point
        self.stand_ins: dict[Any, Any] = {}

    def root(self, square: Any) -> Any:
        import sympy

        if not square.free_symbols:
            return sympy.sqrt(square)
        product = sympy.Integer(1)
        factors: Any = sympy.Mul.make_args(sympy.factor(square))
        for factor in factors:
            base, power = factor.as_base_exp()
            content, base = (base * sympy.sign(base.subs(self.point))).as_content_primitive()
            if base.free_symbols:
                base = self.stand_ins.setdefault(base, sympy.Dummy(positive=True))
            product *= (content * base) ** power
        return sympy.sqrt(product)

    def restore(self, step: Step) -> Step:
        meanings = {stand_in: factor for factor, stand_in in self.stand_ins.items()}
        put_back = np.frompyfunc(lambda entry: entry.xreplace(meanings), 1, 1)
        return replace(step, **{name: put_back(getattr(step, name)) for name in STEP_ARRAYS})
