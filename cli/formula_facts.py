"""What `inspect` says in formulas: the Ehrhart polynomial, and a family of data."""

from argparse import Namespace
from typing import Any

from ..base.limits import LimitError
from ..base.numbers.notation import align
from ..eigensteps.corners.counting import count_vertices
from ..eigensteps.formulas.ehrhart import ehrhart_polynomial, h_star_vector
from ..eigensteps.formulas.family import Family
from ..eigensteps.formulas.pieces import as_expression
from ..eigensteps.geometry.facets import facets
from ..eigensteps.polytope import Polytope
from .flags import refuse
from .report import Report


def add_ehrhart(report: Report, polytope: Polytope, max_seconds: float | None, latex: bool) -> None:
    import sympy

    try:
        polynomial = ehrhart_polynomial(polytope, max_seconds=max_seconds)
    except LimitError as error:
        report.add_outcome("ehrhart", error, str, "override with --no-limits")
        return
    report.add("ehrhart", (sympy.latex if latex else str)(polynomial.as_expr()))
    vector = h_star_vector(polynomial)
    report.add("h_star", vector, ", ".join(map(str, vector)))


def inspect_family(family: Family, arguments: Namespace) -> Report:
    refuse(arguments, "does not go with a family", "point", "topology", "max_dimension", "coordinates")
    symbol = family.symbol
    report = Report(family.describe())
    report.facts |= {"symbol": str(symbol), "intervals": [list(map(str, ends)) for ends in family.intervals]}
    where = " and ".join(f"from {low} to {high}" for low, high in family.intervals)
    report.add("interval", list(map(str, family.interval)), f"frames exist for {symbol} {where}")
    report.add("walls", family.walls, ", ".join(map(str, family.walls)))
    report.facts["stretches"] = stretches = _stretches(family)
    report.facts["volume"] = pieces = [
        {"from": str(low), "to": str(high), "polynomial": str(as_expression(polynomial, symbol))}
        for low, high, polynomial in family.pieces
    ]
    if arguments.latex:
        report.facts["latex"] = family_as_latex(family)
        report.block("in LaTeX", report.facts["latex"])
    else:
        report.block(
            "between the walls",
            align([list(stretches[0]), *(list(map(str, row.values())) for row in stretches)]),
        )
        lines = [f"{piece['from']} ≤ {symbol} ≤ {piece['to']}:  {piece['polynomial']}" for piece in pieces]
        report.block("volume", "\n".join(lines))
    return report


def _stretches(family: Family) -> list[dict[str, Any]]:
    rows = []
    for low, high, middle in family.stretches:
        member = family.at(middle)
        counts = {
            "dimension": member.dimension,
            "corners": count_vertices(member),
            "facets": len(facets(member)),
        }
        rows.append({"from": str(low), "to": str(high), **counts})
    return rows


def family_as_latex(family: Family) -> str:
    """The volume and the counts as two arrays, which need no package."""
    import sympy

    def between(low: Any, high: Any, sign: str) -> str:
        return f" {sign} ".join(sympy.latex(sympy.sympify(part)) for part in (low, family.symbol, high))

    at_most = r"\leq"
    pieces = [
        rf"{sympy.latex(as_expression(polynomial, family.symbol))} & {between(low, high, at_most)} \\"
        for low, high, polynomial in family.pieces
    ]
    counts = [
        rf"{between(low, high, '<')} & {row['corners']} & {row['facets']} \\"
        for (low, high, _), row in zip(family.stretches, _stretches(family), strict=True)
    ]
    lines = [r"\[ \mathrm{volume} = \left\{ \begin{array}{ll}", *pieces, r"\end{array} \right. \]"]
    lines += [
        r"\[ \begin{array}{crr}",
        r"& \mathrm{corners} & \mathrm{facets} \\ \hline",
        *counts,
        r"\end{array} \]",
    ]
    return "\n".join(lines) + "\n"
