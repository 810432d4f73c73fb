"""The entry point: choose a subcommand, run it, and turn any failure into a message."""

import argparse
import difflib
import importlib
import io
import os
import re
import shutil
import sys
import threading
import warnings
from collections.abc import Sequence
from contextlib import suppress
from itertools import takewhile
from typing import Any, NoReturn

from .interrupt import INTERRUPTED, prompt_interrupt
from .wording import in_flags

LIKENESS = 0.7
"""The share of letters that a suggestion must match. difflib's own 0.6 would suggest any flag, by its dashes."""

BAD_INPUT, FAILED = 2, 1
"""The exit statuses. The first is argparse's own."""

COMMANDS = (
    "explore",
    "vertices",
    "sample",
    "best",
    "pack",
    "nearest",
    "complete",
    "path",
    "build",
    "inspect",
    "compare",
    "refine",
    "plot",
    "compile",
)
ALIASES = {"corners": "vertices"}
WITHOUT_FILES = ("compile",)


def did_you_mean(word: str, known: Sequence[str]) -> str:
    """The end of a sentence about a mistyped word: a full stop, or the nearest known word as a question."""
    longer = [other for other in known if other.startswith(word) and len(word.lstrip("-")) > 2]
    nearest = difflib.get_close_matches(word, longer or known, n=1, cutoff=0 if longer else LIKENESS)
    return f"; did you mean {nearest[0]}?" if nearest else "."


class Parser(argparse.ArgumentParser):
    """Flags must be written in full, so that a flag added later cannot change what a script means."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings, allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter)
        # Without this, argparse takes a list such as -1,2 for a flag, and the real fault goes unnamed.
        self._negative_number_matcher = re.compile(r"-[\d.]")

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        """argparse suggests a choice by itself only from Python 3.14 on."""
        choices = list(action.choices or ())
        if choices and value not in choices:
            noun = action.option_strings[0] if action.option_strings else "the command"
            hint = did_you_mean(str(value), choices)
            self.error(f"{value!r} is an invalid choice for {noun}{hint} Choose from {', '.join(choices)}")

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:  # pyright: ignore[reportIncompatibleMethodOverride]
        """Refuse an unknown flag first. Left to argparse, it would hide behind a complaint about its values."""
        flags = list(self._option_string_actions)
        for word in takewhile(lambda word: word != "--", args or ()):
            flag = word.partition("=")[0]
            if self._subparsers is not None and not word.startswith("-"):
                break
            if re.fullmatch(r"--?[A-Za-z][\w-]*", flag) and flag not in flags:
                self.error(f"unrecognized flag {flag}{did_you_mean(flag, flags).rstrip('.')}")
        return super().parse_known_args(args, namespace)

    def shorten_usage(self) -> None:
        """Leave the flags out of the usage line, since each has its own lines below."""
        files = [action for action in self._actions if not action.option_strings]
        names = [action.metavar or action.dest for action in files]
        words = [
            f"[{name}]" if action.nargs == "?" else name for action, name in zip(files, names, strict=True)
        ]
        self.usage = " ".join(["%(prog)s", *map(str, words), "[flags]"])

    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"framespace: error: {message} (see {self.prog} --help)\n")


def make_parser(names: Sequence[str] = COMMANDS) -> Parser:
    """The parser for some of the subcommands. Each is a module of this folder, and only these are imported."""
    from .. import __version__
    from .arguments import add_file_options

    parser = Parser(
        prog="framespace",
        description="Finite frames with a given spectrum and lengths, through their polytope of eigensteps.",
        epilog="example:\n  framespace explore --untf 3 5 --out out",
    )
    parser.add_argument("--version", action="version", version=f"framespace {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in names:
        module = importlib.import_module(f".{name}", __package__)
        command = commands.add_parser(
            name,
            aliases=[alias for alias, meant in ALIASES.items() if meant == name],
            help=module.SUMMARY,
            description=module.SUMMARY[0].upper() + module.SUMMARY[1:] + ".",
            epilog="examples:\n" + "\n".join(f"  {example}" for example in module.EXAMPLES),
        )
        module.add_arguments(command)
        command.add_argument("--json", action="store_true", help="print one JSON object in place of text")
        if name not in WITHOUT_FILES:
            add_file_options(command)
        command.shorten_usage()
        command.set_defaults(run=module.run, default_of=command.get_default)
    return parser


def _parse(words: Sequence[str]) -> argparse.Namespace:
    first = ALIASES.get(words[0], words[0]) if words else None
    names = [first] if first in COMMANDS else COMMANDS
    return make_parser(names).parse_args(words)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status. FRAMESPACE_DEBUG=1 lets tracebacks through."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    felt = threading.Event()
    try:
        arguments = _parse(sys.argv[1:] if argv is None else argv)
        from ..base.numbers.notation import decimals, line_width
        from ..base.running.progress import show_progress
        from .flags import check_shared_flags
        from .report import INDENT

        check_shared_flags(arguments)
        width = shutil.get_terminal_size().columns
        with (
            warnings.catch_warnings(),
            prompt_interrupt(felt, argv is None),
            show_progress(),
            decimals(False),
        ):
            warnings.showwarning = _show_warning
            with line_width(width - len(INDENT)):
                report = arguments.run(arguments)
        if sys.stdout.isatty():
            report.wrap(width)
        print(report.render(arguments.json), flush=True)
        return INTERRUPTED if felt.is_set() or getattr(arguments, "interrupted", False) else 0
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes once more at exit
        return FAILED
    except Exception as error:
        if os.environ.get("FRAMESPACE_DEBUG"):
            raise
        status = BAD_INPUT if isinstance(error, ValueError) else FAILED
        return _fail(f"error: {_explain(error)}", INTERRUPTED if felt.is_set() else status)


def _explain(error: Exception) -> str:
    from ..eigensteps.engines.child import EngineError

    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    if isinstance(error, MemoryError):
        return f"out of memory. {error}"
    if isinstance(error, ValueError | OSError | EngineError):
        return str(error)
    return f"unexpected {type(error).__name__}: {error} (set FRAMESPACE_DEBUG=1 for a traceback to report)"


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    _say(f"warning: {message}")


def _fail(message: str, status: int) -> int:
    _say(message)
    return status


def _say(message: str) -> None:
    with suppress(OSError):  # the terminal may have closed
        print(in_flags(f"framespace: {message}"), file=sys.stderr)
