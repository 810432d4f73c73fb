"""Matrices written as code in NumPy, MATLAB, Octave, R, Julia and Mathematica.

This adds statements, brackets and calls to the grammar of `expressions.py`. The whole text must fit the grammar:

    statement = [name "="] sum
    atom      = "[" entries "]" | "{" sums "}" | "(" sums ")" | name "(" arguments ")" | atom transposition
"""

import re
from collections.abc import Container
from typing import Any

import numpy as np

from ....base.limits import LimitError
from ....base.numbers.formulas.arithmetic import CONSTANTS, Number
from ....base.numbers.formulas.grammar import CLOSING, Expression, plain_name
from ....base.numbers.formulas.tokens import END, GAP
from ....eigensteps.limits import check_shape
from ..cells import as_array, read_cell
from ..options import UNNAMED, FileFormatError, Lines, Request, shortened
from .calls import CALLS, IGNORED_KEYWORDS, call
from .joining import CommaList, Rule, Separated, concatenated, nested, stacked

_OPENING = re.compile(
    rf"(?<![\w.])(\w+\.)?({'|'.join(CALLS)})[(\[]|(?<![\w\\])(\d+|(Float|ComplexF|Int)\d+|Real|Any)?[\[{{]|(Complex|Rational)\{{"
    r"|^\((\s*\(|([^(),]*,){2}[^()]*\)?,?$)"
)
_NOT_MATLAB = re.compile(r"\bnp\.|\b(array|c|matrix)\(|<-|\{")
_PYTHON = re.compile(r"\bnp\.|\barray\(|\*\*|\[\s*\[[^\]]*,")
_ONLY_PYTHON = re.compile(r"\b(j?np|numpy|torch|c?math)\.|\b(array|tensor)\(\s*[\[(]|\*\*")
_NUMPY_COMPLEX = re.compile(r"(?<![\w.])(\d+\.\d*(?:e[+-]\d+)?)( *)([+-]\d+\.\d*(?:e[+-]\d+)?j)")
_SUMMARISED = re.compile(r"\[\s*\[|\.\.\.[ \t]*\S|^\[(\s*+\S++){3}\s+\.\.\.(\s+\S++){3}\s*$")


def has_literal(line: str) -> bool:
    """Whether a literal starts on this line, after no words. A title may have brackets too."""
    opening = _OPENING.search(line := line.strip())
    if not opening or re.match(r"\[[A-Za-z ]+\]", line):
        return False
    words = re.findall(r"[^\W\d]{2,}|[,;|\t]", line[: opening.start()].lower())
    return set(words) <= {"sqrt", "exp", "cos", "sin", "pi", "np", "math"}


def read_literals(lines: Lines, request: Request, reassigned: Container[str]) -> list[tuple[str, np.ndarray]]:
    """The arrays that some statements give, with their names. Lists on lines of their own are rows."""
    lines = _without_comments_and_continuations(lines)
    text = _without_numpys_padding("\n".join(line for _, line in lines))
    text = re.sub(r",\s*\{_, *_\} *-> *0(?=\})", "", text)  # Mathematica's rule for all the other entries
    script = _Script(text, request, reassigned)
    try:
        if re.search(r"\d *// *\d", text) and _PYTHON.search(text):
            raise ValueError("a // b is a fraction in Julia, but is rounded down in Python: write a / b")
        if "^" in text and _ONLY_PYTHON.search(text):
            raise ValueError("in Python a^b is no power, so that 2^3 is 1: write a**b")
        return script.arrays()
    except LimitError:
        raise
    except ValueError as error:
        line = lines[script.next.line][0]
        raise FileFormatError(f"line {line}: {error}. Mend it there, or save the numbers alone") from None


