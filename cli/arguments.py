"""The flags that several subcommands share, and reading their values."""

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Sequence
from pathlib import Path

from ..base.numbers.rationals import parse_fraction
from ..construction.measures.names import MEASURES
from ..eigensteps.vocabulary import Entry
from ..files.results import check_fits, result_paths
from ..files.single_frames import check_packing_name
from ..files.writing import check_free
from ..sampling.plan import METHODS

MEASURE_NAMES = ", ".join(MEASURES) + ", erasure_condition_K, frame_potential_P"


def count(text: str) -> int:
    """A whole number, which may be written 1e8, 1_000 or 1,000."""
    plain = text.replace(",", "") if re.fullmatch(r"\d{1,3}(,\d{3})+", text) else text.replace("_", "")
    try:
        number = parse_fraction(plain, "it")
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None
    if number.denominator != 1 or number < 0:
        raise ArgumentTypeError(f"{text} is not a whole number from 0 up")
    return int(number)


def name(word: str) -> str:
    """A name, which may be typed with hyphens for its underscores."""
    return word.replace("-", "_")


def names(words: Sequence[str]) -> list[str]:
    """Names given with commas or spaces between them."""
    return list(map(name, re.findall(r"[^,\s]+", " ".join(words))))


def entries(words: Sequence[str] | None) -> list[Entry] | None:
    """Entries written as 3,3 2,2 or as (3;3),(2;2)."""
    if words is None:
        return None
    text = " ".join(words)
    numbers = [int(number) for number in re.findall(r"\d{1,9}", text)]
    if len(numbers) % 2 or not re.fullmatch(r"([\d\s,;:_()\[\]λ]|lambda)+", text):
        raise ValueError(f"entries are pairs n,m such as 3,3 2,2, not {text!r}")
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def add_data(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(
        "data",
        "Give --untf, or --spectrum with one kind of lengths. A LIST is such as 5/3,5/3,5/3, or a FILE or FILE:NAME.",
    )
    group.add_argument(
        "--untf", nargs=2, type=count, metavar=("M", "N"), help="N unit vectors, tight in dimension M"
    )
    group.add_argument("--spectrum", nargs="+", metavar="LIST", help="the eigenvalues of the frame operator")
    lengths = group.add_mutually_exclusive_group()
    lengths.add_argument(
        "--squared-lengths", nargs="+", metavar="LIST", help="the vectors' squared lengths, in order"
    )
    lengths.add_argument(
        "--lengths", nargs="+", metavar="LIST", help="the vectors' lengths, which are then squared"
    )
    group.add_argument(
        "--initial-spectrum",
        nargs="+",
        metavar="LIST",
        help="eigenvalues before the vectors are added; --spectrum is then the optimal one by default",
    )
    group.add_argument(
        "--tolerance", type=float, help="read decimals as rounded to this relative tolerance, not as exact"
    )
    group.add_argument(
        "--coordinates", nargs="+", metavar="n,m", help="the entries to use as coordinates or axes"
    )


def add_file_options(parser: ArgumentParser) -> None:
    """These come last, so that they stay out of the way in --help."""
    group = parser.add_argument_group("reading files", "These are needed only where a file is ambiguous.")
    if parser.get_default("reads_frames"):
        group.add_argument("--item", type=count, metavar="K", help="which frame of a batch, from 0")
        group.add_argument(
            "--gram", action=BooleanOptionalAction, help="the file holds the frame's Gram matrix"
        )
    group.add_argument(
        "--delimiter", type=_delimiter, help="the character between cells; tab and space by name"
    )
    group.add_argument(
        "--decimal", choices=[".", ","], metavar="SIGN", help="the decimal sign, a point or a comma"
    )
    group.add_argument(
        "--header", action=BooleanOptionalAction, help="a first row of numbers labels the columns"
    )
    group.add_argument("--index", action=BooleanOptionalAction, help="the first column labels the rows")
    group.add_argument("--transpose", action=BooleanOptionalAction, help="the file has the vectors as rows")
    group.add_argument("--variable", metavar="NAME", help="the array or sheet to take from several")
    group.add_argument(
        "--shape", nargs=2, type=count, metavar=("M", "N"), help="read one number to a line, vector by vector"
    )

    group.add_argument(
        "--columns",
        nargs="+",
        metavar="NAME",
        help="the columns to take, by name or place from 1, such as 2-4",
    )
    group.add_argument("--skip", type=count, metavar="K", help="pass over the first K lines")
    group.add_argument("--wrapped", action=BooleanOptionalAction, help="a block of numbers is one list")
    group.add_argument(
        "--batch-axis", choices=["first", "last"], help="the axis along which frames are stacked"
    )


def _delimiter(text: str) -> str:
    return {"tab": "\t", r"\t": "\t", "space": " "}.get(text, text)


def add_output(parser: ArgumentParser, what: str, default: str | None = None) -> None:
    parser.add_argument("--out", type=Path, default=default, metavar="PATH", help=what)
    parser.add_argument("--overwrite", action="store_true", help="replace earlier results")


def add_randomness(
    parser: ArgumentParser, samples: int | None, field_help: str = "the field of the frames (default: real)"
) -> None:
    parser.add_argument(
        "--seed", type=count, help="makes the output repeatable (default: a fresh one, reported)"
    )
    parser.add_argument("--field", choices=["real", "complex"], help=field_help)
    if samples is not None:
        parser.add_argument(
            "--samples", type=count, default=samples, help=f"how many to draw (default: {samples})"
        )
        parser.add_argument(
            "--method", choices=METHODS, default="auto", help="how to draw them (default: auto)"
        )
        parser.add_argument("--workers", type=int, default=1, help="cores to use, or -1 for all (default: 1)")


def is_folder(path: Path) -> bool:
    """Whether --out names a folder: one that is there, or a name without an ending such as .csv."""
    return path.is_dir() or not re.fullmatch(r"\.[A-Za-z]\w{1,5}", path.suffix)


def file_in(path: Path, name: str) -> Path:
    """The file that --out names: itself, or `name` inside it if it is a folder."""
    return path / name if is_folder(path) else path


def add_frame_output(parser: ArgumentParser) -> None:
    add_output(parser, "a file for the frame: .csv, .tsv, .txt, MxN_name.txt, .npy, .npz, .mat or .json")


def add_frame_input(parser: ArgumentParser, what: str) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=what)
    add_frame_choice(parser)


def add_two_frames(parser: ArgumentParser, first: str, second: str) -> None:
    parser.add_argument("start", type=Path, metavar="A", help=first)
    parser.add_argument("end", type=Path, metavar="B", help=second)
    parser.add_argument(
        "--items", nargs=2, type=count, metavar=("I", "J"), help="which frames of two batches, from 0"
    )
    add_frame_choice(parser)


def add_frame_choice(parser: ArgumentParser) -> None:
    """Say that the subcommand reads a frame from a file, so that `add_file_options` gives it --item and --gram."""
    parser.set_defaults(reads_frames=True)


def frame_paths(arguments: Namespace, shape: tuple[int, ...] | None = None) -> list[Path]:
    """The files that saving a frame will write, checked before the work, and against its shape if that is known."""
    arguments.out = arguments.out and file_in(arguments.out, "frame.npz")
    written = result_paths(arguments.out) if arguments.out else []
    check_free(written, arguments.overwrite)
    if written and shape:
        check_packing_name(arguments.out, shape)
        check_fits(arguments.out, 1, math.prod(shape))
    return written


def add_fix(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--fix", nargs="+", action="extend", metavar="n,m=VALUE", help="slice with these entries fixed"
    )
