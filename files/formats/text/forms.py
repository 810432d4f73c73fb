"""Which arrays a text holds, and which form each has.

One reader is chosen for each array. It must then account for every line, or refuse the file.
"""

import re
from collections.abc import Container
from functools import partial

from ....base.numbers.rationals import plain_signs
from ..cells import is_number
from ..code.literals import has_literal, read_literals
from ..options import UNNAMED, FileFormatError, Lines, Request, Variable, by_name, shortened, variable_of
from ..rows import Row, as_vectors, check_titles
from ..sparse_forms import is_sparse_entry, read_printed_entries
from ..spreadsheet_errors import is_spoilt_row
from ..tabular.delimited import read_grid
from .directions import HEADING, direction_sets
from .matrix_market import BANNER, read_matrix_market
from .octave import is_octave_text, octave_variables
from .plain_rows import as_plain_rows
from .printed import is_cut_short, is_printed, read_printed
from .sessions import Section, assigned_names, is_data, sections_of
from .shown_tables import is_shown_table, read_shown_table

_COMMENT = re.compile(r'[\s"]*(#(?!\S*[!?]|N/A)|%|//|```)')
_HASHES = re.compile(r"\s*#{3,}")
_BLOCK_COMMENTS = {"%{": "%}", "#{": "#}", "#=": "=#", '"""': '"""', "/*": "*/"}
_REPORTED = re.compile(r"\s*(##|#>)( |$)")
_SESSION = re.compile(r"[=>]|<-|Out\[")
_PLAIN_LINE = re.compile(r"(?!.*\.\.\.)(?!\s*, , )[-+\d\s.,;eE]*")
_JULIA_VECTORS = re.compile(r"\s*(\d+)-element (Vector|Array)\{(Vector|Array|Tuple|NTuple|SVector)\{.*:")


def text_variables(text: str, request: Request) -> dict[str, Variable]:
    text = re.sub(r"\r\n?", "\n", plain_signs(text))
    if is_octave_text(text):
        return octave_variables(text, request.exact)
    numbered = list(enumerate(text.split("\n"), 1))[request.skip or 0 :]
    lines = [(number, line.rstrip(" ")) for number, line in numbered if line.strip()]
    if (start := _first(lines, BANNER)) is not None:
        _pass_over(_without_comments(lines[:start]))
        return {UNNAMED: Variable(partial(read_matrix_market, lines[start:]))}
    comments = [(number, line) for number, line in lines if _COMMENT.match(line)]
    lines = _without_comments(lines)
    if is_shown_table(lines):
        return {"table": Variable(partial(read_shown_table, lines))}
    if (start := _first(lines, HEADING)) is not None:
        _pass_over(lines[:start])
        return direction_sets(lines[start:], request)
    if not _SESSION.search(text):
        return by_name(_variables(Section(UNNAMED, lines), request, (), comments))
    assigned = assigned_names(lines)
    return by_name(
        [
            named
            for section in sections_of(lines)
            for named in _variables(section, request, assigned, comments)
        ]
    )


def _first(lines: Lines, pattern: re.Pattern[str]) -> int | None:
    return next((i for i, (_, line) in enumerate(lines) if pattern.match(line)), None)


def _pass_over(titles: Lines) -> None:
    check_titles([Row(number, [line]) for number, line in titles])


def _without_comments(lines: Lines) -> Lines:
    """A report from R puts ## or #> before all that was printed. Those lines count if no others hold numbers."""
    kept: Lines = []
    closing = None
    # Among single numbers and nothing else, a run of hashes is a cell that was too narrow.
    is_one_column = all(_HASHES.fullmatch(line) or is_number(line.replace(",", ".")) for _, line in lines[1:])
    is_one_column = is_one_column and len(lines) > 1
    for number, line in lines:
        if closing:
            closing = None if line.endswith(closing) else closing
        elif line.strip() in _BLOCK_COMMENTS:
            closing = _BLOCK_COMMENTS[line.strip()]
        elif not _COMMENT.match(line) or is_spoilt_row(line) or (is_one_column and _HASHES.fullmatch(line)):
            kept.append((number, line))
    if closing:
        raise FileFormatError(f"a comment is never closed with {closing}")
    reported = [(number, line[mark.end() :]) for number, line in lines if (mark := _REPORTED.match(line))]
    reported = [(number, line) for number, line in reported if line.strip()]
    if not any(is_data(line) for _, line in reported):
        return kept
    has_numbers = any(is_data(line) and not has_literal(line) for _, line in kept)
    has_code = any(has_literal(line) for _, line in kept)
    return reported if not has_numbers and (is_printed(reported) or not has_code) else kept


def _variables(
    section: Section, request: Request, assigned: Container[str], comments: Lines
) -> list[tuple[str, Variable]]:
    name = section.name
    lines = as_plain_rows(section.lines)
    is_scalar = len(lines) == 1 and is_number(lines[0][1])  # MATLAB prints one under its name too
    grid = Variable(
        partial(read_grid, lines, request, comments), "number" if is_scalar else "array", picks_columns=True
    )
    marked = [(number, line) for number, line in lines if not _PLAIN_LINE.fullmatch(line)]
    if not marked:
        return [(name, grid)]
    if any(is_sparse_entry(line) for _, line in marked):
        return [(name, Variable(partial(read_printed_entries, lines, request)))]
    start = next((i for i, (_, line) in enumerate(lines) if has_literal(line)), None)
    printed = is_printed(lines)
    if printed or start is None:
        for number, line in marked:
            if is_cut_short(line):
                raise shortened(number)
    if heading := _JULIA_VECTORS.fullmatch(lines[0][1]):
        return [(name, _julia_vectors(int(heading[1]), lines, request))]
    if printed:
        return [(name, Variable(partial(read_printed, lines, request.exact)))]
    if start is None:
        return [(name, grid)]
    _pass_over(lines[:start])
    arrays = read_literals(lines[start:], request, assigned)
    return [(name if own == UNNAMED else own, variable_of(array)) for own, array in arrays]


def _julia_vectors(count: int, lines: Lines, request: Request) -> Variable:
    arrays = read_literals(lines[1:], request, ()) if len(lines) - 1 == count > 0 else []
    if len(arrays) != 1 or arrays[0][1].ndim != min(count, 2):
        raise FileFormatError(
            f"line {lines[0][0]} announces {count} vectors, one to a line, but they do not follow"
        )
    return variable_of(as_vectors(arrays[0][1].reshape(count, -1), request))
