"""Each kind of picture that `framespace plot` draws. This imports matplotlib, so it is loaded late."""

from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..base.arguments import whole_number
from ..base.running.progress import stage
from ..construction.choices import build_with, describe_choices
from ..construction.measures.names import find_measure
from ..construction.result import Result
from ..eigensteps.formulas.family import Family
from ..eigensteps.frame_tables import eigensteps_of
from ..eigensteps.polytope import Polytope
from ..eigensteps.tables import read_entry
from ..eigensteps.vocabulary import Entry, Frames
from ..figures.families import plot_family
from ..figures.finishing import on_page
from ..figures.frames import plot_bloch, plot_eigensteps, plot_gram, plot_vectors
from ..figures.half_planes import plot_figure_one
from ..figures.histograms import draw_entry_histogram, draw_histogram, plot_histogram
from ..figures.maps import plot_map
from ..figures.paths import plot_path
from ..figures.projection import sliced
from ..figures.region import data_title, plot_pairs, plot_region
from ..figures.saving import save_figure
from ..figures.style import set_heading
from ..files.formats.options import FileFormatError
from ..files.run_folder import RunFolder, iter_run, load_result
from ..sampling.jobs import draw, make_job
from ..sampling.plan import Arrays
from ..sampling.summaries import Summary
from . import arguments as shared
from .flags import refuse
from .inputs import fixed_entries, frames_in, one_frame, polytope_of_frame, table_at

HISTOGRAM_SAMPLES = 10_000
"""Enough values for smooth bars."""

PLOTS_OF_ONE = {
    "eigensteps": plot_eigensteps,
    "vectors": plot_vectors,
    "bloch": plot_bloch,
    "gram": plot_gram,
}


def draw_and_save(
    out: Path, kind: str, polytope: Polytope | None, seed: int, arguments: Namespace
) -> Polytope:
    """Returns the polytope, which for a file is that of its frames."""
    with on_page(arguments.width, arguments.font or "sans"):
        if polytope is None:
            polytope, axes = _from_file(kind, arguments)
        else:
            axes = _from_data(kind, polytope, seed, arguments)
        if arguments.title is not None:
            set_heading(axes, arguments.title, data_title(polytope))
    save_figure(out, axes, overwrite=arguments.overwrite)
    return polytope


def draw_and_save_family(out: Path, family: Family, arguments: Namespace) -> None:
    with on_page(arguments.width, arguments.font or "sans"):
        axes = plot_family(family, shared.entries(arguments.coordinates))
        if arguments.title is not None:
            axes[0].figure.suptitle(arguments.title, fontsize=10, parse_math=False)
    save_figure(out, axes, overwrite=arguments.overwrite)


def _measure(arguments: Namespace) -> str:
    return shared.name(arguments.measure or "coherence")


def _from_data(kind: str, polytope: Polytope, seed: int, arguments: Namespace) -> Any:
    entries = shared.entries(arguments.coordinates)
    size = arguments.samples
    measure = _measure(arguments)
    mark = arguments.mark and one_frame(arguments, arguments.mark, (polytope.M, polytope.N))
    if kind in ("region", "pairs"):
        return _region(kind, polytope, mark, seed, arguments)
    if kind == "map":
        return _map(polytope, mark, seed, arguments)
    if kind == "histogram":
        size = HISTOGRAM_SAMPLES if size is None else size
        if entries:
            return _entry_histogram(polytope, entries, size, seed, arguments)
        job = make_job(polytope, size, measure, arguments.field or "real", arguments.method or "auto", seed)
        return _histogram(job.chunks(arguments.workers), measure, job.record)
    if kind == "figure1" and arguments.fix:
        return plot_figure_one(polytope, fixed=fixed_entries(arguments.fix), coordinates=entries)
    polytope = polytope if entries is None else polytope.with_coordinates(entries)
    if kind == "figure1":
        return plot_figure_one(polytope)
    table = table_at(polytope, arguments, at_center=True)
    if kind == "eigensteps":
        return plot_eigensteps(table)
    choices = arguments.field or "identity"
    ax = PLOTS_OF_ONE[kind](build_with(table, choices, seed))
    ax.set_title(f"{data_title(polytope)}\none frame, built with {describe_choices(choices)}", fontsize=10)
    return ax


