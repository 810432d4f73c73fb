"""Matrices as MATLAB, Octave, R, Julia and pandas print them: with headings, scale factors and blocks of columns.

Every heading and label is checked against the numbers under it, so that a print with a piece missing is refused.
"""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from ....base.numbers.notation import counted
from ..cells import as_array, is_number, read_cell, split_words
from ..options import FileFormatError, Lines, pages_first, quoted
from ..rows import Row, check_rectangular, check_titles, is_word

_SCALE = re.compile(r"\s*(?:Common scale factor is\s*(\S+)|([\d.]+e[+-]\d+)\s*\*)\s*")
_COLUMNS = re.compile(r"\s*Columns? (\d+)(?: (?:through|and|to) (\d+))?:?\s*")
_PAGE = re.compile(r"\s*(?:\w*\(:,:,(\d+)\) =|\[:, :, (\d+)\] =|, , (\d+))\s*")
_SIZE = re.compile(
    r"\s*(?:(\d+(?:×\d+)+) [\w{(].*|(\d+)-element .*:|(\d+ x \d+) (?:sparse )?Matrix of class .*"
    r"|\[(\d+ rows x \d+) columns\])\s*"
)
_KIND = re.compile(r"\s*(Diagonal Matrix|Permutation Matrix|(Name: .*)?(Length: \d+, )?dtype: \w+)\s*")
_R_ROW = re.compile(r"\s*\[\s*(\d+),\]")
_R_HEADER = re.compile(r"(\s*\[,\d+\])+\s*$")
_R_VECTOR = re.compile(r"\s*\[(\d+)\]\s+[^\[\s][^\[]*$")
_CUT_SHORT = re.compile(
    r"[⋮⋱]|(^|\s)(…|\.\.\.)(\s|$)|<<\d+>>|reached .*(max\.print|getOption)|suppressing \d+|^\s*:\s+:|[⠀-⣿]"
)


@dataclass
class _Block:
    """Some columns of a matrix that is too wide for one line."""

    line: int
    columns: range | None = None  # those that its heading announces, from 1
    names: list[str] | None = None
    labels: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)


def is_cut_short(line: str) -> bool:
    is_title = re.match(r"\s*[A-Za-z]{3}.*(…|\.\.\.)\s*$", line)
    return bool(_CUT_SHORT.search(line)) and not is_title


def is_printed(lines: Lines) -> bool:
    """Whether any line is one of those that a program adds to the numbers."""
    for _, line in lines:
        if any(mark.fullmatch(line) for mark in (_SCALE, _COLUMNS, _PAGE, _SIZE, _KIND)):
            return True
        if any(mark.match(line) for mark in (_R_ROW, _R_HEADER, _R_VECTOR)):
            return True
    return _has_named_blocks(lines)


def _has_named_blocks(lines: Lines) -> bool:
    """Whether the columns come in blocks under their names, as pandas and R wrap a data frame."""
    are_names = [line[:1] == " " and all(map(is_word, line.split())) for _, line in lines]
    return (lines[0][1][:1] == " " and lines[0][1].endswith(" \\")) or (
        sum(are_names) > 1 and are_names[:2] == [True, False]
    )


def read_printed(lines: Lines, exact: bool) -> np.ndarray:
    """One printed array, checked against the size that it declares."""
    declared = None
    factor = 1
    pages: list[Lines] = [[]]
    for number, line in lines:
        if size := _SIZE.fullmatch(line):
            if declared:
                raise FileFormatError(f"line {number} starts a second array: put each in a file of its own")
            declared = [int(n) for n in re.findall(r"\d+", _matched(size))]
        elif (scale := _SCALE.fullmatch(line)) and pages == [[]]:
            factor *= read_cell(_matched(scale), f"the scale factor on line {number}", exact)
        elif page := _PAGE.fullmatch(line):
            if int(_matched(page)) != len(pages) or pages[0]:
                raise FileFormatError(
                    f"line {number}: what comes before page {_matched(page)} is missing or extra"
                )
            pages.append([])
        elif not _KIND.fullmatch(line):
            pages[-1].append((number, line))
    from_pandas = any("dtype" in line or "columns]" in line for _, line in lines)
    arrays = [_read_page(page, from_pandas, exact) for page in pages[1:] or pages]
    if len({array.shape for array in arrays}) > 1:
        raise FileFormatError("its pages differ in size")
    array = pages_first(np.stack(arrays, axis=-1)) if len(pages) > 1 else arrays[0]
    if declared and (
        math.prod(declared) != array.size or (len(declared) == 2 and declared != [*array.shape])
    ):
        raise FileFormatError(
            f"it declares the size {' x '.join(map(str, declared))}, but holds {counted(array.size, 'number')}"
        )
    return _scaled(array, factor)


