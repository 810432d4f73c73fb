"""What a subcommand prints."""

import shutil
import textwrap
from collections.abc import Callable, Iterable
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..base.limits import LimitError
from ..construction.trace import show_matrix
from ..eigensteps.engines.child import EngineError
from ..eigensteps.regions.region import Region
from ..eigensteps.regions.section import Section
from ..eigensteps.vocabulary import Frames
from ..files.writing import to_json

if TYPE_CHECKING:
    from ..sampling.diagnostics import Diagnostics

MAX_PRINTED_ENTRIES = 2000
"""A larger matrix fills several screens."""
MAX_JSON_BITS = 1000
"""A larger count is text in JSON, as no double holds it."""
JUDGED_ENTRIES = 50
"""The quantities whose mixing a report judges, which takes under a second."""


INDENT, LABEL_WIDTH = "  ", 21
"""The labels of facts take the room of the longest usual one."""


class Report:
    """Facts gathered once, and shown as text or as one JSON object."""

    def __init__(self, subject: Region | str) -> None:
        """The subject is the polytope that the report is about, or else its heading."""
        self.facts: dict[str, Any] = {}
        if isinstance(subject, str):
            self.lines = [subject]
            return
        self.lines = [subject.describe()]
        self.facts = {
            "M": subject.M,
            "N": subject.N,
            "spectrum": subject.fractions.spectrum,
            "squared_lengths": subject.fractions.squared_lengths,
            "initial_spectrum": subject.fractions.initial_spectrum,
        }
        if isinstance(subject, Section):
            self.facts["fixed"] = [{"entry": entry, "value": value} for entry, value in subject.fixed.items()]
        self.add("dimension", subject.dimension)

    def add(self, key: str, value: Any, text: str | None = None) -> None:
        """A fact, under its JSON key, which is also its label."""
        self.facts[key] = value
        if text is None:
            text = f"{value:,}" if type(value) is int else str(value)
        label = key.replace("_", " ") + ":"
        self.lines.append(f"{INDENT}{label:<{LABEL_WIDTH}} {text}")

    def add_outcome(self, key: str, outcome: Any, show: Callable[[Any], str], remedy: str) -> None:
        """Add what `outcome_of` gave: a fact, or why it was left out."""
        if isinstance(outcome, Exception):
            reason = remedy if isinstance(outcome, LimitError) else str(outcome)
            self.add(key, None, f"not computed: {reason}")
            self.facts.setdefault("not_computed", {})[key] = reason
        else:
            self.add(key, outcome, show(outcome))

    def attempt(self, key: str, compute: Callable[[], Any], show: Callable[[Any], str], remedy: str) -> None:
        self.add_outcome(key, outcome_of(compute), show, remedy)

    def rounding(self, polytope: Region) -> None:
        """For a report whose counts and fractions would otherwise pass for exact."""
        if polytope.is_rounded:
            self.add(
                "rounded",
                True,
                "yes, so counts and fractions are those of the rounded data, and are not exact",
            )

    def seed(self, seed: int | None) -> None:
        self.add("seed", seed, str(seed))

    def residual(self, worst: float, scope: str = "") -> None:
        self.add("worst_residual", worst, f"{worst:.2g} of the largest eigenvalue{scope}")

    def mixing(self, found: "Diagnostics", judged_by: str, remark: str = "") -> None:
        """`judged_by` names what was examined, for the case that it was constant."""
        text = f"{found}{remark}"
        if found.is_constant:
            text = f"not judged, as every draw has the same {judged_by}"
            if self.facts["dimension"] == 0:
                text += ". That is expected: these data allow only one table of eigensteps"
        self.add("mixing", asdict(found), text)

    def block(self, title: str, text: str) -> None:
        self.lines += ["", title, *((INDENT + line).rstrip() for line in text.split("\n"))]

    def paragraphs(self, title: str, sentences: Iterable[str]) -> None:
        """A block of prose, broken between words to fit the terminal."""
        width = shutil.get_terminal_size().columns - len(INDENT)
        self.block(
            title,
            "\n".join(
                textwrap.fill(text, width, subsequent_indent=INDENT, break_long_words=False)
                for text in sentences
            ),
        )

    def files(self, paths: Iterable[Path]) -> None:
        paths = list(paths)
        self.facts["files"] = paths
        if paths:
            self.block("files written", "\n".join(map(str, paths)))

    def render(self, as_json: bool) -> str:
        return to_json(self.facts) if as_json else "\n".join(self.lines)

    def wrap(self, width: int) -> None:
        """Break the heading and the facts between words, for a terminal of this width."""
        facts = self.lines.index("") if "" in self.lines else len(self.lines)
        hanging = INDENT + " " * (LABEL_WIDTH + 1)
        self.lines[:facts] = [
            textwrap.fill(
                line, width, subsequent_indent=hanging, break_long_words=False, break_on_hyphens=False
            )
            for line in self.lines[:facts]
        ]


def outcome_of(compute: Callable[[], Any]) -> Any:
    """The value, or the error that says why there is none."""
    try:
        return compute()
    except (LimitError, EngineError) as error:
        return error


def yes_or_no(value: bool) -> str:
    return "yes" if value else "no"


def add_frame(report: Report, frame: Frames, saved: bool) -> None:
    report.facts["frame"] = frame
    if saved:
        return
    if frame.size <= MAX_PRINTED_ENTRIES:
        report.block("frame", show_matrix(frame))
    else:
        report.lines += ["", "The frame is too large to print: add --out or --json."]
