"""Data and checks that several test files share."""

import inspect
import shutil
import subprocess
import sys
import textwrap
import time
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

import framespace as fs
from framespace.eigensteps import Polytope

ROOT = Path(__file__).parents[1]
LIBRARY = [
    "eigensteps",
    "construction",
    "files",
    "sampling",
    "design",
    "structure",
    "subspaces",
    "topology",
    "figures",
    "explorer",
]
SOURCES = [path for folder in ["base", *LIBRARY, "cli"] for path in sorted((ROOT / folder).rglob("*.py"))]
COMMAND = [sys.executable, "-m", "framespace"]
PENTAGON = Polytope.untf(3, 5)
UNEQUAL = Polytope([5, 3, 2], [4, 3, 2, 1])
THIN = Polytope([4, 3, 2, 1], [4 - 1e-10, 2 + 1e-10, 2, 2])


def _unsplit_part(rng, K, floor):
    """K eigenvalues from `floor` up, with ties, and lengths for which the polytope is no point and does not split."""
    while True:
        spectrum = np.sort(rng.integers(0, 5, K) * (rng.random(K) < 0.8))[::-1] * rng.integers(1, 4)
        lengths = spectrum.copy()
        for i, j in rng.integers(K, size=(rng.integers(60), 2)):
            if lengths[i] > lengths[j]:
                lengths[i] -= 1
                lengths[j] += 1
        room = np.cumsum(spectrum - np.sort(lengths)[::-1])[:-1]
        if (room > 0).all() and np.unique(spectrum, return_counts=True)[1].max() < K - 1:
            return (spectrum + floor).tolist(), (lengths + floor).tolist()


def random_integer_polytope(seed, most_vectors=6):
    """Small data full of ties, zeros and equal partial sums, with the lengths in any order.

    They are stacked from parts. A part of one or two vectors is a point, and any larger one is not.
    """
    rng = np.random.default_rng(seed)
    shapes = [[most_vectors], [most_vectors - 1], [4], [3, most_vectors - 3], [3, 3], [1, most_vectors - 1]]
    shapes += [[most_vectors - 2, 2], rng.integers(1, 3, rng.integers(1, 4))]
    spectrum, lengths = [], []
    for K in shapes[rng.integers(len(shapes))]:
        floor = max(spectrum, default=0) + int(rng.integers(2))
        small = [([floor], [floor]), ([floor + 3, floor], [floor + 1, floor + 2])]
        values, diagonal = small[K - 1] if K < 3 else _unsplit_part(rng, K, floor)
        spectrum, lengths = spectrum + values, lengths + diagonal
    spectrum = [value for value in spectrum if value]
    return Polytope(
        [*spectrum, *[0] * int(rng.integers(4) == 0 or not spectrum)], rng.permutation(lengths).tolist()
    )


def integer_polytopes(most_vectors=6):
    return st.integers(0, 10**6).map(lambda seed: random_integer_polytope(seed, most_vectors))


def vertices_by_trial(rows):
    """The sorted vertices of b − A x ≥ 0, given as rows [b, −A], by solving every square subsystem in fractions."""
    found = set()
    for system in combinations(rows, len(rows[0]) - 1):
        system = [[Fraction(value) for value in (*row[1:], -row[0])] for row in system]
        for k in range(len(system)):
            system[k:] = sorted(system[k:], key=lambda row: row[k] == 0)
            if system[k][k] == 0:
                break
            pivot = [value / system[k][k] for value in system[k]]
            system = [[a - row[k] * b for a, b in zip(row, pivot, strict=True)] for row in system]
            system[k] = pivot
        else:
            point = tuple(row[-1] for row in system)
            if all(row[0] + np.dot(row[1:], point) >= 0 for row in rows):
                found.add(point)
    return sorted(found)


def corners_by_trial(polytope):
    """The coordinates of the vertices, with no engine and no use of `facets`."""
    rows = sorted(set(map(tuple, polytope.inequalities().integer_rows())))
    return [[value * polytope.layout.unit for value in point] for point in vertices_by_trial(rows)]


def graded(M, N, decades):
    """Tight frames whose squared lengths fall evenly over some decades."""
    lengths = [Fraction(round(1e6 * value), 10**6) for value in np.logspace(0, -decades, N)]
    return Polytope([sum(lengths) / M] * M, lengths)


