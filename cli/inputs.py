"""From parsed flags to the polytope, the table or the frame that they name."""

import os
import re
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from ..base.numbers.notation import prefer_decimals
from ..base.numbers.rationals import TypedDecimal, TypedFormula, has_decimals, plain_signs
from ..eigensteps.data.hints import as_rounded
from ..eigensteps.formulas.family import Family
from ..eigensteps.formulas.lines import symbols_in
from ..eigensteps.limits import MAX_SECONDS
from ..eigensteps.linear.centre import center
from ..eigensteps.optimal import optimal_spectrum
from ..eigensteps.points import repair, top_kill
from ..eigensteps.polytope import Polytope
from ..eigensteps.regions.region import Region
from ..eigensteps.tables import check_interlacing
from ..eigensteps.vocabulary import Entry, Frames, Tables
from ..files.formats.options import Options, Request
from ..files.reading import read_expected_frame, read_numbers
from ..files.typed_lists import parse_list
from .arguments import entries
from .latex_files import wants_radicals
from .notes import note, note_changes, tightness_advice, tolerance_to_be_tight


def file_options(arguments: Namespace) -> dict[str, Any]:
    options = {field.name: getattr(arguments, field.name) for field in fields(Options)}
    return options | {"shape": arguments.shape and tuple(arguments.shape)}


def has_data(arguments: Namespace) -> bool:
    return any(
        (
            arguments.untf,
            arguments.spectrum,
            arguments.squared_lengths,
            arguments.lengths,
            arguments.initial_spectrum,
            getattr(arguments, "operator", None),
        )
    )


def polytope_of(arguments: Namespace, *, with_coordinates: bool = True, spectrum: Any = None) -> Polytope:
    """The data that the flags give. A `spectrum` that was found otherwise stands for --spectrum."""
    lengths = arguments.squared_lengths or arguments.lengths
    if arguments.untf and not (arguments.spectrum or lengths or arguments.initial_spectrum):
        polytope = Polytope.untf(*arguments.untf)
    elif (spectrum or arguments.spectrum or arguments.initial_spectrum) and lengths and not arguments.untf:
        values = lengths_of(arguments)
        initial = arguments.initial_spectrum and list_of(
            arguments.initial_spectrum, "initial eigenvalue", arguments
        )
        spectrum = spectrum or (
            list_of(arguments.spectrum, "eigenvalue", arguments)
            if arguments.spectrum
            else optimal_spectrum(initial, values)
        )
        polytope = Polytope(spectrum, values, initial_spectrum=initial, tolerance=arguments.tolerance)
        prefer_decimals(polytope.in_decimals)
        note_changes(polytope, spectrum, values, initial or ())
        if arguments.tolerance is None and not initial and (tolerance := tolerance_to_be_tight(polytope)):
            note(f"these data are nearly tight, and are taken as written. {tightness_advice(tolerance)}")
    else:
        raise ValueError(
            "give either --untf M N, or --spectrum together with --squared-lengths or --lengths; "
            "--initial-spectrum goes with the latter"
        )
    chosen = entries(arguments.coordinates) if with_coordinates else None
    return polytope if chosen is None else polytope.with_coordinates(chosen)


def check_exact(polytope: Region, arguments: Namespace) -> None:
    """Refuse to print radicals of data that were rounded."""
    if polytope.is_rounded and wants_radicals(arguments):
        raise ValueError(
            "these data were rounded, so radicals would not be exact: leave out --exact, --latex and .tex files, "
            "or give every value as a fraction or an algebraic number, such as 5/3 or 2+sqrt(2)"
        )


def list_file(words: Sequence[str]) -> tuple[str, dict[str, str]] | None:
    """The file that some words name, if they are no list. FILE:NAME also picks a column of a table, or a variable."""
    text = " ".join(words)
    choice = {}
    if not os.path.isfile(text) and (picked := re.fullmatch(r"(.+\.([A-Za-z]{3,4})):(.+)", text)):
        text = picked[1]
        choice["columns" if picked[2].lower() in ("csv", "tsv", "xlsx") else "variable"] = picked[3]
    # A file is known by its ending, or by being there when the text is no list.
    if re.search(r"\.[A-Za-z]{3,4}$", text) or (re.search("[A-DF-Za-df-z]", text) and os.path.isfile(text)):
        return text, choice
    return None


def list_of(words: Sequence[str], name: str, arguments: Namespace) -> list[Any]:
    """A list as typed, or from a file."""
    if file := list_file(words):
        path, choice = file
        values = read_numbers(path, **file_options(arguments) | choice)
    else:
        values = parse_list(" ".join(words), name)
    return list(values) if arguments.tolerance is None else as_rounded(values)


def lengths_of(arguments: Namespace) -> list[Any]:
    """The squared lengths, from either flag."""
    if not arguments.lengths:
        return list_of(arguments.squared_lengths, "squared length", arguments)
    values = list_of(arguments.lengths, "length", arguments)
    for place, value in enumerate(values, 1):
        if value < 0:
            raise ValueError(f"length {place} is negative ({value})")
    return list(map(_square, values))


