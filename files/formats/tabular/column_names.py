"""What the names in a header say about the columns: which are coordinates, and which are something else."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ..options import FileFormatError, Request, column_choices
from ..rows import Row, is_word

MAX_POLAR_COORDINATES = 4
"""Two angles, a radius and a label."""

_AXIS = re.compile(r"([xyz])([\W_].*)?|(.{0,3}?|.*[\W_])([xyzw])\W?", re.IGNORECASE)
_NUMBERED = re.compile(r"(\D+)\d+\W?")
_VECTOR = re.compile(r"(f|vec|vector)[ _]?\d+", re.IGNORECASE)
_NO_COORDINATE = re.compile(
    r"shells?|b[-_ ]?val(ue)?s?|labels?|class|group|weights?|id|index|name|time|channel", re.IGNORECASE
)
_ANGLE = re.compile(
    r"(?<![a-z])(azimuth|azi?|elevation|elev?|inclination|zenith|theta|θ|lat(itude)?|lon(gitude)?|angles?|deg(rees)?"
    r"|rad(ians)?)(?![a-z])",
    re.IGNORECASE,
)


def are_column_names(words: list[str], request: Request) -> bool:
    """Whether the words of a comment name columns, and are not just a sentence of the same length."""
    if not all(map(is_word, words)):
        return False
    if request.columns is not None:
        wanted = [name for name in column_choices(request.columns) if isinstance(name, str)]
        return bool(wanted) and set(wanted) <= set(words)
    telling = [word for word in words if _ANGLE.fullmatch(word) or _NO_COORDINATE.fullmatch(word)]
    return request.kind == "frame" and 2 * (len(_coordinates(words)) + len(telling)) > len(words)


def _coordinates(names: list[str]) -> list[str]:
    """The largest family of names such as u_x, u_y, u_z or x1, x2, x3. There is none with only one."""
    families = defaultdict(list)
    for name in names:
        if axis := _AXIS.fullmatch(name):
            families["axis", axis[2] or axis[3] or ""].append(name)
        elif numbered := _NUMBERED.fullmatch(name):
            families["number", ""].append(numbered[0])
    largest = max(families.values(), key=len, default=[])
    return largest if len(largest) > 1 else []


def are_axes(names: Sequence[str]) -> bool:
    """Whether the names are those of coordinates, such as x, y, z. Numbered ones may as well be vectors."""
    return (
        len(set(names)) > 1 and _coordinates(list(names)) == list(names) and bool(_AXIS.fullmatch(names[0]))
    )


def are_vector_names(names: Sequence[str]) -> bool:
    return bool(names) and all(map(_VECTOR.fullmatch, names))


def check_none_empty(header: list[str], rows: list[Row]) -> None:
    """Refuse a named column at the right that has no values, unless it is plainly not one of the coordinates."""
    width = max(len(row.cells) for row in rows)
    family = _coordinates(header)
    has_cells = all(len(row.cells) + row.blanks >= len(header) for row in rows)
    for name in header[width:]:
        if name in family or (name and has_cells and not family):
            raise FileFormatError(f"its column {name} is empty: fill it, or name the others with columns=…")


def check_only_coordinates(names: list[str]) -> None:
    """Refuse a column of labels or settings beside the coordinates, or one that may be such."""
    family = _coordinates(names)
    others = [name for name in names if name not in family]
    unwanted = [name for name in names if _NO_COORDINATE.fullmatch(name)]
    is_odd_one_out = len(others) == 1 and len(family) > 2
    if is_odd_one_out or (are_axes(family) and len(others) < len(family)):
        unwanted = others
    if unwanted and len(unwanted) < len(names):
        kept = [name for name in names if name not in unwanted]
        raise FileFormatError(
            f"its column {unwanted[0]!r} does not look like a coordinate: name those that are, as in "
            f"columns={kept}"
        )


def check_not_angles(header: list[str] | None, row_labels: list[str]) -> None:
    for noun, labels in (("columns", header or []), ("rows", row_labels)):
        # Many angles, or numbered ones, label the vectors. A single label is a title.
        angles = [label for label in labels if _ANGLE.search(label) and not re.search(r"\d", label)]
        if angles and 2 <= len(labels) <= MAX_POLAR_COORDINATES:
            raise FileFormatError(
                f"its {noun} look like angles ({', '.join(angles)}), but a frame needs Cartesian coordinates: "
                "convert them, or name the columns with columns=… to read them as they stand"
            )