def _without_comments_and_continuations(lines: Lines) -> Lines:
    text = "\n".join(line for _, line in lines)
    comment = r"(^|\s)#.*|\(\*[^*]*\*\)" if _NOT_MATLAB.search(text) else r"(^|\s)#.*|%.*"
    lines = [(number, re.sub(comment, "", line).rstrip()) for number, line in lines]
    dotted = [number for number, line in lines if "..." in line]
    if dotted and _SUMMARISED.search("\n".join(line for _, line in lines).strip()):
        raise shortened(dotted[0])
    joined: Lines = []
    for number, line in lines:
        if joined and joined[-1][1].endswith(("...", "\\")):
            number, start = joined.pop()
            line = start[:-1] + line if start.endswith("\\") else f"{start[:-3]} {line}"
        joined.append((number, line))
    return joined


def _without_numpys_padding(text: str) -> str:
    """NumPy prints [1.  +2.j 0.25+0.j], where every entry has both parts. A lone [1.5 -2.0j] is two entries."""
    has_unpadded_entry = any(not padding for _, padding, _ in _NUMPY_COMPLEX.findall(text))
    is_numpys = has_unpadded_entry or "[[" in text or "array(" in text
    if not is_numpys or re.search(r"(?<!\w)\d|;", _NUMPY_COMPLEX.sub("", text)):
        return text
    return _NUMPY_COMPLEX.sub(r"\1\3", text)