def _square(value: Any) -> Any:
    if isinstance(value, TypedFormula):
        return TypedFormula.of(value * value, f"({value.text})^2")
    return TypedDecimal(value * value) if isinstance(value, TypedDecimal) else value * value


def polytope_of_frame(frame: Frames, arguments: Namespace) -> Polytope:
    polytope = Polytope.of_frame(frame, tolerance=arguments.tolerance)
    exact = frame.astype(complex)
    note_changes(
        polytope, (np.linalg.svdvals(exact) ** 2).tolist(), (np.abs(exact) ** 2).sum(axis=0).tolist()
    )
    return polytope


def table_at(polytope: Region, arguments: Namespace, at_center: bool = False) -> Tables:
    """The table that --point or --center names, or else Top Kill's. A rounded point may be just outside."""
    if arguments.point is None:
        return center(polytope) if at_center else top_kill(polytope.whole)
    coordinates = parse_list(" ".join(arguments.point), "coordinate")
    prefer_decimals(has_decimals(coordinates))
    table = polytope.table(coordinates)
    try:
        check_interlacing(table)
    except ValueError as error:
        rounded = np.asarray(table, float)
        if not (arguments.tolerance and polytope.contains(rounded, tolerance=arguments.tolerance)):
            raise ValueError(f"the point is outside the polytope: {error}") from None
        note("the point is outside the polytope by less than the tolerance, and is moved onto it")
        return repair(polytope, rounded)
    return table


def frames_in(
    path: Path, arguments: Namespace, shape: tuple[int, int] | None = None, *, takes_one_item: bool = False
) -> Frames:
    """The frame or the batch in a file."""
    tolerance = arguments.tolerance if arguments.gram else None
    request = Request(takes_one_item=takes_one_item, **file_options(arguments))
    return read_expected_frame(path, shape, arguments.gram, tolerance, request)


def one_frame(arguments: Namespace, path: Path | None = None, shape: tuple[int, int] | None = None) -> Frames:
    """The frame in the file, or the one that --item picks from a batch.

    Neither a Gram matrix nor a single column of numbers tells the whole shape, so they take the one given.
    """
    path = path or Path(arguments.file)
    frames = frames_in(path, arguments, shape, takes_one_item=True)
    frames = frames.reshape(-1, *frames.shape[-2:])
    item = 0 if arguments.item is None and len(frames) == 1 else arguments.item
    if item is None or item >= len(frames):
        raise ValueError(f"{path} holds {len(frames):,} frames: pick one with --item, counting from 0")
    missing_rows = shape[0] - frames.shape[1] if shape and arguments.gram else 0
    return np.pad(frames[item], ((0, max(missing_rows, 0)), (0, 0)))


def two_frames(arguments: Namespace) -> tuple[Frames, Frames]:
    """The frames in the files A and B."""
    items = arguments.items or [arguments.item] * 2
    first, second = (
        one_frame(Namespace(**vars(arguments) | {"item": item}), path)
        for path, item in zip((arguments.start, arguments.end), items, strict=True)
    )
    return first, second


def fixed_entries(words: list[str]) -> dict[Entry, str]:
    fixed = {}
    for word in words:
        name, _, value = word.partition("=")
        named = entries([name]) or []
        if len(named) != 1 or not value:
            raise ValueError(f"--fix takes entries with values, such as 2,2=1/2, not {word!r}")
        if named[0] in fixed:
            raise ValueError(f"--fix gives {name} twice")
        fixed[named[0]] = value
    return fixed


def region_of(arguments: Namespace, whole: Polytope | None = None) -> Region:
    """The polytope, or its slice if --fix is given. The flags give the `whole` polytope, unless it is in hand."""
    if not arguments.fix:
        return whole or polytope_of(arguments)
    section = (whole or polytope_of(arguments, with_coordinates=False)).slice(fixed_entries(arguments.fix))
    chosen = entries(arguments.coordinates)
    return section if chosen is None else section.with_coordinates(chosen)


def family_of(arguments: Namespace) -> Family | None:
    """The family, if the typed lists have a symbol in them."""
    lists = [arguments.spectrum or [], arguments.squared_lengths or []]
    cells = [[] if not words or list_file(words) else _cells_with_symbols(" ".join(words)) for words in lists]
    if not symbols_in(cells[0] + cells[1]):
        return None
    others = (
        arguments.untf,
        arguments.lengths,
        arguments.initial_spectrum,
        arguments.fix,
        arguments.tolerance,
    )
    if any(others) or not all(cells):
        raise ValueError(
            "a family, whose data have a symbol, takes only a typed --spectrum and --squared-lengths"
        )
    is_unlimited = getattr(arguments, "no_limits", False)
    return Family(cells[0], cells[1], max_seconds=None if is_unlimited else MAX_SECONDS)


def _cells_with_symbols(text: str) -> list[str]:
    """Commas part the values if there are any, so that a value such as 5/3 + t may have spaces."""
    text = plain_signs(text).strip("[] ")
    return [cell.strip() for cell in (text.rstrip(",").split(",") if "," in text else text.split())]