def _matched(match: re.Match[str]) -> str:
    return next(group for group in match.groups() if group)


def _scaled(array: np.ndarray, factor: object) -> np.ndarray:
    with np.errstate(over="ignore", invalid="ignore"):  # an infinite entry is named later
        return array if factor == 1 else array * np.asarray(factor)


def _read_page(lines: Lines, from_pandas: bool, exact: bool) -> np.ndarray:
    factor = 1
    if lines and (scale := _SCALE.fullmatch(lines[0][1])):
        factor = read_cell(_matched(scale), f"the scale factor on line {lines[0][0]}", exact)
        lines = lines[1:]
    if any(_R_VECTOR.match(line) for _, line in lines):
        return _scaled(_r_vector(lines, exact), factor)
    from_r = any(_R_ROW.match(line) or _R_HEADER.match(line) for _, line in lines)
    blocks = _blocks(lines, labelled=bool(lines) and (from_r or from_pandas or _has_named_blocks(lines)))
    if not blocks:
        raise FileFormatError("there are no numbers in it")
    columns_before = 0
    for block in blocks:
        _check_block(block, blocks[0], columns_before)
        columns_before += len(block.rows[0].cells)
    rows = zip(*(block.rows for block in blocks), strict=True)
    numbers = [[number for piece in pieces for number in piece.numbers(exact)] for pieces in rows]
    return _scaled(as_array(numbers, exact), factor)


def _blocks(lines: Lines, labelled: bool) -> list[_Block]:
    """With `labelled`, each row starts with a label, and an indented line names the columns."""
    blocks: list[_Block] = []
    for number, line in lines:
        words = split_words(re.sub(r"\[\s+", "[", line).removesuffix("\\")) or [""]
        if span := _COLUMNS.fullmatch(line):
            blocks.append(_Block(number, range(int(span[1]), int(span[2] or span[1]) + 1)))
        elif _R_HEADER.match(line):
            places = re.findall(r"\d+", line)
            blocks.append(_Block(number, range(int(places[0]), int(places[-1]) + 1), words))
        elif blocks and blocks[-1].columns and labelled and line[0] == " " and all(map(is_number, words)):
            blocks[-1].labels.append("")  # R leaves the label blank where only some rows have names
            blocks[-1].rows.append(Row(number, words))
        elif labelled and line[0] == " " and not _R_ROW.match(line):
            blocks.append(_Block(number, names=words))
        elif not blocks and not labelled and is_word(words[0]) and words[0] != "⋅":
            check_titles([Row(number, [line.strip()])])
        else:
            # R's sparse matrices have no line of names to start a block.
            if not blocks or (words[0] == "[1,]" and blocks[-1].rows):
                blocks.append(_Block(number))
            if labelled:
                blocks[-1].labels.append(words.pop(0))
            cells = ["0" if word in (".", "⋅") else word for word in words]  # R's and Julia's sparse zeros
            blocks[-1].rows.append(Row(number, cells))
    return blocks


def _check_block(block: _Block, first: _Block, columns_before: int) -> None:
    place = f"line {block.line}"
    if not block.rows or len(block.rows) != len(first.rows):
        raise FileFormatError(
            f"{place}: this block has {counted(len(block.rows), 'row')}, but the first has {len(first.rows)}"
        )
    check_rectangular(block.rows)
    width = len(block.rows[0].cells)
    if block.columns is not None and block.columns.start != columns_before + 1:
        raise FileFormatError(f"{place}: the columns before {block.columns.start} are missing or repeated")
    if block.columns is not None and block.columns.stop - block.columns.start != width:
        raise FileFormatError(
            f"{place}: its heading runs to column {block.columns.stop - 1}, but {width} follow"
        )
    if block.columns is None and first.columns is not None:
        raise FileFormatError(f"{place}: these rows have no heading, and the first have one")
    # A name may have spaces in it, but a line of numbers must be one for each column.
    names = block.names or []
    if names and (len(names) < width or (len(names) > width and not any(map(is_word, names)))):
        raise FileFormatError(
            f"{place}, {quoted(' '.join(names))}, does not name the {width} columns under it"
        )
    numbered = [f"[{k},]" for k in range(1, len(block.rows) + 1)]
    if block.labels != (numbered if any(map(_R_ROW.match, block.labels)) else first.labels):
        raise FileFormatError(f"{place}: some rows of this block are missing or out of order")


def _r_vector(lines: Lines, exact: bool) -> np.ndarray:
    numbers = []
    for number, line in lines:
        start = _R_VECTOR.match(line)
        if not start or int(start[1]) != len(numbers) + 1:
            raise FileFormatError(
                f"line {number} does not go on from value {len(numbers)} of the printed vector"
            )
        numbers += Row(number, split_words(line)[1:]).numbers(exact)
    return as_array(numbers, exact)
