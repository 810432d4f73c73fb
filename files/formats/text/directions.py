"""Siemens' .dvs files of diffusion directions: sets of vectors, each under a heading that counts them."""

import re
from functools import partial

import numpy as np

from ....base.numbers.notation import counted
from ..cells import as_array
from ..options import UNNAMED, FileFormatError, Lines, Request, Variable, by_name, quoted
from ..rows import Row, as_vectors

HEADING = re.compile(r"\s*\[directions\s*=\s*(\d+)\]\s*", re.IGNORECASE)

_SETTING = re.compile(r"\s*(CoordinateSystem|Normali[sz]ation|Comment)\s*=.*", re.IGNORECASE)
_VECTOR = re.compile(r"\s*Vector\s*\[\s*(\d+)\s*\]\s*=\s*\(([^,]*),([^,]*),([^,]*)\)\s*(#.*)?", re.IGNORECASE)


def direction_sets(lines: Lines, request: Request) -> dict[str, Variable]:
    """The first line is a heading. The vectors are read as they stand, whatever scaling a scanner would apply."""
    sets: list[tuple[int, list[Row]]] = []
    for number, line in lines:
        if heading := HEADING.fullmatch(line):
            sets.append((int(heading[1]), []))
        elif (vector := _VECTOR.fullmatch(line)) and int(vector[1]) == len(sets[-1][1]):
            sets[-1][1].append(Row(number, [cell.strip() for cell in vector.group(2, 3, 4)]))
        elif not _SETTING.fullmatch(line):
            raise FileFormatError(
                f"line {number} is not Vector[{len(sets[-1][1])}] = (x, y, z): {quoted(line)}"
            )
    names = [f"directions_{count}" for count, _ in sets] if len(sets) > 1 else [UNNAMED]
    variables = [Variable(partial(_vectors, count, rows, request)) for count, rows in sets]
    return by_name(list(zip(names, variables, strict=True)))


def _vectors(count: int, rows: list[Row], request: Request) -> np.ndarray:
    if len(rows) != count:
        raise FileFormatError(f"its heading counts {counted(count, 'direction')}, but {len(rows)} follow it")
    return as_vectors(as_array([row.numbers(request.exact) for row in rows], request.exact), request)