def harmonic(rows, N):
    return np.exp(2j * np.pi * np.outer(rows, np.arange(N)) / N) / np.sqrt(len(rows))


def unbiased_bases(prime):
    """The standard basis and the chirps, in an odd prime dimension."""
    k = np.arange(prime)
    chirps = [np.exp(2j * np.pi / prime * (a * k[:, None] ** 2 + np.outer(k, k))) for a in range(prime)]
    return np.hstack([np.eye(prime), *(np.array(chirps) / np.sqrt(prime))])


def spectra(frame):
    """The eigensteps of one frame by their definition."""
    partial = [frame[:, :n] @ frame[:, :n].conj().T for n in range(frame.shape[1] + 1)]
    return np.array([np.linalg.eigvalsh(operator)[::-1] for operator in partial])


def table_error(frame, table):
    """The worst error in the frame's eigensteps and lengths, relative to the largest eigenvalue."""
    table = np.asarray(table, float)
    lengths = (np.abs(frame) ** 2).sum(axis=0) - np.diff(table, axis=0).sum(axis=1)
    return max(np.abs(spectra(frame) - table).max(), np.abs(lengths).max()) / (table.max() or 1)


def squared_inner(frames, i, j):
    return np.abs(np.vecdot(frames[:, :, i], frames[:, :, j])) ** 2


def standard_error(values):
    """From 40 batch means, so that it allows for any correlation between draws."""
    return np.std([batch.mean() for batch in np.array_split(values, 40)], ddof=1) / np.sqrt(40)


def agrees(values, expected):
    """Whether the mean is within 4.5 standard errors of a number, or of the mean of other draws."""
    other = standard_error(expected) if np.ndim(expected) else 0
    return abs(np.mean(values) - np.mean(expected)) <= 4.5 * np.hypot(standard_error(values), other)


def drawn_tips(ax):
    """The tips of the vectors in a sphere, ordered as the picture draws them."""
    return np.array([np.array(line.get_data_3d())[:, 1] for line in ax.lines if line.get_gid() == "vector"])


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the awaited event never came"
        time.sleep(0.01)
    return result


def public_callables():
    """Every public function and class, and every public method that such a class defines, by dotted name."""
    for name in fs.__all__:
        item = getattr(fs, name)
        if inspect.isfunction(item) or inspect.isclass(item):
            yield name, item
        for member in vars(item) if inspect.isclass(item) else ():
            method = getattr(item, member, None)
            if not member.startswith("_") and (inspect.isfunction(method) or inspect.ismethod(method)):
                yield f"{name}.{member}", method


def in_fresh_process(code, **options):
    """What a new interpreter prints for some code. It must succeed."""
    options = {"capture_output": True, "text": True, "timeout": 300} | options
    run = subprocess.run([sys.executable, "-c", textwrap.dedent(code)], **options)
    assert run.returncode == 0, run.stderr
    return run.stdout


def random_completion(seed):
    """Small data from a random skew pattern. Steps that go as far as they can give ties and tight inequalities."""
    rng = np.random.default_rng(seed)
    M, N, eager = rng.integers(2, 5), rng.integers(2, 5), rng.random() ** 2
    rows = [np.sort(rng.integers(0, 7, M) * (rng.random(M) < 0.8))[::-1]]
    for _ in range(N):
        ceiling = np.append(rows[-1][0] + rng.integers(4), rows[-1][:-1])
        rows.append(np.where(rng.random(M) < eager, ceiling, rng.integers(rows[-1], ceiling + 1)))
    return Polytope(rows[-1], rng.permutation(np.diff(np.sum(rows, axis=1))), initial_spectrum=rows[0])


completions = st.integers(0, 10**6).map(random_completion)


def typeset(fragment, *packages):
    """Run a real TeX on a file in the working folder. Returns its log, and leaves paper.pdf."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    preamble = "".join(rf"\usepackage{{{package}}}" for package in packages)
    body = rf"\begin{{document}}\noindent\input{{{fragment}}}\end{{document}}"
    Path("paper.tex").write_text(rf"\documentclass{{article}}{preamble}{body}")
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"],
        capture_output=True,
        errors="replace",
    )
    assert run.returncode == 0, run.stdout
    return run.stdout
