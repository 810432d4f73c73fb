"""One construction, step by step, in floats, radicals or symbols."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.aliases import Numbers
from ..base.numbers.notation import align, columns_that_fit, show_number, without_dust
from ..eigensteps.vocabulary import Tables
from .steps import cancel_common, residues


@dataclass(frozen=True, repr=False, eq=False)
class Step:
    """Step n of Theorem 7 with V_n = I. Indices count from 1, as in the paper.

    Attributes
    ----------
    n
        The step, which adds vector n + 1.
    I, J
        The R_n places in rows n and n + 1 whose values do not cancel.
    v, w, W
        The paper's vectors v_n and w_n, (R_n,), and its matrix W_n, (R_n, R_n).
    next_vector, next_basis
        f_{n+1}, of shape (M,), and U_{n+1}, of shape (M, M).
    """

    n: int
    I: tuple[int, ...]  # noqa: E741
    J: tuple[int, ...]
    v: Numbers
    w: Numbers
    W: Numbers
    next_vector: Numbers  # f_{n+1}
    next_basis: Numbers  # U_{n+1}

    def __repr__(self) -> str:
        n = self.n
        sets = [f"{name}_{n} = {{{', '.join(map(str, at))}}}" for name, at in (("I", self.I), ("J", self.J))]
        lines = [
            *sets,
            f"v_{n} = {_show_vector(self.v)}",
            f"w_{n} = {_show_vector(self.w)}",
            show_matrix(self.W, f"W_{n} = "),
            f"f_{n + 1} = {_show_vector(self.next_vector)}",
            show_matrix(self.next_basis, f"U_{n + 1} = "),
        ]
        return f"n = {n}\n  " + "\n".join(lines).replace("\n", "\n  ")


def _show(value: Any) -> str:
    if isinstance(value, complex):
        return f"{value.real + 0.0:.6g}{value.imag + 0.0:+.6g}i"
    return show_number(value)


def _show_vector(vector: Numbers) -> str:
    return f"({', '.join(map(_show, vector.tolist()))})"


def show_matrix(matrix: Any, label: str = "") -> str:
    """A NumPy or SymPy matrix as aligned text, with a label before its first row.

    Columns that do not fit the line go on below, under headings as MATLAB writes them.
    """
    if isinstance(matrix, np.ndarray) and matrix.dtype.kind in "fc":
        matrix = without_dust(matrix)
    cells = [list(map(_show, row)) for row in matrix.tolist()]
    groups = columns_that_fit(cells, len(f"{label}[  ]")) if cells else [slice(0)]
    blocks = []
    for group in groups:
        rows = align([row[group] for row in cells]).split("\n")
        block = label + ("\n" + " " * len(label)).join(f"[ {row} ]" for row in rows)
        if len(groups) > 1:
            is_alone = group.stop == group.start + 1
            heading = (
                f"Column {group.stop}" if is_alone else f"Columns {group.start + 1} through {group.stop}"
            )
            block = f"{heading}\n{block}"
        blocks.append(block)
    return "\n".join(blocks)


def run_steps(
    table: Tables, ties: Tables, root: Callable[[Any], Any], tidy: Callable[[Any], Any]
) -> Iterator[Step]:
    """The steps from n = 0, which gives f_1, to N − 1.

    `ties` is a table of numbers that are equal where those of `table` are. `root` takes the square root of
    one entry and `tidy` simplifies one.
    """
    M = table.shape[1]
    root = np.frompyfunc(root, 1, 1)
    tidy = np.frompyfunc(tidy, 1, 1)
    basis = tidy(np.eye(M, dtype=int))
    for n in range(len(table) - 1):
        old, new = np.empty((2, M), dtype=int)
        R = cancel_common(ties[n], ties[n + 1], old, new)
        old = old[:R]
        new = new[:R]
        beta, gamma = table[n, old], table[n + 1, new]
        v, w = np.empty((2, R), dtype=table.dtype)
        residues(beta, gamma, R, v)
        residues(gamma, beta, R, w)
        v, w = root(v), root(-w)
        gaps = gamma - beta[:, None]
        # A symbolic gap has no known sign, so its size and its sign are taken apart.
        signs = np.where(ties[n + 1, new] > ties[n, old, None], 1, -1)
        W = tidy(np.outer(v, w) * root(1 / (gaps * gaps)) * signs)
        moving = basis[:, old]
        staying = np.delete(basis, old, axis=1)
        basis = np.empty_like(basis)
        basis[:, new] = tidy(moving @ W)
        basis[:, np.delete(np.arange(M), new)] = staying
        yield Step(n, tuple((old + 1).tolist()), tuple((new + 1).tolist()), v, w, W, tidy(moving @ v), basis)
