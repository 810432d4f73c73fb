"""A flag is obeyed or refused. These are the checks that refuse one which would have no effect."""

from argparse import Namespace
from dataclasses import fields

from ..files.formats.options import Options
from .inputs import has_data, list_file

FRAME_FILES = ("file", "start", "mark")
"""The arguments that name a file with a frame or a table."""

LISTS = ("spectrum", "squared_lengths", "lengths", "initial_spectrum")
"""The arguments that may name a file with a list."""


def refuse(arguments: Namespace, reason: str, *flags: str) -> None:
    """Refuse any of these flags that was given, and not just with its default. The reason ends the sentence."""
    for flag in flags:
        if getattr(arguments, flag, None) != arguments.default_of(flag):
            raise ValueError(f"--{flag.replace('_', '-')} {reason}")


def check_shared_flags(arguments: Namespace) -> None:
    reads_a_frame = any(getattr(arguments, name, None) for name in FRAME_FILES)
    reads_a_list = any(list_file(getattr(arguments, name, None) or ()) for name in LISTS)
    if not reads_a_frame:
        reason = "is for a frame in a file, but none is read"
        refuse(arguments, reason, "item", "gram", "shape", "transpose", "batch_axis")
    if not reads_a_list:
        refuse(arguments, "is for a list in a file, but none is read", "wrapped")
    if not (reads_a_frame or reads_a_list or getattr(arguments, "operator", None)):
        refuse(
            arguments, "is for reading a file, but none is read", *(field.name for field in fields(Options))
        )
    if getattr(arguments, "items", None):
        refuse(arguments, "picks the same frame of both files, so it does not go with --items", "item")
    if getattr(arguments, "no_limits", False):
        refuse(arguments, "sets a limit, so it does not go with --no-limits", "max_dimension")
    if hasattr(arguments, "untf") and not has_data(arguments) and not reads_a_frame:
        refuse(arguments, "goes with data or a file", "tolerance")
    if getattr(arguments, "untf", None) and not reads_a_frame and not getattr(arguments, "point", None):
        refuse(arguments, "is for rounded numbers, but --untf is exact", "tolerance")


def refuse_tolerance_without_gram(arguments: Namespace) -> None:
    if not arguments.gram:
        refuse(arguments, "has no effect here unless the file holds a Gram matrix (--gram)", "tolerance")
