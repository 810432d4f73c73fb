"""What a spreadsheet shows in place of a number: an error, a date, a truth value, a formula or a row of hashes.

Such a cell is neither a number nor a label, and a line that starts with one is no comment.
"""

import re

from .cells import is_number

_MONTH = (
    r"(jan|jän|ene|gen|feb|fév|fev|mar|mär|mrz|apr|avr|abr|ma[yig]|mei|jun|juin|giu|jul|juil|lug|aug|aoû|ago|sep|set"
    r"|o[ck]t|ott|out|nov|d[eéi]c|dez)[a-zé]{0,6}\.?"
)
_KINDS = {
    "what a spreadsheet shows where a column is too narrow": r"#{3,}",
    "a spreadsheet's error": r"#(\S+[!?]|NV|N/[ABD]|I/T|YOK|BRAK|Н/Д)|(Err|Fehler|Erreur|Errore|Erro) ?: ?\d{3}",
    "a date, which a spreadsheet may have made of a fraction": (
        rf"\d{{1,2}}[-./ ] ?{_MONTH}([-./ ]\d{{2,4}})?|{_MONTH}[-/]\d{{1,4}}|{_MONTH} \d\d"
    ),
    "a truth value": r"true|false|wahr|falsch|vrai|faux|verdadero|verdadeiro|vero|falso|waar|onwaar",
    "a formula": r"=[^=].*",
}
_PATTERNS = {meaning: re.compile(pattern, re.IGNORECASE) for meaning, pattern in _KINDS.items()}


def spoilt_as(cell: str) -> str | None:
    """What the cell is in words, or None if it is not one of these."""
    return next((meaning for meaning, pattern in _PATTERNS.items() if pattern.fullmatch(cell)), None)


def is_spoilt_row(line: str) -> bool:
    """Whether a line that starts with # is a row of a table. A lone run of hashes is more often a rule."""
    first, *others = re.findall(r'[^\s,;|"]+', line) or [""]
    if not all(is_number(cell) or spoilt_as(cell) or cell == first for cell in others):
        return False
    if spoilt_as(first):
        return bool(others or first.strip("#"))
    # Errors in other languages are in capitals too.
    return first.isupper() and bool(re.match(r'"?#\w+"?[,;\t]', line))