def _entry_histogram(
    polytope: Polytope, entries: list[Entry], size: int, seed: int, arguments: Namespace
) -> Any:
    refuse(arguments, "does not go with --coordinates, which names the entry of this histogram", "measure")
    if len(entries) != 1:
        raise ValueError("a histogram is of one entry, as in --coordinates 3,1")
    entry = read_entry(entries[0], polytope.layout.nodes.shape)
    options = {
        "field": arguments.field or "real",
        "method": arguments.method or "auto",
        "workers": arguments.workers,
    }
    return draw_entry_histogram(
        draw(polytope, whole_number(size, "size", 2), "eigensteps", rng=seed, **options), entry
    )


def _region(kind: str, polytope: Polytope, mark: Frames | None, seed: int, arguments: Namespace) -> Any:
    entries = shared.entries(arguments.coordinates)
    options = {"samples": arguments.samples or None, "mark": mark, "rng": seed, "workers": arguments.workers}
    if kind == "pairs":
        return plot_pairs(polytope, entries, **options)
    fixed = fixed_entries(arguments.fix or [])
    return plot_region(
        polytope, entries, fixed=fixed, shade=arguments.shade, field=arguments.field, **options
    )


def _map(polytope: Polytope, mark: Frames | None, seed: int, arguments: Namespace) -> Any:
    entries = shared.entries(arguments.coordinates)
    fixed = fixed_entries(arguments.fix or [])
    if sliced(polytope, fixed).dimension == 2 and (entries is None or len(entries) == 2):
        refuse(
            arguments,
            "has no effect on a map of dimension 2, which is coloured throughout",
            "samples",
        )
    return plot_map(
        polytope,
        _measure(arguments),
        entries,
        field=arguments.field or "real",
        over=arguments.over,
        size=arguments.samples,
        fixed=fixed,
        mark=mark,
        rng=seed,
        workers=arguments.workers,
    )


def _from_file(kind: str, arguments: Namespace) -> tuple[Polytope, Any]:
    measure = _measure(arguments)
    if kind == "histogram" and (run := _saved_run(arguments.file)):
        header, chunks = run
        if not {measure, "frames"} & set(header.settings["keep"]):
            raise ValueError(
                f"{arguments.file} keeps only {', '.join(header.settings['keep'])}, not {measure}"
            )
        return header.polytope, _histogram(chunks, measure, header)
    if kind == "histogram":
        frames = frames_in(arguments.file, arguments)
        axes = plot_histogram(frames, measure, law="as given in the file")
        return polytope_of_frame(frames[0], arguments), axes
    if kind == "path":
        frames = frames_in(arguments.file, arguments)
        axes = plot_path(frames, measure, shared.entries(arguments.coordinates))
        return polytope_of_frame(frames[0], arguments), axes
    frame = one_frame(arguments)
    polytope = polytope_of_frame(frame, arguments)
    if kind == "region":
        return polytope, plot_region(polytope, mark=frame)
    if kind not in PLOTS_OF_ONE:
        raise ValueError(f"--kind {kind} needs data such as --untf 3 5, not a file")
    return polytope, PLOTS_OF_ONE[kind](eigensteps_of(frame) if kind == "eigensteps" else frame)


def _saved_run(path: Path) -> tuple[Result, Iterable[Arrays]] | None:
    """The record and the chunks of what `sample` saved, in a folder or in one file. None for any other file."""
    if path.is_dir():
        return RunFolder(path).header(), (chunk.arrays for chunk in iter_run(path))
    with suppress(FileFormatError):
        result = load_result(path)
        if {"samples", "keep", "field", "law"} <= result.settings.keys():
            # `explore` draws only tables, but saves frames and measures with them.
            return replace(result, settings=result.settings | {"keep": list(result.arrays)}), [result.arrays]


def _histogram(chunks: Iterable[Arrays], measure: str, record: Result) -> Any:
    summary = Summary()
    polytope = record.polytope
    settings = record.settings
    with stage("frames", settings["samples"]) as advance:
        for chunk in chunks:
            values = chunk[measure] if measure in chunk else find_measure(measure)(chunk["frames"])
            summary.add(values, chunk["weights"] if record.is_weighted else None)
            advance(len(values))
    ax = draw_histogram(None, summary, measure, (polytope.M, polytope.N), settings["field"], settings["law"])
    ax.figure.suptitle(data_title(polytope), fontsize=11)
    return ax
