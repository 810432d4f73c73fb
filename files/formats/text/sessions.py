"""A transcript or a script, cut into the pieces that each hold one array."""

import re
from typing import NamedTuple

from ..cells import is_number, open_brackets
from ..code.literals import has_literal
from ..options import UNNAMED, Lines
from ..rows import NOT_A_NUMBER, Row, check_titles
from ..sparse_forms import is_sparse_entry
from ..spreadsheet_errors import spoilt_as

_PROMPT = re.compile(r"\s*(>>>?|octave:\d+>|julia>|>|In ?\[\d+\]:=?)(\s|$)")
_OUTPUT = re.compile(r"^\s*Out\[\d+\](//\w+)?[:=]")
_ASSIGNMENT = re.compile(r"\s*([A-Za-z_][\w.]*|λ|μ)\s*(?:=|<-|:=)(.*)")
_NEXT_ASSIGNMENT = re.compile(r";(?=\s*\w+\s*(?:=|<-))")


class Section(NamedTuple):
    name: str
    lines: Lines


def sections_of(lines: Lines) -> list[Section]:
    """A section starts at each answer to a command, and at each assignment of an array."""
    sections = [Section(UNNAMED, [])]
    depth = 0
    for number, line, is_answer in _without_commands(lines):
        if is_answer:
            sections.append(Section(UNNAMED, []))
            depth = 0
        for statement in _NEXT_ASSIGNMENT.split(line):
            named = _ASSIGNMENT.fullmatch(statement)
            if named and named[1] != "sep" and depth <= 0 and _starts_array(named[2]):
                sections.append(Section(named[1], []))
                statement = named[2].strip()
            if statement.strip():
                sections[-1].lines.append((number, statement))
            depth += open_brackets(statement)
    with_data = []
    titles = []
    for section in sections:
        if any(is_data(line) for _, line in section.lines):
            with_data.append(section)
        else:
            titles += [
                Row(number, [line]) for number, line in section.lines if not _ASSIGNMENT.fullmatch(line)
            ]
    if not with_data:
        return [Section(UNNAMED, lines)]
    check_titles(titles)
    return with_data


def assigned_names(lines: Lines) -> set[str]:
    """The names that a script gives a value. One that it uses after that, even i or pi, is a variable."""
    return {name for _, line in lines for name in re.findall(r"(?:^|[;>])\s*(\w+)\s*(?:=|<-|:=)", line)}


def _without_commands(lines: Lines) -> list[tuple[int, str, bool]]:
    """The lines, and whether each starts an answer. If no command has an answer, the commands are a script."""
    kept = []
    depth = 0  # of the brackets that a command leaves open for the next line
    for number, line in lines:
        if depth > 0:
            depth += open_brackets(line)
        elif _PROMPT.match(line):
            depth = open_brackets(line)
            kept.append((number, "", True))
        else:
            kept.append((number, _OUTPUT.sub("", line, count=1), bool(_OUTPUT.match(line))))
    if any(is_data(line) for _, line, _ in kept):
        return kept
    return [
        (number, line[prompt.end() :] if (prompt := _PROMPT.match(line)) else line, False)
        for number, line in lines
    ]


def _starts_array(text: str) -> bool:
    cells = re.split(r"[,\s]+", text.strip(" ;"))
    is_row = len(cells) > 1 and all(map(is_number, cells))
    return not text.strip() or "Compressed Column Sparse" in text or has_literal(text) or is_row


def is_data(line: str) -> bool:
    if has_literal(line) or is_sparse_entry(line):
        return True
    words = re.findall(r"[^\s,;|]+", line)
    numbers = [word for word in words if is_number(word) or NOT_A_NUMBER.fullmatch(word) or spoilt_as(word)]
    return not _ASSIGNMENT.fullmatch(line) and 2 * len(numbers) >= len(words) > 0
