"""Arithmetic such as sqrt(3)/2, read by a small grammar. Nothing is ever run as code.

    sum     = product {("+" | "-") product}
    product = signed {["*" | "/"] signed}
    signed  = {"+" | "-"} atom ["^" {"+" | "-"} atom]
    atom    = number | constant | "√" atom | function "(" sum {"," sum} ")" | "(" sum ")"

The languages agree on all of it but two things, which are refused: a^b^c, and a factor without a sign beside / or ^,
as in 1/2i.
"""

import re
from collections.abc import Callable, Container, Mapping
from typing import Any

from ..notation import counted
from .arithmetic import CONSTANTS, FUNCTIONS, Number, checked, power
from .tokens import END, GAP, Token, tokenize

MAX_DEPTH = 30
"""Room for any closed form inside a batch of matrices, and far from Python's limit on recursion."""

CLOSING = {"(": ")", "[": "]", "{": "}"}
_MODULE = re.compile(r"^(np|numpy|jnp|torch|sympy|sp|c?math)\.")


class Expression:
    """A parser that evaluates as it goes. A ValueError says what is wrong, and `next` is then the place."""

    # A subclass may compute in other numbers.
    kinds: Any = Number
    constants: Mapping[str, Any] = CONSTANTS
    functions: Mapping[str, Callable[..., Any]] = FUNCTIONS

    def __init__(
        self, text: str, read_number: Callable[[str], Number], reassigned: Container[str] = ()
    ) -> None:
        """`reassigned` has the names that the text around has given a meaning of its own."""
        self.tokens = tokenize(text)
        self.place = 0
        self.next = self.tokens[0]
        self.depth = 0
        self.read_number = read_number
        self.reassigned = reassigned

    def ahead(self, count: int) -> Token:
        return self.tokens[min(self.place + count, len(self.tokens) - 1)]

    def pop(self, count: int = 1) -> str:
        """Move on by some tokens, and give the text of the first."""
        text = self.next.text
        self.place += count
        self.next = self.ahead(0)
        return text

    def take(self, *wanted: str) -> str | None:
        return self.pop() if self.next.text in wanted else None

    def expect(self, wanted: str) -> None:
        if self.take(wanted) is None:
            raise self.out_of_place()

    def out_of_place(self) -> ValueError:
        if self.next.text == END:
            return ValueError("it ends too soon, or a bracket never closes")
        return ValueError(f"{self.next.text!r} is out of place")

    def value(self) -> Any:
        try:
            return self.sum()
        except ZeroDivisionError:
            raise ValueError("it divides by zero") from None
        except OverflowError:
            raise ValueError("it is too large") from None

    def sum(self) -> Any:
        if self.next.kind == "number" and self.ahead(1).text in (
            ",",
            GAP,
        ):  # most entries, read without more ado
            return self.read_number(self.pop())
        value = self.product()
        while sign := self.take("+", "-"):
            value = self.combine(value, sign, self.product())
        return value

    def product(self) -> Any:
        start = self.place
        value, is_power = self.signed()
        divides = False
        while True:
            sign = self.take("*", ".*", "/", "./")
            if not sign and self.next.text == "//" and self.ahead(1).kind == "number" and not divides:
                sign = self.pop()  # Julia's fraction
            if not sign and not self._is_at_factor(value, is_second=self.place - start <= 2):
                return value
            if not sign and not self.next.spaced and (divides or is_power):
                raise ValueError(
                    "languages differ on a factor after / or ^, as in 1/2i: write (1/2)*i or 1/(2*i)"
                )
            if not sign and self.next.text in ("i", "j") and self.ahead(1).text in ("^", "**"):
                raise ValueError("languages differ on 2i^2: write (2i)^2 or 2*i^2")
            divides = sign in ("/", "./", "//")
            factor, is_power = self.signed()
            value = self.combine(value, "/" if divides else "*", factor)

    def _is_at_factor(self, value: Any, is_second: bool) -> bool:
        """Whether a factor follows with no sign. Neither "1 2" nor the uncertainty in "0.51(2)" is a product."""
        if not isinstance(value, self.kinds) or self.next.kind == "string":
            return False
        if self.next.kind == "number":  # engineers write j0.5
            return (
                is_second and value in (1j, -1j) and self.ahead(-2).kind != "number" and not self.next.spaced
            )
        if self.next.kind == "name":
            return plain_name(self.next.text).lower() in (*self.constants, *self.functions, "e")
        if self.next.text == "(":
            return not (self.ahead(1).kind == "number" and self.ahead(2).text == ")")
        return self.next.starts_value and not (self.next.text == "[" and self.next.spaced)

    def signed(self, may_be_power: bool = True) -> tuple[Any, bool]:
        """The value, and whether it is a power."""
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        is_e = (
            self.next.text in ("e", "E")
            and self.ahead(1).text == "^"
            and self.next.text not in self.reassigned
        )
        value = self.pop() if is_e else self.atom()
        if is_power := bool(self.take("^", "**")):
            exponent = self._deeper(lambda: self.signed(may_be_power=False)[0])
            if is_e:
                value = checked(self.functions["exp"](self.number(exponent)))
            else:
                value = self.combine(value, "^", exponent)
            if not may_be_power:
                raise ValueError("languages differ on a^b^c: write (a^b)^c or a^(b^c)")
        return self.negated(value) if negative else value, is_power

    def atom(self) -> Any:
        return self._deeper(self.primary)

    def _deeper(self, parse: Callable[[], Any]) -> Any:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise ValueError("it is nested too deeply: a frame is a list of rows")
        value = parse()
        self.depth -= 1
        return value

    def primary(self) -> Any:
        if self.next.text in ("I", "J") and self.ahead(1).text.isdecimal() and not self.ahead(1).spaced:
            raise ValueError(
                f"{self.next.text}{self.ahead(1).text} may be a cell of a spreadsheet, which is not worked out"
            )
        if self.next.kind == "number":
            return self.read_number(self.pop())
        if self.take("√"):
            return checked(self.functions["sqrt"](self.number(self.atom())))
        if self.take("("):
            value = self.sum()
            self.expect(")")
            return value
        if self.next.text in self.reassigned:
            raise ValueError(
                f"variables such as {self.next.text} are not worked out, in or outside the brackets"
            )
        name = plain_name(self.next.text).lower()
        if name in self.constants:
            self.pop()
            return self.constants[name]
        if name in self.functions and self.ahead(1).text in ("(", "["):
            return self._function(self.functions[name])
        raise self.out_of_place()

    def _function(self, function: Callable[..., Number]) -> Number:
        name = self.pop()
        closing = CLOSING[self.pop()]
        arguments = [self.number(self.sum())]
        while self.take(","):
            arguments.append(self.number(self.sum()))
        self.expect(closing)
        try:
            return checked(function(*arguments))
        except TypeError:
            raise ValueError(f"{name} does not take {counted(len(arguments), 'argument')}") from None

    def number(self, value: Any) -> Number:
        if not isinstance(value, self.kinds):
            raise ValueError("what stands beside the brackets is not a plain factor")
        return value

    def negated(self, value: Any) -> Any:
        return -value

    def combine(self, left: Any, sign: str, right: Any) -> Any:
        left, right = self.number(left), self.number(right)
        match sign:
            case "+":
                return checked(left + right)
            case "-":
                return checked(left - right)
            case "*":
                return checked(left * right)
            case "/":
                return checked(left / right)
        return checked(power(left, right))


def plain_name(name: str) -> str:
    """A name without the Python module that it comes from."""
    return _MODULE.sub("", name)
