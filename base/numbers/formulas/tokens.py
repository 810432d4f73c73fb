"""Text cut into numbers, names and signs. Every character that is not a space ends up in some token."""

import re
from typing import NamedTuple

GAP = " "
"""The token for a space that parts two entries of a matrix, as in [1 -2] and not in [1 - 2]."""

END = ""

_TOKEN = re.compile(
    r"""
    (?P<number> (?:\d+\.?\d*|\.\d+) (?:`+[\d.]*)? (?:(?:[edf]|\*\^)[+-]?\d+)? (?:L\b)? )
    | (?P<typed> (?-i: (?:Float|ComplexF|Int)\d+ | Real | Any | (?:Complex|Rational)\{[\w{}]+\} ) \[ )
    | (?P<name> [ij](?=[\d.][\d.e+-]*(?![\w]))  |  \.?[a-zλμ_][a-z\d_]*(?:\.[a-z_][a-z\d_]*)* )
    | (?P<string> "[^"\n]*" | (?<![\w\])}.'])'[^'\n]*' )
    | (?P<sign> \.[*/'] | \*\* | // | -> | <- | := | [^ \t] )
    """,
    re.VERBOSE | re.IGNORECASE,
)
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_SPELLINGS = {"×": "*", "·": "*", "π": "(pi)", r"\[Pi]": "Pi", r"\[ImaginaryI]": "I", r"\[ExponentialE]": "E"}


class Token(NamedTuple):
    kind: str  # "number", "name", "string" or "sign"
    text: str
    spaced: bool  # whether a space comes before it
    line: int  # counted from 0

    @property
    def starts_value(self) -> bool:
        return self.kind != "sign" or self.text in ("(", "[", "{", "√")

    @property
    def ends_value(self) -> bool:
        return self.kind != "sign" or self.text in (")", "]", "}", "'", ".'")


def tokenize(text: str) -> list[Token]:
    """Spaces and line breaks part the entries of a matrix in square brackets, and mean nothing in other brackets."""
    for spelling, plain in _SPELLINGS.items():
        text = text.replace(spelling, plain)
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0].translate(_SUPERSCRIPTS), text)
    tokens = [Token("sign", "\n", False, 0)]
    in_matrix: list[bool] = []  # for each bracket that is open
    line = 0
    for match in _TOKEN.finditer(text):
        spaced = text[match.start() - 1 : match.start()].isspace()
        if match["typed"]:  # Julia puts the type of the entries before the bracket
            token = Token("sign", "[", spaced, line)
        else:
            token = Token(str(match.lastgroup), match[0], spaced, line)
        if token.text == "\n":
            line += 1
            if in_matrix and not in_matrix[-1]:
                continue
        is_sign_of_entry = token.text in ("+", "-") and not text[match.end() : match.end() + 1].isspace()
        is_next_entry = spaced and tokens[-1].ends_value and (token.starts_value or is_sign_of_entry)
        if in_matrix and in_matrix[-1] and is_next_entry:
            tokens.append(Token("sign", GAP, spaced, line))
        if token.text in ("(", "[", "{"):
            in_matrix.append(token.text == "[" and tokens[-1].kind != "name")
        elif token.text in (")", "]", "}") and in_matrix:
            in_matrix.pop()
        tokens.append(token)
    return [*tokens[1:], Token("sign", END, False, line)]