class _Script(Expression):
    def __init__(self, text: str, request: Request, reassigned: Container[str]) -> None:
        super().__init__(text, lambda numeral: read_cell(numeral, "a number", request.exact), reassigned)
        self.request = request
        self.open_matrices = 0
        self.concatenating = (
            False  # whether the outermost open matrix has a semicolon, as only MATLAB's and Julia's do
        )

    def arrays(self) -> list[tuple[str, np.ndarray]]:
        groups: list[tuple[str, list[np.ndarray]]] = [(UNNAMED, [])]
        while self.next.text != END:
            if self.take("\n", ";", ","):
                continue
            name, value = self._statement()
            if name:
                groups.append((UNNAMED if isinstance(value, Number) else name, []))
            if not isinstance(value, Number):
                groups[-1][1].append(stacked(value))
        found = []
        for name, arrays in groups:
            if len(arrays) > 1 and all(array.ndim == 1 for array in arrays):
                arrays = [stacked(arrays)]
            found += [
                (name, as_array(array.tolist(), self.request.exact).view(type(array))) for array in arrays
            ]
        return found

    def _statement(self) -> tuple[str | None, Any]:
        name = None
        if self.next.kind == "name" and self.ahead(1).text in ("=", "<-", ":="):
            name = self.pop()
            self.pop()
        value = self.value()
        if name is None and isinstance(value, Number):
            raise ValueError("a number stands outside the brackets")
        if self.next.text == "//" and self.ahead(1).text in ("MatrixForm", "N"):
            self.pop(2)
        if self.next.text not in ("\n", ";", ",", END):
            raise ValueError(f"{self.next.text!r} beside the brackets is not a plain factor")
        return name, value

    def primary(self) -> Any:
        if self.next.kind == "string":
            return self.read_number(self.pop()[1:-1])
        if self.take("["):
            value = self._matrix()
        elif self.take("{"):
            value = self._sequence("}")
        elif self.take("("):
            items = self._sequence(")")
            value = items[0] if len(items) == 1 and self.ahead(-2).text != "," else CommaList(items)
        elif plain_name(self.next.text) in CALLS and self.ahead(1).text in ("(", "["):
            value = self._call(self.pop(), [])
        else:
            return super().primary()
        while self.next.text in ("'", ".'", ".T", ".reshape"):
            mark = self.pop()
            value = self._call("np.reshape", [value]) if mark == ".reshape" else self._transposed(value, mark)
        return value

    def _sequence(self, closing: str) -> list[Any]:
        items = []
        while not self.take(closing):
            items.append(self.sum())
            if self.take("->"):
                items.append(Rule(items.pop(), self.sum()))
            if self.next.text != closing:
                self.expect(",")
        return items

    def _matrix(self) -> Any:
        if not self.open_matrices:
            self.concatenating = self._has_semicolon_before_closing()
        self.open_matrices += 1
        entries = Separated([], [self._separator()])
        while not self.take("]"):
            if entries.items and not entries.separators[-1]:
                raise self.out_of_place()
            entries.items.append(self.sum())
            entries.separators.append(self._separator())
        self.open_matrices -= 1
        if self.concatenating:
            return concatenated(entries)
        wraps = self.open_matrices > 0 or self.request.kind == "list"
        return nested(entries, wraps, is_argument=self.depth > 1)

    def _has_semicolon_before_closing(self) -> bool:
        depth = 1
        for place in range(self.place, len(self.tokens)):
            text = self.tokens[place].text
            depth += {"[": 1, "]": -1}.get(text, 0)
            if text == ";" or depth == 0:
                return text == ";"
        return False

    def _separator(self) -> str:
        """The commas, semicolons, line breaks and gaps between two entries, and the sign after a gap."""
        separator = ""
        while sign := self.take(",", ";", "\n", GAP):
            separator += sign
        if separator.count(",") > 1:
            raise ValueError("an entry is missing between two commas")
        return separator + self.next.text if separator == GAP and self.next.text in ("+", "-") else separator

    def _call(self, name: str, arguments: list[Any]) -> Any:
        if self.next.text not in ("(", "["):
            raise self.out_of_place()
        closing = CLOSING[self.pop()]
        keywords = {}
        while not self.take(closing):
            keyword = self.pop() if self.next.kind != "sign" and self.ahead(1).text == "=" else None
            if keyword:
                self.pop()
            if keyword in IGNORED_KEYWORDS:
                self._skip_argument()
            elif keyword and name not in ("c", "rbind", "cbind"):  # in those three it only labels an argument
                keywords[keyword.strip(".").lower()] = self._argument()
            else:
                arguments.append(self._argument())
            if self.next.text != closing:
                self.expect(",")
        return call(name, arguments, keywords)

    def _argument(self) -> Any:
        """A value, a word such as TRUE or float, or R's range 2:4."""
        is_alone = self.ahead(1).text in (",", ")", "]")
        if (
            is_alone
            and self.next.kind in ("name", "string")
            and plain_name(self.next.text).lower() not in CONSTANTS
        ):
            return self.pop().strip("\"'")
        if self.next.text.isdecimal() and self.ahead(1).text == ":" and self.ahead(2).text.isdecimal():
            first = int(self.next.text)
            last = int(self.ahead(2).text)
            self.pop(3)
            check_shape(1, abs(last - first))
            step = 1 if last >= first else -1
            return stacked([self.read_number(str(k)) for k in range(first, last + step, step)])
        return self.sum()

    def _skip_argument(self) -> None:
        depth = 0
        while self.next.text != END and (depth or self.next.text not in (",", ")")):
            depth += {"(": 1, ")": -1}.get(self.pop(), 0)

    def _transposed(self, value: Any, mark: str) -> np.ndarray:
        array = stacked(value)
        if mark == ".T":
            return array.T
        if isinstance(value, CommaList) and self.request.kind != "list":
            raise ValueError(
                "a list with commas is a row in MATLAB and a column in Julia: leave out the commas"
            )
        if array.ndim > 2:
            raise ValueError("only a matrix can be transposed")
        return np.atleast_2d(np.conjugate(array) if mark == "'" else array).T

    def negated(self, value: Any) -> Any:
        if isinstance(value, CommaList):
            raise ValueError(
                "a dash before a list may be a minus sign or a bullet: put the signs on the entries"
            )
        return -value if isinstance(value, Number) else -stacked(value)

    def combine(self, left: Any, sign: str, right: Any) -> Any:
        """An array may be multiplied or divided by a number, and no more."""
        if sign == "*" and isinstance(left, Number) and not isinstance(right, Number):
            left, right = right, left
        if isinstance(left, Number) or sign not in ("*", "/"):
            return super().combine(left, sign, right)
        factor = self.number(right)
        if isinstance(left, CommaList) and sign == "*" and factor == int(factor.real):
            raise ValueError(
                "a whole number times a list scales it in MATLAB, but repeats it in Python: write it out"
            )
        scale = np.frompyfunc(lambda entry: Expression.combine(self, entry, sign, factor), 1, 1)
        return scale(stacked(left))
