"""A table of eigensteps as `show_table` prints it: the steps across, in blocks, and the largest eigenvalue last."""

import re
from collections import defaultdict

import numpy as np

from ..cells import as_array, split_words
from ..options import FileFormatError, Lines
from ..rows import Row, check_titles

_ENTRIES = re.compile(r"\s*λ\(n;(\d{1,5})\)\s+(.*)")
_STEPS = re.compile(r"\s*n((\s+\d+)+)")


def is_shown_table(lines: Lines) -> bool:
    return bool(lines and _ENTRIES.fullmatch(lines[-1][1]))


def read_shown_table(lines: Lines) -> np.ndarray:
    steps: list[int] = []
    rows: dict[int, list[Row]] = defaultdict(list)
    for number, line in lines:
        if entries := _ENTRIES.fullmatch(line):
            rows[int(entries[1])].append(Row(number, split_words(entries[2])))
        elif heading := _STEPS.fullmatch(line):
            steps += map(int, heading[1].split())
        elif rows:
            raise FileFormatError(f"line {number} is no part of the table of eigensteps")
        else:
            check_titles([Row(number, [line.strip()])])
    if sorted(rows) != list(range(1, len(rows) + 1)) or steps != list(range(len(steps))):
        raise FileFormatError("some rows or steps of the table of eigensteps are missing or repeated")
    columns = [[value for row in rows[m] for value in row.numbers(exact=True)] for m in sorted(rows)]
    for m, column in enumerate(columns, 1):
        if len(column) != len(steps or columns[0]):
            raise FileFormatError(f"λ(n;{m}) has {len(column)} values for {len(steps or columns[0])} steps")
    return as_array(columns, exact=True).T
