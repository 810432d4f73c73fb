"""NIST's Matrix Market format.

SciPy's reader is not used. It fills a short file with zeros, doubles an entry that is given in both triangles, and
takes 0,5 for 0.
"""

import re

import numpy as np

from ....base.limits import check_memory
from ..options import FileFormatError, Lines, quoted
from ..sparse_forms import place_entries

BANNER = re.compile(r'[\s"#]*%[%\s]*MatrixMarket\b', re.IGNORECASE)

_HEADER = re.compile(
    r"\s*%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|complex|(?:unsigned-)?integer|pattern)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)\s*"
)
_WHOLE = r"([+-]?\d{1,18})"
_REAL = r"([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)"
_VALUES = {"real": [_REAL], "double": [_REAL], "complex": [_REAL, _REAL], "pattern": []}


def read_matrix_market(lines: Lines) -> np.ndarray:
    """The first line is the banner."""
    header = _HEADER.fullmatch(lines[0][1].lower())
    body = [(number, line) for number, line in lines[1:] if not line.lstrip().startswith(("%", "```"))]
    if not header or not body:
        raise FileFormatError(f"line {lines[0][0]} is not a Matrix Market banner with a size under it")
    layout, field, symmetry = header.groups()
    indices = [_WHOLE, _WHOLE] if layout == "coordinate" else []
    M, N, *declared = map(int, _fields(body[:1], [_WHOLE, _WHOLE, *indices[:1]])[0])
    if min(M, N) < 1 or (symmetry != "general" and M != N):
        raise FileFormatError(f"line {body[0][0]}: a {symmetry} matrix cannot be {M} x {N}")
    check_memory(16 * M * N, f"a dense array of shape {M, N}", "split the file")

    entries = _fields(body[1:], indices + _VALUES.get(field, [_WHOLE]))
    below = 1 if symmetry == "skew-symmetric" else 0
    stored = M * N if symmetry == "general" else (N - below) * (N - below + 1) // 2
    if len(entries) != (expected := declared[0] if declared else stored):
        raise FileFormatError(f"line {body[0][0]} calls for {expected} entries, but {len(entries)} follow it")
    if indices:
        rows, columns = entries[:, :2].T.astype(int)
    elif symmetry == "general":
        columns, rows = np.indices((N, M)).reshape(2, -1) + 1
    else:
        columns, rows = np.array(np.triu_indices(N, below)) + 1
    values = _values(entries[:, len(indices) :], field)
    if symmetry != "general":
        rows, columns, values = _with_mirror_images(rows, columns, values, symmetry)
    return place_entries(rows.tolist(), columns.tolist(), values, (M, N))


def _fields(lines: Lines, patterns: list[str]) -> np.ndarray:
    whole_line = re.compile(r"\s+".join(patterns), re.ASCII)
    fields = []
    for number, line in lines:
        if not (match := whole_line.fullmatch(line.strip())):
            raise FileFormatError(f"line {number} is not valid Matrix Market: {quoted(line)}")
        fields.append(match.groups())
    return np.array(fields, dtype=object).reshape(len(lines), len(patterns))


def _values(fields: np.ndarray, field: str) -> np.ndarray:
    if field == "pattern":
        return np.ones(len(fields))
    parts = fields.astype(int if "integer" in field else float)
    if not np.isfinite(parts).all():
        raise FileFormatError("one of its values is too large for a float")
    return parts[:, 0] + 1j * parts[:, 1] if field == "complex" else parts[:, 0]


def _with_mirror_images(
    rows: np.ndarray, columns: np.ndarray, values: np.ndarray, symmetry: str
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    if (rows < columns).any() and (rows > columns).any():
        raise FileFormatError(
            f"line 1 calls it {symmetry}, but it has entries in both triangles: keep one, or call it general"
        )
    mirrored = {"symmetric": values, "skew-symmetric": -values, "hermitian": values.conj()}[symmetry]
    off = rows != columns
    if (mirrored != values)[~off].any():
        raise FileFormatError(f"line 1 calls it {symmetry}, but its diagonal is not so: call it general")
    return np.append(rows, columns[off]), np.append(columns, rows[off]), np.append(values, mirrored[off])
